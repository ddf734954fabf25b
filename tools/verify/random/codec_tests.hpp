// Compares the generated codecs with the model's layouts, which are read bit by bit.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "codegen/model/message.hpp"
#include "cw/module.hpp"

namespace cw {

inline constexpr int kCodecRuns = 200;

/// What went wrong, with the simplest frame that shows it.
std::optional<std::string> test_codec(const Message& message, const module::Codec& codec,
                                      std::uint64_t seed, std::size_t index = 0);

}  // namespace cw
