// The typed model that every stage after analysis reads.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "codegen/model/audit_rules.hpp"
#include "codegen/model/message.hpp"
#include "codegen/model/role.hpp"
#include "codegen/model/scenario.hpp"

namespace cw {

inline constexpr int kModelFormat = 1;

/// What walks a node's states. All else in the generated code is the same for both.
enum class EngineKind : std::uint8_t { msm, portable };

/// In the order of the enum.
inline const std::vector<std::string> kEngineNames = {"msm", "portable"};

std::optional<EngineKind> engine_named(const std::string& name);

struct Parameter : Item {
  std::string value;
};

/// Points between which `lookup` interpolates, in base units.
struct Table : Item {
  std::vector<std::pair<Rational, Rational>> points{};
  std::array<PhysicalUnit, 2> units{};
};

struct Property : Item {
  enum class Form : std::uint8_t { always, whenever, reachable, recovers };
  Form form = Form::always;

  /// The role that must keep it whatever its peers do. Without one, it is about all roles together.
  std::optional<std::size_t> role;

  /// For `always`, the left side of an `implies`. The property is exercised while this is true.
  Formula trigger;
  Formula condition;
  std::int64_t within = 0;
  bool stays = false;  ///< The response must last for as long as the trigger does.

  /// Probes of the property's monitor. Each must be true in some run, or else a part of the
  /// property is never put to the test. A probe's text says what it means if it is never true.
  std::vector<std::size_t> cases;

  /// Why no code could break the property, if its text alone shows that.
  std::string triviality;
  bool switched_off = false;  ///< The parameters leave it nothing to demand.

  std::vector<Step> given;  ///< For `recovers`: what is done once the faults have ended.
  /// Pairs of a role and a hazard against which the property guards that role.
  std::set<std::pair<std::size_t, std::size_t>> guards;

  /// Whether the condition must be reached, rather than kept true.
  [[nodiscard]] bool is_goal() const { return form == Form::reachable || form == Form::recovers; }
};

/// Watches frames and nodes, without affecting them.
struct Observer : Logic {
  std::vector<std::size_t> properties;
  std::vector<Formula> probes;  ///< Values that a tool asks for by number.
};

/// The simulated pack and power stage. Each `std::size_t` is a probe of the bench.
struct Plant {
  /// The first inputs of the bench, in mV, mV, mA, parts per million and mAh.
  enum Reading : std::uint8_t { pack_voltage, output_voltage, current, state_of_charge, charge };
  static constexpr std::size_t kReadings = 5;

  PackSpec pack;
  Rational slew;  ///< Amperes a second.
  std::size_t connected = 0;
  std::size_t enable = 0;
  std::size_t voltage_limit = 0;  ///< Millivolts.
  std::size_t current_limit = 0;  ///< Milliamperes.
};

struct Wire {
  std::size_t role = 0;
  std::size_t input = 0;
  std::size_t probe = 0;
};

/// A hard-wired line from one role's output to another's input.
struct SignalWire : Item {
  std::size_t from = 0;
  std::size_t output = 0;
  std::size_t to = 0;
  std::size_t input = 0;  ///< It has its initial value while the wire is broken.
};

/// Estimates an output from the frames on the bus, for when its role is a real device.
struct StandIn {
  std::size_t role = 0;
  std::size_t output = 0;
  std::size_t probe = 0;
};

/// The world around the nodes in a simulation.
struct Bench : Observer {
  std::optional<Plant> plant;
  std::vector<Wire> wires;
  std::vector<StandIn> stand_ins;
  std::map<std::size_t, std::size_t> links;  ///< By bus, the probe that says it is connected.
  std::vector<PortCode> config;
};

/// The numbers and times that a model's conditions compare with. Tests aim at them.
struct Thresholds {
  std::vector<std::pair<Dimension, Rational>> values;
  std::vector<std::int64_t> times;
};

/// Something that a variant has changed about what its base promises.
struct VariantChange {
  enum class Sort : std::uint8_t { property_removed, property_changed, value_changed };
  Sort sort = Sort::property_removed;
  std::string name;  ///< Of the property, or else of the parameter or `let`.
  std::string base;  ///< The file that it differs from.
  std::string before;
  std::string after;
  std::vector<std::string> properties;  ///< Those that rest on a changed value.
};

/// By hazard: why a role can have no property against it.
using HazardReasons = std::map<std::size_t, std::string>;

struct Model : Item {
  std::string title;
  std::string specification;
  EngineKind engine = EngineKind::msm;
  std::vector<std::string> files;  ///< The model's file name, then those of its bases.
  std::vector<ImportedItem> uses;
  std::vector<Parameter> parameters;
  std::vector<Table> tables;
  std::vector<std::shared_ptr<const Enumeration>> enumerations;
  std::vector<Bus> buses;
  std::vector<Message> messages;
  std::vector<Role> roles;
  std::vector<SignalWire> wires;
  std::vector<Setting> lets;
  std::vector<Property> properties;
  std::map<std::size_t, HazardReasons> hazard_reasons;  ///< By role that switches power.
  std::vector<Observer> monitors;  ///< One for each role, then one for the roles together.
  Bench bench;
  Observer auditor;
  AuditRules audit;
  std::vector<Scenario> scenarios;
  std::vector<Item> hardware;  ///< Requirements that software cannot meet.
  std::vector<Item> notes;
  Thresholds thresholds;
  std::vector<VariantChange> variant_changes;

  [[nodiscard]] const Signal& signal(const SignalRef& ref) const {
    return messages[ref.message].signals[ref.signal];
  }

  [[nodiscard]] std::size_t monitor_of(const Property& property) const {
    return property.role.value_or(roles.size());
  }

  [[nodiscard]] const Port& input(const PortCode& ref) const {
    return (ref.role ? roles[*ref.role].inputs : bench.inputs)[ref.port];
  }

  /// A role's name, "bus" or "unknown". If there are several buses, "bus" has its name after it.
  [[nodiscard]] std::string name_of(const Side& side) const;

  [[nodiscard]] std::optional<std::size_t> message_of(const Frame& frame) const;

  /// The wire that leads to an input, if one does.
  [[nodiscard]] const SignalWire* wire_to(const PortCode& input) const;

  /// Whether a receiver keeps the message's counter in step. A role and its monitor do that alike.
  [[nodiscard]] bool checks_counter(const Logic& logic, std::size_t message) const;

  /// Empty unless another signal picks this one's scale.
  [[nodiscard]] std::string describe_scales(const Signal& scaled) const;

  /// "command: max_voltage = 98 V". Empty unless the frame is a complete frame of a known message.
  [[nodiscard]] std::string describe(const Frame& frame) const;

  /// The buses on which the role sends or listens.
  [[nodiscard]] std::set<std::size_t> buses_of(const Role& role) const;

  /// All that a monitor evaluates.
  [[nodiscard]] std::vector<Expr> expressions_of(const Observer& monitor) const;

  /// "start with charger.seed = 1"
  [[nodiscard]] std::string describe_start(const PortCode& config) const;

  /// A step in the words of the scenario language.
  [[nodiscard]] std::string describe(const Step& step) const;

  /// "whenever a, then b within 10 ms"
  [[nodiscard]] static std::string describe(const Property& property);
};

std::vector<std::int64_t> initial_codes(const std::vector<Port>& ports);

/// A role's start-up values. `changes` override the simulation's, which override the defaults.
std::vector<std::int64_t> config_codes(const Model& model, std::size_t role,
                                       const std::vector<PortCode>& changes);

}  // namespace cw
