// The heartbeat consumer (1016h). As CiA 301 says, monitoring of a node starts at its first
// heartbeat.
#pragma once

#include <array>

#include "canopen/nmt.hpp"
#include "cw/time.hpp"

namespace cw::canopen {

template <std::size_t Count>
struct HeartbeatConsumer {
  struct Watch {
    std::uint8_t node_id = 0;
    std::uint16_t timeout = 0;
    Timer silence{};
    bool lost = false;

    [[nodiscard]] constexpr bool is_used() const {
      return timeout != 0 && node_id >= 1 && node_id <= 127;
    }
  };

  std::array<Watch, Count> watches{};

  [[nodiscard]] constexpr std::uint32_t setting(std::size_t place) const {
    return std::uint32_t{watches[place].node_id} << 16U | watches[place].timeout;
  }

  /// The node that an entry names, even if its time is zero.
  [[nodiscard]] constexpr std::uint8_t node_id_or(std::size_t place, std::uint8_t usual) const {
    const std::uint8_t named = watches[place].node_id;
    return named >= 1 && named <= 127 ? named : usual;
  }

  constexpr Abort set(std::size_t place, std::uint64_t setting) {
    const Watch wanted{static_cast<std::uint8_t>(setting >> 16U),
                       static_cast<std::uint16_t>(setting)};
    if (setting >> 24U != 0) {
      return Abort::invalid_value;
    }
    for (const Watch& other : watches) {
      if (&other != &watches[place] && wanted.is_used() && other.is_used() &&
          other.node_id == wanted.node_id) {
        return Abort::incompatible;
      }
    }
    watches[place] = wanted;
    return Abort::none;
  }

  constexpr bool receive(const Frame& frame) {
    for (Watch& watch : watches) {
      if (watch.is_used() && has_id(frame, kHeartbeatBase + watch.node_id) && frame.length >= 1) {
        // A boot-up message does not start the monitoring: the node may never send heartbeats.
        watch.silence = {0, watch.silence.running || watch.lost || frame.data[0] != 0};
        watch.lost = false;
        return true;
      }
    }
    return false;
  }

  /// Returns whether a heartbeat has just timed out.
  constexpr bool serve() {
    bool event = false;
    for (Watch& watch : watches) {
      if (watch.silence.running && watch.silence.age >= watch.timeout) {
        watch.silence = {};
        watch.lost = event = true;
      }
    }
    return event;
  }

  [[nodiscard]] constexpr bool any_lost() const {
    bool lost = false;
    for (const Watch& watch : watches) {
      lost = lost || watch.lost;
    }
    return lost;
  }

  constexpr void elapse(Duration time) {
    for (Watch& watch : watches) {
      watch.silence.elapse(time, watch.timeout);
    }
  }

  [[nodiscard]] constexpr Duration until(Duration soonest) const {
    for (const Watch& watch : watches) {
      soonest = watch.silence.until(watch.timeout, soonest);
    }
    return soonest;
  }

  template <class Archive, class Self>
  static constexpr void archive(Archive& bytes, Self& self) {
    for (auto& watch : self.watches) {
      bytes.field(watch.node_id, 8, 0, 0xFF);
      bytes.field(watch.timeout, 16, 0, 0xFFFF);
      Timer::archive(bytes, watch.silence, watch.timeout);
      bytes.flag(watch.lost);
    }
  }
};

}  // namespace cw::canopen
