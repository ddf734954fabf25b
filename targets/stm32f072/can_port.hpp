// What the two CAN controllers' drivers share.
#pragma once

#include "cw/frame.hpp"
#include "cw/time.hpp"
#include "hardware.hpp"

namespace cw::mcu {

/// A controller holds one frame at a time, and gives it up after this long. So no older one ever
/// gets onto a bus that comes back.
inline constexpr Duration kLongestTry = 50;

/// In quanta. `before` is all that comes before the sample point, but for the first quantum.
struct BitTiming {
  Word prescaler;
  Word before;
  Word after;
  Word jump;
};

/// It lets in the frames of its format whose identifier has these bits under the mask.
struct Filter {
  Word id;
  Word mask;
  bool extended;
};

}  // namespace cw::mcu
