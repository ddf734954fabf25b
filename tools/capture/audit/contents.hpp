// Checks one frame against its message: its length, and the code of each signal.
#pragma once

#include "tools/capture/audit/conditions.hpp"
#include "tools/capture/decode/decoder.hpp"

namespace cw::audit {

void check_contents(AuditState& audit_state, const Conditions& conditions, const TimedFrame& seen,
                    const decode::Flaw& flaw);

/// For a long message that did not arrive.
void blame_transfer(AuditState& audit_state, const TimedFrame& seen);

}  // namespace cw::audit
