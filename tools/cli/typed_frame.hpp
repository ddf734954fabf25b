// Builds a frame from values that a person has typed.
#pragma once

#include <string>
#include <vector>

#include "codegen/import/dbc/dbc.hpp"
#include "codegen/model/model.hpp"

namespace cw {

struct TypedFrame {
  std::vector<Frame> frames;  ///< Several for a message that goes by J1939 transport.
  std::vector<std::string> warnings;
};

/// Each assignment is `signal=value`. A number rounds to the nearest step, and one out of range is
/// a `Failure`. `message.signal=value` gives a signal of another message that picks a scale.
/// A value for an array goes to each element that has none of its own.
TypedFrame encode_typed(const Model& model, std::size_t message,
                        const std::vector<std::string>& assignments);

/// A value may also be one of the signal's value descriptions. A DBC's signals may overlap, and
/// those that are given then win.
TypedFrame encode_typed(const DbcMessage& message, const std::vector<std::string>& assignments);

}  // namespace cw
