// The independent watchdog. It resets the chip 40 to 70 ms after it was last fed, as its own clock
// runs at anything from 30 to 50 kHz.
#pragma once

#include "registers.hpp"

namespace cw::mcu::watchdog {

inline void feed() { kIWDG[iwdg::kKR] = 0xAAAA; }

/// Nothing but a reset stops it.
inline void start() {
  constexpr Word kStart = 0xCCCC;
  constexpr Word kUnlock = 0x5555;
  constexpr Word kDivideByFour = 0;
  constexpr Word kTicks = 500;
  kIWDG[iwdg::kKR] = kStart;
  kIWDG[iwdg::kKR] = kUnlock;
  kIWDG[iwdg::kPR] = kDivideByFour;
  kIWDG[iwdg::kRLR] = kTicks;
  kIWDG.await(iwdg::kSR, ~Word{0}, 0);
  feed();
}

}  // namespace cw::mcu::watchdog
