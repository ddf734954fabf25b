// The everyday quantities, for the firmware around a node.
#pragma once

#include <cstdint>
#include <ratio>

#include "cw/quantity.hpp"

namespace cw {

template <class Unit, std::intmax_t Numerator = 1, std::intmax_t Denominator = 1>
using Count = Quantity<Unit, std::ratio<Numerator, Denominator>, Range<std::int32_t>>;

using Number = Count<Plain>;
using Volts = Count<Volt>;
using Millivolts = Count<Volt, 1, 1000>;
using Amperes = Count<Ampere>;
using Milliamperes = Count<Ampere, 1, 1000>;
using Watts = Count<Watt>;
using MilliampereHours = Count<Coulomb, 18, 5>;
using Milliseconds = Count<Second, 1, 1000>;
using DegreesCelsius = Count<Celsius>;
using Percent = Count<Fraction, 1, 100>;

constexpr Number number(std::int32_t count) { return Number::from_raw(count); }
constexpr Volts volts(std::int32_t count) { return Volts::from_raw(count); }
constexpr Millivolts millivolts(std::int32_t count) { return Millivolts::from_raw(count); }
constexpr Amperes amperes(std::int32_t count) { return Amperes::from_raw(count); }
constexpr Milliamperes milliamperes(std::int32_t count) { return Milliamperes::from_raw(count); }
constexpr Watts watts(std::int32_t count) { return Watts::from_raw(count); }
constexpr Milliseconds milliseconds(std::int32_t count) { return Milliseconds::from_raw(count); }
constexpr Percent percent(std::int32_t count) { return Percent::from_raw(count); }

constexpr MilliampereHours milliampere_hours(std::int32_t count) {
  return MilliampereHours::from_raw(count);
}

constexpr DegreesCelsius degrees_celsius(std::int32_t count) {
  return DegreesCelsius::from_raw(count);
}

}  // namespace cw
