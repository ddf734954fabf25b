// Finds the values of each ramp or integral at which something that a role shows or decides
// changes. Only those are events, so an integral that an output shows in steps of 0.01 Ah needs no
// event in each millisecond.
#include "codegen/analyze/passes.hpp"

namespace cw {
namespace {

class FlowMarker {
 public:
  FlowMarker(const Role& role, Flow& flow) : role_(role), flow_(flow) {}

  /// Notes that every change of the expression matters.
  void watch(const Expr& expr) {
    if (expr) {
      visit(*expr, kEveryValue);
    }
  }

 private:
  inline static const Flow::Mark kEveryValue{1, 0};

  void visit(const ExprNode& node, const Flow::Mark& mark) {
    if (node.op == Op::read && node.slot.of == Slot::Of::definition) {
      visit(*role_.definitions[node.slot.index].expr, mark);
    } else if (node.op == Op::read && node.slot == Slot{Slot::Of::variable, flow_.variable}) {
      flow_.marks.insert(mark);
    } else if (node.op == Op::select || node.op == Op::minimum || node.op == Op::maximum) {
      for (const Expr& operand : node.operands) {
        visit(*operand, operand->is_flag ? kEveryValue : mark);
      }
    } else if (node.operands.size() != 2 || !visit_beside_constant(node, mark)) {
      std::for_each(node.operands.begin(), node.operands.end(),
                    [&](const Expr& operand) { watch(operand); });
    }
  }

  /// Returns false if the operation is not one whose marks are known.
  bool visit_beside_constant(const ExprNode& node, const Flow::Mark& mark) {
    const ExprNode& left = *node.operands[0];
    if (!node.operands[1]->is_constant() || left.is_flag) {
      return false;
    }
    const Rational& constant = node.operands[1]->range.low;
    const auto add = [&](bool applies, const Rational& step, const Rational& offset) {
      if (applies) {
        visit(left, {step, offset});
      }
      return applies;
    };
    const Op op = node.op;
    if (is_comparison(op)) {
      add(op != Op::greater && op != Op::less_equal, 0, constant);
      add(op != Op::less && op != Op::greater_equal, 0, constant + 1);
      return true;
    }
    const bool may_be_negative = left.range.low < 0;
    add(op == Op::divide && may_be_negative, constant, 1);
    add(op == Op::divide_nearest && may_be_negative, constant, (constant / 2).floor() + 1);
    return add(op == Op::divide || op == Op::divide_down, constant, 0) ||
           add(op == Op::divide_up, constant, 1) ||
           add(op == Op::divide_nearest, constant, (constant / 2).ceil()) ||
           add(op == Op::add, mark.step, mark.offset - constant) ||
           add(op == Op::subtract, mark.step, mark.offset + constant);
  }

  const Role& role_;
  Flow& flow_;
};

/// Signals and actions are left out, since they are worked out only in an event.
void mark_flow(const Role& role, Flow& flow) {
  flow.marks.clear();
  FlowMarker marker{role, flow};
  std::vector<Expr> watched = role.output_values;
  for (const Transition& transition : role.transitions) {
    watched.push_back(transition.guard);
  }
  for (const AgeTimer& timer : role.timers) {
    watched.push_back(timer.running);
    watched.insert(watched.end(), timer.thresholds.begin(), timer.thresholds.end());
  }
  for (const Transmission& sent : role.transmissions) {
    watched.push_back(sent.condition.expr);
  }
  for (const Log& log : role.logs) {
    watched.insert(watched.end(),
                   {log.condition.expr, log.amount.expr, log.cell.expr, log.cell_known});
  }
  for (const Device& device : role.devices) {
    const std::vector<Expr> conditions = device.conditions();
    watched.insert(watched.end(), conditions.begin(), conditions.end());
  }
  for (const Flow& other : role.flows) {
    if (&other != &flow) {
      watched.insert(watched.end(), {other.settled, other.rate, other.bound});
    }
  }
  for (const Expr& expr : watched) {
    marker.watch(expr);
  }
}

}  // namespace

void mark_flows(Context& context) {
  for (Role& role : context.model.roles) {
    for (Flow& flow : role.flows) {
      mark_flow(role, flow);
    }
  }
}

}  // namespace cw
