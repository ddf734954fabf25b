#include "tools/verify/explore/joint_monitor.hpp"

namespace cw::explore {

JointMonitor::JointMonitor(const Model& model, module::Observer& observer, MemoizedNodes& nodes,
                           FrameListPool& frame_lists, Findings& findings)
    : model_(model),
      observer_(observer),
      nodes_(nodes),
      frame_lists_(frame_lists),
      findings_(findings),
      heeded_(model.messages.size()),
      snapshots_(observer.snapshot_size()),
      row_(snapshots_.rows().width()),
      key_(model.roles.size()),
      views_(key_.size()) {
  const Observer& monitor = model.monitors.back();
  snapshots_.place(0, model, monitor, monitor.properties);
  for (const auto& watch : monitor.watches) {
    heeded_[watch.first] = 1;
  }
  save();
}

void JointMonitor::load(Id state) {
  if (!observer_.restore(bytes_of(snapshots_.rows()[state]))) {
    throw std::logic_error{"a monitor refuses its own snapshot"};
  }
}

Id JointMonitor::save() {
  observer_.save(bytes_of(row_));
  return snapshots_.insert(row_);
}

Id JointMonitor::see(Id state, Id frame) {
  const FrameListPool::Sent& sent = frame_lists_[frame];
  if (!sent.message || heeded_[*sent.message] == 0) {
    return state;
  }
  return after_frame_.get(state, frame, [&] {
    load(state);
    observer_.see(sent.modelled());
    return save();
  });
}

Id JointMonitor::see_whole(Id state, Id whole) {
  return after_whole_.get(state, whole, [&] {
    load(state);
    observer_.see(frame_lists_.whole(whole));
    return save();
  });
}

Id JointMonitor::elapse(Id state, Duration time) {
  return after_time_.get(state, time, [&] {
    load(state);
    observer_.elapse(time);
    return save();
  });
}

JointMonitor::Look JointMonitor::look(Id state, const Id* nodes) {
  for (std::size_t role = 0; role < nodes_.size(); ++role) {
    key_[role] = nodes_[role]->facts(nodes[role]).view;
  }
  return looks_.get(state, views_.insert(key_.data()).first, [&] {
    for (std::size_t role = 0; role < nodes_.size(); ++role) {
      nodes_[role]->load(nodes[role]);
    }
    load(state);
    const Id findings = findings_.check(model_.roles.size(), observer_);
    return Look{save(), findings, observer_.until_deadline()};
  });
}

}  // namespace cw::explore
