// Reads a role's counters and histograms.
#pragma once

#include "codegen/analyze/roles/role_scope.hpp"

namespace cw {

void read_logs(const yaml::Node* logs, RoleScope& scope);

/// An identity is a CRC-32 of the log's name, sort, step, and edges or labels.
void set_identities(Log& log);

}  // namespace cw
