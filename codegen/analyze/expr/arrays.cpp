#include "codegen/analyze/expr/arrays.hpp"

#include <fmt/format.h>

#include "codegen/analyze/expr/evaluate.hpp"

namespace cw {
namespace {

Syntax element_of(Syntax name, std::size_t index) {
  std::string& last = name.member.empty() ? name.word : name.member;
  last = element_name(last, index);
  name.source = element_name(name.source, index);
  return name;
}

/// Calls `visit` with each name of a whole array that no function around it takes as a whole.
template <class Tree, class Visit>
void for_each_array(Tree& syntax, const Scope& scope, const Visit& visit) {
  if (syntax.form == Syntax::Form::name) {
    if (const Extent extent = scope.extent_of(syntax); extent.count > 0 && !extent.is_text) {
      visit(syntax, extent.count);
    }
    return;
  }
  if (syntax.form == Syntax::Form::state_test || is_reduction(syntax) ||
      (syntax.form == Syntax::Form::call && syntax.word == "crc")) {
    return;
  }
  const bool is_lookup = syntax.form == Syntax::Form::call && syntax.word == "lookup";
  for (std::size_t i = syntax.form == Syntax::Form::element ? 1 : 0;
       i < (is_lookup ? 1 : syntax.operands.size()); ++i) {
    for_each_array(syntax.operands[i], scope, visit);
  }
}

/// Joins the values two by two, so that the result is no deeper than it must be.
template <class Join>
Value balanced(std::vector<Value> values, const Join& join) {
  for (std::size_t gap = 1; gap < values.size(); gap *= 2) {
    for (std::size_t i = 0; i + gap < values.size(); i += 2 * gap) {
      values[i] = join(values[i], values[i + gap]);
    }
  }
  return values.front();
}

}  // namespace

std::vector<Syntax> for_each_element(const Syntax& syntax, const Scope& scope) {
  std::size_t length = 0;
  for_each_array(syntax, scope, [&](const Syntax& name, std::size_t count) {
    if (length != 0 && count != length) {
      throw ModelError(name.location,
                       fmt::format("'{}' has {} elements, and the array before it has {}",
                                   name.source, count, length),
                       "arrays in one expression must be equally long");
    }
    length = count;
  });
  std::vector<Syntax> copies(length, syntax);
  for (std::size_t i = 0; i < length; ++i) {
    for_each_array(copies[i], scope,
                   [&](Syntax& name, std::size_t /*count*/) { name = element_of(name, i); });
  }
  return copies;
}

std::vector<Syntax> all_of_array(const Syntax& syntax, const Scope& scope) {
  std::vector<Syntax> elements = for_each_element(syntax, scope);
  return elements.empty() ? std::vector{syntax} : elements;
}

void refuse_whole_array(const Syntax& name) {
  throw ModelError(
      name.location, fmt::format("'{}' is an array, and one value is needed here", name.source),
      fmt::format(
          "pick an element, as in {0}[0], or put it inside min(), max(), sum(), any() or all()",
          name.source));
}

Value evaluate_whole(const Syntax& name, const Extent& extent, Scope& scope) {
  if (!extent.is_text) {
    refuse_whole_array(name);
  }
  Value text = evaluate(element_of(name, 0), scope);
  for (std::size_t i = 1; i < extent.count; ++i) {
    const Value part = evaluate(element_of(name, i), scope);
    text.more_text.push_back(part.code);
    text.length += part.length;
    text.known = ir::all({text.known, part.known});
  }
  return text;
}

Value evaluate_element(const Syntax& element, Scope& scope) {
  const Syntax& array = element.operands[0];
  const Extent extent = scope.extent_of(array);
  if (extent.count == 0 || extent.is_text) {
    (void)evaluate(array, scope);
    throw ModelError(array.location, fmt::format("'{}' is not an array", array.source),
                     "remove the index, or give it a 'count'");
  }
  const Value index = evaluate_number(element.operands[1], scope);
  const auto last = static_cast<std::int64_t>(extent.count - 1);
  if (!index.unit.dimension.is_plain() || !index.scale.is_integer() ||
      !index.divisor->is_constant() ||
      (index.is_constant() && !Interval{0, last}.contains(index.constant()))) {
    throw ModelError(element.operands[1].location, "this is no index of " + array.source,
                     fmt::format("give a whole number from 0 to {}", last));
  }
  if (index.is_constant()) {
    return evaluate(element_of(array, static_cast<std::size_t>(index.constant().to_int64())),
                    scope);
  }
  const auto index_is = [&](Op op, std::size_t number) {
    return compare(op, index, Value::of_number(static_cast<std::int64_t>(number), {}));
  };
  const std::function<Value(std::size_t, std::size_t)> among = [&](std::size_t first,
                                                                   std::size_t end) {
    const std::size_t middle = (first + end) / 2;
    if (middle == first) {
      return evaluate(element_of(array, first), scope);
    }
    const Value below = among(first, middle);
    return select(index_is(Op::less, middle), below, among(middle, end));
  };
  Value value = among(0, extent.count);
  Expr& known = value.kind == Kind::flag ? value.code : value.known;
  known = ir::all({index_is(Op::greater_equal, 0), index_is(Op::less, extent.count), known});
  return value;
}

bool is_reduction(const Syntax& call) {
  return call.form == Syntax::Form::call &&
         (call.word == "sum" || call.word == "any" || call.word == "all" ||
          ((call.word == "min" || call.word == "max") && call.operands.size() == 1));
}

Value evaluate_reduction(const Syntax& call, Scope& scope) {
  const bool is_logical = call.word == "any" || call.word == "all";
  const std::vector<Syntax> elements =
      call.operands.size() == 1 ? for_each_element(call.operands[0], scope) : std::vector<Syntax>{};
  if (elements.empty()) {
    (void)evaluate(call.operands[0], scope);
    throw ValueError(
        call.word + (is_logical || call.word == "sum"
                         ? "() takes one array"
                         : "() takes two or more arguments, or one array"),
        fmt::format("write it as in {}(cell{})", call.word, is_logical ? " > 4 V" : ""));
  }
  std::vector<Value> values;
  values.reserve(elements.size());
  for (const Syntax& element : elements) {
    values.push_back(is_logical ? Value::of_flag(evaluate_condition(element, scope))
                                : evaluate_number(element, scope));
  }
  return balanced(values, [&](const Value& a, const Value& b) {
    if (is_logical) {
      return Value::of_flag((call.word == "any" ? ir::any : ir::all)({a.code, b.code}));
    }
    return call.word == "sum" ? a + b
                              : extreme(call.word == "min" ? Op::minimum : Op::maximum, a, b);
  });
}

}  // namespace cw
