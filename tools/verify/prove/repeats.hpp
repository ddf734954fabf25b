// Lets a peer repeat a frame while time passes, all in one step.
//
// Without this, an hour's wait under a 500 ms timeout is a path of thousands of steps. It adds no
// behaviour: a repeat is allowed only while the frame would do nothing but restart a silence timer.
#pragma once

#include "tools/verify/prove/events.hpp"

namespace cw::prove {

struct Repeat {
  std::size_t message;
  std::int64_t period;
  Term happens;  ///< Applies if time passes. The last frame comes 1 ms before the end.
};

/// Returns nothing if repeating the message would have an effect.
std::optional<Repeat> repeat_of(RoleState& state, std::size_t message);

/// The scenario steps that let `time` pass, with the chosen repeats.
std::vector<Step> waiting_steps(RoleState& state, const std::vector<Repeat>& repeats,
                                std::int64_t time, const Values& values);

}  // namespace cw::prove
