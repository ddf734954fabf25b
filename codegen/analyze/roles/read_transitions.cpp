#include "codegen/analyze/roles/read_transitions.hpp"

#include <fmt/format.h>

#include "codegen/analyze/canopen/read_requests.hpp"
#include "codegen/analyze/expr/evaluate.hpp"
#include "codegen/analyze/roles/surprises.hpp"
#include "codegen/model/limits.hpp"

namespace cw {
namespace {

using yaml::Mapping;
using yaml::Node;

std::vector<Action> read_actions(const Mapping& mapping, RoleScope& scope) {
  Context& context = scope.context();
  const Role& role = scope.role();
  std::vector<Action> actions;
  for (const yaml::Entry& entry : yaml::entries_of(mapping.find("set"))) {
    context.diagnostics.attempt([&] {
      if (!indices_of(role.outputs, entry.key).empty()) {
        throw ModelError(entry.location,
                         fmt::format("'{}' is an output, and an action cannot set it", entry.key),
                         "outputs belong to states: put it under the state's 'outputs'");
      }
      const std::vector<std::size_t> indices = context.find_all(role.variables, "variable", entry);
      const Port& variable = role.variables[indices.front()];
      if (variable.origin == Port::Origin::internal) {
        context.unknown(entry.location, "variable", entry.key, {});
      }
      if (variable.origin == Port::Origin::service || variable.origin == Port::Origin::copy ||
          variable.of_part) {
        throw ModelError(entry.location,
                         fmt::format("{} keeps '{}'",
                                     variable.of_part ? "a part" : "a CANopen service", entry.key),
                         "a role can only read it");
      }
      for (const std::size_t index : indices) {
        const Port& element = role.variables[index];
        const Target target{element.type, "variable '" + entry.key + "'", element.initial};
        actions.push_back({Action::Verb::set, index,
                           read_code(*entry.value, target.as_item(role.variables, index), scope)});
      }
      warn_of_lost_change(parse_expression(*entry.value), variable, scope);
    });
  }
  for (const Node* name : yaml::items_of(mapping.find("send"))) {
    const std::size_t message = scope.own_message(yaml::text_of(*name), name->location, true);
    actions.push_back({Action::Verb::send, message, {nullptr, name->text, name->location}});
  }
  for (const Action& command : read_nmt_actions(mapping.find("nmt"), scope)) {
    actions.push_back(command);
  }
  return actions;
}

void read_trigger(const Mapping& mapping, Transition& transition, RoleScope& scope) {
  Context& context = scope.context();
  std::vector<Expr> conditions;
  std::vector<std::string> words;
  if (const Node* receive = mapping.find("receive")) {
    mapping.refuse({"after"}, "'receive'");
    const std::size_t message = context.find(context.model.messages, "message", *receive);
    conditions.push_back(scope.arrived(message, receive->location));
    words.push_back("receive " + receive->text);
  }
  const Node* after = mapping.find("after");
  std::optional<Formula> when;
  if ((conditions.empty() && after == nullptr) || mapping.find("when") != nullptr) {
    when = read_condition(mapping.require("when", "ready"), scope);
  }
  if (after != nullptr) {
    const Converted time = to_milliseconds(parse_expression(*after), scope, 0);
    // A transition that the parameters switch off needs no timer.
    if (!when || !when->expr->is_false()) {
      conditions.push_back(time.known);
      conditions.push_back(scope.expired(scope.timer_of(transition.source), time.code));
    }
    words.push_back("after " + one_line(after->text));
  }
  if (when) {
    conditions.push_back(when->expr);
    words.push_back("when " + when->text);
  }
  transition.guard = at_place(transition.location, [&] { return ir::all(conditions); });
  transition.trigger = join(words, ", ");
}

std::size_t read_target(const Node& to, std::size_t source, RoleScope& scope) {
  const Role& role = scope.role();
  const std::size_t target = find_state(role, yaml::text_of(to), to.location, scope.context());
  if (role.states[target].region != role.states[source].region ||
      role.states[target].region == target) {
    throw ModelError(to.location, "a transition cannot cross the edge of a parallel region",
                     "put it on the state that holds the regions, and test with 'state is'");
  }
  return target;
}

/// Rejects an endless loop that a single transition causes. `test` and `sim` find longer loops.
void require_progress(const Transition& transition, const Mapping& mapping, const Role& role) {
  const bool sets = mapping.find("set") != nullptr;
  const bool stays_in_source =
      !transition.target || role.encloses(transition.source, *transition.target);
  const bool restarts_timer = transition.target && mapping.find("after") != nullptr &&
                              role.states[transition.source].region != transition.source;
  const bool guard_may_change =
      mapping.find("when") != nullptr && (sets || transition.target != std::nullopt);
  if (stays_in_source && mapping.find("receive") == nullptr && !restarts_timer &&
      !guard_may_change) {
    throw ModelError(transition.location, "this transition would be taken again and again",
                     "give it a 'to' that leaves the state, or a 'set' that ends its condition");
  }
}

Transition read_transition(const Node& node, std::size_t state, RoleScope& scope) {
  Diagnostics& diagnostics = scope.context().diagnostics;
  const Mapping mapping{node,
                        node.location,
                        "this transition",
                        {"when", "receive", "after", "to", "set", "send", "nmt"},
                        diagnostics};
  Transition transition;
  transition.location = node.location;
  transition.trace = mapping.trace();
  transition.source = state;
  const bool triggered = diagnostics.attempt([&] { read_trigger(mapping, transition, scope); });
  transition.actions = read_actions(mapping, scope);
  if (mapping.find("to") != nullptr ||
      (mapping.find("set") == nullptr && mapping.find("send") == nullptr &&
       mapping.find("nmt") == nullptr)) {
    transition.target = read_target(mapping.require("to", "idle"), state, scope);
  }
  if (!triggered) {
    throw AlreadyReported{};
  }
  require_progress(transition, mapping, scope.role());
  return transition;
}

}  // namespace

bool read_transitions(const Mapping& source, std::size_t state, RoleScope& scope) {
  Diagnostics& diagnostics = scope.context().diagnostics;
  Role& role = scope.role();
  const std::size_t errors = diagnostics.errors();
  const auto read_hook = [&](const std::string& key, std::vector<Action>& actions) {
    if (const Node* node = source.find(key)) {
      diagnostics.attempt([&] {
        const Mapping hook{
            *node, node->location, "'" + key + "'", {"set", "send", "nmt"}, diagnostics};
        actions = read_actions(hook, scope);
        role.states[state].trace.add(hook.trace());
      });
    }
  };
  read_hook("entry", role.states[state].entry);
  read_hook("exit", role.states[state].exit);

  bool whole = true;
  std::size_t count = 0;
  for (const Node* node : yaml::items_of(source.find("transitions"))) {
    if (++count > limits::kStateTransitions || role.transitions.size() >= limits::kTransitions) {
      diagnostics.error(node->location,
                        fmt::format("a state has at most {} transitions, and a role {}",
                                    limits::kStateTransitions, limits::kTransitions),
                        "join conditions with 'or', or move shared ones to an enclosing state");
      throw Diagnostics::TooMany{};
    }
    whole &= diagnostics.attempt(
        [&] { role.transitions.push_back(read_transition(*node, state, scope)); });
  }
  return whole && diagnostics.errors() == errors;
}

}  // namespace cw
