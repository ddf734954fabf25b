// What the services ask of an object dictionary. Generated code provides it as a struct with
//
//   kEntries                    sorted by index and sub-index
//   read(d, entry)              the value's bits
//   text(entry)                 a constant string that is read in place of that, or null
//   check(entry, value)         whether the value is within the entry's limits
//   write(d, entry, value)      which may still refuse, and then changes nothing
//
// and, if it has strings that can be written, with
//
//   store(d)                    the `Store` that holds them
//   string_at(entry)            where the entry lies in that, or -1
#pragma once

#include <cstddef>
#include <cstdint>

#include "cw/frame.hpp"

namespace cw::canopen {

/// The SDO abort codes of CiA 301.
enum class Abort : std::uint32_t {
  none = 0,
  toggle_not_alternated = 0x05030000,
  timed_out = 0x05040000,
  unknown_command = 0x05040001,
  unsupported_access = 0x06010000,
  write_only = 0x06010001,
  read_only = 0x06010002,
  no_such_object = 0x06020000,
  not_mappable = 0x06040041,
  pdo_too_long = 0x06040042,
  incompatible = 0x06040043,
  too_long = 0x06070012,
  too_short = 0x06070013,
  no_such_subindex = 0x06090011,
  invalid_value = 0x06090030,
  too_high = 0x06090031,
  too_low = 0x06090032,
  general_error = 0x08000000,
  not_stored = 0x08000020,
};

enum class Access : std::uint8_t { read_only, write_only, read_write };

struct Entry {
  std::uint16_t index;
  std::uint8_t subindex;
  std::uint8_t size;  ///< In bytes.
  Access access;
  bool is_text;  ///< It may be written with fewer bytes.
};

/// `count` bytes of a payload, least significant first.
constexpr std::uint64_t load(const Payload& data, unsigned first, unsigned count) {
  std::uint64_t value = 0;
  while (count-- > 0) {
    value = value << 8U | data[first + count];
  }
  return value;
}

constexpr void store(Payload& data, unsigned first, unsigned count, std::uint64_t value) {
  for (unsigned i = 0; i < count; ++i, value >>= 8U) {
    data[first + i] = static_cast<std::uint8_t>(value);
  }
}

constexpr std::int64_t sign_extended(std::uint64_t value, unsigned bits) {
  const std::uint64_t sign = std::uint64_t{1} << (bits - 1);
  return static_cast<std::int64_t>((value ^ sign) - sign);
}

template <class T>
constexpr Abort check_range(T value, T low, T high) {
  if (value < low) {
    return Abort::too_low;
  }
  return value > high ? Abort::too_high : Abort::none;
}

/// Whether a frame is an 11-bit data frame with this identifier.
constexpr bool has_id(const Frame& frame, std::uint32_t id) {
  return frame.id == id && !frame.extended && !frame.remote;
}

}  // namespace cw::canopen
