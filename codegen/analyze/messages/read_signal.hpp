// Reads one signal.
#pragma once

#include "codegen/analyze/context.hpp"

namespace cw {

/// Skips references to other signals, which may come later in the file. See `tie_signal`.
std::vector<Signal> read_signal(const yaml::Entry& entry, const Message& message, bool big_endian,
                                Context& context);

/// Reads the signal's references to its multiplexer and to the signal that selects its scale.
void tie_signal(const yaml::Entry& entry, const SignalRef& ref, Context& context);

bool read_byte_order(const yaml::Mapping& mapping, bool otherwise);

}  // namespace cw
