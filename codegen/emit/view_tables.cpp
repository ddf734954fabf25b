#include "codegen/emit/view_tables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>
#include <set>

#include "codegen/emit/cpp_text.hpp"
#include "codegen/emit/view_device.hpp"
#include "codegen/model/limits.hpp"
#include "codegen/support/strings.hpp"

namespace cw {
namespace {

/// MSM's compile time grows with the square of a table's length, so a long one is split.
constexpr std::size_t kLongestTable = limits::kStateTransitions;
constexpr std::size_t kLongestGuardName = 48;

using TableRow = std::array<std::string, 5>;

std::string state_type(const Role& role, std::size_t state) {
  static const std::set<std::string> kTableWords = {"Row", "Step", "If", "Go", "Stay", "State"};
  const std::string name = cpp::type_name(role.states[state].name);
  if (state == 0) {
    return "any_state";
  }
  return kTableWords.count(name) != 0 ? name + "_" : name;
}

/// "when x > 5 A" gives `when_x_above_5_a`.
std::string guard_name(std::string trigger) {
  for (const auto& [symbol, word] :
       {std::pair{"==", " is "}, std::pair{"!=", " is not "}, std::pair{"<=", " at most "},
        std::pair{">=", " at least "}, std::pair{"<", " below "}, std::pair{">", " above "}}) {
    trigger = replace_all(trigger, symbol, word);
  }
  std::replace_if(
      trigger.begin(), trigger.end(), [](char c) { return !is_word_character(c); }, ' ');
  const std::vector<std::string> lines =
      wrap(replace_all(snake_case(trigger), "_", " "), kLongestGuardName);
  return replace_all(lines.front(), " ", "_") + (lines.size() > 1 ? "_etc" : "");
}

std::vector<std::string> aligned(const std::vector<TableRow>& rows) {
  std::array<std::size_t, 5> widths{};
  for (const TableRow& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i) {
      widths[i] = std::max(widths[i], row[i].size() + 1);
    }
  }
  std::vector<std::string> lines;
  for (const TableRow& row : rows) {
    const std::string comma = lines.empty() ? "" : ",";
    std::string line;
    for (std::size_t i = 0; i + 1 < row.size(); ++i) {
      line += fmt::format("{:{}} ", row[i] + comma, widths[i]);
    }
    lines.push_back(line + row.back());
  }
  return lines;
}

/// Empty for a PDO that is not present.
std::string sending_statement(const Model& model, const Role& role, std::size_t message) {
  for (const Device& device : role.devices) {
    for (const Pdo& pdo : device.tpdos) {
      if (pdo.message == message) {
        return pdo.present ? fmt::format("d.{}.tpdo_{}.trigger();",
                                         device_member(position_of(device, role.devices)),
                                         position_of(pdo, device.tpdos))
                           : "";
      }
    }
  }
  return fmt::format("d.schedules.{}.due = true;", cpp::identifier(model.messages[message].name));
}

std::string action_statement(const Model& model, const Role& role, const Action& action,
                             LogicView& logic) {
  const std::string services = "d." + device_member(action.device);
  switch (action.verb) {
    case Action::Verb::set:
      return fmt::format(
          "{} = {};", logic.writer().place({Slot::Of::variable, action.target}),
          logic.writer().raw(action.value.expr, cpp::Field{role.variables[action.target]}));
    case Action::Verb::send:
      return sending_statement(model, role, action.target);
    case Action::Verb::command:
      return fmt::format("{}.order_{}.command = cw::canopen::NmtCommand::{};", services,
                         action.target, action.value.text);
    default:
      break;
  }
  // The status changes at once, so that no guard in this round takes the last job's for this one's.
  const bool starts = action.verb == Action::Verb::start_job;
  return fmt::format(
      "{} = cw::raw({}.client.{});",
      logic.writer().place({Slot::Of::variable, role.devices[action.device].job_status.value()}),
      services, starts ? fmt::format("start({}, {})", action.target, action.end) : "cancel()");
}

class TableBuilder {
 public:
  TableBuilder(const Model& model, const Role& role, LogicView& logic)
      : model_(model), role_(role), logic_(logic) {}

  Json build() {
    const std::vector<Transition>& all = role_.transitions;
    for (auto first = all.begin(); first != all.end();) {
      const auto last = std::find_if(first, all.end(), [&](const Transition& transition) {
        return transition.source != first->source;
      });
      if (rows_.size() + static_cast<std::size_t>(last - first) > kLongestTable) {
        close_table();
      }
      sources_.push_back(first->source);
      for (; first != last; ++first) {
        add_row(*first, position_of(*first, all) + 1);
      }
    }
    close_table();
    return {{"guards", guards_},
            {"actions", actions_},
            {"states", each(states_, [&](std::size_t state) { return state_view(state); })},
            {"tables", tables_}};
  }

 private:
  [[nodiscard]] Json state_view(std::size_t state) const {
    return {{"name", state_identifier(role_, state)}, {"type", state_type(role_, state)}};
  }

  std::string add_guard(const Transition& transition, std::size_t number) {
    std::string name = guard_name(transition.trigger);
    for (auto twin = named_.find(name); twin != named_.end(); twin = named_.find(name)) {
      if (same(twin->second, transition.guard)) {
        return name;
      }
      name += fmt::format("_{}", number);
    }
    named_.emplace(name, transition.guard);
    guards_.push_back(logic_.function(name, transition.guard, transition.trigger, true));
    return name;
  }

  void add_row(const Transition& transition, std::size_t number) {
    std::string action = std::to_string(number);
    if (!transition.actions.empty()) {
      const std::string name = "action_" + action;
      actions_.push_back(
          {{"name", name},
           {"statements", action_statements(model_, role_, transition.actions, logic_)}});
      action += ", " + name;
    }
    states_.insert({transition.source, transition.target.value_or(transition.source)});
    rows_.push_back({state_type(role_, transition.source), "Step",
                     transition.target ? state_type(role_, *transition.target) : "none",
                     fmt::format("{}<{}>", transition.target ? "Go" : "Stay", action),
                     fmt::format("If<{}>", add_guard(transition, number))});
  }

  void close_table() {
    if (rows_.empty()) {
      return;
    }
    rows_.insert(rows_.begin(), {"from", "event", "to", "action", "guard"});
    const std::vector<std::string> lines = aligned(rows_);
    tables_.push_back(
        {{"number", tables_.size() + 1},
         {"heading", lines.front()},
         {"rows", std::vector<std::string>{lines.begin() + 1, lines.end()}},
         {"sources", each(sources_, [&](std::size_t state) { return state_view(state); })}});
    rows_.clear();
    sources_.clear();
  }

  const Model& model_;
  const Role& role_;
  LogicView& logic_;
  std::map<std::string, Expr> named_;
  std::set<std::size_t> states_;
  std::vector<TableRow> rows_;
  std::vector<std::size_t> sources_;
  Json guards_ = Json::array();
  Json actions_ = Json::array();
  Json tables_ = Json::array();
};

}  // namespace

std::string state_identifier(const Role& role, std::size_t state) {
  return state == 0 ? "any_" : cpp::identifier(role.states[state].name);
}

std::vector<std::string> action_statements(const Model& model, const Role& role,
                                           const std::vector<Action>& actions, LogicView& logic) {
  std::vector<std::string> statements;
  statements.reserve(actions.size());
  for (const Action& action : actions) {
    if (const std::string statement = action_statement(model, role, action, logic);
        !statement.empty()) {
      statements.push_back(statement);
    }
  }
  return statements;
}

Json tables_view(const Model& model, const Role& role, LogicView& logic) {
  return TableBuilder{model, role, logic}.build();
}

}  // namespace cw
