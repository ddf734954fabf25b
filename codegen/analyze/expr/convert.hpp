// Turns a value into the code of a signal or a port: rounds it, saturates it, and handles unknown
// values.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "codegen/analyze/expr/scope.hpp"

namespace cw {

struct Target {
  const Type& type;
  std::string name;                                 ///< For error messages: "output 'enable'".
  std::optional<Rational> fallback = std::nullopt;  ///< Used while the value is unknown.

  /// For an output or a signal: the condition under which it gets this expression's value.
  Expr in_force = nullptr;

  /// For an element of an array: its index, and the length of the array.
  std::size_t element = 0;
  std::size_t elements = 0;

  template <class Items>
  [[nodiscard]] Target as_item(const Items& items, std::size_t index) const {
    Target target = *this;
    const Extent extent = Extent::of(items, array_name(items[index].name));
    target.element = element_index(items[index].name);
    target.elements = extent.is_text ? 0 : extent.count;
    return target;
  }
};

struct Converted {
  Expr code;
  Expr known;
};

Converted convert(const Syntax& syntax, const Target& target, Scope& scope);

/// Reads and converts an expression. While it is unknown, the result is the target's fallback.
Formula read_code(const yaml::Node& node, const Target& target, Scope& scope);

/// A constant time must be whole milliseconds, and at least `least`. A variable time saturates, and
/// its code is `least` while it is unknown.
Converted to_milliseconds(const Syntax& syntax, Scope& scope, std::int64_t least);

Expr code_constant(const Type& type, const Rational& code);

// These read constants, which may use the parameters.
Value constant_number(const yaml::Node& node, Context& context);
Rational constant_quantity(const yaml::Node& node, const PhysicalUnit& like, Context& context);
Rational constant_integer(const Syntax& syntax, const Interval& range, Context& context);
Rational constant_integer(const yaml::Node& node, const Interval& range, Context& context);
std::int64_t constant_milliseconds(const yaml::Node& node, Context& context, std::int64_t least);

/// The type must hold the value exactly. Text is taken literally, not parsed as an expression.
Rational constant_code(const yaml::Node& node, const Type& type, const std::string& name,
                       Context& context);

}  // namespace cw
