// A capture's frames, each matched to its message.
#pragma once

#include "tools/capture/decode/transfers.hpp"
#include "tools/capture/read/capture.hpp"

namespace cw::decode {

class MatchedFrames {
 public:
  struct Source {
    std::string path;  ///< "-" is standard input.
    std::vector<std::string> buses;
    CaptureOptions options;  ///< All but `usual_length`.
    std::function<void()> before_waiting;
  };

  MatchedFrames(const MessageTable& message_table, const Source& source);

  /// A transfer follows the frame that ends it. Returns false at the end.
  bool next(MatchedFrame& matched);

  [[nodiscard]] const Capture& capture() const { return capture_; }

  [[nodiscard]] bool has_assigned_channels() const { return lookup_.has_assignments(); }

 private:
  [[nodiscard]] CaptureOptions with_usual_lengths(CaptureOptions options);
  void hint_at_source_address(const Record& record);

  const MessageTable& message_table_;
  std::function<void(const std::string&)> warn_;
  std::vector<bool> was_hinted_at_;  ///< By entry.
  MessageLookup lookup_;
  Transfers transfers_{message_table_, lookup_};
  Capture capture_;
};

}  // namespace cw::decode
