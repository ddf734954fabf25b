#include "codegen/analyze/expr/functions.hpp"

#include <fmt/format.h>

#include "codegen/analyze/expr/arrays.hpp"
#include "codegen/analyze/expr/convert.hpp"
#include "codegen/analyze/expr/evaluate.hpp"
#include "codegen/analyze/expr/live_scope.hpp"

namespace cw {
namespace {

Value call_extreme(const Syntax& call, Scope& scope) {
  if (is_reduction(call)) {
    return evaluate_reduction(call, scope);
  }
  const std::vector<Value> operands = evaluate_extreme_operands(call, scope);
  Value result = operands.front();
  for (std::size_t i = 1; i < operands.size(); ++i) {
    result = extreme(call.word == "min" ? Op::minimum : Op::maximum, result, operands[i]);
  }
  return result;
}

Value call_ramp(const Syntax& call, Scope& scope) { return evaluate_ramp(call, nullptr, scope); }

Value call_abs(const Syntax& call, Scope& scope) {
  require_operands(call, 1, "abs(a - b)");
  return absolute(evaluate_number(call.operands[0], scope));
}

Value call_valid(const Syntax& call, Scope& scope) {
  require_operands(call, 1, "valid(status.current)");
  LiveScope& live = scope.live(call);
  std::vector<Expr> valid;
  for (const Syntax& operand : all_of_array(call.operands[0], scope)) {
    const auto signal = live.signal_named(operand);
    valid.push_back(signal ? live.valid(*signal, operand.location)
                           : evaluate(operand, scope).known);
  }
  return Value::of_flag(ir::all(valid));
}

/// Extracts `count` bits of the first operand. The second operand is the lowest bit's position.
Value bit_field(const Syntax& call, unsigned count, Scope& scope) {
  const Value word = evaluate_number(call.operands[0], scope);
  const auto first = static_cast<unsigned>(
      constant_integer(call.operands[1], {0, 63}, scope.context()).to_int64());
  if (!word.unit.dimension.is_plain() || !word.scale.is_integer() || !word.divisor->is_constant() ||
      word.code->range.low < 0) {
    throw ModelError(call.operands[0].location,
                     call.word + "() takes a whole number with no unit and no sign",
                     "give it an unsigned signal");
  }
  const Expr shifted = ir::divide(Op::divide, ir::multiply(word.code, ir::constant(word.scale)),
                                  ir::constant(Rational::power_of_two(first)));
  Type type;
  type.kind = Kind::number;
  Value field = Value::of_code(type, ir::remainder(shifted, Rational::power_of_two(count)));
  field.known = word.known;
  return field;
}

Value call_bit(const Syntax& call, Scope& scope) {
  require_operands(call, 2, "bit(status.flags, 12)");
  return Value::of_flag(compare(Op::not_equal, bit_field(call, 1, scope), Value::of_number(0, {})));
}

Value call_bits(const Syntax& call, Scope& scope) {
  require_operands(call, 3, "bits(status.flags, 8, 4)");
  return bit_field(call,
                   static_cast<unsigned>(
                       constant_integer(call.operands[2], {1, 63}, scope.context()).to_int64()),
                   scope);
}

Value call_silent(const Syntax& call, Scope& scope) {
  require_operands(call, 2, "silent(status, 5 s)");
  const Syntax& name = call.operands[0];
  LiveScope& live = scope.live(call);
  const Context& context = scope.context();
  const Expr time = to_milliseconds(call.operands[1], scope, 1).code;
  std::vector<Expr> silent;
  for (const Syntax& each : all_of_array(name, scope)) {
    const auto signal = live.signal_named(each);
    silent.push_back(signal ? live.silent(*signal, time, name.location)
                            : live.silent(context.find(context.model.messages, "message",
                                                       name.source, name.location),
                                          time, name.location));
  }
  return Value::of_flag(ir::any(silent));
}

Value call_held(const Syntax& call, Scope& scope) {
  require_operands(call, 2, "held(current < 1 A, 2 s)");
  LiveScope& live = scope.live(call);
  const Expr condition = evaluate_condition(call.operands[0], scope);
  const Converted time = to_milliseconds(call.operands[1], scope, 0);
  return Value::of_flag(
      ir::all({time.known, live.held(condition, time.code, call.operands[0].source)}));
}

struct Function {
  std::string name;
  Value (*call)(const Syntax&, Scope&);
};

}  // namespace

void require_operands(const Syntax& call, std::size_t count, const std::string& example) {
  if (call.operands.size() != count) {
    throw ValueError(fmt::format("{}() takes {}", call.word,
                                 counted(static_cast<std::int64_t>(count), "argument")),
                     "write it as in " + example);
  }
}

std::vector<Value> evaluate_extreme_operands(const Syntax& call, Scope& scope,
                                             const Target* target) {
  std::vector<Value> operands;
  for (const Syntax& operand : call.operands) {
    const bool is_ramp = operand.form == Syntax::Form::call && operand.word == "ramp";
    const Value value =
        is_ramp ? evaluate_ramp(operand, target, scope) : evaluate_number(operand, scope);
    for (std::size_t i = 0; i < operands.size(); ++i) {
      require_compatible(call.operands[i], operands[i], value, scope, "compare", "with");
    }
    if (value.is_constant()) {
      scope.context().model.thresholds.values.emplace_back(value.unit.dimension, value.constant());
    }
    operands.push_back(value);
  }
  return operands;
}

Value evaluate_call(const Syntax& call, Scope& scope) {
  static const std::vector<Function> kFunctions = {
      {"min", call_extreme},        {"max", call_extreme},       {"abs", call_abs},
      {"valid", call_valid},        {"silent", call_silent},     {"held", call_held},
      {"crc", evaluate_crc},        {"bit", call_bit},           {"bits", call_bits},
      {"sum", evaluate_reduction},  {"any", evaluate_reduction}, {"all", evaluate_reduction},
      {"lookup", evaluate_lookup},  {"ramp", call_ramp},         {"integral", evaluate_integral},
      {"time_in", evaluate_time_in}};
  return kFunctions[scope.context().find(kFunctions, "function", call.word, call.location)].call(
      call, scope);
}

}  // namespace cw
