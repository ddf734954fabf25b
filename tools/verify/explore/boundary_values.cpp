#include "tools/verify/explore/boundary_values.hpp"

#include <deque>
#include <functional>
#include <utility>

#include "tools/sim/test_bench.hpp"
#include "tools/verify/explore/data_flow.hpp"

namespace cw::explore {
namespace {

/// Limits the cuts of one value. A counter depends on itself, so each cut would give another.
constexpr std::size_t kMostCuts = 64;

/// The boundaries at which a value affects some condition.
struct ValueBoundaries {
  std::set<Rational> cuts;                 ///< A cut lies between that code and the next.
  bool is_compared_with_variable = false;  ///< It is compared with a non-constant.
};

/// The largest number whose quotient by `divisor`, as `op` rounds it, is `quotient`.
Rational last_dividend(Op op, const Rational& quotient, const Rational& divisor) {
  if (op == Op::divide_nearest) {
    return ((quotient + Rational{1, 2}) * divisor).ceil() -
           (quotient < 0 && (divisor / 2).is_integer() ? 0 : 1);
  }
  const bool rounds_up = op == Op::divide_up || (op == Op::divide && quotient < 0);
  return rounds_up ? quotient * divisor : (quotient + 1) * divisor - 1;
}

class Tracer {
 public:
  Tracer(const Model& model, bool with_own_properties) : flow_(model, with_own_properties) {
    for (const Source& condition : flow_.conditions()) {
      visit(condition);
      if (!condition.expr->is_flag && condition.role) {
        mark_compared_with_variable(condition);
      }
    }
    for (; !pending_.empty(); pending_.pop_front()) {
      pending_.front()();
    }
  }

  [[nodiscard]] const ValueBoundaries* boundaries_of(Slot::Of of, std::size_t role,
                                                     std::size_t port) const {
    const auto found = ports_.find({of, role, port});
    return found != ports_.end() ? &found->second : nullptr;
  }

 private:
  using Key = std::pair<const ExprNode*, std::optional<std::size_t>>;

  static Source operand(const Source& source, std::size_t i) {
    return {source.expr->operands[i], source.role, source.monitor};
  }

  ValueBoundaries& boundaries(const Source& source) {
    const Slot& slot = source.expr->slot;
    if (source.expr->op == Op::read &&
        (slot.of == Slot::Of::input || slot.of == Slot::Of::config)) {
      return ports_[{slot.of, slot.owner == Slot::kSelf ? source.role.value() : slot.owner,
                     slot.index}];
    }
    return others_[{source.expr.get(), source.role}];
  }

  /// The operands of an expression or, for a read, the sources of the value.
  [[nodiscard]] std::vector<Source> parts_of(const Source& source) const {
    std::vector<Source> parts =
        source.expr->op == Op::read ? flow_.sources_of(source) : std::vector<Source>{};
    for (std::size_t i = 0; i < source.expr->operands.size(); ++i) {
      parts.push_back(operand(source, i));
    }
    return parts;
  }

  void visit(const Source& source) {
    boundaries(source);
    if (visited_.insert({source.expr.get(), source.role}).second) {
      pending_.emplace_back([this, source] {
        for (const Source& part : parts_of(source)) {
          visit(part);
        }
        if (is_comparison(source.expr->op)) {
          compare(source);
        }
      });
    }
  }

  void compare(const Source& comparison) {
    const Op op = comparison.expr->op;
    for (const std::size_t side : {0U, 1U}) {
      const ExprNode& other = *comparison.expr->operands[1 - side];
      if (!other.is_constant()) {
        mark_compared_with_variable(operand(comparison, side));
        continue;
      }
      const bool is_equality = op == Op::equal || op == Op::not_equal;
      const bool joins_lower = (op == Op::less_equal || op == Op::greater) == (side == 0);
      if (is_equality || joins_lower) {
        cut(operand(comparison, side), other.range.low);
      }
      if (is_equality || !joins_lower) {
        cut(operand(comparison, side), other.range.low - 1);
      }
    }
  }

  void mark_compared_with_variable(const Source& source) {
    if (!source.expr->is_flag &&
        !std::exchange(boundaries(source).is_compared_with_variable, true)) {
      pending_.emplace_back([this, source] {
        for (const Source& part : parts_of(source)) {
          mark_compared_with_variable(part);
        }
      });
    }
  }

  void cut(const Source& source, const Rational& code) {
    const Interval& range = source.expr->range;
    std::set<Rational>& cuts = boundaries(source).cuts;
    if (!source.expr->is_flag && range.low <= code && code < range.high &&
        cuts.size() < kMostCuts && cuts.insert(code).second) {
      pending_.emplace_back([this, source, code] { hand_back(source, code); });
    }
  }

  /// Turns a cut of an expression's value into cuts of what the expression is made from.
  void hand_back(const Source& source, const Rational& code) {
    const Op op = source.expr->op;
    const Rational above = code + 1;
    const auto cut_parts = [&](const Rational& at) {
      for (const Source& part : parts_of(source)) {
        cut(part, at);
      }
    };
    // `solve` gets the constant operand, and whether that is the left one.
    const auto cut_unknown = [&](bool may_be_right, const auto& solve) {
      const bool is_right = source.expr->operands[0]->is_constant();
      const ExprNode& other = *source.expr->operands[is_right ? 0 : 1];
      if (!other.is_constant() || (is_right && !may_be_right)) {
        mark_compared_with_variable(source);
      } else {
        cut(operand(source, is_right ? 1 : 0), solve(other.range.low, is_right));
      }
    };
    switch (op) {
      case Op::add:
        return cut_unknown(true, [&](const Rational& c, bool) { return code - c; });
      case Op::subtract:
        return cut_unknown(
            true, [&](const Rational& c, bool is_left) { return is_left ? c - above : code + c; });
      case Op::multiply:
        return cut_unknown(
            true, [&](const Rational& c, bool) { return ((c < 0 ? above : code) / c).floor(); });
      case Op::remainder:
        return cut_unknown(false, [&](const Rational&, bool) { return code; });
      case Op::divide_nearest:
      case Op::divide:
      case Op::divide_down:
      case Op::divide_up:
        return cut_unknown(false,
                           [&](const Rational& c, bool) { return last_dividend(op, code, c); });
      case Op::absolute:
        cut_parts(code);
        return cut_parts(-above);
      case Op::negate:
        return cut_parts(-above);
      case Op::crc:
        return mark_compared_with_variable(source);
      case Op::read:
      case Op::minimum:
      case Op::maximum:
      case Op::select:
        return cut_parts(code);
      case Op::constant:
      case Op::equal:
      case Op::not_equal:
      case Op::less:
      case Op::less_equal:
      case Op::greater:
      case Op::greater_equal:
      case Op::all:
      case Op::any:
      case Op::invert:
        return;
    }
  }

  DataFlow flow_;
  std::deque<std::function<void()>> pending_;
  std::set<Key> visited_;
  std::map<Key, ValueBoundaries> others_;
  std::map<std::tuple<Slot::Of, std::size_t, std::size_t>, ValueBoundaries> ports_;
};

std::set<Rational> numbers_for(const Type& type, const ValueBoundaries& boundaries,
                               std::set<Rational> codes, bool both_edges) {
  if (boundaries.is_compared_with_variable) {
    codes.insert({type.codes.low, type.codes.high});
  }
  std::vector<Interval> stretches{type.codes};
  for (const Rational& cut : boundaries.cuts) {
    if (type.codes.low <= cut && cut < type.codes.high) {
      stretches.back().high = cut;
      stretches.push_back({cut + 1, type.codes.high});
    }
  }
  for (std::size_t i = 0; i < stretches.size() && stretches.size() > 1; ++i) {
    const Interval& stretch = stretches[i];
    const auto named = codes.lower_bound(stretch.low);
    if (both_edges || named == codes.end() || *named > stretch.high) {
      codes.insert(i == 0 ? stretch.high : stretch.low);
    }
    if (both_edges && i + 1 < stretches.size()) {
      codes.insert(stretch.high);
    }
  }
  return codes;
}

std::set<std::int64_t> codes_for(const Type& type, const ValueBoundaries& boundaries,
                                 std::set<Rational> named, bool both_edges) {
  if (type.kind == Kind::number) {
    named = numbers_for(type, boundaries, named, both_edges);
  } else if (type.kind == Kind::flag) {
    named = {0, 1};
  }
  for (const Label& label : type.kind == Kind::choice ? type.enumeration->labels : type.reserved) {
    named.insert(label.code);
  }
  std::set<std::int64_t> codes;
  for (const Rational& code : named) {
    codes.insert(code.to_int64());
  }
  return codes;
}

/// Of the elements of an array that all conditions treat alike, the first and the last are tried.
bool is_like_its_neighbours(const Tracer& tracer, const Role& own, std::size_t role,
                            std::size_t input) {
  const auto is_alike = [&](std::size_t other) {
    const ValueBoundaries* boundaries = tracer.boundaries_of(Slot::Of::input, role, other);
    return other < own.inputs.size() &&
           array_name(own.inputs[other].name) == array_name(own.inputs[input].name) &&
           boundaries != nullptr &&
           boundaries->cuts == tracer.boundaries_of(Slot::Of::input, role, input)->cuts;
  };
  return is_alike(input - 1) && is_alike(input + 1);
}

/// An input's initial value, and the values that properties set in their `given` steps.
std::set<Rational> named_codes(const Model& model, const PortCode& input) {
  const Port& port = model.input(input);
  std::set<Rational> codes{port.initial};
  for (const Property& property : model.properties) {
    for (const Step& step : property.given) {
      for (const PortCode& ref : step.ports) {
        if (ref.role == input.role && ref.port == input.port) {
          codes.insert(port.type.widen(ref.code));
        }
      }
    }
  }
  return codes;
}

}  // namespace

std::vector<Values> boundary_values(const Model& model, bool both_edges, bool with_own_properties) {
  const Tracer tracer{model, with_own_properties};
  std::vector<Values> all;
  for (std::size_t role = 0; role < model.roles.size(); ++role) {
    const Role& own = model.roles[role];
    for (std::size_t i = 0; i < own.inputs.size(); ++i) {
      if (const ValueBoundaries* boundaries = tracer.boundaries_of(Slot::Of::input, role, i);
          boundaries != nullptr && model.wire_to({role, i}) == nullptr &&
          !is_like_its_neighbours(tracer, own, role, i)) {
        all.push_back({{role, i},
                       false,
                       codes_for(own.inputs[i].type, *boundaries, named_codes(model, {role, i}),
                                 both_edges)});
      }
    }
    const std::vector<module::Code> usual = config_codes(model, role, {});
    for (std::size_t i = 0; i < own.config.size(); ++i) {
      const Port& port = own.config[i];
      const ValueBoundaries* boundaries = tracer.boundaries_of(Slot::Of::config, role, i);
      if (boundaries != nullptr && port.may_vary()) {
        all.push_back({{role, i},
                       true,
                       codes_for(port.type, *boundaries, {port.type.widen(usual[i])}, both_edges)});
      }
    }
  }
  all.erase(std::remove_if(all.begin(), all.end(),
                           [](const Values& values) { return values.codes.size() < 2; }),
            all.end());
  return all;
}

}  // namespace cw::explore
