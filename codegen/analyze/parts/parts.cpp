#include "codegen/analyze/parts/parts.hpp"

#include <fmt/format.h>

#include "codegen/analyze/expr/evaluate.hpp"
#include "codegen/analyze/parts/splice_role.hpp"
#include "codegen/model/limits.hpp"

namespace cw {
namespace {

/// `take_name` is called with the name of each new port.
void add_part_ports(const Role& from, const yaml::Node* wires, Role& to, RoleMapping& role_mapping,
                    const std::function<void(const std::string&)>& take_name) {
  const auto add = [&](Port port, std::vector<Port>& ports) {
    port.name = role_mapping.prefix + port.name;
    port.of_part = !role_mapping.prefix.empty();
    take_name(flat_name(port.name));
    ports.push_back(port);
  };
  for (Port input : from.inputs) {
    const yaml::Entry* wire = wires != nullptr ? wires->find(array_name(input.name)) : nullptr;
    role_mapping.inputs.push_back(wire != nullptr ? Slot{Slot::Of::output, to.outputs.size()}
                                                  : Slot{Slot::Of::input, to.inputs.size()});
    if (wire != nullptr) {
      role_mapping.wires.emplace_back(to.outputs.size(), wire->value.get());
      input.origin = Port::Origin::object;
    }
    add(input, wire != nullptr ? to.outputs : to.inputs);
  }
  for (const auto& [first, theirs, ours] :
       {std::tuple{&role_mapping.outputs, &from.outputs, &to.outputs},
        std::tuple{&role_mapping.variables, &from.variables, &to.variables},
        std::tuple{&role_mapping.config, &from.config, &to.config}}) {
    *first = ours->size();
    for (const Port& port : *theirs) {
      add(port, *ours);
    }
  }
}

/// Adds only the tree of states. Actions and timers are added later, with the behaviour.
void add_states(const Role& from, Role& to, RoleMapping& role_mapping) {
  const std::size_t first = role_mapping.states = to.states.size();
  for (State state : from.states) {
    const bool is_root = to.states.size() == first;
    state.name = role_mapping.prefix + state.name;
    state.parent = is_root ? 0 : state.parent + first;
    state.last += first;
    state.region += first;
    for (std::size_t& child : state.children) {
      child += first;
    }
    if (state.initial) {
      *state.initial += first;
    }
    to.states.push_back(state);
  }
}

void read_part(const yaml::Entry& entry, std::size_t role, Context& context) {
  const yaml::Mapping mapping{entry, "part", {"is", "inputs"}, context.diagnostics};
  context.role_names[role].declare(entry);
  const yaml::Node& path = mapping.require("is", "used_model.role");
  const std::vector<std::string> names = split(yaml::text_of(path), '.');
  if (names.size() != 2) {
    throw ModelError(path.location, "expected a used model and one of its roles",
                     "write it as in charger_link.bms");
  }
  UsedModel& use = context.uses[context.find(context.uses, "used model", names[0], path.location)];
  const std::size_t own = context.find(use.model.roles, "role", names[1], path.location);
  for (const std::optional<RoleMapping>& other : use.role_mappings) {
    if (other && (&other == &use.role_mappings[own] || other->role == role)) {
      throw ModelError(path.location,
                       other->role == role
                           ? "a node cannot hear itself, so it plays only one role of a used model"
                           : fmt::format("'{}' is played already", path.text),
                       "list the model under 'uses' again, with a 'prefix'",
                       {{other->location, "the other is here"}});
    }
  }
  const Role& from = use.model.roles[own];
  for (const yaml::Entry& wire : yaml::entries_of(mapping.find("inputs"))) {
    if (is_element(wire.key)) {
      throw ModelError(wire.location, "an array is wired as a whole",
                       "write " + array_name(wire.key));
    }
    (void)context.find_all(from.inputs, "input", wire);
  }
  RoleMapping role_mapping{role, entry.key + "_", entry.location, mapping.trace()};
  Role& to = context.model.roles[role];
  add_part_ports(from, mapping.find("inputs"), to, role_mapping, [&](const std::string& name) {
    context.role_names[role].declare(name, entry.location);
  });
  to.parts.push_back({{entry.key, entry.location, role_mapping.trace}, path.text});
  use.role_mappings[own] = role_mapping;
}

/// For each part of `role`, calls `work` with the used model, its role and the role mapping.
template <class Uses, class Work>
void for_each_part(Uses& uses, std::size_t role, const Work& work) {
  for (auto& use : uses) {
    for (std::size_t own = 0; own < use.role_mappings.size(); ++own) {
      if (auto& role_mapping = use.role_mappings[own]; role_mapping && role_mapping->role == role) {
        work(use, use.model.roles[own], *role_mapping);
      }
    }
  }
}

}  // namespace

void read_parts(const yaml::Node* parts, std::size_t role, Context& context) {
  const std::size_t errors = context.diagnostics.errors();
  context.for_each(parts, [&](const yaml::Entry& entry) { read_part(entry, role, context); });
  context.stop_if_more_errors_than(errors);
}

void add_part_states(std::size_t role, Names& state_names, Context& context) {
  Role& to = context.model.roles[role];
  for_each_part(context.uses, role,
                [&](const UsedModel& /*use*/, const Role& from, RoleMapping& role_mapping) {
                  if (to.states.front().initial) {
                    context.diagnostics.error(
                        role_mapping.location, "each part is a parallel region of its role",
                        "move the role's own 'initial' and 'states' into a region under 'regions'");
                    throw Diagnostics::TooMany{};
                  }
                  add_states(from, to, role_mapping);
                  State& region = to.states[role_mapping.states];
                  region.name = role_mapping.prefix.substr(0, role_mapping.prefix.size() - 1);
                  region.location = role_mapping.location;
                  to.states.front().parallel = true;
                  to.states.front().children.push_back(role_mapping.states);
                  to.states.front().last = region.last;
                  for (std::size_t state = role_mapping.states; state < to.states.size(); ++state) {
                    context.diagnostics.attempt(
                        [&] { state_names.declare(to.states[state].name, role_mapping.location); });
                  }
                  if (to.states.size() > limits::kStates + 1) {
                    context.diagnostics.error(
                        role_mapping.location,
                        fmt::format("with this part, the role has over {} states", limits::kStates),
                        "split the role");
                  }
                });
}

void map_whole_role(UsedModel& use, std::size_t own, Model& model) {
  const Role& from = use.model.roles[own];
  RoleMapping& role_mapping = use.role_mappings[own].emplace(RoleMapping{model.roles.size()});
  Role& to = model.roles.emplace_back();
  static_cast<Item&>(to) = from;
  to.name = use.prefix + from.name;
  to.parts = from.parts;
  add_part_ports(from, nullptr, to, role_mapping, [](const std::string& /*name*/) {});
  add_states(from, to, role_mapping);
  to.states.front().name = to.name;
}

void splice_whole_role(const UsedModel& use, std::size_t own, Model& model) {
  const Role& from = use.model.roles[own];
  const RoleMapping& role_mapping = use.role_mappings[own].value();
  Role& to = model.roles[role_mapping.role];
  Splicer splice{from, to, "", use.first_message,
                 [](const ExprNode& read) { return moved_read(read, read.slot); }};
  for (const Expr& value : from.output_values) {
    to.output_values.push_back(splice(value));
  }
  splice_role(use, from, role_mapping, splice, to);
}

PartSplicers::PartSplicers(RoleScope& scope) : scope_(scope) {
  const Context& context = scope.context();
  Role& to = scope.role();
  for_each_part(context.uses, position_of(to, context.model.roles),
                [&](const UsedModel& use, const Role& from, const RoleMapping& role_mapping) {
                  const auto rewire = [&scope, &role_mapping](const ExprNode& read) {
                    const Slot slot = role_mapping.moved(read.slot);
                    return slot.of == Slot::Of::output ? scope.output_code(slot.index)
                                                       : moved_read(read, slot);
                  };
                  Part& part = parts_.emplace_back(
                      Part{use,
                           from,
                           role_mapping,
                           {from, to, "part_" + role_mapping.prefix, use.first_message, rewire}});
                  for (const auto& [output, wire] : role_mapping.wires) {
                    scope.add_output_source(output, {0, wire});
                  }
                  for (std::size_t i = 0; i < from.outputs.size(); ++i) {
                    scope.define_output(role_mapping.outputs + i, [&part, i] {
                      return part.splice(part.from.output_values[i]);
                    });
                  }
                });
}

void PartSplicers::finish() {
  for (Part& part : parts_) {
    scope_.context().diagnostics.attempt([&] {
      at_place(part.role_mapping.location, [&] {
        splice_role(part.use, part.from, part.role_mapping, part.splice, scope_.role());
      });
    });
  }
}

}  // namespace cw
