// Reads the simulated world around the nodes, and the scenarios that play in it.
#include <fmt/format.h>

#include "codegen/analyze/expr/convert.hpp"
#include "codegen/analyze/expr/evaluate.hpp"
#include "codegen/analyze/messages/read_type.hpp"
#include "codegen/analyze/passes.hpp"
#include "codegen/analyze/verification/read_ports_from_bus.hpp"
#include "codegen/analyze/verification/read_steps.hpp"
#include "codegen/model/limits.hpp"

namespace cw {
namespace {

using yaml::Entry;
using yaml::Mapping;
using yaml::Node;

Type reading_type(const std::string& symbol, const Rational& step, std::int64_t most,
                  bool is_signed = false) {
  Type type;
  type.kind = Kind::number;
  type.codes = {is_signed ? -most : 0, most};
  type.step = step;
  type.unit = PhysicalUnit::find(symbol).value();
  return type;
}

/// In the order of Plant::Reading.
std::vector<Port> plant_readings() {
  const Type volts = reading_type("V", {1, 1000}, 2'000'000);
  return {{{"plant.pack_voltage", {}, {}}, volts, 0},
          {{"plant.output_voltage", {}, {}}, volts, 0},
          {{"plant.current", {}, {}}, reading_type("A", {1, 1000}, 5'000'000, true), 0},
          {{"plant.state_of_charge", {}, {}}, reading_type("%", {1, 1'000'000}, 2'000'000), 0},
          {{"plant.charge", {}, {}}, reading_type("Ah", {18, 5}, 2'000'000'000, true), 0}};
}

std::vector<std::string> pack_keys() {
  return {"capacity", "empty_voltage", "full_voltage", "resistance", "state_of_charge"};
}

Rational read_bounded(const Node& node, const std::string& symbol, const Interval& range,
                      Context& context) {
  const PhysicalUnit unit = PhysicalUnit::find(symbol).value();
  Rational value = constant_quantity(node, unit, context);
  if (!range.contains(value / unit.factor)) {
    throw ModelError(
        node.location, "the simulator cannot work with this value",
        fmt::format("keep it from {} to {} {}", range.low.str(), range.high.str(), symbol));
  }
  return value;
}

/// A scenario gives only what differs from `base`.
PackSpec read_pack(const Mapping& mapping, const PackSpec* base, Context& context) {
  PackSpec pack = base != nullptr ? *base : PackSpec{};
  const auto read = [&](const std::string& key, const std::string& symbol, const Interval& range,
                        Rational& field) {
    if (base == nullptr || mapping.find(key) != nullptr) {
      field = read_bounded(mapping.require(key, "20 " + symbol), symbol, range, context);
    }
  };
  read("capacity", "Ah", {{1, 100}, 1'000'000}, pack.capacity);
  read("empty_voltage", "V", {0, 1500}, pack.empty_voltage);
  read("full_voltage", "V", {0, 1500}, pack.full_voltage);
  read("resistance", "mohm", {{1, 100}, 1'000'000}, pack.resistance);
  read("state_of_charge", "%", {0, 100}, pack.state_of_charge);
  if (pack.full_voltage <= pack.empty_voltage) {
    throw ModelError(mapping.location(), "the pack's full voltage is not above its empty voltage",
                     "swap or correct them");
  }
  return pack;
}

void read_plant(const Mapping& simulation, ObserverScope& scope) {
  Context& context = scope.context();
  const Node& pack_node = simulation.require("pack", "{capacity: 100 Ah, ...}");
  const Node& stage_node = simulation.require("stage", "{enable: charger.enable, ...}");
  std::vector<std::string> keys = pack_keys();
  keys.emplace_back("connected");
  const Mapping pack{pack_node, pack_node.location, "the pack", keys, context.diagnostics};
  const Mapping stage{stage_node,
                      stage_node.location,
                      "the stage",
                      {"enable", "voltage_limit", "current_limit", "slew"},
                      context.diagnostics};
  Plant& plant = context.model.bench.plant.emplace();
  const auto limit = [&](const std::string& key, Plant::Reading like, const std::string& example) {
    const Target target{context.model.bench.inputs[like].type, "the stage's " + key, 0};
    return scope.add_probe(read_code(stage.require(key, example), target, scope));
  };
  context.diagnostics.attempt([&] {
    plant.enable =
        scope.add_probe(read_condition(stage.require("enable", "charger.enable"), scope));
    plant.voltage_limit = limit("voltage_limit", Plant::output_voltage, "58 V");
    plant.current_limit = limit("current_limit", Plant::current, "charger.current_limit");
    const Node* slew = stage.find("slew");
    plant.slew =
        slew != nullptr ? read_bounded(*slew, "A/s", {{1, 100}, 1'000'000}, context) : 1'000'000;
  });
  const Node* connected = pack.find("connected");
  plant.connected = scope.add_probe(connected != nullptr ? read_condition(*connected, scope)
                                                         : Formula{ir::flag(true), "true", {}});
  plant.pack = read_pack(pack, nullptr, context);
}

void read_stand_in(const Entry& entry, ObserverScope& scope) {
  Context& context = scope.context();
  std::vector<std::string> candidates;
  for (const Role& role : context.model.roles) {
    for (const Port& port : role.outputs) {
      if (candidates.emplace_back(role.name + "." + port.name) == entry.key) {
        const Target target{port.type, "output '" + entry.key + "'", port.initial};
        const std::size_t probe = scope.add_probe(read_code(*entry.value, target, scope));
        context.model.bench.stand_ins.push_back(
            {position_of(role, context.model.roles), position_of(port, role.outputs), probe});
        return;
      }
    }
    for (const std::vector<Port>* ports : {&role.inputs, &role.config}) {
      for (const Port& port : *ports) {
        if (candidates.emplace_back(role.name + "." + port.name) == entry.key) {
          return;  // `read_audit` reads it.
        }
      }
    }
  }
  // A variant may remove a port that its base describes here.
  if (!is_from_base(entry, context)) {
    context.unknown(entry.location, "port", entry.key, candidates);
  }
}

void read_wiring(const Mapping& simulation, ObserverScope& scope) {
  Context& context = scope.context();
  Bench& bench = context.model.bench;
  context.for_each(simulation.find("wires"), [&](const Entry& entry) {
    for (const PortCode& ref : find_inputs(entry.key, entry.location, context)) {
      if (!ref.role || context.model.wire_to(ref) != nullptr) {
        throw ModelError(entry.location, "a wire leads to a role's input, which has no other wire",
                         "write 'role.input: value'");
      }
      const Port& port = context.model.input(ref);
      const Target target = Target{port.type, "input '" + entry.key + "'", port.initial}.as_item(
          context.model.roles[*ref.role].inputs, ref.port);
      bench.wires.push_back(
          {*ref.role, ref.port, scope.add_probe(read_code(*entry.value, target, scope))});
    }
  });
  context.for_each(simulation.find("links"), [&](const Entry& entry) {
    const std::size_t bus = context.find(context.model.buses, "bus", entry.key, entry.location);
    bench.links[bus] = scope.add_probe(read_condition(*entry.value, scope));
  });
  context.for_each(simulation.find("from_the_bus"),
                   [&](const Entry& entry) { read_stand_in(entry, scope); });
  bench.config = read_config(simulation.find("config"), context);
}

void read_world(const Node& node, ObserverScope& scope) {
  Context& context = scope.context();
  const Mapping simulation{
      node,
      node.location,
      "the simulation",
      {"inputs", "let", "pack", "stage", "wires", "links", "config", "from_the_bus"},
      context.diagnostics};
  Bench& bench = context.model.bench;
  const bool has_plant = simulation.find("pack") != nullptr || simulation.find("stage") != nullptr;
  if (has_plant) {
    bench.inputs = plant_readings();
  }
  Names names = context.shared_names;
  for (const Port& reading : bench.inputs) {
    names.reserve(replace_all(reading.name, ".", "_"));
  }
  context.for_each(simulation.find("inputs"), limits::kPorts, "inputs", [&](const Entry& entry) {
    names.declare(entry);
    add_items(bench.inputs, read_port(entry, "input", "initial", "simulation", context), names);
  });
  scope.add_lets(simulation.find("let"), names);
  if (has_plant && !context.diagnostics.attempt([&] { read_plant(simulation, scope); })) {
    context.broken.insert("plant");
  }
  read_wiring(simulation, scope);
  context.for_each(simulation.find("let"), [&](const Entry& entry) {
    if (scope.definitions().has(entry.key)) {
      scope.definitions().get(entry.key, entry.location);
    }
  });
}

void read_scenario(const Entry& entry, ObserverScope& scope) {
  Context& context = scope.context();
  const Mapping mapping{
      entry, "scenario", {"wired", "pack", "config", "steps"}, context.diagnostics};
  Scenario scenario;
  name_item(scenario, entry, mapping);
  scenario.wired = mapping.find("wired") == nullptr || yaml::flag_of(*mapping.find("wired"));
  if (!scenario.wired) {
    mapping.refuse({"pack"}, "a scenario that is not wired");
  }
  scenario.config = read_config(mapping.find("config"), context);
  scenario.steps = read_steps(&mapping.require("steps", "[{wait: 10 s}]"), &scope, context);
  const std::optional<Plant>& plant = context.model.bench.plant;
  if (const Node* pack = mapping.find("pack");
      pack != nullptr && context.broken.count("plant") == 0) {
    if (!plant) {
      throw ModelError(pack->location, "the simulation has no pack to change",
                       "describe it under 'simulation' first");
    }
    scenario.pack = read_pack({*pack, pack->location, "the pack", pack_keys(), context.diagnostics},
                              &plant->pack, context);
  }
  context.model.scenarios.push_back(std::move(scenario));
}

}  // namespace

void read_simulation(Context& context) {
  const Thresholds of_protocol = context.model.thresholds;
  ObserverScope scope{context, context.model.bench};
  if (const Node* node = context.root.find("simulation")) {
    context.diagnostics.attempt([&] { read_world(*node, scope); });
  }
  Names names;
  context.for_each(context.root.find("scenarios"), [&](const Entry& entry) {
    names.declare(entry);
    read_scenario(entry, scope);
  });
  context.model.thresholds = of_protocol;
}

}  // namespace cw
