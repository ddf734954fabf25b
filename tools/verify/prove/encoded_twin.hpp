// Gives the same events to a role's generated node and monitor, and to the role's Z3 encoding.
#pragma once

#include <array>
#include <optional>
#include <string>

#include "cw/module.hpp"
#include "tools/sim/coverage.hpp"
#include "tools/sim/network.hpp"
#include "tools/verify/prove/induction.hpp"
#include "tools/verify/prove/role_invariants.hpp"

namespace cw::prove {

/// After each event, the encoding must allow a state that matches everything observable in the node
/// and its monitor. Without CANopen or transport, it must allow no other state.
///
/// Following a run costs a few milliseconds for each event. So past `most_events` in a run, only an
/// event that takes a new transition is compared, starting from any state that looks like the
/// node's.
class EncodedTwin {
 public:
  /// Thrown when the two differ.
  class Difference : public std::runtime_error {
    using std::runtime_error::runtime_error;
  };

  EncodedTwin(RoleInvariants& invariants, const module::Module& code, const Deadline& deadline);

  void begin_run(std::size_t most_events);
  /// Of `variables`, only the stored ones count.
  void start(const std::vector<module::Code>& inputs, const std::vector<module::Code>& config,
             const std::vector<module::Code>& variables);
  void wait(std::int64_t time);
  void set_inputs(const std::vector<module::Code>& inputs);
  void receive(const Frame& frame);

  /// A node that never settles ends the comparison, until the next start.
  [[nodiscard]] bool is_running() const { return node_.status() == Status::running; }
  [[nodiscard]] std::size_t events() const { return events_; }

  /// The transitions that have been compared.
  [[nodiscard]] const Coverage& coverage() const { return coverage_; }

 private:
  [[nodiscard]] Term is_code(const Term& term, const Type& type, module::Code code) const;
  [[nodiscard]] Term are_codes(const std::vector<Port>& ports, const std::vector<Cell>& cells,
                               const std::vector<module::Code>& codes) const;
  [[nodiscard]] Term is_event(Events::Sort sort, std::size_t message = 0) const;
  [[nodiscard]] const std::vector<Term>& values_of(Events::Sort sort) const;
  const Term& primed(const Term& variable);
  Term carries(std::size_t message, MessageData data);
  Term others_stay(std::optional<std::size_t> message);

  /// What can be seen of the node between two events.
  struct Look {
    std::vector<bool> active;
    std::vector<module::Code> inputs;
    std::vector<module::Code> variables;
  };

  void pass(Duration part);
  void look_at_node();
  [[nodiscard]] std::vector<Term> facts_of(const Look& look) const;

  /// Takes the node's frames and runs its monitor. Returns whether the event is to be compared.
  bool end_event();

  /// All that is observable, as conditions on the variables.
  std::vector<Term> observe();
  void observe_sent(std::vector<Term>& facts);
  void observe_findings(std::vector<Term>& facts) const;

  void follow(z3::solver& solver, const Term& event, const std::vector<Term>& seen);
  void follow_closely(z3::solver& solver, const Term& event, const std::vector<Term>& seen);
  void add_successors(z3::solver& solver, const Term& question, const std::vector<Term>& seen,
                      std::array<std::vector<Term>, 2>& settled_and_busy);
  bool is_possible(z3::solver& solver);

  /// Thrown when Z3 runs out of time, or a state has too many successors to follow.
  class LostTrack : public std::exception {};

  const Model& model_;
  std::size_t role_;
  std::unique_ptr<module::System> system_;
  module::Node& node_;
  module::Observer& monitor_;
  z3::context& z_;
  const RoleInvariants& invariants_;
  const Deadline& deadline_;
  RoleEncoding& encoding_;
  RoleState& state_;
  UnrolledState next_;
  z3::solver first_;
  z3::solver step_;
  std::vector<Term> calls_;
  std::vector<Term> outputs_;
  std::vector<std::pair<Term, Term>> verdicts_;  ///< By property: violated, and triggered.
  std::map<std::size_t, MessageData> sent_;      ///< The latest of each message.
  std::map<std::size_t, std::int64_t> ages_;     ///< By message, for those that services send.
  std::map<unsigned, Term> primed_;

  /// Caches each step already compared, with the states after it, since many trials start alike.
  std::map<unsigned, std::pair<Term, Term>> followed_;

  Term possible_;  ///< The states that the encoding can be in.
  Millis now_ = 0;
  std::size_t events_ = 0;
  std::size_t last_followed_ = 0;
  bool is_following_ = false;
  std::vector<module::Code> config_;
  Look before_;
  Look after_;
  std::vector<Finding> findings_;
  std::vector<bool> was_violated_;  ///< By property, before the present event of this run.
  std::vector<std::size_t> taken_;  ///< In the present event.
  Coverage coverage_;
};

}  // namespace cw::prove
