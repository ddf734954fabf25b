// Nested states and parallel regions: which are active, and in what order they act.
#pragma once

#include <cstdint>

#include "cw/raw.hpp"

namespace cw {

/// States are numbered depth first, so a state encloses the numbers up to `last`. The role itself
/// is number 0 and counts as a region.
struct StateInfo {
  std::uint8_t parent;
  std::uint8_t last;
  std::uint8_t region;   ///< The innermost region around it, or itself if it is one.
  std::uint8_t slot;     ///< Where that region's innermost active state is kept; 0 there is none.
  std::uint8_t initial;  ///< The innermost state of that region that entering this one leads to.
};

template <class Rules>
struct Hierarchy {
  using Data = typename Rules::Data;
  using State = typename Rules::State;

  static constexpr const StateInfo& info(State state) { return Rules::kStates[raw(state)]; }
  static constexpr State parent(State state) { return State{info(state).parent}; }

  static constexpr bool is_active(const Data& data, State state) {
    const auto innermost = raw(data.active[info(state).slot]);
    return raw(state) <= innermost && innermost <= info(state).last;
  }

  /// Whether each open region has one of its innermost states active, and each closed one none.
  static constexpr bool is_consistent(const Data& data) {
    for (unsigned number = 0; number < Rules::kStates.size(); ++number) {
      const auto region = static_cast<State>(number);
      const State innermost = data.active[info(region).slot];
      const bool is_inside =
          info(innermost).region == number && info(innermost).initial == raw(innermost);
      if (info(region).region == number &&
          !(is_active(data, parent(region)) ? is_inside : innermost == State{})) {
        return false;
      }
    }
    return true;
  }

  /// The innermost state that a transition neither leaves nor enters.
  static constexpr State kept(State from, State to) {
    State state = raw(from) == info(from).region ? from : parent(from);
    while (raw(to) <= raw(state) || raw(to) > info(state).last) {
      state = parent(state);
    }
    return state;
  }

  /// Leaves the active states inside `kept`, innermost first.
  static void leave(Data& data, State kept) {
    for (State state = data.active[info(kept).slot]; state != kept; state = parent(state)) {
      Rules::on_exit(data, state);
    }
  }

  /// Enters the states inside `kept` on the way to `target` and its initial states.
  static void enter(Data& data, State target, State kept) {
    const State innermost{info(target).initial};
    data.active[info(target).slot] = innermost;
    while (kept != innermost) {
      State next = innermost;
      while (parent(next) != kept) {
        next = parent(next);
      }
      Rules::on_entry(data, next);
      kept = next;
    }
  }

  static void open_region(Data& data, State region) { enter(data, region, parent(region)); }

  static void close_region(Data& data, State region) {
    leave(data, region);
    Rules::on_exit(data, region);
    data.active[info(region).slot] = State{};
  }

  /// Offers the round to the active states, outermost first. A state that takes it ends the round
  /// for its region and for the regions inside that.
  template <class Round>
  static void offer(Round& round) {
    for (unsigned number = 0; number < Rules::kStates.size();) {
      const auto state = static_cast<State>(number);
      if (!is_active(round.data, state)) {
        number = info(state).last + 1U;
      } else if (Rules::offer(round, state)) {
        number = info(State{info(state).region}).last + 1U;
      } else {
        ++number;
      }
    }
  }
};

}  // namespace cw
