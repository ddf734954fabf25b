// The scope of a node or an observer, which receives frames and keeps timers at run time.
#pragma once

#include <map>
#include <set>
#include <string>
#include <utility>

#include "codegen/analyze/expr/scope.hpp"

namespace cw {

/// Adds to `logic` whatever the expressions turn out to need.
class LiveScope : public Scope {
 public:
  LiveScope(Context& context, Logic& logic);

  std::optional<Value> find(const Syntax& name) override;
  [[nodiscard]] std::vector<std::string> names() const override;
  [[nodiscard]] Extent extent_of(const Syntax& name) const override;
  LiveScope& live(const Syntax& /*use*/) override { return *this; }

  /// `role is state`
  virtual Expr is_in(const Syntax& role, const Syntax& state) = 0;

  [[nodiscard]] std::optional<SignalRef> signal_named(const Syntax& name) const;

  Expr valid(const SignalRef& ref, const Location& use);
  Expr has_code(const SignalRef& ref, const Label& reserved, const Location& use);

  /// The signal's code as received. It is known once the signal has been received.
  Value raw_signal(const SignalRef& ref, const Location& use);

  Expr arrived(std::size_t message, const Location& use);
  Expr silent(std::size_t message, const Expr& time, const Location& use);

  /// Likewise, but only the frames that have this signal count.
  Expr silent(const SignalRef& ref, const Expr& time, const Location& use);
  Expr held(const Expr& condition, const Expr& time, const std::string& text);

  std::size_t add_timer(std::string name, std::string comment, Expr running);

  /// Whether the timer's age has reached `time`. Also adds `time` to the timer's deadlines.
  Expr expired(std::size_t timer, const Expr& time);

  /// The code that picks a signal's scale, and whether it is known.
  virtual Value selector(const SignalRef& ref, const Location& use) { return raw_signal(ref, use); }

  /// The state whose expressions are being read, or 0.
  [[nodiscard]] std::size_t state() const { return state_; }

  /// Returns `read()`, with `state()` giving `state` meanwhile.
  template <class Read>
  auto in_state(std::size_t state, const Read& read) {
    const std::size_t outer = std::exchange(state_, state);
    try {
      auto result = read();
      state_ = outer;
      return result;
    } catch (...) {
      state_ = outer;
      throw;
    }
  }

  LazyValues& definitions() { return definitions_; }

 protected:
  void define_let(const yaml::Entry& entry);

  /// Gives the expression a function of its own, unless it is a constant.
  Expr define(const std::string& name, const std::string& comment, const Expr& body);

  /// Called for each use of a message.
  virtual void note_message(std::size_t message, const Location& use) = 0;

  static Value port_value(const Port& port, const Slot& slot);
  static std::optional<Value> find_port(const std::vector<Port>& ports, const std::string& name,
                                        Slot::Of of, std::size_t owner = Slot::kSelf);

  using SignalKey = std::pair<std::size_t, std::size_t>;

  /// The signals that can be invalid, and are read without a test for it.
  [[nodiscard]] std::map<SignalKey, Location> untested_signals() const;

 private:
  Expr heard(std::size_t message, const Location& use);
  Expr validity(const SignalRef& ref, const Location& use);
  Value read_signal(const SignalRef& ref, const Location& use);

  Logic& logic_;
  std::size_t state_ = 0;
  LazyValues definitions_;
  std::map<SignalKey, Location> fallible_reads_;
  std::set<SignalKey> tested_;
};

}  // namespace cw
