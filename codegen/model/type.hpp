// The type of a signal or a port: which integer codes it has, and what each one means.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "codegen/model/item.hpp"
#include "codegen/model/units.hpp"

namespace cw {

enum class Kind : std::uint8_t { flag, number, choice, text };

struct Label {
  std::string name;
  Rational code;
  Location location;
  std::optional<std::string> known_as{};  ///< Its text in a DBC, which may be empty.
};

const Label* find_code(const std::vector<Label>& labels, const Rational& code);

/// The codes that lie in any of these ranges.
using CodeSet = std::vector<Interval>;

struct Enumeration : Item {
  std::vector<Label> labels;
  Interval carried{0, 0};  ///< Every code that a frame can carry, labelled or not.

  [[nodiscard]] CodeSet codes() const;

  /// Two lists with the same names for the same codes are one type.
  [[nodiscard]] bool same_as(const Enumeration& other) const;
};

/// The code is the bits of an IEEE 754 number. A node has no floating point, so it only passes them
/// on, and this is for the files that describe it.
struct FloatCoding {
  struct Number {
    std::string text;
    Rational bits;

    /// Takes a decimal number, or the bits in hexadecimal. `width` is 32 or 64.
    static std::optional<Number> parse(const std::string& text, unsigned width);
  };

  Rational factor = 1;
  Rational offset = 0;
  std::string unit;
  std::optional<Number> low;
  std::optional<Number> high;
  std::optional<Number> usual;
};

struct Type {
  Kind kind = Kind::flag;
  Interval codes{0, 1};  ///< The codes that stand for a value. A choice may have gaps.

  // A number is `code * step + offset` base units.
  Rational step = 1;
  Rational offset = 0;
  PhysicalUnit unit;  ///< The unit in which values are shown.
  bool round_nearest = false;
  std::vector<Label> reserved;  ///< Named codes outside `codes`.
  std::vector<Label> named;     ///< Names for some of `codes`, for a DBC.
  std::shared_ptr<const FloatCoding> floating;

  std::vector<Label> bits;  ///< Names for the bits of a register, by their places.

  std::shared_ptr<const Enumeration> enumeration;
  unsigned length = 0;  ///< For text. The first character is the code's lowest byte.
  /// For a part of text that is too long for one code: the length of the whole, and which part.
  unsigned whole_length = 0;
  std::size_t part = 0;

  [[nodiscard]] Rational value_of(const Rational& code) const { return code * step + offset; }
  [[nodiscard]] Interval values() const;

  /// Its codes, the reserved ones included.
  [[nodiscard]] Interval storable() const;

  /// The code that a value takes when nothing else is said: false, the first label, or the number
  /// nearest to zero.
  [[nodiscard]] Rational neutral() const;

  /// The codes that stand for a value. Every test of validity, in any tool, is made from these.
  [[nodiscard]] CodeSet valid_codes() const;

  /// What a port can hold: the valid codes and the reserved ones.
  [[nodiscard]] CodeSet held_codes() const;

  [[nodiscard]] bool is_valid(const Rational& code) const;
  [[nodiscard]] bool can_hold(const Rational& code) const;

  /// "6.1 A", "charge", "true", or a reserved code's name.
  [[nodiscard]] std::string format(const Rational& code) const;

  /// "0 A to 50 A in steps of 0.1 A"
  [[nodiscard]] std::string describe() const;

  /// Recovers the exact code from the 64 signed bits in which the host tools hold every code.
  [[nodiscard]] Rational widen(std::int64_t code) const;
};

/// The most characters in one code.
inline constexpr unsigned kCharactersInCode = 8;

Rational text_code(std::string_view text);
std::string text_of_code(const Rational& code);

/// `0x1F`, with at least `digits` digits.
std::string format_hex(const Rational& code, unsigned digits = 2);

}  // namespace cw
