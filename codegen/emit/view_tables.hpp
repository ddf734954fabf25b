// A role's transitions as Boost.MSM tables, with their guards and actions.
#pragma once

#include <string>
#include <vector>

#include "codegen/emit/view_logic.hpp"

namespace cw {

/// The state's name in the role's `State` enum.
std::string state_identifier(const Role& role, std::size_t state);

std::vector<std::string> action_statements(const Model& model, const Role& role,
                                           const std::vector<Action>& actions, LogicView& logic);

/// `{guards, actions, states, tables}`
Json tables_view(const Model& model, const Role& role, LogicView& logic);

}  // namespace cw
