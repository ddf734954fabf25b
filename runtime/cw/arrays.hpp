// Arrays of ports and signals, and text of more than eight characters.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "cw/text.hpp"

namespace cw {

template <class T, std::size_t Count>
constexpr std::array<T, Count> filled(const T& value) {
  std::array<T, Count> all{};
  for (T& element : all) {
    element = value;
  }
  return all;
}

/// Shorter text is padded with zero bytes.
template <std::size_t Length>
struct LongText {
  static constexpr std::size_t kWholeParts = (Length - 1) / 8;

  std::array<Text<8>, kWholeParts> head{};
  Text<Length - 8 * kWholeParts> tail{};

  constexpr LongText() = default;

  /// Takes the characters up to the first zero, or as many as fit.
  constexpr LongText(const char* text) {
    for (std::size_t i = 0; i < Length && text[i] != '\0'; ++i) {
      (*this)[i] = text[i];
    }
  }

  static constexpr LongText from_raw(const std::array<std::uint64_t, kWholeParts + 1>& codes) {
    LongText text;
    for (std::size_t i = 0; i < Length; ++i) {
      text[i] = static_cast<char>(codes[i / 8] >> 8 * (i % 8) & 0xFFU);
    }
    return text;
  }

  constexpr char& operator[](std::size_t i) {
    return i / 8 < kWholeParts ? head[i / 8].characters[i % 8] : tail.characters[i % 8];
  }

  constexpr char operator[](std::size_t i) const {
    return i / 8 < kWholeParts ? head[i / 8].characters[i % 8] : tail.characters[i % 8];
  }

  friend constexpr bool operator==(const LongText& a, const LongText& b) {
    bool is_equal = true;
    for (std::size_t i = 0; i < Length; ++i) {
      is_equal = is_equal && a[i] == b[i];
    }
    return is_equal;
  }

  friend constexpr bool operator!=(const LongText& a, const LongText& b) { return !(a == b); }
};

}  // namespace cw
