// The faults that a scenario or a test injects into the buses.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include "codegen/model/model.hpp"
#include "cw/node.hpp"

namespace cw {

/// A frame that has been sent but not yet delivered.
struct FrameInFlight {
  Frame frame;
  std::optional<std::size_t> sender;  ///< None if it is forged.
  std::uint32_t model_id = frame.id;
  bool is_late = false;

  /// The frame, with the identifier that the model has for it.
  [[nodiscard]] Frame modelled() const {
    Frame copy = frame;
    copy.id = model_id;
    return copy;
  }
  /// The message that the frame is, or is a part of.
  [[nodiscard]] std::optional<std::size_t> message_in(const Model& model) const {
    Frame copy = frame;
    copy.id = model_id == kNoId ? model_id : model_id & ~j1939::kPartOf;
    return model.message_of(copy);
  }
};

class Network {
 public:
  explicit Network(const Model& model);

  /// Applies a step that acts on frames. For `send` and `frame`, returns the frames to put on the
  /// bus.
  std::vector<Frame> apply(const Step& step, std::int64_t now);

  /// Whether a frame that a node has sent gets through now.
  bool carry(const FrameInFlight& in_flight, std::int64_t now);

  /// Notes what the true sender has put into a message.
  void note_sent(std::size_t message, const MessageData& data);
  [[nodiscard]] bool is_broken(std::size_t wire) const { return is_broken_[wire]; }
  /// Whether no frame of the role can have any effect, until the next step.
  [[nodiscard]] bool discards_all_of(std::size_t role) const;

  /// The delayed frames, and the repeats of forged ones, that are due.
  std::vector<FrameInFlight> take_late(std::int64_t now);
  std::vector<Frame> take_repeats(std::int64_t now);
  [[nodiscard]] std::int64_t until_due(std::int64_t now, std::int64_t soonest) const;

 private:
  /// Loses or delays a message's frames from number `first` up to `end`.
  struct LossOrDelay {
    std::int64_t first = 0;
    std::int64_t end = 0;
    std::optional<std::int64_t> delay;
  };

  /// What a forged frame starts from.
  struct Original {
    std::map<std::int64_t, MessageData> pages;  ///< By counter if that picks the page, or else 0.
    std::optional<std::uint32_t> id;
    std::optional<std::int64_t> count;  ///< The latest code of its counter on the bus.
  };
  struct MessageFaults {
    bool silenced = false;
    std::int64_t frames = 0;
    std::vector<LossOrDelay> losses_and_delays;
    std::vector<SignalCode> changes;
    std::optional<std::int64_t> next_repeat;
  };

  struct RepeatedFrame {
    Frame frame;
    std::int64_t period = 0;
    std::int64_t next = 0;
  };

  std::vector<Frame> forge(std::size_t message, const std::vector<SignalCode>& changes);
  void replace_repeated_frame(const Step& step, std::int64_t now);

  const Model& model_;
  std::vector<Original> originals_;                  ///< By message.
  std::vector<bool> is_broken_;                      ///< By wire.
  std::vector<MessageFaults> faults_;                ///< By message.
  std::multimap<std::int64_t, FrameInFlight> late_;  ///< By the time when they are due.
  std::vector<RepeatedFrame> repeated_frames_;       ///< Of `frame` steps.
};

}  // namespace cw
