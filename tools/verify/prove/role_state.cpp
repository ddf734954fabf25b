#include "tools/verify/prove/role_state.hpp"

#include <fmt/format.h>

namespace cw::prove {
namespace {

Term zero_like(const Term& term) {
  return term.is_bool() ? term.ctx().bool_val(false) : term.ctx().int_val(0);
}

/// The node's timer for the page that a timer of its monitor is for, if the two are always equal.
std::optional<std::size_t> nodes_page_timer(const Role& role, const Logic& monitor,
                                            std::size_t timer) {
  for (const auto& [message, watch] : monitor.watches) {
    const auto own = role.watches.find(message);
    for (const auto& [page, watched] : watch.page_timers) {
      if (watched == timer && role.devices.empty() && own != role.watches.end() &&
          own->second.page_timers.count(page) != 0) {
        return own->second.page_timers.at(page);
      }
    }
  }
  return std::nullopt;
}

std::optional<std::size_t> message_timed_by(const Logic& logic, std::size_t timer) {
  for (const auto& [message, watch] : logic.watches) {
    if (watch.silence_timer == timer) {
      return message;
    }
  }
  return std::nullopt;
}

}  // namespace

bool is_silence_timer(const Logic& logic, std::size_t timer) {
  return message_timed_by(logic, timer).has_value();
}

void Store::set(Cell cell, const Term& value) { set_if(value.ctx().bool_val(true), cell, value); }

void Store::set_if(const Term& condition, Cell cell, const Term& value) {
  Term& held = terms_[cell];
  held = choose(condition, held.is_bool() ? as_flag(value) : as_number(value), held);
}

void Store::clear(Cell cell) { terms_[cell] = zero_like(terms_[cell]); }

void Store::clear_if(const Term& condition, Cell cell) {
  set_if(condition, cell, zero_like(terms_[cell]));
}

void Store::take_if(const Term& condition, const Store& other) {
  for (Cell cell = 0; cell < terms_.size(); ++cell) {
    set_if(condition, cell, other[cell]);
  }
}

RoleState::RoleState(z3::context& context, const Model& whole, std::size_t role_index)
    : z(context),
      model(whole),
      index(role_index),
      role(whole.roles[role_index]),
      monitor(whole.monitors[role_index]),
      uninterpreted(context) {
  busy = add_cell("busy", true);
  active.push_back(add_scratch(z.bool_val(true)));
  for (std::size_t state = 1; state < role.states.size(); ++state) {
    active.push_back(add_cell("in_" + role.states[state].name, true));
  }
  inputs = add_ports(role.inputs, "input_");
  variables = add_ports(role.variables, "variable_");
  config = add_ports(role.config, "config_");
  for (const auto& [message, watch] : role.watches) {
    remember(message, watch, true);
  }
  for (const auto& [message, watch] : monitor.watches) {
    remember(message, watch, false);
  }
  node_timers = add_timers(role, "timer_");
  monitor_timers = add_timers(monitor, "watch_");
  for (const Transmission& sent : role.transmissions) {
    const std::string& name = model.messages[sent.message].name;
    sendings.push_back({{add_cell("phase_" + name, false), add_cell("cycling_" + name, true)},
                        add_cell("due_" + name, true)});
  }
  for (const std::size_t number : monitor.properties) {
    if (const Property& property = model.properties[number]; property.within > 0) {
      owed[number] = {add_cell("owed_for_" + property.name, false),
                      add_cell("owed_" + property.name, true)};
      if (property.stays) {
        has_responded[number] = add_cell("responded_" + property.name, true);
      }
    }
  }
}

Cell RoleState::add_cell(const std::string& name, bool is_flag) {
  const std::string unique = fmt::format("{}!{}", name, now_.size());
  const Cell cell =
      add_scratch(is_flag ? z.bool_const(unique.c_str()) : z.int_const(unique.c_str()));
  zeros_.clear(cell);
  is_variable_[cell] = true;
  return cell;
}

Cell RoleState::add_scratch(const Term& first_value) {
  now_.add(first_value);
  zeros_.add(first_value);
  is_variable_.push_back(false);
  return now_.size() - 1;
}

Term RoleState::add_choice(const std::string& name, bool is_flag,
                           const std::function<Term(const Term&)>& domain, const Rational& usual) {
  const std::string unique = fmt::format("{}?{}", name, choices.size());
  Term value = is_flag ? z.bool_const(unique.c_str()) : z.int_const(unique.c_str());
  choices.push_back({value, domain(value), is_flag ? z.bool_val(usual != 0) : number(z, usual)});
  return value;
}

Term RoleState::add_choice(const std::string& name, const Type& type, const Rational& usual) {
  return add_choice(
      name, type.kind == Kind::flag, [&](const Term& code) { return is_held_by(type, code); },
      usual);
}

Cell RoleState::group_of(Cell cell) const {
  if (const auto found = std::find(active.begin(), active.end(), cell); found != active.end()) {
    return active[role.states[position_of(*found, active)].region];
  }
  // What the monitor has heard of the role's own message depends on when that is sent.
  for (std::size_t i = 0; i < sendings.size(); ++i) {
    const auto& [clock, due] = sendings[i];
    const auto memory = memories.find(role.transmissions[i].message);
    if (cell == clock.age || cell == clock.running || cell == due) {
      return memory != memories.end() ? memory->second.heard.by_monitor : due;
    }
  }
  if (rank_of(cell) != TransitionSystem::Rank::control) {
    return cell;
  }
  std::vector<Clock> clocks = node_timers;
  clocks.insert(clocks.end(), monitor_timers.begin(), monitor_timers.end());
  for (const auto& pending : owed) {
    clocks.push_back(pending.second);
  }
  const auto clock = std::find_if(clocks.begin(), clocks.end(),
                                  [&](const Clock& other) { return other.running == cell; });
  return clock == clocks.end() ? cell : clock->age;
}

TransitionSystem::Rank RoleState::rank_of(Cell cell) const {
  using Rank = TransitionSystem::Rank;
  for (const Sending& sending : sendings) {
    if (cell == sending.clock.age || cell == sending.clock.running || cell == sending.due) {
      return Rank::pace;
    }
  }
  std::vector<Cell> data = inputs;
  data.insert(data.end(), config.begin(), config.end());
  for (const auto& [message, memory] : memories) {
    if (cell == memory.age) {
      return Rank::pace;
    }
    data.insert(data.end(), {memory.heard.by_monitor, memory.heard.by_node,
                             memory.last_count.value_or(memory.heard.by_node)});
    for (const auto& [signal, kept] : memory.signals) {
      data.insert(data.end(), {kept.code, kept.heard.by_monitor, kept.heard.by_node});
    }
  }
  return std::find(data.begin(), data.end(), cell) != data.end() ? Rank::data : Rank::control;
}

Term RoleState::add_flag_choice(const std::string& name) { return add_choice(name, Type{}, 0); }

std::vector<Cell> RoleState::add_ports(const std::vector<Port>& ports, const std::string& prefix) {
  std::vector<Cell> cells;
  cells.reserve(ports.size());
  for (const Port& port : ports) {
    cells.push_back(add_cell(prefix + port.name, port.type.kind == Kind::flag));
  }
  return cells;
}

void RoleState::remember(std::size_t message, const ReceivedMessage& watch, bool for_node) {
  const Message& layout = model.messages[message];
  const auto add_heard = [&](const std::string& name) {
    const Cell shared = add_cell("heard_" + name, true);
    return Heard{shared,
                 for_node && !role.devices.empty() ? add_cell("kept_" + name, true) : shared};
  };
  if (memories.count(message) == 0) {
    memories[message] = {add_heard(layout.name),
                         add_cell("since_" + layout.name, false),
                         add_scratch(z.bool_val(false)),
                         {}};
  }
  Memory& memory = memories[message];
  if (!memory.last_count && model.checks_counter(role, message)) {
    memory.last_count = add_cell("count_of_" + layout.name, false);
  }
  for (const std::size_t number : watch.signals) {
    const Signal& signal = layout.signals[number];
    if (memory.signals.count(number) == 0) {
      const auto alike =
          std::find_if(memory.signals.begin(), memory.signals.end(),
                       [&](const auto& kept) { return layout.come_together(kept.first, number); });
      const Cell code = add_cell(layout.name + "." + signal.name, signal.type.kind == Kind::flag);
      const Heard heard = !layout.may_lack(number)        ? memory.heard
                          : alike != memory.signals.end() ? alike->second.heard
                                                          : add_heard(signal.name);
      memory.signals[number] = {code, heard};
    }
  }
}

std::vector<RoleState::Clock> RoleState::add_timers(const Logic& logic, const std::string& prefix) {
  std::vector<Clock> clocks;
  for (const AgeTimer& timer : logic.timers) {
    if (const auto message = message_timed_by(logic, clocks.size())) {
      const Memory& memory = memories.at(*message);
      clocks.push_back({memory.age, memory.heard.by_monitor});
      continue;
    }
    if (const auto own =
            &logic == &monitor ? nodes_page_timer(role, monitor, clocks.size()) : std::nullopt) {
      clocks.push_back(node_timers[*own]);
      continue;
    }
    const ExprNode& condition = *timer.running;
    const bool is_of_state = &logic == &role && condition.op == Op::read &&
                             condition.slot.of == Slot::Of::state &&
                             role.states[condition.slot.index].timer == clocks.size();
    clocks.push_back({add_cell(prefix + timer.name, false),
                      is_of_state ? active[condition.slot.index]
                                  : add_cell(prefix + timer.name + "_runs", true)});
  }
  return clocks;
}

Term RoleState::read(const Store& store, const Slot& slot, bool by_node) {
  const auto has = [&](const Heard& heard) {
    return store[by_node ? heard.by_node : heard.by_monitor];
  };
  switch (slot.of) {
    case Slot::Of::input:
      return store[inputs[slot.index]];
    case Slot::Of::output:
      return node_view(store).term(role.output_values[slot.index]);
    case Slot::Of::variable:
      return store[variables[slot.index]];
    case Slot::Of::config:
      return store[config[slot.index]];
    case Slot::Of::state:
      return store[active[slot.index]];
    case Slot::Of::signal: {
      const KeptSignal& kept = memories.at(slot.owner).signals.at(slot.index);
      return by_node && !role.devices.empty()
                 ? choose(has(kept.heard), store[kept.code], zeros_[kept.code])
                 : store[kept.code];
    }
    case Slot::Of::signal_heard:
      return has(memories.at(slot.owner).signals.at(slot.index).heard);
    case Slot::Of::heard:
      return has(memories.at(slot.owner).heard);
    case Slot::Of::arrived:
      return store[memories.at(slot.owner).arrived];
    case Slot::Of::timer:
      return store[(by_node ? node_timers : monitor_timers)[slot.index].age];
    case Slot::Of::definition:
      break;
  }
  throw std::logic_error{"the translator expands definitions itself"};
}

Message RoleState::addressed(std::size_t message,
                             const std::function<std::int64_t(const Term&)>& values) {
  Message layout = model.messages[message];
  if (const auto found = role.addressing.find(message); found != role.addressing.end()) {
    Translator view = node_view(now_);
    layout.id = static_cast<std::uint32_t>(values(view.code(found->second.id)));
    if (layout.j1939) {
      layout.j1939->destination =
          static_cast<std::uint8_t>(values(view.code(found->second.destination)));
    }
  }
  return layout;
}

Translator RoleState::node_view(const Store& store) {
  return {z, uninterpreted, role,
          [this, &store](const Slot& slot) { return read(store, slot, true); }};
}

Translator RoleState::outside_view(const Store& store) {
  return {z, uninterpreted, model.monitors.back(), [this, &store](const Slot& slot) {
            const std::string name =
                fmt::format("outside!{}!{}!{}", static_cast<int>(slot.of), slot.index, slot.owner);
            return slot.is_inside_role() && slot.owner == index ? read(store, slot, false)
                                                                : z.int_const(name.c_str());
          }};
}

Translator RoleState::monitor_view(const Store& store) {
  return {z, uninterpreted, monitor,
          [this, &store](const Slot& slot) { return read(store, slot, false); }};
}

}  // namespace cw::prove
