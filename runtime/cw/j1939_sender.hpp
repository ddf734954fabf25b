// The sending side of J1939-21 transport on one link. One transfer is open at a time.
#pragma once

#include <array>

#include "cw/j1939.hpp"
#include "cw/raw.hpp"
#include "cw/time.hpp"

namespace cw::j1939 {

/// It sends `Count` messages of up to `Longest` bytes. Each call gets their `Group`s.
template <std::size_t Longest, std::size_t Count>
class Sender {
 public:
  using Groups = std::array<Group, Count>;

  /// Builds the next frame, if any. If no transfer is open, `build(which, bytes)` is asked for each
  /// message in turn, and says whether that one is due. `has_begun` tells of a new transfer.
  template <class Build>
  constexpr bool take(const Link& link, const Groups& groups, Frame& frame, bool& has_begun,
                      const Build& build) {
    if (phase_ == Phase::idle) {
      has_begun = begin(build);
      if (has_begun) {
        for (std::size_t i = groups[which_].length; i < Longest; ++i) {
          buffer_[i] = 0;
        }
        frame = announcement(link, groups[which_].pgn, groups[which_].length);
        next_ = 1;
        last_ = link.is_broadcast() ? packets(groups) : 0;
        enter(link.is_broadcast() ? Phase::sending : Phase::waiting);
      }
      return has_begun;
    }
    const Group& group = groups[which_];
    if (phase_ == Phase::aborting) {
      frame = abort(link, reason_, group.pgn);
      close();
      return true;
    }
    if (phase_ != Phase::sending || age_ < group.packet_gap) {
      return false;
    }
    frame = packet(link, next_, buffer_.data(), group.length);
    if (next_ < last_) {
      ++next_;
      enter(Phase::sending);
    } else if (link.is_broadcast()) {
      close();
    } else {
      enter(Phase::waiting);
    }
    return true;
  }

  /// Returns whether the frame was the receiver's answer to the open transfer.
  constexpr bool receive(const Link& link, const Groups& groups, const Frame& frame) {
    if (phase_ == Phase::idle || phase_ == Phase::aborting || link.is_broadcast() ||
        !link.back().manages(frame) || pgn_in(frame) != groups[which_].pgn) {
      return false;
    }
    const std::uint8_t control = frame.data[0];
    const bool has_sent_all = phase_ != Phase::sending && last_ == packets(groups);
    if (control == kAbort || (control == kAcknowledgement && has_sent_all)) {
      close();
    } else if (control != kClearToSend) {
      return false;
    } else if (frame.data[1] == 0) {
      enter(Phase::held);
    } else if (frame.data[2] == 0 || frame.data[2] > packets(groups)) {
      give_up(Reason::bad_sequence);
    } else {
      next_ = frame.data[2];
      last_ =
          static_cast<std::uint8_t>(lesser<unsigned>(next_ + frame.data[1] - 1U, packets(groups)));
      enter(Phase::sending);
      age_ = groups[which_].packet_gap;
    }
    return true;
  }

  /// A transfer whose frames the port does not take is dropped, so that no old data go out later.
  constexpr void elapse(Duration time) {
    if (phase_ == Phase::idle) {
      return;
    }
    if (time < limit() - age_) {
      age_ = static_cast<std::uint16_t>(age_ + time);
    } else if (phase_ == Phase::waiting || phase_ == Phase::held) {
      give_up(Reason::timeout);
    } else {
      close();
    }
  }

  [[nodiscard]] constexpr Duration until(const Groups& groups, Duration soonest) const {
    const Duration gap = groups[which_].packet_gap;
    const Duration due = phase_ == Phase::sending && age_ < gap ? gap : limit();
    return phase_ == Phase::idle ? soonest : lesser(due - age_, soonest);
  }

  /// The message of the latest transfer.
  [[nodiscard]] constexpr const Group& group(const Groups& groups) const { return groups[which_]; }
  [[nodiscard]] constexpr WholeMessage whole(const Groups& groups) const {
    return {groups[which_].message, buffer_.data(), groups[which_].length};
  }

  template <class Archive, class Self>
  static constexpr void archive(Archive& bytes, Self& self) {
    bytes.field(self.phase_, 3, 0, raw(Phase::aborting));
    bytes.field(self.reason_, 3, 0, 7);
    bytes.field(self.which_, 16, 0, Count - 1);
    bytes.field(self.next_, 8, self.phase_ == Phase::sending ? 1 : 0, 0xFF);
    bytes.field(self.last_, 8, 0, 0xFF);
    bytes.field(self.age_, 11, 0, static_cast<std::uint16_t>(self.limit() - 1));
    archive_buffer(bytes, self.buffer_, self.phase_ == Phase::idle ? 0 : Longest);
  }

 private:
  enum class Phase : std::uint8_t { idle, waiting, held, sending, aborting };

  [[nodiscard]] constexpr std::uint8_t packets(const Groups& groups) const {
    return static_cast<std::uint8_t>(packets_in(groups[which_].length));
  }

  [[nodiscard]] constexpr Duration limit() const {
    return phase_ == Phase::waiting ? kT3 : (phase_ == Phase::held ? kT4 : kT1);
  }

  /// The messages take turns, so that one whose transfers time out cannot starve the others.
  template <class Build>
  constexpr bool begin(const Build& build) {
    for (std::size_t tried = 1; tried <= Count; ++tried) {
      const auto which = static_cast<std::uint16_t>((which_ + tried) % Count);
      if (build(which, buffer_.data())) {
        which_ = which;
        return true;
      }
    }
    which_ = Count - 1;
    return false;
  }

  constexpr void enter(Phase phase) {
    phase_ = phase;
    age_ = 0;
  }

  constexpr void give_up(Reason reason) {
    reason_ = reason;
    enter(Phase::aborting);
  }

  constexpr void close() {
    enter(Phase::idle);
    reason_ = Reason::none;
    next_ = last_ = 0;
  }

  Phase phase_ = Phase::idle;
  Reason reason_ = Reason::none;
  std::uint16_t which_ = Count - 1;
  std::uint8_t next_ = 0;
  std::uint8_t last_ = 0;  ///< The last packet of the window that the receiver has granted.
  std::uint16_t age_ = 0;
  std::array<std::uint8_t, Longest> buffer_{};
};

}  // namespace cw::j1939
