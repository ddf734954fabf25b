// What roles and observers both have: ports, named expressions, timers, and frames remembered.
#pragma once

#include <algorithm>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "codegen/model/expr.hpp"
#include "codegen/model/type.hpp"

namespace cw {

/// An input, an output, a variable, or a value given at start-up.
struct Port : Item {
  enum class Origin : std::uint8_t {
    declared,
    object,    ///< Of a CANopen dictionary, or a part's input that is wired.
    service,   ///< Kept by a CANopen service. Like a copy, no action can set it.
    copy,      ///< A copy of a peer's object.
    internal,  ///< What a counter, a ramp or an integral has come to. No expression can name it.
  };

  Type type;
  Rational initial;  ///< For an output, the safe value.
  Origin origin = Origin::declared;
  bool of_part = false;      ///< It belongs to a part, so the enclosing role can only read it.
  bool is_optional = false;  ///< A board need not mention it.
  bool is_stored = false;    ///< A variable that outlives a reset.
  bool is_address = false;   ///< A start-up value that an identifier rests on.
  /// The role and its start-up value, if this one repeats another role's address.
  std::optional<std::pair<std::size_t, std::size_t>> address_of{};

  /// Tests do not vary node IDs and addresses: devices that disagree on those are no valid system.
  [[nodiscard]] bool may_vary() const { return origin != Origin::service && !is_address; }
};

/// An expression with its text from the model.
struct Formula {
  Expr expr;
  std::string text;
  Location location;
};

/// A `let` or an output. It reads only the definitions before it.
struct Definition {
  std::string name;
  std::string comment;
  Expr expr;
};

/// A timer that counts while `running` is true in the settled state, and is zero otherwise.
struct AgeTimer {
  std::string name;
  std::string comment;
  Expr running;
  std::vector<Expr> thresholds;  ///< Each is a deadline.
  Rational limit;                ///< The age saturates here.

  void add_threshold(const Expr& time) {
    if (std::none_of(thresholds.begin(), thresholds.end(),
                     [&](const Expr& other) { return same(other, time); })) {
      thresholds.push_back(time);
      limit = std::max(limit, time->range.high);
    }
  }
};

/// What a node or an observer remembers of a message.
struct ReceivedMessage {
  std::set<std::size_t> signals;
  std::optional<std::size_t> silence_timer;  ///< Each frame sets it to zero.
  /// By the first signal of a page: the timer that each frame with that signal sets to zero.
  std::map<std::size_t, std::optional<std::size_t>> page_timers;
};

struct Logic {
  std::vector<Port> inputs;
  std::vector<Definition> definitions;
  std::vector<AgeTimer> timers;
  std::map<std::size_t, ReceivedMessage> watches;  ///< By message.

  /// Calls `visit` with each slot that the expression reads, also through definitions. The
  /// expression may be null.
  template <class Visit>
  void for_each_read(const Expr& expr, const Visit& visit) const {
    if (!expr) {
      return;
    }
    if (expr->op == Op::read && expr->slot.of == Slot::Of::definition) {
      for_each_read(definitions[expr->slot.index].expr, visit);
    } else if (expr->op == Op::read) {
      visit(expr->slot);
    }
    for (const Expr& operand : expr->operands) {
      for_each_read(operand, visit);
    }
  }
};

}  // namespace cw
