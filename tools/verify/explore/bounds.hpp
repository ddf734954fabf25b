// What an exploration covers, and when it must stop.
#pragma once

#include <atomic>
#include <cstdint>
#include <limits>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "codegen/model/model.hpp"
#include "codegen/support/deadline.hpp"

namespace cw::explore {

inline constexpr int kUnlimited = std::numeric_limits<int>::max();

/// The values to try for an input or a start-up value.
struct Values {
  PortCode port;
  bool is_config = false;
  std::set<std::int64_t> codes;
};

struct Bounds {
  int budget = 2;              ///< Disturbances in one run.
  std::int64_t time_step = 0;  ///< The most time that passes in one step.
  std::int64_t window = 0;     ///< Disturb a long wait only for this time at each end.
  std::vector<std::int64_t> delays;
  std::vector<Values> values;
  bool loses = true;
  bool silences = true;
  bool silences_one_side = true;  ///< One sender or one message, while its bus works.
  bool resets = true;
  bool may_sample =
      false;  ///< The last disturbance may come at only some instants, if there are too many.
};

/// The shortest cycle time, or else the shortest timeout.
std::int64_t usual_time_step(const Model& model);

inline constexpr const char* kStoppedAtFirst = "it stopped at the first violation";

inline constexpr const char* kMemoryRanOut = "memory ran out";

struct Limits {
  Deadline deadline;
  std::size_t megabytes = 0;  ///< For the whole program.
  std::size_t states = std::numeric_limits<std::uint32_t>::max() / 2;
  const std::atomic<bool>* is_cancelled = nullptr;

  /// The reason why a search that has stored this many states must stop, if it must.
  [[nodiscard]] std::optional<std::string> reached_by(std::size_t stored) const;
};

}  // namespace cw::explore
