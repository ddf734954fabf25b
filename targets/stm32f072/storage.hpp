// Decides when a node's logs are saved, and when flash may be erased.
#pragma once

#include <cstring>
#include <optional>

#include "cw/node.hpp"
#include "record_store.hpp"

namespace cw::mcu {

/// An erase stops the processor for up to 40 ms. It is allowed only when nothing can be late by it:
/// the outputs are safe already, no peer is there, and no frame or timer is due meanwhile.
class EraseGuard {
 public:
  void note_received(Millis now, Reception reception) {
    received_at_ = reception == Reception::ignored ? received_at_ : now;
  }

  void note_sent(Millis now) { sent_at_ = now; }

  template <class Node>
  [[nodiscard]] bool allows(Millis now, const Node& node, bool outputs_are_safe) const {
    return outputs_are_safe && now - received_at_ >= kSilence && now - sent_at_ >= kTimeToSend &&
           node.next_deadline() - now > flash::kLongestErase;
  }

 private:
  static constexpr Duration kSilence = 10'000;

  /// After this long with no new frame, either none is due or nobody acknowledges them.
  static constexpr Duration kTimeToSend = 20;

  Millis received_at_ = 0;
  Millis sent_at_ = 0;
};

/// Saves logs that have changed: once in each interval, and when the outputs have gone safe, since
/// the power may be switched off after a charge.
template <class Node, Duration Interval>
class LogKeeper {
 public:
  /// Gives nothing if no logs are stored.
  std::optional<LogLoad> load(RecordStore& store, Node& node) {
    const RecordStore::Record record = store.open();
    if (record.bytes == nullptr) {
      return std::nullopt;
    }
    const LogLoad outcome =
        node.load_logs(record.bytes, record.length + RecordStore::kChecksumBytes);
    saved_ = node.logs();
    return outcome;
  }

  /// Settings that a master has stored do not wait for the interval.
  template <class Test>
  void hurry_if(Millis now, Test has_other_settings) {
    if (now - checked_at_ >= kShortestInterval && now - compared_at_ >= kTimeBetweenComparisons) {
      compared_at_ = now;
      checked_at_ = has_other_settings(saved_) ? now - Interval : checked_at_;
    }
  }

  void update(Millis now, RecordStore& store, const Node& node, bool outputs_are_safe) {
    was_active_ = was_active_ || !outputs_are_safe;
    const bool has_ended = was_active_ && outputs_are_safe;
    if (store.is_writing() || now - checked_at_ < (has_ended ? kShortestInterval : Interval)) {
      return;
    }
    // The last blank page is kept for the end of the charge.
    if (!outputs_are_safe && !store.has_blank_pages(2)) {
      checked_at_ = now;
      return;
    }
    if (!is_saved_ || store.has_failed() ||
        std::memcmp(&saved_, &node.logs(), sizeof saved_) != 0) {
      saved_ = node.logs();
      // The store adds the checksum two bytes at a time. All at once it would hold up the loop.
      log_record::save_without_checksum(saved_, record_.data());
      is_saved_ = store.write(record_.data(), Word{sizeof record_} - RecordStore::kChecksumBytes);
    }
    checked_at_ = now;
    was_active_ = !outputs_are_safe || !is_saved_;
  }

 private:
  static constexpr Duration kShortestInterval = 1000;
  static constexpr Duration kTimeBetweenComparisons = 100;
  static_assert(sizeof(typename Node::LogRecord) <=
                RecordStore::kLongestRecord + RecordStore::kChecksumBytes);

  typename Node::Logs saved_{};
  typename Node::LogRecord record_{};
  Millis checked_at_ = 0;
  Millis compared_at_ = 0;
  bool is_saved_ = true;  ///< Whether the store has accepted `saved_`.
  bool was_active_ = false;
};

}  // namespace cw::mcu
