#include "codegen/analyze/expr/convert.hpp"

#include <fmt/format.h>

#include "codegen/analyze/expr/arrays.hpp"
#include "codegen/analyze/expr/evaluate.hpp"
#include "codegen/analyze/expr/functions.hpp"
#include "codegen/model/limits.hpp"

namespace cw {
namespace {

Value plain(const Rational& number) { return Value::of_number(number, {}); }

Expr whole_steps(Op division, const Value& steps) {
  return ir::divide(division, ir::multiply(steps.code, ir::constant(steps.scale.numerator())),
                    ir::multiply(steps.divisor, ir::constant(steps.scale.denominator())));
}

/// Returns the code of a number, not yet saturated. The value is rounded toward zero, which differs
/// from rounding the code toward zero if the type has an offset.
Expr rounded(Value value, const Type& type) {
  value.known = ir::flag(true);
  value.unit = {};
  const Rational shift = type.offset / type.step;
  const Value steps = value / plain(type.step);
  if (shift.is_integer()) {
    return ir::subtract(whole_steps(type.round_nearest ? Op::divide_nearest : Op::divide, steps),
                        ir::constant(shift));
  }
  const Value shifted = steps - plain(shift);
  if (type.round_nearest) {
    return whole_steps(Op::divide_nearest, shifted);
  }
  return ir::select(compare(Op::less, steps, plain(0)), whole_steps(Op::divide_up, shifted),
                    whole_steps(Op::divide_down, shifted));
}

Expr number_code(const Value& value, const Type& type) {
  // A constant that is exactly a code skips the arithmetic, which might not fit in 64 bits.
  if (value.is_constant()) {
    const Rational exact = (value.constant() - type.offset) / type.step;
    if (exact.is_integer() && type.codes.contains(exact)) {
      return code_constant(type, exact);
    }
  }
  const Expr code = rounded(value, type);
  return code->is_constant() ? code_constant(type, code->range.low) : code;
}

void require_fit(const Syntax& syntax, const Value& value, const Target& target) {
  const Type& type = target.type;
  // Only the kind and unit are compared. The real scale and offset could overflow.
  const Value wanted = type.kind == Kind::number ? Value::of_number(1, type.unit)
                                                 : Value::of_code(type, ir::read({}, {0, 1}));
  if (!compatible(wanted, value) && type.unit.dimension.is_plain() && value.kind == Kind::number &&
      PhysicalUnit::find(type.unit.symbol)) {
    throw ModelError(
        syntax.location,
        fmt::format("{} is a plain number, since its 'unit' is only a word to show", target.name),
        fmt::format("take that out, and write its scale or step as {} {}", type.step.str(),
                    type.unit.symbol));
  }
  if (!compatible(wanted, value)) {
    const bool lacks_unit =
        type.kind == Kind::number && value.kind == Kind::number && value.unit.dimension.is_plain();
    throw ModelError(syntax.location,
                     fmt::format("{} takes {}, and this is {}", target.name, wanted.describe(),
                                 value.describe()),
                     lacks_unit
                         ? "give the number a unit, as in " + type.unit.format(type.unit.factor * 5)
                         : "it holds " + type.describe());
  }
  const bool too_long =
      type.kind == Kind::text && value.length > std::max(type.length, type.whole_length);
  if (too_long || (type.kind == Kind::number && value.is_constant() &&
                   !type.values().contains(value.constant()))) {
    throw ModelError(
        syntax.location,
        fmt::format("{} does not fit {}", too_long ? "this text" : value.format(), target.name),
        "it holds " + type.describe());
  }
}

/// Rounding preserves order, so each operand of min() or max() can be rounded first. The MCU then
/// needs no common denominator.
Converted convert_extreme(const Syntax& call, const Target& target, Scope& scope) {
  const std::vector<Value> operands = evaluate_extreme_operands(call, scope, &target);
  const Op op = (call.word == "min") == (target.type.step > 0) ? Op::minimum : Op::maximum;
  Converted result{nullptr, ir::flag(true)};
  for (Value operand : operands) {
    const Expr code = number_code(operand, target.type);
    result = {result.code ? ir::extreme(op, result.code, code) : code,
              ir::all({result.known, operand.known})};
    operand.known = ir::flag(false);  // An operand need not fit; only its unit is checked.
    require_fit(call, operand, target);
  }
  return {ir::saturate(result.code, target.type.codes), result.known};
}

Converted convert_form(const Syntax& syntax, const Target& target, Scope& scope) {
  const Type& type = target.type;
  if (syntax.form == Syntax::Form::conditional) {
    const Expr condition = evaluate_condition(syntax.operands[0], scope);
    const auto branch = [&](const Syntax& value, const Expr& is_taken) {
      Target narrowed = target;
      narrowed.in_force = target.in_force ? ir::all({target.in_force, is_taken}) : nullptr;
      return convert(value, narrowed, scope);
    };
    const Converted a = branch(syntax.operands[1], condition);
    const Converted b = branch(syntax.operands[2], ir::invert(condition));
    return {ir::select(condition, a.code, b.code),
            ir::select(condition, ir::assuming(condition, a.known), b.known)};
  }
  if (const auto reserved = index_of(type.reserved, syntax.source)) {
    return {code_constant(type, type.reserved[*reserved].code), ir::flag(true)};
  }
  if (type.kind == Kind::number && syntax.form == Syntax::Form::call &&
      (syntax.word == "min" || syntax.word == "max") && !is_reduction(syntax)) {
    return convert_extreme(syntax, target, scope);
  }
  const Value value = syntax.form == Syntax::Form::call && syntax.word == "ramp"
                          ? evaluate_ramp(syntax, &target, scope)
                          : evaluate(syntax, scope, type.enumeration);
  require_fit(syntax, value, target);
  if (type.kind == Kind::text) {
    return {value.text_part(type.part), value.known};
  }
  if (type.kind == Kind::number) {
    return {ir::saturate(number_code(value, type), type.codes), value.known};
  }
  return {value.code, value.unlisted
                          ? ir::all({value.known, is_among(value.enumeration->codes(), value.code)})
                          : value.known};
}

/// Suggests a fix for a constant in the wrong unit. The number is repeated only if it had no unit,
/// and a large number is assumed to be in base units.
std::string fix_for_quantity(const Value& value, const PhysicalUnit& like) {
  if (!value.unit.dimension.is_plain()) {
    return "write it in " + like.symbol;
  }
  const bool is_in_base_units = like.factor == 1000 && value.constant() > 1000;
  return "write it as in " + like.format(value.constant() * (is_in_base_units ? 1 : like.factor));
}

Value constant_number(const Syntax& syntax, Context& context) {
  Scope constants{context};
  return evaluate_number(syntax, constants);
}

}  // namespace

Expr code_constant(const Type& type, const Rational& code) {
  if (type.kind == Kind::flag) {
    return ir::flag(code != 0);
  }
  const bool has_meaning = type.kind != Kind::number || type.can_hold(code);
  const std::string note = has_meaning && type.kind != Kind::text ? type.format(code) : "";
  return ir::constant(code, note == code.str() ? "" : note);
}

Converted convert(const Syntax& syntax, const Target& target, Scope& scope) {
  return at_place(syntax.location, [&] { return convert_form(syntax, target, scope); });
}

Formula read_code(const yaml::Node& node, const Target& target, Scope& scope) {
  Syntax syntax = parse_expression(node);
  if (const std::vector<Syntax> elements =
          target.elements > 0 ? for_each_element(syntax, scope) : std::vector<Syntax>{};
      !elements.empty()) {
    if (elements.size() != target.elements) {
      throw ModelError(syntax.location,
                       fmt::format("this has {} elements, and the array that takes it has {}",
                                   elements.size(), target.elements),
                       "give both the same 'count'");
    }
    syntax = elements[target.element];
  }
  const Converted converted = convert(syntax, target, scope);
  if (converted.known->is_true()) {
    return {converted.code, one_line(node.text), syntax.location};
  }
  if (!target.fallback) {
    throw ModelError(syntax.location,
                     fmt::format("this can be unknown, and {} has no default", target.name),
                     "give the signal a 'default', or write 'x if valid(x) else ...'");
  }
  const auto with_fallback = [&] {
    return ir::select(converted.known, converted.code,
                      code_constant(target.type, *target.fallback));
  };
  return {at_place(syntax.location, with_fallback), one_line(node.text), syntax.location};
}

Converted to_milliseconds(const Syntax& syntax, Scope& scope, std::int64_t least) {
  Type type;
  type.kind = Kind::number;
  type.codes = {least, limits::kLongestTime};
  type.step = {1, 1000};
  type.unit = PhysicalUnit::usual(Dimension::time());
  const Value value = evaluate_number(syntax, scope);
  require_fit(syntax, value, {type, "a timer"});
  if (!value.is_constant()) {
    return at_place(syntax.location, [&] {
      return Converted{ir::select(value.known, ir::saturate(rounded(value, type), type.codes),
                                  ir::constant(least)),
                       value.known};
    });
  }
  const Rational count = value.constant() / type.step;
  if (!count.is_integer()) {
    throw ModelError(syntax.location, "a node counts whole milliseconds",
                     fmt::format("write {} ms", count.ceil().str()));
  }
  return {ir::constant(count, format_duration(count.to_int64())), ir::flag(true)};
}

Value constant_number(const yaml::Node& node, Context& context) {
  return constant_number(parse_expression(node), context);
}

Rational constant_quantity(const yaml::Node& node, const PhysicalUnit& like, Context& context) {
  const Value value = constant_number(node, context);
  if (!compatible(value, Value::of_number(1, like))) {
    throw ModelError(
        node.location,
        fmt::format("expected {}, found {}", like.dimension.describe(), value.describe()),
        fix_for_quantity(value, like));
  }
  return value.constant();
}

Rational constant_integer(const Syntax& syntax, const Interval& range, Context& context) {
  const Value value = constant_number(syntax, context);
  if (const std::string digits = syntax.source.substr(0, syntax.source.size() - 1);
      syntax.source == digits + "h" && std::all_of(digits.begin(), digits.end(), is_digit)) {
    throw ModelError(syntax.location, "'h' stands for hours", "write 0x" + digits);
  }
  if (!value.unit.dimension.is_plain() || !value.constant().is_integer() ||
      !range.contains(value.constant())) {
    throw ModelError(
        syntax.location, value.format() + " is out of range here",
        fmt::format("write a whole number from {} to {}", range.low.str(), range.high.str()));
  }
  return value.constant();
}

Rational constant_integer(const yaml::Node& node, const Interval& range, Context& context) {
  return constant_integer(parse_expression(node), range, context);
}

std::int64_t constant_milliseconds(const yaml::Node& node, Context& context, std::int64_t least) {
  Scope constants{context};
  return to_milliseconds(parse_expression(node), constants, least).code->range.low.to_int64();
}

Rational constant_code(const yaml::Node& node, const Type& type, const std::string& name,
                       Context& context) {
  Scope constants{context};
  if (type.kind == Kind::text && !context.parameters.has(yaml::text_of(node))) {
    Syntax literal;
    literal.form = Syntax::Form::text;
    literal.location = node.location;
    literal.word = node.text;
    return convert(literal, {type, name}, constants).code->range.low;
  }
  const Syntax syntax = parse_expression(node);
  Rational code = convert(syntax, {type, name}, constants).code->range.low;
  if (type.kind == Kind::number && type.is_valid(code) &&
      syntax.form != Syntax::Form::conditional &&
      evaluate(syntax, constants).constant() != type.value_of(code)) {
    throw ModelError(
        syntax.location, fmt::format("{} cannot hold this value exactly", name),
        fmt::format("it holds {}; did you mean {}?", type.describe(), type.format(code)));
  }
  return code;
}

}  // namespace cw
