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

}  // namespace

std::optional<std::size_t> Model::message_of(const Frame& frame) const {
  for (std::size_t i = 0; i < messages.size(); ++i) {
    if (messages[i].matches(frame)) {
      return i;
    }
  }
  return std::nullopt;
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
  switch (step.verb) {
    case Step::Verb::wait:
      return "wait " + format_duration(step.duration);
    case Step::Verb::set:
      return "set " + describe_ports(*this, step);
    case Step::Verb::release:
      return "release " + describe_ports(*this, step);
    case Step::Verb::silence:
      return "silence " + subjects;
    case Step::Verb::resume:
      return "resume " + subjects;
    case Step::Verb::lose:
      return fmt::format("lose {} of {}{}", counted(step.count, "frame"), subjects,
                         step.skip == 0 ? "" : fmt::format(", after {} more", step.skip));
    case Step::Verb::reset:
      return "reset " + roles[step.role].name;
    case Step::Verb::send:
      return describe_send(messages[step.messages.front()], step);
    case Step::Verb::frame:
      return "frame " + format_frame(step.frame) +
             (buses.size() > 1 ? " on " + buses[step.frame.bus].name : "");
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
      return fmt::format("whenever {}, then {} within {}", property.trigger.text, condition,
                         within);
    case Property::Form::reachable:
      return "it is possible that " + condition;
    case Property::Form::recovers:
      break;
  }
  return fmt::format("once faults end, {} within {}", condition, within);
}

}  // namespace cw
