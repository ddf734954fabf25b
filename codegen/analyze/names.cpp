#include "codegen/analyze/names.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "codegen/model/diagnostics.hpp"
#include "codegen/model/limits.hpp"
#include "codegen/parse/syntax.hpp"
#include "codegen/support/strings.hpp"

namespace cw {

void check_name(const std::string& name, const Location& location) {
  if (name.size() > limits::kNameLength) {
    throw ModelError(location, fmt::format("a name has at most {} characters", limits::kNameLength),
                     "shorten it");
  }
  if (name.empty() || !is_letter(name.front()) ||
      !std::all_of(name.begin(), name.end(), is_word_character)) {
    throw ModelError(location, fmt::format("'{}' cannot be a name", name),
                     "start with a letter, and go on with letters, digits and underscores");
  }
  if (is_keyword(name)) {
    throw ModelError(location, fmt::format("'{}' is a word of the language", name),
                     fmt::format("rename it, for example to '{}_value'", name));
  }
}

void Names::declare(const std::string& name, const Location& location) {
  check_name(name, location);
  const auto [place, is_new] = declared_.emplace(camel_case(name), Declared{name, location});
  if (is_new) {
    return;
  }
  const Declared& first = place->second;
  if (!first.location.file) {
    throw ModelError(location, fmt::format("'{}' has a meaning of its own here", first.name),
                     "choose another name");
  }
  throw ModelError(location,
                   first.name == name
                       ? fmt::format("the name '{}' is taken", name)
                       : fmt::format("'{}' and '{}' would be one name in C++", name, first.name),
                   "rename one of them", {{first.location, "the other is here"}});
}

std::string Names::invent(const std::string& stem) {
  for (int number = 1;; ++number) {
    if (std::string name = fmt::format("{}_{}", stem, number);
        declared_.count(camel_case(name)) == 0) {
      reserve(name);
      return name;
    }
  }
}

void Names::reserve(const std::string& name) { declared_[camel_case(name)] = {name, {}}; }

}  // namespace cw
