#include "tools/sim/network.hpp"

#include <algorithm>

namespace cw {

namespace {

std::int64_t page_of(const Message& message, std::int64_t count) {
  const bool has_pages =
      std::any_of(message.signals.begin(), message.signals.end(), [&](const Signal& signal) {
        return signal.multiplexing && signal.multiplexing->selector == message.counter();
      });
  return has_pages ? count : 0;
}

/// The message at the addresses that one of its frames has shown.
Message readdressed(Message message, std::uint32_t id) {
  if (message.is_long() && message.j1939) {
    message.j1939->destination = static_cast<std::uint8_t>(id >> 8U);
    id = (message.id & ~0xFFU) | (id & 0xFFU);
  }
  message.id = id;
  return message;
}

}  // namespace

Network::Network(const Model& model)
    : model_(model),
      originals_(model.messages.size()),
      is_broken_(model.wires.size()),
      faults_(model.messages.size()) {}

void Network::note_sent(std::size_t message, const MessageData& data) {
  const Message& layout = model_.messages[message];
  if (data.size() != layout.length) {
    return;
  }
  Original& original = originals_[message];
  const std::optional<std::size_t> counter = layout.counter();
  const std::int64_t count = counter ? layout.signals[*counter].layout.read(data.data()) : 0;
  original.pages[counter ? page_of(layout, count) : 0] = data;
  if (counter && !faults_[message].silenced) {
    original.count = count;
  }
}

/// The counter goes on and the checksum is right, unless `changes` has them.
std::vector<Frame> Network::forge(std::size_t message, const std::vector<SignalCode>& changes) {
  const Message& layout = model_.messages[message];
  Original& original = originals_[message];
  const auto change_of = [&](std::optional<std::size_t> signal) {
    return std::find_if(changes.begin(), changes.end(),
                        [&](const SignalCode& change) { return change.signal == signal; });
  };
  std::vector<std::int64_t> codes = layout.resting_codes();
  const std::optional<std::size_t> counter = layout.counter();
  if (counter) {
    const auto given = change_of(counter);
    if (given != changes.end()) {
      codes[*counter] = given->code;
    } else if (original.count) {
      codes[*counter] = layout.signals[*counter].counter.value().after(*original.count);
    }
    original.count = codes[*counter];
  }
  const auto page = original.pages.find(counter ? page_of(layout, codes[*counter]) : 0);
  MessageData data = page != original.pages.end() ? page->second : layout.encode(codes);
  if (counter) {
    layout.signals[*counter].layout.write(data.data(), codes[*counter]);
  }
  for (const SignalCode& change : changes) {
    layout.signals[change.signal].layout.write(data.data(), change.code);
  }
  if (change_of(layout.checksum()) == changes.end()) {
    layout.seal(data);
  }
  return layout.addressing && original.id ? readdressed(layout, *original.id).frames_of(data)
                                          : layout.frames_of(data);
}

void Network::replace_repeated_frame(const Step& step, std::int64_t now) {
  const auto has_same_id = [&frame = step.frame](const RepeatedFrame& repeated) {
    return repeated.frame.id == frame.id && repeated.frame.extended == frame.extended &&
           repeated.frame.bus == frame.bus;
  };
  repeated_frames_.erase(
      std::remove_if(repeated_frames_.begin(), repeated_frames_.end(), has_same_id),
      repeated_frames_.end());
  if (step.duration > 0) {
    repeated_frames_.push_back({step.frame, step.duration, now + step.duration});
  }
}

std::vector<Frame> Network::apply(const Step& step, std::int64_t now) {
  if (step.verb == Step::Verb::frame) {
    replace_repeated_frame(step, now);
    return {step.frame};
  }
  if (step.verb == Step::Verb::send) {
    const std::size_t message = step.messages.front();
    if (step.repeat) {
      MessageFaults& faults = faults_[message];
      faults.silenced = true;
      faults.changes = step.signals;
      faults.next_repeat = now + model_.messages[message].period.value();
    }
    return forge(message, step.signals);
  }
  for (const std::size_t message : step.messages) {
    MessageFaults& faults = faults_[message];
    const std::int64_t first = faults.frames + step.skip;
    if (step.verb == Step::Verb::lose) {
      faults.losses_and_delays.push_back({first, first + step.count});
    } else if (step.verb == Step::Verb::delay) {
      faults.losses_and_delays.push_back({first, first + 1, step.duration});
    } else {
      faults = {step.verb == Step::Verb::silence};
    }
  }
  for (const std::size_t wire : step.wires) {
    is_broken_[wire] = step.verb == Step::Verb::silence;
  }
  return {};
}

bool Network::carry(const FrameInFlight& in_flight, std::int64_t now) {
  const std::optional<std::size_t> message = in_flight.message_in(model_);
  if (!message) {
    return true;
  }
  MessageFaults& faults = faults_[*message];
  if (!in_flight.is_late) {
    originals_[*message].id = in_flight.frame.id;
    if (!model_.messages[*message].is_long()) {
      note_sent(*message, data_of(in_flight.frame));
    }
    const std::int64_t number = faults.frames++;
    for (const LossOrDelay& fault : faults.losses_and_delays) {
      if (fault.first <= number && number < fault.end) {
        if (fault.delay) {
          late_.emplace(now + *fault.delay, in_flight)->second.is_late = true;
        }
        return false;
      }
    }
  }
  return !faults.silenced;
}

bool Network::discards_all_of(std::size_t role) const {
  return std::all_of(model_.messages.begin(), model_.messages.end(), [&](const Message& message) {
    const MessageFaults& faults = faults_[position_of(message, model_.messages)];
    return message.sender != role ||
           (faults.silenced && !faults.next_repeat && faults.losses_and_delays.empty());
  });
}

std::vector<FrameInFlight> Network::take_late(std::int64_t now) {
  std::vector<FrameInFlight> frames_in_flight;
  for (; !late_.empty() && late_.begin()->first == now; late_.erase(late_.begin())) {
    frames_in_flight.push_back(late_.begin()->second);
  }
  return frames_in_flight;
}

std::vector<Frame> Network::take_repeats(std::int64_t now) {
  std::vector<Frame> frames;
  for (std::size_t message = 0; message < faults_.size(); ++message) {
    MessageFaults& faults = faults_[message];
    if (faults.next_repeat == now) {
      faults.next_repeat = now + model_.messages[message].period.value();
      const std::vector<Frame> forged = forge(message, faults.changes);
      frames.insert(frames.end(), forged.begin(), forged.end());
    }
  }
  for (RepeatedFrame& repeated : repeated_frames_) {
    if (repeated.next == now) {
      repeated.next += repeated.period;
      frames.push_back(repeated.frame);
    }
  }
  return frames;
}

std::int64_t Network::until_due(std::int64_t now, std::int64_t soonest) const {
  for (const MessageFaults& faults : faults_) {
    soonest = faults.next_repeat ? std::min(soonest, *faults.next_repeat - now) : soonest;
  }
  for (const RepeatedFrame& repeated : repeated_frames_) {
    soonest = std::min(soonest, repeated.next - now);
  }
  return late_.empty() ? soonest : std::min(soonest, late_.begin()->first - now);
}

}  // namespace cw
