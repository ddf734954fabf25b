// The names inside a role, and the values that its states give to outputs and signals.
#pragma once

#include <map>
#include <vector>

#include "codegen/analyze/expr/convert.hpp"
#include "codegen/analyze/expr/live_scope.hpp"

namespace cw {

class RoleScope final : public LiveScope {
 public:
  /// The value that one state gives to an output or a signal.
  struct Source {
    std::size_t state;
    const yaml::Node* value;
  };
  using Sources = std::vector<Source>;

  RoleScope(Context& context, std::size_t index);

  std::optional<Value> find(const Syntax& name) override;
  [[nodiscard]] std::vector<std::string> names() const override;
  [[nodiscard]] Extent extent_of(const Syntax& name) const override;
  [[nodiscard]] bool reports_constant_comparisons() const override { return true; }
  Expr is_in(const Syntax& role, const Syntax& state) override;
  Value selector(const SignalRef& ref, const Location& use) override;

  [[nodiscard]] Role& role() const { return role_; }
  [[nodiscard]] static Expr is_active(std::size_t state);
  [[nodiscard]] std::size_t state_named(const Syntax& name) const;

  /// The timer that says how long the state has been active.
  std::size_t timer_of(std::size_t state);

  /// Adds a variable that the model cannot name, and returns a read of it. Unless `state` is 0,
  /// entering that state gives the variable its initial code again.
  Expr add_internal(const std::string& noun, const Location& location, const Type& type,
                    const Rational& initial, std::size_t state);

  /// Finds a message that this role may send. A PDO is accepted only if `as_action` is true.
  [[nodiscard]] std::size_t own_message(const std::string& name, const Location& use,
                                        bool as_action) const;

  // Add all sources in the order of their states, before any expression is evaluated.
  void add_output_source(std::size_t output, const Source& source);
  void add_signal_source(const SignalRef& ref, const Source& source);

  void define_output(std::size_t output, const std::function<Expr()>& code);
  Expr output_code(std::size_t output);
  Formula signal_code(const SignalRef& ref, const Location& use);

  /// Reports what is left unused or untested. Call it last.
  void finish();

 private:
  void note_message(std::size_t message, const Location& use) override;
  void add_source(Sources& sources, const Source& source, const std::string& name);
  Expr by_state(const Sources& sources, Expr otherwise, Target target);
  Expr compute_signal(const SignalRef& ref, const Location& use);

  std::size_t index_;
  Role& role_;
  std::vector<const yaml::Entry*> lets_;
  std::vector<Sources> output_sources_;
  std::vector<Expr> output_codes_;
  std::map<SignalKey, Sources> signal_sources_;
  std::vector<std::pair<std::size_t, Action>> restarts_;  ///< By the state that they go with.
};

/// State names are unique within a role.
std::size_t find_state(const Role& role, const std::string& name, const Location& use,
                       const Context& context);

}  // namespace cw
