#include "tools/verify/explore/dead_ends.hpp"

namespace cw::explore {
namespace {

constexpr int kMovesToEscape = 2;

class EscapeVisitor final : public Visitor {
 public:
  EscapeVisitor(Stepper& stepper, const std::vector<std::set<Id>>& places)
      : stepper_(stepper), places_(places) {}

  void on_state(Search& search, Id state) override {
    for (std::size_t role = 0; role < places_.size(); ++role) {
      if (!places_[role].empty() &&
          places_[role].count(stepper_.place_of(search.states()[state], role)) == 0) {
        search.stop();
      }
    }
  }

 private:
  Stepper& stepper_;
  const std::vector<std::set<Id>>& places_;
};

Id first_settled(const Search& search, const Cycle& cycle) {
  Id state = cycle.first;
  while (!is_settled(search.states()[state])) {
    ++state;
  }
  return state;
}

}  // namespace

DeadEnds::DeadEnds(Stepper& stepper, const Disturbances& disturbances, MoveFinder finder,
                   std::int64_t window, const Limits& limits)
    : stepper_(stepper),
      flow_(stepper.model(), false),
      escapes_{disturbances.of_inputs},
      finder_(std::move(finder)),
      window_(window),
      limits_(limits),
      resting_(stepper.model().roles.size()) {
  escapes_.of_inputs.insert(escapes_.of_inputs.begin(),
                            &stepper.prepare(input_reset(stepper.model())));
  const std::vector<Role>& roles = stepper.model().roles;
  for (const Role& role : roles) {
    for (const Transition& transition : role.transitions) {
      awaited_[transition.guard.get()] =
          roles_awaited_by(position_of(role, roles), transition.guard);
    }
  }
}

DeadEnds::Places DeadEnds::places_in(const Search& search, const Cycle& cycle) {
  Places places(resting_.size());
  for (Id state = cycle.first; state < cycle.end; ++state) {
    for (std::size_t role = 0; role < places.size() && is_settled(search.states()[state]); ++role) {
      places[role].insert(stepper_.place_of(search.states()[state], role));
    }
  }
  return places;
}

void DeadEnds::note(const Search& search, const Cycle& cycle) {
  if (search.states()[cycle.first][kSilent] == 0) {
    cycles_.push_back(cycle);
  }
}

bool DeadEnds::is_final(std::size_t role, Id place) {
  const std::vector<bool>& active = stepper_.memoized(role).active_states(place);
  const std::vector<Transition>& transitions = stepper_.model().roles[role].transitions;
  return std::none_of(transitions.begin(), transitions.end(), [&](const Transition& transition) {
    return active[transition.source] && transition.target && !transition.switched_off;
  });
}

bool DeadEnds::is_initial(std::size_t role, Id place) {
  const std::vector<bool>& active = stepper_.memoized(role).active_states(place);
  std::vector<bool> initial(active.size());
  stepper_.model().roles[role].mark_entered(0, initial);
  return active == initial;
}

bool DeadEnds::meets_a_goal(const Id* state) {
  const std::vector<Property>& properties = stepper_.model().properties;
  const Id findings = stepper_.findings_in(state);
  return std::any_of(properties.begin(), properties.end(), [&](const Property& property) {
    return property.is_goal() &&
           stepper_.findings().of(findings, position_of(property, properties)) ==
               Finding::exercised;
  });
}

bool DeadEnds::is_meant(const Cycle& cycle, const Places& places, const Id* state) {
  bool one_has_ended = false;
  bool one_waits = false;
  bool one_waits_at_start = false;
  for (std::size_t role = 0; role < places.size(); ++role) {
    for (const Id place : places[role]) {
      if (is_final(role, place)) {
        one_has_ended = one_has_ended || !is_initial(role, place);
      } else if (!cycle.is_faulty || resting_[role].count(place) == 0) {
        (is_initial(role, place) && !cycle.has_moved ? one_waits_at_start : one_waits) = true;
      }
    }
  }
  if (!cycle.is_faulty &&
      (cycle.has_sent || cycle.has_moved || one_has_ended || meets_a_goal(state))) {
    return true;
  }
  return !one_waits && (one_has_ended || !one_waits_at_start);
}

/// The other roles whose states decide the signals or the frames that a guard waits for. A timeout
/// waits for nobody.
std::set<std::size_t> DeadEnds::roles_awaited_by(std::size_t role, const Expr& guard) const {
  const Model& model = stepper_.model();
  std::set<std::size_t> awaited;
  std::vector<Source> roots;
  model.roles[role].for_each_read(guard, [&](const Slot& slot) {
    if (const SignalWire* wire =
            slot.of == Slot::Of::input ? model.wire_to({role, slot.index}) : nullptr) {
      roots.push_back({model.roles[wire->from].output_values[wire->output], wire->from});
    }
    if (slot.of != Slot::Of::signal && slot.of != Slot::Of::arrived) {
      return;
    }
    const Message& message = model.messages[slot.owner];
    for (const Transmission& sent : model.roles[message.sender].transmissions) {
      if (sent.message == slot.owner && !message.period) {
        awaited.insert(message.sender);
      } else if (sent.message == slot.owner) {
        roots.push_back({sent.condition.expr, message.sender});
        roots.push_back({slot.of == Slot::Of::signal ? sent.signals[slot.index].expr : nullptr,
                         message.sender});
      }
    }
  });
  flow_.for_each_read_behind(roots, [&](const Source& read) {
    if (read.expr->slot.of == Slot::Of::state || read.expr->slot.of == Slot::Of::variable) {
      awaited.insert(DataFlow::owner_of(read));
    }
  });
  awaited.erase(role);
  return awaited;
}

/// False for a model with no output, which shows nothing of whether it is at work.
bool DeadEnds::has_only_safe_outputs(const Id* state) {
  const std::vector<Role>& roles = stepper_.model().roles;
  bool has_output = false;
  for (std::size_t role = 0; role < roles.size(); ++role) {
    has_output = has_output || !roles[role].outputs.empty();
    if (stepper_.memoized(role).ports(state[kNodes + role], Slot::Of::output) !=
        initial_codes(roles[role].outputs)) {
      return false;
    }
  }
  return has_output;
}

/// The places of those roles that each wait for another of them, if there are any.
std::optional<DeadEnds::Places> DeadEnds::waiting_for_each_other(const Places& places,
                                                                 const Id* state) {
  const bool does_nothing = has_only_safe_outputs(state);
  const ActiveStates active = active_states_in(places);
  Places waiting = places;
  const auto waits = [&](std::size_t role) {
    const std::vector<Transition>& transitions = stepper_.model().roles[role].transitions;
    return std::any_of(transitions.begin(), transitions.end(), [&](const Transition& transition) {
      const std::set<std::size_t>& awaited = awaited_.at(transition.guard.get());
      return active[role][transition.source] && transition.target && !transition.switched_off &&
             !active[role][*transition.target] &&
             (does_nothing ||
              !stepper_.memoized(role).coverage().has_entered(*transition.target)) &&
             std::any_of(awaited.begin(), awaited.end(),
                         [&](std::size_t other) { return !waiting[other].empty(); });
    });
  };
  for (Places before; before != waiting;) {
    before = waiting;
    for (std::size_t role = 0; role < waiting.size(); ++role) {
      if (!waits(role)) {
        waiting[role].clear();
      }
    }
  }
  return waiting != Places(waiting.size()) ? std::optional{waiting} : std::nullopt;
}

bool DeadEnds::has_way_out(const Id* state, const Places& places) {
  if (escapes_by(escapes_, state, places)) {
    return true;
  }
  Disturbances more = escapes_;
  for (const Step& step : finder_ ? finder_(Situation{stepper_, state}) : Steps{}) {
    more.of_inputs.push_back(&stepper_.prepare(step));
  }
  return more.of_inputs.size() > escapes_.of_inputs.size() && escapes_by(more, state, places);
}

bool DeadEnds::escapes_by(const Disturbances& moves, const Id* state, const Places& places) {
  EscapeVisitor visitor{stepper_, places};
  Search search{stepper_, window_, limits_, visitor};
  search.keep_only_settled();
  search.start_at(state);
  Rounds rounds{search, moves};
  for (int round = 0; round < kMovesToEscape; ++round) {
    rounds.run(true);
  }
  return search.is_stopped();
}

ActiveStates DeadEnds::active_states_in(const Places& places) {
  ActiveStates states;
  for (std::size_t role = 0; role < places.size(); ++role) {
    std::vector<bool>& all =
        states.emplace_back(places[role].empty() ? 0 : stepper_.model().roles[role].states.size());
    for (const Id place : places[role]) {
      const std::vector<bool>& active = stepper_.memoized(role).active_states(place);
      std::transform(all.begin(), all.end(), active.begin(), all.begin(), std::logical_or{});
    }
  }
  return states;
}

std::vector<DeadEnd> DeadEnds::find(const Search& search) {
  for (const Cycle& cycle : cycles_) {
    const Places places = cycle.is_faulty ? Places{} : places_in(search, cycle);
    for (std::size_t role = 0; role < places.size(); ++role) {
      resting_[role].insert(places[role].begin(), places[role].end());
    }
  }
  std::vector<DeadEnd> found;
  std::set<bool> kinds;
  for (auto cycle = cycles_.begin(); cycle != cycles_.end() && !limits_.deadline.has_passed();
       ++cycle) {
    const Id state = first_settled(search, *cycle);
    const Id* row = search.states()[state];
    if (kinds.count(cycle->has_moved) != 0) {
      continue;
    }
    std::optional<Places> stuck = places_in(search, *cycle);
    if (is_meant(*cycle, *stuck, row)) {
      stuck = cycle->is_faulty || meets_a_goal(row) ? std::nullopt
                                                    : waiting_for_each_other(*stuck, row);
    }
    if (stuck && !has_way_out(row, *stuck)) {
      kinds.insert(cycle->has_moved);
      found.push_back({cycle->has_moved ? kLivelock : kDeadlock, state, active_states_in(*stuck)});
    }
  }
  return found;
}

}  // namespace cw::explore
