#include "tools/verify/check/scenario_file.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "codegen/support/frame_text.hpp"
#include "codegen/support/strings.hpp"

namespace cw::check {
namespace {

/// A JSON string is also a valid YAML string.
std::string in_quotes(const std::string& text) {
  return nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

/// Quotes a name that YAML would read as null, or that has an index.
std::string as_name(const std::string& name) {
  return to_lower(name) == "null" || is_element(name) ? in_quotes(name) : name;
}

std::string literal(const Type& type, std::int64_t bits) {
  const Rational code = type.widen(bits);
  if (type.kind == Kind::text) {
    const std::string text = text_of_code(code);
    const char mark = text.find('\'') == std::string::npos ? '\'' : '"';
    return in_quotes(mark + text + mark);
  }
  const std::string shown = type.format(code);
  return as_name(type.bits.empty() ? shown : shown.substr(0, shown.find(' ')));
}

std::string settings(const Model& model, const std::vector<PortCode>& codes, bool are_config) {
  return "{" +
         join_each(codes, ", ",
                   [&](const PortCode& ref) {
                     const Role& role = model.roles[ref.role.value()];
                     const Port& port = (are_config ? role.config : role.inputs)[ref.port];
                     return as_name(role.name + "." + port.name) + ": " +
                            literal(port.type, ref.code);
                   }) +
         "}";
}

std::string frame_line(const Model& model, const Step& step) {
  const std::string meaning = model.describe(step.frame);
  return fmt::format(
      "{{frame: \"{}\"{}{}}}{}", format_frame(step.frame),
      model.buses.size() > 1 ? ", bus: " + as_name(model.buses[step.frame.bus].name) : "",
      step.duration > 0 ? ", every: " + format_duration(step.duration) : "",
      meaning.empty() ? "" : "  # " + one_line(meaning));
}

/// The `with` of a `send` or a `reset`.
template <class Items, class Write>
std::string with_codes(const Items& items, const Step& step, const Write& write) {
  const std::string codes = join_each(step.signals, ", ", [&](const SignalCode& given) {
    return as_name(items[given.signal].name) + ": " + write(items[given.signal].type, given.code);
  });
  return codes.empty() ? "" : ", with: {" + codes + "}";
}

std::string step_line(const Model& model, const Step& step) {
  const std::string messages =
      "[" +
      join_each(step.messages, ", ",
                [&](std::size_t i) { return as_name(model.messages[i].name); }) +
      "]";
  const std::string wires =
      "[" +
      join_each(step.wires, ", ", [&](std::size_t i) { return as_name(model.wires[i].name); }) +
      "]";
  const std::string skip = step.skip > 0 ? fmt::format(", skip: {}", step.skip) : "";
  const std::string time = format_duration(step.duration);
  switch (step.verb) {
    case Step::Verb::wait:
      return "wait: " + time;
    case Step::Verb::set:
      return "set: " + settings(model, step.ports, false);
    case Step::Verb::silence:
      return step.wires.empty() ? "silence: " + messages : "break: " + wires;
    case Step::Verb::resume:
      return step.wires.empty() ? "resume: " + messages : "mend: " + wires;
    case Step::Verb::lose:
      return fmt::format("{{lose: {}{}{}}}", messages,
                         step.count > 1 ? fmt::format(", count: {}", step.count) : "", skip);
    case Step::Verb::delay:
      return fmt::format("{{delay: {}, by: {}{}}}", messages, time, skip);
    case Step::Verb::reset:
      return step.signals.empty()
                 ? "reset: " + as_name(model.roles[step.role].name)
                 : fmt::format("{{reset: {}{}}}", as_name(model.roles[step.role].name),
                               with_codes(model.roles[step.role].variables, step, literal));
    case Step::Verb::send: {
      const Message& sent = model.messages[step.messages.front()];
      const auto as_code = [](const Type& type, std::int64_t code) {
        return "{code: " + type.widen(code).str() + "}";
      };
      return fmt::format("{{send: {}{}{}}}", as_name(sent.name),
                         with_codes(sent.signals, step, as_code),
                         step.repeat ? ", repeat: true" : "");
    }
    case Step::Verb::frame:
      return frame_line(model, step);
    case Step::Verb::expect:
      return fmt::format("{{expect: {}, within: {}}}", in_quotes(one_line(step.text)), time);
    case Step::Verb::release:
      break;
  }
  throw std::logic_error{"no counterexample has the step: " + model.describe(step)};
}

}  // namespace

std::string scenario_file(const Model& model, const std::string& base, const Scenario& scenario) {
  std::string text = fmt::format("format: {}\nname: {}\nextends: {}\n\nscenarios:\n", kModelFormat,
                                 as_name(model.name), in_quotes(base));
  for (const Scenario& other : model.scenarios) {
    text += fmt::format("  {}: null\n", as_name(other.name));
  }
  std::string name = "counterexample";
  for (int number = 2; index_of(model.scenarios, name); ++number) {
    name = fmt::format("counterexample_{}", number);
  }
  text +=
      fmt::format("  {}:\n    doc: {}\n    wired: false\n", name, in_quotes(scenario.trace.doc));
  if (!scenario.config.empty()) {
    text += "    config: " + settings(model, scenario.config, true) + "\n";
  }
  text += "    steps:\n";
  for (const Step& step : scenario.steps.empty() ? std::vector<Step>(1) : scenario.steps) {
    text += "      - " + step_line(model, step) + "\n";
  }
  return text;
}

}  // namespace cw::check
