// Reads which hazards a property guards against.
#pragma once

#include "codegen/analyze/context.hpp"

namespace cw {

/// `obliged` has the roles that the property's condition is about.
void read_guarded_hazards(const yaml::Mapping& mapping, const std::set<std::size_t>& obliged,
                          Property& property);

}  // namespace cw
