// A receive PDO. Its mapping is a list of the dictionary's entries.
#pragma once

#include "canopen/pdo.hpp"

namespace cw::canopen {

struct Rpdo {
  CobId cob_id;
  std::uint8_t transmission_type = 255;

  /// Without SYNC, only the event-driven types are accepted.
  constexpr Abort set_transmission_type(std::uint64_t type) {
    if (type < kOnEvent) {
      return Abort::invalid_value;
    }
    transmission_type = static_cast<std::uint8_t>(type);
    return Abort::none;
  }

  [[nodiscard]] constexpr bool matches(const Frame& frame) const {
    return cob_id.is_valid() && has_id(frame, cob_id.id());
  }

  template <class Dictionary, class Mapping>
  static constexpr unsigned length_of(const Mapping& mapping) {
    unsigned length = 0;
    for (const std::size_t entry : mapping) {
      length += Dictionary::kEntries[entry].size;
    }
    return length;
  }

  /// Whether the frame is long enough, and every value is within its entry's limits.
  template <class Dictionary, class Mapping>
  static constexpr bool fits(const Frame& frame, const Mapping& mapping) {
    unsigned first = 0;
    for (const std::size_t entry : mapping) {
      const unsigned size = Dictionary::kEntries[entry].size;
      if (first + size > frame.length ||
          Dictionary::check(entry, load(frame.data, first, size)) != Abort::none) {
        return false;
      }
      first += size;
    }
    return true;
  }

  /// Writes all of the values and returns true, or writes none and returns false.
  template <class Dictionary, class Data, class Mapping>
  static constexpr bool receive(Data& d, const Frame& frame, const Mapping& mapping) {
    if (!fits<Dictionary>(frame, mapping)) {
      return false;
    }
    unsigned first = 0;
    for (const std::size_t entry : mapping) {
      const unsigned size = Dictionary::kEntries[entry].size;
      Dictionary::write(d, entry, load(frame.data, first, size));
      first += size;
    }
    return true;
  }

  template <class Archive, class Self>
  static constexpr void archive(Archive& bytes, Self& self) {
    bytes.field(self.cob_id.bits, 32, 0, 0xFFFFFFFF);
    bytes.field(self.transmission_type, 1, kOnEvent, 255);
  }
};

}  // namespace cw::canopen
