// Counters and histograms that a node keeps beside its state, and the record in which they are
// stored.
//
// A record is little-endian: "CWLG", the format (u16), the number of logs (u16); for each log its
// identity (u32), its number of cells (u16) and the cells (u64); and a CRC-32 of all that.
#pragma once

#include <cstddef>
#include <cstdint>

#include <array>
#include "cw/crc.hpp"
#include "cw/raw.hpp"
#include "cw/time.hpp"

namespace cw {

/// Saturates.
using Counter = std::uint64_t;

constexpr void count_up(Counter& counter, std::uint64_t amount) {
  counter += lesser(amount, ~Counter{0} - counter);
}

/// A stretch of time in which a condition is true.
struct Episode {
  Duration length = 0;
  bool running = false;

  constexpr bool begins(bool condition) {
    const bool was = running;
    running = condition;
    length = was ? length : 0;
    return condition && !was;
  }

  /// Whether the episode has just ended. If so, `length` holds its length until the next call.
  constexpr bool ends(bool condition) {
    const bool was = running;
    begins(condition);
    return was && !condition;
  }

  constexpr void elapse(Duration time) {
    length += running ? lesser(time, ~Duration{0} - length) : 0;
  }
};

/// How a record holds a value that outlives a reset: whether there is one, and its code.
using StoredValue = std::array<Counter, 2>;

/// The field stays as it is if nothing is stored, or if the code does not fit its type.
template <class T>
constexpr void take_stored(T& field, const StoredValue& stored) {
  if (stored[0] != 0 && static_cast<Counter>(+static_cast<RawOf<T>>(stored[1])) == stored[1]) {
    set_raw(field, stored[1]);
  }
}

enum class LogLoad : std::uint8_t {
  loaded,
  damaged,       ///< Cut short, or not a record, or its checksum is wrong.
  later_format,  ///< Written by a later release.
  other_logs,    ///< The record has a log that this node lacks, or that has different cells.
};

/// What a record says of one of its logs.
struct StoredLog {
  std::uint32_t identity;
  std::size_t cells;
};

namespace log_record {

inline constexpr std::uint32_t kMagic = 0x474C5743;
inline constexpr std::uint16_t kFormat = 1;
inline constexpr std::size_t kHeaderBytes = 8;
inline constexpr std::size_t kLogHeaderBytes = 6;
inline constexpr std::size_t kChecksumBytes = 4;

constexpr std::size_t size(std::size_t logs, std::size_t cells) {
  return kHeaderBytes + kLogHeaderBytes * logs + sizeof(Counter) * cells + kChecksumBytes;
}

constexpr std::uint32_t checksum(const std::uint8_t* bytes, std::size_t count) {
  Crc<32, 0x04C11DB7, true> crc{0xFFFFFFFF};
  for (std::size_t i = 0; i < count; ++i) {
    crc = crc.add(bytes[i], 1, ByteOrder::little);
  }
  return crc.finish(0xFFFFFFFF);
}

constexpr void put(std::uint8_t*& at, std::uint64_t value, std::size_t count) {
  for (; count > 0; --count, value >>= 8U) {
    *at++ = static_cast<std::uint8_t>(value);
  }
}

constexpr std::uint64_t take(const std::uint8_t*& at, std::size_t count) {
  std::uint64_t value = 0;
  for (std::size_t i = count; i-- > 0;) {
    value = value << 8U | at[i];
  }
  at += count;
  return value;
}

/// `Logs::visit_` calls a function with each log's identity, cells and cell count. The trailing
/// underscore keeps it from colliding with a log's name.
template <class Logs>
constexpr std::uint8_t* save_without_checksum(const Logs& logs, std::uint8_t* bytes) {
  std::uint8_t* at = bytes;
  put(at, kMagic, 4);
  put(at, kFormat, 2);
  put(at, Logs::kCount, 2);
  Logs::visit_(logs, [&](std::uint32_t identity, const Counter* cells, std::size_t count) {
    put(at, identity, 4);
    put(at, count, 2);
    for (std::size_t i = 0; i < count; ++i) {
      put(at, cells[i], sizeof(Counter));
    }
  });
  return at;
}

template <class Logs>
constexpr void save(const Logs& logs, std::uint8_t* bytes) {
  std::uint8_t* at = save_without_checksum(logs, bytes);
  put(at, checksum(bytes, static_cast<std::size_t>(at - bytes)), kChecksumBytes);
}

/// Loads the whole record, or changes nothing. A log or a last cell that the record lacks
/// starts from zero.
template <class Logs>
constexpr LogLoad load(Logs& logs, const std::uint8_t* bytes, std::size_t length) {
  const std::uint8_t* at = bytes;
  if (length < size(0, 0) || take(at, 4) != kMagic) {
    return LogLoad::damaged;
  }
  const std::uint8_t* const end = bytes + length - kChecksumBytes;
  if (const std::uint8_t* tail = end;
      take(tail, kChecksumBytes) != checksum(bytes, length - kChecksumBytes)) {
    return LogLoad::damaged;
  }
  if (take(at, 2) != kFormat) {
    return LogLoad::later_format;
  }
  Logs loaded{};
  for (std::uint64_t left = take(at, 2); left > 0; --left) {
    if (static_cast<std::size_t>(end - at) < kLogHeaderBytes) {
      return LogLoad::damaged;
    }
    const StoredLog stored{static_cast<std::uint32_t>(take(at, 4)),
                           static_cast<std::size_t>(take(at, 2))};
    if (static_cast<std::size_t>(end - at) < stored.cells * sizeof(Counter)) {
      return LogLoad::damaged;
    }
    bool found = false;
    Logs::visit_(loaded, [&](std::uint32_t identity, Counter* cells, std::size_t count) {
      const bool is_it = !found && ((identity == stored.identity && count == stored.cells) ||
                                    Logs::has_grown_(identity, stored));
      for (std::size_t i = 0; is_it && i < stored.cells; ++i) {
        cells[i] = take(at, sizeof(Counter));
      }
      found = found || is_it;
    });
    if (!found) {
      return LogLoad::other_logs;
    }
  }
  if (at != end) {
    return LogLoad::damaged;
  }
  logs = loaded;
  return LogLoad::loaded;
}

}  // namespace log_record
}  // namespace cw
