#include "tools/verify/explore/frame_list_pool.hpp"

#include <array>
#include <cstring>

namespace cw::explore {
namespace {

using FrameKey = std::array<Id, 9>;

}  // namespace

FrameListPool::FrameListPool(const Model& model)
    : model_(model), frames_(std::tuple_size_v<FrameKey>) {
  lists_.insert(std::array<Id, kColumns>{}.data());
}

Id FrameListPool::add(const FrameInFlight& in_flight) {
  const Frame& frame = in_flight.frame;
  FrameKey key{0,
               0,
               frame.id,
               Id{frame.extended},
               frame.length,
               frame.bus,
               static_cast<Id>(in_flight.sender.value()),
               in_flight.model_id,
               Id{in_flight.is_late}};
  std::memcpy(key.data(), frame.data.data(), frame.data.size());
  const auto [id, is_new] = frames_.insert(key.data());
  if (is_new) {
    sent_.push_back({in_flight, in_flight.message_in(model_)});
  }
  return id;
}

Id FrameListPool::add(const WholeMessage& whole) {
  const auto [found, is_new] = whole_ids_.try_emplace(
      {whole.message, {whole.data, whole.data + whole.length}}, static_cast<Id>(wholes_.size()));
  if (is_new) {
    wholes_.push_back({whole.message, found->first.second.data(), whole.length});
  }
  return found->second;
}

Id FrameListPool::link(Id frame, Id list, Id time) {
  return lists_.insert(std::array{frame, list, time, length(list) + 1}.data()).first;
}

Id FrameListPool::delay(Id delayed, Id frame, Id time) {
  if (delayed != 0 && time_left(delayed) <= time) {
    return link(head(delayed), delay(tail(delayed), frame, time), time_left(delayed));
  }
  FrameInFlight late = sent_[frame];
  late.is_late = true;
  return link(add(late), delayed, time);
}

Id FrameListPool::elapse(Id& delayed, Id time) {
  if (delayed == 0) {
    return 0;
  }
  const Id first = std::exchange(delayed, tail(delayed));
  const Id due = elapse(delayed, time);
  if (time_left(first) == time) {
    return prepend(head(first), due);
  }
  delayed = link(head(first), delayed, time_left(first) - time);
  return due;
}

}  // namespace cw::explore
