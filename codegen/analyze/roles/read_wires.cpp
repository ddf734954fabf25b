// Reads the hard-wired lines between roles.
#include <fmt/format.h>

#include "codegen/analyze/passes.hpp"
#include "codegen/model/limits.hpp"
#include "codegen/support/strings.hpp"

namespace cw {
namespace {

/// The role, and its input or output.
std::pair<std::size_t, std::size_t> read_end(const yaml::Node& node, bool is_input,
                                             const Context& context) {
  const std::vector<std::string> names = split(yaml::text_of(node), '.');
  if (names.size() != 2) {
    throw ModelError(node.location, "expected a role and one of its ports",
                     "write it as in pack.permit");
  }
  const std::size_t index = context.find(context.model.roles, "role", names[0], node.location);
  const Role& role = context.model.roles[index];
  return {index, context.find(is_input ? role.inputs : role.outputs, is_input ? "input" : "output",
                              names[1], node.location)};
}

bool holds_all_of(const Type& input, const Type& output) {
  const CodeSet codes = output.held_codes();
  return input.kind == output.kind && input.step == output.step && input.offset == output.offset &&
         input.unit.dimension == output.unit.dimension &&
         (input.kind == Kind::choice
              ? input.enumeration->same_as(*output.enumeration)
              : std::all_of(codes.begin(), codes.end(),
                            [&](const Interval& span) { return input.codes.contains(span); }));
}

void read_wire(const yaml::Entry& entry, Context& context) {
  const yaml::Mapping mapping{entry, "wire", {"from", "to"}, context.diagnostics};
  Model& model = context.model;
  SignalWire wire;
  name_item(wire, entry, mapping);
  std::tie(wire.from, wire.output) =
      read_end(mapping.require("from", "pack.permit"), false, context);
  const yaml::Node& to = mapping.require("to", "charger.permit");
  std::tie(wire.to, wire.input) = read_end(to, true, context);
  if (wire.from == wire.to || model.wire_to({wire.to, wire.input}) != nullptr) {
    throw ModelError(to.location,
                     "a wire leads to another role, and to an input that has no other wire",
                     "name another input");
  }
  const Type& output = model.roles[wire.from].outputs[wire.output].type;
  if (!holds_all_of(model.roles[wire.to].inputs[wire.input].type, output)) {
    throw ModelError(to.location, "the two ends of this wire have different types",
                     "let the input hold " + output.describe());
  }
  model.wires.push_back(wire);
}

void bring_wires(const UsedModel& use, Model& model) {
  for (SignalWire wire : use.model.wires) {
    const RoleMapping& from = use.role_mappings[wire.from].value();
    const RoleMapping& to = use.role_mappings[wire.to].value();
    // The input of a part may be wired inside its role instead.
    if (const Slot input = to.inputs[wire.input]; input.of == Slot::Of::input) {
      wire.name = use.prefix + wire.name;
      model.wires.push_back({wire, from.role, from.outputs + wire.output, to.role, input.index});
    }
  }
}

}  // namespace

void read_wires(Context& context) {
  Names names;
  for (const UsedModel& use : context.uses) {
    bring_wires(use, context.model);
  }
  for (const SignalWire& brought : context.model.wires) {
    names.declare(brought.name, brought.location);
  }
  context.for_each(context.root.find("wires"), limits::kPorts, "wires",
                   [&](const yaml::Entry& entry) {
                     names.declare(entry);
                     read_wire(entry, context);
                   });
}

}  // namespace cw
