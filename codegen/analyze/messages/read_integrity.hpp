// Reads a signal's `counter` or `checksum`.
#pragma once

#include "codegen/analyze/context.hpp"

namespace cw {

/// `message` has its identifier, its length and the signals before this one.
void read_integrity(const yaml::Mapping& mapping, const Message& message, Signal& signal,
                    Context& context);

}  // namespace cw
