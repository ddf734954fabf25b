// A role: one side of a protocol, which compiles to a node.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "codegen/model/logic.hpp"

namespace cw {

struct Action {
  enum class Verb : std::uint8_t { set, send };
  Verb verb = Verb::set;
  std::size_t target = 0;  ///< A variable or a message.
  Formula value;
};

/// A `let`, or what one state gives an output or a signal, in the model's words.
struct Setting {
  std::string target;
  std::string text;
  Trace trace;
};

/// States are numbered depth first. Number 0 is the role itself, which counts as a region.
struct State : Item {
  std::size_t parent = 0;
  std::size_t last = 0;    ///< The last state inside it, or itself.
  std::size_t region = 0;  ///< The innermost region around it, or itself if it is one.
  std::vector<std::size_t> children;
  bool parallel = false;               ///< Its children are regions, all active at once.
  std::optional<std::size_t> initial;  ///< Among its children, if they are states.
  std::vector<Action> entry;
  std::vector<Action> exit;
  std::optional<std::size_t> timer;  ///< For its `after` transitions. Leaving sets it to zero.
  std::vector<Setting> settings;
  bool switched_off = false;  ///< The parameters rule out every way into it.
};

struct Transition {
  Location location;
  Trace trace;
  std::size_t source = 0;
  std::optional<std::size_t> target;
  Expr guard;
  std::string trigger;  ///< As the model words it.
  std::vector<Action> actions;
  bool switched_off = false;
};

/// How a role fills a message.
struct Transmission {
  std::size_t message = 0;
  Location location;
  Trace trace;
  Formula condition;
  std::vector<Formula> signals;  ///< One code for each signal.
};

struct Role : Item, Logic {
  std::vector<Port> outputs;
  std::vector<Port> variables;
  std::vector<Port> config;
  std::vector<Expr> output_values;
  std::vector<Setting> lets;
  std::vector<State> states;
  std::vector<Transition> transitions;  ///< In the order of their source states.
  std::vector<Transmission> transmissions;

  [[nodiscard]] bool encloses(std::size_t outer, std::size_t inner) const {
    return outer <= inner && inner <= states[outer].last;
  }

  /// The innermost state of the same region that entering `state` leads to.
  [[nodiscard]] std::size_t innermost_initial(std::size_t state) const;

  /// Marks the state, those around it, and those that entering it leads to.
  void mark_entered(std::size_t state, std::vector<bool>& marks) const;

  /// "idle -> charging"
  [[nodiscard]] std::string describe(const Transition& transition) const;
};

}  // namespace cw
