#include "codegen/analyze/verification/read_hazards.hpp"

#include <fmt/format.h>

#include "codegen/analyze/passes.hpp"
#include "codegen/model/hazard.hpp"
#include "codegen/support/strings.hpp"

namespace cw {
namespace {

std::size_t hazard_named(const std::string& name, const Location& location) {
  if (const auto hazard = index_of(kHazards, name)) {
    return *hazard;
  }
  throw ModelError(location, fmt::format("unknown hazard '{}'", name),
                   suggest(name, names_of(kHazards)));
}

}  // namespace

void read_guarded_hazards(const yaml::Mapping& mapping, const std::set<std::size_t>& obliged,
                          Property& property) {
  if (property.is_goal()) {
    mapping.refuse({"guards_against"}, "a property that forbids nothing");
  }
  for (const yaml::Node* name : yaml::items_of(mapping.find("guards_against"))) {
    const std::size_t hazard = hazard_named(yaml::text_of(*name), name->location);
    if (!property.role && obliged.empty()) {
      throw ModelError(name->location, "the property demands nothing of any role",
                       "name an output or a state in its condition");
    }
    for (const std::size_t role : property.role ? std::set{*property.role} : obliged) {
      property.guards.emplace(role, hazard);
    }
  }
}

void read_hazards(Context& context) {
  Model& model = context.model;
  for (const UsedModel& use : context.uses) {
    for (const auto& [role, reasons] : use.model.hazard_reasons) {
      // A part's reasons need not hold for the role around it, which may have more sensors.
      const std::size_t ours = use.role_mappings[role].value().role;
      model.hazard_reasons.try_emplace(
          ours, ours < context.state_sources.size() ? HazardReasons{} : reasons);
    }
  }
  context.for_each(context.root.find("hazards"), [&](const yaml::Entry& role) {
    HazardReasons& reasons =
        model.hazard_reasons[context.find(model.roles, "role", role.key, role.location)];
    context.for_each(role.value.get(), [&](const yaml::Entry& hazard) {
      reasons[hazard_named(hazard.key, hazard.location)] = one_line(yaml::text_of(*hazard.value));
    });
  });
}

}  // namespace cw
