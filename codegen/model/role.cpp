#include "codegen/model/role.hpp"

namespace cw {

bool Role::receives_by_transport(std::size_t message) const {
  return std::any_of(channels.begin(), channels.end(), [&](const Channel& channel) {
    return channel.part != Channel::Part::sends &&
           std::count(channel.messages.begin(), channel.messages.end(), message) != 0;
  });
}

std::size_t Role::common_ancestor(std::size_t a, std::size_t b) const {
  while (!encloses(a, b)) {
    a = states[a].parent;
  }
  return a;
}

bool Role::can_be_active_together(std::size_t a, std::size_t b) const {
  const std::size_t common = common_ancestor(a, b);
  return common == a || common == b || states[common].parallel;
}

std::size_t Role::innermost_initial(std::size_t state) const {
  while (states[state].initial) {
    state = *states[state].initial;
  }
  return state;
}

std::size_t Role::kept_by(const Transition& transition) const {
  const State& source = states[transition.source];
  std::size_t kept = source.region == transition.source ? transition.source : source.parent;
  while (transition.target && (*transition.target == kept || !encloses(kept, *transition.target))) {
    kept = states[kept].parent;
  }
  return kept;
}

std::vector<std::size_t> Role::service_feedback() const {
  std::set<std::size_t> read;
  const auto note = [&](const Expr& condition) {
    for_each_read(condition, [&](const Slot& slot) {
      if (slot.of == Slot::Of::variable) {
        read.insert(slot.index);
      }
    });
  };
  std::set<std::size_t> written;
  for (const Device& device : devices) {
    written.insert({device.nmt_state, device.job_status.value_or(device.nmt_state)});
    for (const Expr& condition : device.conditions()) {
      note(condition);
    }
  }
  std::vector<std::size_t> both;
  std::set_intersection(read.begin(), read.end(), written.begin(), written.end(),
                        std::back_inserter(both));
  return both;
}

void Role::mark_entered(std::size_t state, std::vector<bool>& marks) const {
  for (std::size_t outer = state; outer != 0; outer = states[outer].parent) {
    marks[outer] = true;
  }
  marks[0] = true;
  const State& entered = states[state];
  for (const std::size_t child : entered.children) {
    if (entered.parallel || child == entered.initial) {
      mark_entered(child, marks);
    }
  }
}

std::string Role::describe(const Transition& transition) const {
  const std::string& source = states[transition.source].name;
  return transition.target ? source + " to " + states[*transition.target].name : "within " + source;
}

}  // namespace cw
