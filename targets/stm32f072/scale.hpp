// Between a peripheral's counts and a port's codes.
#pragma once

#include <cstdint>
#include <type_traits>

#include "cw/arithmetic.hpp"

namespace cw::mcu {

/// Count 0 stands for the code `First`, and count `Full` for `Last`.
template <std::int64_t First, std::int64_t Last, std::uint32_t Full>
struct Scale {
  static constexpr std::int64_t kSign = First < Last ? 1 : -1;
  static constexpr std::int64_t kSpan = kSign * (Last - First);
  using Unsigned =
      std::conditional_t<(kSpan + 1) * Full <= UINT32_MAX, std::uint32_t, std::uint64_t>;

  /// To the nearest code. It saturates.
  template <class Quantity>
  static constexpr void set(Quantity& port, std::uint32_t count) {
    port = Quantity::from_count(
        First + kSign * static_cast<std::int64_t>((count * Unsigned{kSpan} + Full / 2) / Full));
  }

  /// It rounds toward `First`, and saturates. A reserved code counts as `First`.
  template <class Quantity>
  static constexpr std::uint32_t count(Quantity port) {
    const std::int64_t steps = kSign * (static_cast<std::int64_t>(port.raw()) - First);
    return port.valid() && steps > 0
               ? static_cast<std::uint32_t>(static_cast<Unsigned>(lesser(steps, kSpan)) * Full /
                                            Unsigned{kSpan})
               : 0;
  }
};

}  // namespace cw::mcu
