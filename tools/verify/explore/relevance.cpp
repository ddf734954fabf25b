#include "tools/verify/explore/relevance.hpp"

#include "tools/verify/explore/data_flow.hpp"

namespace cw::explore {
namespace {

/// A frame's signals also matter if they count or choose a page, or if a CANopen service may act on
/// them.
std::vector<Source> signals_that_steer(const Model& model) {
  std::set<std::size_t> served;
  for (const Role& role : model.roles) {
    for (const Device& device : role.devices) {
      served.insert(device.bus);
    }
  }
  std::vector<Source> sources;
  for (const Role& role : model.roles) {
    for (const Transmission& sent : role.transmissions) {
      const Message& message = model.messages[sent.message];
      for (std::size_t i = 0; i < sent.signals.size(); ++i) {
        const auto selects = [&](const Signal& signal) {
          return signal.multiplexing && signal.multiplexing->selector == i;
        };
        if (served.count(message.bus) != 0 || message.signals[i].counter ||
            std::any_of(message.signals.begin(), message.signals.end(), selects)) {
          sources.push_back({sent.signals[i].expr, position_of(role, model.roles)});
        }
      }
    }
  }
  return sources;
}

bool only_sets(const std::vector<Action>& actions, const std::set<std::size_t>& variables) {
  return std::all_of(actions.begin(), actions.end(), [&](const Action& action) {
    return action.verb == Action::Verb::set && variables.count(action.target) != 0;
  });
}

void add_idle_transitions(const Role& role, Irrelevant& irrelevant) {
  for (const State& state : role.states) {
    const std::size_t index = position_of(state, role.states);
    bool is_idle = state.timer && state.children.empty() &&
                   only_sets(state.entry, irrelevant.variables) &&
                   only_sets(state.exit, irrelevant.variables);
    std::set<std::size_t> own;
    for (const Transition& transition : role.transitions) {
      if (transition.source == index) {
        own.insert(position_of(transition, role.transitions));
        is_idle = is_idle && transition.target == index &&
                  only_sets(transition.actions, irrelevant.variables);
      }
    }
    if (is_idle) {
      irrelevant.transitions.insert(own.begin(), own.end());
      irrelevant.timers.insert(*state.timer);
    }
  }
}

}  // namespace

std::vector<Irrelevant> irrelevant_parts(const Model& model, bool with_own_properties) {
  std::vector<Irrelevant> all(model.roles.size());
  for (const Role& role : model.roles) {
    // SDO can read a device's variables, so all of them stay.
    for (std::size_t i = 0; role.devices.empty() && i < role.variables.size(); ++i) {
      all[position_of(role, model.roles)].variables.insert(i);
    }
  }
  const DataFlow flow{model, with_own_properties};
  std::vector<Source> roots = signals_that_steer(model);
  roots.insert(roots.end(), flow.conditions().begin(), flow.conditions().end());
  flow.for_each_read_behind(roots, [&](const Source& read) {
    if (read.expr->slot.of == Slot::Of::variable) {
      all[DataFlow::owner_of(read)].variables.erase(read.expr->slot.index);
    }
  });
  for (const Role& role : model.roles) {
    add_idle_transitions(role, all[position_of(role, model.roles)]);
  }
  return all;
}

}  // namespace cw::explore
