// Text of a fixed length, such as an identifier that fills a frame.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

namespace cw {

/// Shorter text is padded with zero bytes.
template <std::size_t Length>
struct Text {
  static_assert(Length >= 1 && Length <= 8, "text fits in one frame");
  using Raw = std::uint64_t;

  std::array<char, Length> characters{};

  constexpr Text() = default;

  template <std::size_t Size>
  constexpr Text(const char (&literal)[Size]) {  // NOLINT(modernize-avoid-c-arrays)
    static_assert(Size - 1 <= Length, "the text is too long");
    for (std::size_t i = 0; i + 1 < Size; ++i) {
      characters[i] = literal[i];
    }
  }

  /// The first character is the lowest byte.
  static constexpr Text from_raw(Raw raw) {
    Text text;
    for (char& character : text.characters) {
      character = static_cast<char>(raw & 0xFFU);
      raw >>= 8U;
    }
    return text;
  }

  [[nodiscard]] constexpr Raw raw() const {
    Raw raw = 0;
    for (std::size_t i = Length; i-- > 0;) {
      raw = raw << 8U | static_cast<std::uint8_t>(characters[i]);
    }
    return raw;
  }

  friend constexpr bool operator==(const Text& a, const Text& b) { return a.raw() == b.raw(); }
  friend constexpr bool operator!=(const Text& a, const Text& b) { return !(a == b); }
};

}  // namespace cw
