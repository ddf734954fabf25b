#include "tools/verify/explore/exploration.hpp"

#include <fmt/format.h>

#include <list>

#include "codegen/support/strings.hpp"
#include "tools/verify/explore/recovery_check.hpp"
#include "tools/verify/explore/retrace.hpp"
#include "tools/verify/explore/start_ups.hpp"

namespace cw::explore {
namespace {

/// Time allowed to turn a candidate violation into a scenario, even after the deadline.
constexpr std::int64_t kTimeToRetrace = 500;

std::vector<bool> monitored_roles(const Model& model, const Task& task) {
  std::vector<bool> monitored(model.roles.size());
  for (const Property& property : model.properties) {
    if (property.role && task.wanted[position_of(property, model.properties)]) {
      monitored[*property.role] = true;
    }
  }
  return monitored;
}

bool has_own_properties(const Model& model, const Task& task) {
  const std::vector<bool> monitored = monitored_roles(model, task);
  return std::find(monitored.begin(), monitored.end(), true) != monitored.end();
}

/// With no limit on disturbances, they alone can make a run's moves. Following the run as well
/// would only repeat every state once for each of its steps.
bool is_covered_by_disturbances(const NormalRun& run, const Bounds& bounds) {
  const auto is_covered = [&](const Step& step) {
    if (step.verb == Step::Verb::wait) {
      return step.duration % bounds.time_step == 0 && step.duration <= bounds.window;
    }
    const auto has_its_value = [&](const Values& values) {
      const PortCode& set = step.ports.front();
      return !values.is_config && values.port.role == set.role && values.port.port == set.port &&
             values.codes.count(set.code) != 0;
    };
    return step.verb == Step::Verb::set && step.ports.size() == 1 &&
           std::any_of(bounds.values.begin(), bounds.values.end(), has_its_value);
  };
  return bounds.budget == kUnlimited && !run.steps.empty() &&
         std::all_of(run.steps.begin(), run.steps.end(), is_covered);
}

class Explorer final : public Visitor {
 public:
  Explorer(const Model& model, const module::Module& code, const Task& task, const Limits& limits,
           Progress& progress)
      : model_(model),
        task_(task),
        limits_(limits),
        progress_(progress),
        stepper_(model, code, task.bounds.time_step, monitored_roles(model, task),
                 irrelevant_parts(model, has_own_properties(model, task))),
        disturbances_(disturbances_within(task.bounds, stepper_)),
        search_(stepper_, task.bounds.window, limits, *this),
        dead_ends_(stepper_, disturbances_, task.finder, task.bounds.window, limits) {
    if (task.only_faults) {
      disturbances_.of_inputs.clear();
      disturbances_.spares_scripts = true;
    }
    result_.exercised.resize(model.properties.size());
    for (std::size_t i = 0; i < model.properties.size() && !task.only_samples; ++i) {
      if (task.wanted[i] && model.properties[i].form == Property::Form::recovers) {
        recoveries_.emplace_back(stepper_, i, limits);
      }
    }
  }

  Exploration run() {
    spread();
    for (const DeadEnd& end :
         search_.is_stopped() ? std::vector<DeadEnd>{} : dead_ends_.find(search_)) {
      add_candidate({end.name, std::nullopt, std::nullopt, end.states},
                    search_.trace_to(end.state));
    }
    result_.states = search_.states().size();
    result_.has_fast_forwarded = search_.has_fast_forwarded();
    result_.cut = search_.cut() ? search_.cut() : limits_.reached_by(0);
    if (result_.cut == kMemoryRanOut) {
      *result_.cut += largest_parts_of_state();
    }
    result_.cases = stepper_.findings().cases();
    if (!result_.cut && search_.is_stopped()) {
      result_.cut = task_.stops_at_first && !result_.candidates.empty()
                        ? kStoppedAtFirst
                        : "all that was asked is known";
    }
    for (std::size_t role = 0; role < model_.roles.size(); ++role) {
      result_.coverage.push_back(stepper_.memoized(role).coverage());
    }
    return result_;
  }

  void on_findings(Search& search, Id findings) override {
    for (std::size_t i = 0; i < model_.properties.size(); ++i) {
      const Finding finding = stepper_.findings().of(findings, i);
      result_.exercised[i] = result_.exercised[i] || finding != Finding::none;
      if (finding == Finding::violated && task_.wanted[i]) {
        add_candidate({model_.properties[i].name, i}, search.trace_here());
      }
    }
    stop_if_all_is_known();
  }

  void on_halt(Search& search, const char* problem) override {
    add_candidate({problem}, search.trace_here());
  }

  void on_state(Search& search, Id state) override {
    progress_.states.store(state, std::memory_order_relaxed);
    // Skip states with changed start-up values, since mismatched devices need not recover, and
    // states with a delayed frame, since that fault has not ended yet.
    if (search.present_start().config.empty() && search.states()[state][kDelayed] == 0) {
      recoveries_.remove_if([&](RecoveryCheck& check) {
        const bool holds = check.holds_from(search.states()[state]);
        if (!holds) {
          add_candidate({model_.properties[check.property()].name, check.property()},
                        search.trace_here());
        }
        return !holds;
      });
    }
  }

  void on_cycle(Search& search, const Cycle& cycle) override {
    if (task_.seeks_dead_ends) {
      dead_ends_.note(search, cycle);
    }
  }

 private:
  void start_runs(const std::vector<PortCode>& config) {
    for (const Id scripted : script_) {
      if (!search_.is_stopped()) {
        search_.start({config, scripted});
      }
    }
  }

  /// Names the variables and timers that have had the most values.
  std::string largest_parts_of_state() {
    constexpr std::size_t kMostNamed = 3;
    std::vector<std::pair<std::size_t, std::string>> counts;
    for (std::size_t role = 0; role < model_.roles.size(); ++role) {
      const auto of_role = stepper_.memoized(role).snapshots().values_taken();
      counts.insert(counts.end(), of_role.begin(), of_role.end());
    }
    std::sort(counts.rbegin(), counts.rend());
    counts.resize(std::min(counts.size(), kMostNamed));
    const std::string names = join_each(counts, ", ", [](const auto& count) {
      return fmt::format("{} ({})", count.second, count.first);
    });
    return names.empty() ? "" : "; these had the most values: " + names;
  }

  void spread() {
    for (const NormalRun& run : task_.runs) {
      if (task_.only_faults || !is_covered_by_disturbances(run, task_.bounds)) {
        script_.push_back(stepper_.add_run(run.steps));
      }
    }
    start_runs({});
    Rounds rounds{search_, disturbances_};
    for (int next = 1; !search_.is_stopped(); ++next) {
      result_.disturbances += result_.percent_sampled ? 0 : 1;
      result_.is_exhausted = rounds.is_exhausted() && !result_.percent_sampled;
      if (rounds.is_exhausted() || next - 1 == task_.bounds.budget) {
        return;
      }
      progress_.disturbances = next;
      rounds.run(next == task_.bounds.budget, task_.bounds.may_sample);
      result_.percent_sampled = rounds.percent_sampled();
      for (const std::vector<PortCode>& config :
           task_.only_faults ? StartUps{} : start_ups_in_round(model_, task_.bounds, next)) {
        start_runs(config);
      }
    }
  }

  void add_candidate(CandidateViolation candidate, const Trace& trace) {
    if (!index_of(result_.candidates, candidate.name)) {
      candidate.scenario =
          retrace(stepper_, trace,
                  Deadline{std::max(limits_.deadline.milliseconds_left(), kTimeToRetrace)});
      result_.candidates.push_back(candidate);
    }
    if (task_.stops_at_first) {
      search_.stop();
    }
    stop_if_all_is_known();
  }

  void stop_if_all_is_known() {
    const auto is_known = [&](const Property& property) {
      const std::size_t i = position_of(property, model_.properties);
      const bool needs_one_run = task_.only_samples || property.form == Property::Form::reachable;
      return !task_.wanted[i] || index_of(result_.candidates, property.name) ||
             (needs_one_run && result_.exercised[i]);
    };
    if (!task_.seeks_dead_ends && !task_.goes_to_the_end &&
        std::all_of(model_.properties.begin(), model_.properties.end(), is_known)) {
      search_.stop();
    }
  }

  const Model& model_;
  const Task& task_;
  const Limits& limits_;
  Progress& progress_;
  Stepper stepper_;
  Disturbances disturbances_;
  Search search_;
  DeadEnds dead_ends_;
  std::list<RecoveryCheck> recoveries_;
  Row script_;
  Exploration result_;
};

}  // namespace

void Exploration::add(const Model& model, const Exploration& other) {
  states += other.states;
  has_fast_forwarded = has_fast_forwarded || other.has_fast_forwarded;
  cut = cut ? cut : other.cut;
  are_others_sampled = other.percent_sampled.has_value();
  for (std::size_t i = 0; i < exercised.size(); ++i) {
    exercised[i] = exercised[i] || other.exercised[i];
  }
  for (std::size_t role = 0; role < coverage.size(); ++role) {
    coverage[role].add(model.roles[role], other.coverage[role]);
  }
  cases.add(other.cases);
  candidates.insert(candidates.end(), other.candidates.begin(), other.candidates.end());
}

Exploration explore(const Model& model, const module::Module& code, const Task& task,
                    const Limits& limits, Progress& progress) {
  return Explorer{model, code, task, limits, progress}.run();
}

}  // namespace cw::explore
