// Reads the messages.
#include <fmt/format.h>

#include "codegen/analyze/expr/convert.hpp"
#include "codegen/analyze/messages/read_identifier.hpp"
#include "codegen/analyze/messages/read_signal.hpp"
#include "codegen/analyze/messages/read_type.hpp"
#include "codegen/analyze/passes.hpp"
#include "codegen/model/limits.hpp"

namespace cw {
namespace {

void read_length(const yaml::Node& node, bool is_j1939, Message& message, Context& context) {
  const auto length = [&](const yaml::Node& value) {
    if (!is_j1939 && constant_number(value, context).constant() > 8) {
      throw ModelError(
          value.location, "a frame has at most 8 bytes, and CAN FD is not supported",
          "write 0 to 8; a message with a 'j1939' key can have up to 1785, by transport");
    }
    const Interval allowed{0, is_j1939 ? j1939::kLongestMessage : 8};
    return static_cast<unsigned>(constant_integer(value, allowed, context).to_int64());
  };
  if (!node.is_list()) {
    message.length = length(node);
  } else if (node.items.size() == 2 && length(*node.items[0]) <= length(*node.items[1])) {
    message.least_length = length(*node.items[0]);
    message.length = length(*node.items[1]);
  } else {
    throw ModelError(node.location, "expected the shortest length and then the longest",
                     "write it as in [6, 8]");
  }
}

/// Reads a message without its signals, and returns the YAML mapping of the signals.
const yaml::Node* read_message(const yaml::Entry& entry, Context& context) {
  context.party_names.declare(entry);
  const yaml::Mapping mapping{entry,
                              "message",
                              {"id", "extended", "bus", "from", "every", "length", "byte_order",
                               "signals", "known_as", "j1939", "fill"},
                              context.diagnostics};
  Message message;
  name_item(message, entry, mapping);
  Diagnostics& diagnostics = context.diagnostics;
  if (!diagnostics.attempt([&] { read_identifier(mapping, message, context); })) {
    message.id = kMaxExtendedId + 1 + static_cast<std::uint32_t>(context.model.messages.size());
  }
  if (const yaml::Node* every = mapping.find("every")) {
    message.period = 1;
    diagnostics.attempt([&] { message.period = constant_milliseconds(*every, context, 1); });
  }
  if (const yaml::Node* length = mapping.find("length")) {
    diagnostics.attempt(
        [&] { read_length(*length, mapping.find("j1939") != nullptr, message, context); });
  }
  if (const yaml::Node* fill = mapping.find("fill")) {
    diagnostics.attempt([&] {
      message.fill =
          static_cast<std::uint8_t>(constant_integer(*fill, {0, 0xFF}, context).to_int64());
    });
  }
  bool big_endian = false;
  diagnostics.attempt([&] { big_endian = read_byte_order(mapping, false); });
  Names names;
  const yaml::Node* signals = mapping.find("signals");
  context.for_each(signals, limits::kSignals, "signals", [&](const yaml::Entry& signal) {
    names.declare(signal);
    add_items(message.signals, read_signal(signal, message, big_endian, context), names);
  });
  message.sender = context.find(context.model.roles, "role", mapping.require("from", "charger"));
  if (message.sender >= context.state_sources.size()) {
    throw ModelError(mapping.find("from")->location,
                     "a role that a used model brings sends only that model's messages",
                     "make it a part of a role of your own");
  }
  context.model.messages.push_back(std::move(message));
  return signals;
}

}  // namespace

void read_messages(Context& context) {
  const std::size_t first = context.model.messages.size();
  std::vector<const yaml::Node*> sources;
  context.for_each(
      context.root.find("messages"), limits::kMessages, "messages",
      [&](const yaml::Entry& entry) { sources.push_back(read_message(entry, context)); });
  for (std::size_t message = first; message < first + sources.size(); ++message) {
    context.for_each(sources[message - first], [&](const yaml::Entry& entry) {
      for (const std::size_t signal :
           indices_of(context.model.messages[message].signals, entry.key)) {
        tie_signal(entry, {message, signal}, context);
      }
    });
  }
}

}  // namespace cw
