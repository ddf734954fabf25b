#include "tools/verify/prove/role_encoding.hpp"

#include "cw/node.hpp"
#include "tools/verify/prove/flow_step.hpp"
#include "tools/verify/prove/repeats.hpp"

namespace cw::prove {

RoleEncoding::RoleEncoding(z3::context& z, const Model& model, std::size_t role, Services services,
                           Rounds rounds)
    : state_(z, model, role),
      events_(state_),
      machine_(state_,
               [this](Store& store, const Action& action) {
                 if (action.verb != Action::Verb::command) {
                   devices_[action.device].act(store, action);
                 }
               }),
      rounds_(rounds),
      count_(state_.add_cell("transitions", false)),
      noted_(state_.add_cell("has_taken", true)),
      taken_(state_.role.transitions.size(), z.bool_val(false)) {
  for (const Device& device : state_.role.devices) {
    devices_.emplace_back(state_, events_, device, services);
  }
  const Store initial = initial_store();
  const Store next = next_store();
  for (Cell cell = 0; cell < next.size(); ++cell) {
    if (state_.is_variable(cell)) {
      const auto found = limits_.find(cell);
      system_.variables.push_back({state_.now()[cell], initial[cell], next[cell],
                                   found == limits_.end() ? z.bool_val(true) : found->second,
                                   state_.group_of(cell), state_.rank_of(cell)});
    }
  }
  system_.choices = state_.choices;
}

/// The inputs, the configuration, what is stored and the monitor stay as they are.
void RoleEncoding::boot(Store& store) {
  const Role& role = state_.role;
  for (std::size_t state = 1; state < role.states.size(); ++state) {
    store.clear(state_.active[state]);
  }
  for (std::size_t i = 0; i < role.variables.size(); ++i) {
    if (!role.variables[i].is_stored) {
      store.set(state_.variables[i], number(state_.z, role.variables[i].initial));
    }
  }
  for (const auto& [message, memory] : state_.memories) {
    const auto forget = [&](const RoleState::Heard& heard) {
      if (heard.by_node != heard.by_monitor) {
        store.clear(heard.by_node);
      }
    };
    forget(memory.heard);
    store.clear(memory.arrived);
    for (const auto& signal : memory.signals) {
      forget(signal.second.heard);
    }
  }
  for (std::size_t timer = 0; timer < role.timers.size(); ++timer) {
    if (!is_silence_timer(role, timer)) {
      store.clear(state_.node_timers[timer].age);
    }
  }
  for (const RoleState::Sending& sending : state_.sendings) {
    for (const Cell cell : {sending.clock.age, sending.clock.running, sending.due}) {
      store.clear(cell);
    }
  }
  for (DeviceRules& device : devices_) {
    device.reset(store);
  }
  machine_.start(store);
}

Store RoleEncoding::initial_store() {
  Store store = state_.zeros();
  const auto pick = [&](const std::vector<Port>& ports, const std::vector<Cell>& cells) {
    for (std::size_t i = 0; i < ports.size(); ++i) {
      store.set(cells[i],
                state_.add_choice("first_" + ports[i].name, ports[i].type, ports[i].initial));
    }
  };
  pick(state_.role.inputs, state_.inputs);
  pick(state_.role.config, state_.config);
  for (const Port& port : state_.role.variables) {
    if (const std::size_t i = position_of(port, state_.role.variables); port.is_stored) {
      state_.first_stored.emplace(
          i, state_.add_choice("stored_" + port.name, port.type, port.initial));
      store.set(state_.variables[i], state_.first_stored.at(i));
    }
  }
  boot(store);
  run_rounds(store);
  return store;
}

void RoleEncoding::take_inputs(Store& store) {
  std::vector<Term> given;
  for (const Port& port : state_.role.inputs) {
    given.push_back(state_.add_choice(port.name, port.type, port.initial));
    state_.choices.back().usual = store[state_.inputs[given.size() - 1]];
  }
  const Term comes = events_.add(
      [this, given](const Values& values) {
        Step step;
        step.verb = Step::Verb::set;
        for (std::size_t i = 0; i < given.size(); ++i) {
          if (values(given[i]) != values(state_.now()[state_.inputs[i]])) {
            step.ports.push_back({state_.index, i, values(given[i])});
          }
        }
        return step.ports.empty() ? std::vector<Step>{} : std::vector{step};
      },
      Events::Sort::inputs, 0, given);
  for (std::size_t i = 0; i < given.size(); ++i) {
    store.set_if(comes, state_.inputs[i], given[i]);
  }
}

void RoleEncoding::limit(Cell cell, const Term& condition) {
  Term& all = limits_.try_emplace(cell, state_.z.bool_val(true)).first->second;
  all = both(all, condition);
}

/// Whether the message comes from a peer, and not through an RPDO.
bool RoleEncoding::comes_plainly(std::size_t message) const {
  return state_.model.messages[message].sender != state_.index &&
         std::none_of(devices_.begin(), devices_.end(),
                      [&](const DeviceRules& device) { return device.takes(message); });
}

void RoleEncoding::take_time(Store& store) {
  const Store& now = state_.now();
  const Term time = state_.add_choice(
      "time", false, [](const Term& value) { return value >= 1; }, 1);
  std::vector<Repeat> repeats;
  std::map<Cell, Term> repeated;
  Term some_repeat = state_.z.bool_val(false);
  for (const auto& [message, memory] : state_.memories) {
    if (const auto repeat = comes_plainly(message) ? repeat_of(state_, message) : std::nullopt) {
      repeats.push_back(*repeat);
      some_repeat = either(some_repeat, repeat->happens);
      repeated.emplace(memory.age, repeat->happens);
    }
  }
  const Term passes = events_.add(
      [this, time, repeats](const Values& values) {
        return waiting_steps(state_, repeats, values(time), values);
      },
      Events::Sort::time, 0, {time, some_repeat});
  const auto run_until = [&](const RoleState::Clock& clock, const Term& threshold) {
    const auto found = repeated.find(clock.age);
    const Term restarts = found != repeated.end() ? found->second : state_.z.bool_val(false);
    const Term runs = both(passes, now[clock.running]);
    const Term& age = now[clock.age];
    const Term later = choose(restarts, state_.z.int_val(1), age + time);
    // A stopped timer is at zero. Stating that keeps its age out of the lemmas.
    store.set(clock.age,
              choose(now[clock.running], choose(passes, later, age), state_.z.int_val(0)));
    limit(clock.age,
          z3::implies(both(runs, negation(restarts)) && age < threshold, age + time <= threshold));
  };
  const auto run_all = [&](const Logic& logic, const auto& clocks, Translator view) {
    for (std::size_t timer = 0; timer < clocks.size(); ++timer) {
      for (const Expr& threshold : logic.timers[timer].thresholds) {
        run_until(clocks[timer], view.code(threshold));
      }
    }
  };
  run_all(state_.role, state_.node_timers, state_.node_view(now));
  run_all(state_.monitor, state_.monitor_timers, state_.monitor_view(now));
  for (const auto& [property, clock] : state_.owed) {
    run_until(clock, number(state_.z, state_.model.properties[property].within));
  }
  for (std::size_t i = 0; i < state_.sendings.size(); ++i) {
    if (const auto period = state_.model.messages[state_.role.transmissions[i].message].period) {
      const RoleState::Sending& sending = state_.sendings[i];
      run_until(sending.clock, number(state_.z, *period));
      const Term is_over = store[sending.clock.age] >= number(state_.z, *period);
      store.set_if(is_over, sending.due, state_.z.bool_val(true));
      store.clear_if(is_over, sending.clock.age);
    }
  }
  for (const Flow& flow : state_.role.flows) {
    const FlowStep step = flow_step(state_, flow, time);
    store.set_if(passes, state_.variables[flow.variable], step.value);
    limit(state_.variables[flow.variable], z3::implies(passes, step.passes_no_mark));
  }
  for (const DeviceRules& device : devices_) {
    limit(state_.busy, z3::implies(passes, device.lets_time_pass()));
  }
}

void RoleEncoding::take_frames(Store& store) {
  for (const auto& memory : state_.memories) {
    const std::size_t message = memory.first;
    const Message& layout = state_.model.messages[message];
    if (!comes_plainly(message)) {
      continue;
    }
    const Term comes = events_.add(
        [this, message, bus = layout.bus](const Values& values) {
          return frame_steps(events_.frames_of(message, values), bus);
        },
        Events::Sort::frame, message);
    events_.store_frame(store, comes, message, events_.signals_of(message));
  }
  Term restarts = state_.z.bool_val(false);
  for (DeviceRules& device : devices_) {
    restarts = either(restarts, device.receive(store));
  }
  Store restarted = store;
  boot(restarted);
  store.take_if(restarts, restarted);
}

void RoleEncoding::update_timers(Store& store, const Logic& logic,
                                 const std::vector<RoleState::Clock>& clocks) {
  // Clearing an age changes no condition, since conditions read an age only while its timer runs.
  const Store before = store;
  Translator view = &logic == &state_.role ? state_.node_view(before) : state_.monitor_view(before);
  for (std::size_t timer = 0; timer < clocks.size(); ++timer) {
    if (!is_silence_timer(logic, timer)) {
      const Term runs = view.flag(logic.timers[timer].running);
      store.set(clocks[timer].running, runs);
      store.clear_if(negation(runs), clocks[timer].age);
    }
  }
}

void RoleEncoding::send(Store& store, std::size_t transmission) {
  const Transmission& sent = state_.role.transmissions[transmission];
  const RoleState::Sending& sending = state_.sendings[transmission];
  const Store before = store;
  Translator view = state_.node_view(before);
  const Term may = view.flag(sent.condition.expr);
  Term is_due = before[sending.due];
  if (state_.model.messages[sent.message].period) {
    is_due = is_due || !before[sending.clock.running];
    store.set(sending.clock.running, may);
    store.clear_if(negation(may), sending.clock.age);
  }
  // A long message stays due while another transfer is open, which the peer can draw out.
  const Message& message = state_.model.messages[sent.message];
  const Term waits =
      message.is_long() ? state_.add_flag_choice("link_is_busy") : state_.z.bool_val(false);
  const Term goes = both(both(may, is_due), negation(waits));
  store.set(sending.due, both(both(may, is_due), waits));
  std::vector<Term> codes;
  codes.reserve(sent.signals.size());
  for (const Formula& signal : sent.signals) {
    codes.push_back(view.term(signal.expr));
  }
  events_.store_frame(store, goes, sent.message, codes);
  if (sent.count) {
    const Cell cell = state_.variables[*sent.count];
    const Interval& round = message.signals[message.counter().value()].counter.value().codes;
    store.set_if(goes, cell,
                 z3::ite(before[cell] < number(state_.z, round.high), before[cell] + 1,
                         number(state_.z, round.low)));
  }
}

void RoleEncoding::settle(Store& store) {
  update_timers(store, state_.role, state_.node_timers);
  for (const Flow& flow : state_.role.flows) {
    store.set(state_.variables[flow.variable], state_.node_view(store).code(flow.settled));
  }
  for (DeviceRules& device : devices_) {
    device.send(store);
  }
  for (std::size_t i = 0; i < state_.sendings.size(); ++i) {
    send(store, i);
  }
  update_timers(store, state_.monitor, state_.monitor_timers);
  const Store before = store;
  Translator view = state_.monitor_view(before);
  for (const auto& [number, clock] : state_.owed) {
    const Property& property = state_.model.properties[number];
    const Term is_owed = both(either(before[clock.running], view.flag(property.trigger.expr)),
                              negation(view.flag(property.condition.expr)));
    store.set(clock.running, is_owed);
    store.clear_if(negation(is_owed), clock.age);
    if (property.stays) {
      const Cell cell = state_.has_responded.at(number);
      store.set(cell, both(view.flag(property.trigger.expr),
                           either(before[cell], view.flag(property.condition.expr))));
    }
  }
}

/// Returns the condition under which the services need another round.
Term RoleEncoding::serve(Store& store, const Term& is_due) {
  Store served = store;
  for (DeviceRules& device : devices_) {
    device.serve(served);
  }
  Term have_changed = state_.z.bool_val(false);
  for (const std::size_t variable : state_.role.service_feedback()) {
    const Cell cell = state_.variables[variable];
    have_changed = either(have_changed, served[cell] != store[cell]);
  }
  store.take_if(is_due, served);
  return both(is_due, have_changed);
}

void RoleEncoding::run_rounds(Store& store) {
  Term moves = state_.z.bool_val(true);
  Term count = choose(store[state_.busy], store[count_], state_.z.int_val(0));
  for (int round = 1; round <= rounds_.count; ++round) {
    const Term services_have_changed = serve(store, moves);
    // Once the node has settled, another round of transitions changes nothing.
    std::vector<Term> taken;
    if (round < rounds_.count || !rounds_.are_enough) {
      machine_.offer(store, taken);
    }
    moves = state_.z.bool_val(false);
    for (std::size_t i = 0; i < taken.size(); ++i) {
      moves = either(moves, taken[i]);
      taken_[i] = either(taken_[i], taken[i]);
      count = count + as_number(taken[i]);
      if (i == rounds_.noted) {
        store.set(noted_, either(store[noted_], taken[i]));
      }
    }
    if (round < rounds_.count || !rounds_.are_enough) {
      count = count + as_number(both(services_have_changed, negation(moves)));
      moves = either(moves, services_have_changed);
    }
    for (const auto& memory : state_.memories) {
      store.clear(memory.second.arrived);
    }
  }
  Store settled = store;
  settle(settled);
  store.take_if(negation(moves), settled);
  store.set(state_.busy, moves);
  store.set(count_, rounds_.are_counted ? count : state_.z.int_val(0));
}

Store RoleEncoding::next_store() {
  Store store = state_.now();
  take_time(store);
  take_inputs(store);
  take_frames(store);
  run_rounds(store);
  return store;
}

Term RoleEncoding::has_taken_more_than(std::size_t transitions) const {
  return state_.now()[count_] > static_cast<int>(transitions);
}

Term RoleEncoding::is_settled_with(const Expr& of_monitor) {
  return !is_busy() && state_.monitor_view(state_.now()).flag(of_monitor);
}

Term RoleEncoding::triggers(std::size_t property) {
  return is_settled_with(state_.model.properties[property].trigger.expr);
}

Term RoleEncoding::violates(std::size_t property) {
  const Property& rule = state_.model.properties[property];
  const Store& now = state_.now();
  const Term is_unmet = !state_.monitor_view(now).flag(rule.condition.expr);
  if (const auto owed = state_.owed.find(property); owed != state_.owed.end()) {
    const Term is_late =
        now[owed->second.running] && now[owed->second.age] >= number(state_.z, rule.within);
    return !is_busy() && is_unmet &&
           (rule.stays ? is_late || now[state_.has_responded.at(property)] : is_late);
  }
  return (rule.form == Property::Form::whenever ? triggers(property) : !is_busy()) && is_unmet;
}

}  // namespace cw::prove
