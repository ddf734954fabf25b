// Checksums over a frame's own bytes, and rolling counters.
#pragma once

#include <cstddef>
#include <cstdint>

#include "cw/crc.hpp"

namespace cw {

/// A sum of bytes, or their exclusive or. It has the calls of `Crc`.
template <unsigned Width, bool IsExclusiveOr>
class ByteSum {
 public:
  constexpr explicit ByteSum(std::uint32_t initial) : sum_(initial) {}

  [[nodiscard]] constexpr ByteSum add(std::uint64_t field, unsigned bytes,
                                      ByteOrder /*order*/) const {
    std::uint32_t sum = sum_;
    for (; bytes > 0; --bytes, field >>= 8U) {
      const auto byte = static_cast<std::uint32_t>(field & 0xFFU);
      sum = IsExclusiveOr ? sum ^ byte : sum + byte;
    }
    return ByteSum{sum};
  }

  [[nodiscard]] constexpr std::uint32_t finish(std::uint32_t final_xor) const {
    return (sum_ ^ final_xor) & 0xFFFFFFFFU >> (32 - Width);
  }

 private:
  std::uint32_t sum_;
};

/// Takes in the bytes from `first` up to `end` that the frame has, each with only the bits of
/// `mask`.
template <class Sum>
constexpr Sum add_bytes(Sum sum, const std::uint8_t* data, std::size_t length, std::size_t first,
                        std::size_t end, std::uint8_t mask = 0xFF) {
  for (; first < end && first < length; ++first) {
    sum = sum.add(data[first] & mask, 1, ByteOrder::little);
  }
  return sum;
}

/// A counter with `Modulus` codes from `Low` on.
template <std::uint32_t Low, std::uint32_t Modulus, std::uint32_t MaxStep>
struct Rolling {
  template <class Raw>
  static constexpr void advance(Raw& code) {
    code = static_cast<Raw>(code - Low + 1 < Modulus ? code + 1U : Low);
  }

  /// Whether to take a frame with this code. `last` is 0 before the first frame, and else one more
  /// than the last frame's place in the round. It follows a frame that is dropped too, so the
  /// receiver falls back into step with the next one.
  static constexpr bool accepts(std::uint32_t& last, std::uint32_t code) {
    const std::uint32_t place = code - Low;
    if (place >= Modulus) {
      return false;
    }
    const std::uint32_t step = place + 1 >= last ? place + 1 - last : place + 1 + Modulus - last;
    const bool is_first = last == 0;
    last = place + 1;
    return is_first || (step >= 1 && step <= MaxStep);
  }
};

}  // namespace cw
