// A role's C interface, and the manifests and examples around it.
#include <fmt/format.h>

#include "codegen/emit/c_ports.hpp"
#include "codegen/emit/cpp_text.hpp"
#include "codegen/support/strings.hpp"
#include "cw/logs.hpp"

namespace cw {
namespace {

/// An upper bound on the size of a struct of these scalars, with the padding of any ABI.
std::size_t most_bytes_of(const Json& members) {
  std::size_t bytes = 8;
  for (const Json& member : members) {
    const std::string type = member["type"];
    const std::size_t digits = type.find_first_of("0123456789");
    bytes += digits == std::string::npos ? 1 : 2 * (std::stoul(type.substr(digits)) / 8) - 1;
  }
  return bytes;
}

std::size_t most_bytes_of_services(const Json& device) {
  constexpr std::size_t kSingleServices = 160;
  std::size_t bytes = kSingleServices + 16 * device["watches"].get<std::size_t>() +
                      8 * device["rpdos"].size() + 32 * device["tpdos"].size() +
                      device["peers"].size();
  bytes += device["optional_bytes"].get<std::size_t>();
  if (device.contains("store")) {
    bytes += device["store"]["bytes"].get<std::size_t>() +
             device["store"]["longest_string"].get<std::size_t>();
  }
  return bytes;
}

/// C cannot ask for the size of the C++ node, so the header has an upper bound. The library asserts
/// that it is one. `node` is the role's view, which lists what the node holds.
std::size_t most_bytes_of_node(const Json& node, std::size_t buses) {
  constexpr std::size_t kCoreAndPort = 64;
  const Json& logic = node["logic"];
  std::size_t bytes = kCoreAndPort + node["regions"].get<std::size_t>() +
                      8 * (buses + logic["timers"].size() + node["transmissions"].size()) +
                      most_bytes_of(node["config"]) + most_bytes_of(node["variables"]) +
                      most_bytes_of(logic["inputs"]);
  for (const Json& watch : logic["watches"]) {
    bytes += (watch["counter"].is_null() ? 1 : 9) + most_bytes_of(watch["signals"]) +
             watch["signals"].size();
  }
  for (const Json& log : node["logs"]) {
    bytes += 8 * (log["size"].get<std::size_t>() + 1);
  }
  for (const Json& device : node["devices"]) {
    bytes += most_bytes_of_services(device);
  }
  for (const Json& channel : node["channels"]) {
    bytes += 32 + channel["bytes"].get<std::size_t>();
  }
  return (bytes + 7) / 8 * 8;
}

/// ESP-IDF's name for the bit rate, or nothing.
std::string twai_rate(std::int64_t bitrate) {
  const std::set<std::int64_t> named = {25'000,  50'000,  100'000, 125'000,
                                        250'000, 500'000, 800'000};
  if (bitrate == 1'000'000) {
    return "1MBITS";
  }
  return named.count(bitrate) != 0 ? fmt::format("{}KBITS", bitrate / 1000) : "";
}

}  // namespace

Json library_view(const Model& model, const Role& role, const std::string& prefix) {
  c::Macros macros{prefix};
  c::Scope port_members{{"context", "millis", "read_inputs", "write_outputs"}};
  std::size_t cells = 0;
  for (const Log& log : role.logs) {
    cells += log.size();
  }
  const std::set<std::size_t> buses = model.buses_of(role);
  Json view = {
      {"prefix", prefix},
      {"model", model.name},
      {"role", role.name},
      {"role_namespace", cpp::identifier(role.name)},
      {"comment", cpp::comment_lines(role.trace)},
      {"storage_bytes", most_bytes_of_node(role_view(model, role), buses.size())},
      {"has_lss", std::any_of(role.devices.begin(), role.devices.end(),
                              [](const Device& device) { return device.lss_rates.has_value(); })},
      {"log_bytes", nullptr}};
  if (!role.logs.empty()) {
    view["log_bytes"] = macros.define("log_record_bytes",
                                      std::to_string(log_record::size(role.logs.size(), cells)));
  }
  view["buses"] = each(buses, [&](std::size_t index) {
    const Bus& bus = model.buses[index];
    return Json{{"member", port_members.take(cpp::identifier(bus.name))},
                {"index", macros.define("bus_" + bus.name, std::to_string(index))},
                {"bitrate", macros.define("bitrate_" + bus.name, std::to_string(bus.bitrate))},
                {"twai_rate", twai_rate(bus.bitrate)}};
  });
  view["states"] = Json::array();
  for (std::size_t i = 1; i < role.states.size(); ++i) {
    view["states"].push_back(macros.define("state_" + role.states[i].name, std::to_string(i)));
  }
  view["inputs"] = c::members_view(role.inputs, macros);
  view["outputs"] = c::members_view(role.outputs, macros);
  view["config"] = c::members_view(role.config, macros);
  return view;
}

}  // namespace cw
