// Values as a person types them, outside a model.
#pragma once

#include "codegen/model/type.hpp"

namespace cw {

/// In base units. Without a unit, the number is in the usual one.
std::optional<Rational> typed_number(const std::string& typed, const PhysicalUnit& usual);

/// None if the text is not a value of the type.
std::optional<Rational> typed_code(const Type& type, const std::string& typed);

}  // namespace cw
