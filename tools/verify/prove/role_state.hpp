// The state of a role and its monitor, as cells that each hold a term.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "codegen/model/model.hpp"
#include "tools/verify/prove/transition_system.hpp"

namespace cw::prove {

using Cell = std::size_t;

/// The term of each cell, at some point within a step.
class Store {
 public:
  const Term& operator[](Cell cell) const { return terms_[cell]; }
  [[nodiscard]] std::size_t size() const { return terms_.size(); }
  void add(const Term& term) { terms_.push_back(term); }

  /// Converts the value to a number or a truth value, to match the cell.
  void set(Cell cell, const Term& value);
  void set_if(const Term& condition, Cell cell, const Term& value);
  void clear(Cell cell);
  void clear_if(const Term& condition, Cell cell);

  /// Becomes `other` where the condition is true.
  void take_if(const Term& condition, const Store& other);

 private:
  std::vector<Term> terms_;
};

/// Says which cell holds what. Unlike a node's ages, these do not saturate, but no condition can
/// tell the difference.
class RoleState {
 public:
  /// The node and its monitor receive the same frames, and so share one copy of them. The node has
  /// separate flags only if NMT can restart it, which makes it forget the frames.
  struct Heard {
    Cell by_monitor = 0;
    Cell by_node = 0;
  };

  struct KeptSignal {
    Cell code = 0;
    Heard heard;
  };

  struct Memory {
    Heard heard;
    Cell age = 0;
    Cell arrived = 0;
    std::map<std::size_t, KeptSignal> signals;
    /// If its counter is checked: 0 at first, and then one more than its latest place in the round.
    std::optional<Cell> last_count{};
  };

  struct Clock {
    Cell age = 0;
    Cell running = 0;
  };

  struct Sending {
    Clock clock;
    Cell due = 0;
  };

  RoleState(z3::context& context, const Model& whole, std::size_t role_index);

  /// A new variable, which starts as zero or false.
  Cell add_cell(const std::string& name, bool is_flag);

  /// A temporary cell, which every step recomputes.
  Cell add_scratch(const Term& first_value);

  Term add_choice(const std::string& name, bool is_flag,
                  const std::function<Term(const Term&)>& domain, const Rational& usual = 0);
  Term add_choice(const std::string& name, const Type& type, const Rational& usual);
  Term add_flag_choice(const std::string& name);

  /// The store must outlive these translators, and must not change while they are in use.
  Translator node_view(const Store& store);
  Translator monitor_view(const Store& store);

  /// For the monitor of all roles together. Values outside this role are unconstrained.
  Translator outside_view(const Store& store);

  /// The message at the addresses that the role's start-up values give it.
  Message addressed(std::size_t message, const std::function<std::int64_t(const Term&)>& values);

  /// Each cell's own symbol.
  [[nodiscard]] const Store& now() const { return now_; }
  [[nodiscard]] const Store& zeros() const { return zeros_; }
  [[nodiscard]] bool is_variable(Cell cell) const { return is_variable_[cell]; }

  [[nodiscard]] Cell group_of(Cell cell) const;
  [[nodiscard]] TransitionSystem::Rank rank_of(Cell cell) const;

  z3::context& z;
  const Model& model;
  const std::size_t index;
  const Role& role;
  const Observer& monitor;
  UninterpretedFunctions uninterpreted;
  std::vector<TransitionSystem::Choice> choices;

  Cell busy = 0;  ///< The current event has not settled yet.
  std::vector<Cell> active;
  std::vector<Cell> inputs;
  std::vector<Cell> variables;
  std::vector<Cell> config;
  std::map<std::size_t, Term> first_stored;  ///< By variable: what the record holds at the start.
  std::map<std::size_t, Memory> memories;    ///< By message.
  std::vector<Clock> node_timers;
  std::vector<Clock> monitor_timers;
  std::vector<Sending> sendings;      ///< By transmission.
  std::map<std::size_t, Clock> owed;  ///< By property, for each `whenever` that gives some time.
  std::map<std::size_t, Cell> has_responded;  ///< By property, for each that has `stays`.

 private:
  void remember(std::size_t message, const ReceivedMessage& watch, bool for_node);
  std::vector<Clock> add_timers(const Logic& logic, const std::string& prefix);
  std::vector<Cell> add_ports(const std::vector<Port>& ports, const std::string& prefix);
  Term read(const Store& store, const Slot& slot, bool by_node);

  Store now_;
  Store zeros_;
  std::vector<bool> is_variable_;
};

/// Whether frames set the timer to zero, rather than its condition.
bool is_silence_timer(const Logic& logic, std::size_t timer);

}  // namespace cw::prove
