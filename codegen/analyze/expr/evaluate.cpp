#include "codegen/analyze/expr/evaluate.hpp"

#include <fmt/format.h>

#include <map>

#include "codegen/analyze/expr/arrays.hpp"
#include "codegen/analyze/expr/functions.hpp"
#include "codegen/analyze/expr/live_scope.hpp"

namespace cw {
namespace {

using Form = Syntax::Form;

/// Limits recursion, so that long chains of operators and definitions cannot overflow the stack.
constexpr std::size_t kDeepestEvaluation = 400;

class DepthGuard {
 public:
  DepthGuard(std::size_t& depth, const Location& location) : depth_(depth) {
    if (depth_ >= kDeepestEvaluation) {
      throw ModelError(location,
                       fmt::format("with each 'let' expanded, this is over {} operators deep",
                                   kDeepestEvaluation),
                       "simplify it");
    }
    ++depth_;
  }
  DepthGuard(const DepthGuard&) = delete;
  DepthGuard& operator=(const DepthGuard&) = delete;
  ~DepthGuard() { --depth_; }

 private:
  std::size_t& depth_;
};

/// The different lists that have this label.
std::vector<LabelHint> lists_with(const std::string& label, const Model& model) {
  std::vector<LabelHint> found;
  for (const LabelHint& list : model.enumerations) {
    if (index_of(list->labels, label) && (found.empty() || !found.front()->same_as(*list))) {
      found.push_back(list);
    }
  }
  return found;
}

Value label_value(const LabelHint& list, const std::string& label) {
  return Value::of_label(list, list->labels[index_of(list->labels, label).value()]);
}

/// Tells what to do about a name that the model has, but that no expression can read.
void refuse_what_has_no_value(const Syntax& name, const Scope& scope) {
  const Context& context = scope.context();
  const std::string& last = name.member.empty() ? name.word : name.member;
  for (const std::vector<yaml::Mapping>& role : context.state_sources) {
    if (const yaml::Node* logs = role.front().find("logs");
        logs != nullptr && logs->find(last) != nullptr) {
      throw ModelError(name.location,
                       fmt::format("'{}' is a log, which no expression can read", last),
                       "use integral() or time_in(), or count in a variable with 'stored: true'");
    }
  }
  if (index_of(context.model.tables, name.source)) {
    throw ModelError(name.location, fmt::format("'{}' is a table", name.source),
                     fmt::format("write lookup(x, {})", name.source));
  }
  Syntax array = name;
  (name.member.empty() ? array.word : array.member) = array_name(last);
  if (const Extent extent = scope.extent_of(array); extent.count > 0) {
    throw ModelError(name.location, fmt::format("'{}' has no such element", array_name(last)),
                     fmt::format("its elements are numbered from 0 to {}", extent.count - 1));
  }
}

Value evaluate_name(const Syntax& name, Scope& scope, const LabelHint& hint) {
  if (hint && name.is_bare_name() && index_of(hint->labels, name.word)) {
    return label_value(hint, name.word);
  }
  if (const Extent extent = scope.extent_of(name); extent.count > 0) {
    return evaluate_whole(name, extent, scope);
  }
  if (auto value = scope.find(name)) {
    return *value;
  }
  const Context& context = scope.context();
  refuse_what_has_no_value(name, scope);
  std::vector<std::string> candidates = scope.names();
  if (hint) {
    const bool is_slip_for_name = closest(name.source, candidates).has_value();
    if (!is_slip_for_name || closest(name.source, names_of(hint->labels))) {
      context.unknown(name.location, "label", name.source, names_of(hint->labels));
    }
  } else if (const auto lists = lists_with(name.source, context.model); lists.size() == 1) {
    return label_value(lists.front(), name.word);
  } else if (!lists.empty()) {
    throw ModelError(name.location, fmt::format("several lists have the label '{}'", name.word),
                     "use it where its list is clear, such as beside a signal or in an output");
  }
  for (const Role& role : context.model.roles) {
    if (const bool is_state = index_of(role.states, name.source) && name.source != role.name;
        is_state || name.source == "state") {
      const std::string example = is_state ? name.source : "NAME";
      throw ModelError(
          name.location, "a state is tested with 'is'",
          fmt::format("write 'state is {0}' in a role, and 'ROLE is {0}' elsewhere", example));
    }
  }
  for (const std::string& candidate : candidates) {
    if (candidate.substr(candidate.find('.') + 1) == name.source) {
      context.unknown(name.location, "name", name.source, {candidate});
    }
  }
  context.unknown(name.location, "name", name.source, candidates);
}

/// A bare label takes its list from the other operand, so that operand is evaluated first.
std::pair<Value, Value> evaluate_pair(const Syntax& left, const Syntax& right, Scope& scope,
                                      const LabelHint& hint) {
  if (!hint && left.is_bare_name() && !scope.find(left) &&
      !lists_with(left.word, scope.context().model).empty() &&
      (!right.is_bare_name() || scope.find(right) ||
       lists_with(right.word, scope.context().model).size() == 1)) {
    Value b = evaluate(right, scope);
    return {evaluate(left, scope, b.enumeration), b};
  }
  Value a = evaluate(left, scope, hint);
  return {a, evaluate(right, scope, a.enumeration)};
}

/// `signal == not_available`
std::optional<Expr> test_reserved_code(const Syntax& name, const Syntax& label, Scope& scope) {
  if (name.form != Form::name || name.member.empty() || !label.is_bare_name()) {
    return std::nullopt;
  }
  LiveScope& live = scope.live(name);
  if (const auto ref = live.signal_named(name)) {
    const std::vector<Label>& reserved = scope.context().model.signal(*ref).type.reserved;
    if (const auto index = index_of(reserved, label.word)) {
      return live.has_code(*ref, reserved[*index], name.location);
    }
  }
  return std::nullopt;
}

void note_comparison(const Syntax& syntax, Op op, const Value& a, const Value& b, Scope& scope) {
  if (a.is_constant() == b.is_constant()) {
    return;
  }
  const Value& fixed = a.is_constant() ? a : b;
  const Value& moving = a.is_constant() ? b : a;
  scope.context().model.thresholds.values.emplace_back(moving.unit.dimension, fixed.constant());
  if (const auto result = decided(op, a, b); result && scope.reports_constant_comparisons()) {
    scope.context().diagnostics.warning(
        syntax.location,
        fmt::format("within the declared range, this comparison is always {}", *result),
        "check the number, its unit, and the range");
  }
}

Expr evaluate_comparison(const Syntax& syntax, Op op, Scope& scope) {
  const Syntax& left = syntax.operands[0];
  const Syntax& right = syntax.operands[1];
  const bool is_equality = op == Op::equal || op == Op::not_equal;
  if (const auto test = is_equality ? test_reserved_code(left, right, scope) : std::nullopt) {
    return op == Op::equal ? *test : ir::invert(*test);
  }
  if (const auto test = compare_time_in(op, left, right, scope)) {
    return *test;
  }
  const auto [a, b] = evaluate_pair(left, right, scope, nullptr);
  require_compatible(left, a, b, scope, "compare", "with");
  if (a.kind == Kind::number) {
    note_comparison(syntax, op, a, b, scope);
  } else if (!is_equality) {
    throw ValueError("only numbers have an order, and this is " + a.describe(), "use == or !=");
  }
  return compare(op, a, b);
}

Value evaluate_arithmetic(const Syntax& syntax, Scope& scope) {
  const Value a = evaluate_number(syntax.operands[0], scope);
  const Value b = evaluate_number(syntax.operands[1], scope);
  if (syntax.word == "*" || syntax.word == "/") {
    return syntax.word == "*" ? a * b : a / b;
  }
  require_compatible(syntax.operands[0], a, b, scope, syntax.word == "+" ? "add" : "subtract",
                     "and");
  return syntax.word == "+" ? a + b : a - b;
}

Value evaluate_binary(const Syntax& syntax, Scope& scope) {
  static const std::map<std::string, Op> kComparisons = {
      {"==", Op::equal},      {"!=", Op::not_equal}, {"<", Op::less},
      {"<=", Op::less_equal}, {">", Op::greater},    {">=", Op::greater_equal}};
  if (const auto op = kComparisons.find(syntax.word); op != kComparisons.end()) {
    return Value::of_flag(evaluate_comparison(syntax, op->second, scope));
  }
  if (!is_keyword(syntax.word)) {
    return evaluate_arithmetic(syntax, scope);
  }
  const Expr a = evaluate_condition(syntax.operands[0], scope);
  const Expr b = evaluate_condition(syntax.operands[1], scope);
  if (syntax.word == "and") {
    return Value::of_flag(ir::all({a, b}));
  }
  return Value::of_flag(ir::any({syntax.word == "or" ? a : ir::invert(a), b}));
}

Value evaluate_conditional(const Syntax& syntax, Scope& scope, const LabelHint& hint) {
  const Expr condition = evaluate_condition(syntax.operands[0], scope);
  const auto [a, b] = evaluate_pair(syntax.operands[1], syntax.operands[2], scope, hint);
  require_compatible(syntax.operands[1], a, b, scope, "choose between", "and");
  return select(condition, a, b);
}

Value evaluate_form(const Syntax& syntax, Scope& scope, const LabelHint& hint) {
  switch (syntax.form) {
    case Form::number:
      return Value::of_number(syntax.number, syntax.unit);
    case Form::flag:
      return Value::of_flag(ir::flag(syntax.word == "true"));
    case Form::text:
      return Value::of_text(syntax.word);
    case Form::name:
      return evaluate_name(syntax, scope, hint);
    case Form::call:
      return evaluate_call(syntax, scope);
    case Form::unary:
      return syntax.word == "-"
                 ? -evaluate_number(syntax.operands[0], scope)
                 : Value::of_flag(ir::invert(evaluate_condition(syntax.operands[0], scope)));
    case Form::binary:
      return evaluate_binary(syntax, scope);
    case Form::conditional:
      return evaluate_conditional(syntax, scope, hint);
    case Form::state_test:
      return Value::of_flag(scope.live(syntax).is_in(syntax.operands[0], syntax.operands[1]));
    case Form::element:
      return evaluate_element(syntax, scope);
    case Form::argument:
      break;
  }
  throw ValueError("only crc(), ramp() and integral() take named arguments", "compare with ==");
}

std::string fix_for_mismatch(const Syntax& left, const Value& a, const Value& b, Scope& scope) {
  if (a.kind == Kind::choice || b.kind == Kind::choice) {
    return "use a label of the same list";
  }
  if (a.kind == Kind::flag && b.kind == Kind::number) {
    return fmt::format("a truth value needs no comparison: write '{0}' or 'not {0}'", left.source);
  }
  if (a.kind != Kind::number || b.kind != Kind::number) {
    return "both sides must be of one kind";
  }
  if (a.unit.dimension.is_plain() || b.unit.dimension.is_plain()) {
    const PhysicalUnit& unit = a.unit.dimension.is_plain() ? b.unit : a.unit;
    return "give the number a unit, as in " + unit.format(unit.factor * 5);
  }
  const std::vector<Message>& messages = scope.context().model.messages;
  if (const auto message = left.member.empty() ? std::nullopt : index_of(messages, left.word)) {
    for (const Signal& signal : messages[*message].signals) {
      if (signal.type.unit.dimension == b.unit.dimension) {
        return fmt::format("did you mean {}.{}?", left.word, signal.name);
      }
    }
  }
  return fmt::format("both sides must be in {}, or both in {}", a.unit.symbol, b.unit.symbol);
}

}  // namespace

Value evaluate(const Syntax& syntax, Scope& scope, const LabelHint& hint) {
  const DepthGuard guard{scope.context().evaluation_depth, syntax.location};
  return at_place(syntax.location, [&] { return evaluate_form(syntax, scope, hint); });
}

Value evaluate_number(const Syntax& syntax, Scope& scope) {
  Value value = evaluate(syntax, scope);
  if (value.kind != Kind::number) {
    throw ModelError(syntax.location, "expected a number, found " + value.describe(),
                     "to turn a condition into a number, write 'a if condition else b'");
  }
  return value;
}

Expr evaluate_condition(const Syntax& syntax, Scope& scope) {
  const Value value = evaluate(syntax, scope);
  if (value.kind != Kind::flag) {
    throw ModelError(syntax.location, "expected a condition, found " + value.describe(),
                     "compare it with something");
  }
  return value.code;
}

Formula read_condition(const yaml::Node& node, Scope& scope) {
  const Syntax syntax = parse_expression(node);
  return {evaluate_condition(syntax, scope), one_line(node.text), syntax.location};
}

void require_compatible(const Syntax& left, const Value& a, const Value& b, Scope& scope,
                        const std::string& verb, const std::string& joint) {
  if (!compatible(a, b)) {
    throw ModelError(left.location,
                     fmt::format("cannot {} {} {} {}", verb, a.describe(), joint, b.describe()),
                     fix_for_mismatch(left, a, b, scope));
  }
}

}  // namespace cw
