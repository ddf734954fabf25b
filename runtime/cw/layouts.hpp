// What only some codecs need: signals in a long message, filled bits, and BCD.
#pragma once

#include <cstdint>

#include "cw/bits.hpp"

namespace cw {

/// Like `Bits`, but anywhere in a row of bytes.
template <ByteOrder Order, unsigned Byte, unsigned Bit, unsigned Width>
class BitsAt {
  using Local = Bits<Order, 0, Bit, Width>;
  static constexpr unsigned kBytes = (Bit + Width + 7) / 8;

 public:
  template <class Raw>
  static constexpr Raw read(const std::uint8_t* data) {
    Payload window{};
    for (unsigned i = 0; i < kBytes; ++i) {
      window[i] = data[Byte + i];
    }
    return Local::template read<Raw>(window);
  }

  template <class Raw>
  static constexpr void write(std::uint8_t* data, Raw raw) {
    const std::uint64_t kept = ~Local::placed(~std::uint64_t{0});
    for (unsigned i = 0; i < kBytes; ++i) {
      data[Byte + i] =
          static_cast<std::uint8_t>((data[Byte + i] & kept >> 8 * i) | Local::placed(raw) >> 8 * i);
    }
  }
};

constexpr void fill(std::uint8_t* data, std::size_t length, std::uint8_t byte) {
  for (std::size_t i = 0; i < length; ++i) {
    data[i] = byte;
  }
}

/// `data` with the signal's bits replaced.
template <class SignalBits, class Raw>
[[gnu::always_inline]] constexpr std::uint64_t with_bits(std::uint64_t data, Raw raw) {
  return (data & ~SignalBits::placed(~std::uint64_t{0})) | SignalBits::placed(raw);
}

/// Bits that are no decimal digits stay as they are if they are all ones, and else give the code
/// below that. Neither code is a valid number.
template <unsigned Width, class Raw>
class Bcd {
  static constexpr Raw kAllOnes = static_cast<Raw>(~std::uint64_t{0} >> (64 - Width));

  template <unsigned From, unsigned To>
  static constexpr Raw rebased(Raw number) {
    Raw result = 0;
    Raw weight = 1;
    bool is_valid = true;
    Raw rest = number;
    for (unsigned digit = 0; digit < Width / 4; ++digit) {
      is_valid = is_valid && rest % From < 10;
      result = static_cast<Raw>(result + rest % From * weight);
      weight = static_cast<Raw>(weight * To);
      rest = static_cast<Raw>(rest / From);
    }
    if (is_valid && rest == 0) {
      return result;
    }
    return number == kAllOnes ? kAllOnes : kAllOnes - 1;
  }

 public:
  static constexpr Raw number(Raw bits) { return rebased<16, 10>(bits); }
  static constexpr Raw bits(Raw number) { return rebased<10, 16>(number); }
};

}  // namespace cw
