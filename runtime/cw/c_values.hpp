// Converts a port's value to and from the plain integer or string of a library's C interface.
#pragma once

#include <cstddef>
#include <limits>
#include <type_traits>

#include "cw/arrays.hpp"
#include "cw/quantity.hpp"
#include "cw/raw.hpp"
#include "cw/text.hpp"

namespace cw {

/// A code stands for (code * Factor + Shift) / Divisor of the C interface's units, from `Low` to
/// `High`. The generator has chosen `Work` so that nothing overflows. Both ways round the value
/// toward zero.
template <class Work, Work Factor, Work Shift, Work Divisor, Work Low, Work High>
struct CScale {
  template <class Quantity, class Integer>
  static constexpr void set(Quantity& port, Integer given) {
    const Work value = detail::less(given, Low)    ? Low
                       : detail::less(High, given) ? High
                                                   : static_cast<Work>(given);
    constexpr Work kSign = Factor < 0 ? -1 : 1;
    const Work scaled = kSign * (value * Divisor - Shift);
    const bool rounds_up = (value < 0) == (Factor > 0);
    port = Quantity::from_count(rounds_up ? divide_up<Work>(scaled, kSign * Factor)
                                          : divide_down<Work>(scaled, kSign * Factor));
  }

  /// The port's value must be valid.
  template <class Quantity>
  static constexpr Work get(Quantity port) {
    return (static_cast<Work>(port.raw()) * Factor + Shift) / Divisor;
  }
};

/// A number that the enum cannot hold leaves it as it is. Cut down to size, it could be a label.
template <class Enum, class Integer>
constexpr void set_label(Enum& port, Integer code) {
  using Limits = std::numeric_limits<std::underlying_type_t<Enum>>;
  if (!detail::less(code, Limits::min()) && !detail::less(Limits::max(), code)) {
    set_raw(port, code);
  }
}

template <std::size_t Length>
constexpr void set_text(Text<Length>& port, const char* given) {
  port = {};
  for (std::size_t i = 0; i < Length && given[i] != '\0'; ++i) {
    port.characters[i] = given[i];
  }
}

/// `result` has room for `Length` characters, and a zero after them.
template <std::size_t Length>
constexpr void get_text(const Text<Length>& port, char* result) {
  for (std::size_t i = 0; i < Length; ++i) {
    result[i] = port.characters[i];
  }
  result[Length] = '\0';
}

template <std::size_t Length>
constexpr void set_text(LongText<Length>& port, const char* given) {
  port = given;
}

template <std::size_t Length>
constexpr void get_text(const LongText<Length>& port, char* result) {
  for (std::size_t i = 0; i < Length; ++i) {
    result[i] = port[i];
  }
  result[Length] = '\0';
}

}  // namespace cw
