// Takes all roles together from one state to the next. Events happen in the same order as in the
// simulator, which replays every counterexample.
#pragma once

#include <deque>

#include "tools/sim/simpler_steps.hpp"
#include "tools/verify/explore/joint_monitor.hpp"
#include "tools/verify/explore/silences.hpp"

namespace cw::explore {

/// The words of a state. From `kNodes` on, there is one word for each node.
enum Column : std::uint8_t {
  kQueue,  ///< The frames that are still to arrive in this instant.
  kDelayed,
  kSilent,    ///< The set of messages that are silent. Broken wires are numbered after them.
  kScripted,  ///< The next step of the normal run, or 0.
  kWaiting,   ///< The time until that step.
  kMonitor,
  kNodes,
};

inline bool is_settled(const Id* state) { return state[kQueue] == 0; }

/// A step, prepared for the stepper. `lose` and `delay` apply to the next frame to arrive.
struct Move {
  Step step;
  /// Input changes: the role and the change's ID.
  std::vector<std::pair<std::size_t, Id>> changes;

  /// For `silence` and `resume`, the set of messages.
  Id messages = 0;

  /// For a silence that begins with the next frame to arrive: the set of messages, by that frame's
  /// message. Until such a frame comes, the silence would make no difference.
  std::vector<Id> from_frame;
};

/// A state, and what has happened on the way there.
struct StepResult {
  Row state;
  std::int64_t time = 0;
  Row findings;  ///< The findings since this was last cleared.
  bool has_moved = false;
  bool has_sent = false;
  std::size_t events = 0;      ///< In this instant.
  const char* halt = nullptr;  ///< The name of the problem that ended the run, if any.

  void begin_at(const Id* row, std::size_t width) {
    state.assign(row, row + width);
    findings.clear();
    time = 0;
    events = 0;
    has_moved = has_sent = false;
    halt = nullptr;
  }
};

struct Start {
  std::vector<PortCode> config;
  Id scripted = 0;
};

class Stepper {
 public:
  /// No more than `time_step` passes at once. `monitored` says for each role whether its own
  /// properties are watched. `left_out` is by role, and may be empty.
  Stepper(const Model& model, const module::Module& code, std::int64_t time_step,
          const std::vector<bool>& monitored, const std::vector<Irrelevant>& left_out = {});
  Stepper(const Stepper&) = delete;
  Stepper& operator=(const Stepper&) = delete;
  ~Stepper() = default;

  /// The returned move lives as long as the stepper.
  const Move& prepare(const Step& step);

  /// `sets` has the messages that fall silent with each message's frame. It may be empty.
  const Move& prepare_silence(const std::vector<std::vector<std::size_t>>& sets);

  /// Adds a script of steps that act on no single frame, and returns the ID of its first step.
  Id add_run(const Steps& steps);

  StepResult start(const Start& start);

  /// Takes one undisturbed step: delivers a frame, runs a scripted step, or lets time pass.
  void flow(StepResult& result);

  /// Lets time pass up to the next deadline, but at most `most`. No frame or step may be due.
  void tick(StepResult& result, std::int64_t most);

  /// Returns whether the move was possible and changed something.
  bool apply(StepResult& result, const Move& move);

  /// What the monitor of all roles finds in a settled state.
  Id findings_in(const Id* state) {
    return monitor_.look(state[kMonitor], state + kNodes).findings;
  }

  /// The step that `flow` would take.
  [[nodiscard]] const Move* due_scripted_step(const Id* state) const {
    return is_settled(state) && state[kWaiting] == 0 ? script_[state[kScripted]].move : nullptr;
  }

  [[nodiscard]] const FrameListPool::Sent& next_frame(const Id* state) const {
    return frame_lists_[frame_lists_.head(state[kQueue])];
  }
  [[nodiscard]] const Silences& silences() const { return silences_; }
  [[nodiscard]] const Model& model() const { return model_; }
  [[nodiscard]] std::int64_t time_step() const { return time_step_; }
  [[nodiscard]] std::size_t width() const { return kNodes + nodes_.size(); }
  [[nodiscard]] const Findings& findings() const { return findings_; }
  MemoizedNode& memoized(std::size_t role) { return *nodes_[role]; }
  Id place_of(const Id* state, std::size_t role) {
    return memoized(role).facts(state[kNodes + role]).place;
  }

  /// `column` is `kMonitor` or a node's column.
  Snapshots& snapshots(std::size_t column) {
    return column == kMonitor ? monitor_.snapshots() : memoized(column - kNodes).snapshots();
  }

 private:
  struct ScriptedStep {
    const Move* move = nullptr;
    Id wait = 0;  ///< The time to wait before the move.
    Id next = 0;
  };

  void take(StepResult& result, std::size_t role, const MemoizedNode::Effect& effect);
  void finish(StepResult& result);
  bool follow_wires(StepResult& result);
  void deliver(StepResult& result);
  bool strike_frame(Row& state, const Move& move);

  const Model& model_;
  std::int64_t time_step_;
  std::unique_ptr<module::System> system_;
  FrameListPool frame_lists_;
  Findings findings_;
  Silences silences_;
  MemoizedNodes nodes_;
  JointMonitor monitor_;
  std::deque<Move> moves_;
  std::map<std::pair<std::size_t, std::vector<std::pair<std::size_t, module::Code>>>, Id>
      wire_changes_;
  std::vector<ScriptedStep> script_{ScriptedStep{}};
};

}  // namespace cw::explore
