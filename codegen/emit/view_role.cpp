// A role's header and source file.
#include <fmt/format.h>

#include <map>

#include "codegen/emit/cpp_text.hpp"
#include "codegen/emit/view_device.hpp"
#include "codegen/emit/view_machine.hpp"
#include "codegen/emit/view_messages.hpp"
#include "codegen/emit/view_transport.hpp"
#include "codegen/support/strings.hpp"
#include "cw/node.hpp"

namespace cw {
namespace {

class RoleViewBuilder {
 public:
  RoleViewBuilder(const Model& model, const Role& role)
      : model_(model), role_(role), logic_(model, role, &role) {
    for (const State& state : role.states) {
      slots_.emplace(state.region, slots_.size());
    }
  }

  Json build() {
    // The explorer finds the variables in a snapshot right after the ages.
    const Json variables = logic_.keep_ports(role_.variables, Slot::Of::variable, true);
    logic_.save("d.status", {0, static_cast<int>(Status::unsettled)});
    for (const auto& [region, slot] : slots_) {
      logic_.save(fmt::format("d.active[{}]", slot),
                  {0, static_cast<std::int64_t>(role_.states[region].last)});
    }
    Json view = {
        {"name", cpp::identifier(role_.name)},
        {"comment", cpp::comment_lines(role_.trace)},
        {"regions", slots_.size()},
        {"states", each(role_.states, [&](const State& state) { return state_view(state); })},
        {"ports",
         {{"Inputs", members_view(role_.inputs)},
          {"Outputs", members_view(role_.outputs)},
          {"Variables", members_view(role_.variables)},
          {"Config", members_view(role_.config)}}},
        {"variables", variables},
        {"service_feedback",
         each(role_.service_feedback(),
              [&](std::size_t variable) { return cpp::Field{role_.variables[variable]}.name(); })},
        {"config", logic_.keep_ports(role_.config, Slot::Of::config, false)},
        {"outputs", each(role_.outputs, [&](const Port& port) { return output_view(port); })},
        {"transmissions", each(role_.transmissions,
                               [&](const Transmission& sent) { return transmission_view(sent); })},
        {"devices", each(role_.devices,
                         [&](const Device& device) {
                           return device_view(model_, role_, position_of(device, role_.devices),
                                              logic_);
                         })},
        {"logs", each(role_.logs, [&](const Log& log) { return log_view(log); })},
        {"machine", machine_view(model_, role_, logic_)}};
    view["flows"] = each(role_.flows, [&](const Flow& flow) { return flow_view(flow); });
    view["moved_ids"] = moved_ids_view(model_, role_, logic_.writer());
    view["channels"] = channels_view(model_, role_, logic_.writer());
    view["services"] = services_of(view);
    // Without transitions the states never change, so the role needs no state machine library.
    view["msm"] = model_.engine == EngineKind::msm && !role_.transitions.empty()
                      ? msm_view(model_, role_, view["machine"])
                      : Json{};
    view["logic"] = logic_.finish();
    return view;
  }

 private:
  /// The members of the node's data that archive themselves.
  static Json services_of(const Json& view) {
    Json services = view["channels"];
    for (const Json& device : view["devices"]) {
      services.push_back({{"member", device["member"]}, {"type", device["type"]}});
      services.insert(services.end(), device["kept"].begin(), device["kept"].end());
    }
    return services;
  }

  Json flow_view(const Flow& flow) {
    cpp::ExprWriter& writer = logic_.writer();
    const cpp::Field field{role_.variables[flow.variable]};
    return {{"name", field.name()},
            {"type", field.raw_type()},
            {"settled", writer.raw(flow.settled, field)},
            {"rate", writer.number(flow.rate, Word::i64)},
            {"bound", writer.number(flow.bound, Word::i64)},
            {"marks", each(flow.marks, [](const Flow::Mark& mark) {
               const std::string offset = cpp::literal(mark.offset, Word::i64);
               return mark.step == 0 ? fmt::format("until_level({}, soonest)", offset)
                                     : fmt::format("until_step({}, {}, soonest)",
                                                   cpp::literal(mark.step, Word::i64), offset);
             })}};
  }

  Json stored_view(const Log& log) {
    Json view = {{"name", cpp::identifier(log.name)},
                 {"comment", std::vector<std::string>{"Whether a value is stored, and its code."}},
                 {"identity", format_hex(log.identity, 8) + "U"},
                 {"earlier_identities", ""},
                 {"size", log.size()},
                 {"is_histogram", true},
                 {"is_stored", true},
                 {"episode", ""}};
    if (log.device) {
      view["slot"] = fmt::format("{}_saved.slots[{}]", device_member(*log.device), log.place);
    } else {
      const cpp::Field field{role_.variables[log.place]};
      view.update({{"slot", ""}, {"variable", field.name()}, {"member", field.member()}});
    }
    return view;
  }

  Json state_view(const State& state) {
    const std::size_t index = position_of(state, role_.states);
    return {{"name", state_identifier(role_, index)},
            {"comment", index == 0 ? std::vector<std::string>{"The role as a whole."}
                                   : cpp::comment_lines(state.trace)},
            {"info", fmt::format("{}, {}, {}, {}, {}", state.parent, state.last, state.region,
                                 slots_.at(state.region), role_.innermost_initial(index))}};
  }

  Json output_view(const Port& port) {
    const cpp::Field field{port};
    const Expr& value = role_.output_values[position_of(port, role_.outputs)];
    return {{"member", field.member()}, {"code", logic_.writer().raw(value, field)}};
  }

  Json log_view(const Log& log) {
    if (log.sort == Log::Sort::stored) {
      return stored_view(log);
    }
    cpp::ExprWriter& writer = logic_.writer();
    const std::string name = cpp::identifier(log.name);
    std::string cell = writer.number(log.cell.expr, Word::u32);
    if (log.sort == Log::Sort::durations) {
      cell = join_each(log.edges, " + ", [](const Rational& edge) {
        return fmt::format("(episode.length >= {}U ? 1U : 0U)", (edge * 1000).str());
      });
    }
    const std::string candidate =
        fmt::format("One count is {}.{}", log.describe_count(),
                    log.cells.empty() ? "" : " Cells: " + join(log.cells, "; ") + ".");
    const bool is_timed = log.sort == Log::Sort::time || log.sort == Log::Sort::total;
    return {{"name", name},
            {"comment", cpp::comment_lines(log.trace, candidate)},
            {"identity", format_hex(log.identity, 8) + "U"},
            {"earlier_identities",
             join_each(log.earlier_identities, ", ",
                       [](std::uint32_t identity) { return format_hex(identity, 8) + "U"; })},
            {"size", log.size()},
            {"is_histogram", !log.cells.empty()},
            {"is_stored", false},
            {"episode", is_timed ? "" : (log.sort == Log::Sort::count ? "begins" : "ends")},
            {"condition", writer.condition(log.condition.expr)},
            {"and_known",
             log.cell_known->is_true() ? "" : " && (" + writer.condition(log.cell_known) + ")"},
            {"cell", log.cells.empty() ? name : fmt::format("{}[{}]", name, cell)},
            {"amount",
             log.amount.expr ? writer.bits(log.amount.expr) + " * std::uint64_t{time}" : "time"}};
  }

  Json transmission_view(const Transmission& sent) {
    const Message& message = model_.messages[sent.message];
    const std::string name = cpp::identifier(message.name);
    if (message.period) {
      logic_.save("d.schedules." + name + ".age", {0, *message.period - 1});
      logic_.save_flag("d.schedules." + name + ".running");
    }
    logic_.save_flag("d.schedules." + name + ".due");
    const std::string condition = logic_.writer().condition(sent.condition.expr);
    (void)logic_.writer().take_parameters();
    Json signals = Json::array();
    for (std::size_t i = 0; i < message.signals.size(); ++i) {
      const cpp::Field field{message.signals[i]};
      signals.push_back(
          {{"member", field.member()}, {"code", logic_.writer().raw(sent.signals[i].expr, field)}});
    }
    const std::string count =
        sent.count
            ? fmt::format("{}::advance({});",
                          rolling_type(message.signals[message.counter().value()].counter.value()),
                          logic_.writer().place({Slot::Of::variable, *sent.count}))
            : "";
    return {{"name", name},
            {"index", sent.message},
            {"is_long", message.is_long()},
            {"count", count},
            {"builder", cpp::identifier("build_" + message.name)},
            {"type", cpp::type_name(message.name)},
            {"period", message.period.value_or(0)},
            {"condition", condition},
            {"parameters", logic_.writer().take_parameters()},
            {"signals", signals}};
  }

  const Model& model_;
  const Role& role_;
  LogicView logic_;
  std::map<std::size_t, std::size_t> slots_;  ///< By region.
};

}  // namespace

Json role_view(const Model& model, const Role& role) {
  return RoleViewBuilder{model, role}.build();
}

}  // namespace cw
