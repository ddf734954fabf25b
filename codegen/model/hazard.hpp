// The hazards of charging, and which properties of a model guard against each.
#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <vector>

namespace cw {

struct Model;

struct Hazard {
  const char* name;
  const char* meaning;
};

inline constexpr std::array<Hazard, 8> kHazards = {{
    {"silent_peer", "Power stays on after the peer has fallen silent."},
    {"reported_fault", "Power stays on although the peer reports a fault, by any channel."},
    {"overvoltage", "The voltage passes this unit's own rating, whatever the peer asks for."},
    {"overcurrent", "A gross overcurrent lasts, or a smaller one keeps coming back."},
    {"unequal_voltage", "A contactor closes onto an unknown or unequal voltage."},
    {"endless_wait", "The role waits with power on, and the wait has no limit."},
    {"endless_retry", "The role gives up, and then starts again by itself."},
    {"full_battery", "A full battery is charged again and again."},
}};

/// One hazard of one role that switches power.
struct HazardCover {
  std::size_t hazard = 0;
  std::size_t role = 0;
  std::vector<std::size_t> properties;  ///< Without those that the parameters switch off.
  std::string reason;                   ///< Why the role can have no such property.

  [[nodiscard]] bool is_open() const { return properties.empty() && reason.empty(); }
};

/// Every hazard, for each role that the model lists under `hazards` or that guards against one.
std::vector<HazardCover> hazard_table(const Model& model);

}  // namespace cw
