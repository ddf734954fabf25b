// The SYNC consumer (1005h), and PDOs that may have the synchronous transmission types 0 to 240.
#pragma once

#include "canopen/rpdo.hpp"
#include "canopen/tpdo.hpp"

namespace cw::canopen {

inline constexpr std::uint8_t kLastSynchronous = 240;

struct SyncConsumer {
  std::uint32_t cob_id = 0;

  /// Bit 31 means nothing. Bit 30 would make the node the producer, which it cannot be.
  constexpr Abort set(std::uint64_t value) {
    const std::uint32_t id = static_cast<std::uint32_t>(value) & ~CobId::kInvalid;
    if (id > kMaxStandardId || CobId::is_restricted(id)) {
      return Abort::invalid_value;
    }
    cob_id = static_cast<std::uint32_t>(value);
    return Abort::none;
  }

  [[nodiscard]] constexpr bool matches(const Frame& frame) const {
    return has_id(frame, cob_id & kMaxStandardId);
  }

  template <class Archive, class Self>
  static constexpr void archive(Archive& bytes, Self& self) {
    bytes.field(self.cob_id, 32, 0, 0xFFFFFFFF);
  }
};

struct SyncTpdo : Tpdo {
  std::uint8_t count = 0;  ///< SYNCs since it was sent. With type 0, whether an event has come.

  constexpr Abort set_transmission_type(std::uint64_t type) {
    if (type > kLastSynchronous && type < kOnRequestOnly) {
      return Abort::invalid_value;
    }
    transmission_type = static_cast<std::uint8_t>(type);
    schedule = {};
    count = 0;
    return Abort::none;
  }

  constexpr void trigger() {
    count = transmission_type == 0 ? 1 : count;
    Tpdo::trigger();
  }

  constexpr void synchronise() {
    if (transmission_type == 0
            ? count != 0
            : transmission_type <= kLastSynchronous && ++count >= transmission_type) {
      count = 0;
      schedule.due = true;
      inhibited = {};
    }
  }

  constexpr void serve(bool enabled) {
    count = enabled && cob_id.is_valid() ? count : 0;
    Tpdo::serve(enabled);
  }

  template <class Archive, class Self>
  static constexpr void archive(Archive& bytes, Self& self) {
    Tpdo::archive<0>(bytes, self);
    bytes.field(self.count, 8, 0, kLastSynchronous);
  }
};

/// With a synchronous type, the latest frame is written to the objects at the next SYNC.
struct SyncRpdo : Rpdo {
  Payload data{};
  bool is_waiting = false;

  constexpr Abort set_transmission_type(std::uint64_t type) {
    if (type > kLastSynchronous && type < kOnEvent) {
      return Abort::invalid_value;
    }
    transmission_type = static_cast<std::uint8_t>(type);
    serve(false);
    return Abort::none;
  }

  template <class Dictionary, class Data, class Mapping>
  constexpr bool receive(Data& d, const Frame& frame, const Mapping& mapping) {
    if (transmission_type > kLastSynchronous || !fits<Dictionary>(frame, mapping)) {
      return Rpdo::receive<Dictionary>(d, frame, mapping);
    }
    data = frame.data;
    is_waiting = true;
    return true;
  }

  template <class Dictionary, class Data, class Mapping>
  constexpr void synchronise(Data& d, const Mapping& mapping) {
    if (is_waiting) {
      Rpdo::receive<Dictionary>(d, {0, false, 8, 0, false, data}, mapping);
    }
    serve(false);
  }

  constexpr void serve(bool enabled) {
    if (!enabled || !cob_id.is_valid()) {
      data = {};
      is_waiting = false;
    }
  }

  template <class Archive, class Self>
  static constexpr void archive(Archive& bytes, Self& self) {
    bytes.field(self.cob_id.bits, 32, 0, 0xFFFFFFFF);
    bytes.field(self.transmission_type, 8, 0, 255);
    bytes.flag(self.is_waiting);
    for (auto& byte : self.data) {
      bytes.field(byte, 8, 0, 0xFF);
    }
  }
};

}  // namespace cw::canopen
