// Reads a role's counters and histograms.
#pragma once

#include "codegen/analyze/roles/role_scope.hpp"

namespace cw {

void read_logs(const yaml::Node* logs, RoleScope& scope);

/// The place in the record for a value that outlives a reset. A stored code is read back only while
/// its name, `step` and `meaning` are the same.
Log stored_value(const Item& item, const Rational& step, const std::string& meaning);

/// An identity is a CRC-32 of the log's name, sort, step, and edges or labels.
void set_identities(Log& log);

}  // namespace cw
