#include "targets/sim/network.hpp"

#include <algorithm>

namespace cw {

Network::Network(const Model& model) : model_(model), lanes_(model.messages.size()) {}

Frame Network::forge(std::size_t message, const std::vector<SignalCode>& changes) const {
  const Message& layout = model_.messages[message];
  const Frame& latest = lanes_[message].latest;
  Frame frame = layout.matches(latest) && latest.length == layout.length
                    ? latest
                    : layout.pack(layout.resting_codes());
  for (const SignalCode& change : changes) {
    layout.signals[change.signal].layout.write(frame.data, change.code);
  }
  return frame;
}

std::optional<Frame> Network::apply(const Step& step, std::int64_t now) {
  if (step.verb == Step::Verb::send) {
    const std::size_t message = step.messages.front();
    if (step.repeat) {
      Lane& lane = lanes_[message];
      lane.silenced = true;
      lane.changes = step.signals;
      lane.next_repeat = now + model_.messages[message].period.value();
    }
    return forge(message, step.signals);
  }
  for (const std::size_t message : step.messages) {
    Lane& lane = lanes_[message];
    if (step.verb == Step::Verb::lose) {
      lane.to_skip = step.skip;
      lane.to_lose = step.count;
    } else {
      lane = {lane.latest, step.verb == Step::Verb::silence, 0, 0, {}, std::nullopt};
    }
  }
  return std::nullopt;
}

bool Network::carry(const Frame& frame) {
  const std::optional<std::size_t> message = model_.message_of(frame);
  if (!message) {
    return true;
  }
  Lane& lane = lanes_[*message];
  lane.latest = frame;
  const bool lost = lane.to_skip == 0 && lane.to_lose > 0;
  lane.to_skip -= lane.to_skip > 0 ? 1 : 0;
  lane.to_lose -= lost ? 1 : 0;
  return !lost && !lane.silenced;
}

std::vector<Frame> Network::take_repeats(std::int64_t now) {
  std::vector<Frame> frames;
  for (std::size_t message = 0; message < lanes_.size(); ++message) {
    Lane& lane = lanes_[message];
    if (lane.next_repeat == now) {
      lane.next_repeat = now + model_.messages[message].period.value();
      frames.push_back(forge(message, lane.changes));
    }
  }
  return frames;
}

std::int64_t Network::until_repeat(std::int64_t now, std::int64_t soonest) const {
  for (const Lane& lane : lanes_) {
    soonest = lane.next_repeat ? std::min(soonest, *lane.next_repeat - now) : soonest;
  }
  return soonest;
}

}  // namespace cw
