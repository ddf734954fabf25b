#include "tools/verify/random/campaign.hpp"

#include <algorithm>
#include <boost/container_hash/hash.hpp>
#include <set>
#include <utility>

#include "tools/verify/random/codec_tests.hpp"
#include "tools/verify/random/corpus.hpp"
#include "tools/verify/random/shrink.hpp"
#include "tools/verify/random/step_source.hpp"

namespace cw {
namespace {

constexpr std::size_t kMostNewSteps = 12;
constexpr int kRunsBetweenLooks = 100;

/// A step's cost in the corpus, where an event costs 1. Short sequences are easier to read.
constexpr std::size_t kStepCost = 200;

/// Each value of a variable up to this is a situation of its own.
constexpr module::Code kLongestCount = 16;

/// Records what one trial covers, and offers the corpus each situation that the trial reaches.
class CoverageListener final : public Listener {
 public:
  CoverageListener(const Model& model, const Trial& trial, Corpus& corpus, CampaignResult& result)
      : model_(model),
        trial_(trial),
        corpus_(corpus),
        result_(result),
        exercised_(model.properties.size()) {}

  void on_transition(const World& world, std::size_t role, std::size_t index) override {
    last_move_ = world.now();
    result_.coverage[role].note_transition(model_.roles[role], index);
    taken_.insert(index * model_.roles.size() + role);
  }

  void on_settled(const World& /*world*/, std::size_t /*role*/) override { ++events_; }
  void on_checked(std::size_t monitor, const module::Observer& observer) override {
    result_.cases.note(monitor, observer);
  }
  void on_frame(const World& /*world*/, const Frame& /*frame*/) override { ++result_.frames; }

  void take_stock(const World& world, std::size_t steps) {
    const auto offer = [&](Corpus::Sort sort, std::size_t key) {
      corpus_.offer({sort, key, world.verdicts().forged()}, trial_, steps,
                    events_ + kStepCost * steps);
    };
    for (const std::size_t transition : std::exchange(taken_, {})) {
      offer(Corpus::Sort::transition, transition);
    }
    for (std::size_t i = 0; i < exercised_.size(); ++i) {
      const bool is_recovery = model_.properties[i].form == Property::Form::recovers;
      if (!exercised_[i] && !is_recovery && world.verdicts().was_exercised(i)) {
        exercised_[i] = true;
        ++result_.exercised[i];
        offer(Corpus::Sort::property, i);
      }
    }
    if (trial_.recovery && steps == trial_.steps.size() && !world.verdicts().forged()) {
      ++result_.exercised[*trial_.recovery];
    }
    std::size_t situation = situation_of(world);
    offer(Corpus::Sort::states, situation);
    // Staying longer in the same states counts as progress toward a timeout.
    const std::vector<std::int64_t>& times = model_.thresholds.times;
    const auto passed = [&](std::int64_t time) { return time <= world.now() - last_move_; };
    boost::hash_combine(situation, std::count_if(times.begin(), times.end(), passed));
    offer(Corpus::Sort::dwelling, situation);
  }

 private:
  /// A hash of the active states and the relevant variables.
  [[nodiscard]] std::size_t situation_of(const World& world) const {
    std::size_t situation = 0;
    for (const Role& role : model_.roles) {
      const module::Node& node = world.node(position_of(role, model_.roles));
      for (std::size_t state = 1; state < role.states.size(); ++state) {
        boost::hash_combine(situation, node.is(state));
      }
      std::vector<module::Code> codes(role.variables.size());
      node.variables(codes.data());
      for (std::size_t i = 0; i < codes.size(); ++i) {
        const bool is_count = role.variables[i].type.kind == Kind::number &&
                              role.variables[i].origin == Port::Origin::declared;
        boost::hash_combine(situation,
                            is_count ? std::clamp(codes[i], -kLongestCount, kLongestCount) : 0);
      }
    }
    return situation;
  }

  const Model& model_;
  const Trial& trial_;
  Corpus& corpus_;
  CampaignResult& result_;
  std::vector<bool> exercised_;
  std::set<std::size_t> taken_;
  std::size_t events_ = 0;
  std::int64_t last_move_ = 0;
};

class Campaign {
 public:
  Campaign(const Model& model, const module::Module& code, std::uint64_t seed)
      : model_(model), code_(code), source_(model) {
    result_.seed = seed;
    result_.cases = CaseCoverage{model};
    result_.longest_wait = source_.longest_wait();
    result_.exercised.resize(model.properties.size());
    for (const Role& role : model.roles) {
      result_.coverage.emplace_back(role);
    }
    for (const Property& property : model.properties) {
      if (property.form == Property::Form::recovers) {
        recoveries_.push_back(position_of(property, model.properties));
      }
    }
  }

  CampaignResult run(int runs, const std::function<bool(const CampaignResult&)>& is_enough) {
    for (const Message& message : model_.messages) {
      if (const auto fault =
              test_codec(message, code_.codecs[position_of(message, model_.messages)], result_.seed,
                         position_of(message, model_.messages))) {
        result_.codec_faults.push_back(*fault);
      }
    }
    const rc::Gen<Trial> trials = [this](const rc::Random& random, int /*size*/) {
      Rng rng{random};
      return rc::shrinkable::shrinkRecur(make_trial(rng), &simpler_trials);
    };
    // A failure ends a rapidcheck run. The next round uses the remaining runs to find other
    // problems.
    for (std::uint64_t round = 0; result_.runs < runs && !(is_enough && is_enough(result_));
         ++round) {
      holds_for_all(
          trials, [&](const Trial& trial) { return passes(trial); }, result_.seed + (round << 32U),
          std::min(runs - result_.runs, is_enough ? kRunsBetweenLooks : runs));
      if (failure_) {
        result_.counterexamples.push_back(*std::exchange(failure_, std::nullopt));
      }
    }
    witness_with_scenarios();
    result_.ways.resize(model_.roles.size());
    for (const auto& [key, trial] : corpus_.ways_to(Corpus::Sort::transition)) {
      result_.ways[key % model_.roles.size()].emplace(key / model_.roles.size(), trial);
    }
    return result_;
  }

 private:
  Trial make_trial(Rng& rng) {
    Trial trial = rng.chance(92) ? corpus_.draw(rng) : Trial{};
    if (rng.chance(8)) {
      trial.config = source_.config(rng);
    }
    const bool may_forge = rng.chance(50);
    const std::size_t count = 1 + rng.below(rng.chance(60) ? 3 : kMostNewSteps);
    for (std::size_t i = 0; i < count; ++i) {
      const std::size_t back = rng.chance(85) ? 0 : rng.below(trial.steps.size() + 1);
      trial.steps.insert(trial.steps.end() - static_cast<std::ptrdiff_t>(back),
                         source_.step(rng, may_forge));
    }
    trial.steps.push_back(source_.wait(rng));
    std::int64_t duration = 0;
    for (const Step& step : trial.steps) {
      duration += step.duration;
    }
    trial.wrap_time = rng.between(1, duration);
    if (rng.chance(10)) {
      trial.twin = rng.chance(50) ? Trial::Twin::steady_clock : Trial::Twin::reloaded;
    }
    // Changed start-up values can be a permanent fault, such as two seeds that differ.
    if (!recoveries_.empty() && trial.config.empty() && rng.chance(25)) {
      trial.recovery = rng.pick(recoveries_);
    }
    return trial;
  }

  std::vector<Problem> problems_of(const Trial& trial) {
    std::vector<Problem> problems;
    if (failure_) {
      Listener no_listener;
      problems = play(model_, code_, trial, no_listener, [](const World&, std::size_t) {});
    } else {
      ++result_.runs;
      result_.steps += static_cast<std::int64_t>(trial.steps.size());

      CoverageListener listener{model_, trial, corpus_, result_};
      problems = play(model_, code_, trial, listener, [&](const World& world, std::size_t steps) {
        listener.take_stock(world, steps);
      });
    }
    if (const std::optional<Problem> difference = compare_with_twin(model_, code_, trial)) {
      problems.push_back(*difference);
    }
    return problems;
  }

  /// While a failure shrinks, only the same problem counts.
  bool passes(const Trial& trial) {
    for (const Problem& problem : problems_of(trial)) {
      if (failure_ ? problem.name == failure_->problem.name
                   : reported_.insert(problem.name).second) {
        failure_ = {problem, trial};
        return false;
      }
    }
    return true;
  }

  /// One run is enough to show that a condition is reachable, so also try the model's scenarios.
  void witness_with_scenarios() {
    std::set<std::size_t> open;
    for (std::size_t i = 0; i < model_.properties.size(); ++i) {
      if (model_.properties[i].form == Property::Form::reachable && result_.exercised[i] == 0) {
        open.insert(i);
      }
    }
    for (auto scenario = model_.scenarios.begin();
         scenario != model_.scenarios.end() && !open.empty(); ++scenario) {
      Listener no_listener;
      World world{model_, code_, {&*scenario, scenario->config}, no_listener};
      world.play();
      for (const std::size_t property : std::set{open}) {
        if (world.verdicts().was_exercised(property)) {
          ++result_.exercised[property];
          open.erase(property);
        }
      }
    }
  }

  const Model& model_;
  const module::Module& code_;
  StepSource source_;
  Corpus corpus_;
  std::vector<std::size_t> recoveries_;
  CampaignResult result_;
  std::optional<Counterexample> failure_;
  std::set<std::string> reported_;
};

}  // namespace

CampaignResult run_campaign(const Model& model, const module::Module& code, std::uint64_t seed,
                            int runs, const std::function<bool(const CampaignResult&)>& is_enough) {
  return Campaign{model, code, seed}.run(runs, is_enough);
}

}  // namespace cw
