// Gives `ramp`, `integral` and `time_in` their meaning. Each is a variable that changes with time.
#include <fmt/format.h>

#include "codegen/analyze/expr/evaluate.hpp"
#include "codegen/analyze/expr/functions.hpp"
#include "codegen/analyze/roles/role_scope.hpp"
#include "codegen/model/limits.hpp"

namespace cw {
namespace {

/// So that the distance between any two values fits in 64 bits.
constexpr unsigned kIntegralBits = 48;

Value millisecond() { return Value::of_number({1, 1000}, PhysicalUnit::usual(Dimension::time())); }

RoleScope& role_scope(const Syntax& call, Scope& scope) {
  auto* own = dynamic_cast<RoleScope*>(&scope.live(call));
  if (own == nullptr) {
    throw ValueError(call.word + "() works only inside a role",
                     "give its value to an output and name that here, or use held()");
  }
  return *own;
}

/// The `name=value` arguments of a call that has one other argument.
std::map<std::string, const Syntax*> options_of(const Syntax& call,
                                                const std::vector<std::string>& known,
                                                const std::string& example, const Scope& scope) {
  std::map<std::string, const Syntax*> options;
  for (const Syntax& operand : call.operands) {
    const bool is_named = operand.form == Syntax::Form::argument;
    if (is_named && std::find(known.begin(), known.end(), operand.word) == known.end()) {
      scope.context().unknown(operand.location, "argument", operand.word, known);
    }
    if (is_named == (&operand == call.operands.data()) ||
        (is_named && !options.emplace(operand.word, operand.operands.data()).second)) {
      throw ModelError(operand.location, call.word + "() cannot take this argument here",
                       "write it as in " + example);
    }
  }
  return options;
}

Type counted_in(const Rational& step, const PhysicalUnit& unit, const Interval& codes) {
  Type type;
  type.kind = Kind::number;
  type.step = step;
  type.unit = unit;
  type.codes = codes;
  return type;
}

/// A sum over time that starts from zero when `state` is entered, and whenever `runs` is false.
Value add_sum(const Syntax& call, const Type& type, const Expr& rate, const Expr& runs,
              std::size_t state, RoleScope& scope) {
  const Expr zero = ir::constant(0);
  const Expr counts = ir::all({RoleScope::is_active(state), runs});
  const Expr sum = scope.add_internal(call.word, call.location, type, 0, state);
  const Expr value = ir::select(counts, sum, zero);
  scope.role().flows.push_back(
      {sum->slot.index, value, ir::select(counts, rate, zero),
       ir::select(ir::compare(Op::less, rate, zero), ir::constant(type.codes.low),
                  ir::constant(type.codes.high))});
  return Value::of_code(type, value);
}

/// How far a ramp may move in a millisecond, in one direction. Nothing if it has no limit.
std::optional<Value> step_of(const Syntax* rate, const Value& goal, Scope& scope) {
  if (rate == nullptr) {
    return std::nullopt;
  }
  const Value step = evaluate_number(*rate, scope) * millisecond();
  if (step.unit.dimension != goal.unit.dimension || (step.is_constant() && step.constant() <= 0)) {
    throw ModelError(rate->location, "this is no rate for " + goal.describe(),
                     fmt::format("give one above zero, as in {} / 1 s",
                                 goal.unit.format(goal.unit.factor * 20)));
  }
  return step;
}

}  // namespace

Value evaluate_time_in(const Syntax& call, Scope& scope) {
  require_operands(call, 1, "time_in(charging)");
  RoleScope& own = role_scope(call, scope);
  const Value unit = millisecond();
  return add_sum(call, counted_in(unit.constant(), unit.unit, Interval::of_bits(32, false)),
                 ir::constant(1), ir::flag(true), own.state_named(call.operands[0]), own);
}

std::optional<Expr> compare_time_in(Op op, const Syntax& call, const Syntax& other, Scope& scope) {
  if (call.form != Syntax::Form::call || call.word != "time_in" || call.operands.size() != 1) {
    return std::nullopt;
  }
  RoleScope& own = role_scope(call, scope);
  const Value time = evaluate_number(other, scope);
  if (!time.is_constant() || !compatible(time, millisecond()) ||
      time.constant() * 1000 >= limits::kLongestTime) {
    return std::nullopt;
  }
  const std::size_t state = own.state_named(call.operands[0]);
  const auto at_least = [&](const Rational& count) {
    return count <= 0 ? ir::flag(true)
                      : ir::all({RoleScope::is_active(state),
                                 own.expired(own.timer_of(state), ir::constant(count))});
  };
  const auto reached = [&] { return at_least((time.constant() * 1000).ceil()); };
  const auto passed = [&] { return at_least((time.constant() * 1000).floor() + 1); };
  if (op == Op::equal || op == Op::not_equal) {
    const Expr has_reached = reached();
    const Expr equal = ir::all({has_reached, ir::invert(passed())});
    return op == Op::equal ? equal : ir::invert(equal);
  }
  const Expr beyond = op == Op::greater_equal || op == Op::less ? reached() : passed();
  return op == Op::greater || op == Op::greater_equal ? beyond : ir::invert(beyond);
}

Value evaluate_integral(const Syntax& call, Scope& scope) {
  RoleScope& own = role_scope(call, scope);
  auto options = options_of(call, {"reset"}, "integral(current, reset=state is idle)", scope);
  const Value step = evaluate_number(call.operands[0], scope) * millisecond();
  if (!step.divisor->is_constant()) {
    throw ValueError("a quotient of two variables has no exact integral",
                     "give the quotient to an output with a 'step', and integrate that");
  }
  const Rational most = Rational::power_of_two(
      std::max(kIntegralBits, std::min(step.code->range.high.bits() + 32, 61U)));
  const Type type = counted_in(step.scale, step.unit, {step.code->range.low < 0 ? -most : 0, most});
  const Expr runs = options.count("reset") != 0
                        ? ir::invert(evaluate_condition(*options["reset"], scope))
                        : ir::flag(true);
  return add_sum(call, type, ir::select(step.known, step.code, ir::constant(0)), runs, own.state(),
                 own);
}

Value evaluate_ramp(const Syntax& call, const Target* target, Scope& scope) {
  RoleScope& own = role_scope(call, scope);
  if (target == nullptr || !target->in_force || target->type.kind != Kind::number) {
    throw ValueError("ramp() gives the value of an output or a signal, and this is not one",
                     "use it as the whole value, as one side of an 'if', or inside min() or max()");
  }
  const std::string example = "ramp(request.current, up=20 A/s, down=100 A/s)";
  auto options = options_of(call, {"up", "down"}, example, scope);
  if (options.empty()) {
    throw ValueError("ramp() needs a rate", "write it as in " + example);
  }
  const Type& given = target->type;
  Value goal = evaluate_number(call.operands[0], scope);
  require_compatible(call.operands[0], goal, Value::of_number(1, given.unit), scope, "ramp",
                     "into");
  goal.unit = given.unit;
  const std::optional<Value> up = step_of(options["up"], goal, scope);
  const std::optional<Value> down = step_of(options["down"], goal, scope);

  // Every code of the target, and every millisecond's move, is a whole number of these steps.
  Rational step = gcd(given.step, given.offset).abs();
  for (const std::optional<Value>& rate : {up, down}) {
    step = rate ? gcd(step, rate->scale) : step;
  }
  const Type type =
      counted_in(step, given.unit, {given.values().low / step, given.values().high / step});
  const bool has_safe_value = target->fallback && given.is_valid(*target->fallback);
  const Rational first =
      given.value_of(has_safe_value ? *target->fallback : given.neutral()) / step;
  const Expr now = own.add_internal(call.word, call.location, type, first, own.state());
  const Expr runs = ir::all({target->in_force, goal.known});
  const Expr start = ir::constant(first);
  const Expr end = ir::select(runs, ir::saturate(whole_steps_of(goal, step), type.codes), start);

  const auto speed = [&](const std::optional<Value>& rate) {
    const Expr none = ir::constant(0);
    return rate ? ir::select(rate->known,
                             ir::extreme(Op::maximum, whole_steps_of(*rate, step), none), none)
                : none;
  };
  // A direction with no rate takes no time.
  const Expr limited = up && down ? now : ir::extreme(up ? Op::minimum : Op::maximum, now, end);
  const Expr value = ir::select(runs, limited, start);
  own.role().flows.push_back(
      {now->slot.index, value,
       ir::select(ir::compare(Op::less, now, end), speed(up), ir::negate(speed(down))), end});
  Value result = Value::of_code(type, value);
  result.known = goal.known;
  return result;
}

}  // namespace cw
