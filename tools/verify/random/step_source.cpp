#include "tools/verify/random/step_source.hpp"

#include <algorithm>

#include "tools/verify/random/canopen_frames.hpp"

namespace cw {
namespace {

/// Simulating a wait takes time in proportion to its frames, so waits are limited to this many
/// cycles.
constexpr std::int64_t kMostCycles = 50'000;

/// A timeout of more cycles than this is aimed at less often.
constexpr std::int64_t kManyCycles = 300;

constexpr std::int64_t kUsualPeriod = 100;

template <class T>
void sort_and_thin(std::vector<T>& items) {
  std::sort(items.begin(), items.end());
  items.erase(std::unique(items.begin(), items.end()), items.end());
}

/// A frame of a transfer, or of an answer to one, that comes out of its turn.
Frame stray_transport_frame(const Message& message, Rng& rng) {
  const J1939& group = message.j1939.value();
  const j1939::Link link{static_cast<std::uint8_t>(message.bus),
                         static_cast<std::uint8_t>(message.id), group.destination};
  const auto answer = [&](j1939::Control control) {
    return j1939::management(link.back(), control,
                             static_cast<std::uint32_t>(rng.below(4) << 8U | rng.below(4)),
                             group.pgn);
  };
  return rng.pick<Frame>({rng.pick(message.frames_of(message.encode(message.resting_codes()))),
                          j1939::abort(link, j1939::Reason::timeout, group.pgn),
                          answer(j1939::kClearToSend), answer(j1939::kAcknowledgement),
                          answer(j1939::kAbort)});
}

Step step_of(Step::Verb verb) {
  Step step;
  step.verb = verb;
  return step;
}

}  // namespace

std::int64_t StepSource::Pool::draw(Rng& rng) const {
  if (has_gaps || rng.chance(65)) {
    return rng.pick(notable);
  }
  // Often pick between two notable codes, whose gap is usually a tiny part of the whole range.
  const std::size_t first = rng.below(notable.size());
  const std::size_t second = std::min(first + 1, notable.size() - 1);
  return rng.chance(70) ? rng.between(notable[first], notable[second]) : rng.between(low, high);
}

StepSource::Pool StepSource::pool_of(const Type& type, const Rational& initial) const {
  std::vector<Rational> codes{initial, type.codes.low, type.codes.high, type.neutral()};
  if (type.kind == Kind::choice) {
    for (const Label& label : type.enumeration->labels) {
      codes.push_back(label.code);
    }
  }
  for (const auto& [dimension, value] : model_.thresholds.values) {
    const Rational code = ((value - type.offset) / type.step).floor();
    if (type.kind == Kind::number && dimension == type.unit.dimension) {
      codes.insert(codes.end(), {type.codes.clamp(code - 1), type.codes.clamp(code),
                                 type.codes.clamp(code + 1)});
    }
  }
  sort_and_thin(codes);
  Pool pool{{}, type.codes.low.to_int64(), type.codes.high.to_int64(), type.kind == Kind::choice};
  for (const Rational& code : codes) {
    pool.notable.push_back(code.to_int64());
  }
  return pool;
}

StepSource::Pool StepSource::pool_of(const Signal& signal) const {
  const Interval all = signal.layout.codes();
  std::vector<Rational> codes{all.low, all.high, all.clamp(signal.type.codes.low - 1),
                              all.clamp(signal.type.codes.high + 1)};
  for (const Label& label : signal.type.reserved) {
    codes.push_back(label.code);
  }
  codes.insert(codes.end(), signal.accepted.begin(), signal.accepted.end());
  for (const std::int64_t code : pool_of(signal.type, signal.resting_code()).notable) {
    codes.push_back(signal.type.widen(code));
  }
  sort_and_thin(codes);
  Pool pool{{}, all.low.to_int64(), all.high.to_int64(), false};
  for (const Rational& code : codes) {
    pool.notable.push_back(code.to_int64());
  }
  return pool;
}

void StepSource::add_ports(std::size_t role, const std::vector<Port>& ports,
                           std::vector<PortPool>& pools) const {
  for (const Port& port : ports) {
    if (!port.may_vary()) {
      continue;
    }
    pools.push_back({{role, position_of(port, ports), port.initial.to_int64()},
                     pool_of(port.type, port.initial)});
  }
}

void StepSource::add_hints(const std::vector<Step>& steps) {
  for (Step step : steps) {
    step.at.reset();
    step.ports.erase(std::remove_if(step.ports.begin(), step.ports.end(),
                                    [&](const PortCode& ref) {
                                      return !ref.role || model_.wire_to(ref) != nullptr;
                                    }),
                     step.ports.end());
    if ((step.verb == Step::Verb::set && !step.ports.empty()) || step.verb == Step::Verb::send ||
        step.verb == Step::Verb::lose) {
      hints_.push_back(step);
    }
  }
}

StepSource::StepSource(const Model& model) : model_(model), timeouts_(model.thresholds.times) {
  for (const Role& role : model.roles) {
    add_ports(position_of(role, model.roles), role.inputs, inputs_);
    add_ports(position_of(role, model.roles), role.config, config_);
    for (const Device& device : role.devices) {
      devices_.push_back({&device,
                          static_cast<std::uint8_t>(role.config[device.node_id].initial.to_int64()),
                          device.listed()});
    }
  }
  inputs_.erase(
      std::remove_if(inputs_.begin(), inputs_.end(),
                     [&](const PortPool& input) { return model.wire_to(input.ref) != nullptr; }),
      inputs_.end());
  for (const PortPool& input : inputs_) {
    if (element_index(model.input(input.ref).name) == 0 || arrays_.empty()) {
      arrays_.emplace_back();
    }
    arrays_.back().push_back(input);
  }
  for (const Message& message : model.messages) {
    std::vector<Pool>& pools = signals_.emplace_back();
    for (const Signal& signal : message.signals) {
      pools.push_back(pool_of(signal));
    }
    periods_.push_back(message.period.value_or(kUsualPeriod));
  }
  periods_.resize(std::max<std::size_t>(periods_.size(), 1), kUsualPeriod);
  sort_and_thin(periods_);
  timeouts_.push_back(periods_.back());
  for (std::int64_t& timeout : timeouts_) {
    timeout = std::clamp<std::int64_t>(
        timeout, 1, model.messages.empty() ? timeout + 1 : kMostCycles * periods_.front());
  }
  sort_and_thin(timeouts_);
  for (const Scenario& scenario : model.scenarios) {
    add_hints(scenario.steps);
  }
  for (const Property& property : model.properties) {
    add_hints(property.given);
  }
}

Step StepSource::wait(Rng& rng) const {
  std::int64_t timeout = rng.pick(timeouts_);
  if (timeout > kManyCycles * periods_.front() && rng.chance(80)) {
    timeout = rng.pick(periods_);
  }
  const std::int64_t period = rng.pick(periods_);
  Step step;
  step.duration =
      rng.pick<std::int64_t>({period, 2 * period, 3 * period, rng.between(1, period),
                              std::max<std::int64_t>(timeout - 1, 1), timeout, timeout + 1,
                              timeout + 3 * period, rng.between(1, timeout)});
  return step;
}

Step StepSource::set(Rng& rng) const {
  Step step = step_of(Step::Verb::set);
  // A long array is picked no more often than any other input.
  const PortPool& input = rng.pick(rng.pick(arrays_));
  step.ports.push_back(input.ref);
  if (rng.chance(85)) {
    step.ports.back().code = input.pool.draw(rng);
  }
  return step;
}

Step StepSource::disturb(Rng& rng) const {
  Step step =
      step_of(rng.pick<Step::Verb>({Step::Verb::silence, Step::Verb::silence, Step::Verb::resume,
                                    Step::Verb::lose, Step::Verb::reset}));
  const Message& chosen = rng.pick(model_.messages);
  if (step.verb == Step::Verb::reset) {
    step.role = rng.below(model_.roles.size());
    return step;
  }
  step.count = rng.between(1, 6);
  step.skip = rng.chance(50) ? 0 : rng.between(1, 8);
  const bool all_of_sender = rng.chance(40);
  for (const Message& message : model_.messages) {
    if (&message == &chosen || (all_of_sender && message.sender == chosen.sender)) {
      step.messages.push_back(position_of(message, model_.messages));
    }
  }
  return step;
}

Step StepSource::forge(Rng& rng) const {
  Step step = step_of(Step::Verb::send);
  const std::size_t message = rng.below(signals_.size());
  step.messages = {message};
  step.repeat = model_.messages[message].period && rng.chance(50);
  const std::vector<Pool>& pools = signals_[message];
  const std::size_t first = rng.below(std::max<std::size_t>(pools.size(), 1));
  for (std::size_t signal = 0; signal < pools.size(); ++signal) {
    const Signal& layout = model_.messages[message].signals[signal];
    const bool is_worked_out = layout.counter || layout.checksum;
    if (signal == first || (rng.below(2 * pools.size()) == 0 && !is_worked_out)) {
      step.signals.push_back({signal, pools[signal].draw(rng)});
    }
  }
  return step;
}

Step StepSource::garbage(Rng& rng, bool may_forge) const {
  const Message& message = rng.pick(model_.messages);
  Step step = step_of(Step::Verb::frame);
  Frame& frame = step.frame = message.pack(message.resting_codes());
  if (message.is_long() && may_forge && rng.chance(70)) {
    frame = stray_transport_frame(message, rng);
    return step;
  }
  frame.length = static_cast<std::uint8_t>(rng.chance(50) ? frame.length : rng.below(9));
  for (std::size_t i = 0; i < frame.data.size(); ++i) {
    frame.data[i] = static_cast<std::uint8_t>(i < frame.length ? rng.any() : 0);
  }
  if (rng.chance(20)) {
    frame.extended = !frame.extended;
    frame.id &= frame.extended ? kMaxExtendedId : kMaxStandardId;
  } else if (rng.chance(20)) {
    frame.id =
        static_cast<std::uint32_t>(rng.any() & (frame.extended ? kMaxExtendedId : kMaxStandardId));
  }
  const std::optional<std::size_t> taken_for = model_.message_of(frame);
  const bool is_whole = taken_for && frame.length >= model_.messages[*taken_for].shortest_length();
  frame.remote = ((is_whole || message.is_long()) && !may_forge) || rng.chance(5);
  return step;
}

Step StepSource::canopen_step(Rng& rng) const {
  const DevicePool& target = rng.pick(devices_);
  const DictionaryEntry& entry = *rng.pick(target.entries);
  const std::int64_t usual = entry.initial ? entry.initial->usual.to_int64() : 0;
  const bool is_application = entry.home == DictionaryEntry::Home::variable;
  // Avoid values near 1 ms for a service's entry: they would only slow the run down.
  const std::int64_t value =
      is_application
          ? pool_of(entry.type, entry.type.neutral()).draw(rng)
          : rng.pick<std::int64_t>({usual, usual ^ 0x80000000, usual + 1, 0, 50, 253, 0xFFFF});
  Step step = step_of(Step::Verb::frame);
  step.frame = canopen_frame(rng, target.node_id, entry, static_cast<std::uint64_t>(value));
  step.frame.bus = static_cast<std::uint8_t>(target.device->bus);
  return step;
}

Step StepSource::step(Rng& rng, bool may_forge) const {
  const std::size_t roll = rng.below(100);
  if (roll < 35 && !inputs_.empty()) {
    return set(rng);
  }
  if (roll < 42 && !hints_.empty()) {
    const Step& hint = rng.pick(hints_);
    return may_forge || hint.verb != Step::Verb::send ? hint : wait(rng);
  }
  if (roll < 47 && !model_.wires.empty()) {
    Step step = step_of(rng.chance(40) ? Step::Verb::silence : Step::Verb::resume);
    step.wires = {rng.below(model_.wires.size())};
    return step;
  }
  if (roll < 65 || model_.messages.empty()) {
    return wait(rng);
  }
  if (roll < 76) {
    return disturb(rng);
  }
  if (roll >= 92 && may_forge && !devices_.empty()) {
    return canopen_step(rng);
  }
  if (roll < 81) {
    return garbage(rng, may_forge);
  }
  return may_forge ? forge(rng) : wait(rng);
}

std::vector<PortCode> StepSource::config(Rng& rng) const {
  std::vector<PortCode> codes;
  for (const PortPool& value : config_) {
    if (rng.below(config_.size()) == 0) {
      codes.push_back(value.ref);
      codes.back().code = value.pool.draw(rng);
    }
  }
  return codes;
}

}  // namespace cw
