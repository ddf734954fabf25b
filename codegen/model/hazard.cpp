#include "codegen/model/hazard.hpp"

#include "codegen/model/model.hpp"

namespace cw {

std::vector<HazardCover> hazard_table(const Model& model) {
  std::map<std::size_t, HazardReasons> roles = model.hazard_reasons;
  for (const Property& property : model.properties) {
    for (const auto& [role, hazard] : property.guards) {
      roles.try_emplace(role);
    }
  }
  std::vector<HazardCover> table;
  for (auto& [role, reasons] : roles) {
    for (std::size_t hazard = 0; hazard < kHazards.size(); ++hazard) {
      HazardCover& row = table.emplace_back(HazardCover{hazard, role, {}, reasons[hazard]});
      for (const Property& property : model.properties) {
        if (!property.switched_off && property.guards.count({role, hazard}) != 0) {
          row.properties.push_back(position_of(property, model.properties));
        }
      }
    }
  }
  return table;
}

}  // namespace cw
