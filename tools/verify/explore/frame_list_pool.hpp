// Gives an ID to each distinct frame and list of frames. The empty list has ID 0.
#pragma once

#include <optional>

#include "tools/sim/network.hpp"
#include "tools/verify/explore/state_table.hpp"

namespace cw::explore {

class FrameListPool {
 public:
  struct Sent : FrameInFlight {
    std::optional<std::size_t> message;
  };

  explicit FrameListPool(const Model& model);

  Id add(const FrameInFlight& in_flight);
  const Sent& operator[](Id frame) const { return sent_[frame]; }
  /// A long message. None has ID 0.
  Id add(const WholeMessage& whole);
  [[nodiscard]] const WholeMessage& whole(Id id) const { return wholes_[id]; }

  [[nodiscard]] Id head(Id list) const { return lists_[list][kHead]; }
  [[nodiscard]] Id tail(Id list) const { return lists_[list][kTail]; }
  [[nodiscard]] Id length(Id list) const { return lists_[list][kLength]; }
  Id prepend(Id frame, Id list) { return link(frame, list, 0); }
  Id join(Id front, Id back) {
    if (front == 0 || back == 0) {
      return front | back;
    }
    return prepend(head(front), join(tail(front), back));
  }

  // A list of delayed frames is sorted soonest first, and stores each frame's remaining time.
  [[nodiscard]] Id time_left(Id delayed) const { return lists_[delayed][kTime]; }
  Id delay(Id delayed, Id frame, Id time);

  /// Lets `time` pass, removes the frames that are then due from `delayed`, and returns them.
  Id elapse(Id& delayed, Id time);

 private:
  enum Column : std::uint8_t { kHead, kTail, kTime, kLength, kColumns };

  Id link(Id frame, Id list, Id time);

  const Model& model_;
  StateTable frames_;
  std::vector<Sent> sent_;
  StateTable lists_{kColumns};
  std::map<std::pair<int, MessageData>, Id> whole_ids_;
  std::vector<WholeMessage> wholes_{WholeMessage{}};
};

}  // namespace cw::explore
