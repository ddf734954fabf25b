// Records a simulated run for a report.
#pragma once

#include <deque>

#include "tools/capture/decode/transfers.hpp"
#include "tools/report/page.hpp"
#include "tools/sim/world.hpp"

namespace cw::report {

/// The verdict on a property after a run.
Judgement judgement_of(const Model& model, const Property& property, const Verdicts& verdicts);

class WorldRecorder : public Listener {
 public:
  WorldRecorder(const Model& model, const Scenario& scenario);

  void on_settled(const World& world, std::size_t role) override;
  void on_frame(const World& world, const Frame& frame) override;
  void on_end(const World& world, const std::vector<Problem>& problems) override;

  /// Call it after the run. The result is valid as long as this recorder.
  [[nodiscard]] Session session(std::string title, std::vector<std::string> story) const;

  /// One verdict for each property that a simulation watches.
  [[nodiscard]] const std::vector<Judgement>& verdicts() const { return verdicts_; }

 private:
  struct RecentFrame {
    Record record;
    std::optional<std::size_t> entry;
    std::int64_t time;
  };

  void note(const std::vector<Problem>& problems);
  void see(const decode::MatchedFrame& seen, std::int64_t time);
  void sample_plant(const World& world);

  const Model& model_;
  decode::Decoder decoder_;
  decode::MessageLookup lookup_;
  decode::Transfers transfers_{decoder_.message_table(), lookup_};
  std::vector<std::string> channels_;
  ChangeDetector change_detector_;
  std::shared_ptr<Recording> recording_;
  std::optional<std::size_t> plant_curves_;  ///< The voltage curve. The current curve follows it.
  std::vector<std::vector<bool>> states_;    ///< By role.
  std::deque<RecentFrame> latest_;
  std::uint64_t frames_ = 0;
  std::vector<Fault> faults_;
  std::vector<Judgement> verdicts_;
};

}  // namespace cw::report
