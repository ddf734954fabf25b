#include "tools/verify/explore/disturbances.hpp"

#include <unordered_set>

namespace cw::explore {

Step input_reset(const Model& model) {
  Step step{Step::Verb::set};
  for (const Role& role : model.roles) {
    for (const Port& port : role.inputs) {
      step.ports.push_back({position_of(role, model.roles), position_of(port, role.inputs),
                            port.initial.to_int64()});
    }
  }
  return step;
}

namespace {

// Limits on work, unlike one on time, give the same result on every machine.

/// Until a round has found so many states, it disturbs the earliest first.
constexpr Id kStatesInOrder = 200'000;

/// How many states one pass may add, in a round that others follow and in the last.
constexpr Id kStatesInEarlyRound = 3'000'000;
constexpr Id kStatesInLastRound = 20'000'000;

/// A round multiplies the states by twenty or more. After this many, it only takes a small sample.
constexpr Id kTooManyStates = 1'000'000;
constexpr Id kStatesInSmallSample = 400'000;

/// A sender with one message, or a bus with one sender, adds nothing to the smaller or larger set.
void add_one_sided_silences(Stepper& stepper, Moves& moves) {
  const std::vector<Message>& messages = stepper.model().messages;
  std::vector<std::vector<std::size_t>> alone;
  std::vector<std::vector<std::size_t>> with_sender;
  for (const Message& message : messages) {
    std::vector<std::size_t> of_sender;
    std::size_t on_bus = 0;
    for (const Message& other : messages) {
      on_bus += other.bus == message.bus ? 1 : 0;
      if (other.bus == message.bus && other.sender == message.sender) {
        of_sender.push_back(position_of(other, messages));
      }
    }
    alone.emplace_back(on_bus > 1 ? 1 : 0, position_of(message, messages));
    with_sender.push_back(
        of_sender.size() > 1 && of_sender.size() < on_bus ? of_sender : std::vector<std::size_t>{});
  }
  if (!messages.empty()) {
    moves.insert(moves.end(),
                 {&stepper.prepare_silence(alone), &stepper.prepare_silence(with_sender)});
  }
}

}  // namespace

Disturbances disturbances_within(const Bounds& bounds, Stepper& stepper) {
  const Model& model = stepper.model();
  Disturbances all;
  for (const Values& values : bounds.values) {
    for (const std::int64_t code : values.is_config ? std::set<std::int64_t>{} : values.codes) {
      Step step{Step::Verb::set};
      step.ports = {{values.port.role, values.port.port, code}};
      all.of_inputs.push_back(&stepper.prepare(step));
    }
  }
  if (bounds.loses) {
    all.of_frames.push_back(&stepper.prepare({Step::Verb::lose}));
  }
  for (const std::int64_t delay : bounds.delays) {
    all.of_frames.push_back(&stepper.prepare({Step::Verb::delay, std::nullopt, delay}));
  }
  if (bounds.silences && bounds.silences_one_side) {
    add_one_sided_silences(stepper, all.of_frames);
  }
  for (std::size_t role = 0; bounds.resets && role < model.roles.size(); ++role) {
    Step step{Step::Verb::reset};
    step.role = role;
    all.of_instants.push_back(&stepper.prepare(step));
  }
  for (std::size_t wire = 0; bounds.silences && wire < model.wires.size(); ++wire) {
    for (const Step::Verb verb : {Step::Verb::silence, Step::Verb::resume}) {
      Step step{verb};
      step.wires = {wire};
      all.of_instants.push_back(&stepper.prepare(step));
    }
  }
  std::map<std::size_t, Step> by_bus;
  for (const Message& message : model.messages) {
    by_bus[message.bus].messages.push_back(position_of(message, model.messages));
  }
  for (auto bus = by_bus.begin(); bounds.silences && bus != by_bus.end(); ++bus) {
    for (const Step::Verb verb : {Step::Verb::silence, Step::Verb::resume}) {
      bus->second.verb = verb;
      all.of_instants.push_back(&stepper.prepare(bus->second));
    }
  }
  return all;
}

void Rounds::disturb(std::size_t segment, const Moves& when_settled, const Moves& otherwise,
                     const Choice& is_chosen) {
  const std::deque<PathSegment>& segments = search_.segments();
  const PathSegment& from = segments[segment];
  const Id end =
      segment + 1 < segments.size() ? segments[segment + 1].first : search_.states().size();
  for (Id state = from.first; state < end && !search_.is_stopped(); ++state) {
    if ((disturbances_.spares_scripts && search_.states()[state][kScripted] != 0) ||
        !is_chosen(state)) {
      continue;
    }
    search_.branch(from, state, is_settled(search_.states()[state]) ? when_settled : otherwise);
  }
}

/// The first turn takes one state of every situation, however rare. Each further turn takes an
/// equal share of the rest.
void Rounds::sample(const Pass& pass, Id begin, Id end, Id most_states) {
  constexpr std::uint8_t kTurns = 100;
  std::vector<std::uint8_t> turns;
  std::unordered_set<std::uint64_t> situations;
  for (Id state = begin; state < end; ++state) {
    const bool is_first = situations.insert(search_.situation_of(state)).second;
    turns.push_back(static_cast<std::uint8_t>(is_first ? 0 : 1 + (mix(0, state) >> 16U) % kTurns));
  }
  for (int turn = 0; turn <= kTurns && !search_.is_stopped(); ++turn) {
    bool is_whole = true;
    pass([&](Id state) {
      return state < end && turns[state - begin] == turn &&
             (is_whole = search_.states().size() <= most_states);
    });
    if (!is_whole) {
      percent_sampled_ = std::min(std::max(turn - 1, 0), percent_sampled_.value_or(kTurns));
      return;
    }
  }
}

void Rounds::run(bool is_last, bool may_sample) {
  if (is_last) {
    search_.keep_only_settled();
  }
  const std::size_t first = std::exchange(done_, search_.segments().size());
  const Id end = search_.states().size();
  const auto change_inputs = [&](bool is_faulty, const Choice& is_chosen) {
    for (std::size_t segment = first; segment < done_; ++segment) {
      if (search_.segments()[segment].is_faulty == is_faulty) {
        disturb(segment, disturbances_.of_inputs, {}, is_chosen);
      }
    }
  };
  // Fault-free segments go first, so that a state's recorded path has no fault unless it needs one.
  const Pass without_faults = [&](const Choice& is_chosen) { change_inputs(false, is_chosen); };
  const Pass with_faults = [&](const Choice& is_chosen) {
    change_inputs(true, is_chosen);
    for (std::size_t segment = first; segment < done_; ++segment) {
      disturb(segment, disturbances_.of_instants, disturbances_.of_frames, is_chosen);
    }
  };
  const Id allowed = end > kTooManyStates ? kStatesInSmallSample
                                          : (is_last ? kStatesInLastRound : kStatesInEarlyRound);
  for (const Pass& pass : {without_faults, with_faults}) {
    const Id before = search_.states().size();
    bool is_whole = true;
    pass([&](Id /*state*/) {
      return is_whole = !may_sample || search_.states().size() - before < kStatesInOrder;
    });
    if (!is_whole) {
      sample(pass, search_.segments()[first].first, end, before + allowed);
    }
  }
}

}  // namespace cw::explore
