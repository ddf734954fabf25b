// What every named thing in a model has.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "codegen/model/source.hpp"

namespace cw {

/// The link from a piece of a model to its specification.
struct Trace {
  std::string doc;
  std::vector<std::string> refs;
  std::string assumed;

  void add(const Trace& more) {
    doc += (doc.empty() || more.doc.empty() ? "" : " ") + more.doc;
    refs.insert(refs.end(), more.refs.begin(), more.refs.end());
    assumed += (assumed.empty() || more.assumed.empty() ? "" : " ") + more.assumed;
  }
};

struct Item {
  std::string name;
  Location location;
  Trace trace;
  std::string known_as{};  ///< What a DBC or an EDS calls it, if not `name`.

  [[nodiscard]] const std::string& outer_name() const { return known_as.empty() ? name : known_as; }
};

/// A used model or a part, under its name in this model.
struct ImportedItem : Item {
  std::string origin;
};

template <class Items>
std::optional<std::size_t> index_of(const Items& items, std::string_view name) {
  for (std::size_t i = 0; i < items.size(); ++i) {
    if (items[i].name == name) {
      return i;
    }
  }
  return std::nullopt;
}

// An array is a run of items with the names `cell[0]`, `cell[1]` and so on. So is text that is too
// long for one code, with eight characters in each item.
inline std::string element_name(const std::string& array, std::size_t index) {
  return array + "[" + std::to_string(index) + "]";
}

/// `cell[3]` gives `cell`, and so does `cell`.
inline std::string array_name(const std::string& name) { return name.substr(0, name.find('[')); }

inline bool is_element(const std::string& name) { return !name.empty() && name.back() == ']'; }

/// `cell[3]` gives 3, and `cell` gives 0.
inline std::size_t element_index(const std::string& name) {
  return is_element(name) ? std::stoul(name.substr(name.find('[') + 1)) : 0;
}

/// `cell[3]` gives `cell_3`, for where a name can have no brackets.
inline std::string flat_name(const std::string& name) {
  return is_element(name) ? array_name(name) + "_" + std::to_string(element_index(name)) : name;
}

/// The indices of the item with this name, or else of all elements of the array with this name.
template <class Items>
std::vector<std::size_t> indices_of(const Items& items, const std::string& name) {
  std::vector<std::size_t> found;
  for (std::size_t i = 0; i < items.size(); ++i) {
    const std::string& own = items[i].name;
    if (own.compare(0, name.size(), name) == 0 &&
        (own.size() == name.size() || own[name.size()] == '[')) {
      found.push_back(i);
    }
  }
  return found;
}

/// The index of `item`, which must be a reference into `items`.
template <class T>
std::size_t position_of(const T& item, const std::vector<T>& items) {
  return static_cast<std::size_t>(&item - items.data());
}

template <class Items>
std::vector<std::string> names_of(const Items& items) {
  std::vector<std::string> names;
  names.reserve(items.size());
  for (const auto& item : items) {
    names.push_back(item.name);
  }
  return names;
}

}  // namespace cw
