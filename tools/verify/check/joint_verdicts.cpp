#include "tools/verify/check/joint_verdicts.hpp"

#include <fmt/format.h>

#include "codegen/support/strings.hpp"

namespace cw::check {
namespace {

constexpr std::size_t kMostStatesBeyondBudget = 1'000'000;

std::optional<std::size_t> role_that_rules_out(CheckContext& context, const Expr& condition) {
  std::optional<std::size_t> found;
  for (std::size_t role = 0; role < context.model.roles.size() && !found; ++role) {
    context.provers.with_prover(role, [&](Prover& prover) {
      found = prover.rules_out(condition, context.deadline_for_one()) ? std::optional{role} : found;
    });
  }
  return found;
}

explore::Exploration beyond_the_budget(const CheckContext& context, std::size_t property,
                                       bool with_faults) {
  explore::Task task = context.task_for({property});
  task.bounds.budget = explore::kUnlimited;
  task.only_samples = true;
  if (!with_faults) {
    task.bounds.loses = task.bounds.silences = task.bounds.resets = false;
    task.bounds.delays.clear();
  }
  explore::Limits limits = context.limits;
  limits.states = kMostStatesBeyondBudget;
  explore::Progress unseen;
  return explore::explore(context.model, context.code, task, limits, unseen);
}

std::set<std::size_t> roles_named_by(const Model& model, const Property& property) {
  std::set<std::size_t> roles;
  std::vector<Expr> open{property.trigger.expr, property.condition.expr};
  const Observer& monitor = model.monitors.back();
  for (std::size_t i = 0; i < open.size(); ++i) {
    monitor.for_each_read(Expr{open[i]}, [&](const Slot& slot) {
      if (slot.of != Slot::Of::timer) {
        roles.insert(slot.is_inside_role() ? slot.owner : model.messages[slot.owner].sender);
      } else if (const Expr& running = monitor.timers[slot.index].running;
                 std::find(open.begin(), open.end(), running) == open.end()) {
        open.push_back(running);
      }
    });
  }
  return roles;
}

/// The roles that a property names, and those whose frames or wires can steer them.
std::set<std::size_t> roles_behind(const Model& model, const Property& property) {
  std::set<std::size_t> roles = roles_named_by(model, property);
  for (std::set<std::size_t> before; before != roles;) {
    before = roles;
    for (const std::size_t role : before) {
      const Role& own = model.roles[role];
      for (const SignalWire& wire : model.wires) {
        roles.insert(wire.to == role ? wire.from : role);
      }
      for (const Message& message : model.messages) {
        const auto serves = [&](const Device& device) { return device.bus == message.bus; };
        if (own.watches.count(position_of(message, model.messages)) != 0 ||
            std::any_of(own.devices.begin(), own.devices.end(), serves)) {
          roles.insert(message.sender);
        }
      }
    }
  }
  return roles;
}

}  // namespace

void require_states_explored(const Model& model, const std::vector<Unreached>& unreached,
                             std::size_t property, Outcome& outcome) {
  const Property& rule = model.properties[property];
  const std::set<std::size_t> roles = roles_behind(model, rule);
  std::vector<std::string> open;
  for (const Unreached& item : unreached) {
    if (item.is_open && roles.count(item.role) != 0) {
      open.push_back(item.name + " of " + model.roles[item.role].name);
    }
  }
  if (outcome.verdict == Verdict::holds && rule.form != Property::Form::reachable &&
      !open.empty()) {
    outcome.verdict = Verdict::inconclusive;
    outcome.note = fmt::format(
        "it depends on {}, which no run reached and Z3 cannot rule out; raise --budget, or add a "
        "--value",
        join(open, " and "));
  }
}

void judge(CheckContext& context, const explore::Exploration& exploration,
           const std::vector<std::string>& names, Outcome& outcome) {
  for (const CandidateViolation& candidate : exploration.candidates) {
    if (std::find(names.begin(), names.end(), candidate.name) != names.end()) {
      context.follow_up(candidate, "explorer", outcome, context.deadline_for_replay());
      return;
    }
  }
  outcome.verdict = exploration.cut ? Verdict::inconclusive : Verdict::holds;
  outcome.note = exploration.cut ? "the search was cut short: " + *exploration.cut : "";
  if (!exploration.cut && (exploration.percent_sampled || exploration.are_others_sampled)) {
    outcome.note = "some disturbances were only sampled";
  }
}

void judge_unreached(CheckContext& context, const explore::Exploration& exploration,
                     std::size_t property, Outcome& outcome) {
  const Property& rule = context.model.properties[property];
  const bool is_goal = rule.form == Property::Form::reachable;
  const auto conclude = [&](Verdict verdict, const std::string& note) {
    outcome.verdict = verdict;
    outcome.note = note;
  };
  outcome.is_vacuous = !is_goal && !exploration.cut;
  const std::string subject = is_goal ? "its condition" : "vacuous: its trigger";
  if (const auto role =
          role_that_rules_out(context, (is_goal ? rule.condition : rule.trigger).expr)) {
    outcome.is_vacuous = !is_goal;
    outcome.proved_in = role;
    conclude(is_goal ? Verdict::violated : Verdict::proved,
             fmt::format("{} can never occur, as {} alone rules it out", subject,
                         context.model.roles[*role].name));
    return;
  }
  if (exploration.cut) {
    return;
  }
  const explore::Exploration further =
      exploration.is_exhausted ? exploration : beyond_the_budget(context, property, true);
  const std::string needed = counted(further.disturbances + 1, "disturbance");
  if (further.exercised[property] && is_goal &&
      beyond_the_budget(context, property, false).exercised[property]) {
    // Changing inputs is enough to reach it, so the user expects this path to have been explored.
    conclude(Verdict::inconclusive,
             "it can be reached, but no normal run was found, so nothing was explored on the way; "
             "add a 'reachable' for a state halfway");
  } else if (further.exercised[property] && is_goal) {
    conclude(Verdict::holds, "it takes " + needed);
  } else if (further.exercised[property]) {
    conclude(Verdict::inconclusive, fmt::format("{} takes {}; raise --budget", subject, needed));
  } else if (further.is_exhausted) {
    conclude(is_goal ? Verdict::violated : Verdict::holds,
             subject + " never occurs, with any number of disturbances");
  } else {
    conclude(Verdict::inconclusive,
             subject + " never occurs within the bounds, and Z3 cannot rule it out");
  }
}

}  // namespace cw::check
