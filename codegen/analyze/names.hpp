// Checks that names are well formed, and do not collide in the model or in generated code.
#pragma once

#include <map>
#include <string>

#include "codegen/model/item.hpp"
#include "codegen/parse/node.hpp"

namespace cw {

void check_name(const std::string& name, const Location& location);

/// A namespace: the names in it must not collide.
class Names {
 public:
  void declare(const std::string& name, const Location& location);
  void declare(const yaml::Entry& entry) { declare(entry.key, entry.location); }

  /// Reserves a name that has a meaning in the language.
  void reserve(const std::string& name);

  /// Declares a name that begins with `stem` and is not taken yet.
  std::string invent(const std::string& stem);

  /// Declares the names that the elements of an array get where brackets cannot stand.
  template <class Items>
  void declare_elements(const Items& elements) {
    for (const auto& element : elements) {
      if (is_element(element.name)) {
        declare(flat_name(element.name), element.location);
      }
    }
  }

 private:
  struct Declared {
    std::string name;
    Location location;
  };
  std::map<std::string, Declared> declared_;
};

}  // namespace cw
