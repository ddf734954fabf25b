// What the names in an expression can mean. This scope has only the parameters.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "codegen/analyze/context.hpp"
#include "codegen/parse/syntax.hpp"

namespace cw {

class LiveScope;

/// How many elements a name stands for. It is none unless the name is that of an array.
struct Extent {
  std::size_t count = 0;
  bool is_text = false;  ///< The elements are the parts of one text.

  template <class Items>
  static Extent of(const Items& items, const std::string& name) {
    const std::vector<std::size_t> found = indices_of(items, name);
    return found.empty() || items[found.front()].name == name
               ? Extent{}
               : Extent{found.size(), items[found.front()].type.whole_length > 0};
  }
};

class Scope {
 public:
  explicit Scope(Context& context) : context_(context) {}
  Scope(const Scope&) = delete;
  Scope& operator=(const Scope&) = delete;
  virtual ~Scope() = default;

  [[nodiscard]] Context& context() const { return context_; }

  virtual std::optional<Value> find(const Syntax& name) {
    if (name.is_bare_name() && context_.parameters.has(name.word)) {
      return context_.parameters.use(name.word, name.location);
    }
    return std::nullopt;
  }

  [[nodiscard]] virtual std::vector<std::string> names() const {
    return context_.parameters.names();
  }

  [[nodiscard]] virtual Extent extent_of(const Syntax& /*name*/) const { return {}; }

  /// Returns the scope for run-time values. Throws where only constants are allowed.
  virtual LiveScope& live(const Syntax& use) {
    throw ModelError(use.location, "this must be a constant",
                     "use only numbers and parameters here");
  }

  /// Whether a comparison that is always true or always false is a likely mistake. In a property it
  /// is intended.
  [[nodiscard]] virtual bool reports_constant_comparisons() const { return false; }

 private:
  Context& context_;
};

}  // namespace cw
