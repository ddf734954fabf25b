// What a DBC file says, whether or not a model can hold it.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "codegen/model/diagnostics.hpp"
#include "codegen/model/message.hpp"

namespace cw {

inline constexpr unsigned kLongestFdFrame = 64;

/// Its name is the long one, if an attribute gives that.
struct DbcItem {
  std::string name;
  Location location;
  std::string comment;
};

struct DbcSignal : DbcItem {
  enum class Coding : std::uint8_t { integer, float32, float64 };

  unsigned start_bit = 0;  ///< Of a big-endian signal, its most significant bit.
  unsigned width = 1;      ///< 1 to 64.
  bool big_endian = false;
  bool is_signed = false;
  Coding coding = Coding::integer;
  Rational factor = 1;  ///< It may be zero or negative.
  Rational offset = 0;
  std::optional<Interval> limits;  ///< In the unit, and as written. None for `[0|0]`.
  std::string unit;
  std::vector<Label> values;            ///< Any text, by ascending raw code. No code comes twice.
  std::optional<Rational> start_value;  ///< A raw code.
  std::optional<Multiplexing> multiplexing;  ///< No signal selects itself, even indirectly.
  std::vector<std::string> receivers;

  // These come from the attributes that `export` writes.
  bool is_bcd = false;
  std::optional<Rational> counter_step;
  std::string checksum;  ///< As a model writes it.

  /// It ends within the longest message of its kind, but maybe not within its own message.
  [[nodiscard]] Layout layout() const;
};

struct DbcMessage : DbcItem {
  std::uint32_t id = 0;  ///< Without the mark in bit 31.
  bool extended = false;
  unsigned length = 0;  ///< Only J1939 has more than `kLongestFdFrame`.
  bool is_fd = false;
  bool is_j1939 = false;  ///< Its PGN identifies it, whatever the priority and addresses.
  std::vector<std::string> senders;
  std::optional<Rational> cycle_time;  ///< In milliseconds, and above zero.
  std::vector<DbcSignal> signals;      ///< In the order of the file.

  // These come from the attributes that `export` writes.
  std::optional<Rational> least_length;
  std::optional<Rational> fill;
  std::optional<Rational> destination;
  std::optional<Rational> packet_gap;

  [[nodiscard]] unsigned longest() const {
    return is_j1939 ? j1939::kLongestMessage : kLongestFdFrame;
  }
  [[nodiscard]] std::optional<J1939> j1939() const;
};

struct DbcTable : DbcItem {
  std::vector<Label> values;
};

struct Dbc {
  Location location;
  std::string name;
  std::string version;
  std::string comment;
  std::optional<Rational> bitrate;
  std::vector<DbcItem> nodes;        ///< With the senders that the file does not declare.
  std::vector<DbcMessage> messages;  ///< No two have one ID and format.
  std::vector<DbcTable> tables;

  /// The first of each sort of thing that has no bearing on a frame's meaning, such as "attribute
  /// 'SPN'" or "signal groups". The reader does not warn of these.
  std::vector<DbcItem> extras;
};

/// Whether some line starts as only a DBC's do. The start of a file is enough.
bool is_dbc(std::string_view bytes);

/// A message or a multiplexer that cannot be read is an error, after which the result is of no use.
/// Any other broken statement is skipped with a warning.
Dbc read_dbc(const std::string& file_name, std::string_view bytes, Diagnostics& diagnostics);

}  // namespace cw
