// Explores the generated code of all roles together, within bounds.
#pragma once

#include <map>

#include "tools/verify/explore/dead_ends.hpp"
#include "tools/verify/explore/normal_runs.hpp"

namespace cw::explore {

struct Progress {
  std::atomic<int> disturbances = 0;
  std::atomic<std::size_t> states = 0;
};

struct Task {
  Bounds bounds;
  std::vector<NormalRun> runs;
  std::vector<bool> wanted;  ///< By property.
  bool seeks_dead_ends = false;

  /// Stop once each wanted property has been exercised.
  bool only_samples = false;
  bool stops_at_first = false;

  /// No input or start-up value moves, and a run is disturbed only after its last step.
  bool only_faults = false;
  bool goes_to_the_end = false;  ///< Even once all is known about the properties.
  MoveFinder finder;             ///< Suggests ways out of a dead end.
};

/// A problem that the search has found, but that no replay has confirmed yet.
struct CandidateViolation {
  std::string name;
  std::optional<std::size_t> property;
  std::optional<Scenario> scenario;  ///< For a `recovers`, up to where the faults end.
  ActiveStates stuck_in;
};

struct Exploration {
  std::size_t states = 0;
  int disturbances = -1;  ///< All runs with this many disturbances have been explored.
  bool is_exhausted = false;
  /// Set if further ones came at only this part of the instants.
  std::optional<int> percent_sampled;
  bool are_others_sampled = false;  ///< The other runs got faults at only some of their instants.
  bool has_fast_forwarded = false;
  std::optional<std::string> cut;  ///< Why the search stopped early, if it did.
  std::vector<bool> exercised;     ///< By property.
  std::vector<Coverage> coverage;  ///< By role.
  CaseCoverage cases;
  std::vector<CandidateViolation> candidates;

  /// Takes in what an exploration of other runs has found.
  void add(const Model& model, const Exploration& other);
};

Exploration explore(const Model& model, const module::Module& code, const Task& task,
                    const Limits& limits, Progress& progress);

}  // namespace cw::explore
