// Expressions over arrays. Each is spelled out for every element.
#pragma once

#include "codegen/analyze/expr/scope.hpp"

namespace cw {

/// A copy of the expression for each element of the arrays in it, which must be equally long. None
/// if it names no whole array.
std::vector<Syntax> for_each_element(const Syntax& syntax, const Scope& scope);

/// Those copies, or else the expression itself.
std::vector<Syntax> all_of_array(const Syntax& syntax, const Scope& scope);

/// The value of a name that stands for several items: long text, since an array has no one value.
Value evaluate_whole(const Syntax& name, const Extent& extent, Scope& scope);

/// `cell[i]`. It is unknown while there is no such element.
Value evaluate_element(const Syntax& element, Scope& scope);

/// Whether the call is `sum`, `any` or `all`, or `min` or `max` of one array.
bool is_reduction(const Syntax& call);
Value evaluate_reduction(const Syntax& call, Scope& scope);

[[noreturn]] void refuse_whole_array(const Syntax& name);

}  // namespace cw
