// Cyclic redundancy checks of 8 to 32 bits, without tables.
#pragma once

#include <cstdint>

#include "cw/bits.hpp"

namespace cw {

/// The low `width` bits of `value`, in reverse order.
constexpr std::uint32_t reflect(std::uint32_t value, unsigned width) {
  std::uint32_t reflected = 0;
  for (unsigned bit = 0; bit < width; ++bit) {
    reflected = reflected << 1U | (value >> bit & 1U);
  }
  return reflected;
}

/// The parameters mean what they do in the catalogues of CRC algorithms.
template <unsigned Width, std::uint32_t Polynomial, bool Reflected>
class Crc {
  static_assert(Width >= 8 && Width <= 32, "a CRC has 8 to 32 bits");
  static constexpr std::uint32_t kTop = std::uint32_t{1} << (Width - 1);
  static constexpr std::uint32_t kMask = kTop | (kTop - 1);

 public:
  constexpr explicit Crc(std::uint32_t initial) : remainder_(initial) {}

  /// Takes in the low `bytes` bytes of a field.
  [[nodiscard]] constexpr Crc add(std::uint64_t field, unsigned bytes, ByteOrder order) const {
    std::uint32_t remainder = remainder_;
    for (unsigned i = 0; i < bytes; ++i) {
      const unsigned place = order == ByteOrder::little ? i : bytes - 1 - i;
      const auto byte = static_cast<std::uint32_t>(field >> (8 * place) & 0xFFU);
      remainder ^= (Reflected ? reflect(byte, 8) : byte) << (Width - 8);
      for (int bit = 0; bit < 8; ++bit) {
        remainder = (remainder << 1U ^ ((remainder & kTop) != 0 ? Polynomial : 0)) & kMask;
      }
    }
    return Crc{remainder};
  }

  [[nodiscard]] constexpr std::uint32_t finish(std::uint32_t final_xor) const {
    return (Reflected ? reflect(remainder_, Width) : remainder_) ^ final_xor;
  }

 private:
  std::uint32_t remainder_;
};

}  // namespace cw
