#include "tools/verify/prove/events.hpp"

namespace cw::prove {
namespace {

Term is_carried(const Message& message, std::size_t signal, const std::vector<Term>& codes) {
  z3::context& z = codes.front().ctx();
  Term carried = z.bool_val(true);
  for (const Multiplexing* multiplexing : message.selectors_of(signal)) {
    Term selected = z.bool_val(false);
    for (const Interval& range : multiplexing->codes) {
      selected = either(selected, is_within(as_number(codes[multiplexing->selector]), range));
    }
    carried = both(carried, selected);
  }
  return carried;
}

}  // namespace

Step frame_step(Frame frame, std::size_t bus) {
  Step step;
  step.verb = Step::Verb::frame;
  step.frame = frame;
  step.frame.bus = static_cast<std::uint8_t>(bus);
  return step;
}

std::vector<Step> frame_steps(const std::vector<Frame>& frames, std::size_t bus) {
  std::vector<Step> steps;
  steps.reserve(frames.size());
  for (const Frame& frame : frames) {
    steps.push_back(frame_step(frame, bus));
  }
  return steps;
}

// A selector value that matches no event stands for a frame that changes nothing.
Events::Events(RoleState& state)
    : state_(state),
      selector_(state.add_choice(
          "event", false, [](const Term& value) { return value >= -1; }, -1)) {}

Term Events::add(Recipe recipe, Sort sort, std::size_t message, std::vector<Term> values) {
  all_.push_back({std::move(recipe), sort, message, std::move(values)});
  return !state_.now()[state_.busy] && selector_ == static_cast<int>(all_.size() - 1);
}

std::vector<Step> Events::steps(const Values& values) const {
  const auto event = static_cast<std::size_t>(values(selector_));
  return values(state_.now()[state_.busy]) == 0 && event < all_.size() ? all_[event].recipe(values)
                                                                       : std::vector<Step>{};
}

const std::vector<Term>& Events::signals_of(std::size_t message) {
  const auto [found, is_new] = signals_.try_emplace(message);
  const Message& layout = state_.model.messages[message];
  for (std::size_t i = 0; is_new && i < layout.signals.size(); ++i) {
    const Signal& signal = layout.signals[i];
    found->second.push_back(state_.add_choice(
        layout.name + "." + signal.name, signal.type.kind == Kind::flag,
        [&](const Term& code) { return is_within(code, signal.layout.codes()); },
        signal.resting_code()));
  }
  if (is_new && layout.least_length) {
    const Interval lengths{*layout.least_length, layout.length};
    found->second.push_back(state_.add_choice(
        "length_of_" + layout.name, false,
        [&](const Term& length) { return is_within(length, lengths); }, layout.length));
  }
  return found->second;
}

std::vector<Frame> Events::frames_of(std::size_t message, const Values& values) {
  std::vector<std::int64_t> codes;
  for (const Term& signal : signals_of(message)) {
    codes.push_back(values(signal));
  }
  const Message layout = state_.addressed(message, values);
  return layout.frames_of(layout.encode(codes));
}

/// Returns the condition under which the frame comes and is taken.
Term Events::check_counter(Store& store, const Term& comes, std::size_t message,
                           const std::vector<Term>& codes) const {
  const std::optional<Cell> cell = state_.memories.at(message).last_count;
  if (!cell) {
    return comes;
  }
  const Message& layout = state_.model.messages[message];
  const std::size_t signal = layout.counter().value();
  const RollingCounter& counter = layout.signals[signal].counter.value();
  const Term code = as_number(codes[signal]);
  const Term counts = both(comes, is_within(code, counter.codes));
  const Term last = store[*cell];
  const Term next = code - number(state_.z, counter.codes.low - 1);
  const Term step =
      z3::ite(next >= last, next - last, next - last + number(state_.z, counter.modulus()));
  store.set_if(counts, *cell, next);
  return counts && (last == 0 || is_within(step, {1, counter.max_step}));
}

void Events::store_frame(Store& store, const Term& comes, std::size_t message,
                         const std::vector<Term>& codes) const {
  const auto found = state_.memories.find(message);
  if (found == state_.memories.end()) {
    return;
  }
  const auto hear = [&](const Term& condition, const RoleState::Heard& heard, const Term& value) {
    store.set_if(condition, heard.by_monitor, value);
    if (heard.by_node != heard.by_monitor) {
      store.set_if(condition, heard.by_node, value);
    }
  };
  const RoleState::Memory& memory = found->second;
  const Message& layout = state_.model.messages[message];
  const Term is_taken = check_counter(store, comes, message, codes);
  hear(is_taken, memory.heard, state_.z.bool_val(true));
  store.clear_if(is_taken, memory.age);
  store.set(memory.arrived, either(store[memory.arrived], is_taken));
  for (const auto& [signal, kept] : memory.signals) {
    const Term brings = both(is_taken, is_carried(layout, signal, codes));
    const Term fits =
        layout.may_cut_off(signal) && codes.size() > layout.signals.size()
            ? codes.back() >= static_cast<int>(layout.signals[signal].layout.end_byte())
            : state_.z.bool_val(true);
    store.set_if(brings, kept.code, codes[signal]);
    store.clear_if(both(brings, negation(fits)), kept.code);
    if (layout.may_lack(signal)) {
      hear(brings, kept.heard, fits);
    }
  }
  const auto restart_pages = [&](const Logic& logic, const std::vector<RoleState::Clock>& clocks) {
    if (const auto watch = logic.watches.find(message); watch != logic.watches.end()) {
      for (const auto& [signal, timer] : watch->second.page_timers) {
        store.clear_if(both(is_taken, is_carried(layout, signal, codes)),
                       clocks[timer.value()].age);
      }
    }
  };
  restart_pages(state_.role, state_.node_timers);
  restart_pages(state_.monitor, state_.monitor_timers);
}

}  // namespace cw::prove
