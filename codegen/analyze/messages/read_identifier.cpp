#include "codegen/analyze/messages/read_identifier.hpp"

#include <fmt/format.h>

#include "codegen/analyze/expr/convert.hpp"
#include "codegen/analyze/expr/evaluate.hpp"

namespace cw {
namespace {

constexpr std::int64_t kUsualPriority = 6;
constexpr std::int64_t kLongestPacketGap = 200;
constexpr std::int64_t kBroadcastGap = 50;

/// A scope with the parameters, and with each start-up value as `role.name`.
class AddressScope final : public Scope {
 public:
  AddressScope(Context& context, bool takes_defaults)
      : Scope(context), takes_defaults_(takes_defaults) {}

  std::optional<Value> find(const Syntax& name) override {
    std::vector<Role>& roles = context().model.roles;
    if (name.member.empty()) {
      return Scope::find(name);
    }
    const std::size_t role = context().find(roles, "role", name.word, name.location);
    const std::size_t index =
        context().find(roles[role].config, "start-up value", name.member, name.location);
    Port& port = roles[role].config[index];
    port.is_address = true;
    return Value::of_port(
        port.type, takes_defaults_ ? code_constant(port.type, port.initial)
                                   : read_port_code(port.type, {Slot::Of::config, index, role}));
  }

 private:
  bool takes_defaults_;
};

/// A whole number, which may rest on start-up values.
StartupValue read_address(const yaml::Node& node, const Interval& range, Context& context) {
  const Syntax syntax = parse_expression(node);
  AddressScope scope{context, false};
  const Value value = evaluate_number(syntax, scope);
  if (value.is_constant()) {
    const Rational code = constant_integer(node, range, context);
    return {ir::constant(code), code};
  }
  const Expr code = whole_steps_of(value, 1);
  if (!value.unit.dimension.is_plain() || !value.scale.is_integer() ||
      !value.divisor->is_constant() || !value.known->is_true() || !range.contains(code->range)) {
    throw ModelError(node.location,
                     fmt::format("with some start-up values, this is no whole number from 0 to {}",
                                 format_hex(range.high)),
                     "narrow their ranges");
  }
  AddressScope defaults{context, true};
  return {code, evaluate_number(syntax, defaults).constant()};
}

void read_plain_id(const yaml::Mapping& mapping, Message& message, Context& context) {
  const yaml::Node* extended = mapping.find("extended");
  message.extended = extended != nullptr && yaml::flag_of(*extended);
  const yaml::Node& node = mapping.require("id", "0x123");
  const StartupValue id = read_address(node, Interval::of_bits(32, false), context);
  if (const Rational& most = id.code->range.high;
      most > (message.extended ? kMaxExtendedId : kMaxStandardId)) {
    throw ModelError(node.location,
                     fmt::format("ID {} does not fit in {} bits", format_hex(most),
                                 most > kMaxExtendedId ? 29 : 11),
                     !id.code->is_constant() ? "narrow the range of the start-up value"
                     : most > kMaxExtendedId
                         ? "a DBC marks a 29-bit ID with bit 31; leave that bit out"
                         : "add 'extended: true' for a 29-bit ID");
  }
  message.id = static_cast<std::uint32_t>(id.usual.to_int64());
  if (!id.code->is_constant()) {
    message.addressing = {id.code, ir::constant(0), ir::constant(0)};
  }
}

void read_j1939(const yaml::Node& node, Message& message, Context& context) {
  const yaml::Mapping mapping{node,
                              node.location,
                              "'j1939'",
                              {"pgn", "priority", "source", "destination", "packet_gap"},
                              context.diagnostics};
  const yaml::Node& group = mapping.require("pgn", "0xFF50");
  const auto pgn =
      static_cast<std::uint32_t>(constant_integer(group, {0, 0x3FFFF}, context).to_int64());
  const bool is_addressed = j1939::is_addressed(pgn);
  if (is_addressed && (pgn & 0xFFU) != 0) {
    throw ModelError(group.location, "a PGN below 0xF000 has 0 in its low byte",
                     fmt::format("write 'pgn: {}, destination: {}'", format_hex(pgn & ~0xFFU, 4),
                                 format_hex(pgn & 0xFFU)));
  }
  const yaml::Node* given = mapping.find("priority");
  const Rational priority =
      given != nullptr ? constant_integer(*given, {0, 7}, context) : kUsualPriority;
  const StartupValue source = read_address(mapping.require("source", "0xF4"), {0, 0xFF}, context);
  StartupValue destination{ir::constant(j1939::kGlobal), j1939::kGlobal};
  if (is_addressed || mapping.find("destination") != nullptr) {
    destination = read_address(mapping.require("destination", "0x56"), {0, 0xFF}, context);
  }
  const Rational base = priority * Rational::power_of_two(26) + Rational{pgn} * 0x100;
  const Rational weight = is_addressed ? 0x100 : 0;
  message.extended = true;
  message.id =
      static_cast<std::uint32_t>((base + destination.usual * weight + source.usual).to_int64());
  message.j1939 = {pgn, static_cast<std::uint8_t>(destination.usual.to_int64()),
                   destination.usual == j1939::kGlobal ? kBroadcastGap : 0};
  if (const yaml::Node* gap = mapping.find("packet_gap")) {
    message.j1939->packet_gap = constant_milliseconds(*gap, context, 0);
    if (message.j1939->packet_gap > kLongestPacketGap) {
      throw ModelError(gap->location, "J1939-21 allows at most 200 ms between two packets",
                       "shorten it");
    }
  }
  if (!source.code->is_constant() || !destination.code->is_constant()) {
    const Expr target = ir::multiply(destination.code, ir::constant(weight));
    message.addressing = {
        ir::add(ir::add(ir::constant(base, format_hex(base)), target), source.code), source.code,
        destination.code};
  }
}

}  // namespace

void read_identifier(const yaml::Mapping& mapping, Message& message, Context& context) {
  if (const yaml::Node* j1939 = mapping.find("j1939")) {
    mapping.refuse({"id", "extended"}, "'j1939'");
    read_j1939(*j1939, message, context);
  } else {
    read_plain_id(mapping, message, context);
  }
  if (context.model.buses.size() > 1 || mapping.find("bus") != nullptr) {
    message.bus = context.find(context.model.buses, "bus",
                               mapping.require("bus", context.model.buses.front().name));
  }
}

}  // namespace cw
