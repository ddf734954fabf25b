// Builds a frame from values that a person has typed.
#pragma once

#include <string>
#include <vector>

#include "codegen/model/model.hpp"

namespace cw {

/// In base units. Without a unit, the number is in the usual one.
std::optional<Rational> typed_number(const std::string& typed, const PhysicalUnit& usual);

/// None if the text is not a value of the type.
std::optional<Rational> typed_code(const Type& type, const std::string& typed);

struct TypedFrame {
  Frame frame;
  std::vector<std::string> warnings;
};

/// Each assignment is `signal=value`. A number rounds to the nearest step, and one out of range is
/// a `Failure`. `message.signal=value` gives a signal of another message that picks a scale.
TypedFrame encode_typed(const Model& model, std::size_t message,
                        const std::vector<std::string>& assignments);

}  // namespace cw
