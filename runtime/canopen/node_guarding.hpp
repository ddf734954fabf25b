// Node guarding and life guarding (100Ch and 100Dh). Both are off while the node sends heartbeats.
#pragma once

#include "canopen/nmt.hpp"
#include "cw/time.hpp"

namespace cw::canopen {

struct NodeGuarding {
  std::uint16_t guard_time = 0;
  std::uint8_t life_time_factor = 0;
  Timer silence{};
  bool is_lost = false;
  bool toggle = false;
  bool due = false;

  constexpr Abort set_guard_time(std::uint64_t milliseconds) {
    guard_time = static_cast<std::uint16_t>(milliseconds);
    serve(false);
    return Abort::none;
  }

  constexpr Abort set_life_time_factor(std::uint64_t factor) {
    life_time_factor = static_cast<std::uint8_t>(factor);
    serve(false);
    return Abort::none;
  }

  /// Life guarding starts with the master's first request.
  constexpr bool receive(const Frame& frame, std::uint8_t node_id) {
    if (!frame.remote || frame.extended || frame.id != kHeartbeatBase + node_id) {
      return false;
    }
    silence = {0, life_time() != 0};
    is_lost = false;
    due = true;
    return true;
  }

  constexpr void serve(bool enabled) {
    if (!enabled || (silence.running && silence.age >= life_time())) {
      silence = {};
      is_lost = enabled;
      due = due && enabled;
    }
  }

  constexpr bool take(Frame& frame, std::uint8_t node_id, NmtState state) {
    if (!due) {
      return false;
    }
    frame = {kHeartbeatBase + node_id, false, 1};
    frame.data[0] = static_cast<std::uint8_t>(static_cast<unsigned>(state) | (toggle ? 0x80U : 0U));
    toggle = !toggle;
    due = false;
    return true;
  }

  [[nodiscard]] constexpr Duration life_time() const {
    return Duration{guard_time} * life_time_factor;
  }
  constexpr void elapse(Duration time) { silence.elapse(time, life_time()); }
  [[nodiscard]] constexpr Duration until(Duration soonest) const {
    return silence.until(life_time(), soonest);
  }

  template <class Archive, class Self>
  static constexpr void archive(Archive& bytes, Self& self) {
    bytes.field(self.guard_time, 16, 0, 0xFFFF);
    bytes.field(self.life_time_factor, 8, 0, 0xFF);
    bytes.field(self.silence.age, 24, 0, self.life_time());
    bytes.flag(self.silence.running);
    bytes.flag(self.is_lost);
    bytes.flag(self.toggle);
    bytes.flag(self.due);
  }
};

}  // namespace cw::canopen
