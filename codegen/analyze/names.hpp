// Checks that names are well formed, and that they stay apart in the model and in generated code.
#pragma once

#include <map>
#include <string>

#include "codegen/parse/node.hpp"

namespace cw {

void check_name(const std::string& name, const Location& location);

/// Names that share one space.
class Names {
 public:
  void declare(const std::string& name, const Location& location);
  void declare(const yaml::Entry& entry) { declare(entry.key, entry.location); }

  /// Keeps a name that the language gives a meaning to.
  void reserve(const std::string& name);

 private:
  struct Declared {
    std::string name;
    Location location;
  };
  std::map<std::string, Declared> declared_;
};

}  // namespace cw
