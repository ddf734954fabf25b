// Sends a TPDO when its values change, and notices an RPDO that has stopped coming.
#pragma once

#include "canopen/pdo.hpp"
#include "cw/time.hpp"

namespace cw::canopen {

struct ChangeWatch {
  Payload last{};
  bool is_known = false;

  /// The first values after the PDO is enabled count as a change.
  template <class Dictionary, class Data, class Mapping>
  constexpr bool has_changed(const Data& d, const Mapping& mapping, bool enabled) {
    Payload now{};
    unsigned first = 0;
    for (const std::size_t entry : mapping) {
      const unsigned size = Dictionary::kEntries[entry].size;
      store(now, first, size, enabled ? Dictionary::read(d, entry) : 0);
      first += size;
    }
    const bool is_new = enabled && (!is_known || load(now, 0, 8) != load(last, 0, 8));
    last = now;
    is_known = enabled;
    return is_new;
  }

  template <class Archive, class Self>
  static constexpr void archive(Archive& bytes, Self& self) {
    bytes.flag(self.is_known);
    for (auto& byte : self.last) {
      bytes.field(byte, 8, 0, 0xFF);
    }
  }
};

/// Sub-index 5 of an RPDO. It is watched from the first frame on.
struct RpdoDeadline {
  std::uint16_t time = 0;  ///< Zero for none.
  Timer silence{};
  bool is_missed = false;

  constexpr Abort set(std::uint64_t milliseconds) {
    *this = {static_cast<std::uint16_t>(milliseconds)};
    return Abort::none;
  }

  constexpr void note_frame() { *this = {time, {0, time != 0}}; }

  constexpr void serve(bool enabled) {
    if (!enabled || (silence.running && silence.age >= time)) {
      *this = {time, {}, enabled};
    }
  }

  constexpr void elapse(Duration passed) { silence.elapse(passed, time); }
  [[nodiscard]] constexpr Duration until(Duration soonest) const {
    return silence.until(time, soonest);
  }

  template <class Archive, class Self>
  static constexpr void archive(Archive& bytes, Self& self) {
    bytes.field(self.time, 16, 0, 0xFFFF);
    Timer::archive(bytes, self.silence, self.time);
    bytes.flag(self.is_missed);
  }
};

}  // namespace cw::canopen
