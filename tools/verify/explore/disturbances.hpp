// The disturbances that the environment can cause, and a search that adds them one at a time.
#pragma once

#include "tools/verify/explore/search.hpp"

namespace cw::explore {

using Moves = std::vector<const Move*>;

struct Disturbances {
  Moves of_inputs;
  Moves of_instants;  ///< Resets, and buses that fall silent or come back.
  Moves of_frames;
  bool spares_scripts = false;  ///< A run is disturbed only after its last step.
};

Disturbances disturbances_within(const Bounds& bounds, Stepper& stepper);

/// Returns every input to its initial value.
Step input_reset(const Model& model);

/// Breadth first: each round adds what one more disturbance leads to.
class Rounds {
 public:
  Rounds(Search& search, const Disturbances& disturbances)
      : search_(search), disturbances_(disturbances) {}

  /// Disturbs each state that no earlier round has disturbed.
  /// With `may_sample`, a round that is too large tries only some, spread over all situations.
  void run(bool is_last, bool may_sample = false);
  /// The part of the states that the latest round has disturbed, in percent, unless that is all.
  [[nodiscard]] std::optional<int> percent_sampled() const { return percent_sampled_; }

  /// No number of disturbances leads to anything new.
  [[nodiscard]] bool is_exhausted() const { return done_ == search_.segments().size(); }

 private:
  using Choice = std::function<bool(Id state)>;
  using Pass = std::function<void(const Choice& is_chosen)>;

  void disturb(std::size_t segment, const Moves& when_settled, const Moves& otherwise,
               const Choice& is_chosen);
  void sample(const Pass& pass, Id begin, Id end, Id most_states);

  Search& search_;
  const Disturbances& disturbances_;
  std::size_t done_ = 0;  ///< The number of path segments already disturbed.
  std::optional<int> percent_sampled_;
};

}  // namespace cw::explore
