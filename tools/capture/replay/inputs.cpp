#include "tools/capture/replay/inputs.hpp"

#include <algorithm>
#include <limits>

namespace cw::replay {
namespace {

/// The role's entries, without those that a later entry replaces.
std::vector<PortFromBus> ports_from_bus(const Model& model, std::size_t role) {
  std::map<std::pair<bool, std::size_t>, PortFromBus> latest;
  for (const PortFromBus& shown : model.audit.ports) {
    if (shown.role == role) {
      latest[{shown.is_config, shown.port}] = shown;
    }
  }
  std::vector<PortFromBus> all;
  all.reserve(latest.size());
  for (const auto& entry : latest) {
    all.push_back(entry.second);
  }
  return all;
}

}  // namespace

FirstValues find_first_values(const Model& model, const audit::LoadedModel& loaded,
                              std::size_t role, const std::deque<audit::TimedFrame>& frames) {
  FirstValues values;
  std::vector<PortFromBus> open = ports_from_bus(model, role);
  CaptureObserver observer{model, loaded, role, frames.empty() ? 0 : frames.front().time};
  for (auto frame = frames.begin(); frame != frames.end() && !open.empty(); ++frame) {
    observer.advance(frame->time);
    observer.see(*frame);
    observer.evaluate();
    const auto known = std::stable_partition(
        open.begin(), open.end(),
        [&](const PortFromBus& shown) { return observer.audit_probe(shown.known_probe) == 0; });
    for (auto shown = known; shown != open.end(); ++shown) {
      (shown->is_config ? values.config : values.inputs)
          .push_back({role, shown->port, observer.audit_probe(shown->code_probe)});
    }
    open.erase(known, open.end());
  }
  return values;
}

Inputs::Inputs(const Model& model, const audit::LoadedModel& loaded, std::size_t role,
               const CaptureObserver& observer, const std::vector<PortCode>& first,
               const std::vector<PortCode>& given)
    : role_{role}, observer_{observer}, codes_{initial_codes(model.roles[role].inputs)} {
  using From = InputSource::From;
  const std::vector<Port>& ports = model.roles[role].inputs;
  for (const Port& port : ports) {
    sources_.push_back({port.name, From::nowhere, port.type.format(port.initial)});
  }
  const auto claim = [&](std::size_t port, From from, const std::string& text) {
    const bool is_free = sources_[port].from == From::nowhere || from == From::flag;
    sources_[port] = is_free ? InputSource{ports[port].name, from, text} : sources_[port];
    return is_free;
  };
  for (const PortCode& value : first) {
    codes_[value.port] = value.code;
  }
  for (const PortCode& value : given) {
    const Type& type = ports[value.port].type;
    codes_[value.port] = value.code;
    claim(value.port, From::flag, type.format(type.widen(value.code)));
  }
  for (const PortFromBus& shown : ports_from_bus(model, role)) {
    if (!shown.is_config &&
        claim(shown.port, From::bus, model.auditor.probes[shown.code_probe].text)) {
      from_bus_.push_back(shown);
      if (shown.lead > 0) {
        early_.try_emplace(shown.lead, EarlyObserver{{model, loaded, role, observer.now()}});
      }
    }
  }
  for (const SignalWire& wire : model.wires) {
    const StandIn* other_end = observer.stand_in_for({Slot::Of::output, wire.output, wire.from});
    if (wire.to == role && other_end != nullptr &&
        claim(wire.input, From::wire, model.bench.probes[other_end->probe].text)) {
      wires_.push_back({role, wire.input, other_end->probe});
    }
  }
  for (const Wire& wire : model.bench.wires) {
    if (wire.role == role && observer.can_evaluate(wire.probe, true) &&
        claim(wire.input, From::wire, model.bench.probes[wire.probe].text)) {
      wires_.push_back(wire);
    }
  }
}

void Inputs::look_ahead(audit::TimedFrames& frames, std::int64_t time) {
  deadline_ = std::numeric_limits<std::int64_t>::max();
  for (auto& [lead, early] : early_) {
    early.position = std::max(early.position, frames.position());
    const audit::TimedFrame* frame = frames.peek(early.position);
    for (; frame != nullptr && frame->time <= time + lead; frame = frames.peek(++early.position)) {
      early.observer.advance(frame->time);
      early.observer.see(*frame);
      early.observer.evaluate();
    }
    // Past the end of the capture, every message would seem to fall silent.
    if (frame != nullptr) {
      early.observer.advance(time + lead);
      early.observer.evaluate();
      deadline_ = std::min(deadline_, std::min(frame->time, early.observer.deadline()) - lead);
    }
  }
}

void Inputs::set(std::size_t port, module::Code code) {
  if (std::exchange(codes_[port], code) != code) {
    changes_.push_back({role_, port, code});
  }
}

const std::vector<PortCode>& Inputs::update() {
  changes_.clear();
  for (const PortFromBus& shown : from_bus_) {
    const CaptureObserver& observer = shown.lead > 0 ? early_.at(shown.lead).observer : observer_;
    if (observer.audit_probe(shown.known_probe) != 0) {
      set(shown.port, observer.audit_probe(shown.code_probe));
    }
  }
  for (const Wire& wire : wires_) {
    set(wire.input, observer_.bench_probe(wire.probe));
  }
  return changes_;
}

std::vector<PortCode> Inputs::values() const {
  std::vector<PortCode> all;
  for (std::size_t port = 0; port < codes_.size(); ++port) {
    all.push_back({role_, port, codes_[port]});
  }
  return all;
}

}  // namespace cw::replay
