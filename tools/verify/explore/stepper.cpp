#include "tools/verify/explore/stepper.hpp"

#include "codegen/model/limits.hpp"
#include "tools/sim/world.hpp"

namespace cw::explore {
namespace {

/// A queue grows this long only if each frame causes several answers.
constexpr Id kLongestQueue = 2 * limits::kMessages;

}  // namespace

Stepper::Stepper(const Model& model, const module::Module& code, std::int64_t time_step,
                 const std::vector<bool>& monitored, const std::vector<Irrelevant>& left_out)
    : model_(model),
      time_step_(time_step),
      system_(code.make_system()),
      frame_lists_(model),
      findings_(model),
      silences_(model.messages.size() + model.wires.size()),
      monitor_(model, system_->observer(model.roles.size()), nodes_, frame_lists_, findings_) {
  for (std::size_t role = 0; role < model.roles.size(); ++role) {
    nodes_.push_back(std::make_unique<MemoizedNode>(
        model, role, *system_, monitored[role], left_out.empty() ? Irrelevant{} : left_out[role],
        frame_lists_, findings_));
  }
}

const Move& Stepper::prepare(const Step& step) {
  Move& move = moves_.emplace_back(Move{step});
  std::vector<PortCode>& ports = move.step.ports;
  ports.erase(std::remove_if(ports.begin(), ports.end(),
                             [&](const PortCode& ref) { return model_.wire_to(ref) != nullptr; }),
              ports.end());
  for (std::size_t role = 0; role < nodes_.size(); ++role) {
    if (std::any_of(ports.begin(), ports.end(),
                    [&](const PortCode& ref) { return ref.role == role; })) {
      move.changes.emplace_back(role, memoized(role).add_change(ports));
    }
  }
  std::vector<std::size_t> silent = step.messages;
  for (const std::size_t wire : step.wires) {
    silent.push_back(model_.messages.size() + wire);
  }
  move.messages = silences_.add(silent);
  return move;
}

const Move& Stepper::prepare_silence(const std::vector<std::vector<std::size_t>>& sets) {
  Move& move = moves_.emplace_back(Move{{Step::Verb::silence}});
  for (const std::vector<std::size_t>& set : sets) {
    move.from_frame.push_back(silences_.add(set));
  }
  return move;
}

Id Stepper::add_run(const Steps& steps) {
  Id first = 0;
  for (auto step = steps.rbegin(); step != steps.rend(); ++step) {
    if (step->verb != Step::Verb::wait) {
      script_.push_back({&prepare(*step), 0, first});
      first = static_cast<Id>(script_.size() - 1);
    } else if (first != 0) {
      script_[first].wait =
          static_cast<Id>(std::min(script_[first].wait + step->duration, limits::kLongestTime));
    }
  }
  return first;
}

void Stepper::take(StepResult& result, std::size_t role, const MemoizedNode::Effect& effect) {
  result.state[kNodes + role] = effect.next;
  result.state[kQueue] = frame_lists_.join(result.state[kQueue], effect.sent);
  result.has_moved = result.has_moved || effect.has_moved;
  if (effect.findings != 0) {
    result.findings.push_back(effect.findings);
  }
  if (effect.whole != 0) {
    result.state[kMonitor] = monitor_.see_whole(result.state[kMonitor], effect.whole);
  }
  if (effect.is_unsettled) {
    result.halt = kNeverSettles;
  }
}

/// Returns whether an input has changed.
bool Stepper::follow_wires(StepResult& result) {
  const Row& state = result.state;
  std::vector<std::pair<std::size_t, std::vector<std::pair<std::size_t, module::Code>>>> changes;
  for (std::size_t i = 0; i < model_.wires.size(); ++i) {
    const SignalWire& wire = model_.wires[i];
    const module::Code code = silences_.has(state[kSilent], model_.messages.size() + i)
                                  ? model_.input({wire.to, wire.input}).initial.to_int64()
                                  : memoized(wire.from).wire_end(state[kNodes + wire.from], i);
    if (code != memoized(wire.to).wire_end(state[kNodes + wire.to], i)) {
      const auto of_role = std::find_if(changes.begin(), changes.end(), [&](const auto& change) {
        return change.first == wire.to;
      });
      auto& change = of_role != changes.end() ? *of_role : changes.emplace_back();
      change.first = wire.to;
      change.second.emplace_back(wire.input, code);
    }
  }
  for (const auto& change : changes) {
    const std::size_t role = change.first;
    const auto [known, is_new] = wire_changes_.try_emplace(change);
    if (is_new) {
      std::vector<PortCode> ports;
      for (const auto& [input, code] : change.second) {
        ports.push_back({role, input, code});
      }
      known->second = memoized(role).add_change(ports);
    }
    take(result, role, memoized(role).set_inputs(state[kNodes + role], known->second));
  }
  return !changes.empty();
}

void Stepper::finish(StepResult& result) {
  Row& state = result.state;
  while (!model_.wires.empty() && result.halt == nullptr && follow_wires(result)) {
    result.halt = ++result.events > kMostEventsAtOnce ? kNeverQuiet : result.halt;
  }
  if (result.halt != nullptr) {
    return;
  }
  if (is_settled(state.data())) {
    const JointMonitor::Look look = monitor_.look(state[kMonitor], &state[kNodes]);
    state[kMonitor] = look.next;
    result.findings.push_back(look.findings);
    result.events = 0;
  } else if (++result.events > kMostEventsAtOnce ||
             frame_lists_.length(state[kQueue]) > kLongestQueue) {
    result.halt = kNeverQuiet;
  }
}

StepResult Stepper::start(const Start& start) {
  StepResult result{Row(width())};
  result.state[kScripted] = start.scripted;
  result.state[kWaiting] = script_[start.scripted].wait;
  for (std::size_t role = 0; role < nodes_.size(); ++role) {
    take(result, role, memoized(role).start(start.config));
  }
  finish(result);
  return result;
}

void Stepper::deliver(StepResult& result) {
  Row& state = result.state;
  const Id frame = frame_lists_.head(state[kQueue]);
  state[kQueue] = frame_lists_.tail(state[kQueue]);
  const std::optional<std::size_t> message = frame_lists_[frame].message;
  if (!message || !silences_.has(state[kSilent], *message)) {
    result.has_sent = true;
    state[kMonitor] = monitor_.see(state[kMonitor], frame);
    for (std::size_t role = 0; role < nodes_.size(); ++role) {
      if (memoized(role).heeds(frame_lists_[frame])) {
        take(result, role, memoized(role).receive(state[kNodes + role], frame));
      }
    }
  }
  finish(result);
}

void Stepper::tick(StepResult& result, std::int64_t most) {
  Row& state = result.state;
  auto time = static_cast<Duration>(
      std::min<std::int64_t>(most, monitor_.look(state[kMonitor], &state[kNodes]).until_deadline));
  for (std::size_t role = 0; role < nodes_.size(); ++role) {
    time = std::min(time, memoized(role).facts(state[kNodes + role]).until_deadline);
  }
  if (state[kDelayed] != 0) {
    time = std::min(time, frame_lists_.time_left(state[kDelayed]));
    state[kQueue] = frame_lists_.elapse(state[kDelayed], time);
  }
  result.time += time;
  state[kWaiting] -= std::min(state[kWaiting], time);
  state[kMonitor] = monitor_.elapse(state[kMonitor], time);
  for (std::size_t role = 0; role < nodes_.size(); ++role) {
    take(result, role, memoized(role).elapse(state[kNodes + role], time));
  }
  finish(result);
}

void Stepper::flow(StepResult& result) {
  Row& state = result.state;
  if (!is_settled(state.data())) {
    deliver(result);
  } else if (const Move* move = due_scripted_step(state.data())) {
    state[kScripted] = script_[state[kScripted]].next;
    state[kWaiting] = script_[state[kScripted]].wait;
    apply(result, *move);
  } else {
    tick(result,
         state[kWaiting] != 0 ? std::min<std::int64_t>(state[kWaiting], time_step_) : time_step_);
  }
}

bool Stepper::strike_frame(Row& state, const Move& move) {
  const Step& step = move.step;
  const FrameListPool::Sent& sent = next_frame(state.data());
  if (!sent.message || sent.is_late || silences_.has(state[kSilent], *sent.message)) {
    return false;
  }
  if (step.verb == Step::Verb::silence) {
    // It is not added to another silence, which keeps the number of sets small.
    if (state[kSilent] != 0 || move.from_frame[*sent.message] == 0) {
      return false;
    }
    state[kSilent] = move.from_frame[*sent.message];
  }
  if (step.verb == Step::Verb::delay) {
    state[kDelayed] = frame_lists_.delay(state[kDelayed], frame_lists_.head(state[kQueue]),
                                         static_cast<Id>(step.duration));
  }
  state[kQueue] = frame_lists_.tail(state[kQueue]);
  return true;
}

bool Stepper::apply(StepResult& result, const Move& move) {
  Row& state = result.state;
  const Step& step = move.step;
  const bool is_for_frame =
      step.verb == Step::Verb::lose || step.verb == Step::Verb::delay || !move.from_frame.empty();
  if (is_for_frame == is_settled(state.data())) {
    return false;
  }
  bool has_changed = true;
  if (is_for_frame) {
    has_changed = strike_frame(state, move);
  } else if (step.verb == Step::Verb::reset) {
    take(result, step.role, memoized(step.role).reset(state[kNodes + step.role]));
  } else if (step.verb == Step::Verb::set) {
    has_changed = false;
    for (const auto& [role, change] : move.changes) {
      const MemoizedNode::Effect effect = memoized(role).set_inputs(state[kNodes + role], change);
      has_changed = has_changed || effect.next != state[kNodes + role] || effect.sent != 0;
      take(result, role, effect);
    }
  } else {
    const Id silent =
        silences_.changed(state[kSilent], move.messages, step.verb == Step::Verb::silence);
    has_changed = std::exchange(state[kSilent], silent) != silent;
  }
  if (has_changed) {
    finish(result);
  }
  return has_changed;
}

}  // namespace cw::explore
