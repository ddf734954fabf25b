// The integer operations of generated code. The compiler picks a `T` in which none can overflow.
#pragma once

#include <type_traits>

namespace cw {

template <class T>
constexpr T lesser(T a, T b) {
  return b < a ? b : a;
}

template <class T>
constexpr T greater(T a, T b) {
  return a < b ? b : a;
}

template <class T>
constexpr T saturate(T value, T low, T high) {
  return lesser(greater(value, low), high);
}

template <class T>
constexpr bool negative([[maybe_unused]] T value) {
  if constexpr (std::is_signed_v<T>) {
    return value < 0;
  } else {
    return false;
  }
}

template <class T>
constexpr T magnitude(T value) {
  return negative(value) ? T{0} - value : value;
}

// Each division takes a positive divisor.

template <class T>
constexpr T divide_down(T value, T divisor) {
  return value / divisor - (negative<T>(value % divisor) ? T{1} : T{0});
}

template <class T>
constexpr T divide_up(T value, T divisor) {
  return value / divisor + (value % divisor > 0 ? T{1} : T{0});
}

/// A half rounds away from zero.
template <class T>
constexpr T divide_nearest(T value, T divisor) {
  const T quotient = value / divisor;
  const T rest = magnitude<T>(value % divisor);
  if (rest < divisor - rest) {
    return quotient;
  }
  return negative(value) ? quotient - 1 : quotient + 1;
}

}  // namespace cw
