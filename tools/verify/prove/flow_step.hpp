// How a ramp or an integral moves while time passes.
#pragma once

#include "tools/verify/prove/role_state.hpp"

namespace cw::prove {

struct FlowStep {
  Term value;
  Term passes_no_mark;  ///< Except in the last millisecond, since passing a mark is an event.
};

FlowStep flow_step(RoleState& state, const Flow& flow, const Term& time);

}  // namespace cw::prove
