#include "tools/verify/prove/likely_invariants.hpp"

namespace cw::prove {
namespace {

class InvariantCandidates {
 public:
  explicit InvariantCandidates(RoleEncoding& encoding)
      : state_(encoding.state()),
        now_(state_.now()),
        node_(state_.node_view(now_)),
        monitor_(state_.monitor_view(now_)),
        facts_(encoding.machine().structure(now_)) {
    add_ranges(state_.role.inputs, state_.inputs);
    add_ranges(state_.role.variables, state_.variables);
    add_ranges(state_.role.config, state_.config);
    add_memories();
    add_timers(state_.role, state_.node_timers, node_);
    add_timers(state_.monitor, state_.monitor_timers, monitor_);
    add_sendings();
    add_debts();
    add_stays();
    add_longer_lasting();
    for (const Flow& flow : state_.role.flows) {
      add_once_settled(now_[state_.variables[flow.variable]] == node_.code(flow.settled));
    }
    for (const Transition& transition : state_.role.transitions) {
      add_once_settled(!both(now_[state_.active[transition.source]], node_.flag(transition.guard)));
    }
    for (const DeviceRules& device : encoding.devices()) {
      for (const Term& fact : device.likely_invariants()) {
        facts_.push_back(fact);
      }
    }
  }

  [[nodiscard]] const std::vector<Term>& facts() const { return facts_; }

 private:
  void add_once_settled(const Term& fact) { facts_.push_back(now_[state_.busy] || fact); }

  void add_clock(const RoleState::Clock& clock) {
    facts_.push_back(now_[clock.age] >= 0);
    facts_.push_back(now_[clock.running] || now_[clock.age] == 0);
  }

  void add_ranges(const std::vector<Port>& ports, const std::vector<Cell>& cells) {
    for (std::size_t i = 0; i < ports.size(); ++i) {
      facts_.push_back(is_held_by(ports[i].type, now_[cells[i]]));
    }
  }

  void add_memories() {
    for (const auto& [message, memory] : state_.memories) {
      add_clock({memory.age, memory.heard.by_monitor});
      facts_.push_back(z3::implies(now_[memory.heard.by_node], now_[memory.heard.by_monitor]));
      for (const auto& [signal, kept] : memory.signals) {
        const Term& code = now_[kept.code];
        facts_.push_back(is_within(code, state_.model.signal({message, signal}).layout.codes()));
        facts_.push_back(now_[kept.heard.by_monitor] || code == state_.zeros()[kept.code]);
        facts_.push_back(z3::implies(now_[kept.heard.by_node], now_[kept.heard.by_monitor]));
      }
    }
  }

  /// A condition cannot have lasted longer than one that follows from it.
  void add_longer_lasting() {
    z3::solver solver{state_.z, z3::solver::simple{}};
    std::vector<z3::model> examples;  // One of the latest refutes most pairs without a search.
    const auto order = [&](const Term& cause, Cell shorter, const Term& effect, Cell longer) {
      const Term is_refuted = cause && !effect;
      const auto refutes = [&](const z3::model& example) {
        return example.eval(is_refuted, true).is_true();
      };
      if (shorter == longer || std::any_of(examples.rbegin(), examples.rend(), refutes)) {
        return;
      }
      solver.push();
      solver.add(is_refuted);
      if (const z3::check_result result = solver.check(); result == z3::unsat) {
        add_once_settled(now_[shorter] <= now_[longer]);
      } else if (result == z3::sat) {
        examples.erase(examples.begin(), examples.begin() + (examples.size() > 3 ? 1 : 0));
        examples.push_back(solver.get_model());
      }
      solver.pop();
    };
    for (std::size_t own = 0; own < state_.node_timers.size(); ++own) {
      const Expr& runs = state_.role.timers[own].running;
      for (std::size_t other = 0; other < state_.monitor_timers.size() &&
                                  !(runs->op == Op::read && runs->slot.of == Slot::Of::state);
           ++other) {
        const Cell own_age = state_.node_timers[own].age;
        const Cell other_age = state_.monitor_timers[other].age;
        if (!is_silence_timer(state_.role, own) && !is_silence_timer(state_.monitor, other)) {
          const Term watched = monitor_.flag(state_.monitor.timers[other].running);
          order(watched, other_age, node_.flag(runs), own_age);
          order(node_.flag(runs), own_age, watched, other_age);
        }
      }
    }
  }

  void add_timers(const Logic& logic, const std::vector<RoleState::Clock>& clocks,
                  Translator& view) {
    for (std::size_t timer = 0; timer < clocks.size(); ++timer) {
      if (!is_silence_timer(logic, timer)) {
        add_clock(clocks[timer]);
        add_once_settled(now_[clocks[timer].running] == view.flag(logic.timers[timer].running));
      }
    }
  }

  void add_sendings() {
    for (std::size_t i = 0; i < state_.sendings.size(); ++i) {
      const Transmission& sent = state_.role.transmissions[i];
      const RoleState::Sending& sending = state_.sendings[i];
      add_once_settled(!now_[sending.due]);
      if (const auto period = state_.model.messages[sent.message].period) {
        add_clock(sending.clock);
        facts_.push_back(now_[sending.clock.age] < number(state_.z, *period));
        add_once_settled(now_[sending.clock.running] == node_.flag(sent.condition.expr));
      }
    }
  }

  void add_debts() {
    for (const auto& [number, clock] : state_.owed) {
      const Property& property = state_.model.properties[number];
      const Term is_unmet = !monitor_.flag(property.condition.expr);
      add_clock(clock);
      add_once_settled(z3::implies(now_[clock.running], is_unmet));
      add_once_settled(
          z3::implies(monitor_.flag(property.trigger.expr) && is_unmet, now_[clock.running]));
      if (property.stays) {
        const Term& has_responded = now_[state_.has_responded.at(number)];
        const Term trigger = monitor_.flag(property.trigger.expr);
        add_once_settled(z3::implies(has_responded, trigger));
        add_once_settled(z3::implies(trigger && !is_unmet, has_responded));
      }
    }
  }

  /// A condition that a monitor times inside a state cannot have lasted longer than the state.
  void add_stays() {
    for (std::size_t timer = 0; timer < state_.monitor_timers.size(); ++timer) {
      const Term condition = monitor_.flag(state_.monitor.timers[timer].running);
      for (const State& state : state_.role.states) {
        if (state.timer &&
            mentions(condition, now_[state_.active[position_of(state, state_.role.states)]])) {
          add_once_settled(now_[state_.monitor_timers[timer].age] <=
                           now_[state_.node_timers[*state.timer].age]);
        }
      }
    }
  }

  RoleState& state_;
  const Store& now_;
  Translator node_;
  Translator monitor_;
  std::vector<Term> facts_;
};

}  // namespace

std::vector<Term> likely_invariants(RoleEncoding& encoding) {
  return InvariantCandidates{encoding}.facts();
}

}  // namespace cw::prove
