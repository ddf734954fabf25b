#include "codegen/analyze/expr/value.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "codegen/model/limits.hpp"
#include "codegen/support/strings.hpp"

namespace cw {
namespace {

constexpr int kHighestPower = 8;

bool is_bare_zero(const Value& a) {
  return a.kind == Kind::number && a.code->is_false() && a.unit.dimension.is_plain();
}

const PhysicalUnit& shared_unit(const Value& a, const Value& b) {
  return is_bare_zero(a) ? b.unit : a.unit;
}

/// A constant's magnitude is moved into its scale, which keeps the common scale of a sum coarse.
Value fraction(Expr code, Rational scale, Expr divisor, Expr known, PhysicalUnit unit) {
  if (divisor->is_constant()) {
    scale = scale / divisor->range.low;
    divisor = ir::constant(1);
  }
  if (code->is_constant()) {
    const Rational& count = code->range.low;
    scale = count == 0 ? 1 : scale * count.abs();
    code = ir::constant(count.sign());
  }
  const auto& powers = unit.dimension.powers;
  if (scale.bits() > limits::kNumberBits || std::any_of(powers.begin(), powers.end(), [](int p) {
        return std::abs(p) > kHighestPower;
      })) {
    throw ValueError(
        "this number or its unit is too large or too fine to work with",
        fmt::format("a number has at most {} bits above and below the line", limits::kNumberBits));
  }
  Value value;
  value.kind = Kind::number;
  value.code = std::move(code);
  value.known = std::move(known);
  value.scale = std::move(scale);
  value.divisor = std::move(divisor);
  value.unit = std::move(unit);
  return value;
}

Expr in_steps_of(const Value& a, const Rational& scale) {
  if (a.is_constant()) {
    return ir::constant(a.constant() / scale, a.unit.symbol.empty() ? "" : a.format());
  }
  return a.code->is_false() ? a.code : ir::multiply(a.code, ir::constant(a.scale / scale));
}

Rational common_scale(const Value& a, const Value& b) {
  if (a.code->is_false() || b.code->is_false()) {
    return a.code->is_false() ? b.scale : a.scale;
  }
  return gcd(a.scale, b.scale);
}

/// Two numbers converted to a common scale and divisor.
struct Aligned {
  Aligned(const Value& left, const Value& right)
      : scale(common_scale(left, right)),
        a(ir::multiply(in_steps_of(left, scale), right.divisor)),
        b(ir::multiply(in_steps_of(right, scale), left.divisor)) {}

  Rational scale;
  Expr a;
  Expr b;
};

Value combined(const Value& a, const Value& b, Expr code, const Aligned& aligned) {
  return fraction(std::move(code), aligned.scale, ir::multiply(a.divisor, b.divisor),
                  ir::all({a.known, b.known}), shared_unit(a, b));
}

PhysicalUnit unit_for(const Dimension& dimension, const Value& a, const Value& b) {
  if (dimension == a.unit.dimension || dimension == b.unit.dimension) {
    return dimension == a.unit.dimension ? a.unit : b.unit;
  }
  return PhysicalUnit::usual(dimension);
}

/// A constant operand is converted to the other operand's steps here, so that costs no run time.
Expr compare_numbers(Op op, const Value& a, const Value& b) {
  if (a.is_constant() && !b.is_constant()) {
    return compare_numbers(mirrored(op).value(), b, a);
  }
  if (!b.is_constant() || !a.divisor->is_constant()) {
    const Aligned aligned{a, b};
    return ir::compare(op, aligned.a, aligned.b);
  }
  const Rational steps = b.constant() / a.scale;
  if (steps.is_integer()) {
    return ir::compare(op, a.code, in_steps_of(b, a.scale));
  }
  if (op == Op::equal || op == Op::not_equal) {
    return ir::flag(op == Op::not_equal);
  }
  const bool below = op == Op::less || op == Op::less_equal;
  return ir::compare(below ? Op::less_equal : Op::greater, a.code,
                     ir::constant(steps.floor(), "just under " + b.format()));
}

Interval span_of(const Value& a) {
  const Interval& divisor = a.divisor->range;
  const Interval top{a.code->range.low * a.scale, a.code->range.high * a.scale};
  return Interval{top.low / divisor.low, top.high / divisor.low}.join(
      {top.low / divisor.high, top.high / divisor.high});
}

}  // namespace

Value Value::of_flag(Expr condition) {
  Value value;
  value.code = std::move(condition);
  return value;
}

Value Value::of_number(const Rational& value, PhysicalUnit unit) {
  return fraction(ir::constant(value.sign()), value.abs(), ir::constant(1), ir::flag(true),
                  std::move(unit));
}

Value Value::of_label(std::shared_ptr<const Enumeration> enumeration, const Label& label) {
  Value value = of_flag(ir::constant(label.code, label.name));
  value.kind = Kind::choice;
  value.enumeration = std::move(enumeration);
  return value;
}

Value Value::of_text(const std::string& text) {
  if (text.size() > limits::kTextLength ||
      std::any_of(text.begin(), text.end(), [](unsigned char c) { return c < ' ' || c > '~'; })) {
    throw ValueError(fmt::format("text has at most {} characters, all of them printable ASCII",
                                 limits::kTextLength),
                     "shorten it");
  }
  Value value = of_flag(ir::constant(text_code(text.substr(0, kCharactersInCode))));
  for (std::size_t at = kCharactersInCode; at < text.size(); at += kCharactersInCode) {
    value.more_text.push_back(ir::constant(text_code(text.substr(at, kCharactersInCode))));
  }
  value.kind = Kind::text;
  value.length = static_cast<unsigned>(text.size());
  return value;
}

Expr Value::text_part(std::size_t part) const {
  return part == 0 ? code : (part <= more_text.size() ? more_text[part - 1] : ir::constant(0));
}

Value Value::of_code(const Type& type, const Expr& code) {
  if (type.kind == Kind::number) {
    const Rational scale = gcd(type.step, type.offset);
    return fraction(ir::add(ir::multiply(code, ir::constant(type.step / scale)),
                            ir::constant(type.offset / scale)),
                    scale, ir::constant(1), ir::flag(true), type.unit);
  }
  Value value = of_flag(code);
  value.kind = type.kind;
  value.enumeration = type.enumeration;
  value.length = type.length;
  return value;
}

Value Value::of_port(const Type& type, const Expr& code) {
  if (type.reserved.empty()) {
    return of_code(type, code);
  }
  Value value = of_code(type, ir::saturate(code, type.codes));
  value.known = ir::inside(code, type.codes);
  return value;
}

Expr read_port_code(const Type& type, const Slot& slot) {
  return type.kind == Kind::flag ? ir::read_flag(slot) : ir::read(slot, type.storable());
}

std::string Value::describe() const {
  if (kind == Kind::choice) {
    return "one of " + join(names_of(enumeration->labels), ", ");
  }
  if (kind == Kind::number) {
    return unit.dimension.describe();
  }
  return kind == Kind::flag ? "a condition" : "text";
}

std::string Value::format() const {
  if (kind == Kind::number) {
    return unit.format(constant());
  }
  if (!more_text.empty()) {
    return "'" + text_of_code(code->range.low) +
           join_each(more_text, "",
                     [](const Expr& part) { return text_of_code(part->range.low); }) +
           "'";
  }
  Type type;
  type.kind = kind;
  type.codes = code->range;
  type.enumeration = enumeration;
  return type.format(code->range.low);
}

bool compatible(const Value& a, const Value& b) {
  if (a.kind != b.kind) {
    return false;
  }
  return a.kind == Kind::choice
             ? a.enumeration->same_as(*b.enumeration)
             : a.unit.dimension == b.unit.dimension || is_bare_zero(a) || is_bare_zero(b);
}

Value operator+(const Value& a, const Value& b) {
  const Aligned aligned{a, b};
  return combined(a, b, ir::add(aligned.a, aligned.b), aligned);
}

Value operator-(const Value& a, const Value& b) {
  const Aligned aligned{a, b};
  return combined(a, b, ir::subtract(aligned.a, aligned.b), aligned);
}

Value operator*(const Value& a, const Value& b) {
  return fraction(ir::multiply(a.code, b.code), a.scale * b.scale,
                  ir::multiply(a.divisor, b.divisor), ir::all({a.known, b.known}),
                  unit_for(a.unit.dimension * b.unit.dimension, a, b));
}

Value operator/(const Value& a, const Value& b) {
  if (b.code->range.contains(0)) {
    throw ValueError(
        b.code->is_constant() ? "division by zero" : "the divisor can be zero",
        fmt::format("keep it above zero, as in max(x, {})", b.unit.format(b.unit.factor)));
  }
  const Expr top = ir::multiply(a.code, b.divisor);
  return fraction(b.code->range.low < 0 ? ir::negate(top) : top, a.scale / b.scale,
                  ir::multiply(a.divisor, ir::absolute(b.code)), ir::all({a.known, b.known}),
                  unit_for(a.unit.dimension / b.unit.dimension, a, b));
}

Value operator-(const Value& a) {
  return fraction(ir::negate(a.code), a.scale, a.divisor, a.known, a.unit);
}

Value absolute(const Value& a) {
  return fraction(ir::absolute(a.code), a.scale, a.divisor, a.known, a.unit);
}

Value extreme(Op op, const Value& a, const Value& b) {
  const Aligned aligned{a, b};
  return combined(a, b, ir::extreme(op, aligned.a, aligned.b), aligned);
}

Expr compare(Op op, const Value& a, const Value& b) {
  if (const std::size_t more = std::max(a.more_text.size(), b.more_text.size()); more > 0) {
    std::vector<Expr> parts;
    for (std::size_t part = 0; part <= more; ++part) {
      parts.push_back(ir::compare(op, a.text_part(part), b.text_part(part)));
    }
    return ir::all({a.known, b.known, op == Op::equal ? ir::all(parts) : ir::any(parts)});
  }
  return ir::all(
      {a.known, b.known,
       a.kind == Kind::number ? compare_numbers(op, a, b) : ir::compare(op, a.code, b.code)});
}

Value select(const Expr& condition, const Value& then, const Value& otherwise) {
  const Expr known = ir::select(condition, ir::assuming(condition, then.known), otherwise.known);
  if (then.kind == Kind::number) {
    const Rational scale = common_scale(then, otherwise);
    return fraction(ir::select(condition, in_steps_of(then, scale), in_steps_of(otherwise, scale)),
                    scale, ir::select(condition, then.divisor, otherwise.divisor), known,
                    shared_unit(then, otherwise));
  }
  Value value = then;
  value.code = ir::select(condition, then.code, otherwise.code);
  value.known = known;
  value.length = std::max(then.length, otherwise.length);
  value.more_text.resize(std::max(then.more_text.size(), otherwise.more_text.size()));
  for (std::size_t part = 1; part <= value.more_text.size(); ++part) {
    value.more_text[part - 1] =
        ir::select(condition, then.text_part(part), otherwise.text_part(part));
  }
  value.unlisted =
      otherwise.unlisted ||
      (then.unlisted &&
       !ir::assuming(condition, is_among(then.enumeration->codes(), then.code))->is_true());
  return value;
}

std::optional<bool> decided(Op op, const Value& a, const Value& b) {
  return ir::decided(op, span_of(a), span_of(b));
}

Expr whole_steps_of(const Value& number, const Rational& step) {
  const Rational ratio = number.scale / step;
  return ir::divide(Op::divide, ir::multiply(number.code, ir::constant(ratio.numerator())),
                    ir::multiply(number.divisor, ir::constant(ratio.denominator())));
}

Expr is_among(const CodeSet& codes, const Expr& code) {
  std::vector<Expr> tests;
  tests.reserve(codes.size());
  for (const Interval& range : codes) {
    tests.push_back(ir::inside(code, range));
  }
  return ir::any(tests);
}

}  // namespace cw
