#include "tools/verify/prove/repeats.hpp"

namespace cw::prove {
namespace {

bool awaits(const Expr& guard, std::size_t message) {
  return (guard->op == Op::read && guard->slot == Slot{Slot::Of::arrived, 0, message}) ||
         std::any_of(guard->operands.begin(), guard->operands.end(),
                     [&](const Expr& operand) { return awaits(operand, message); });
}

std::optional<Rational> shortest_silence(const RoleState& state, std::size_t message) {
  std::optional<Rational> shortest;
  for (const Logic* logic : std::array<const Logic*, 2>{&state.role, &state.monitor}) {
    const auto watch = logic->watches.find(message);
    if (watch != logic->watches.end() && watch->second.silence_timer) {
      for (const Expr& time : logic->timers[watch->second.silence_timer.value()].thresholds) {
        shortest = std::min(shortest.value_or(time->range.low), time->range.low);
      }
    }
  }
  return shortest;
}

Step wait_step(std::int64_t time) {
  Step step;
  step.duration = time;
  return step;
}

}  // namespace

std::optional<Repeat> repeat_of(RoleState& state, std::size_t message) {
  const Message& layout = state.model.messages[message];
  const std::optional<Rational> silence = shortest_silence(state, message);
  if (!silence || *silence < 2 || layout.is_sdo_or_nmt() || layout.counter() || layout.is_long() ||
      layout.least_length ||
      std::any_of(layout.signals.begin(), layout.signals.end(),
                  [](const Signal& signal) { return signal.multiplexing; })) {
    return std::nullopt;
  }
  const Store& now = state.now();
  const RoleState::Memory& memory = state.memories.at(message);
  Term happens = state.add_flag_choice("repeats_" + layout.name) && now[memory.heard.by_node] &&
                 now[memory.age] < number(state.z, *silence);
  for (const Transition& transition : state.role.transitions) {
    if (awaits(transition.guard, message)) {
      happens = happens && !now[state.active[transition.source]];
    }
  }
  const std::int64_t longest = silence->to_int64() - 1;
  return Repeat{message, std::min(layout.period.value_or(longest), longest), happens};
}

std::vector<Step> waiting_steps(RoleState& state, const std::vector<Repeat>& repeats,
                                std::int64_t time, const Values& values) {
  std::vector<Step> steps;
  std::vector<Step> last_frames;
  for (const Repeat& repeat : repeats) {
    if (values(repeat.happens) != 0) {
      const Message layout = state.addressed(repeat.message, values);
      std::vector<std::int64_t> codes = layout.resting_codes();
      for (const auto& [signal, kept] : state.memories.at(repeat.message).signals) {
        codes[signal] = values(state.now()[kept.code]);
      }
      last_frames.push_back(frame_step(layout.pack(codes), layout.bus));
      steps.emplace_back(last_frames.back()).duration = repeat.period;
    }
  }
  if (steps.empty()) {
    return {wait_step(time)};
  }
  steps.push_back(wait_step(time - 1));
  steps.insert(steps.end(), last_frames.begin(), last_frames.end());
  steps.push_back(wait_step(1));
  return steps;
}

}  // namespace cw::prove
