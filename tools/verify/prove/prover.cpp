#include "tools/verify/prove/prover.hpp"

#include "tools/verify/prove/counter_search.hpp"
#include "tools/verify/prove/encoded_twin.hpp"
#include "tools/verify/prove/induction.hpp"
#include "tools/verify/prove/role_invariants.hpp"

namespace cw {

class Prover::Work {
 public:
  using Goal = std::function<prove::Term(prove::RoleEncoding&)>;

  Work(const Model& model, std::size_t role) : model_(model), role_(role) {}

  prove::RoleInvariants& invariants(const Deadline& deadline) {
    if (!free_ || free_->is_empty()) {
      require_time(deadline);
      free_.emplace(z_, model_, role_, prove::Services::free, deadline);
    }
    return *free_;
  }

  prove::RoleInvariants& restricted(const Deadline& deadline) {
    if (model_.roles[role_].devices.empty()) {
      return invariants(deadline);
    }
    if (!restricted_) {
      require_time(deadline);
      restricted_.emplace(z_, model_, role_, prove::Services::restricted, deadline);
    }
    return *restricted_;
  }

  /// If a counterexample does not replay, it may rely on something that the real CANopen services
  /// never do. The search is then repeated with the services restricted.
  Decision decide(const Goal& goal, const Replay& replay, const Deadline& deadline) {
    prove::RoleInvariants& first = invariants(deadline);
    Decision decision = first.decide(goal(first.encoding()), replay, deadline);
    if (decision.outcome != Decision::Outcome::unconfirmed || model_.roles[role_].devices.empty()) {
      return decision;
    }
    prove::RoleInvariants& narrower = restricted(deadline);
    Decision second = narrower.decide(goal(narrower.encoding()), replay, deadline);
    return second.outcome == Decision::Outcome::happens ? second : decision;
  }

  /// Z3 throws when it is out of memory.
  template <class Task>
  static auto attempt(const Task& task) -> decltype(task()) {
    try {
      return task();
    } catch (const z3::exception&) {
      return {};
    }
  }

 private:
  /// Encoding a role takes a while, and cannot be interrupted.
  static void require_time(const Deadline& deadline) {
    if (deadline.has_passed()) {
      throw z3::exception{"out of time"};
    }
  }

  const Model& model_;
  std::size_t role_;
  z3::context z_;
  std::optional<prove::RoleInvariants> free_;
  std::optional<prove::RoleInvariants> restricted_;
};

Prover::Prover(const Model& model, std::size_t role) : work_(std::make_unique<Work>(model, role)) {}

Prover::~Prover() = default;

void Prover::prepare(const Deadline& deadline) {
  Work::attempt([&] { return work_->invariants(deadline).is_empty(); });
}

Decision Prover::violation(std::size_t property, const Replay& replay, const Deadline& deadline) {
  const auto goal = [&](prove::RoleEncoding& encoding) { return encoding.violates(property); };
  return Work::attempt([&] { return work_->decide(goal, replay, deadline); });
}

Decision Prover::deep_violation(std::size_t property, const Replay& replay,
                                const Deadline& deadline) {
  return Work::attempt([&] {
    prove::RoleEncoding& encoding = work_->restricted(deadline).encoding();
    std::optional<Scenario> witness =
        count_toward(encoding.violates(property), encoding, replay, deadline);
    return witness ? Decision{Decision::Outcome::happens, std::move(witness)} : Decision{};
  });
}

Decision Prover::occurrence(const Expr& condition, const Replay& replay, const Deadline& deadline) {
  const auto goal = [&](prove::RoleEncoding& encoding) {
    return encoding.is_settled_with(condition);
  };
  return Work::attempt([&] { return work_->decide(goal, replay, deadline); });
}

Decision Prover::way_to(std::size_t transition, const Deadline& deadline) {
  return Work::attempt([&] { return work_->invariants(deadline).way_to(transition, deadline); });
}

Decision Prover::failure_to_settle(const Replay& replay, const Deadline& deadline) {
  const auto more_than = [&](std::size_t transitions, const Deadline& until) {
    const auto goal = [&](prove::RoleEncoding& encoding) {
      return encoding.has_taken_more_than(transitions);
    };
    return work_->decide(goal, replay, until);
  };
  return Work::attempt([&] {
    prove::RoleInvariants& invariants = work_->invariants(deadline);
    if (invariants.surely_settles()) {
      return Decision{Decision::Outcome::never};
    }
    // A run in which some transition repeats is far shorter, and mostly goes round for ever.
    const std::size_t each_once = invariants.encoding().state().role.transitions.size();
    Decision quick = more_than(std::min<std::size_t>(each_once, kSettleLimit), deadline.share(8));
    if (quick.outcome == Decision::Outcome::never || quick.outcome == Decision::Outcome::happens) {
      return quick;
    }
    return more_than(kSettleLimit, deadline);
  });
}

bool Prover::is_switched_off(const Expr& condition, bool is_of_all, const Deadline& deadline) {
  return Work::attempt([&] {
    prove::RoleState& state = work_->invariants(deadline).encoding().state();
    const Role& role = state.role;
    std::vector<prove::Term> facts;
    for (std::size_t i = 0; i < role.states.size(); ++i) {
      if (role.states[i].switched_off) {
        facts.push_back(!state.now()[state.active[i]]);
      }
    }
    const prove::Term goal =
        (is_of_all ? state.outside_view(state.now()) : state.monitor_view(state.now()))
            .flag(condition);
    return !is_ruled_out(state.uninterpreted, {}, goal, deadline) &&
           is_ruled_out(state.uninterpreted, facts, goal, deadline);
  });
}

void Prover::with_twin(const module::Module& code, const Deadline& deadline,
                       const std::function<void(prove::EncodedTwin&)>& compare) {
  Work::attempt([&] {
    prove::EncodedTwin twin{work_->invariants(deadline), code, deadline};
    compare(twin);
    return true;
  });
}

bool Prover::rules_out(const Expr& condition, const Deadline& deadline) {
  return Work::attempt([&] {
    prove::RoleInvariants& invariants = work_->invariants(deadline);
    prove::RoleState& state = invariants.encoding().state();
    const prove::Term goal =
        !invariants.encoding().is_busy() && state.outside_view(state.now()).flag(condition);
    return invariants.decide(goal, nullptr, deadline).outcome == Decision::Outcome::never;
  });
}

std::vector<std::size_t> Prover::states_never_stayed_in(const std::vector<std::size_t>& states,
                                                        const Deadline& deadline) {
  return Work::attempt([&] {
    prove::RoleInvariants& invariants = work_->invariants(deadline);
    const prove::RoleState& cells = invariants.encoding().state();
    const auto is_active = [&](std::size_t state) { return cells.now()[cells.active[state]]; };
    std::vector<prove::Term> candidates;
    candidates.reserve(states.size());
    for (const std::size_t state : states) {
      candidates.push_back(!is_active(state));
    }
    invariants.learn(candidates, deadline);
    std::vector<std::size_t> dead;
    std::copy_if(states.begin(), states.end(), std::back_inserter(dead), [&](std::size_t state) {
      return invariants.excludes(is_active(state), deadline);
    });
    return dead;
  });
}

std::vector<std::size_t> Prover::dead_transitions(const std::vector<std::size_t>& transitions,
                                                  const Deadline& deadline) {
  return Work::attempt([&] {
    prove::RoleInvariants& invariants = work_->invariants(deadline);
    const prove::RoleEncoding& encoding = invariants.encoding();
    std::vector<std::size_t> dead;
    std::copy_if(transitions.begin(), transitions.end(), std::back_inserter(dead),
                 [&](std::size_t transition) {
                   const prove::Term& taken = encoding.takes(transition);
                   return invariants.excludes(taken && encoding.system().domains(taken.ctx()),
                                              deadline);
                 });
    return dead;
  });
}

void limit_prover_memory(std::size_t megabytes) {
  // With too little to set itself up, Z3 crashes rather than throws.
  constexpr std::size_t kLeast = 512;
  z3::set_param("memory_max_size", std::to_string(std::max(megabytes, kLeast)).c_str());
}

}  // namespace cw
