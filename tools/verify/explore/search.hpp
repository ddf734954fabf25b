// The states that have been reached, and the path to each.
//
// Without a disturbance, each state has one successor. So the graph is made of path segments: each
// begins with a start or a move, and continues until it reaches a known state.
#pragma once

#include <optional>
#include <string>

#include "tools/verify/explore/bounds.hpp"
#include "tools/verify/explore/timer_fast_forward.hpp"

namespace cw::explore {

struct PathSegment {
  Id first = 0;  ///< Its states are numbered from here up to the next segment's `first`.
  Id parent = 0;
  const Move* move = nullptr;  ///< Null if the segment begins with a start.
  Id start = 0;
  bool is_faulty = false;  ///< The path has a disturbance other than an input change.
};

/// The states from `first` up to `end`, which a segment repeats for ever.
struct Cycle {
  Id first = 0;
  Id end = 0;
  bool is_faulty = false;
  bool has_moved = false;
  bool has_sent = false;
};

/// A run from a start. Each leg runs undisturbed to its state, and makes its move there.
struct Trace {
  struct Leg {
    Row state;
    const Move* move;
  };

  Start start;
  std::vector<Leg> legs;
  Row end;
  std::int64_t least_time = 0;  ///< From the last move to the end.
  std::int64_t window = 0;      ///< That of the search.
};

class Search;

class Visitor {
 public:
  Visitor() = default;
  Visitor(const Visitor&) = delete;
  Visitor& operator=(const Visitor&) = delete;
  virtual ~Visitor() = default;

  /// Called once for each distinct result of a monitor.
  virtual void on_findings(Search& /*search*/, Id /*findings*/) {}
  virtual void on_halt(Search& /*search*/, const char* /*problem*/) {}

  /// Called for each new settled state.
  virtual void on_state(Search& /*search*/, Id /*state*/) {}
  virtual void on_cycle(Search& /*search*/, const Cycle& /*cycle*/) {}
};

class Search {
 public:
  Search(Stepper& stepper, std::int64_t window, const Limits& limits, Visitor& visitor);

  void start(const Start& start);

  /// Starts from a given state. No trace is available for what this finds.
  void start_at(const Id* state);

  /// The moves must outlive the search.
  void branch(const PathSegment& from, Id state, const std::vector<const Move*>& moves);
  void branch(Id state, const Move& move) {
    branch(PathSegment{segment_of(state)}, state, {&move});
  }

  /// From now on, states with undelivered frames are not stored.
  void keep_only_settled() { keeps_all_ = false; }

  void stop() { is_stopped_ = true; }
  [[nodiscard]] bool is_stopped() const { return is_stopped_; }

  /// The limit that stopped the search, if any.
  [[nodiscard]] const std::optional<std::string>& cut() const { return cut_; }
  [[nodiscard]] bool has_fast_forwarded() const { return fast_forward_.was_taken(); }

  [[nodiscard]] const StateTable& states() const { return states_; }
  /// A hash of a state's active states, silent messages and next frame.
  std::uint64_t situation_of(Id state);
  [[nodiscard]] const std::deque<PathSegment>& segments() const { return segments_; }

  // These tell a visitor where the search is now.
  [[nodiscard]] const Start& present_start() const { return starts_[segment_.start]; }
  [[nodiscard]] Trace trace_here() const { return trace(segment_, current_.state, current_.time); }

  [[nodiscard]] Trace trace_to(Id state) const {
    return trace(segment_of(state), states_.copy(state), 0);
  }

 private:
  struct Branch {
    StepResult result;
    const Move* move = nullptr;
    std::size_t slot = 0;
  };

  void follow();
  void close_segment(const Cycle& cycle, bool takes_time);
  void tell_findings();
  void check_limits();
  [[nodiscard]] const PathSegment& segment_of(Id state) const;
  [[nodiscard]] Trace trace(PathSegment segment, const Row& end, std::int64_t least_time) const;

  Stepper& stepper_;
  const Limits& limits_;
  Visitor& visitor_;
  TimerFastForward fast_forward_;
  StateTable states_;
  bool has_flows_;
  std::vector<Start> starts_;
  std::deque<PathSegment> segments_;
  PathSegment segment_;
  StepResult current_;
  std::vector<Branch> branches_;    ///< Kept for its memory.
  std::vector<std::uint8_t> told_;  ///< By ID of findings: the visitor has been told.
  std::size_t steps_ = 0;
  bool keeps_all_ = true;
  bool is_stopped_ = false;
  std::optional<std::string> cut_;
};

}  // namespace cw::explore
