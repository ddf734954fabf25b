// A value that moves at a steady rate until it reaches a bound: a ramp, an integral, or a time.
#pragma once

#include <cstdint>

#include "cw/arithmetic.hpp"
#include "cw/time.hpp"

namespace cw {

struct Flow {
  std::int64_t value;
  std::int64_t rate;  ///< For each millisecond.
  std::int64_t bound;

  [[nodiscard]] constexpr std::int64_t after(Duration time) const {
    if (!is_moving()) {
      return value;
    }
    return time < time_to(bound) ? value + rate * time : bound;
  }

  /// The lesser of `soonest` and the time until `value >= level` changes.
  [[nodiscard]] constexpr Duration until_level(std::int64_t level, Duration soonest) const {
    const bool passes =
        rate > 0 ? value < level && level <= bound : bound < level && level <= value;
    return is_moving() && passes ? static_cast<Duration>(lesser<std::int64_t>(
                                       time_to(rate > 0 ? level : level - 1), soonest))
                                 : soonest;
  }

  /// Likewise for every level that is a multiple of `step`, plus `offset`.
  [[nodiscard]] constexpr Duration until_step(std::int64_t step, std::int64_t offset,
                                              Duration soonest) const {
    return is_moving()
               ? until_level(
                     offset + step * (divide_down(value - offset, step) + (rate > 0 ? 1 : 0)),
                     soonest)
               : soonest;
  }

 private:
  [[nodiscard]] constexpr bool is_moving() const {
    return rate > 0 ? value < bound : rate < 0 && value > bound;
  }

  [[nodiscard]] constexpr std::int64_t time_to(std::int64_t level) const {
    return divide_up(magnitude(level - value), magnitude(rate));
  }
};

}  // namespace cw
