// One frame of a capture, as its file has it, or a J1939 transfer that several frames make.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "cw/j1939.hpp"

namespace cw {

inline constexpr std::int64_t kNanosecondsPerSecond = 1'000'000'000;
inline constexpr std::int64_t kNanosecondsPerMillisecond = 1'000'000;

inline constexpr unsigned kClassicBytes = 8;
inline constexpr unsigned kFdBytes = 64;

struct Transfer {
  /// Whose fault it is that the message did not arrive.
  enum class Fault : std::uint8_t { none, sender, receiver, unknown };

  j1939::Link link{};
  std::uint32_t pgn = 0;
  std::vector<std::uint8_t> bytes{};  ///< With eight bytes of padding after the record's length.
  Fault fault = Fault::none;
  std::string why{};
};

struct Record {
  enum class Kind : std::uint8_t { data, remote, error, fd, transfer };

  Kind kind = Kind::data;
  std::optional<std::int64_t> time;  ///< In nanoseconds. Never negative.
  std::uint64_t line = 0;            ///< In a binary file, the number of its object.
  std::size_t channel = 0;
  bool after_gap = false;  ///< The file shows that frames before it may be missing.

  std::uint32_t id = 0;
  bool extended = false;
  bool may_be_extended = false;  ///< The file does not say whether this small ID has 11 bits or 29.
  std::uint16_t length = 0;      ///< For a remote frame, the length that it asks for.

  /// Bytes past `length` are undefined. The last eight are padding, for reading whole words.
  std::array<std::uint8_t, kFdBytes + sizeof(std::uint64_t)> data{};

  /// Set for a transfer, whose bytes are here and not in `data`. A broken one has a length of 0.
  std::shared_ptr<const Transfer> transfer{};

  /// The frame's bus becomes the channel.
  static Record of(const Frame& frame) {
    Record record;
    record.kind = frame.remote ? Kind::remote : Kind::data;
    record.channel = frame.bus;
    record.id = frame.id;
    record.extended = frame.extended;
    record.length = frame.length;
    std::copy(frame.data.begin(), frame.data.end(), record.data.begin());
    return record;
  }

  [[nodiscard]] const std::uint8_t* bytes() const {
    return transfer ? transfer->bytes.data() : data.data();
  }
  [[nodiscard]] bool is_broken() const {
    return transfer && transfer->fault != Transfer::Fault::none;
  }
  [[nodiscard]] unsigned data_bytes() const { return kind == Kind::remote ? 0 : length; }

  /// Only for a data frame or a remote one.
  [[nodiscard]] Frame frame(std::size_t bus) const {
    Frame classic{id, extended, static_cast<std::uint8_t>(length), static_cast<std::uint8_t>(bus),
                  kind == Kind::remote};
    std::copy_n(data.begin(), std::min(data_bytes(), kClassicBytes), classic.data.begin());
    return classic;
  }
};

}  // namespace cw
