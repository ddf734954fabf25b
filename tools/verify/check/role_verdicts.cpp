#include "tools/verify/check/role_verdicts.hpp"

#include "tools/verify/explore/relevance.hpp"
#include "tools/verify/prove/static_facts.hpp"

namespace cw::check {
namespace {

/// `ask` puts the question to the prover.
template <class Question>
void decide(CheckContext& context, CandidateViolation candidate, const Question& ask,
            const Deadline& deadline, Outcome& outcome) {
  const Decision decision = ask([&](const Scenario& scenario) {
    candidate.scenario = scenario;
    return context.replayer.confirms(candidate, deadline);
  });
  switch (decision.outcome) {
    case Decision::Outcome::never:
      outcome.verdict = Verdict::proved;
      outcome.proved_in = outcome.role;
      outcome.note.clear();
      break;
    case Decision::Outcome::happens:
      candidate.scenario = decision.witness;
      context.follow_up(candidate, "prover", outcome, context.deadline_for_replay());
      break;
    case Decision::Outcome::unconfirmed:
      outcome.note = "Z3 found a counterexample that the generated code does not follow";
      break;
    case Decision::Outcome::undecided:
      outcome.note =
          "not decided: " + context.limits.reached_by(0).value_or("Z3 ran out of time or memory");
  }
}

}  // namespace

void prove_property(CheckContext& context, std::size_t property, const Deadline& deadline,
                    Outcome& outcome) {
  const std::int64_t time = deadline.milliseconds_left();
  context.provers.with_prover(outcome.role.value(), [&](Prover& prover) {
    // This serves all of the role's properties, so it does not use up the time of this one.
    prover.prepare(context.deadline_for_one());
    const Deadline own{std::min(time, context.limits.deadline.milliseconds_left())};
    const auto ask = [&](const Replay& replay) { return prover.violation(property, replay, own); };
    decide(context, {outcome.name, property}, ask, own, outcome);
  });
}

void seek_deep_violation(CheckContext& context, std::size_t property, const Deadline& deadline,
                         Outcome& outcome) {
  context.provers.with_prover(outcome.role.value(), [&](Prover& prover) {
    const auto ask = [&](const Replay& replay) {
      return prover.deep_violation(property, replay, deadline);
    };
    decide(context, {outcome.name, property}, ask, deadline, outcome);
  });
}

void prove_settling(CheckContext& context, std::size_t role, Outcome& outcome) {
  const Deadline deadline = context.deadline_for_one();
  context.provers.with_prover(role, [&](Prover& prover) {
    const auto ask = [&](const Replay& replay) {
      return prover.failure_to_settle(replay, deadline);
    };
    decide(context, {kNeverSettles}, ask, deadline, outcome);
  });
}

std::vector<Unreached> unreached_of(CheckContext& context, std::size_t role,
                                    const Coverage& coverage) {
  const Role& own = context.model.roles[role];
  const std::vector<std::size_t> states = coverage.missed_states(own);
  std::vector<std::size_t> transitions;
  const std::set<std::size_t> left_out =
      explore::irrelevant_parts(context.model, false)[role].transitions;
  for (const std::size_t i : coverage.missed_transitions(own)) {
    if (left_out.count(i) == 0) {
      transitions.push_back(i);
    }
  }
  std::vector<Unreached> all;
  if (transitions.empty()) {
    return all;
  }
  const auto deadline = [&] { return context.deadline_for_one(kTimeForOptionalQuery); };
  std::set<std::size_t> dead;
  context.provers.with_prover(role, [&](Prover& prover) {
    // What this proves on the way helps to rule out the transitions from these states.
    prover.states_never_stayed_in(states, deadline());
    const std::vector<std::size_t> found = prover.dead_transitions(transitions, deadline());
    dead.insert(found.begin(), found.end());
  });
  // A state that is left again within one event still happens, so only the ways into it count.
  Coverage possible{own};
  for (std::size_t i = 0; i < own.transitions.size(); ++i) {
    if (dead.count(i) == 0 && !own.transitions[i].switched_off && left_out.count(i) == 0) {
      possible.note_transition(own, i);
    }
  }
  const std::vector<bool> open = prove::states_open_to_own_peers(context.model, role, deadline());
  for (const std::size_t i : states) {
    all.push_back({role, "state " + own.states[i].name, own.states[i].location,
                   !possible.has_entered(i), possible.has_entered(i) && open[i]});
  }
  for (const std::size_t i : transitions) {
    all.push_back({role, "transition " + own.describe(own.transitions[i]),
                   own.transitions[i].location, dead.count(i) != 0});
  }
  return all;
}

}  // namespace cw::check
