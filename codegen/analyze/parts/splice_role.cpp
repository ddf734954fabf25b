#include "codegen/analyze/parts/splice_role.hpp"

#include <fmt/format.h>

#include "codegen/analyze/roles/read_logs.hpp"
#include "codegen/model/limits.hpp"

namespace cw {
namespace {

class RoleSplicer {
 public:
  RoleSplicer(const UsedModel& use, const RoleMapping& role_mapping, Splicer& splice, Role& to)
      : use_(use),
        role_mapping_(role_mapping),
        splice_(splice),
        to_(to),
        first_device_(to.devices.size()) {}

  void add(const Role& from) {
    for (const State& own : from.states) {
      State& state = to_.states[role_mapping_.states + position_of(own, from.states)];
      move(state.entry);
      move(state.exit);
      state.timer = own.timer ? std::optional{splice_.timer(*own.timer)} : std::nullopt;
    }
    for (Transition transition : from.transitions) {
      transition.source += role_mapping_.states;
      shift(transition.target, role_mapping_.states);
      transition.guard = splice_(transition.guard);
      move(transition.actions);
      to_.transitions.push_back(transition);
    }
    for (Transmission sent : from.transmissions) {
      sent.message += use_.first_message;
      sent.condition = splice_(sent.condition);
      shift(sent.count, role_mapping_.variables);
      for (Formula& signal : sent.signals) {
        signal = splice_(signal);
      }
      to_.transmissions.push_back(sent);
    }
    for (const Flow& flow : from.flows) {
      to_.flows.push_back({flow.variable + role_mapping_.variables, splice_(flow.settled),
                           splice_(flow.rate), splice_(flow.bound)});
    }
    for (const Device& device : from.devices) {
      add(device);
    }
    for (const Log& log : from.logs) {
      add(log);
    }
    for (Setting let : from.lets) {
      let.target = role_mapping_.prefix + let.target;
      to_.lets.push_back(let);
    }
    splice_.finish();
    if (to_.transitions.size() > limits::kTransitions) {
      throw ValueError(
          fmt::format("with this part, the role has over {} transitions", limits::kTransitions),
          "split the role");
    }
  }

 private:
  void move(std::vector<Action>& actions) {
    for (Action& action : actions) {
      action.target += action.verb == Action::Verb::set ? role_mapping_.variables : 0;
      action.target += action.verb == Action::Verb::send ? use_.first_message : 0;
      action.value = splice_(action.value);
      action.device += first_device_;
    }
  }

  static void shift(std::optional<std::size_t>& index, std::size_t by) {
    if (index) {
      *index += by;
    }
  }

  void move(std::optional<std::size_t>& message) const { shift(message, use_.first_message); }

  void move(ServiceMessages& messages) const {
    messages.heartbeat += use_.first_message;
    messages.sdo_response += use_.first_message;
    move(messages.emcy);
    move(messages.sdo_request);
  }

  void move(DictionaryEntry& entry) {
    using Place = DictionaryEntry::Home;
    if (entry.home == Place::input) {
      const Slot& slot = role_mapping_.inputs[entry.place];
      entry.home = slot.of == Slot::Of::input ? Place::input : Place::output;
      entry.place = slot.index;
    } else if (entry.home == Place::output || entry.home == Place::variable) {
      entry.place += entry.home == Place::output ? role_mapping_.outputs : role_mapping_.variables;
    }
    if (entry.initial) {
      entry.initial->code = splice_(entry.initial->code);
    }
  }

  void add(Device device) {
    device.bus = use_.buses[device.bus];
    if (std::any_of(to_.devices.begin(), to_.devices.end(),
                    [&](const Device& other) { return other.bus == device.bus; })) {
      throw ValueError("the role would be two CANopen devices on one bus", "give them a bus each");
    }
    device.node_id += role_mapping_.config;
    device.nmt_state += role_mapping_.variables;
    shift(device.job_status, role_mapping_.variables);
    device.condition = splice_(device.condition);
    move(device.messages);
    move(device.nmt_message);
    for (auto& entry : device.entries) {
      move(entry.second);
    }
    for (auto* pdos : {&device.rpdos, &device.tpdos}) {
      for (Pdo& pdo : *pdos) {
        move(pdo.message);
        pdo.condition = splice_(pdo.condition);
      }
    }
    for (Peer& peer : device.peers) {
      peer.role = use_.role_mappings[peer.role].value().role;
      peer.node_id += role_mapping_.config;
      move(peer.messages);
    }
    for (Emergency& emergency : device.emergencies) {
      emergency.condition = splice_(emergency.condition);
    }
    for (SdoRequest& request : device.requests) {
      request.condition = splice_(request.condition);
      request.value = splice_(request.value);
      request.variable += role_mapping_.variables;
    }
    to_.devices.push_back(device);
  }

  void add(Log log) {
    log.name = role_mapping_.prefix + log.name;
    if (std::any_of(to_.logs.begin(), to_.logs.end(), [&](const Log& other) {
          return camel_case(other.name) == camel_case(log.name);
        })) {
      throw ValueError(fmt::format("the role has a log '{}' of its own", log.name), "rename that");
    }
    set_identities(log);
    shift(log.device, first_device_);
    log.place += log.device ? 0 : role_mapping_.variables;
    log.condition = splice_(log.condition);
    log.amount = splice_(log.amount);
    log.cell = splice_(log.cell);
    log.cell_known = splice_(log.cell_known);
    to_.logs.push_back(log);
  }

  const UsedModel& use_;
  const RoleMapping& role_mapping_;
  Splicer& splice_;
  Role& to_;
  std::size_t first_device_;
};

}  // namespace

void splice_role(const UsedModel& use, const Role& from, const RoleMapping& role_mapping,
                 Splicer& splice, Role& to) {
  RoleSplicer{use, role_mapping, splice, to}.add(from);
}

}  // namespace cw
