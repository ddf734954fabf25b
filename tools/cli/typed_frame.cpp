#include "tools/cli/typed_frame.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "codegen/model/typed_value.hpp"
#include "codegen/support/failure.hpp"
#include "codegen/support/strings.hpp"

namespace cw {
namespace {

class FrameBuilder {
 public:
  FrameBuilder(const Model& model, std::size_t index, const std::vector<std::string>& assignments)
      : model_(model), index_(index), message_(model.messages[index]) {
    std::vector<std::string> names = names_of(message_.signals);
    for (const Signal& signal : message_.signals) {
      if (is_element(signal.name) && element_index(signal.name) == 0) {
        names.push_back(array_name(signal.name));
      }
      if (signal.scale_choice) {
        names.push_back(name_of(signal.scale_choice->selector));
      }
    }
    for (const std::string& assignment : assignments) {
      const std::size_t mark = assignment.find('=');
      if (mark == std::string::npos) {
        throw Failure(fmt::format("'{}' gives no value", assignment),
                      "write signal=value, with no spaces");
      }
      const std::string name = assignment.substr(0, mark);
      if (std::find(names.begin(), names.end(), name) == names.end()) {
        throw Failure(fmt::format("message '{}' has no signal '{}'", message_.name, name),
                      suggest(name, names));
      }
      if (!typed_.emplace(name, assignment.substr(mark + 1)).second) {
        throw Failure(fmt::format("signal '{}' is given twice", name), "remove one");
      }
    }
  }

  [[nodiscard]] TypedFrame build() const {
    std::vector<std::int64_t> codes;
    for (std::size_t i = 0; i < message_.signals.size(); ++i) {
      codes.push_back(code_of({index_, i}).to_int64());
    }
    MessageData data = message_.encode(codes);
    const std::vector<std::size_t> given = write_given(codes, data);
    if (const auto checksum = message_.checksum(); checksum && !text_for({index_, *checksum})) {
      message_.seal(data);
    }
    TypedFrame result{message_.frames_of(data), {}};
    std::set<std::string> warned;
    for (const Signal& signal : message_.signals) {
      const bool carried = message_.carries(position_of(signal, message_.signals), data.data());
      if (typed_.count(signal.name) != 0 && !carried) {
        throw Failure(
            fmt::format("with these selectors, the frame has no signal '{}'", signal.name),
            "set the signal that it is multiplexed by");
      }
      const auto covers = [&](std::size_t i) {
        return message_.signals[i].layout.overlaps(signal.layout);
      };
      if (carried && !signal.constant && !signal.default_code && !signal.checksum &&
          std::none_of(given.begin(), given.end(), covers) &&
          warned.insert(array_name(signal.name)).second) {
        result.warnings.push_back(
            fmt::format("'{}' is given no value, and is sent as {}{}", signal.name,
                        signal.type.format(signal.resting_code()),
                        is_element(signal.name) ? "; so is each later element that has none" : ""));
      }
    }
    return result;
  }

 private:
  /// What was typed for the signal, for its array, or for the long text that it is a part of.
  [[nodiscard]] std::optional<std::string> text_for(const SignalRef& ref) const {
    const std::string name = name_of(ref);
    const Type& type = model_.signal(ref).type;
    const auto typed = typed_.find(typed_.count(name) != 0 ? name : array_name(name));
    if (typed == typed_.end()) {
      return std::nullopt;
    }
    const std::string& text = typed->second;
    return type.whole_length == 0 || typed->first == name || text.size() > type.whole_length
               ? text
               : text.substr(std::min(text.size(), type.part * kCharactersInCode), type.length);
  }

  /// Writes the given signals over any that they overlap, and returns them.
  std::vector<std::size_t> write_given(const std::vector<std::int64_t>& codes,
                                       MessageData& bytes) const {
    std::uint8_t* const data = bytes.data();
    std::vector<std::size_t> given;
    for (std::size_t i = 0; i < codes.size(); ++i) {
      if (text_for({index_, i}) && message_.carries(i, data)) {
        given.push_back(i);
        message_.signals[i].layout.write(data, codes[i]);
      }
    }
    for (const std::size_t i : given) {
      if (message_.signals[i].layout.read(data) != codes[i]) {
        throw Failure(fmt::format("signal '{}' overlaps another that is given a different value",
                                  message_.signals[i].name),
                      "leave one of them out");
      }
    }
    return given;
  }

  [[nodiscard]] std::string name_of(const SignalRef& ref) const {
    return (ref.message == index_ ? "" : model_.messages[ref.message].name + ".") +
           model_.signal(ref).name;
  }

  [[nodiscard]] Rational chosen_step(const Signal& signal, const ScaleChoice& choice) const {
    const std::string selector = name_of(choice.selector);
    if (choice.selector.message == index_ || typed_.count(selector) != 0) {
      for (const ScaleChoice::Option& option : choice.options) {
        if (option.code == code_of(choice.selector)) {
          return option.step;
        }
      }
    }
    throw Failure(fmt::format("the scale of '{}' is not settled", signal.name),
                  fmt::format("add {}=... {}", selector, model_.describe_scales(signal)));
  }

  [[nodiscard]] Rational code_of(const SignalRef& ref) const {
    const Signal& signal = model_.signal(ref);
    const std::optional<std::string> typed = text_for(ref);
    if (!typed) {
      return signal.resting_code();
    }
    Type type = signal.type;
    if (signal.scale_choice) {
      type.step = chosen_step(signal, *signal.scale_choice);
    }
    const std::optional<Rational> code = typed_code(type, *typed);
    if (!code) {
      throw Failure(
          fmt::format("signal '{}' cannot hold '{}'", signal.name, *typed),
          type.kind == Kind::number && !typed_number(one_line(*typed), type.unit)
              ? "write a number with a decimal point, as in " + type.unit.format(type.step)
              : "it holds " + type.describe());
    }
    if (signal.constant && code != signal.constant &&
        std::find(signal.accepted.begin(), signal.accepted.end(), *code) == signal.accepted.end()) {
      throw Failure(
          fmt::format("signal '{}' is always {}", signal.name, type.format(*signal.constant)),
          "leave it out");
    }
    return *code;
  }

  const Model& model_;
  std::size_t index_;
  const Message& message_;
  std::map<std::string, std::string> typed_;
};

/// A float is a plain number of its bits here.
Signal signal_of(const DbcSignal& source) {
  Signal signal;
  signal.name = source.name;
  signal.layout = source.layout();
  signal.multiplexing = source.multiplexing;
  Type& type = signal.type;
  type.kind = Kind::number;
  signal.layout.is_signed = source.is_signed && source.coding == DbcSignal::Coding::integer;
  type.codes = signal.layout.codes();
  if (source.coding != DbcSignal::Coding::integer) {
    return signal;
  }
  type.unit =
      PhysicalUnit::find(source.unit).value_or(PhysicalUnit{source.unit == "-" ? "" : source.unit});
  type.step = (source.factor == 0 ? 1 : source.factor) * type.unit.factor;
  type.offset = source.offset * type.unit.factor;
  if (source.start_value && source.start_value->is_integer() &&
      type.codes.contains(*source.start_value)) {
    signal.default_code = source.start_value;
  }
  if (source.limits) {
    const Rational a =
        ((source.limits->low * type.unit.factor - type.offset) / type.step).nearest();
    const Rational b =
        ((source.limits->high * type.unit.factor - type.offset) / type.step).nearest();
    type.codes = {type.codes.clamp(std::min(a, b)), type.codes.clamp(std::max(a, b))};
  }
  return signal;
}

/// The bits of the float that stands for the typed value.
std::string float_bits(const DbcSignal& signal, const std::string& typed) {
  const std::optional<Rational> value = typed_number(one_line(typed), PhysicalUnit{signal.unit});
  const auto number =
      value && signal.factor != 0 && (!signal.limits || signal.limits->contains(*value))
          ? FloatCoding::Number::parse(
                fmt::format("{}", ((*value - signal.offset) / signal.factor).to_double()),
                signal.width)
          : std::nullopt;
  if (!number) {
    throw Failure(fmt::format("signal '{}' cannot hold '{}'", signal.name, typed),
                  "it holds a floating-point number within its limits");
  }
  return number->bits.str();
}

/// Turns a float or a value description into what `FrameBuilder` takes.
std::string plain_assignment(const std::string& assignment, const DbcSignal& source,
                             Signal& signal) {
  const std::string typed = assignment.substr(source.name.size() + 1);
  if (source.coding != DbcSignal::Coding::integer) {
    return source.name + "=" + float_bits(source, typed);
  }
  for (const Label& label : source.values) {
    if (to_lower(one_line(label.name)) == to_lower(one_line(typed)) &&
        !typed_number(one_line(typed), signal.type.unit) &&
        signal.layout.codes().contains(label.code)) {
      signal.type.reserved = {{"described", label.code}};
      return source.name + "=described";
    }
  }
  const std::string word = to_lower(typed);
  if (source.width == 1 && (word == "true" || word == "false")) {
    return source.name + (word == "true" ? "=1" : "=0");
  }
  return assignment;
}

}  // namespace

TypedFrame encode_typed(const DbcMessage& message, const std::vector<std::string>& assignments) {
  if (message.length > Payload{}.size() && !message.is_j1939) {
    throw Failure(fmt::format("message '{}' has {} bytes", message.name, message.length),
                  "`encode` builds classic CAN frames, with up to 8");
  }
  Model model;
  Message& own = model.messages.emplace_back();
  own.name = message.name;
  own.id = message.id;
  own.extended = message.extended;
  own.length = message.length;
  own.j1939 = message.j1939();
  std::vector<std::string> plain = assignments;
  for (const DbcSignal& source : message.signals) {
    if (source.layout().end_byte() > message.length) {
      throw Failure(fmt::format("signal '{}' ends past the {} of message '{}'", source.name,
                                counted(message.length, "byte"), message.name),
                    "correct the DBC");
    }
    Signal& signal = own.signals.emplace_back(signal_of(source));
    for (std::size_t i = 0; i < plain.size(); ++i) {
      if (starts_with(assignments[i], source.name + "=")) {
        plain[i] = plain_assignment(assignments[i], source, signal);
      }
    }
  }
  return encode_typed(model, 0, plain);
}

TypedFrame encode_typed(const Model& model, std::size_t message,
                        const std::vector<std::string>& assignments) {
  return FrameBuilder{model, message, assignments}.build();
}

}  // namespace cw
