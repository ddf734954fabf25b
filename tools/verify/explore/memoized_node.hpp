// One role's generated node, optionally with its monitor. The node is restored, run and saved once
// for each state and event. After that, the effect comes from a cache.
#pragma once

#include <array>
#include <map>
#include <vector>

#include "tools/sim/coverage.hpp"
#include "tools/verify/explore/findings.hpp"
#include "tools/verify/explore/frame_list_pool.hpp"
#include "tools/verify/explore/memo.hpp"
#include "tools/verify/explore/snapshots.hpp"

namespace cw::explore {

class MemoizedNode {
 public:
  struct Effect {
    Id next = 0;
    Id sent = 0;  ///< A list of frames.
    Id findings = 0;
    Id whole = 0;            ///< A long message that has arrived, if the joint monitor watches it.
    bool has_moved = false;  ///< A state was entered, perhaps the same one again.
    bool is_unsettled = false;
  };

  struct Facts {
    Duration until_deadline = 0;
    Id view = 0;   ///< The ID of all that the joint monitor can see of the node.
    Id place = 0;  ///< The ID of the set of active states.
    Id mode = 0;   ///< A hash of which outputs are on, and of the variables with small values.
  };

  MemoizedNode(const Model& model, std::size_t role, module::System& system, bool is_monitored,
               const Irrelevant& left_out, FrameListPool& frame_lists, Findings& findings);
  MemoizedNode(const MemoizedNode&) = delete;
  MemoizedNode& operator=(const MemoizedNode&) = delete;
  ~MemoizedNode() = default;

  /// Registers those of the input changes that belong to this role, and returns their ID.
  Id add_change(const std::vector<PortCode>& ports);

  Effect start(const std::vector<PortCode>& config);
  Effect reset(Id state) { return effect_of(state, kReset, 0); }
  Effect elapse(Id state, Duration time) { return effect_of(state, kTime, time); }
  Effect receive(Id state, Id frame) { return effect_of(state, kFrame, frame); }
  Effect set_inputs(Id state, Id change) { return effect_of(state, kInputs, change); }

  /// False for a frame that can have no effect.
  [[nodiscard]] bool heeds(const FrameListPool::Sent& sent) const {
    return sent.sender != role_ && (!sent.message || heeded_[*sent.message] != 0);
  }

  Facts facts(Id state) {
    while (facts_.size() <= state) {
      facts_.push_back(work_out_facts(static_cast<Id>(facts_.size())));
    }
    return facts_[state];
  }

  /// The code at this role's end of a wire.
  module::Code wire_end(Id state, std::size_t wire) {
    facts(state);
    return wire_ends_[state * model_.wires.size() + wire];
  }
  /// The codes of the inputs, the outputs or the variables in that state.
  std::vector<module::Code> ports(Id state, Slot::Of of);

  /// Restores the real node to that state.
  void load(Id state);

  [[nodiscard]] const std::vector<bool>& active_states(Id place) const { return places_[place]; }
  [[nodiscard]] const Coverage& coverage() const { return coverage_; }
  Snapshots& snapshots() { return snapshots_; }

 private:
  enum Event : std::uint8_t { kTime, kFrame, kInputs, kReset, kEvents };

  Effect effect_of(Id state, Event event, Id detail) {
    return effects_[event].get(state, detail, [&] { return work_out(state, event, detail); });
  }

  Effect work_out(Id state, Event event, Id detail);
  Facts work_out_facts(Id state);
  void read_ports();
  [[nodiscard]] Id mode() const;
  void restart();
  Effect finish_event();

  const Model& model_;
  std::size_t role_;
  module::Node& node_;
  module::Observer* monitor_;
  FrameListPool& frame_lists_;
  Findings& findings_;
  std::vector<Slot> seen_;            ///< The slots that the joint monitor reads.
  std::vector<std::uint8_t> heeded_;  ///< By message.
  std::vector<std::vector<module::Code>> configs_;
  std::vector<std::vector<PortCode>> changes_;
  std::vector<module::Code> inputs_;
  Snapshots snapshots_;  ///< Each has the configuration's ID, the node and the monitor.
  Row row_;
  std::optional<Id> loaded_;
  Millis now_ = 0;
  bool has_moved_ = false;
  std::array<Memo<Effect>, kEvents> effects_;
  std::vector<Facts> facts_;
  std::vector<module::Code> wire_ends_;                  ///< By state, then by wire.
  std::map<Slot::Of, std::vector<module::Code>> ports_;  ///< Inputs, outputs and variables.
  std::vector<module::Code> safe_outputs_;
  StateTable views_;
  StateTable place_ids_;
  Row key_;
  std::vector<std::vector<bool>> places_;
  Coverage coverage_;
};

}  // namespace cw::explore
