// What the passes share while they build a model.
#pragma once

#include <cstdint>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "codegen/analyze/expr/lazy_values.hpp"
#include "codegen/analyze/names.hpp"
#include "codegen/analyze/parts/used_model.hpp"
#include "codegen/model/model.hpp"
#include "codegen/parse/mapping.hpp"
#include "codegen/support/strings.hpp"

namespace cw {

/// What a `canopen` block leaves for later passes.
struct DeviceSource {
  struct JobActions {
    std::vector<Action> entry;
    std::vector<Action> exit;
  };

  yaml::Mapping block;
  Names entry_names;
  /// Read after the services' objects, which they join.
  std::vector<const yaml::Entry*> late_objects;
  std::map<std::size_t, const yaml::Node*> output_values;
  std::map<std::size_t, const yaml::Node*> emergency_conditions;
  std::vector<const yaml::Node*> pdo_conditions;
  std::vector<std::pair<const yaml::Node*, const yaml::Node*>> requests;  ///< Condition and value.
  std::map<std::size_t, JobActions> job_actions;                          ///< By state.
};

/// A model and the models that it uses share one namespace for their lists of labels.
struct SharedLists {
  std::set<std::string> names;  ///< As C++ spells them.
  std::map<std::string, std::shared_ptr<Enumeration>> builtin;
};

struct Context {
  Context(const yaml::Node& document, SharedLists& shared_lists, Diagnostics& sink);

  Diagnostics& diagnostics;
  yaml::Mapping root;
  Model model;

  LazyValues parameters;
  Names parameter_names;
  Names party_names;  ///< Messages and roles share names, since both can precede a dot.
  std::map<std::string, std::shared_ptr<Enumeration>> named_enumerations;
  SharedLists& lists;
  std::function<Model(const yaml::Node& reference, const yaml::Node* changes)> load_used;
  std::vector<UsedModel> uses;
  std::map<std::size_t, DeviceSource> device_sources;  ///< By role.
  std::vector<std::vector<yaml::Mapping>>
      /// By role, then by state. Roles and states imported from used models come last, with no
      /// entry.
      state_sources;
  std::vector<Names> role_names;                ///< What each role's expressions can name.
  std::vector<const yaml::Entry*> shared_lets;  ///< The model's top-level `let`s.
  Names shared_names;                           ///< The top-level `let`s and the parameters.

  /// Names whose declaration has an error. Using such a name reports no second error.
  std::set<std::string> broken;

  /// Roles that lost a state or a transition to an error. Their reachability is not checked.
  std::set<std::size_t> incomplete_roles;

  std::size_t evaluation_depth = 0;

  /// Stops the analysis after errors that would only cause many "unknown name" errors later.
  void stop_if_more_errors_than(std::size_t errors) const;

  /// Runs `read` on each entry of a mapping. An error in one entry does not stop the others.
  void for_each(const yaml::Node* mapping, const std::function<void(const yaml::Entry&)>& read);

  /// Likewise, but first checks that the mapping has at most `most` entries.
  void for_each(const yaml::Node* mapping, std::size_t most, const std::string& plural,
                const std::function<void(const yaml::Entry&)>& read);

  [[noreturn]] void unknown(const Location& location, const std::string& noun,
                            const std::string& name,
                            const std::vector<std::string>& candidates) const;

  template <class Items>
  [[nodiscard]] std::size_t find(const Items& items, const std::string& noun,
                                 const std::string& name, const Location& location) const {
    if (const auto index = index_of(items, name)) {
      return *index;
    }
    unknown(location, noun, name, names_of(items));
  }

  template <class Items>
  [[nodiscard]] std::size_t find(const Items& items, const std::string& noun,
                                 const yaml::Node& name) const {
    return find(items, noun, yaml::text_of(name), name.location);
  }

  /// Like `find`, but an array's name stands for all its elements.
  template <class Items>
  [[nodiscard]] std::vector<std::size_t> find_all(const Items& items, const std::string& noun,
                                                  const yaml::Entry& entry) const {
    std::vector<std::size_t> found = indices_of(items, entry.key);
    return found.empty() ? std::vector{find(items, noun, entry.key, entry.location)} : found;
  }
};

/// Fills in the item's name, location and trace.
void name_item(Item& item, const yaml::Entry& entry, const yaml::Mapping& mapping);

/// The value of `name: value`, or of `name: {value: ..., ref: ...}`.
const yaml::Node& traced_value(const yaml::Entry& entry, const std::string& noun,
                               Diagnostics& diagnostics);

Setting read_let(const yaml::Entry& entry, Diagnostics& diagnostics);

}  // namespace cw
