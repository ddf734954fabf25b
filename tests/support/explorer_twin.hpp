// Holds the explorer's states against the simulator's.
#pragma once

#include <optional>
#include <string>

#include "codegen/model/model.hpp"
#include "cw/module.hpp"

namespace cw::explore {

/// Disturbs runs at random, many times each, and plays the way to a state of each in the simulator.
/// Gives the steps of one that ends with other snapshots.
std::optional<std::string> run_unlike_the_simulators(const Model& model, const module::Module& code,
                                                     int runs);

}  // namespace cw::explore
