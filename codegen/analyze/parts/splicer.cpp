#include "codegen/analyze/parts/splicer.hpp"

#include <algorithm>

#include "codegen/analyze/expr/ranges.hpp"

namespace cw {
namespace {

Expr rebuilt(const ExprNode& node, const std::vector<Expr>& operands) {
  switch (node.op) {
    case Op::add:
      return ir::add(operands[0], operands[1]);
    case Op::subtract:
      return ir::subtract(operands[0], operands[1]);
    case Op::multiply:
      return ir::multiply(operands[0], operands[1]);
    case Op::divide:
    case Op::divide_down:
    case Op::divide_up:
    case Op::divide_nearest:
      return ir::divide(node.op, operands[0], operands[1]);
    case Op::remainder:
      return ir::remainder(operands[0], operands[1]->range.low);
    case Op::negate:
      return ir::negate(operands[0]);
    case Op::absolute:
      return ir::absolute(operands[0]);
    case Op::minimum:
    case Op::maximum:
      return ir::extreme(node.op, operands[0], operands[1]);
    case Op::all:
      return ir::all(operands);
    case Op::any:
      return ir::any(operands);
    case Op::invert:
      return ir::invert(operands[0]);
    case Op::select:
      return ir::select(operands[0], operands[1], operands[2]);
    case Op::crc:
      return ir::crc(*node.crc, operands);
    case Op::equal:
    case Op::not_equal:
    case Op::less:
    case Op::less_equal:
    case Op::greater:
    case Op::greater_equal:
      return ir::compare(node.op, operands[0], operands[1]);
    case Op::constant:
    case Op::read:
      break;
  }
  throw std::logic_error{"a constant or a read has no operands to replace"};
}

}  // namespace

Expr moved_read(const ExprNode& read, const Slot& slot) {
  return read.is_flag ? ir::read_flag(slot) : ir::read(slot, read.range);
}

Splicer::Splicer(const Logic& from, Logic& to, std::string prefix, std::size_t first_message,
                 Rewire rewire)
    : from_(from),
      to_(to),
      prefix_(std::move(prefix)),
      first_message_(first_message),
      rewire_(std::move(rewire)) {
  // A message has one silence timer, shared by everything that watches the message.
  std::map<std::size_t, std::optional<std::size_t>*> silences;
  for (const auto& [message, watch] : from.watches) {
    ReceivedMessage& merged = to.watches[first_message + message];
    merged.signals.insert(watch.signals.begin(), watch.signals.end());
    if (watch.silence_timer) {
      silences[*watch.silence_timer] = &merged.silence_timer;
    }
    for (const auto& [signal, timer] : watch.page_timers) {
      silences[timer.value()] = &merged.page_timers[signal];
    }
  }
  for (const AgeTimer& timer : from.timers) {
    std::optional<std::size_t> unshared;
    const auto silence = silences.find(timers_.size());
    std::optional<std::size_t>& place = silence != silences.end() ? *silence->second : unshared;
    if (!place) {
      place = to.timers.size();
      to.timers.push_back({prefix_ + timer.name, timer.comment, ir::flag(false), {}, 0});
    }
    timers_.push_back(*place);
  }
}

void Splicer::finish() {
  for (const AgeTimer& own : from_.timers) {
    const std::size_t place = timers_[position_of(own, from_.timers)];
    const Expr running = (*this)(own.running);
    to_.timers[place].running = running;
    for (const Expr& threshold : own.thresholds) {
      const Expr time = (*this)(threshold);
      to_.timers[place].add_threshold(time);
    }
  }
}

Expr Splicer::move_read(const ExprNode& read) {
  const Slot& slot = read.slot;
  switch (slot.of) {
    case Slot::Of::signal:
    case Slot::Of::signal_heard:
    case Slot::Of::heard:
    case Slot::Of::arrived:
      return moved_read(read, {slot.of, slot.index, first_message_ + slot.owner});
    case Slot::Of::timer:
      return moved_read(read, {slot.of, timers_[slot.index]});
    case Slot::Of::definition:
      break;
    case Slot::Of::input:
    case Slot::Of::output:
    case Slot::Of::variable:
    case Slot::Of::config:
    case Slot::Of::state:
      return rewire_(read);
  }
  if (definitions_.count(slot.index) == 0) {
    const Definition& own = from_.definitions[slot.index];
    definitions_[slot.index] = ir::define(to_, prefix_ + own.name, own.comment, (*this)(own.expr));
  }
  return definitions_[slot.index];
}

Expr Splicer::operator()(const Expr& expr) {
  if (!expr || expr->is_constant()) {
    return expr;
  }
  if (expr->op == Op::read) {
    return move_read(*expr);
  }
  std::vector<Expr> operands(expr->operands.size());
  std::transform(expr->operands.begin(), expr->operands.end(), operands.begin(), std::ref(*this));
  return rebuilt(*expr, operands);
}

}  // namespace cw
