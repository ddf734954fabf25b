// Holds the verdicts against evidence that comes from neither the prover nor the explorer.
#pragma once

#include "tools/verify/check/check_context.hpp"
#include "tools/verify/random/campaign.hpp"

namespace cw::check {

/// The model's scenarios, and a round of property tests with a fixed seed.
class Evidence {
 public:
  Evidence(const CheckContext& context, bool stops_at_first);

  /// Turns the outcome into "violated" if a run breaks it. If it
  /// was proved, that is a fault of Chargewright, which is added to `faults`.
  void refute(CheckContext& context, Outcome& outcome, std::vector<std::string>& faults) const;

  /// Steps the role's encoding beside its generated code, through each transition that a run took.
  [[nodiscard]] Comparison compare(CheckContext& context, std::size_t role) const;

  [[nodiscard]] const CaseCoverage& cases() const { return cases_; }
  [[nodiscard]] int tests_run() const { return campaign_.runs; }
  [[nodiscard]] std::size_t scenarios_played() const { return by_scenario_.size(); }
  [[nodiscard]] bool is_whole() const { return is_whole_; }

  /// What all of its runs together have covered of a role.
  [[nodiscard]] const Coverage& coverage(std::size_t role) const { return coverage_[role]; }

 private:
  struct Refutation {
    CandidateViolation candidate;
    std::string finder;
    std::optional<std::size_t> culprit;  ///< The role that has not settled.
  };

  void play_scenarios(const CheckContext& context);

  std::vector<Refutation> problems_;
  std::vector<std::vector<Coverage>> by_scenario_;
  std::vector<Coverage> coverage_;
  CaseCoverage cases_;
  CampaignResult campaign_;
  bool is_whole_ = false;
};

}  // namespace cw::check
