// Reads a message's bus, and its `id` or its `j1939` addresses.
#pragma once

#include "codegen/analyze/context.hpp"

namespace cw {

void read_identifier(const yaml::Mapping& mapping, Message& message, Context& context);

}  // namespace cw
