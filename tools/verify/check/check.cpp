#include "tools/verify/check/check.hpp"

#include <fmt/format.h>

#include "codegen/support/parallel.hpp"
#include "tools/verify/check/cross_check.hpp"
#include "tools/verify/check/input_solver.hpp"
#include "tools/verify/check/joint_verdicts.hpp"
#include "tools/verify/check/role_verdicts.hpp"
#include "tools/verify/check/vacuity.hpp"
#include "tools/verify/explore/boundary_values.hpp"

namespace cw::check {
namespace {

/// A short exploration finds most violations of single-role properties sooner than Z3.
constexpr std::size_t kStatesInSample = 60'000;
constexpr std::int64_t kPartsOfTimeToSample = 10;

/// Z3 is slow to find a long counterexample. After this time, other searches try instead.
constexpr std::int64_t kTimeForFirstProof = 10'000;
constexpr std::size_t kStatesInTurn = 2'000'000;

class Checker {
 public:
  Checker(const Model& model, const module::Module& code, const Settings& settings,
          Progress& progress)
      : context_(model, code, settings),
        model_(model),
        progress_(progress),
        is_whole_(settings.only.empty()),
        seen_(model),
        entered_(model.roles.begin(), model.roles.end()) {
    for (std::size_t i = 0; i < model.properties.size(); ++i) {
      const Property& property = model.properties[i];
      if (is_whole_ ||
          std::find(settings.only.begin(), settings.only.end(), i) != settings.only.end()) {
        outcomes_[i] = {property.name, property.role};
        (property.role ? of_one_ : of_all_).push_back(i);
      }
    }
    if (settings.moves_inputs) {
      finder_ = std::ref(solver_.emplace(model));
    }
    result_.bounds = settings.bounds;
    result_.is_strict = settings.is_strict;
  }

  Result run() {
    for (const auto phase : {&Checker::try_the_tests_first, &Checker::find_runs, &Checker::sample,
                             &Checker::search_and_prove, &Checker::search_deeper,
                             &Checker::cross_examine, &Checker::judge_what_was_not_reached}) {
      if (!context_.is_cancelled()) {
        (this->*phase)();
      }
    }
    for (auto& entry : outcomes_) {
      require_comparison(entry.second);
      result_.properties.push_back(entry.second);
    }
    list_checks();
    if (context_.is_cancelled()) {
      keep_only_violations();
    }
    result_.runs = context_.runs;
    return result_;
  }

 private:
  /// Every other verdict may lack some of the steps that it needs.
  void keep_only_violations() {
    for (std::vector<Outcome>* outcomes : {&result_.properties, &result_.checks}) {
      for (Outcome& outcome : *outcomes) {
        if (outcome.verdict != Verdict::violated) {
          outcome = {outcome.name, outcome.role};
          outcome.note = std::string{"not decided: "} + explore::kStoppedAtFirst;
        }
      }
    }
  }

  void find_runs() {
    context_.runs =
        explore::find_normal_runs(model_, context_.code, result_.bounds, finder_, context_.limits);
  }

  void sample() { explore_own(undecided(), kStatesInSample, kPartsOfTimeToSample); }

  /// They find most plain faults in less time than it takes to find the normal runs.
  void try_the_tests_first() {
    if (!context_.settings.fails_fast) {
      return;
    }
    evidence_.emplace(context_, true);
    for (auto& entry : outcomes_) {
      if (!context_.limits.reached_by(0)) {
        evidence_->refute(context_, entry.second, result_.faults);
      }
    }
  }

  void take_coverage(const explore::Exploration& found) {
    seen_.add(found.cases);
    for (std::size_t role = 0; role < entered_.size(); ++role) {
      entered_[role].add(model_.roles[role], found.coverage[role]);
    }
  }

  /// Explores single-role properties, for a part of the time. This can find violations but prove
  /// nothing, since it uses only the model's own peers.
  void explore_own(const std::vector<std::size_t>& properties, std::size_t most_states,
                   std::int64_t parts) {
    if (properties.empty()) {
      return;
    }
    explore::Task task = context_.task_for(properties);
    task.bounds.values = explore::boundary_values(model_, false, true);
    explore::Limits limits = context_.limits;
    limits.states = most_states;
    limits.deadline = limits.deadline.share(parts);
    explore::Progress unseen;
    const explore::Exploration found =
        explore::explore(model_, context_.code, task, limits, unseen);
    take_coverage(found);
    for (const CandidateViolation& candidate : found.candidates) {
      if (candidate.property) {
        context_.follow_up(candidate, "explorer", outcomes_.at(*candidate.property),
                           context_.limits.deadline.share(parts));
      }
    }
  }

  [[nodiscard]] std::vector<std::size_t> undecided() const {
    std::vector<std::size_t> open;
    std::copy_if(of_one_.begin(), of_one_.end(), std::back_inserter(open),
                 [&](std::size_t i) { return outcomes_.at(i).verdict == Verdict::inconclusive; });
    return open;
  }

  void add_proof(Jobs& jobs, const std::function<void()>& prove) {
    ++progress_.proofs;
    jobs.emplace_back([this, prove] {
      prove();
      ++progress_.proofs_done;
    });
  }

  /// The two explorations and the proofs share the cores.
  void search_and_prove() {
    Jobs jobs;
    std::optional<explore::Exploration> of_others;
    if (is_whole_ || !of_all_.empty()) {
      jobs.emplace_back([this] {
        explore::Task task = context_.task_for(of_all_);
        task.seeks_dead_ends = is_whole_;
        task.finder = finder_;
        result_.exploration =
            explore::explore(model_, context_.code, task, context_.limits, progress_.exploration);
      });
      jobs.emplace_back([this, &of_others] { of_others = explore_other_runs(); });
    }
    for (const std::size_t i : undecided()) {
      add_proof(jobs, [this, i] {
        prove_property(context_, i, context_.deadline_for_one(kTimeForFirstProof), outcomes_.at(i));
      });
    }
    run_all(jobs);
    if (result_.exploration) {
      if (of_others) {
        result_.exploration->add(model_, *of_others);
      }
      take_coverage(*result_.exploration);
      judge_together(*result_.exploration);
    }
  }

  std::optional<explore::Exploration> explore_other_runs() {
    explore::Task task = context_.task_for(of_all_);
    task.runs = context_.runs.others;
    task.only_faults = true;
    // With no property of all roles to watch, it is enough to see where the runs lead.
    task.bounds.budget = of_all_.empty() ? 0 : task.bounds.budget;
    task.goes_to_the_end = true;
    explore::Progress unseen;
    return task.runs.empty() ? std::nullopt
                             : std::optional{explore::explore(model_, context_.code, task,
                                                              context_.limits, unseen)};
  }

  void judge_together(const explore::Exploration& found) {
    for (const std::size_t i : of_all_) {
      Outcome& outcome = outcomes_.at(i);
      if (outcome.verdict == Verdict::violated) {
        continue;
      }
      if (model_.properties[i].form == Property::Form::reachable && found.exercised[i]) {
        outcome.verdict = Verdict::holds;
      } else {
        judge(context_, found, {outcome.name}, outcome);
      }
    }
    judge(context_, found, {explore::kDeadlock}, no_deadlock_);
    judge(context_, found, {kNeverSettles, kNeverQuiet, explore::kLivelock}, no_livelock_);
  }

  /// Gives the properties that are still undecided most of the time that is left.
  void search_deeper() {
    const auto for_each_undecided = [&](std::int64_t percent, const auto& search) {
      const std::vector<std::size_t> open = undecided();
      const auto turns = static_cast<std::int64_t>((open.size() + workers() - 1) / workers());
      const std::int64_t time = context_.limits.deadline.milliseconds_left() * percent / 100;
      Jobs jobs;
      for (const std::size_t i : open) {
        add_proof(jobs, [this, &search, i, time, turns] {
          search(context_, i, Deadline{context_.limits.reached_by(0) ? 0 : time / turns},
                 outcomes_.at(i));
        });
      }
      run_all(jobs);
    };
    for_each_undecided(30, seek_deep_violation);
    explore_own(undecided(), kStatesInTurn, 4);
    for_each_undecided(75, prove_property);
  }

  /// The roles whose encodings a verdict may rest on.
  [[nodiscard]] std::set<std::size_t> encoded_roles() const {
    std::set<std::size_t> roles;
    for (std::size_t role = 0; is_whole_ && role < model_.roles.size(); ++role) {
      roles.insert(role);
    }
    for (const auto& entry : outcomes_) {
      if (entry.second.proved_in) {
        roles.insert(*entry.second.proved_in);
      }
    }
    return roles;
  }

  void cross_examine() {
    Jobs jobs;
    for (const std::size_t i : of_all_) {
      const explore::Exploration& found = result_.exploration.value();
      if (!found.exercised[i] && outcomes_.at(i).verdict != Verdict::violated &&
          model_.properties[i].form != Property::Form::recovers &&
          !model_.properties[i].switched_off) {
        jobs.emplace_back(
            [this, &found, i] { judge_unreached(context_, found, i, outcomes_.at(i)); });
      }
    }
    run_all(std::exchange(jobs, {}));
    if (!is_whole_ && std::all_of(outcomes_.begin(), outcomes_.end(), [](const auto& entry) {
          return entry.second.verdict == Verdict::violated;
        })) {
      return;
    }
    if (!evidence_ || (!evidence_->is_whole() && !context_.limits.reached_by(0))) {
      jobs.emplace_back([this] { evidence_.emplace(context_, false); });
    }
    for (const std::size_t role : encoded_roles()) {
      if (!model_.roles[role].transitions.empty() ||
          !model_.roles[role].service_feedback().empty()) {
        Outcome& outcome = settles_[role] = {"settles", role};
        outcome.is_built_in = true;
        add_proof(jobs, [this, role, &outcome] { prove_settling(context_, role, outcome); });
      }
    }
    run_all(std::exchange(jobs, {}));

    const Evidence& evidence = evidence_.value();
    result_.scenarios_played = evidence.scenarios_played();
    result_.tests_run = evidence.tests_run();
    seen_.add(evidence.cases());
    for (std::size_t role = 0; role < entered_.size(); ++role) {
      entered_[role].add(model_.roles[role], evidence.coverage(role));
    }
    for (const std::size_t role : encoded_roles()) {
      result_.comparisons.push_back({role});
    }
    for (Comparison& comparison : result_.comparisons) {
      jobs.emplace_back([&] { comparison = evidence.compare(context_, comparison.role); });
    }
    run_all(jobs);
    for (const Comparison& comparison : result_.comparisons) {
      if (comparison.difference) {
        result_.faults.push_back(
            fmt::format("the encoding of {} differs from its generated code: {}",
                        model_.roles[comparison.role].name, *comparison.difference));
      }
    }
    refute_by(evidence);
  }

  void refute_by(const Evidence& evidence) {
    for (auto& entry : settles_) {
      evidence.refute(context_, entry.second, result_.faults);
    }
    for (auto& [property, outcome] : outcomes_) {
      require_settling(outcome, property);
      evidence.refute(context_, outcome, result_.faults);
    }
  }

  void judge_what_was_not_reached() {
    Jobs jobs;
    std::vector<std::vector<Unreached>> unreached(model_.roles.size());
    const bool was_explored = result_.exploration && !result_.exploration->cut;
    for (std::size_t role = 0; was_explored && role < model_.roles.size(); ++role) {
      jobs.emplace_back([this, &unreached, role] {
        unreached[role] = unreached_of(context_, role, result_.exploration.value().coverage[role]);
      });
    }
    for (auto& entry : outcomes_) {
      const Verdict verdict = entry.second.verdict;
      if (!model_.properties[entry.first].is_goal() &&
          (verdict == Verdict::proved || verdict == Verdict::holds)) {
        jobs.emplace_back([this, &entry] {
          judge_vacuity(context_, entry.first, seen_, entered_, entry.second);
        });
      }
    }
    run_all(jobs);
    for (const std::vector<Unreached>& of_role : unreached) {
      result_.unreached.insert(result_.unreached.end(), of_role.begin(), of_role.end());
    }
    for (const std::size_t i : of_all_) {
      require_states_explored(model_, result_.unreached, i, outcomes_.at(i));
    }
  }

  /// A node that does not settle turns its outputs safe and falls silent, which the encoding does
  /// not.
  void require_settling(Outcome& outcome, std::size_t property) {
    const auto settles = settles_.find(outcome.proved_in.value_or(model_.roles.size()));
    if (outcome.verdict != Verdict::proved || settles == settles_.end() ||
        settles->second.verdict == Verdict::proved) {
      return;
    }
    if (const auto& hang = settles->second.counterexample) {
      context_.follow_up({outcome.name, property, hang->scenario}, settles->second.found_by,
                         outcome, context_.deadline_for_replay());
    }
    if (outcome.verdict != Verdict::violated) {
      outcome.verdict = Verdict::inconclusive;
      outcome.note = fmt::format("it is proved only for as long as {} settles",
                                 model_.roles[settles->first].name);
    }
  }

  void require_comparison(Outcome& outcome) const {
    for (const Comparison& comparison : result_.comparisons) {
      if (outcome.verdict == Verdict::proved && outcome.proved_in == comparison.role &&
          (!comparison.is_done || !evidence_.value().is_whole())) {
        outcome.verdict = Verdict::inconclusive;
        outcome.note = comparison.difference
                           ? "it is proved of an encoding that the generated code does not follow"
                           : "its proof was not held against the generated code: " +
                                 context_.limits.reached_by(0).value_or("Z3 ran out of memory");
      }
    }
  }

  void list_checks() {
    for (auto& entry : settles_) {
      require_comparison(entry.second);
      if (is_whole_ || entry.second.verdict != Verdict::proved) {
        result_.checks.push_back(entry.second);
      }
    }
    if (is_whole_) {
      result_.checks.push_back(no_deadlock_);
    }
    // A run that halts is not explored further, so always report a halt, even if it was not asked
    // for.
    if (is_whole_ || no_livelock_.verdict == Verdict::violated) {
      result_.checks.push_back(no_livelock_);
    }
  }

  CheckContext context_;
  const Model& model_;
  Progress& progress_;
  bool is_whole_;
  std::optional<InputSolver> solver_;
  explore::MoveFinder finder_;
  std::vector<std::size_t> of_one_;
  std::vector<std::size_t> of_all_;
  std::map<std::size_t, Outcome> outcomes_;  ///< By property. No two jobs write the same outcome.
  std::map<std::size_t, Outcome> settles_;   ///< By role.
  Outcome no_deadlock_{"no deadlock"};
  Outcome no_livelock_{"no livelock"};
  std::optional<Evidence> evidence_;
  CaseCoverage seen_;              ///< In any run at all.
  std::vector<Coverage> entered_;  ///< Likewise, by role.
  Result result_;
};

}  // namespace

Result check(const Model& model, const module::Module& code, const Settings& settings,
             Progress& progress) {
  limit_prover_memory(settings.megabytes);
  return Checker{model, code, settings, progress}.run();
}

}  // namespace cw::check
