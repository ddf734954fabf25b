// The receiving side of J1939-21 transport on one link. A message arrives whole or not at all.
#pragma once

#include <array>

#include "cw/j1939.hpp"
#include "cw/raw.hpp"
#include "cw/time.hpp"

namespace cw::j1939 {

/// What a frame was to a receiver.
enum class Progress : std::uint8_t { ignored, taken, complete };

/// It takes `Count` messages, and keeps the first `Longest` bytes of one. Unless it `Answers`, it
/// only listens to a broadcast, or to a transfer that another node acknowledges.
template <std::size_t Longest, std::size_t Count, bool Answers>
class Receiver {
 public:
  using Groups = std::array<Group, Count>;

  constexpr Progress receive(const Link& link, const Groups& groups, const Frame& frame) {
    if (link.carries(frame, kDataPgn)) {
      return is_open() && frame.length >= 1 ? take_packet(frame) : Progress::ignored;
    }
    if (!link.manages(frame)) {
      return Progress::ignored;
    }
    if (frame.data[0] == (link.is_broadcast() ? kBroadcast : kRequestToSend)) {
      open(groups, frame);
    } else if (frame.data[0] == kAbort && is_open() && pgn_in(frame) == pgn_) {
      close(Answer::none);
    } else {
      return Progress::ignored;
    }
    return Progress::taken;
  }

  /// Builds the answer that is due, if any.
  constexpr bool take(const Link& link, Frame& frame) {
    if (answer_ == Answer::none) {
      return false;
    }
    if (answer_ == Answer::clear_to_send) {
      frame = management(link.back(), kClearToSend,
                         0xFF0000U | (received_ + 1U) << 8U | (granted_ - received_), pgn_);
      answer_ = Answer::none;
      left_ = kT2;
      return true;
    }
    frame = answer_ == Answer::acknowledgement
                ? management(link.back(), kAcknowledgement, packets_in(size_) << 16U | size_, pgn_)
                : abort(link.back(), static_cast<Reason>(answer_), pgn_);
    close(Answer::none);
    return !link.is_broadcast();
  }

  constexpr void elapse(Duration time) {
    if (time < left_) {
      left_ = static_cast<std::uint16_t>(left_ - time);
    } else if (left_ > 0) {
      close(is_open() ? Answer::timeout : Answer::none);
    }
  }

  [[nodiscard]] constexpr Duration until(Duration soonest) const {
    return left_ > 0 ? lesser<Duration>(left_, soonest) : soonest;
  }

  /// The message that `receive` has just called complete.
  [[nodiscard]] constexpr WholeMessage whole(const Groups& groups) const {
    return {groups[completed_].message, buffer_.data(), lesser(length_, groups[completed_].length)};
  }

  template <class Archive, class Self>
  static constexpr void archive(Archive& bytes, Self& self) {
    bytes.field(self.answer_, 4, 0, raw(Answer::acknowledgement));
    bytes.field(self.which_, 16, 0, Count - 1);
    bytes.field(self.pgn_, 24, 0, 0xFFFFFF);
    bytes.field(self.size_, 11, 0, kLongestMessage);
    bytes.field(self.window_, 8, 0, 0xFF);
    bytes.field(self.granted_, 8, 0, 0xFF);
    bytes.field(self.received_, 8, 0, 0xFF);
    bytes.field(self.left_, 11, 0, kT2);
    archive_buffer(bytes, self.buffer_, self.received_ * kBytesInPacket);
  }

 private:
  /// The codes of the aborts are their reasons.
  enum class Answer : std::uint8_t {
    none = 0,
    no_resources = raw(Reason::no_resources),
    timeout = raw(Reason::timeout),
    bad_sequence = raw(Reason::bad_sequence),
    clear_to_send,
    acknowledgement,
  };

  [[nodiscard]] constexpr bool is_open() const { return granted_ != 0; }

  /// A new announcement ends the open transfer, since its sender has given that up.
  constexpr void open(const Groups& groups, const Frame& frame) {
    close(Answer::none);
    const unsigned size = unsigned{frame.data[2]} << 8U | frame.data[1];
    std::uint16_t which = 0;
    while (which < Count && groups[which].pgn != pgn_in(frame)) {
      ++which;
    }
    pgn_ = pgn_in(frame);
    if (which == Count || size == 0 || packets_in(size) != frame.data[3]) {
      close(Answer::no_resources);
      return;
    }
    which_ = which;
    size_ = static_cast<std::uint16_t>(size);
    window_ = Answers && frame.data[4] != 0 ? frame.data[4] : 0xFF;
    grant();
    left_ = frame.data[0] == kBroadcast ? kT1 : kT2;
  }

  constexpr void grant() {
    granted_ = static_cast<std::uint8_t>(lesser<unsigned>(received_ + window_, packets_in(size_)));
    answer_ = Answers ? Answer::clear_to_send : Answer::none;
  }

  constexpr Progress take_packet(const Frame& frame) {
    const unsigned number = frame.data[0];
    if (number >= 1 && number <= received_) {
      return Progress::taken;  // A repeat.
    }
    const unsigned first = received_ * kBytesInPacket;
    const unsigned count = lesser(kBytesInPacket, size_ - first);
    if (number != received_ + 1U || frame.length < 1 + count) {
      close(Answer::bad_sequence);
      return Progress::taken;
    }
    for (unsigned i = 0; i < kBytesInPacket && first + i < Longest; ++i) {
      buffer_[first + i] = i < count ? frame.data[i + 1] : 0;
    }
    ++received_;
    left_ = kT1;
    answer_ = Answer::none;
    if (received_ < packets_in(size_)) {
      if (received_ == granted_) {
        grant();
      }
      return Progress::taken;
    }
    completed_ = which_;
    length_ = size_;
    close(Answer::acknowledgement);
    return Progress::complete;
  }

  /// Keeps only what the answer needs. One that the port does not take in time is dropped.
  constexpr void close(Answer answer) {
    answer_ = Answers ? answer : Answer::none;
    pgn_ = answer_ != Answer::none ? pgn_ : 0;
    size_ = answer_ == Answer::acknowledgement ? size_ : 0;
    left_ = answer_ != Answer::none ? kT2 : 0;
    which_ = 0;
    window_ = granted_ = received_ = 0;
  }

  Answer answer_ = Answer::none;
  std::uint8_t window_ = 0;   ///< The most packets that the sender wants granted at once.
  std::uint8_t granted_ = 0;  ///< The last packet that is granted. Zero while nothing is open.
  std::uint8_t received_ = 0;
  std::uint16_t which_ = 0;
  std::uint16_t size_ = 0;
  std::uint16_t left_ = 0;  ///< The time until the timeout.
  std::uint32_t pgn_ = 0;

  // Only `whole` reads these two.
  std::uint16_t completed_ = 0;
  std::uint16_t length_ = 0;
  std::array<std::uint8_t, Longest> buffer_{};
};

}  // namespace cw::j1939
