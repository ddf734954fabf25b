// Decides what one role can and cannot do, whatever its peers and its inputs do.
#pragma once

#include <memory>
#include <vector>

#include "codegen/model/model.hpp"
#include "codegen/support/deadline.hpp"
#include "cw/module.hpp"
#include "tools/verify/prove/decision.hpp"

namespace cw {
namespace prove {
class EncodedTwin;
}

/// Each prover has its own Z3 context, so several can run in parallel.
class Prover {
 public:
  Prover(const Model& model, std::size_t role);
  Prover(const Prover&) = delete;
  Prover& operator=(const Prover&) = delete;
  ~Prover();

  /// Learns what all questions about the role have in common, unless that is done already.
  void prepare(const Deadline& deadline);

  Decision violation(std::size_t property, const Replay& replay, const Deadline& deadline);

  /// Seeks only a violation that needs a variable to count a long way.
  Decision deep_violation(std::size_t property, const Replay& replay, const Deadline& deadline);

  /// Whether a condition of the role's monitor can be true.
  Decision occurrence(const Expr& condition, const Replay& replay, const Deadline& deadline);

  /// Whether a run can take the transition. The witness is not replayed.
  Decision way_to(std::size_t transition, const Deadline& deadline);

  /// Whether one event can cause more transitions than a node allows.
  Decision failure_to_settle(const Replay& replay, const Deadline& deadline);

  /// Whether a condition needs a state that the parameters switch off. It is a condition of the
  /// role's monitor, or else of the monitor of all roles.
  bool is_switched_off(const Expr& condition, bool is_of_all, const Deadline& deadline);

  /// Calls `compare` with the encoding that the proofs are about, beside the generated code.
  void with_twin(const module::Module& code, const Deadline& deadline,
                 const std::function<void(prove::EncodedTwin&)>& compare);

  /// Whether this role alone proves that a condition on all roles is never true.
  bool rules_out(const Expr& condition, const Deadline& deadline);

  /// Those of the states that are proved never to be active between events. The role may still pass
  /// through one within an event.
  std::vector<std::size_t> states_never_stayed_in(const std::vector<std::size_t>& states,
                                                  const Deadline& deadline);

  /// Those of the transitions that are proved never to be taken.
  std::vector<std::size_t> dead_transitions(const std::vector<std::size_t>& transitions,
                                            const Deadline& deadline);

 private:
  class Work;
  std::unique_ptr<Work> work_;
};

/// The limit is shared by all provers.
void limit_prover_memory(std::size_t megabytes);

}  // namespace cw
