#include "tools/sim/recovery.hpp"

#include <set>

namespace cw {

std::vector<Step> recovery_steps(const Model& model, const Property& property,
                                 const std::vector<Step>& steps) {
  Step resume;
  resume.verb = Step::Verb::resume;
  Step restore;
  restore.verb = Step::Verb::set;
  std::set<std::size_t> messages;
  std::set<std::size_t> wires;
  std::set<std::pair<std::size_t, std::size_t>> inputs;
  for (const Step& step : steps) {
    messages.insert(step.messages.begin(), step.messages.end());
    wires.insert(step.wires.begin(), step.wires.end());
    for (PortCode ref : step.ports) {
      ref.code = model.input(ref).initial.to_int64();
      if (inputs.emplace(ref.role.value(), ref.port).second) {
        restore.ports.push_back(ref);
      }
    }
  }
  resume.messages.assign(messages.begin(), messages.end());
  std::vector<Step> ending;
  if (!messages.empty()) {
    ending.push_back(resume);
  }
  if (!wires.empty()) {
    Step& mend = ending.emplace_back();
    mend.verb = Step::Verb::resume;
    mend.wires.assign(wires.begin(), wires.end());
  }
  if (!inputs.empty()) {
    ending.push_back(restore);
  }
  ending.insert(ending.end(), property.given.begin(), property.given.end());
  return ending;
}

bool waits_for_recovery(World& world, std::size_t property) {
  return world.run(world.model().properties[property].within, [&] {
    return world.verdicts().holds_now(property);
  }) || world.halted();
}

}  // namespace cw
