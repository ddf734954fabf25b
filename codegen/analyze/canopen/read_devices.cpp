// Reads the CiA 301 communication objects from each role's `canopen` block.
#include <fmt/format.h>

#include <algorithm>

#include "codegen/analyze/canopen/device_builder.hpp"
#include "codegen/analyze/canopen/read_services.hpp"
#include "codegen/analyze/expr/convert.hpp"
#include "codegen/analyze/passes.hpp"
#include "codegen/model/limits.hpp"

namespace cw {
namespace {

using Home = DictionaryEntry::Home;

constexpr unsigned kHeartbeatError = 0x8130;
constexpr unsigned kCommunicationBit = 0x10;

std::size_t add_node_id(const DeviceBuilder& builder, const std::string& name,
                        const Rational& usual, const Location& location) {
  Type type = unsigned_type(7);
  type.codes.low = 1;
  return builder.add_port(builder.role.config,
                          {{name, location, {}}, type, usual, Port::Origin::service});
}

void open_device(std::size_t role, const yaml::Node& node, Context& context) {
  const yaml::Mapping block{node,
                            node.location,
                            "the canopen block",
                            {"node_id",
                             "bus",
                             "while",
                             "self_starting",
                             "device_type",
                             "device_name",
                             "hardware_version",
                             "software_version",
                             "identity",
                             "heartbeat",
                             "peers",
                             "sdo_timeout",
                             "error_behaviour",
                             "emergencies",
                             "objects",
                             "tpdos",
                             "rpdos",
                             "listing",
                             "eds",
                             "sync",
                             "store",
                             "lss",
                             "spare_consumers",
                             "error_history",
                             "short_pdo_emcy",
                             "node_guarding"},
                            context.diagnostics};
  Device device;
  device.name = context.model.roles[role].name;
  device.location = node.location;
  device.trace = block.trace();
  const yaml::Node& id = block.require("node_id", "1");
  const Rational node_id = constant_integer(id, {1, 127}, context);
  if (context.model.buses.size() > 1 || block.find("bus") != nullptr) {
    device.bus = context.find(context.model.buses, "bus",
                              block.require("bus", context.model.buses.front().name));
  }
  context.model.roles[role].devices.push_back(device);
  context.device_sources.emplace(role, DeviceSource{block});

  const DeviceBuilder builder{role, context};
  builder.device.node_id = add_node_id(builder, "node_id", node_id, id.location);
  const Type states = builtin_choice(
      "nmt_state", {{"bootup", 0}, {"stopped", 4}, {"operational", 5}, {"pre_operational", 127}},
      context);
  builder.device.nmt_state = builder.add_port(
      builder.role.variables, {{"nmt_state", node.location, {}}, states, 0, Port::Origin::service});
  builder.device.self_starting = builder.switch_of(block, "self_starting", false);
}

void read_peer(const yaml::Entry& entry, const DeviceBuilder& builder) {
  Context& context = builder.context;
  const yaml::Mapping mapping{entry, "peer", {"heartbeat", "any_node_id"}, context.diagnostics};
  Peer peer;
  name_item(peer, entry, mapping);
  peer.role = context.find(context.model.roles, "role", entry.key, entry.location);
  const Role& other = context.model.roles[peer.role];
  if (other.devices.empty() || peer.role == builder.index ||
      other.devices.front().bus != builder.device.bus) {
    throw ModelError(entry.location,
                     fmt::format("'{}' is not another CANopen device on this bus", entry.key),
                     "name a role that has a 'canopen' block");
  }
  peer.node_id = add_node_id(builder, entry.key + "_node_id",
                             other.config[other.devices.front().node_id].initial, entry.location);
  const std::int64_t time = builder.short_time(mapping, "heartbeat");
  if (builder.switch_of(mapping, "any_node_id", false)) {
    peer.named_by_watch = builder.device.count(Home::watch);
  }
  builder.device.peers.push_back(peer);
  if (time != 0 || peer.named_by_watch) {
    const StartupValue id = builder.plus_node_id(0, peer.node_id);
    const std::size_t place = builder.device.count(Home::watch);
    builder.add_standard(entry.key + "_heartbeat_time",
                         address_of(0x1016, static_cast<unsigned>(place) + 1), 32,
                         {ir::add(ir::multiply(id.code, ir::constant(0x10000)), ir::constant(time)),
                          id.usual * 0x10000 + time},
                         Home::watch, place);
  }
}

void add_string(const DeviceBuilder& builder, const std::string& key, unsigned object_index) {
  const yaml::Node* node = builder.source.block.find(key);
  if (node == nullptr) {
    return;
  }
  const std::string& text = yaml::text_of(*node);
  if (text.empty() || text.size() > limits::kDeviceText || text != one_line(text) ||
      std::any_of(text.begin(), text.end(), [](unsigned char c) { return c > '~' || c == ';'; })) {
    throw ModelError(
        node->location, "an EDS cannot hold this text",
        fmt::format("use 1 to {} printable ASCII characters, single spaces, and no semicolon",
                    limits::kDeviceText));
  }
  DictionaryEntry& entry =
      builder.add_standard(key, address_of(object_index, 0), 8, {}, Home::text);
  entry.access = DictionaryEntry::Access::constant;
  entry.type.kind = Kind::text;
  entry.text = text;
  entry.initial.reset();
}

void read_identity(const DeviceBuilder& builder) {
  const yaml::Mapping& block = builder.source.block;
  const auto add = [&](const yaml::Mapping& mapping, const std::string& key, Address address) {
    const yaml::Node* node = mapping.find(key);
    builder.add_standard(key, address, 32,
                         node == nullptr
                             ? fixed_value(0)
                             : builder.startup_value(*node, unsigned_type(32), "'" + key + "'"));
  };
  add(block, "device_type", address_of(0x1000, 0));
  static const yaml::Node kNothing;
  const yaml::Node* given = block.find("identity");
  const std::vector<std::string> keys = {"vendor_id", "product_code", "revision", "serial_number",
                                         "vendor_name"};
  const yaml::Mapping identity{given != nullptr ? *given : kNothing, block.location(),
                               "the identity", keys, builder.context.diagnostics};
  builder.add_compound({"identity", block.location(), identity.trace()}, 0x1018, false,
                       fixed_value(4));
  for (unsigned i = 0; i < 4; ++i) {
    add(identity, keys[i], address_of(0x1018, i + 1));
  }
  builder.device.vendor_name = identity.text("vendor_name");
  add_string(builder, "device_name", 0x1008);
  add_string(builder, "hardware_version", 0x1009);
  add_string(builder, "software_version", 0x100A);
}

void read_emergency(const yaml::Entry& entry, const DeviceBuilder& builder) {
  check_name(entry.key, entry.location);
  const yaml::Mapping mapping{
      entry, "emergency", {"code", "when", "register", "failure"}, builder.context.diagnostics};
  Emergency emergency;
  name_item(emergency, entry, mapping);
  emergency.code = static_cast<unsigned>(
      constant_integer(mapping.require("code", "0x5010"), {0x100, 0xFFFF}, builder.context)
          .to_int64());
  for (const yaml::Node* bit : yaml::items_of(mapping.find("register"))) {
    const std::size_t place = yaml::choice_of(*bit,
                                              {"generic", "current", "voltage", "temperature",
                                               "communication", "device_profile", "manufacturer"},
                                              "bit of the error register");
    emergency.register_bits |= 1U << (place == 6 ? 7 : place);
  }
  if (const yaml::Node* failure = mapping.find("failure")) {
    emergency.failure = yaml::choice_of(*failure, {"communication", "device"}, "class of failure");
  }
  builder.source.emergency_conditions[builder.device.emergencies.size()] =
      &mapping.require("when", "sensor_broken");
  builder.device.emergencies.push_back(emergency);
}

void read_errors(const DeviceBuilder& builder) {
  const yaml::Mapping& block = builder.source.block;
  Device& device = builder.device;
  if (const auto watches = static_cast<std::int64_t>(device.count(Home::watch)); watches > 0) {
    builder.add_compound({"consumer_heartbeat_time", block.location(), {}}, 0x1016, true,
                         fixed_value(watches));
    device.emergencies.push_back({{"heartbeat_lost", block.location(), {}},
                                  kHeartbeatError,
                                  kCommunicationBit,
                                  {},
                                  0,
                                  Emergency::Source::heartbeat});
  }
  add_service_emergencies(builder);
  builder.context.for_each(block.find("emergencies"), limits::kEmergencies, "emergencies",
                           [&](const yaml::Entry& entry) { read_emergency(entry, builder); });
  if (device.emergencies.size() > limits::kEmergencies + 1) {
    throw ModelError(block.location(),
                     fmt::format("with those of its services, the device has over {} emergencies",
                                 limits::kEmergencies + 1),
                     "remove some");
  }
  builder.add_standard("error_register", address_of(0x1001, 0), 8, fixed_value(0),
                       device.emergencies.empty() ? Home::fixed : Home::error_register);
  if (device.emergencies.empty()) {
    block.refuse({"error_behaviour", "error_history"},
                 "a device that has no emergencies and watches no heartbeat");
    return;
  }
  builder.add_standard("emcy_cob_id", address_of(0x1014, 0), 32,
                       builder.plus_node_id(0x80, device.node_id));
  const yaml::Node* given = block.find("error_behaviour");
  const std::size_t behaviour =
      given == nullptr
          ? 0
          : yaml::choice_of(*given, {"pre_operational", "no_change", "stopped"}, "error behaviour");
  builder.add_compound({"error_behaviour", block.location(), {}}, 0x1029, true, fixed_value(2));
  for (const unsigned place : {0U, 1U}) {
    builder
        .add_standard(place == 0 ? "on_communication_error" : "on_device_error",
                      address_of(0x1029, place + 1), 8,
                      fixed_value(static_cast<std::int64_t>(behaviour)), Home::error_behaviour,
                      place)
        .type.codes.high = 2;
  }
}

void read_communication(const DeviceBuilder& builder) {
  const yaml::Mapping& block = builder.source.block;
  Diagnostics& diagnostics = builder.context.diagnostics;
  builder.context.for_each(block.find("peers"),
                           [&](const yaml::Entry& entry) { read_peer(entry, builder); });
  diagnostics.attempt([&] { read_identity(builder); });
  diagnostics.attempt([&] { read_optional_services(builder); });
  diagnostics.attempt([&] { read_errors(builder); });
  builder.add_compound({"sdo_server", block.location(), {}}, 0x1200, false, fixed_value(2));
  builder.add_standard("sdo_request_cob_id", address_of(0x1200, 1), 32,
                       builder.plus_node_id(0x600, builder.device.node_id));
  builder.add_standard("sdo_response_cob_id", address_of(0x1200, 2), 32,
                       builder.plus_node_id(0x580, builder.device.node_id));
  builder.device.sdo_timeout = builder.short_time(block, "sdo_timeout");
  builder.add_standard("heartbeat_time", address_of(0x1017, 0), 16,
                       fixed_value(builder.short_time(block, "heartbeat")), Home::heartbeat_time);
}

}  // namespace

void read_devices(Context& context) {
  for (std::size_t role = 0; role < context.state_sources.size(); ++role) {
    const yaml::Node* block = context.state_sources[role].front().find("canopen");
    if (block != nullptr &&
        !context.diagnostics.attempt([&] { open_device(role, *block, context); })) {
      // Stop here: the rest of the role cannot be checked without its dictionary.
      throw Diagnostics::TooMany{};
    }
  }
  DeviceBuilder::for_each(context, read_communication);
}

}  // namespace cw
