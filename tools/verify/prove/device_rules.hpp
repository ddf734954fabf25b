// Models a CANopen device's services, as far as the role can observe them.
//
// Their timers and communication objects are left out, since any master can rewrite those. Instead,
// in any round the services may fail the node, time out a request, or wait, and any of the device's
// frames may be sent after any event. This covers all that the real services can do.
#pragma once

#include "tools/verify/prove/events.hpp"

namespace cw::prove {

enum class Services : std::uint8_t {
  free,        ///< As above. For proofs.
  restricted,  ///< They do only what a scenario can make them do. For counterexamples.
};

class DeviceRules {
 public:
  DeviceRules(RoleState& state, Events& events, const Device& device, Services services);

  /// Whether the message reaches the role only through one of the device's RPDOs.
  [[nodiscard]] bool takes(std::size_t message) const;

  /// Adds the events of NMT, SDO and RPDOs. Returns the condition under which the node restarts.
  Term receive(Store& store);

  void reset(Store& store);
  void act(Store& store, const Action& action) const;
  void serve(Store& store);

  /// Shows the monitor the frames that the services send.
  void send(Store& store);

  /// False while a scenario could not let time pass without a timeout.
  [[nodiscard]] Term lets_time_pass() const;

  [[nodiscard]] std::vector<Term> likely_invariants() const;

 private:
  [[nodiscard]] Term is(const Store& store, Cell cell, int code) const {
    return store[cell] == code;
  }
  [[nodiscard]] Term is_talking(const Store& store) const;
  [[nodiscard]] Term node_id(std::size_t config) const;
  [[nodiscard]] std::vector<Step> steps_of(const std::vector<Frame>& frames) const;
  Term free_choice(const std::string& name);
  Term value_for(const DictionaryEntry& entry);
  Term take_nmt_frame(Store& store, int command);
  Term obey_nmt(Store& store);
  Term take_write(Store& store, const DictionaryEntry& entry);
  void take_rpdo(Store& store, const Pdo& pdo, const Term& is_unusual);
  void take_unusual_pdo(Store& store, const Term& comes);
  Term take_answers(Store& store);
  void drop_job(Store& store, const Term& condition) const;
  void fail_node(Store& store);
  void run_job(Store& store);

  RoleState& state_;
  Events& events_;
  const Device& device_;
  Services services_;
  Cell nmt_;
  Cell status_;
  Cell request_;  ///< The current request. The job runs up to `end_`.
  Cell end_;
  Cell asking_;
};

}  // namespace cw::prove
