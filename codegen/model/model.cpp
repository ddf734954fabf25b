#include "codegen/model/model.hpp"

#include <fmt/format.h>

#include "codegen/support/frame_text.hpp"
#include "codegen/support/strings.hpp"

namespace cw {
namespace {

std::string describe_ports(const Model& model, const Step& step) {
  return join_each(step.ports, ", ", [&](const PortCode& ref) {
    const Port& port = model.input(ref);
    const std::string name = (ref.role ? model.roles[*ref.role].name + "." : "") + port.name;
    return step.verb == Step::Verb::set ? name + " = " + port.type.format(port.type.widen(ref.code))
                                        : name;
  });
}

std::string describe_send(const Message& message, const Step& step) {
  const std::string changes = join_each(step.signals, ", ", [&](const SignalCode& change) {
    const Signal& signal = message.signals[change.signal];
    return signal.name + " = " + signal.type.format(signal.type.widen(change.code));
  });
  return "send " + message.name + (changes.empty() ? "" : " with " + changes) +
         (step.repeat ? ", and repeat it" : "");
}

std::string describe_reset(const Role& role, const Step& step) {
  const std::string stored = join_each(step.signals, ", ", [&](const SignalCode& change) {
    const Port& variable = role.variables[change.signal];
    return variable.name + " = " + variable.type.format(variable.type.widen(change.code));
  });
  return "reset " + role.name + (stored.empty() ? "" : " with " + stored);
}

std::string describe_frame(const Model& model, const Step& step) {
  const Frame& frame = step.frame;
  const std::string meaning = model.describe(frame);
  return "frame " + format_frame(frame) +
         (model.buses.size() > 1 ? " on " + model.buses[frame.bus].name : "") +
         (step.duration > 0 ? " every " + format_duration(step.duration) : "") +
         (meaning.empty() ? "" : " (" + meaning + ")");
}

}  // namespace

std::string Model::describe(const Frame& frame) const {
  const std::optional<std::size_t> index = message_of(frame);
  if (!index || frame.length < messages[*index].shortest_length()) {
    return "";
  }
  const Message& message = messages[*index];
  return message.name + (message.signals.empty() ? "" : ": " + message.describe(data_of(frame)));
}

std::string Model::name_of(const Side& side) const {
  if (side.bus) {
    return buses.size() > 1 ? "bus " + buses[*side.bus].name : "bus";
  }
  return side.role ? roles[*side.role].name : "unknown";
}

std::optional<std::size_t> Model::message_of(const Frame& frame) const {
  for (std::size_t i = 0; i < messages.size(); ++i) {
    if (messages[i].matches(frame)) {
      return i;
    }
  }
  return std::nullopt;
}

const SignalWire* Model::wire_to(const PortCode& input) const {
  const auto found = std::find_if(wires.begin(), wires.end(), [&](const SignalWire& wire) {
    return wire.to == input.role && wire.input == input.port;
  });
  return found != wires.end() ? &*found : nullptr;
}

bool Model::checks_counter(const Logic& logic, std::size_t message) const {
  for (std::size_t role = 0; role < roles.size(); ++role) {
    if (&logic == &roles[role] || &logic == &monitors[role]) {
      return messages[message].counter() && messages[message].sender != role;
    }
  }
  return false;
}

std::set<std::size_t> Model::buses_of(const Role& role) const {
  std::set<std::size_t> used;
  for (const Message& message : messages) {
    if (message.sender == position_of(role, roles) ||
        role.watches.count(position_of(message, messages)) != 0 ||
        role.receives_by_transport(position_of(message, messages))) {
      used.insert(message.bus);
    }
  }
  return used;
}

std::vector<Expr> Model::expressions_of(const Observer& monitor) const {
  std::vector<Expr> all;
  for (const std::size_t index : monitor.properties) {
    all.insert(all.end(), {properties[index].trigger.expr, properties[index].condition.expr});
  }
  for (const Definition& definition : monitor.definitions) {
    all.push_back(definition.expr);
  }
  for (const AgeTimer& timer : monitor.timers) {
    all.push_back(timer.running);
    all.insert(all.end(), timer.thresholds.begin(), timer.thresholds.end());
  }
  return all;
}

std::string Model::describe_start(const PortCode& config) const {
  const Role& role = roles[config.role.value()];
  const Port& port = role.config[config.port];
  return fmt::format("start with {}.{} = {}", role.name, port.name,
                     port.type.format(port.type.widen(config.code)));
}

std::string Model::describe_scales(const Signal& scaled) const {
  if (!scaled.scale_choice) {
    return "";
  }
  const ScaleChoice& choice = *scaled.scale_choice;
  const Signal& selector = signal(choice.selector);
  return fmt::format(
      "One count is, by {}.{}: {}", messages[choice.selector.message].name, selector.name,
      join_each(choice.options, ", ", [&](const ScaleChoice::Option& option) {
        return scaled.type.unit.format(option.step) + " if " + selector.type.format(option.code);
      }));
}

std::string Model::describe(const Step& step) const {
  const std::string subjects =
      join_each(step.messages, ", ", [&](std::size_t message) { return messages[message].name; });
  const std::string lines =
      join_each(step.wires, ", ", [&](std::size_t wire) { return wires[wire].name; });
  const std::string after = step.skip == 0 ? "" : fmt::format(", after {} more", step.skip);
  switch (step.verb) {
    case Step::Verb::wait:
      return "wait " + format_duration(step.duration);
    case Step::Verb::set:
      return "set " + describe_ports(*this, step);
    case Step::Verb::release:
      return "release " + describe_ports(*this, step);
    case Step::Verb::silence:
      return lines.empty() ? "silence " + subjects : "break " + lines;
    case Step::Verb::resume:
      return lines.empty() ? "resume " + subjects : "mend " + lines;
    case Step::Verb::lose:
      return fmt::format("lose {} of {}{}", counted(step.count, "frame"), subjects, after);
    case Step::Verb::delay:
      return fmt::format("delay a frame of {} by {}{}", subjects, format_duration(step.duration),
                         after);
    case Step::Verb::reset:
      return describe_reset(roles[step.role], step);
    case Step::Verb::send:
      return describe_send(messages[step.messages.front()], step);
    case Step::Verb::frame:
      return describe_frame(*this, step);
    case Step::Verb::expect:
      break;
  }
  return "expect " + step.text +
         (step.duration == 0
              ? ""
              : (step.throughout ? " for " : " within ") + format_duration(step.duration));
}

std::string Model::describe(const Property& property) {
  const std::string& condition = property.condition.text;
  const std::string within = format_duration(property.within);
  switch (property.form) {
    case Property::Form::always:
      return "always " + condition;
    case Property::Form::whenever:
      return fmt::format("whenever {}, then {} within {}{}", property.trigger.text, condition,
                         within, property.stays ? ", and for as long as that lasts" : "");
    case Property::Form::reachable:
      return "it is possible that " + condition;
    case Property::Form::recovers:
      break;
  }
  return fmt::format("once faults end, {} within {}", condition, within);
}

std::optional<EngineKind> engine_named(const std::string& name) {
  const auto found = std::find(kEngineNames.begin(), kEngineNames.end(), name);
  return found != kEngineNames.end()
             ? std::optional{static_cast<EngineKind>(found - kEngineNames.begin())}
             : std::nullopt;
}

std::vector<std::int64_t> initial_codes(const std::vector<Port>& ports) {
  std::vector<std::int64_t> codes;
  codes.reserve(ports.size());
  for (const Port& port : ports) {
    codes.push_back(port.initial.to_int64());
  }
  return codes;
}

std::vector<std::int64_t> config_codes(const Model& model, std::size_t role,
                                       const std::vector<PortCode>& changes) {
  std::vector<std::int64_t> codes = initial_codes(model.roles[role].config);
  for (const auto* layer : {&model.bench.config, &changes}) {
    for (const PortCode& value : *layer) {
      if (value.role == role) {
        codes[value.port] = value.code;
      }
    }
  }
  return codes;
}

}  // namespace cw
