// Typed values, and exact arithmetic on them with units.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "codegen/analyze/expr/ranges.hpp"
#include "codegen/model/type.hpp"

namespace cw {

struct Value {
  Kind kind = Kind::flag;
  Expr code;

  /// While this is false, `code` must not be evaluated: comparisons are false, and a port or signal
  /// that is given the value uses its fallback. A flag is always known.
  Expr known = ir::flag(true);

  // A number is `code * scale / divisor` base units, with `scale` and `divisor` positive.
  Rational scale = 1;
  Expr divisor = ir::constant(1);
  PhysicalUnit unit;

  std::shared_ptr<const Enumeration> enumeration;
  bool unlisted = false;  ///< A choice that came off the bus may have a code without a label.
  unsigned length = 0;
  std::vector<Expr> more_text;  ///< The codes after the first, of text that is too long for one.

  static Value of_flag(Expr condition);
  static Value of_number(const Rational& value, PhysicalUnit unit);
  static Value of_label(std::shared_ptr<const Enumeration> enumeration, const Label& label);
  static Value of_text(const std::string& text);
  static Value of_code(const Type& type, const Expr& code);

  /// Unknown while the code is a reserved one.
  static Value of_port(const Type& type, const Expr& code);

  /// One code of text. Text is padded with zeros.
  [[nodiscard]] Expr text_part(std::size_t part) const;

  [[nodiscard]] bool is_constant() const {
    return code->is_constant() && divisor->is_constant() && known->is_true();
  }

  /// The value of a constant number, in base units.
  [[nodiscard]] Rational constant() const { return code->range.low * scale / divisor->range.low; }

  /// For error messages: "a current", "a condition".
  [[nodiscard]] std::string describe() const;

  /// A constant, as a model would write it.
  [[nodiscard]] std::string format() const;
};

Expr read_port_code(const Type& type, const Slot& slot);

/// Whether the two can be compared or stand in for each other. A bare 0 goes with every unit.
bool compatible(const Value& a, const Value& b);

// The operands are numbers, and compatible where the operation needs that.
Value operator+(const Value& a, const Value& b);
Value operator-(const Value& a, const Value& b);
Value operator*(const Value& a, const Value& b);
Value operator/(const Value& a, const Value& b);
Value operator-(const Value& a);
Value absolute(const Value& a);
Value extreme(Op op, const Value& a, const Value& b);

// The operands are compatible values of any kind.
Expr compare(Op op, const Value& a, const Value& b);
Value select(const Expr& condition, const Value& then, const Value& otherwise);

/// The result of comparing two numbers, if their ranges alone decide it.
std::optional<bool> decided(Op op, const Value& a, const Value& b);

/// How many whole steps of this size a number has, rounded toward zero.
Expr whole_steps_of(const Value& number, const Rational& step);

/// Whether the code is one of these.
Expr is_among(const CodeSet& codes, const Expr& code);

}  // namespace cw
