// The functions of the expression language.
#pragma once

#include "codegen/analyze/expr/convert.hpp"
#include "codegen/analyze/expr/scope.hpp"

namespace cw {

Value evaluate_call(const Syntax& call, Scope& scope);

/// `crc(field, ..., width=16, polynomial=0x1021, initial=seed)`
Value evaluate_crc(const Syntax& call, Scope& scope);

/// The operands of `min` or `max`, which are numbers of one unit.
std::vector<Value> evaluate_extreme_operands(const Syntax& call, Scope& scope,
                                             const Target* target = nullptr);

Value evaluate_lookup(const Syntax& call, Scope& scope);
Value evaluate_time_in(const Syntax& call, Scope& scope);
Value evaluate_integral(const Syntax& call, Scope& scope);

/// `target` is what the ramp's value goes to. Without one, the call is an error.
Value evaluate_ramp(const Syntax& call, const Target* target, Scope& scope);

/// `time_in(state) > 5 s` needs only the state's timer. Nothing if the comparison has another form.
std::optional<Expr> compare_time_in(Op op, const Syntax& call, const Syntax& other, Scope& scope);

void require_operands(const Syntax& call, std::size_t count, const std::string& example);

}  // namespace cw
