// Physical units.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "codegen/model/rational.hpp"

namespace cw {

/// The powers of volts, amperes, seconds, degrees Celsius and percent.
///
/// A percentage is kept apart from a plain number, so that `soc > 80` is an error. It stops being
/// one when it multiplies another unit: 50 % of 10 A is 5 A.
struct Dimension {
  std::array<int, 5> powers{};

  static Dimension voltage() { return {{1, 0, 0, 0, 0}}; }
  static Dimension current() { return {{0, 1, 0, 0, 0}}; }
  static Dimension time() { return {{0, 0, 1, 0, 0}}; }
  static Dimension percentage() { return {{0, 0, 0, 0, 1}}; }

  [[nodiscard]] bool is_plain() const { return *this == Dimension{}; }
  [[nodiscard]] Dimension operator*(const Dimension& other) const;
  [[nodiscard]] Dimension operator/(const Dimension& other) const;
  bool operator==(const Dimension& other) const { return powers == other.powers; }
  bool operator!=(const Dimension& other) const { return powers != other.powers; }

  /// For a sentence: "a current".
  [[nodiscard]] std::string describe() const;
};

struct PhysicalUnit {
  std::string symbol;
  Dimension dimension;
  Rational factor = 1;  ///< Its size in base units.

  /// Takes a symbol such as `mA`, or two such as `A/s`.
  static std::optional<PhysicalUnit> find(std::string_view symbol);

  /// The unit in which a computed value of this dimension is shown.
  static PhysicalUnit usual(const Dimension& dimension);

  static std::vector<std::string> symbols();

  /// `value` is in base units: 0.0061 in mA gives "6.1 mA".
  [[nodiscard]] std::string format(const Rational& value) const;
};

/// In the largest unit that keeps it whole: "500 ms", "5 s", "2 min".
std::string format_duration(std::int64_t milliseconds);

}  // namespace cw
