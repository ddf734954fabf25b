// Reads the tables, and gives `lookup` its meaning.
#include <fmt/format.h>

#include "codegen/analyze/expr/convert.hpp"
#include "codegen/analyze/expr/evaluate.hpp"
#include "codegen/analyze/expr/functions.hpp"
#include "codegen/analyze/passes.hpp"
#include "codegen/model/limits.hpp"

namespace cw {
namespace {

Table read_table(const yaml::Entry& entry, Context& context) {
  const yaml::Node& list = traced_value(entry, "table", context.diagnostics);
  if (!list.is_list() || list.items.size() < 2 || list.items.size() > limits::kElements) {
    throw ModelError(list.location, fmt::format("a table has 2 to {} points", limits::kElements),
                     "write it as in [[0 °C, 0 A], [10 °C, 50 A]]");
  }
  Table table{{entry.key, entry.location, yaml::trace_of(*entry.value)}};
  for (const yaml::NodePtr& point : list.items) {
    if (!point->is_list() || point->items.size() != 2) {
      throw ModelError(point->location, "a point has two values", "write it as in [10 °C, 50 A]");
    }
    for (const std::size_t side : {0U, 1U}) {
      PhysicalUnit& unit = table.units.at(side);
      if (unit.symbol.empty()) {
        unit = constant_number(*point->items[side], context).unit;
      }
    }
  }
  for (const yaml::NodePtr& point : list.items) {
    const Rational x = constant_quantity(*point->items[0], table.units[0], context);
    if (!table.points.empty() && x <= table.points.back().first) {
      throw ModelError(point->location, "the first values of a table's points must rise",
                       "put the points in order");
    }
    table.points.emplace_back(x, constant_quantity(*point->items[1], table.units[1], context));
  }
  return table;
}

}  // namespace

void read_tables(Context& context) {
  Names names;
  context.for_each(context.root.find("tables"), [&](const yaml::Entry& entry) {
    names.declare(entry);
    context.model.tables.push_back(read_table(entry, context));
  });
}

Value evaluate_lookup(const Syntax& call, Scope& scope) {
  require_operands(call, 2, "lookup(temperature, derating)");
  Model& model = scope.context().model;
  const Syntax& name = call.operands[1];
  const Table& table =
      model.tables[scope.context().find(model.tables, "table", name.source, name.location)];
  Value x = evaluate_number(call.operands[0], scope);
  require_compatible(call.operands[0], x, Value::of_number(1, table.units[0]), scope, "look up",
                     "in a table by");
  const Expr known = std::exchange(x.known, ir::flag(true));
  const auto x_at = [&](std::size_t i) {
    return Value::of_number(table.points[i].first, table.units[0]);
  };
  // The line through the two points that lie around x.
  const std::function<Value(std::size_t, std::size_t)> between = [&](std::size_t first,
                                                                     std::size_t last) {
    if (const std::size_t middle = (first + last) / 2; middle > first) {
      return select(compare(Op::less, x, x_at(middle)), between(first, middle),
                    between(middle, last));
    }
    const auto& [x0, y0] = table.points[first];
    const auto& [x1, y1] = table.points[last];
    Value along =
        extreme(Op::minimum, extreme(Op::maximum, x, x_at(first)), x_at(last)) - x_at(first);
    along.unit = {};
    Value y = along * Value::of_number((y1 - y0) / (x1 - x0), {}) + Value::of_number(y0, {});
    y.unit = table.units[1];
    return y;
  };
  for (const auto& point : table.points) {
    model.thresholds.values.emplace_back(table.units[0].dimension, point.first);
  }
  Value y = between(0, table.points.size() - 1);
  y.known = known;
  return y;
}

}  // namespace cw
