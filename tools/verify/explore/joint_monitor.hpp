// The generated monitor of all roles together, memoized so that each effect is computed once.
#pragma once

#include <memory>

#include "tools/verify/explore/memoized_node.hpp"

namespace cw::explore {

using MemoizedNodes = std::vector<std::unique_ptr<MemoizedNode>>;

class JointMonitor {
 public:
  struct Look {
    Id next = 0;
    Id findings = 0;
    Duration until_deadline = 0;
  };

  /// The initial state is 0.
  JointMonitor(const Model& model, module::Observer& observer, MemoizedNodes& nodes,
               FrameListPool& frame_lists, Findings& findings);

  Id see(Id state, Id frame);
  Id see_whole(Id state, Id whole);
  Id elapse(Id state, Duration time);

  /// `nodes` has the state of each node.
  Look look(Id state, const Id* nodes);

  Snapshots& snapshots() { return snapshots_; }

 private:
  void load(Id state);
  Id save();

  const Model& model_;
  module::Observer& observer_;
  MemoizedNodes& nodes_;
  FrameListPool& frame_lists_;
  Findings& findings_;
  std::vector<std::uint8_t> heeded_;  ///< By message.
  Snapshots snapshots_;
  Row row_;
  Row key_;
  Memo<Id> after_frame_;
  Memo<Id> after_whole_;
  Memo<Id> after_time_;
  StateTable views_;  ///< What the monitor can see of all nodes.
  Memo<Look> looks_;
};

}  // namespace cw::explore
