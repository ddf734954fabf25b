// Reads the models that this one uses, and brings in their messages, roles and properties.
#include <fmt/format.h>

#include "codegen/analyze/parts/parts.hpp"
#include "codegen/analyze/parts/splicer.hpp"
#include "codegen/analyze/passes.hpp"
#include "codegen/model/limits.hpp"

namespace cw {
namespace {

std::vector<std::size_t> read_bus_map(const yaml::Mapping& mapping, const Model& used,
                                      Context& context) {
  const std::vector<Bus>& ours = context.model.buses;
  std::vector<std::size_t> buses;
  for (const Bus& theirs : used.buses) {
    const yaml::Node* name =
        ours.size() == 1 && used.buses.size() == 1
            ? mapping.find("bus")
            : &mapping.require("bus",
                               used.buses.size() == 1 ? ours.front().name : "{theirs: ours, ...}");
    if (used.buses.size() > 1) {
      name =
          &yaml::Mapping{*name, name->location, "'bus'", names_of(used.buses), context.diagnostics}
               .require(theirs.name, ours.front().name);
    }
    buses.push_back(name == nullptr ? 0 : context.find(ours, "bus", *name));
    if (ours[buses.back()].bitrate != theirs.bitrate && ours[buses.back()].bitrate != 0) {
      throw ModelError(name == nullptr ? mapping.location() : name->location,
                       fmt::format("'{}' runs at {} kbit/s, and this bus does not", used.name,
                                   Rational{theirs.bitrate, 1000}.str()),
                       "change the bus's bitrate, or that model's under 'with'");
    }
  }
  return buses;
}

void read_use(const yaml::Entry& entry, Context& context) {
  const yaml::Mapping mapping{
      entry, "used model", {"model", "bus", "prefix", "with"}, context.diagnostics};
  UsedModel use;
  name_item(use, entry, mapping);
  use.model = context.load_used(mapping.require("model", "base.yaml"), mapping.find("with"));
  use.buses = read_bus_map(mapping, use.model, context);
  use.role_mappings.resize(use.model.roles.size());
  if (const yaml::Node* prefix = mapping.find("prefix")) {
    check_name(yaml::text_of(*prefix), prefix->location);
    use.prefix = prefix->text + "_";
  }
  Model& model = context.model;
  for (const auto& list : use.model.enumerations) {
    if (std::find(model.enumerations.begin(), model.enumerations.end(), list) ==
        model.enumerations.end()) {
      model.enumerations.push_back(list);
    }
  }
  const auto bring = [&](const auto& theirs, auto& ours) {
    for (auto item : theirs) {
      item.name = use.name + "." + item.name;
      ours.push_back(item);
    }
  };
  bring(use.model.parameters, model.parameters);
  bring(use.model.tables, model.tables);
  bring(use.model.hardware, model.hardware);
  bring(use.model.notes, model.notes);
  const Thresholds& marks = use.model.thresholds;
  model.thresholds.values.insert(model.thresholds.values.end(), marks.values.begin(),
                                 marks.values.end());
  model.thresholds.times.insert(model.thresholds.times.end(), marks.times.begin(),
                                marks.times.end());
  model.uses.push_back({use, use.model.name});
  context.uses.push_back(std::move(use));
}

void declare_brought(const std::string& name, const UsedModel& use, Context& context) {
  try {
    context.party_names.declare(name, use.location);
  } catch (ModelError& error) {
    error.diagnostic.fix = "a 'prefix' renames what a used model brings";
    throw;
  }
}

void bring_messages(UsedModel& use, Context& context) {
  std::vector<Message>& messages = context.model.messages;
  use.first_message = messages.size();
  for (Message message : use.model.messages) {
    message.name = use.prefix + message.name;
    declare_brought(message.name, use, context);
    message.bus = use.buses[message.bus];
    message.sender = use.role_mappings[message.sender].value().role;
    for (Signal& signal : message.signals) {
      if (signal.scale_choice) {
        signal.scale_choice->selector.message += use.first_message;
      }
    }
    if (auto& addressing = message.addressing) {
      Observer scratch;
      Splicer splice = use.splicer(scratch, scratch, "");
      addressing = {splice(addressing->id), splice(addressing->source),
                    splice(addressing->destination)};
    }
    messages.push_back(message);
  }
}

/// Points each start-up value that repeats another role's address at that role in this model.
void bring_addresses(const UsedModel& use, Model& model) {
  for (std::size_t own = 0; own < use.role_mappings.size(); ++own) {
    const RoleMapping& mapping = use.role_mappings[own].value();
    for (std::size_t i = 0; i < use.model.roles[own].config.size(); ++i) {
      if (auto& origin = model.roles[mapping.role].config[mapping.config + i].address_of) {
        const RoleMapping& owner = use.role_mappings[origin->first].value();
        origin = {owner.role, owner.config + origin->second};
      }
    }
  }
}

void bring_monitor(const UsedModel& use, std::size_t monitor, Model& model) {
  const bool is_of_role = monitor < use.role_mappings.size();
  const std::size_t target =
      is_of_role ? use.role_mappings[monitor].value().role : model.roles.size();
  Splicer splice = use.splicer(use.model.monitors[monitor], model.monitors[target],
                               fmt::format("part_{}_{}_", use.name, monitor));
  for (const std::size_t index : use.model.monitors[monitor].properties) {
    Property property = use.model.properties[index];
    // A `recovers` property is not imported: its steps set inputs that may be wired in this model.
    if (property.form != Property::Form::recovers) {
      property.name = use.name + "_" + property.name;
      property.role = is_of_role ? std::optional{target} : std::nullopt;
      property.trigger = splice(property.trigger);
      property.condition = splice(property.condition);
      for (const auto& [role, hazard] : std::exchange(property.guards, {})) {
        property.guards.emplace(use.role_mappings[role].value().role, hazard);
      }
      for (std::size_t& probe : property.cases) {
        std::vector<Formula>& probes = model.monitors[target].probes;
        probes.push_back(splice(use.model.monitors[monitor].probes[probe]));
        probe = probes.size() - 1;
      }
      model.monitors[target].properties.push_back(model.properties.size());
      model.properties.push_back(property);
    }
  }
  splice.finish();
}

}  // namespace

void read_uses(Context& context) {
  Names names;
  const std::size_t errors = context.diagnostics.errors();
  context.for_each(context.root.find("uses"), limits::kUses, "used models",
                   [&](const yaml::Entry& entry) {
                     names.declare(entry);
                     read_use(entry, context);
                   });
  context.stop_if_more_errors_than(errors);
}

void bring_roles(Context& context) {
  const std::size_t errors = context.diagnostics.errors();
  for (UsedModel& use : context.uses) {
    context.diagnostics.attempt([&] {
      std::vector<std::size_t> whole;
      for (std::size_t role = 0; role < use.role_mappings.size(); ++role) {
        if (!use.role_mappings[role]) {
          declare_brought(use.prefix + use.model.roles[role].name, use, context);
          map_whole_role(use, role, context.model);
          whole.push_back(role);
        }
      }
      bring_messages(use, context);
      bring_addresses(use, context.model);
      for (const std::size_t role : whole) {
        splice_whole_role(use, role, context.model);
      }
    });
  }
  context.stop_if_more_errors_than(errors);
}

void bring_properties(Context& context) {
  context.model.monitors.resize(context.model.roles.size() + 1);
  for (const UsedModel& use : context.uses) {
    for (std::size_t monitor = 0; monitor < use.model.monitors.size(); ++monitor) {
      bring_monitor(use, monitor, context.model);
    }
  }
}

}  // namespace cw
