#include "codegen/analyze/verification/read_steps.hpp"

#include <fmt/format.h>

#include <map>

#include "codegen/analyze/expr/convert.hpp"
#include "codegen/analyze/expr/evaluate.hpp"
#include "codegen/support/frame_text.hpp"

namespace cw {
namespace {

using yaml::Mapping;
using yaml::Node;

/// The name of an array stands for all its elements.
std::vector<PortCode> find_role_ports(const std::string& path, const Location& location,
                                      bool is_config, Context& context) {
  const std::vector<Role>& roles = context.model.roles;
  std::vector<std::string> candidates;
  std::vector<PortCode> found;
  for (std::size_t role = 0; role < roles.size(); ++role) {
    const std::vector<Port>& ports = is_config ? roles[role].config : roles[role].inputs;
    for (std::size_t port = 0; port < ports.size(); ++port) {
      candidates.push_back(roles[role].name + "." + ports[port].name);
      if (candidates.back() == path || array_name(candidates.back()) == path) {
        found.push_back({role, port, 0});
      }
    }
  }
  if (!found.empty()) {
    return found;
  }
  for (const Port& port : context.model.bench.inputs) {
    if (!is_config && port.name.find('.') == std::string::npos) {
      candidates.push_back(port.name);
    }
  }
  context.unknown(location, is_config ? "start-up value" : "input", path, candidates);
}

/// Returns the messages that `node` names. A role's or a bus's name stands for all its messages.
std::vector<std::size_t> read_subjects(const Node& node, Context& context) {
  const Model& model = context.model;
  std::vector<std::size_t> messages;
  for (const Node* item : yaml::items_of(&node)) {
    const std::string& name = yaml::text_of(*item);
    const std::size_t before = messages.size();
    std::vector<std::string> candidates;
    for (std::size_t i = 0; i < model.messages.size(); ++i) {
      const Message& message = model.messages[i];
      const std::array names = {message.name, model.roles[message.sender].name,
                                model.buses[message.bus].name};
      if (std::find(names.begin(), names.end(), name) != names.end()) {
        messages.push_back(i);
      }
      candidates.insert(candidates.end(), names.begin(), names.end());
    }
    if (messages.size() == before && index_of(model.wires, name)) {
      throw ModelError(item->location, fmt::format("'{}' is a wire", name),
                       "use 'break' or 'mend'");
    }
    if (messages.size() == before) {
      std::sort(candidates.begin(), candidates.end());
      candidates.erase(std::unique(candidates.begin(), candidates.end()), candidates.end());
      context.unknown(item->location, "message, sender or bus", name, candidates);
    }
  }
  return messages;
}

void read_send(const Mapping& mapping, Step& step, Context& context) {
  const Node& name = *mapping.find("send");
  step.messages = {context.find(context.model.messages, "message", name)};
  const Message& message = context.model.messages[step.messages.front()];
  for (const yaml::Entry& entry : yaml::entries_of(mapping.find("with"))) {
    for (const std::size_t index : context.find_all(message.signals, "signal", entry)) {
      const Signal& signal = message.signals[index];
      const yaml::Entry* raw = entry.value->find("code");
      const Rational code =
          raw != nullptr
              ? constant_integer(*raw->value, signal.layout.codes(), context)
              : constant_code(*entry.value, signal.type, "signal '" + entry.key + "'", context);
      step.signals.push_back({index, code.to_int64()});
    }
  }
  if (message.service == Message::Service::transport) {
    throw ModelError(name.location, "this message has no one layout", "use a 'frame' step");
  }
  step.repeat = mapping.find("repeat") != nullptr && yaml::flag_of(*mapping.find("repeat"));
  if (!message.period) {
    mapping.refuse({"repeat"}, "a message that has no 'every'");
  }
}

void read_reset(const Mapping& mapping, Step& step, Context& context) {
  step.role = context.find(context.model.roles, "role", *mapping.find("reset"));
  const std::vector<Port>& variables = context.model.roles[step.role].variables;
  for (const yaml::Entry& entry : yaml::entries_of(mapping.find("with"))) {
    for (const std::size_t index : context.find_all(variables, "variable", entry)) {
      if (!variables[index].is_stored) {
        throw ModelError(entry.location, fmt::format("'{}' does not outlive a reset", entry.key),
                         "name a variable that has 'stored: true'");
      }
      step.signals.push_back({index, constant_code(*entry.value, variables[index].type,
                                                   "variable '" + entry.key + "'", context)
                                         .to_int64()});
    }
  }
}

/// `break` and `mend` are to a wire what `silence` and `resume` are to a message.
Step read_wire_step(const Mapping& mapping, const std::string& verb, Step step,
                    const Context& context) {
  step.verb = verb == "break" ? Step::Verb::silence : Step::Verb::resume;
  for (const Node* name : yaml::items_of(mapping.find(verb))) {
    step.wires.push_back(context.find(context.model.wires, "wire", *name));
  }
  return step;
}

void read_frame(const Mapping& mapping, Step& step, Context& context) {
  const Node& text = *mapping.find("frame");
  const auto frame = parse_frame(yaml::text_of(text));
  if (!frame) {
    throw ModelError(text.location, fmt::format("'{}' is not a frame", text.text),
                     R"(write it as cansend takes it, as in "701#05" or "00000701#0C")");
  }
  step.frame = *frame;
  if (const Node* period = mapping.find("every")) {
    step.duration = constant_milliseconds(*period, context, 1);
  }
  if (const Node* bus = mapping.find("bus")) {
    step.frame.bus = static_cast<std::uint8_t>(context.find(context.model.buses, "bus", *bus));
  }
}

void read_expect(const Mapping& mapping, Step& step, ObserverScope& bench) {
  const Formula condition = read_condition(*mapping.find("expect"), bench);
  step.text = condition.text;
  step.probe = bench.add_probe(condition);
  step.throughout = mapping.find("for") != nullptr;
  if (step.throughout) {
    mapping.refuse({"within"}, "'for'");
  }
  if (const Node* time = mapping.find(step.throughout ? "for" : "within")) {
    step.duration = constant_milliseconds(*time, bench.context(), 0);
  }
}

void read_operands(const Mapping& mapping, const Node& operand, Step& step, ObserverScope* bench,
                   Context& context) {
  switch (step.verb) {
    case Step::Verb::wait:
      step.duration = constant_milliseconds(operand, context, 0);
      break;
    case Step::Verb::set:
      for (const yaml::Entry& entry : yaml::entries_of(&operand)) {
        for (PortCode ref : find_inputs(entry.key, entry.location, context)) {
          if (bench == nullptr && context.model.wire_to(ref) != nullptr) {
            throw ModelError(entry.location, "a wire leads to this input",
                             "set what drives the wire");
          }
          ref.code = constant_code(*entry.value, context.model.input(ref).type,
                                   "input '" + entry.key + "'", context)
                         .to_int64();
          step.ports.push_back(ref);
        }
      }
      break;
    case Step::Verb::release:
      for (const Node* name : yaml::items_of(&operand)) {
        for (const PortCode& ref :
             find_role_ports(yaml::text_of(*name), name->location, false, context)) {
          step.ports.push_back(ref);
        }
      }
      break;
    case Step::Verb::delay:
      step.duration = constant_milliseconds(mapping.require("by", "100 ms"), context, 1);
      [[fallthrough]];
    case Step::Verb::lose:
      if (const Node* count = mapping.find("count")) {
        step.count = constant_integer(*count, {1, 1'000'000}, context).to_int64();
      }
      if (const Node* skip = mapping.find("skip")) {
        step.skip = constant_integer(*skip, {0, 1'000'000}, context).to_int64();
      }
      [[fallthrough]];
    case Step::Verb::silence:
    case Step::Verb::resume:
      step.messages = read_subjects(operand, context);
      break;
    case Step::Verb::reset:
      read_reset(mapping, step, context);
      break;
    case Step::Verb::send:
      read_send(mapping, step, context);
      break;
    case Step::Verb::frame:
      read_frame(mapping, step, context);
      break;
    case Step::Verb::expect:
      read_expect(mapping, step, *bench);
      break;
  }
}

Step read_step(const Node& node, ObserverScope* bench, Context& context) {
  // In the order of Step::Verb, and then those for wires.
  const std::vector<std::string> verbs = {"wait",  "set",   "release", "silence", "resume",
                                          "lose",  "reset", "send",    "frame",   "expect",
                                          "delay", "break", "mend"};
  const std::map<std::string, std::vector<std::string>> verbs_of_option = {
      {"count", {"lose"}},         {"skip", {"lose", "delay"}}, {"by", {"delay"}},
      {"with", {"send", "reset"}}, {"repeat", {"send"}},        {"bus", {"frame"}},
      {"every", {"frame"}},        {"within", {"expect"}},      {"for", {"expect"}}};
  const std::vector<std::string> allowed =
      bench != nullptr ? verbs : std::vector<std::string>{"wait", "set", "reset"};
  std::vector<std::string> keys = allowed;
  if (bench != nullptr) {
    keys.emplace_back("at");
    for (const auto& option : verbs_of_option) {
      keys.push_back(option.first);
    }
  }
  const Mapping mapping{node, node.location, "this step", keys, context.diagnostics};
  const std::string verb = mapping.one_of(allowed);
  for (const auto& [option, owners] : verbs_of_option) {
    if (std::find(owners.begin(), owners.end(), verb) == owners.end()) {
      mapping.refuse({option}, "'" + verb + "'");
    }
  }
  Step step;
  step.location = node.location;
  if (const Node* at = mapping.find("at")) {
    step.at = constant_milliseconds(*at, context, 0);
  }
  if (verb == "break" || verb == "mend") {
    return read_wire_step(mapping, verb, step, context);
  }
  step.verb = static_cast<Step::Verb>(std::find(verbs.begin(), verbs.end(), verb) - verbs.begin());
  read_operands(mapping, *mapping.find(verb), step, bench, context);
  return step;
}

}  // namespace

std::vector<Step> read_steps(const Node* list, ObserverScope* bench, Context& context) {
  std::vector<Step> steps;
  for (const Node* node : yaml::items_of(list)) {
    context.diagnostics.attempt([&] { steps.push_back(read_step(*node, bench, context)); });
  }
  return steps;
}

std::vector<PortCode> find_inputs(const std::string& path, const Location& location,
                                  Context& context) {
  std::vector<PortCode> own;
  for (const std::size_t port : indices_of(context.model.bench.inputs, path)) {
    own.push_back({std::nullopt, port, 0});
  }
  return !own.empty() && path.find('.') == std::string::npos
             ? own
             : find_role_ports(path, location, false, context);
}

std::vector<PortCode> read_config(const Node* mapping, Context& context) {
  std::vector<PortCode> codes;
  context.for_each(mapping, [&](const yaml::Entry& entry) {
    for (PortCode ref : find_role_ports(entry.key, entry.location, true, context)) {
      const Type& type = context.model.roles[ref.role.value()].config[ref.port].type;
      ref.code = constant_code(*entry.value, type, "'" + entry.key + "'", context).to_int64();
      codes.push_back(ref);
    }
  });
  return codes;
}

}  // namespace cw
