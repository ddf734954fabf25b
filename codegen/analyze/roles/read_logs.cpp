#include "codegen/analyze/roles/read_logs.hpp"

#include <fmt/format.h>

#include "codegen/analyze/expr/evaluate.hpp"
#include "codegen/analyze/messages/read_type.hpp"
#include "codegen/model/limits.hpp"
#include "cw/logs.hpp"

namespace cw {
namespace {

/// Reads a histogram's edges. Each edge starts a cell, and the first cell takes all lower values.
void read_edges(const yaml::Mapping& mapping, const PhysicalUnit& unit, Log& log,
                Context& context) {
  const yaml::Node& list = mapping.require("edges", "[" + unit.format(unit.factor * 5) + ", ...]");
  const std::vector<const yaml::Node*> items = yaml::items_of(&list);
  if (items.empty() || items.size() >= limits::kCells) {
    throw ModelError(list.location, fmt::format("a histogram has 2 to {} cells", limits::kCells),
                     "list the edges between them");
  }
  std::string last;
  for (const yaml::Node* item : items) {
    const Rational edge = constant_quantity(*item, unit, context);
    if (!log.edges.empty() && edge <= log.edges.back()) {
      throw ModelError(item->location, "the edges must rise", "put them in order");
    }
    const std::string name = constant_number(*item, context).format();
    log.cells.push_back(log.edges.empty() ? "below " + name : fmt::format("{} to {}", last, name));
    log.edges.push_back(edge);
    last = name;
  }
  log.cells.push_back("from " + last);
}

void read_cells(const yaml::Mapping& mapping, const yaml::Node& by, Log& log, RoleScope& scope) {
  const Syntax syntax = parse_expression(by);
  Value value = evaluate(syntax, scope);
  log.cell = {ir::constant(0), one_line(by.text), syntax.location};
  log.cell_known = std::exchange(value.known, ir::flag(true));
  const auto add_cell = [&](const Expr& test, std::size_t number) {
    log.cell.expr =
        ir::select(test, ir::constant(static_cast<std::int64_t>(number)), log.cell.expr);
  };
  if (value.kind == Kind::choice && value.enumeration->labels.size() <= limits::kCells) {
    mapping.refuse({"edges"}, "a list of values");
    log.cell_known =
        ir::all({log.cell_known, value.unlisted ? is_among(value.enumeration->codes(), value.code)
                                                : ir::flag(true)});
    for (const Label& label : value.enumeration->labels) {
      add_cell(compare(Op::equal, value, Value::of_label(value.enumeration, label)),
               log.cells.size());
      log.cells.push_back(label.name);
    }
  } else if (value.kind == Kind::number) {
    read_edges(mapping, value.unit, log, scope.context());
    for (const Rational& edge : log.edges) {
      add_cell(compare(Op::greater_equal, value, Value::of_number(edge, value.unit)),
               position_of(edge, log.edges) + 1);
    }
  } else {
    throw ModelError(by.location, "a histogram cannot sort by " + value.describe(),
                     fmt::format("give it a number, or a list of up to {} values", limits::kCells));
  }
}

void read_amount(const yaml::Mapping& mapping, Log& log, RoleScope& scope) {
  const Value step = read_step(mapping.require("step", "0.1 A"), scope.context());
  Type type;
  type.kind = Kind::number;
  type.codes = Interval::of_bits(32, false);
  log.step = type.step = step.constant();
  log.unit = type.unit = step.unit;
  log.amount = read_code(*mapping.find("total"), {type, "this total", 0}, scope);
}

Log read_log(const yaml::Entry& entry, RoleScope& scope) {
  const std::vector<std::string> sorts = {"count", "time", "total", "durations"};
  const yaml::Mapping mapping{
      entry,
      "log",
      {"count", "time", "total", "durations", "while", "step", "by", "edges"},
      scope.context().diagnostics};
  Log log;
  name_item(log, entry, mapping);
  const std::string sort = mapping.one_of(sorts);
  log.sort = static_cast<Log::Sort>(std::find(sorts.begin(), sorts.end(), sort) - sorts.begin());
  const bool is_total = log.sort == Log::Sort::total;
  if (is_total) {
    read_amount(mapping, log, scope);
  } else {
    mapping.refuse({"while", "step"}, "'" + sort + "'");
  }
  const yaml::Node* condition = mapping.find(is_total ? "while" : sort);
  log.condition =
      condition != nullptr ? read_condition(*condition, scope) : Formula{ir::flag(true), "true"};
  log.cell.expr = ir::constant(0);
  log.cell_known = ir::flag(true);
  if (log.sort == Log::Sort::durations) {
    mapping.refuse({"by"}, "'durations'");
    read_edges(mapping, PhysicalUnit::usual(Dimension::time()), log, scope.context());
    for (const yaml::Node* edge : yaml::items_of(mapping.find("edges"))) {
      (void)constant_milliseconds(*edge, scope.context(), 1);
    }
  } else if (const yaml::Node* by = mapping.find("by")) {
    read_cells(mapping, *by, log, scope);
  } else {
    mapping.refuse({"edges"}, "a log that has no 'by'");
  }
  set_identities(log);
  return log;
}

}  // namespace

void set_identities(Log& log) {
  const auto fraction = [](const Rational& value) {
    return value.numerator().str() + "/" + value.denominator().str();
  };
  const auto identity_with = [&](const std::string& cells) {
    const std::string text =
        fmt::format("{} {} {} {}", log.name, log.sort_name(), fraction(log.step), cells);
    return log_record::checksum(reinterpret_cast<const std::uint8_t*>(text.data()), text.size());
  };
  log.identity =
      identity_with(log.edges.empty() ? join(log.cells, ",") : join_each(log.edges, ",", fraction));
  log.earlier_identities.clear();
  std::vector<std::string> labels;
  while (log.sort != Log::Sort::stored && log.edges.empty() &&
         labels.size() + 1 < log.cells.size()) {
    labels.push_back(log.cells[labels.size()]);
    log.earlier_identities.push_back(identity_with(join(labels, ",")));
  }
}

Log stored_value(const Item& item, const Rational& step, const std::string& meaning) {
  Log log{item, Log::Sort::stored};
  log.name = "stored_" + flat_name(item.name);
  log.step = step;
  log.cells = {"is present", meaning};
  set_identities(log);
  return log;
}

void read_logs(const yaml::Node* logs, RoleScope& scope) {
  Context& context = scope.context();
  Names names;
  for (const Log& stored : scope.role().logs) {
    names.reserve(stored.name);
  }
  context.for_each(logs, limits::kLogs, "logs", [&](const yaml::Entry& entry) {
    names.declare(entry);
    scope.role().logs.push_back(at_place(entry.location, [&] { return read_log(entry, scope); }));
  });
}

}  // namespace cw
