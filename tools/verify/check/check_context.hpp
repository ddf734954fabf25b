// What the parts of one check share.
#pragma once

#include "tools/verify/check/check.hpp"
#include "tools/verify/check/prover_pool.hpp"

namespace cw::check {

/// The time limit for a query whose answer changes no verdict.
inline constexpr std::int64_t kTimeForOptionalQuery = 10'000;

class CheckContext {
 public:
  CheckContext(const Model& checked, const module::Module& generated, const Settings& given)
      : model(checked),
        code(generated),
        settings(given),
        replayer(checked, generated),
        provers(checked),
        limits{Deadline{given.time}, given.megabytes} {
    limits.is_cancelled = &is_cancelled_;
  }

  /// An exploration task for these properties, within the bounds that the user asked for.
  [[nodiscard]] explore::Task task_for(const std::vector<std::size_t>& properties) const {
    explore::Task task{settings.bounds, runs.main, std::vector<bool>(model.properties.size())};
    for (const std::size_t property : properties) {
      task.wanted[property] = true;
    }
    task.stops_at_first = settings.fails_fast;
    return task;
  }

  /// The deadline for one query: a third of the time that is left, and at most `most`.
  [[nodiscard]] Deadline deadline_for_one(
      std::int64_t most = std::numeric_limits<std::int64_t>::max()) const {
    return Deadline{limits.reached_by(0) ? 0
                                         : std::min(limits.deadline.milliseconds_left() / 3, most)};
  }

  /// Replays a candidate. The outcome is "violated" only if the simulator shows the same problem.
  void follow_up(const CandidateViolation& found, const std::string& found_by, Outcome& outcome,
                 const Deadline& deadline) {
    const CandidateViolation candidate = replayer.quietened(found);
    if (replayer.confirms(candidate, deadline)) {
      outcome.verdict = Verdict::violated;
      outcome.counterexample = settings.fails_fast && is_cancelled_
                                   ? candidate
                                   : replayer.simplified(candidate, limits.deadline);
      outcome.found_by = found_by;
      outcome.note.clear();
      outcome.is_vacuous = false;
      is_cancelled_ = settings.fails_fast;
    } else {
      outcome.verdict = Verdict::inconclusive;
      outcome.note = "a counterexample was found, but could not be replayed";
    }
  }

  /// A replay may run a little past the end of the check, so that a late find is not lost.
  [[nodiscard]] Deadline deadline_for_replay() const {
    return Deadline{limits.deadline.milliseconds_left() + settings.time / kPartsOfTimeToReplay};
  }

  /// Whether `--fail-fast` has found its violation.
  [[nodiscard]] bool is_cancelled() const { return is_cancelled_; }

  const Model& model;
  const module::Module& code;
  const Settings& settings;
  const Replayer replayer;
  ProverPool provers;
  explore::Limits limits;
  explore::NormalRuns runs;

 private:
  static constexpr std::int64_t kPartsOfTimeToReplay = 30;

  std::atomic<bool> is_cancelled_ = false;
};

}  // namespace cw::check
