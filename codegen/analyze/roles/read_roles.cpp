// Reads the roles' names and ports.
#include "codegen/analyze/messages/read_type.hpp"
#include "codegen/analyze/parts/parts.hpp"
#include "codegen/analyze/passes.hpp"
#include "codegen/analyze/roles/read_logs.hpp"
#include "codegen/model/limits.hpp"

namespace cw {
namespace {

void read_role(const yaml::Entry& entry, Context& context) {
  context.party_names.declare(entry);
  if (entry.key == "all") {
    throw ModelError(entry.location, "'all' stands for the roles together", "choose another name");
  }
  const yaml::Mapping mapping{
      entry,
      "role",
      {"inputs", "outputs", "variables", "config", "let", "sends", "initial", "states", "regions",
       "transitions", "entry", "canopen", "sdo", "parts", "logs", "known_as"},
      context.diagnostics};
  Role role;
  name_item(role, entry, mapping);
  Names names = context.parameter_names;
  const auto read_ports = [&](const std::string& key, const std::string& noun,
                              const std::string& initial_key, std::vector<Port>& ports) {
    context.for_each(mapping.find(key), limits::kPorts, key, [&](const yaml::Entry& port) {
      names.declare(port);
      add_items(ports, read_port(port, noun, initial_key, role.name, context), names);
    });
  };
  read_ports("inputs", "input", "initial", role.inputs);
  read_ports("outputs", "output", "safe", role.outputs);
  read_ports("variables", "variable", "initial", role.variables);
  read_ports("config", "start-up value", "default", role.config);
  for (const Port& variable : role.variables) {
    if (variable.is_stored) {
      const Type& type = variable.type;
      role.logs.push_back(stored_value(variable, type.step,
                                       type.offset.str() + " " + type.unit.dimension.describe()));
      role.logs.back().place = position_of(variable, role.variables);
    }
  }
  context.model.roles.push_back(std::move(role));
  context.state_sources.push_back({mapping});
  context.role_names.push_back(std::move(names));
  read_parts(mapping.find("parts"), context.model.roles.size() - 1, context);
}

/// A model that only describes messages has a role for each sender.
void imply_roles(Context& context) {
  static const auto kNothing = std::make_shared<const yaml::Node>();
  context.for_each(context.root.find("messages"), [&](const yaml::Entry& message) {
    const yaml::Entry* from = message.value->find("from");
    if (from != nullptr && from->value->is_scalar() &&
        context.model.roles.size() < limits::kRoles &&
        !index_of(context.model.roles, from->value->text)) {
      read_role({from->value->text, from->value->location, kNothing}, context);
    }
  });
}

}  // namespace

void read_roles(Context& context) {
  context.party_names.reserve("plant");
  const yaml::Node* roles = context.root.find("roles");
  context.for_each(roles, limits::kRoles, "roles",
                   [&](const yaml::Entry& entry) { read_role(entry, context); });
  if (roles == nullptr) {
    imply_roles(context);
  }
}

}  // namespace cw
