// A transmit PDO, with its event timer, its inhibit time and remote requests.
#pragma once

#include "canopen/pdo.hpp"
#include "cw/time.hpp"

namespace cw::canopen {

/// Like `Schedule`, it holds a flag and no frame. The values are read when the port takes the
/// frame.
struct Tpdo {
  CobId cob_id;
  std::uint8_t transmission_type = 255;
  std::uint16_t inhibit_time = 0;  ///< In units of 100 us.
  std::uint16_t event_timer = 0;   ///< In milliseconds. Zero for none.
  Schedule schedule{};
  Timer inhibited{};

  constexpr Abort set_transmission_type(std::uint64_t type) {
    if (type < kOnRequestOnly) {
      return Abort::invalid_value;
    }
    transmission_type = static_cast<std::uint8_t>(type);
    schedule = {};
    return Abort::none;
  }

  /// CiA 301 allows the inhibit time to change only while the PDO is not valid.
  constexpr Abort set_inhibit_time(std::uint64_t time) {
    if (time != inhibit_time) {
      if (cob_id.is_valid()) {
        return Abort::invalid_value;
      }
      inhibit_time = static_cast<std::uint16_t>(time);
      inhibited = {};
    }
    return Abort::none;
  }

  constexpr Abort set_event_timer(std::uint64_t milliseconds) {
    event_timer = static_cast<std::uint16_t>(milliseconds);
    schedule = {};
    return Abort::none;
  }

  /// An event of the application.
  constexpr void trigger() { schedule.due = schedule.due || transmission_type >= kOnEvent; }

  constexpr bool receive(const Frame& frame) {
    const bool is_request = frame.remote && !frame.extended && frame.id == cob_id.id() &&
                            (cob_id.bits & CobId::kFlags) == 0;
    schedule.due = schedule.due || is_request;
    return is_request;
  }

  /// `enabled` is false outside the operational state.
  constexpr void serve(bool enabled) {
    schedule.run_while(enabled && cob_id.is_valid(),
                       event_timer != 0 && transmission_type >= kOnEvent);
  }

  constexpr void elapse(Duration time) {
    schedule.elapse(time, event_timer);
    inhibited.elapse(time, inhibit_millis());
    inhibited.run_while(inhibited.running && inhibited.age < inhibit_millis());
  }

  [[nodiscard]] constexpr Duration until(Duration soonest) const {
    return schedule.until(event_timer,
                          schedule.due ? inhibited.until(inhibit_millis(), soonest) : soonest);
  }

  template <class Dictionary, class Data, class Mapping>
  constexpr bool take(const Data& d, Frame& frame, const Mapping& mapping) {
    if (inhibited.running || !schedule.take()) {
      return false;
    }
    inhibited.running = inhibit_time != 0;
    frame = {cob_id.id()};
    for (const std::size_t entry : mapping) {
      const std::uint8_t size = Dictionary::kEntries[entry].size;
      store(frame.data, frame.length, size, Dictionary::read(d, entry));
      frame.length = static_cast<std::uint8_t>(frame.length + size);
    }
    return true;
  }

  /// Rounded up, since the inhibit time is a minimum.
  [[nodiscard]] constexpr Duration inhibit_millis() const { return (inhibit_time + 9U) / 10U; }

  template <std::uint8_t LowestType = kOnRequestOnly, class Archive, class Self>
  static constexpr void archive(Archive& bytes, Self& self) {
    bytes.field(self.cob_id.bits, 32, 0, 0xFFFFFFFF);
    bytes.field(self.transmission_type, LowestType == 0 ? 8 : 2, LowestType, 255);
    bytes.field(self.inhibit_time, 16, 0, 0xFFFF);
    bytes.field(self.event_timer, 16, 0, 0xFFFF);
    Schedule::archive(bytes, self.schedule, self.event_timer);
    Timer::archive(bytes, self.inhibited, static_cast<std::uint16_t>(self.inhibit_millis()));
  }
};

}  // namespace cw::canopen
