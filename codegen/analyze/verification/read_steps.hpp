// Reads the steps of a scenario.
#pragma once

#include <vector>

#include "codegen/analyze/verification/observer_scope.hpp"

namespace cw {

/// If `bench` is null there is no simulation, and only `set`, `wait` and `reset` are allowed.
std::vector<Step> read_steps(const yaml::Node* list, ObserverScope* bench, Context& context);

/// Finds `role.input`, or an input of the simulation. The result's code is zero.
std::vector<PortCode> find_inputs(const std::string& path, const Location& location,
                                  Context& context);

/// Reads start-up values, written as `{role.name: value}`.
std::vector<PortCode> read_config(const yaml::Node* mapping, Context& context);

}  // namespace cw
