// An integer whose unit, step and range are part of its type.
#pragma once

#include <cstdint>
#include <limits>
#include <numeric>
#include <ratio>
#include <type_traits>

#include "cw/arithmetic.hpp"

namespace cw {

/// The powers of the base units.
template <int Volts, int Amperes, int Seconds, int Degrees = 0, int Percents = 0>
struct Unit {};

using Plain = Unit<0, 0, 0>;
using Volt = Unit<1, 0, 0>;
using Ampere = Unit<0, 1, 0>;
using Second = Unit<0, 0, 1>;
using Celsius = Unit<0, 0, 0, 1>;
using Fraction = Unit<0, 0, 0, 0, 1>;  ///< Of a whole: a step of 1/100 is one percent.
using Watt = Unit<1, 1, 0>;
using Coulomb = Unit<0, 1, 1>;

/// The counts that stand for a value. Any other count is a reserved or invalid code.
template <class Integer, Integer Low = std::numeric_limits<Integer>::min(),
          Integer High = std::numeric_limits<Integer>::max()>
struct Range {
  using Raw = Integer;
  static constexpr Integer kLow = Low;
  static constexpr Integer kHigh = High;
};

namespace detail {

/// Compares integers by value, whatever their signs.
template <class A, class B>
constexpr bool less(A a, B b) {
  if constexpr (std::is_signed_v<A> == std::is_signed_v<B>) {
    return a < b;
  } else if constexpr (std::is_signed_v<A>) {
    return a < 0 || static_cast<std::make_unsigned_t<A>>(a) < b;
  } else {
    return b > 0 && a < static_cast<std::make_unsigned_t<B>>(b);
  }
}

/// A count of `From` is (count * kFactor + kShift) / kDivisor counts of `To`.
template <class From, class To>
class Conversion {
  using Factor = std::ratio_divide<typename From::Step, typename To::Step>;
  using Shift = std::ratio_divide<std::ratio_subtract<typename From::Offset, typename To::Offset>,
                                  typename To::Step>;

 public:
  static constexpr std::intmax_t kDivisor = std::lcm(Factor::den, Shift::den);
  static constexpr std::intmax_t kFactor = Factor::num * (kDivisor / Factor::den);
  static constexpr std::intmax_t kShift = Shift::num * (kDivisor / Shift::den);
  static constexpr bool kIdentity = kFactor == 1 && kShift == 0 && kDivisor == 1;

  template <class Work>
  static constexpr bool fits() {
    constexpr std::intmax_t kRoom = std::numeric_limits<Work>::max() - magnitude(kShift);
    constexpr std::intmax_t kMost = kRoom / magnitude(kFactor);
    using Limits = std::numeric_limits<typename From::Raw>;
    return kRoom > 0 && kDivisor <= kRoom && !less(kMost, Limits::max()) &&
           !less(Limits::min(), -kMost);
  }

  /// The count times `kDivisor`, in 32 bits where they are enough.
  static constexpr auto scaled(typename From::Raw raw) {
    static_assert(fits<std::int64_t>(), "this conversion does not fit in 64 bits");
    using Work = std::conditional_t<fits<std::int32_t>(), std::int32_t, std::int64_t>;
    return static_cast<Work>(raw) * static_cast<Work>(kFactor) + static_cast<Work>(kShift);
  }
};

}  // namespace detail

/// The value is `raw() * Step + Offset` base units. A conversion rounds toward zero and saturates.
template <class UnitType, class StepRatio, class RangeType, class OffsetRatio = std::ratio<0>>
class Quantity {
 public:
  using Raw = typename RangeType::Raw;
  using Step = StepRatio;
  using Offset = OffsetRatio;

  constexpr Quantity() = default;

  /// From any quantity of the same unit. One that is not `valid()` converts as zero does, so that
  /// "not available" never turns into a large number.
  template <class OtherStep, class OtherRange, class OtherOffset>
  constexpr Quantity(Quantity<UnitType, OtherStep, OtherRange, OtherOffset> other)
      : raw_(other.valid() ? convert(other) : convert(Zero{})) {}

  /// A number of steps, saturated to the range.
  template <class Integer>
  static constexpr Quantity from_count(Integer count) {
    if (detail::less(count, RangeType::kLow)) {
      return from_raw(RangeType::kLow);
    }
    return from_raw(detail::less(RangeType::kHigh, count) ? RangeType::kHigh
                                                          : static_cast<Raw>(count));
  }

  /// A code as it stands on the bus, reserved or not.
  static constexpr Quantity from_raw(Raw raw) {
    Quantity quantity;
    quantity.raw_ = raw;
    return quantity;
  }

  [[nodiscard]] constexpr Raw raw() const { return raw_; }

  [[nodiscard]] constexpr bool valid() const {
    return !detail::less(raw_, RangeType::kLow) && !detail::less(RangeType::kHigh, raw_);
  }

  /// The sign of the exact difference between this value and another of the same unit.
  template <class OtherStep, class OtherRange, class OtherOffset>
  [[nodiscard]] constexpr int compare(
      Quantity<UnitType, OtherStep, OtherRange, OtherOffset> other) const {
    using Conversion = detail::Conversion<decltype(other), Quantity>;
    const auto sign = [](auto mine, auto theirs) {
      const int order = int{detail::less(theirs, mine)} - int{detail::less(mine, theirs)};
      return Step::num < 0 ? -order : order;
    };
    if constexpr (Conversion::kIdentity) {
      return sign(raw_, other.raw());
    } else {
      const auto scaled = Conversion::scaled(other.raw());
      const auto divisor = static_cast<decltype(scaled)>(Conversion::kDivisor);
      const int whole = sign(raw_, divide_down(scaled, divisor));
      return whole != 0 ? whole : sign(0, magnitude(scaled % divisor));
    }
  }

 private:
  using Zero = Quantity<UnitType, Step, Range<std::int8_t>>;

  template <class Other>
  static constexpr Raw convert(Other other) {
    using Conversion = detail::Conversion<Other, Quantity>;
    if constexpr (Conversion::kIdentity) {
      return from_count(other.raw()).raw_;
    } else {
      const auto scaled = Conversion::scaled(other.raw());
      const auto divisor = static_cast<decltype(scaled)>(Conversion::kDivisor);
      if constexpr (Offset::num == 0 || Conversion::kDivisor == 1) {
        return from_count(scaled / divisor).raw_;
      } else {
        // Toward zero in the value, which with an offset is not toward zero in the count.
        const bool up = (other.compare(Zero{}) < 0) == (Step::num > 0);
        return from_count(up ? divide_up(scaled, divisor) : divide_down(scaled, divisor)).raw_;
      }
    }
  }

  Raw raw_{};
};

// As in a model, a comparison with a value that is not valid is false.

template <class U, class... A, class... B>
constexpr bool operator==(Quantity<U, A...> a, Quantity<U, B...> b) {
  return a.valid() && b.valid() && a.compare(b) == 0;
}

template <class U, class... A, class... B>
constexpr bool operator<(Quantity<U, A...> a, Quantity<U, B...> b) {
  return a.valid() && b.valid() && a.compare(b) < 0;
}

template <class U, class... A, class... B>
constexpr bool operator>(Quantity<U, A...> a, Quantity<U, B...> b) {
  return b < a;
}

template <class U, class... A, class... B>
constexpr bool operator!=(Quantity<U, A...> a, Quantity<U, B...> b) {
  return a < b || b < a;
}

template <class U, class... A, class... B>
constexpr bool operator<=(Quantity<U, A...> a, Quantity<U, B...> b) {
  return a < b || a == b;
}

template <class U, class... A, class... B>
constexpr bool operator>=(Quantity<U, A...> a, Quantity<U, B...> b) {
  return b <= a;
}

}  // namespace cw
