#include "tools/verify/explore/data_flow.hpp"

namespace cw::explore {
namespace {

using Of = Slot::Of;
using Home = DictionaryEntry::Home;

Expr read_of(const Slot& slot, const Interval& range) {
  return std::make_shared<const ExprNode>(ExprNode{Op::read, {}, range, false, slot});
}

}  // namespace

DataFlow::DataFlow(const Model& model, bool with_own_properties) : model_(model) {
  for (std::size_t role = 0; role < model.roles.size(); ++role) {
    add_role(role);
  }
  for (const SignalWire& wire : model.wires) {
    sources_[{Of::input, wire.to, wire.input}].push_back(
        {model.roles[wire.from].output_values[wire.output], wire.from});
  }
  for (const Observer& monitor : model.monitors) {
    const bool counts = with_own_properties || &monitor == &model.monitors.back();
    for (const Expr& expr : counts ? model.expressions_of(monitor) : std::vector<Expr>{}) {
      conditions_.push_back({expr, std::nullopt, &monitor});
    }
  }
  conditions_.erase(std::remove_if(conditions_.begin(), conditions_.end(),
                                   [](const Source& source) { return !source.expr; }),
                    conditions_.end());
}

void DataFlow::add_actions(const std::vector<Action>& actions, std::size_t role) {
  for (const Action& action : actions) {
    if (action.verb == Action::Verb::set) {
      sources_[{Of::variable, role, action.target}].push_back({action.value.expr, role});
    }
  }
}

void DataFlow::add_role(std::size_t role) {
  const Role& own = model_.roles[role];
  for (const Transition& transition : own.transitions) {
    conditions_.push_back({transition.guard, role});
    add_actions(transition.actions, role);
  }
  for (const State& state : own.states) {
    add_actions(state.entry, role);
    add_actions(state.exit, role);
  }
  for (const AgeTimer& timer : own.timers) {
    conditions_.push_back({timer.running, role});
    for (const Expr& threshold : timer.thresholds) {
      conditions_.push_back({threshold, role});
    }
  }
  for (const Flow& flow : own.flows) {
    sources_[{Of::variable, role, flow.variable}] = {
        {flow.settled, role}, {flow.rate, role}, {flow.bound, role}};
  }
  for (std::size_t i = 0; i < own.output_values.size(); ++i) {
    sources_[{Of::output, role, i}].push_back({own.output_values[i], role});
  }
  for (const Transmission& sent : own.transmissions) {
    conditions_.push_back({sent.condition.expr, role});
    for (std::size_t i = 0; i < sent.signals.size(); ++i) {
      sources_[{Of::signal, sent.message, i}].push_back({sent.signals[i].expr, role});
    }
  }
  for (const Device& device : own.devices) {
    add_device(device, role);
    add_pdos(device, role);
  }
}

std::optional<Source> DataFlow::value_of(const DictionaryEntry& entry, std::size_t role) const {
  for (const auto& [home, of] : {std::pair{Home::input, Of::input},
                                 {Home::output, Of::output},
                                 {Home::variable, Of::variable}}) {
    if (entry.home == home) {
      return Source{read_of({of, entry.place, role}, entry.type.storable()), role};
    }
  }
  return entry.initial ? std::optional{Source{entry.initial->code, role}} : std::nullopt;
}

void DataFlow::add_device(const Device& device, std::size_t role) {
  conditions_.push_back({device.condition.expr, role});
  for (const Emergency& emergency : device.emergencies) {
    conditions_.push_back({emergency.condition.expr, role});
  }
  for (const SdoRequest& request : device.requests) {
    conditions_.push_back({request.condition.expr, role});
    const std::size_t peer = device.peers[request.peer].role;
    const DictionaryEntry& entry = request.entry;
    if (request.is_write && entry.home == Home::variable) {
      sources_[{Of::variable, peer, entry.place}].push_back({request.value.expr, role});
    } else if (const auto value = request.is_write ? std::nullopt : value_of(entry, peer)) {
      sources_[{Of::variable, role, request.variable}].push_back(*value);
    }
  }
}

void DataFlow::add_pdos(const Device& device, std::size_t role) {
  for (const Pdo& pdo : device.tpdos) {
    conditions_.push_back({pdo.condition.expr, role});
    for (std::size_t i = 0; pdo.message && i < pdo.mapping.size(); ++i) {
      if (const auto value = value_of(device.entries.at(pdo.mapping[i]), role)) {
        sources_[{Of::signal, pdo.message.value(), i}].push_back(*value);
      }
    }
  }
  for (const Pdo& pdo : device.rpdos) {
    unsigned byte = 0;
    for (std::size_t i = 0; pdo.message && i < pdo.mapping.size(); ++i) {
      const DictionaryEntry& entry = device.entries.at(pdo.mapping[i]);
      const std::size_t message = pdo.message.value();
      if (const auto signal = model_.messages[message].signal_at(byte, entry.layout)) {
        sources_[{Of::variable, role, entry.place}].push_back(
            {read_of({Of::signal, *signal, message}, entry.layout.codes()), role});
      }
      byte += entry.size();
    }
  }
}

void DataFlow::for_each_read_behind(std::vector<Source> roots,
                                    const std::function<void(const Source&)>& visit) const {
  std::set<std::pair<const ExprNode*, std::optional<std::size_t>>> seen;
  while (!roots.empty()) {
    const Source source = roots.back();
    roots.pop_back();
    if (!source.expr || !seen.emplace(source.expr.get(), source.role).second) {
      continue;
    }
    for (const Expr& operand : source.expr->operands) {
      roots.push_back({operand, source.role, source.monitor});
    }
    if (source.expr->op == Op::read) {
      visit(source);
      const std::vector<Source> behind = sources_of(source);
      roots.insert(roots.end(), behind.begin(), behind.end());
    }
  }
}

std::vector<Source> DataFlow::sources_of(const Source& read) const {
  const Slot& slot = read.expr->slot;
  if (slot.of == Of::definition) {
    const Logic& logic =
        read.role ? static_cast<const Logic&>(model_.roles[*read.role]) : *read.monitor;
    return {{logic.definitions[slot.index].expr, read.role, read.monitor}};
  }
  const auto found = sources_.find(
      {slot.of, slot.owner == Slot::kSelf ? read.role.value_or(slot.owner) : slot.owner,
       slot.index});
  return found != sources_.end() ? found->second : std::vector<Source>{};
}

}  // namespace cw::explore
