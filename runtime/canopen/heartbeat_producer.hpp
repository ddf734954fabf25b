// Object 1017h. A heartbeat also goes out at once when the NMT state or the period changes.
#pragma once

#include "canopen/nmt.hpp"
#include "cw/time.hpp"

namespace cw::canopen {

struct HeartbeatProducer {
  std::uint16_t period = 0;  ///< Zero for none.
  NmtState announced = NmtState::bootup;
  Schedule schedule;

  constexpr Abort set_period(std::uint64_t milliseconds) {
    period = static_cast<std::uint16_t>(milliseconds);
    schedule = {};
    return Abort::none;
  }

  constexpr void serve(NmtState state) {
    if (state != announced) {
      announced = state;
      schedule = {};
    }
    schedule.run_while(period != 0 && state != NmtState::bootup, true);
  }

  constexpr void elapse(Duration time) { schedule.elapse(time, period); }
  [[nodiscard]] constexpr Duration until(Duration soonest) const {
    return schedule.until(period, soonest);
  }

  constexpr bool take(Frame& frame, std::uint8_t node_id) {
    if (!schedule.take()) {
      return false;
    }
    frame = {kHeartbeatBase + node_id, false, 1, 0, false, {static_cast<std::uint8_t>(announced)}};
    return true;
  }

  template <class Archive, class Self>
  static constexpr void archive(Archive& bytes, Self& self) {
    bytes.field(self.period, 16, 0, 0xFFFF);
    bytes.field(self.announced, 7, 0, 127);
    Schedule::archive(bytes, self.schedule, self.period);
  }
};

}  // namespace cw::canopen
