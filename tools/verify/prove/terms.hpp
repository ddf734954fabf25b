// The model's expressions as Z3 terms, over whole numbers and truth values.
#pragma once

#include <z3++.h>

#include <functional>
#include <map>
#include <vector>

#include "codegen/model/logic.hpp"

namespace cw::prove {

using Term = z3::expr;

Term number(z3::context& z, const Rational& value);

/// The low 64 bits of a numeral, or 0 or 1 for a truth value.
std::int64_t code_of(const Term& value);

// These four fold constants, which keeps rules that a model never uses out of its formula.
Term both(const Term& a, const Term& b);
Term either(const Term& a, const Term& b);
Term negation(const Term& a);
Term choose(const Term& condition, const Term& then, const Term& otherwise);

/// A variable or a choice.
inline bool is_symbol(const Term& term) {
  return term.is_const() && term.decl().decl_kind() == Z3_OP_UNINTERPRETED;
}

Term as_flag(const Term& term);
Term as_number(const Term& term);
Term is_within(const Term& code, const Interval& range);

/// Whether a port can hold the code: it stands for a value, or is reserved.
Term is_held_by(const Type& type, const Term& code);

/// Replaces each term of `from` with the corresponding term of `to`, all at once.
Term replaced(Term term, const std::vector<Term>& from, const std::vector<Term>& to);

bool mentions(const Term& term, const Term& symbol);

/// Calls `visit` once for each subterm, operands first.
void for_each_subterm(const std::vector<Term>& terms,
                      const std::function<void(const Term&)>& visit);

/// Products and quotients of two unknowns, and CRCs, would slow down every query. They are encoded
/// as uninterpreted functions, so a proof also holds for the real operations.
class UninterpretedFunctions {
 public:
  explicit UninterpretedFunctions(z3::context& z);

  [[nodiscard]] Term product(const Term& a, const Term& b) const { return product_(a, b); }

  /// Rounds down.
  [[nodiscard]] Term quotient(const Term& a, const Term& b) const { return quotient_(a, b); }

  Term crc(const CrcSpec& spec, const z3::expr_vector& operands);

  /// The calls within some terms, the inner ones first.
  static std::vector<Term> calls_in(const std::vector<Term>& terms);

  [[nodiscard]] bool is_crc(const Term& call) const { return crcs_.count(call.decl().id()) != 0; }

  /// The real result of a call. A CRC's operands must be numerals.
  [[nodiscard]] Term meaning(const Term& call) const;

 private:
  z3::func_decl product_;
  z3::func_decl quotient_;
  std::map<unsigned, std::pair<z3::func_decl, CrcSpec>> crcs_;  ///< By the function's identity.
};

/// Translates the expressions of one role or one monitor, in one state.
class Translator {
 public:
  using Reader = std::function<Term(const Slot&)>;

  Translator(z3::context& z, UninterpretedFunctions& uninterpreted, const Logic& logic,
             Reader reader)
      : z_(z), uninterpreted_(uninterpreted), logic_(logic), reader_(std::move(reader)) {}

  Term term(const Expr& expr);
  Term flag(const Expr& expr) { return as_flag(term(expr)); }
  Term code(const Expr& expr) { return as_number(term(expr)); }

 private:
  Term translate(const ExprNode& node);
  Term junction(const ExprNode& node);
  Term division(const ExprNode& node);
  Term equality(const ExprNode& node);
  Term ordering(Op op, const Expr& left, const Expr& right);
  [[nodiscard]] Term confined(const Term& call, const Interval& range) const;

  z3::context& z_;
  UninterpretedFunctions& uninterpreted_;
  const Logic& logic_;
  Reader reader_;
  std::map<const ExprNode*, Term> done_;
};

}  // namespace cw::prove
