#include "tools/verify/prove/terms.hpp"

#include <fmt/format.h>

#include <boost/crc.hpp>
#include <unordered_set>

namespace cw::prove {
namespace {

/// Uses Boost rather than the runtime's CRC, so that the two check each other.
std::uint64_t compute_crc(const CrcSpec& spec, const Term& call) {
  const unsigned spare = 32 - spec.width;
  const auto at_top = [&](std::int64_t bits) { return static_cast<std::uint32_t>(bits) << spare; };
  boost::crc_basic<32> crc{at_top(spec.polynomial.to_int64()), at_top(code_of(call.arg(0))), 0,
                           spec.reflected, spec.reflected};
  for (unsigned i = 0; i < spec.fields.size(); ++i) {
    const CrcSpec::Field& field = spec.fields[i];
    const auto bits = static_cast<std::uint64_t>(code_of(call.arg(i + 1)));
    for (unsigned byte = 0; byte < field.bytes; ++byte) {
      const unsigned place = field.big_endian ? field.bytes - 1 - byte : byte;
      crc.process_byte(static_cast<unsigned char>(bits >> (8 * place)));
    }
  }
  return (spec.reflected ? crc.checksum() : crc.checksum() >> spare) ^
         static_cast<std::uint64_t>(spec.final_xor.to_int64());
}

}  // namespace

Term number(z3::context& z, const Rational& value) { return z.int_val(value.str().c_str()); }

std::int64_t code_of(const Term& value) {
  if (value.is_bool()) {
    return value.is_true() ? 1 : 0;
  }
  const Term modulus = number(value.ctx(), Rational::power_of_two(64));
  return static_cast<std::int64_t>(z3::mod(value, modulus).simplify().get_numeral_uint64());
}

Term both(const Term& a, const Term& b) {
  if (a.is_true() || b.is_false()) {
    return b;
  }
  return a.is_false() || b.is_true() ? a : a && b;
}

Term either(const Term& a, const Term& b) {
  if (a.is_false() || b.is_true()) {
    return b;
  }
  return a.is_true() || b.is_false() ? a : a || b;
}

Term negation(const Term& a) {
  return a.is_true() || a.is_false() ? a.ctx().bool_val(a.is_false()) : !a;
}

Term choose(const Term& condition, const Term& then, const Term& otherwise) {
  if (condition.is_true() || z3::eq(then, otherwise)) {
    return then;
  }
  if (condition.is_false()) {
    return otherwise;
  }
  if (then.is_true() || then.is_false()) {
    return then.is_true() ? either(condition, otherwise) : both(!condition, otherwise);
  }
  if (otherwise.is_true() || otherwise.is_false()) {
    return otherwise.is_true() ? either(!condition, then) : both(condition, then);
  }
  return z3::ite(condition, then, otherwise);
}

Term as_flag(const Term& term) {
  if (term.is_bool()) {
    return term;
  }
  return term.is_numeral() ? (term != 0).simplify() : term != 0;
}

Term as_number(const Term& term) {
  return term.is_bool() ? choose(term, term.ctx().int_val(1), term.ctx().int_val(0)) : term;
}

Term is_within(const Term& code, const Interval& range) {
  z3::context& z = code.ctx();
  return code.is_bool() ? z.bool_val(true)
                        : number(z, range.low) <= code && code <= number(z, range.high);
}

Term is_held_by(const Type& type, const Term& code) {
  Term held = code.ctx().bool_val(false);
  for (const Interval& range : type.held_codes()) {
    held = either(held, is_within(code, range));
  }
  return held;
}

Term replaced(Term term, const std::vector<Term>& from, const std::vector<Term>& to) {
  z3::expr_vector old_parts{term.ctx()};
  z3::expr_vector new_parts{term.ctx()};
  for (std::size_t i = 0; i < from.size(); ++i) {
    old_parts.push_back(from[i]);
    new_parts.push_back(to[i]);
  }
  return term.substitute(old_parts, new_parts);
}

void for_each_subterm(const std::vector<Term>& terms,
                      const std::function<void(const Term&)>& visit) {
  std::unordered_set<unsigned> seen;
  std::vector<std::pair<Term, unsigned>> path;
  const auto meet = [&](const Term& term) {
    if (seen.insert(term.id()).second) {
      path.emplace_back(term, 0);
    }
  };
  for (const Term& root : terms) {
    for (meet(root); !path.empty();) {
      const Term term = path.back().first;
      if (term.is_app() && path.back().second < term.num_args()) {
        meet(term.arg(path.back().second++));
      } else {
        path.pop_back();
        visit(term);
      }
    }
  }
}

bool mentions(const Term& term, const Term& symbol) {
  bool found = false;
  for_each_subterm({term}, [&](const Term& part) { found = found || z3::eq(part, symbol); });
  return found;
}

UninterpretedFunctions::UninterpretedFunctions(z3::context& z)
    : product_(z.function("product", z.int_sort(), z.int_sort(), z.int_sort())),
      quotient_(z.function("quotient", z.int_sort(), z.int_sort(), z.int_sort())) {}

Term UninterpretedFunctions::crc(const CrcSpec& spec, const z3::expr_vector& operands) {
  z3::context& z = operands.ctx();
  std::string name = fmt::format("crc_{}_{}_{}_{}", spec.width, spec.polynomial.str(),
                                 spec.reflected, spec.final_xor.str());
  z3::sort_vector domain{z};
  domain.push_back(z.int_sort());
  for (const CrcSpec::Field& field : spec.fields) {
    name += fmt::format("_{}{}", field.bytes, field.big_endian ? "be" : "le");
    domain.push_back(z.int_sort());
  }
  const z3::func_decl function = z.function(name.c_str(), domain, z.int_sort());
  crcs_.emplace(function.id(), std::pair{function, spec});
  return function(operands);
}

std::vector<Term> UninterpretedFunctions::calls_in(const std::vector<Term>& terms) {
  std::vector<Term> calls;
  for_each_subterm(terms, [&](const Term& term) {
    if (term.is_app() && term.num_args() > 0 && term.decl().decl_kind() == Z3_OP_UNINTERPRETED) {
      calls.push_back(term);
    }
  });
  return calls;
}

Term UninterpretedFunctions::meaning(const Term& call) const {
  if (is_crc(call)) {
    return call.ctx().int_val(compute_crc(crcs_.at(call.decl().id()).second, call));
  }
  return call.decl().id() == product_.id() ? call.arg(0) * call.arg(1) : call.arg(0) / call.arg(1);
}

Term Translator::term(const Expr& expr) {
  const auto found = done_.find(expr.get());
  return found != done_.end() ? found->second
                              : done_.emplace(expr.get(), translate(*expr)).first->second;
}

/// Range analysis has shown that the true value is in the range wherever it is used.
Term Translator::confined(const Term& call, const Interval& range) const {
  const Term low = number(z_, range.low);
  const Term high = number(z_, range.high);
  return z3::ite(call < low, low, z3::ite(call > high, high, call));
}

Term Translator::division(const ExprNode& node) {
  const Term value = code(node.operands[0]);
  const Term divisor = code(node.operands[1]);
  const bool is_linear = node.operands[1]->is_constant();
  const auto down = [&](const Term& a, const Term& b) {
    return is_linear ? a / b.simplify() : uninterpreted_.quotient(a, b);
  };
  const auto rounded = [&](const Term& magnitude) {
    return node.op == Op::divide ? down(magnitude, divisor)
                                 : down(2 * magnitude + divisor, 2 * divisor);
  };
  Term result = node.op == Op::divide_up ? -down(-value, divisor) : down(value, divisor);
  if (node.op == Op::divide || node.op == Op::divide_nearest) {
    result = node.operands[0]->range.low >= 0
                 ? rounded(value)
                 : z3::ite(value >= 0, rounded(value), -rounded(-value));
  }
  return is_linear ? result : confined(result, node.range);
}

Term Translator::equality(const ExprNode& node) {
  const Term left = term(node.operands[0]);
  const Term right = term(node.operands[1]);
  return left.is_bool() && right.is_bool() ? left == right : as_number(left) == as_number(right);
}

Term Translator::junction(const ExprNode& node) {
  Term result = z_.bool_val(node.op == Op::all);
  for (const Expr& operand : node.operands) {
    result = (node.op == Op::all ? both : either)(result, flag(operand));
  }
  return result;
}

/// The highest of many cells is below a limit if each of them is, which Z3 finds far easier.
Term Translator::ordering(Op op, const Expr& left, const Expr& right) {
  if (left->op == Op::read && left->slot.of == Slot::Of::definition) {
    return ordering(op, logic_.definitions[left->slot.index].expr, right);
  }
  const bool is_below = op == Op::less || op == Op::less_equal;
  if ((left->op == Op::minimum || left->op == Op::maximum) && right->is_constant() &&
      !left->operands[0]->is_constant() && !left->operands[1]->is_constant()) {
    const Term first = ordering(op, left->operands[0], right);
    const Term second = ordering(op, left->operands[1], right);
    return is_below == (left->op == Op::maximum) ? first && second : first || second;
  }
  const Term a = code(left);
  const Term b = code(right);
  return is_below ? (op == Op::less ? a < b : a <= b) : (op == Op::greater ? a > b : a >= b);
}

Term Translator::translate(const ExprNode& node) {
  const auto a = [&] { return code(node.operands[0]); };
  const auto b = [&] { return code(node.operands[1]); };
  switch (node.op) {
    case Op::constant:
      return node.is_flag ? z_.bool_val(node.is_true()) : number(z_, node.range.low);
    case Op::read:
      return node.slot.of == Slot::Of::definition ? term(logic_.definitions[node.slot.index].expr)
                                                  : reader_(node.slot);
    case Op::add:
      return a() + b();
    case Op::subtract:
      return a() - b();
    case Op::multiply:
      return node.operands[0]->is_constant() || node.operands[1]->is_constant()
                 ? a() * b()
                 : confined(uninterpreted_.product(a(), b()), node.range);
    case Op::divide:
    case Op::divide_down:
    case Op::divide_up:
    case Op::divide_nearest:
      return division(node);
    case Op::remainder:
      return z3::mod(a(), b());
    case Op::negate:
      return -a();
    case Op::absolute:
      return z3::ite(a() < 0, -a(), a());
    case Op::minimum:
      return z3::ite(b() < a(), b(), a());
    case Op::maximum:
      return z3::ite(a() < b(), b(), a());
    case Op::equal:
      return equality(node);
    case Op::not_equal:
      return !equality(node);
    case Op::less:
    case Op::less_equal:
    case Op::greater:
    case Op::greater_equal:
      return ordering(node.op, node.operands[0], node.operands[1]);
    case Op::all:
    case Op::any:
      return junction(node);
    case Op::invert:
      return negation(flag(node.operands[0]));
    case Op::select: {
      const auto branch = [&](const Expr& expr) { return node.is_flag ? flag(expr) : code(expr); };
      return choose(flag(node.operands[0]), branch(node.operands[1]), branch(node.operands[2]));
    }
    case Op::crc:
      break;
  }
  z3::expr_vector operands{z_};
  for (const Expr& operand : node.operands) {
    operands.push_back(code(operand));
  }
  return confined(uninterpreted_.crc(*node.crc, operands), node.range);
}

}  // namespace cw::prove
