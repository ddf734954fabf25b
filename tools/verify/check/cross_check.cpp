#include "tools/verify/check/cross_check.hpp"

#include <fmt/format.h>

#include "tools/sim/coverage_recorder.hpp"
#include "tools/verify/prove/twin_relay.hpp"
#include "tools/verify/random/step_source.hpp"

namespace cw::check {
namespace {

constexpr std::uint64_t kSeed = 1;

/// The tests go on past the first number only while some transition has not been taken.
constexpr int kLeastTests = 1000;
constexpr int kMostTests = 3000;
constexpr std::int64_t kMostFrames = 3'000'000;  ///< This ends them sooner if the waits are long.

/// For each role. The rest of a run is compared only where it takes a new transition.
constexpr std::size_t kEventsFollowedInRun = 40;
constexpr std::size_t kEventsFollowed = 200;
constexpr std::int64_t kLongestRandomWait = 6000;

/// Writes a trial as a scenario. A forged frame is written as its bytes, unless it counts or is
/// long.
class TrialWriter final : public Listener {
 public:
  explicit TrialWriter(const Trial& trial) {
    scenario.wired = false;
    scenario.config = trial.config;
    // An empty wait, so that the next step is not taken for a fault that precedes the start.
    scenario.steps.emplace_back();
  }

  void on_step(const World& world, const Step& step) override {
    scenario.steps.push_back(step);
    const Message* sent =
        step.verb == Step::Verb::send ? &world.model().messages[step.messages.front()] : nullptr;
    awaits_frame_ = sent != nullptr && !sent->counter() && !sent->is_long();
  }

  void on_frame(const World& world, const Frame& frame) override {
    if (!std::exchange(awaits_frame_, false)) {
      return;
    }
    const Step forged = scenario.steps.back();
    Step raw{Step::Verb::frame};
    raw.frame = frame;
    if (forged.repeat) {
      raw.duration = world.model().messages[forged.messages.front()].period.value();
      scenario.steps.back().verb = Step::Verb::silence;
      scenario.steps.push_back(raw);
    } else {
      scenario.steps.back() = raw;
    }
  }

  Scenario scenario;

 private:
  bool awaits_frame_ = false;
};

/// The trial as a scenario that can be saved, and then as it was, in case those differ in effect.
std::vector<Scenario> scenarios_of(const CheckContext& context, Trial trial) {
  trial.recovery.reset();
  TrialWriter writer{trial};
  Scenario as_it_was = writer.scenario;
  as_it_was.steps.insert(as_it_was.steps.end(), trial.steps.begin(), trial.steps.end());
  play(context.model, context.code, trial, writer, [](const World&, std::size_t) {});
  return {writer.scenario, as_it_was};
}

void play_with_twin(const CheckContext& context, std::size_t role, prove::EncodedTwin& twin,
                    const Scenario* scenario, const Trial& trial, const Deadline& deadline) {
  prove::TwinRelay relay{context.model, role, trial.config, twin,
                         twin.events() < kEventsFollowed ? kEventsFollowedInRun : 0};
  World world{context.model, context.code, {scenario, trial.config, 0, deadline}, relay};
  world.play();
  for (const Step& step : trial.steps) {
    world.apply(step);
  }
}

Trial random_trial(const StepSource& source, Rng& rng) {
  Trial trial;
  for (std::size_t i = 0; i < kEventsFollowedInRun / 4; ++i) {
    Step& step = trial.steps.emplace_back(source.step(rng, true));
    step.duration = std::min(step.duration, kLongestRandomWait);
  }
  return trial;
}

}  // namespace

Evidence::Evidence(const CheckContext& context, bool stops_at_first)
    : coverage_(context.model.roles.begin(), context.model.roles.end()), cases_(context.model) {
  const Model& model = context.model;
  play_scenarios(context);
  const auto has_taken_all = [&](const CampaignResult& so_far) {
    for (std::size_t role = 0; role < model.roles.size(); ++role) {
      coverage_[role].add(model.roles[role], so_far.coverage[role]);
    }
    return std::all_of(model.roles.begin(), model.roles.end(), [&](const Role& role) {
      return coverage_[position_of(role, model.roles)].missed_transitions(role).empty();
    });
  };
  bool is_cut_short = false;
  campaign_ =
      run_campaign(model, context.code, kSeed, kMostTests, [&](const CampaignResult& so_far) {
        is_cut_short =
            context.limits.reached_by(0) || (stops_at_first && !so_far.counterexamples.empty());
        return is_cut_short || so_far.frames > kMostFrames ||
               (has_taken_all(so_far) && so_far.runs >= kLeastTests);
      });
  has_taken_all(campaign_);
  cases_.add(campaign_.cases);
  is_whole_ = !is_cut_short && by_scenario_.size() == model.scenarios.size();
  for (const Counterexample& found : campaign_.counterexamples) {
    const std::string& name = found.problem.name;
    for (const Scenario& scenario : scenarios_of(context, found.trial)) {
      problems_.push_back(
          {{name, index_of(model.properties, name), scenario}, "test", found.problem.role});
    }
  }
}

void Evidence::play_scenarios(const CheckContext& context) {
  const Model& model = context.model;
  for (const Scenario& scenario : model.scenarios) {
    CoverageRecorder recorder{model};
    recorder.cases = cases_;
    World world{
        model, context.code, {&scenario, scenario.config, 0, context.limits.deadline}, recorder};
    world.play();
    if (world.was_abandoned() || context.limits.reached_by(0)) {
      return;
    }
    for (const Problem& problem : world.verdicts().problems()) {
      problems_.push_back({{problem.name, index_of(model.properties, problem.name), scenario},
                           "scenario",
                           problem.role});
    }
    cases_ = recorder.cases;
    for (std::size_t role = 0; role < model.roles.size(); ++role) {
      coverage_[role].add(model.roles[role], recorder.roles[role]);
    }
    by_scenario_.push_back(recorder.roles);
  }
}

void Evidence::refute(CheckContext& context, Outcome& outcome,
                      std::vector<std::string>& faults) const {
  const Verdict before = outcome.verdict;
  const bool is_settles = outcome.is_built_in;
  for (const auto& [candidate, finder, culprit] : problems_) {
    const bool is_about_it = candidate.property ? candidate.name == outcome.name && !is_settles
                                                : is_settles && candidate.name == kNeverSettles &&
                                                      culprit == outcome.role;
    if (outcome.verdict == Verdict::violated || !is_about_it) {
      continue;
    }
    context.follow_up(candidate, finder, outcome, context.deadline_for_replay());
    if (outcome.verdict == Verdict::violated) {
      outcome.note = fmt::format(
          "found by {}{}",
          finder == "test" ? "a property test" : "scenario " + candidate.scenario.value().name,
          before == Verdict::holds ? ", outside the explorer's bounds" : "");
    }
  }
  if (before == Verdict::proved && outcome.verdict != before) {
    faults.push_back(
        fmt::format("the prover proved {}, but the generated code breaks it", outcome.name));
  }
}

Comparison Evidence::compare(CheckContext& context, std::size_t role) const {
  const Model& model = context.model;
  const Deadline deadline{
      context.limits.reached_by(0) ? 0 : context.limits.deadline.milliseconds_left()};
  Comparison comparison{role};
  std::vector<Scenario> witnesses;
  std::set<std::size_t> dead;
  const auto step_together = [&](prove::EncodedTwin& twin) {
    const auto play_beside = [&](const Scenario* scenario, const Trial& trial) {
      play_with_twin(context, role, twin, scenario, trial, deadline);
    };
    // Later transitions lie deeper, and the way to one takes many of the earlier ones.
    const std::map<std::size_t, Trial>& ways = campaign_.ways[role];
    for (auto way = ways.rbegin(); way != ways.rend(); ++way) {
      if (!twin.coverage().has_taken(way->first)) {
        play_beside(nullptr, way->second);
      }
    }
    for (std::size_t i = 0; i < by_scenario_.size(); ++i) {
      const std::vector<std::size_t> missed = twin.coverage().missed_transitions(model.roles[role]);
      if (std::any_of(missed.begin(), missed.end(), [&](std::size_t transition) {
            return by_scenario_[i][role].has_taken(transition);
          })) {
        play_beside(&model.scenarios[i], {model.scenarios[i].config});
      }
    }
    for (const Scenario& witness : witnesses) {
      play_beside(&witness, {witness.config});
    }
    // A role's timers, outputs and monitor need comparing even if it has no transition.
    const StepSource source{model};
    Rng rng{rc::Random{kSeed}};
    for (std::size_t runs = 0; runs < kEventsFollowed && twin.events() < kEventsFollowed / 2;
         ++runs) {
      play_beside(nullptr, random_trial(source, rng));
    }
    comparison.events = twin.events();
    const std::vector<std::size_t> missed = twin.coverage().missed_transitions(model.roles[role]);
    std::copy_if(missed.begin(), missed.end(), std::back_inserter(comparison.missed),
                 [&](std::size_t transition) { return dead.count(transition) == 0; });
    comparison.is_done = !deadline.has_passed();
  };
  context.provers.with_prover(role, [&](Prover& prover) {
    // The prover itself supplies a way to each transition that no run has taken.
    const Deadline for_ways = context.deadline_for_one(kTimeForOptionalQuery);
    for (const std::size_t transition : coverage_[role].missed_transitions(model.roles[role])) {
      const Decision way = prover.way_to(transition, for_ways.share(2));
      if (way.outcome == Decision::Outcome::never) {
        dead.insert(transition);
      } else if (way.witness) {
        witnesses.push_back(*way.witness);
      }
    }
    try {
      prover.with_twin(context.code, deadline, step_together);
    } catch (const prove::EncodedTwin::Difference& difference) {
      comparison.difference = difference.what();
    }
  });
  return comparison;
}

}  // namespace cw::check
