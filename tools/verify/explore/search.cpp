#include "tools/verify/explore/search.hpp"

#include "tools/sim/world.hpp"

namespace cw::explore {
namespace {

constexpr std::size_t kStepsBetweenLooks = 1U << 14U;

}  // namespace

Search::Search(Stepper& stepper, std::int64_t window, const Limits& limits, Visitor& visitor)
    : stepper_(stepper),
      limits_(limits),
      visitor_(visitor),
      fast_forward_(stepper, window),
      states_(stepper.width()),
      has_flows_(std::any_of(stepper.model().roles.begin(), stepper.model().roles.end(),
                             [](const Role& role) { return !role.flows.empty(); })) {}

void Search::start(const Start& start) {
  segment_ = {states_.size(), 0, nullptr, static_cast<Id>(starts_.size())};
  starts_.push_back(start);
  current_ = stepper_.start(start);
  follow();
}

void Search::start_at(const Id* state) {
  segment_ = {states_.size(), 0, nullptr, static_cast<Id>(starts_.size())};
  starts_.emplace_back();
  current_.begin_at(state, states_.width());
  follow();
}

void Search::branch(const PathSegment& from, Id state, const std::vector<const Move*>& moves) {
  branches_.resize(std::max(branches_.size(), moves.size()));
  std::size_t count = 0;
  for (const Move* move : moves) {
    Branch& next = branches_[count];
    next.result.begin_at(states_[state], states_.width());
    if (!is_stopped_ && stepper_.apply(next.result, *move)) {
      next.move = move;
      next.slot = states_.prefetch_slot(next.result.state.data());
      ++count;
    }
  }
  for (std::size_t i = 0; i < count; ++i) {
    states_.prefetch_row(branches_[i].slot);
  }
  for (std::size_t i = 0; i < count && !is_stopped_; ++i) {
    const Move* move = branches_[i].move;
    std::swap(current_, branches_[i].result);
    segment_ = {states_.size(), state, move, from.start,
                from.is_faulty || move->step.verb != Step::Verb::set};
    follow();
  }
}

void Search::tell_findings() {
  for (const Id findings : current_.findings) {
    if (findings >= told_.size()) {
      told_.resize(findings + 1);
    }
    if (std::exchange(told_[findings], 1) == 0) {
      visitor_.on_findings(*this, findings);
    }
  }
  current_.findings.clear();
}

void Search::check_limits() {
  if (++steps_ % kStepsBetweenLooks == 0) {
    cut_ = limits_.reached_by(states_.size());
    is_stopped_ = is_stopped_ || cut_;
  }
}

/// The segment has reached a known state. If that state is in the segment, this is a cycle.
void Search::close_segment(const Cycle& cycle, bool takes_time) {
  if (cycle.first >= segment_.first && takes_time) {
    visitor_.on_cycle(*this, cycle);
  } else if (cycle.first >= segment_.first) {
    visitor_.on_halt(*this, kNeverQuiet);
  }
}

void Search::follow() {
  fast_forward_.forget();
  // The number of states at the last transition, the last frame sent and the last settled state.
  Id moved = 0;
  Id sent = 0;
  Id settled = 0;
  std::optional<std::int64_t> stored_at;
  for (tell_findings(); !is_stopped_ && current_.halt == nullptr; tell_findings()) {
    check_limits();
    const bool is_at_rest = is_settled(current_.state.data());
    // A ramp makes an event of each step of its output, and only some of those are disturbed.
    const bool only_flows = has_flows_ && is_at_rest && stored_at && !current_.has_moved &&
                            !current_.has_sent && current_.time > *stored_at &&
                            current_.time - *stored_at < stepper_.time_step();
    moved = std::exchange(current_.has_moved, false) ? states_.size() : moved;
    sent = std::exchange(current_.has_sent, false) ? states_.size() : sent;
    if (is_at_rest ? !only_flows : keeps_all_) {
      const auto [id, is_new] = states_.insert(current_.state.data());
      if (!is_new) {
        close_segment({id, states_.size(), segment_.is_faulty, moved > id, sent > id},
                      settled > id);
        return;
      }
      if (id == segment_.first) {
        segments_.push_back(segment_);
      }
      if (is_at_rest) {
        settled = states_.size();
        stored_at = current_.time;
        visitor_.on_state(*this, id);
      }
    }
    if (!is_at_rest || !fast_forward_.take(current_)) {
      stepper_.flow(current_);
    }
  }
  if (current_.halt != nullptr) {
    visitor_.on_halt(*this, current_.halt);
  }
}

std::uint64_t Search::situation_of(Id state) {
  const Id* row = states_[state];
  std::uint64_t hash = mix(1, row[kSilent]);
  hash = mix(hash, is_settled(row) ? 0 : stepper_.next_frame(row).model_id);
  for (std::size_t role = 0; role < stepper_.model().roles.size(); ++role) {
    hash = mix(hash, stepper_.place_of(row, role));
  }
  return hash;
}

const PathSegment& Search::segment_of(Id state) const {
  const auto is_before = [](Id id, const PathSegment& segment) { return id < segment.first; };
  return *std::prev(std::upper_bound(segments_.begin(), segments_.end(), state, is_before));
}

Trace Search::trace(PathSegment segment, const Row& end, std::int64_t least_time) const {
  Trace whole{starts_[segment.start], {}, end, least_time, fast_forward_.window()};
  for (; segment.move != nullptr; segment = segment_of(segment.parent)) {
    whole.legs.insert(whole.legs.begin(), {states_.copy(segment.parent), segment.move});
  }
  return whole;
}

}  // namespace cw::explore
