// What becomes of frames on their way: the faults that a scenario or a test puts on the buses.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "codegen/model/model.hpp"

namespace cw {

class Network {
 public:
  explicit Network(const Model& model);

  /// For `silence`, `resume`, `lose` and `send`. The last gives a frame to put on the bus.
  std::optional<Frame> apply(const Step& step, std::int64_t now);

  /// Whether a frame that a node has sent gets through.
  bool carry(const Frame& frame);

  /// The repeats of `send` steps that are due.
  std::vector<Frame> take_repeats(std::int64_t now);
  [[nodiscard]] std::int64_t until_repeat(std::int64_t now, std::int64_t soonest) const;

 private:
  struct Lane {
    Frame latest;  ///< From the true sender.
    bool silenced = false;
    std::int64_t to_skip = 0;
    std::int64_t to_lose = 0;
    std::vector<SignalCode> changes;
    std::optional<std::int64_t> next_repeat;
  };

  [[nodiscard]] Frame forge(std::size_t message, const std::vector<SignalCode>& changes) const;

  const Model& model_;
  std::vector<Lane> lanes_;  ///< By message.
};

}  // namespace cw
