#include "codegen/emit/view_transport.hpp"

#include <fmt/format.h>

#include "codegen/emit/cpp_text.hpp"

namespace cw {
namespace {

std::string link_of(const Model& model, const Role& role, std::size_t index,
                    cpp::ExprWriter& writer) {
  const Message& message = model.messages[index];
  const auto moved = role.addressing.find(index);
  const auto address = [&](Expr Addressing::*which, std::uint32_t usual) {
    return moved == role.addressing.end()
               ? format_hex(usual)
               : fmt::format("static_cast<std::uint8_t>({})",
                             writer.number(moved->second.*which, Word::u32));
  };
  return fmt::format("{}, {}, {}", message.bus, address(&Addressing::source, message.id & 0xFFU),
                     address(&Addressing::destination, message.j1939.value().destination));
}

}  // namespace

Json moved_ids_view(const Model& model, const Role& role, cpp::ExprWriter& writer) {
  return each(role.addressing, [&](const auto& entry) {
    const Message& message = model.messages[entry.first];
    return Json{{"index", entry.first},
                {"type", cpp::type_name(message.name)},
                {"is", message.j1939 ? "cw::j1939::is" : "cw::is"},
                {"is_received", &model.roles[message.sender] != &role},
                {"ignored_bits", message.j1939 ? " | cw::j1939::kPriorityBits" : ""},
                {"id", writer.number(entry.second.id, Word::u32)}};
  });
}

Json channels_view(const Model& model, const Role& role, cpp::ExprWriter& writer) {
  return each(role.channels, [&](const Channel& channel) {
    const bool sends = channel.part == Channel::Part::sends;
    const bool answers = channel.part == Channel::Part::answers;
    unsigned longest = 0;
    const Json groups = each(channel.messages, [&](std::size_t index) {
      const Message& message = model.messages[index];
      longest = std::max(longest, message.length);
      return Json{{"index", index},
                  {"type", cpp::type_name(message.name)},
                  {"pgn", format_hex(message.j1939.value().pgn, 4)},
                  {"gap", message.j1939.value().packet_gap}};
    });
    return Json{{"member", fmt::format("channel_{}", position_of(channel, role.channels))},
                {"type", sends ? fmt::format("cw::j1939::Sender<{}, {}>", longest, groups.size())
                               : fmt::format("cw::j1939::Receiver<{}, {}, {}>", longest,
                                             groups.size(), answers)},
                {"sends", sends},
                {"bytes", longest},
                {"bus", model.messages[channel.messages.front()].bus},
                {"answer", answers ? cpp::type_name(model.messages[channel.answer].name) : ""},
                {"link", link_of(model, role, channel.messages.front(), writer)},
                {"groups", groups}};
  });
}

}  // namespace cw
