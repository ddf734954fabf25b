// Where each value that a model reads can have come from, across roles and frames.
#pragma once

#include <functional>
#include <map>
#include <tuple>
#include <vector>

#include "codegen/model/model.hpp"

namespace cw::explore {

/// An expression of a role, or else of a monitor.
struct Source {
  Expr expr;
  std::optional<std::size_t> role;
  const Observer* monitor = nullptr;
};

class DataFlow {
 public:
  DataFlow(const Model& model, bool with_own_properties);

  /// The conditions that decide what roles do, and the properties.
  [[nodiscard]] const std::vector<Source>& conditions() const { return conditions_; }

  /// The expressions that can give a value to the slot that `read` reads. Empty for a start-up
  /// value, and for an input that has no wire.
  [[nodiscard]] std::vector<Source> sources_of(const Source& read) const;

  /// Calls `visit` once with each read that the values of `roots` can rest on.
  void for_each_read_behind(std::vector<Source> roots,
                            const std::function<void(const Source&)>& visit) const;

  /// The role whose port or state a read is of.
  static std::size_t owner_of(const Source& read) {
    return read.expr->slot.owner == Slot::kSelf ? read.role.value() : read.expr->slot.owner;
  }

 private:
  using Key = std::tuple<Slot::Of, std::size_t, std::size_t>;

  void add_role(std::size_t role);
  void add_actions(const std::vector<Action>& actions, std::size_t role);
  void add_device(const Device& device, std::size_t role);
  void add_pdos(const Device& device, std::size_t role);
  [[nodiscard]] std::optional<Source> value_of(const DictionaryEntry& entry,
                                               std::size_t role) const;

  const Model& model_;
  std::vector<Source> conditions_;
  std::map<Key, std::vector<Source>> sources_;  ///< By sort, owner and index.
};

}  // namespace cw::explore
