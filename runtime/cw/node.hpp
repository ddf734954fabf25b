// What the public header of every node shares.
#pragma once

#include <cstdint>

#include "cw/frame.hpp"
#include "cw/time.hpp"

namespace cw {

/// Unless a node is running, its outputs are safe, it sends nothing and it ignores every event.
enum class Status : std::uint8_t {
  stopped,  ///< Not started yet.
  running,
  unsettled,  ///< Its transitions looped without end. Only `start` leaves this status.
};

enum class Reception : std::uint8_t {
  ignored,  ///< Not a message that the role listens to.
  accepted,
  /// Too short, with a wrong checksum or counter, or a PDO with a value out of range. It is
  /// counted, and resets no timeout.
  dropped,
};

/// The model identifier of a frame that matches no message of the model.
inline constexpr std::uint32_t kNoId = 0xFFFFFFFF;

/// The most transitions that one event may cause before the node counts as unsettled.
inline constexpr unsigned kSettleLimit = 256;

/// Called with each transition's number, as on the model's page. It must not call the node.
struct TransitionHook {
  void (*call)(void* context, unsigned transition) = nullptr;
  void* context = nullptr;
};

/// The part of a node that snapshots omit, because it does not affect what the node does next.
struct Core {
  Millis now = 0;
  std::uint32_t dropped_frames = 0;
  TransitionHook hook;
};

}  // namespace cw
