// Checks that signals lie inside their frame and do not overlap, and that frames can be told apart.
#include <fmt/format.h>

#include <map>
#include <tuple>

#include "codegen/analyze/passes.hpp"

namespace cw {
namespace {

bool takes(const Signal& signal, unsigned position) {
  return (signal.layout.mask_in(position / 8) >> position % 8 & 1U) != 0;
}

/// Draws the frame's bits: one row for each byte, with the most significant bit on the left.
std::string draw_frame(const Message& message, const Signal& a, const Signal* b) {
  std::string text = fmt::format("\n        bit 7 6 5 4 3 2 1 0    a = {}{}", a.name,
                                 b != nullptr ? ", b = " + b->name + ", X = both" : "");
  // Of a long message, only the signal's own bytes are drawn.
  const bool is_long = message.is_long() || a.layout.byte > Payload{}.size();
  for (unsigned byte = is_long ? a.layout.byte : 0;
       byte < std::max(is_long ? 0 : message.length, a.layout.end_byte()); ++byte) {
    text += fmt::format("\n    byte {:2}", byte);
    for (unsigned bit = 8; bit-- > 0;) {
      const bool in_b = b != nullptr && takes(*b, 8 * byte + bit);
      text += takes(a, 8 * byte + bit) ? (in_b ? " X" : " a") : (in_b ? " b" : " .");
    }
    text += byte >= message.length ? "    past the end" : "";
  }
  return text;
}

void check_layout(const Message& message, Context& context) {
  std::vector<const Signal*> placed;
  std::set<std::string> at_fault;  // One error is enough for an array.
  for (const Signal& signal : message.signals) {
    if (at_fault.count(array_name(signal.name)) != 0) {
      continue;
    }
    if (signal.layout.end_byte() - signal.layout.byte > Payload{}.size() && message.is_long()) {
      context.diagnostics.error(signal.location, "a signal touches at most 8 bytes",
                                "narrow or move it");
    }
    if (signal.layout.end_byte() > message.length) {
      context.diagnostics.error(
          signal.location,
          fmt::format("signal '{}' ends in byte {}, but message '{}' has {}", signal.name,
                      signal.layout.end_byte() - 1, message.name, counted(message.length, "byte")),
          "bytes count from 0; move the signal or lengthen the message" +
              draw_frame(message, signal, nullptr));
      at_fault.insert(array_name(signal.name));
      continue;
    }
    if (context.broken.count(array_name(signal.name)) != 0) {
      continue;
    }
    for (const Signal* other : placed) {
      if (signal.layout.overlaps(other->layout) &&
          !message.never_together(position_of(signal, message.signals),
                                  position_of(*other, message.signals))) {
        context.diagnostics.error(
            signal.location, fmt::format("signal '{}' overlaps '{}'", signal.name, other->name),
            "move one of them" + draw_frame(message, signal, other),
            {{other->location, "the other is here"}});
        at_fault.insert(array_name(signal.name));
        break;
      }
    }
    placed.push_back(&signal);
  }
}

}  // namespace

void check_layouts(Context& context) {
  for (const Message& message : context.model.messages) {
    check_layout(message, context);
  }
}

void check_identifiers(Context& context) {
  std::multimap<std::uint32_t, const Message*> owners;
  for (const Message& message : context.model.messages) {
    // The priority of a J1939 message does not tell it from another.
    const auto [alike, end] = owners.equal_range(message.id | j1939::kPriorityBits);
    const auto first = std::find_if(alike, end, [&](const auto& owner) {
      const Message& other = *owner.second;
      return other.bus == message.bus && other.extended == message.extended &&
             (other.id == message.id || other.j1939 || message.j1939);
    });
    if (first == end) {
      owners.emplace(message.id | j1939::kPriorityBits, &message);
    } else {
      context.diagnostics.error(
          message.location,
          fmt::format("messages '{}' and '{}' have the same ID, {}", message.name,
                      first->second->name, format_hex(message.id)),
          "give one another ID, or make them one message with multiplexed signals",
          {{first->second->location, "the other is here"}});
    }
  }
}

}  // namespace cw
