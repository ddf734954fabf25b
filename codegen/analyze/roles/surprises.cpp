#include "codegen/analyze/roles/surprises.hpp"

#include <fmt/format.h>

#include "codegen/analyze/expr/arrays.hpp"
#include "codegen/analyze/expr/evaluate.hpp"
#include "codegen/analyze/parts/splicer.hpp"
#include "codegen/analyze/passes.hpp"

namespace cw {
namespace {

/// Reading a call again could add a timer or a variable to the role.
bool has_call(const Syntax& syntax) {
  return syntax.form == Syntax::Form::call ||
         std::any_of(syntax.operands.begin(), syntax.operands.end(), has_call);
}

/// Follows one event from a transition on, as far as each next transition is certain.
class BurstFinder {
 public:
  BurstFinder(const Role& role, Diagnostics& diagnostics)
      : role_(role), diagnostics_(diagnostics) {}

  void follow(const Transition& first) {
    std::set<const Transition*> taken;
    for (const Transition* next = &first; next != nullptr && taken.insert(next).second;) {
      const std::size_t kept = role_.kept_by(*next);
      std::size_t state = next->source;
      for (; next->target && state != kept; state = role_.states[state].parent) {
        run(role_.states[state].exit);
      }
      run(next->actions);
      state = next->target ? role_.innermost_initial(*next->target) : state;
      for (std::size_t inner = kept + 1; next->target && inner <= state; ++inner) {
        if (role_.encloses(inner, state)) {
          run(role_.states[inner].entry);
        }
      }
      next = certain_from(state);
    }
  }

 private:
  Expr with_known_values(const Expr& expr) {
    Logic scratch;
    return Splicer{role_, scratch, "", 0, [&](const ExprNode& read) {
                     const auto known = values_.find(read.slot.index);
                     return read.slot.of == Slot::Of::variable && known != values_.end()
                                ? known->second
                                : moved_read(read, read.slot);
                   }}(expr);
  }

  const Transition* certain_from(std::size_t state) {
    for (const Transition& transition : role_.transitions) {
      if (role_.encloses(transition.source, state) &&
          with_known_values(transition.guard)->is_true()) {
        return &transition;
      }
    }
    return nullptr;
  }

  void run(const std::vector<Action>& actions) {
    for (const Action& action : actions) {
      if (action.verb == Action::Verb::set) {
        const Expr value = with_known_values(action.value.expr);
        values_.erase(action.target);
        if (value->is_constant()) {
          values_[action.target] = value;
        }
      } else if (action.verb == Action::Verb::send && !sent_.insert(action.target).second) {
        diagnostics_.warning(
            action.value.location,
            fmt::format("'{}' is sent again within one event, and that gives only one frame, with "
                        "the last values",
                        action.value.text),
            "let time pass in between, as with 'after: 1 ms'");
      }
    }
  }

  const Role& role_;
  Diagnostics& diagnostics_;
  std::map<std::size_t, Expr> values_;  ///< By variable.
  std::set<std::size_t> sent_;
};

}  // namespace

void warn_of_lost_change(const Syntax& value, const Port& variable, RoleScope& scope) {
  for (const Syntax& operand : value.operands) {
    warn_of_lost_change(operand, variable, scope);
  }
  if (value.form != Syntax::Form::binary || (value.word != "+" && value.word != "-")) {
    return;
  }
  const bool is_first = value.operands[0].source == variable.name;
  const Syntax& other = value.operands[is_first ? 1 : 0];
  if ((!is_first && value.operands[1].source != variable.name) || has_call(other) ||
      !for_each_element(other, scope).empty()) {
    return;
  }
  const Value change = evaluate_number(other, scope);
  const Rational most = std::max(change.code->range.low.abs(), change.code->range.high.abs()) *
                        change.scale / change.divisor->range.low;
  const Type& type = variable.type;
  if (most > 0 && most < type.step.abs() / (type.round_nearest ? 2 : 1)) {
    scope.context().diagnostics.warning(
        other.location,
        fmt::format("a change of {} is lost in rounding, since '{}' has a step of {}: it never "
                    "moves, or moves by a whole step",
                    type.unit.format(most), variable.name, type.unit.format(type.step.abs())),
        "give the variable a finer step, or use ramp() or integral()");
  }
}

void warn_of_bursts(Context& context) {
  for (std::size_t index = 0; index < context.state_sources.size(); ++index) {
    const Role& role = context.model.roles[index];
    for (const Transition& transition : role.transitions) {
      if (!transition.switched_off && context.diagnostics.errors() == 0) {
        BurstFinder{role, context.diagnostics}.follow(transition);
      }
    }
  }
}

}  // namespace cw
