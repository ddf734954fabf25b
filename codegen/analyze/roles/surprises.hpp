// Warns of models that are valid, but do not do what they seem to say.
#pragma once

#include "codegen/analyze/roles/role_scope.hpp"

namespace cw {

/// `value` is given to the variable. It may add less to it than the variable can hold.
void warn_of_lost_change(const Syntax& value, const Port& variable, RoleScope& scope);

}  // namespace cw
