#include "codegen/analyze/messages/read_signal.hpp"

#include <fmt/format.h>

#include "codegen/analyze/expr/convert.hpp"
#include "codegen/analyze/messages/read_integrity.hpp"
#include "codegen/analyze/messages/read_type.hpp"

namespace cw {
namespace {

using yaml::Entry;
using yaml::Mapping;
using yaml::Node;

Mapping signal_mapping(const Entry& entry, Context& context) {
  return {
      entry,
      "signal",
      {"byte",  "bit",    "type",     "length",   "byte_order", "scale",  "offset",  "unit",
       "range", "values", "reserved", "round",    "constant",   "accept", "default", "multiplexed",
       "bits",  "labels", "float",    "known_as", "count",      "stride", "counter", "checksum"},
      context.diagnostics};
}

Mapping scale_mapping(const Node& scale, Context& context) {
  return {scale, scale.location, "this scale", {"by", "options"}, context.diagnostics};
}

const std::vector<Entry>& scale_options(const Node& scale, Context& context) {
  const Node& options =
      scale_mapping(scale, context).require("options", "{false: 1/1024 V, true: 1/256 V}");
  if (yaml::entries_of(&options).empty()) {
    throw ModelError(options.location, "there are no options", "list the scale for each code");
  }
  return options.entries;
}

void require_selector(const Signal& selector, const Location& use) {
  const Type& type = selector.type;
  if (type.kind == Kind::text || type.step != 1 || type.offset != 0 || type.floating ||
      selector.scale_choice) {
    throw ModelError(use, fmt::format("'{}' cannot select", selector.name),
                     "a selector is a flag, a list of values, or a whole number with no scale");
  }
}

Mapping multiplexing_mapping(const Node& node, Context& context) {
  return {node, node.location, "'multiplexed'", {"by", "on", "per_page"}, context.diagnostics};
}

/// How many elements of an array one page holds, or 0 if every page of it holds them all.
std::size_t elements_per_page(const Node* multiplexed, Context& context) {
  const Node* node = multiplexed != nullptr
                         ? multiplexing_mapping(*multiplexed, context).find("per_page")
                         : nullptr;
  const Interval allowed{1, static_cast<std::int64_t>(limits::kElements)};
  return node == nullptr
             ? 0
             : static_cast<std::size_t>(constant_integer(*node, allowed, context).to_int64());
}

/// The layout that lies so many bits further on. Big-endian bits count from the most significant.
Layout moved_on(Layout layout, unsigned bits) {
  const unsigned start =
      bits + (layout.big_endian ? 8 * layout.end_byte() - layout.bit - layout.width
                                : 8 * layout.byte + layout.bit);
  layout.byte = start / 8;
  layout.bit = layout.big_endian ? (8 - (start + layout.width) % 8) % 8 : start % 8;
  return layout;
}

/// The signal itself, or the elements of an array, or the parts of a long text.
std::vector<Signal> elements_of(const Signal& whole, const Mapping& mapping, Context& context) {
  const std::vector<Type> parts = parts_of_text(whole.type);
  const std::size_t count = read_count(mapping, whole.type, context);
  const std::size_t per_page = elements_per_page(mapping.find("multiplexed"), context);
  if (per_page > 0) {
    (void)mapping.require("count", "96");
  }
  if (count == 0) {
    mapping.refuse({"stride"}, "a signal that has no 'count'");
  } else {
    mapping.refuse({"counter", "checksum"}, "'count'");
  }
  unsigned stride = parts.empty() ? whole.layout.width : 8 * kCharactersInCode;
  if (const Node* node = mapping.find("stride")) {
    stride = static_cast<unsigned>(
        constant_integer(*node, {stride, std::int64_t{8} * j1939::kLongestMessage}, context)
            .to_int64());
  }
  std::vector<Signal> signals(std::max<std::size_t>({count, parts.size(), 1}), whole);
  for (std::size_t i = 0; i < count + parts.size(); ++i) {
    Signal& signal = signals[i];
    signal.name = element_name(whole.name, i);
    signal.known_as = whole.known_as.empty() ? "" : element_name(whole.known_as, i);
    if (!parts.empty()) {
      signal.type = parts[i];
      signal.layout.width = 8 * parts[i].length;
    }
    signal.layout =
        moved_on(signal.layout, stride * static_cast<unsigned>(per_page > 0 ? i % per_page : i));
  }
  return signals;
}

/// Of all the pages that an array lies on, the one with this number from 0.
Multiplexing page_of(const Multiplexing& all, std::size_t number, const Location& location) {
  Rational left = static_cast<std::int64_t>(number);
  for (const Interval& span : all.codes) {
    if (span.contains(span.low + left)) {
      return {all.selector, {{span.low + left, span.low + left}}};
    }
    left = left - (span.high - span.low + 1);
  }
  throw ModelError(location, "there are too few pages for all the elements",
                   "widen the selector or 'on', or put more on a page");
}

Multiplexing read_multiplexing(const Node& node, const Message& message, Context& context) {
  const Mapping mapping = multiplexing_mapping(node, context);
  const Node& by = mapping.require("by", "page");
  Multiplexing multiplexing{context.find(message.signals, "signal", by), {}};
  const Signal& selector = message.signals[multiplexing.selector];
  require_selector(selector, by.location);
  const auto code = [&](const Node& value) {
    return constant_code(value, selector.type, "signal '" + selector.name + "'", context);
  };
  if (selector.checksum || message.may_cut_off(multiplexing.selector)) {
    throw ModelError(by.location, fmt::format("'{}' cannot select", selector.name),
                     "a selector is no checksum, and lies within the shortest length");
  }
  if (mapping.find("on") == nullptr && mapping.find("per_page") != nullptr) {
    multiplexing.codes = {
        {std::max<Rational>(selector.type.codes.low, 0), selector.type.codes.high}};
    return multiplexing;
  }
  for (const Node* item : yaml::items_of(&mapping.require("on", "[1, 2]"))) {
    const bool is_span = item->is_list() && item->items.size() == 2;
    const Rational first = code(is_span ? *item->items[0] : *item);
    const Rational last = is_span ? code(*item->items[1]) : first;
    if (first < 0 || last < 0) {
      throw ModelError(item->location, "a DBC cannot select by a negative code",
                       "make the selector unsigned");
    }
    multiplexing.codes.push_back({std::min(first, last), std::max(first, last)});
  }
  if (multiplexing.codes.empty()) {
    throw ModelError(node.location, "no code selects this signal", "list at least one under 'on'");
  }
  return multiplexing;
}

ScaleChoice read_scale_choice(const Node& scale, const SignalRef& ref, Context& context) {
  const Model& model = context.model;
  const Node& by = scale_mapping(scale, context).require("by", "status.high_voltage");
  const std::vector<std::string> path = split(yaml::text_of(by), '.');
  ScaleChoice choice;
  choice.selector.message = path.size() > 1
                                ? context.find(model.messages, "message", path.front(), by.location)
                                : ref.message;
  choice.selector.signal = context.find(model.messages[choice.selector.message].signals, "signal",
                                        path.back(), by.location);
  const Signal& selector = model.signal(choice.selector);
  require_selector(selector, by.location);
  for (const Entry& option : scale_options(scale, context)) {
    const Node key{Node::Shape::scalar, option.location, option.key, {}, {}};
    (void)constant_quantity(*option.value, model.signal(ref).type.unit, context);
    choice.options.push_back(
        {constant_code(key, selector.type, "signal '" + selector.name + "'", context),
         read_step(*option.value, context).constant()});
  }
  return choice;
}

}  // namespace

bool read_byte_order(const Mapping& mapping, bool otherwise) {
  const Node* order = mapping.find("byte_order");
  return order == nullptr ? otherwise
                          : yaml::choice_of(*order, {"little", "big"}, "byte order") == 1;
}

std::vector<Signal> read_signal(const Entry& entry, const Message& message, bool big_endian,
                                Context& context) {
  const Mapping mapping = signal_mapping(entry, context);
  const auto position = [&](const Node& node, unsigned last) {
    return static_cast<unsigned>(constant_integer(node, {0, last}, context).to_int64());
  };
  Signal signal;
  name_item(signal, entry, mapping);
  signal.layout.byte =
      position(mapping.require("byte", "0"), message.j1939 ? j1939::kLongestMessage - 1 : 7);
  signal.layout.bit = mapping.find("bit") != nullptr ? position(*mapping.find("bit"), 7) : 0;
  const Node* scale = mapping.find("scale");
  if (scale != nullptr && scale->is_mapping()) {
    mapping.refuse({"offset", "range", "constant", "default", "labels"}, "a choice of scales");
    scale = scale_options(*scale, context).front().value.get();
    signal.scale_choice.emplace();
  }
  signal.type =
      read_signal_type(mapping, scale, message.name + "_" + entry.key, signal.layout, context);
  if (signal.type.kind == Kind::text) {
    mapping.refuse({"bit", "byte_order"}, "text");
  } else {
    signal.layout.big_endian = read_byte_order(mapping, big_endian);
  }

  (void)read_count(mapping, signal.type, context);
  const auto code = [&](const Node& node) {
    return constant_code(node, signal.type, "signal '" + entry.key + "'", context);
  };
  if (const Node* constant = mapping.find("constant")) {
    mapping.refuse({"default"}, "'constant'");
    signal.constant = code(*constant);
    for (const Node* other : yaml::items_of(mapping.find("accept"))) {
      signal.accepted.push_back(code(*other));
    }
  } else {
    mapping.refuse({"accept"}, "a signal that has no 'constant'");
  }
  if (const auto& coding = signal.type.floating; coding && coding->usual) {
    signal.default_code = coding->usual->bits;
  }
  read_integrity(mapping, message, signal, context);
  std::vector<Signal> elements = elements_of(signal, mapping, context);
  for (Signal& element : elements) {
    if (const Node* fallback = mapping.find("default")) {
      element.default_code =
          constant_code(*fallback, element.type, "signal '" + entry.key + "'", context);
    }
  }
  return elements;
}

void tie_signal(const Entry& entry, const SignalRef& ref, Context& context) {
  const Mapping mapping = signal_mapping(entry, context);
  Message& message = context.model.messages[ref.message];
  Signal& signal = message.signals[ref.signal];
  if (const Node* node = mapping.find("multiplexed")) {
    const Multiplexing multiplexing = read_multiplexing(*node, message, context);
    for (const Multiplexing* outer = &multiplexing; outer != nullptr;) {
      if (outer->selector == ref.signal) {
        throw ModelError(node->location, fmt::format("'{}' selects itself", signal.name),
                         "one selector must be in every frame");
      }
      const auto& next = message.signals[outer->selector].multiplexing;
      outer = next ? &*next : nullptr;
    }
    const std::size_t per_page = elements_per_page(node, context);
    signal.multiplexing =
        per_page == 0
            ? multiplexing
            : page_of(multiplexing, element_index(signal.name) / per_page, node->location);
  }
  if (signal.scale_choice) {
    signal.scale_choice.reset();
    const ScaleChoice choice = read_scale_choice(*mapping.find("scale"), ref, context);
    if (&context.model.signal(choice.selector) == &signal) {
      throw ModelError(entry.location, fmt::format("'{}' picks its own scale", signal.name),
                       "name another signal under 'by'");
    }
    signal.scale_choice = choice;
  }
}

}  // namespace cw
