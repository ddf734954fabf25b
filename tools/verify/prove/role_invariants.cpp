#include "tools/verify/prove/role_invariants.hpp"

#include "tools/verify/prove/induction.hpp"
#include "tools/verify/prove/likely_invariants.hpp"
#include "tools/verify/prove/witness.hpp"

namespace cw::prove {

RoleInvariants::RoleInvariants(z3::context& z, const Model& model, std::size_t role,
                               Services services, const Deadline& deadline)
    : services_(services) {
  std::vector<Term> candidates;
  // The final 4 is the fallback for a role that needs more than 16 rounds.
  for (const int rounds : {2, 3, 4, 5, 6, 8, 12, 16, 4}) {
    rounds_ = rounds;
    encoding_ = std::make_unique<RoleEncoding>(z, model, role, services, Rounds{rounds});
    const Term is_busy = encoding_->is_busy();
    // The cells are the same for any number of rounds.
    candidates = candidates.empty() ? likely_invariants(*encoding_) : candidates;
    const Term guess = all_of(z, candidates) && !is_busy;
    if (!can_lead_to(is_busy, encoding_->system(), guess, deadline)) {
      break;
    }
  }
  candidates.push_back(!encoding_->is_busy());
  learn(candidates, deadline);
  // A round takes at most one transition in each region.
  const std::vector<State>& states = model.roles[role].states;
  const auto regions = std::count_if(states.begin(), states.end(), [&](const State& state) {
    return state.region == position_of(state, states);
  });
  // If the last round takes no transition, omit it: the step is much simpler. The cells stay the
  // same, so the known invariants still hold.
  const bool are_enough = excludes(encoding_->is_busy(), deadline);
  surely_settles_ = are_enough && regions * (rounds_ - 1) <= std::int64_t{kSettleLimit};
  encoding_ = std::make_unique<RoleEncoding>(z, model, role, services,
                                             Rounds{rounds_, are_enough, !surely_settles_});
  // Many properties follow from each other by induction, and then need no search.
  candidates.clear();
  for (const std::size_t property : model.monitors[role].properties) {
    candidates.push_back(!encoding_->violates(property));
  }
  learn(candidates, deadline.share(4));
}

void RoleInvariants::learn(const std::vector<Term>& candidates, const Deadline& deadline) {
  for (const Term& fact : inductive_among(encoding_->system(), known_, candidates, deadline)) {
    known_.push_back(fact);
  }
}

bool RoleInvariants::excludes(const Term& goal, const Deadline& deadline) {
  return is_ruled_out(encoding_->state().uninterpreted, known_, goal, deadline);
}

std::vector<Term> RoleInvariants::known_of(const TransitionSystem& part) const {
  std::vector<Term> facts;
  std::copy_if(known_.begin(), known_.end(), std::back_inserter(facts),
               [&](const Term& fact) { return part.covers(fact); });
  return facts;
}

Decision RoleInvariants::decide(const Term& goal, const Replay& replay, const Deadline& deadline) {
  using Outcome = Decision::Outcome;
  if (excludes(goal, deadline.share(4))) {
    return {Outcome::never};
  }
  const TransitionSystem part = encoding_->system().slice(goal);
  const Reachability answer = search_for(goal, part, known_of(part), deadline);
  if (answer.lemmas) {
    // The search only suggests lemmas. This induction over the whole system is the proof.
    learn(*answer.lemmas, deadline);
    return {excludes(goal, deadline) ? Outcome::never : Outcome::undecided};
  }
  if (!answer.path || !replay) {
    return {};
  }
  const std::optional<Witness> witness =
      witness_for(*encoding_, part, *answer.path, goal, deadline);
  if (witness && replay(witness->scenario)) {
    return {Outcome::happens, witness->scenario};
  }
  return {deadline.has_passed() ? Outcome::undecided : Outcome::unconfirmed};
}

Decision RoleInvariants::way_to(std::size_t transition, const Deadline& deadline) {
  const RoleState& state = encoding_->state();
  Rounds rounds = encoding_->rounds();
  rounds.noted = transition;
  // The cells are the same, so what is known holds there too. What is learnt there stays there.
  RoleInvariants noting{
      std::make_unique<RoleEncoding>(state.z, state.model, state.index, services_, rounds), known_};
  const auto accept = [](const Scenario& /*scenario*/) { return true; };
  return noting.decide(noting.encoding().has_taken_noted(), accept, deadline);
}

}  // namespace cw::prove
