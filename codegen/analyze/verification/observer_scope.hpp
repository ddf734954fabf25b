// The names in properties and scenarios: every role's ports and states, and every message.
#pragma once

#include <set>

#include "codegen/analyze/expr/live_scope.hpp"

namespace cw {

class ObserverScope final : public LiveScope {
 public:
  /// `observer.inputs` are visible by name, and those of the plant as `plant.name`.
  ObserverScope(Context& context, Observer& observer);

  std::optional<Value> find(const Syntax& name) override;
  [[nodiscard]] std::vector<std::string> names() const override;
  [[nodiscard]] Extent extent_of(const Syntax& name) const override;
  Expr is_in(const Syntax& role, const Syntax& state) override;

  /// Declares further `let`s.
  void add_lets(const yaml::Node* lets, Names& names);

  /// Adds a probe, and returns the index by which a tool asks for its value.
  std::size_t add_probe(Formula formula);

  [[nodiscard]] const std::set<std::size_t>& roles_named() const { return roles_; }
  [[nodiscard]] const std::set<std::size_t>& senders_named() const { return senders_; }

 private:
  void note_message(std::size_t message, const Location& use) override;

  Observer& observer_;
  std::set<std::size_t> roles_;
  std::set<std::size_t> senders_;
};

}  // namespace cw
