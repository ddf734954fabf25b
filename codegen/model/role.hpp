// A role: one side of a protocol, which compiles to a node.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include <set>
#include <tuple>
#include "codegen/model/canopen.hpp"
#include "codegen/model/log.hpp"
#include "codegen/model/logic.hpp"

namespace cw {

struct Action {
  /// The comment on each verb says what `target` refers to.
  enum class Verb : std::uint8_t {
    set,        ///< A variable.
    send,       ///< A message.
    command,    ///< A peer, which is sent `value` by NMT.
    start_job,  ///< The first of the SDO requests up to `end`.
    cancel_job,
  };

  Verb verb = Verb::set;
  std::size_t target = 0;
  Formula value;
  std::size_t device = 0;
  std::size_t end = 0;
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
  std::optional<std::size_t> timer;  ///< For its `after` transitions. Reset when the state is left.
  std::vector<Setting> settings;
  bool switched_off = false;  ///< With these parameters, the state can never be entered.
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
  std::vector<Formula> signals;        ///< One code for each signal.
  std::optional<std::size_t> count{};  ///< The variable that has the next code of its counter.
};

/// A variable that changes with time: the value of `ramp`, `integral` or `time_in`.
struct Flow {
  /// The role can tell two values apart if a multiple of `step`, plus `offset`, lies above one and
  /// not above the other. A step of zero stands for `offset` alone.
  struct Mark {
    Rational step;
    Rational offset;

    bool operator<(const Mark& other) const {
      return std::tie(step, offset) < std::tie(other.step, other.offset);
    }
  };

  std::size_t variable = 0;
  Expr settled;            ///< What the variable is given at the end of each event.
  Expr rate;               ///< For each millisecond.
  Expr bound;              ///< Where it stops.
  std::set<Mark> marks{};  ///< Passing one is an event.
};

/// The J1939 transfers from one address to another, as one role takes part in them.
struct Channel {
  enum class Part : std::uint8_t { sends, answers, listens };

  Part part = Part::sends;
  std::vector<std::size_t> messages;
  std::size_t answer = 0;  ///< The message that stands for the role's answers, if it answers.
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
  std::vector<Device> devices;
  std::vector<Log> logs;
  std::vector<Flow> flows;
  std::vector<Channel> channels;
  std::map<std::size_t, Addressing> addressing;  ///< By message, in the role's own start-up values.
  std::vector<ImportedItem> parts;  ///< Their items are merged into the lists above, with a prefix.

  /// Each list of ports, with the noun for one such port.
  [[nodiscard]] std::array<std::pair<const char*, const std::vector<Port>*>, 4> port_groups()
      const {
    return {{{"input", &inputs},
             {"output", &outputs},
             {"variable", &variables},
             {"start-up value", &config}}};
  }

  [[nodiscard]] bool encloses(std::size_t outer, std::size_t inner) const {
    return outer <= inner && inner <= states[outer].last;
  }

  /// Whether a service decides when some of the role's messages are sent.
  [[nodiscard]] bool has_services() const { return !devices.empty() || !channels.empty(); }

  [[nodiscard]] bool receives_by_transport(std::size_t message) const;

  [[nodiscard]] std::size_t common_ancestor(std::size_t a, std::size_t b) const;
  [[nodiscard]] bool can_be_active_together(std::size_t a, std::size_t b) const;

  /// The innermost state of the same region that entering `state` leads to.
  [[nodiscard]] std::size_t innermost_initial(std::size_t state) const;

  /// Marks the state, its ancestors, and the states that are entered with it.
  void mark_entered(std::size_t state, std::vector<bool>& marks) const;

  /// The innermost state that a transition neither leaves nor enters. For a transition that leaves
  /// no state, it is the state around its source. A region is never left by its own transitions.
  [[nodiscard]] std::size_t kept_by(const Transition& transition) const;

  /// The variables that a CANopen service writes and a service's condition reads. When one changes,
  /// the services need another round.
  [[nodiscard]] std::vector<std::size_t> service_feedback() const;

  /// "idle to charging"
  [[nodiscard]] std::string describe(const Transition& transition) const;
};

}  // namespace cw
