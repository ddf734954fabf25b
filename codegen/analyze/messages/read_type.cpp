#include "codegen/analyze/messages/read_type.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "codegen/analyze/expr/convert.hpp"
#include "codegen/analyze/messages/read_float.hpp"
#include "codegen/model/limits.hpp"

namespace cw {
namespace {

using yaml::Mapping;
using yaml::Node;

Interval any_code() { return Interval::of_bits(64, true).join(Interval::of_bits(64, false)); }

Interval span_of_labels(const std::vector<Label>& labels) {
  Interval span{labels.front().code, labels.front().code};
  for (const Label& label : labels) {
    span = span.join({label.code, label.code});
  }
  return span;
}

void require_ratio(const Rational& value, const Location& location) {
  if (value.bits() > limits::kRatioBits) {
    throw ModelError(location, "this number is too large or too fine for a scale or an offset",
                     "round it to fewer digits, or write it as a fraction such as 1/3");
  }
}

/// `bool`, `text`, `u12` or `i16`.
Kind read_storage(const Mapping& mapping, const Node& node, Layout& layout, Context& context) {
  const std::string name = to_lower(yaml::text_of(node));
  if (name == "text") {
    // A CANopen object is one code.
    const unsigned longest =
        mapping.find("access") != nullptr ? kCharactersInCode : limits::kTextLength;
    const Rational length = constant_integer(mapping.require("length", "8"), {1, longest}, context);
    layout.width = 8 * static_cast<unsigned>(length.to_int64());
    return Kind::text;
  }
  mapping.refuse({"length"}, "type " + name);
  if (name == "bool") {
    return Kind::flag;
  }
  for (unsigned width = 1; width <= 64; ++width) {
    if (name == fmt::format("u{}", width) || name == fmt::format("i{}", width)) {
      layout.width = width;
      layout.is_signed = name.front() == 'i';
      return Kind::number;
    }
    if (name == fmt::format("bcd{}", width) && width % 4 == 0 && mapping.find("byte") != nullptr) {
      layout.width = width;
      layout.is_bcd = true;
      return Kind::number;
    }
  }
  throw ModelError(
      node.location, fmt::format("unknown type '{}'", node.text),
      "the types are bool, u1 to u64, i1 to i64, text, and for a signal bcd4, bcd8 and so on");
}

void read_choice(const Mapping& mapping, const std::string& owner, const Layout& layout, Type& type,
                 Context& context) {
  mapping.refuse({"scale", "step", "offset", "range", "reserved", "round", "unit"}, "'values'");
  const Node& values = *mapping.find("values");
  type.kind = Kind::choice;
  std::shared_ptr<Enumeration> enumeration;
  if (values.is_scalar()) {
    const auto found = context.named_enumerations.find(values.text);
    if (found == context.named_enumerations.end()) {
      std::vector<std::string> names;
      for (const auto& entry : context.named_enumerations) {
        names.push_back(entry.first);
      }
      context.unknown(values.location, "enum", values.text, names);
    }
    enumeration = found->second;
  } else {
    enumeration = add_enumeration(owner, values, {}, context);
  }
  type.enumeration = enumeration;
  if (mapping.find("type") != nullptr) {
    enumeration->carried = enumeration->carried.join(layout.codes());
    if (!word_for(enumeration->carried)) {
      throw ModelError(values.location, "this list is used by both a signed signal and a u64",
                       "give this signal a list of its own");
    }
  }
  for (const Label& label : type.enumeration->labels) {
    if (!type.codes.contains(label.code)) {
      throw ModelError(
          label.location,
          fmt::format("code {} does not fit type {}", label.code.str(), mapping.text("type")),
          "widen the type, or correct the code");
    }
  }
  type.codes = span_of_labels(type.enumeration->labels);
}

/// Ends that fall between two steps move inward, so that the range is never exceeded.
void read_range(const Node& node, Type& type, Context& context) {
  if (!node.is_list() || node.items.size() != 2) {
    throw ModelError(node.location, "a range has two ends", "write it as in [0 A, 50 A]");
  }
  const Rational low = constant_quantity(*node.items[0], type.unit, context);
  const Rational high = constant_quantity(*node.items[1], type.unit, context);
  const Rational a = (low - type.offset) / type.step;
  const Rational b = (high - type.offset) / type.step;
  const Interval codes{std::min(a, b).ceil(), std::max(a, b).floor()};
  if (low > high || codes.low > codes.high) {
    throw ModelError(node.location, "this range is empty",
                     "put the lower end first, and make the step fine enough");
  }
  if (!type.codes.contains(codes) || !word_for(codes)) {
    throw ModelError(node.location, "this range overflows its type",
                     "the type holds " + type.describe() + "; widen it, or use a coarser step");
  }
  type.codes = codes;
}

void read_reserved(const Node& node, bool has_range, const Layout& layout, Type& type,
                   Context& context) {
  type.reserved = read_labels(node, context);
  for (Label& label : type.reserved) {
    // A signed signal's code may be written as its bits: 0x8000 for -32768.
    if (label.code > layout.codes().high && label.code < Rational::power_of_two(layout.width)) {
      label.code = label.code - Rational::power_of_two(layout.width);
    }
  }
  Interval& codes = type.codes;
  while (!has_range && codes.low < codes.high && find_code(type.reserved, codes.high) != nullptr) {
    codes.high = codes.high - 1;
  }
  while (!has_range && codes.low < codes.high && find_code(type.reserved, codes.low) != nullptr) {
    codes.low = codes.low + 1;
  }
  for (const Label& label : type.reserved) {
    if (layout.is_bcd && label.code != layout.codes().high) {
      throw ModelError(label.location, "a BCD signal can reserve only the code with all bits set",
                       "write " + format_hex(layout.codes().high));
    }
    if (!layout.codes().contains(label.code) || codes.contains(label.code)) {
      throw ModelError(label.location,
                       fmt::format("reserved code {} {}", format_hex(label.code),
                                   codes.contains(label.code) ? "lies among the valid values"
                                                              : "does not fit the type"),
                       "it must fit the signal's bits, and lie outside its 'range'");
    }
  }
}

void read_number(const Mapping& mapping, const Node* step, Type& type, Context& context) {
  if (step != nullptr) {
    const Value value = read_step(*step, context);
    type.step = value.constant();
    type.unit = value.unit;
  }
  if (const Node* offset = mapping.find("offset")) {
    type.offset = constant_quantity(*offset, type.unit, context);
    require_ratio(type.offset, offset->location);
  }
  if (const Node* range = mapping.find("range")) {
    if (step == nullptr && range->items.size() == 2 &&
        !constant_number(*range->items[1], context).unit.dimension.is_plain()) {
      (void)mapping.require(
          mapping.find("byte") != nullptr || mapping.find("access") != nullptr ? "scale" : "step",
          "0.1 A");
    }
    read_range(*range, type, context);
  }
  if (const Node* unit = mapping.find("unit")) {
    if (!type.unit.dimension.is_plain()) {
      mapping.refuse({"unit"}, "a scale that has a unit");
    }
    type.unit.symbol = one_line(yaml::text_of(*unit));
  }
  if (const Node* round = mapping.find("round")) {
    type.round_nearest = yaml::choice_of(*round, {"toward_zero", "nearest"}, "rounding") == 1;
  }
}

void read_named(const Mapping& signal, const Node& node, Type& type, Context& context) {
  signal.refuse({"values", "bits"}, "'labels'");
  type.named = read_labels(node, context);
  for (const Label& label : type.named) {
    if (type.kind != Kind::number || !type.codes.contains(label.code)) {
      throw ModelError(label.location,
                       fmt::format("code {} is not one of this number's", label.code.str()),
                       "'labels' name valid codes of a number, and 'reserved' names the others");
    }
  }
}

Type read_type(const Mapping& mapping, const Node* step, const std::string& owner, Layout& layout,
               Context& context) {
  Type type;
  type.kind = Kind::number;
  type.codes = any_code();
  if (const Node* storage = mapping.find("type")) {
    type.kind = read_storage(mapping, *storage, layout, context);
    type.codes = layout.codes();
  }
  if (layout.is_bcd) {
    type.codes.high = Rational::parse(std::string(layout.width / 4, '9')).value();
  }
  if (type.kind != Kind::number) {
    mapping.refuse({"scale", "step", "offset", "range", "reserved", "round", "unit", "values"},
                   "type " + mapping.text("type"));
    type.length = layout.width / 8;
  } else if (mapping.find("values") != nullptr) {
    read_choice(mapping, owner, layout, type, context);
  } else {
    read_number(mapping, step, type, context);
  }
  return type;
}

}  // namespace

Value read_step(const Node& node, Context& context) {
  Value step = constant_number(node, context);
  if (step.constant() == 0) {
    throw ModelError(node.location, "a step cannot be zero",
                     "write the worth of one bit, as in 0.1 V");
  }
  require_ratio(step.constant(), node.location);
  return step;
}

std::vector<Label> read_labels(const Node& node, Context& context) {
  const std::size_t count = node.items.size() + node.entries.size();
  if (count == 0 || count > limits::kLabels) {
    throw ModelError(node.location, fmt::format("expected 1 to {} labels", limits::kLabels),
                     "write them as in {charge: 0, stop: 1}");
  }
  std::vector<Label> labels;
  for (const yaml::NodePtr& item : node.items) {
    labels.push_back(
        {yaml::text_of(*item), static_cast<std::int64_t>(labels.size()), item->location});
  }
  for (const yaml::Entry& entry : node.entries) {
    if (is_digit(entry.key.front()) && !entry.value->text.empty() &&
        is_letter(entry.value->text.front())) {
      throw ModelError(entry.location, "the label comes before its code",
                       fmt::format("write '{}: {}'", entry.value->text, entry.key));
    }
    const Node* code_node = entry.value.get();
    std::optional<std::string> known_as;
    if (entry.value->is_mapping()) {
      const Mapping mapping{entry, "label", {"code", "known_as"}, context.diagnostics};
      code_node = &mapping.require("code", "3");
      if (mapping.find("known_as") != nullptr) {
        known_as = mapping.text("known_as");
      }
    }
    const Rational code = constant_integer(*code_node, any_code(), context);
    if (const Label* twin = find_code(labels, code)) {
      throw ModelError(entry.location,
                       fmt::format("'{}' has the same code as '{}'", entry.key, twin->name),
                       "give each label its own code", {{twin->location, "the other is here"}});
    }
    labels.push_back({entry.key, code, entry.location, known_as});
  }
  Names names;
  for (const Label& label : labels) {
    names.declare(label.name, label.location);
  }
  if (!word_for(span_of_labels(labels))) {
    throw ModelError(node.location, "these codes do not fit in 64 bits together", "narrow them");
  }
  return labels;
}

std::shared_ptr<Enumeration> add_enumeration(const std::string& name, const Node& values,
                                             Trace trace, Context& context) {
  Enumeration enumeration{{name, values.location, std::move(trace)}, read_labels(values, context)};
  enumeration.carried = span_of_labels(enumeration.labels);
  return add_enumeration(enumeration, context);
}

std::shared_ptr<Enumeration> add_enumeration(Enumeration enumeration, Context& context) {
  const std::string name = enumeration.name;
  for (int twins = 2; !context.lists.names.insert(camel_case(enumeration.name)).second; ++twins) {
    enumeration.name = fmt::format("{}_{}", name, twins);
  }
  auto shared = std::make_shared<Enumeration>(std::move(enumeration));
  context.model.enumerations.push_back(shared);
  return shared;
}

Type read_signal_type(const Mapping& signal, const Node* scale, const std::string& owner,
                      Layout& layout, Context& context) {
  (void)signal.require("type", "u16");
  Type type = read_type(signal, scale, owner, layout, context);
  if (const Node* reserved = signal.find("reserved")) {
    read_reserved(*reserved, signal.find("range") != nullptr, layout, type, context);
  }
  if (const Node* bits = signal.find("bits")) {
    signal.refuse({"scale", "offset", "range", "reserved", "values", "unit"}, "'bits'");
    type.bits = read_labels(*bits, context);
    for (const Label& bit : type.bits) {
      if (type.kind != Kind::number || layout.is_signed ||
          !Interval{0, layout.width - 1}.contains(bit.code)) {
        throw ModelError(bit.location,
                         fmt::format("type {} has no bit {}", signal.text("type"), bit.code.str()),
                         "name the bits of an unsigned number, from 0");
      }
    }
  }
  if (const Node* labels = signal.find("labels")) {
    read_named(signal, *labels, type, context);
  }
  type.floating = read_float(signal, type.kind, layout, context);
  return type;
}

std::size_t read_count(const Mapping& mapping, const Type& type, Context& context) {
  if (type.kind == Kind::text && type.length > kCharactersInCode) {
    mapping.refuse({"count", "constant"}, "text of more than 8 characters");
  }
  const Node* count = mapping.find("count");
  const Interval allowed{1, static_cast<std::int64_t>(limits::kElements)};
  return count == nullptr
             ? 0
             : static_cast<std::size_t>(constant_integer(*count, allowed, context).to_int64());
}

std::vector<Type> parts_of_text(const Type& type) {
  std::vector<Type> parts;
  const bool is_long = type.kind == Kind::text && type.length > kCharactersInCode;
  for (unsigned first = 0; is_long && first < type.length; first += kCharactersInCode) {
    Type& part = parts.emplace_back(type);
    part.whole_length = type.length;
    part.part = parts.size() - 1;
    part.length = std::min(type.length - first, kCharactersInCode);
    part.codes = Interval::of_bits(8 * part.length, false);
  }
  return parts;
}

std::vector<Port> read_port(const yaml::Entry& entry, const std::string& noun,
                            const std::string& initial_key, const std::string& owner,
                            Context& context) {
  std::vector<std::string> keys = {"type",  "range", "step",  "values",   "length",
                                   "round", "unit",  "count", initial_key};
  const bool is_output = initial_key == "safe";
  if (is_output) {
    keys.emplace_back("value");
  }
  if (initial_key != "default") {
    keys.emplace_back(noun == "variable" ? "stored" : "optional");
  }
  const Mapping mapping{entry, noun, keys, context.diagnostics};
  if (mapping.find("range") == nullptr && mapping.find("values") == nullptr) {
    (void)mapping.require("type", "bool");
  }
  Port whole;
  name_item(whole, entry, mapping);
  whole.is_stored = mapping.find("stored") != nullptr && yaml::flag_of(*mapping.find("stored"));
  whole.is_optional =
      mapping.find("optional") != nullptr && yaml::flag_of(*mapping.find("optional"));
  Layout layout;
  whole.type = read_type(mapping, mapping.find("step"), owner + "_" + entry.key, layout, context);
  const std::vector<Type> parts = parts_of_text(whole.type);
  const std::size_t count = std::max(read_count(mapping, whole.type, context), parts.size());
  std::vector<Port> ports(std::max<std::size_t>(count, 1), whole);
  for (std::size_t i = 0; i < ports.size(); ++i) {
    Port& port = ports[i];
    port.name = count > 0 ? element_name(whole.name, i) : whole.name;
    port.type = parts.empty() ? whole.type : parts[i];
    port.initial = port.type.neutral();
    if (is_output || mapping.find(initial_key) != nullptr) {
      port.initial = constant_code(mapping.require(initial_key, port.type.format(port.initial)),
                                   port.type, fmt::format("{} '{}'", noun, entry.key), context);
    }
  }
  return ports;
}

}  // namespace cw
