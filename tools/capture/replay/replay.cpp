#include "tools/capture/replay/replay.hpp"

#include <fmt/format.h>

#include <limits>

#include "codegen/support/failure.hpp"
#include "codegen/support/frame_text.hpp"
#include "codegen/support/strings.hpp"
#include "tools/capture/replay/current_comparison.hpp"
#include "tools/capture/replay/frame_comparison.hpp"
#include "tools/report/world_recorder.hpp"
#include "tools/sim/timeline.hpp"

namespace cw::replay {
namespace {

using audit::TimedFrame;

/// The replay ends where the capture has no frame of the model for this long.
constexpr std::int64_t kLongestSilence = 3'600'000;

/// Of one millisecond. More are taken as if they were the next instant.
constexpr std::size_t kMostFramesAtOnce = 1000;

/// A fault of the real device, or a gap in the capture, explains a difference for this long.
constexpr std::int64_t kDoubtTime = 2000;

/// The device's first frame may answer one of the other side's, so our node starts one cycle before
/// it. A capture that counts from zero started then, even if its first frame comes later.
std::int64_t start_time(const decode::MessageTable& message_table, const Request& request,
                        const std::deque<TimedFrame>& frames) {
  std::int64_t lead = 1000;
  for (const Message& message : message_table.model->messages) {
    lead = std::max(lead, message.period.value_or(0));
  }
  lead += request.tolerance.of(lead);
  const auto first = std::find_if(frames.begin(), frames.end(), [&](const TimedFrame& frame) {
    return report::sender_of(message_table, frame.entry) == request.role;
  });
  const std::int64_t opening = frames.empty() ? 0 : frames.front().time;
  const std::int64_t start = (first != frames.end() ? first->time : opening) - lead;
  return start <= 0 ? 0 : std::max(start, opening);
}

/// Passes what happens in the world on to the timeline, the log, the report and the comparison.
class Recorder final : public Timeline {
 public:
  Recorder(const decode::MessageTable& message_table, const Request& request,
           FrameComparison& comparison, Listener* report, Sink sink)
      : Timeline{*message_table.model, false, std::move(sink)},
        lookup_{message_table, {}},
        channels_{names_of(message_table.model->buses)},
        transfers_{message_table, lookup_},
        message_table_{message_table},
        role_{request.role},
        comparison_{comparison},
        log_{request.log},
        report_{report} {}

  void on_settled(const World& world, std::size_t role) override {
    Timeline::on_settled(world, role);
    if (report_ != nullptr) {
      report_->on_settled(world, role);
    }
  }

  void on_frame(const World& world, const Frame& frame) override {
    if (report_ != nullptr) {
      report_->on_frame(world, frame);
    }
    if (log_ != nullptr) {
      log_->write(candump_line(world.now() * 1000, fmt::format("can{}", frame.bus), frame));
    }
    decode::MatchedFrame seen{Record::of(frame)};
    transfers_.match(seen, channels_);
    if (j1939::pgn_of(frame.id) == j1939::kConnectionPgn &&
        frame.data[0] == j1939::kRequestToSend && seen.part_of &&
        report::sender_of(message_table_, *seen.part_of) == role_) {
      answer(frame, j1939::kClearToSend, 0xFF0100U | frame.data[3], j1939::pgn_in(frame));
    }
    if (transfers_.take(seen) && seen.record.is_broken()) {
      return;
    }
    if (const auto& transfer = seen.record.transfer;
        transfer && seen.entry && !transfer->link.is_broadcast() &&
        report::sender_of(message_table_, *seen.entry) == role_) {
      answer(frame, j1939::kAcknowledgement,
             j1939::packets_in(seen.record.length) << 16U | seen.record.length, transfer->pgn);
    }
    if (seen.entry) {
      comparison_.add_ours({seen.record, *seen.entry, world.now()});
    }
  }

  /// The captured answers fit the real device's transfers, so ours get answers of their own.
  void answer_transfers(World& world) {
    for (; !answers_.empty(); answers_.pop_front()) {
      world.inject(answers_.front());
    }
  }

 private:
  void answer(const Frame& frame, j1939::Control control, std::uint32_t middle, std::uint32_t pgn) {
    const j1939::Link link{frame.bus, static_cast<std::uint8_t>(frame.id),
                           static_cast<std::uint8_t>(frame.id >> 8U)};
    answers_.push_back(j1939::management(link.back(), control, middle, pgn));
  }

  decode::MessageLookup lookup_;
  std::vector<std::string> channels_;
  decode::Transfers transfers_;
  const decode::MessageTable& message_table_;
  std::size_t role_;
  std::deque<Frame> answers_;
  FrameComparison& comparison_;
  AtomicFile* log_;
  Listener* report_;
};

class Replay {
 public:
  Replay(const Model& model, const audit::LoadedModel& loaded, const Request& request)
      : model_{model},
        request_{request},
        role_{model.roles[request.role]},
        decoder_{{model, loaded.config}, true},
        frames_{decoder_.message_table(), request.source},
        first_{find_first_values(model, loaded, request.role, frames_.ahead())},
        loaded_{loaded.code, with_given(first_.config, loaded.config)},
        start_{start_time(decoder_.message_table(), request, frames_.ahead())},
        observer_{model, loaded_, request.role,
                  frames_.ahead().empty() ? 0 : std::min(start_, frames_.ahead().front().time)},
        inputs_{model, loaded_, request.role, observer_, first_.inputs, request.inputs},
        comparison_{decoder_.message_table(),
                    request.role,
                    {request.tolerance.share, request.tolerance.least, frames_.time_step()},
                    differences_},
        current_{model, request.role, observer_, differences_},
        outputs_{initial_codes(role_.outputs)} {
    if (const audit::CaptureFacts capture = frames_.facts(); !capture.origin) {
      throw Failure(
          fmt::format("'{}' has no times", capture.name),
          "a replay needs them; record with `candump -l`, or give --line a pattern with a time");
    }
  }

  Result run() {
    std::optional<report::WorldRecorder> report;
    if (request_.take_page) {
      Scenario scenario;
      scenario.config = loaded_.config;
      report.emplace(model_, scenario);
    }
    Recorder recorder{decoder_.message_table(), request_, comparison_, report ? &*report : nullptr,
                      [this](const std::string& line) { result_.timeline.push_back(line); }};
    while (next() != nullptr && next()->time < start_) {
      read_instant(next()->time);
    }
    read_instant(start_);
    observer_.show_outputs(outputs_);
    inputs_.update();
    World world{model_,
                loaded_.code,
                {nullptr, loaded_.config, 0, std::nullopt, request_.role, inputs_.values(), start_},
                recorder};
    deliver_instant(world, recorder);
    for (std::int64_t last = start_;
         next() != nullptr && !world.halted() && next()->time - last <= kLongestSilence;) {
      // An input had its value before the device sent the frame that shows it. So our node gets its
      // inputs first, then sends what is due, and then receives the other sides' frames.
      const std::int64_t time =
          std::min({next()->time, observer_.deadline(), inputs_.deadline(), next_transfer(world)});
      read_instant(time);
      follow_inputs(world, time);
      deliver_instant(world, recorder);
      last = instant_.empty() ? last : time;
    }
    comparison_.finish();
    current_.finish();
    recorder.finish(world.verdicts().problems());
    sum_up(world);
    if (report) {
      report->on_end(world, world.verdicts().problems());
      request_.take_page(result_.page(report->session("", result_.timeline)));
    }
    return std::move(result_);
  }

 private:
  static std::vector<PortCode> with_given(std::vector<PortCode> shown,
                                          const std::vector<PortCode>& given) {
    shown.insert(shown.end(), given.begin(), given.end());
    return shown;
  }

  const TimedFrame* next() { return frames_.peek(frames_.position()); }

  /// Reads the frames that have this time, if any do, and shows them to the observers.
  void read_instant(std::int64_t time) {
    instant_.clear();
    inputs_.look_ahead(frames_, time);
    observer_.advance(time);
    while (next() != nullptr && next()->time == time && instant_.size() < kMostFramesAtOnce) {
      TimedFrame frame;
      frames_.next(frame);
      if (!frame.record.is_broken()) {
        instant_.push_back(frame);
        observer_.see(frame);
        decoder_.follow(frame.record, frame.entry);
      }
      if (frame.gap_end) {
        differences_.add_doubt(*frame.gap_end + kDoubtTime,
                               "frames are missing from the capture there");
      }
    }
    observer_.evaluate();
    for (const FaultRule& fault : model_.audit.faults) {
      if (fault.blamed.role == request_.role && observer_.audit_probe(fault.probe) != 0) {
        differences_.add_doubt(time + kDoubtTime,
                               "by this model, the real device shows the fault " + fault.name);
      }
    }
  }

  void follow_inputs(World& world, std::int64_t time) {
    if (inputs_.has_wires()) {
      world.node(request_.role).outputs(outputs_.data());
      observer_.show_outputs(outputs_);
    }
    world.run_and_set(time - world.now(), inputs_.update());
  }

  /// The next time at which our node may begin a transfer, or go on with one.
  [[nodiscard]] std::int64_t next_transfer(const World& world) const {
    const Millis wait =
        world.node(request_.role).next_deadline() - static_cast<Millis>(world.now());
    return role_.channels.empty() ? std::numeric_limits<std::int64_t>::max()
                                  : world.now() + std::max<Millis>(wait, 1);
  }

  void deliver(World& world, const TimedFrame& frame) {
    const Record& record = frame.record;
    const std::size_t bus = decoder_.message_table().entries[frame.entry].bus;
    if (!record.transfer) {
      world.inject(record.frame(bus));
      return;
    }
    j1939::Link link = record.transfer->link;
    link.bus = static_cast<std::uint8_t>(bus);
    for (const Frame& part : frames_of_transfer(link, record.transfer->pgn,
                                                {record.bytes(), record.bytes() + record.length})) {
      world.inject(part);
    }
  }

  void deliver_instant(World& world, Recorder& recorder) {
    recorder.answer_transfers(world);
    for (const TimedFrame& frame : instant_) {
      comparison_.add_captured(frame);
      if (comparison_.is_from_device(frame)) {
        has_device_ = true;
      } else {
        ++result_.delivered_frames;
        deliver(world, frame);
        recorder.answer_transfers(world);
      }
    }
    world.node(request_.role).outputs(outputs_.data());
    for (const TimedFrame& frame : instant_) {
      current_.compare(frame, outputs_);
    }
  }

  void sum_up(const World& world) {
    const bool ends_early = next() != nullptr && !world.halted();
    for (TimedFrame unused; frames_.next(unused);) {
    }
    result_.model = model_.name;
    result_.role = role_.name;
    result_.capture = frames_.facts();
    result_.compared_frames = comparison_.compared_frames();
    result_.inputs = inputs_.sources();
    result_.final_states = innermost_states(role_, world.node(request_.role));
    result_.differences = differences_.all();
    for (Difference& difference : result_.differences) {
      if (result_.delivered_frames == 0 && difference.outcome == Difference::Outcome::failure) {
        difference.outcome = Difference::Outcome::undecided;
        difference.doubt = "our node had no frame to answer";
      }
    }
    result_.problems = world.verdicts().problems();
    for (const Property& property : model_.properties) {
      if (property.role == request_.role && !property.is_goal()) {
        result_.properties.push_back(report::judgement_of(model_, property, world.verdicts()));
      }
    }
    result_.open_points.assign(result_.capture.ignored_channels.begin(),
                               result_.capture.ignored_channels.end());
    if (!current_.is_possible() && !role_.outputs.empty()) {
      result_.open_points.emplace_back(
          "Our outputs: the model's `from_the_bus` does not give the real current to compare them "
          "with.");
    }
    find_why_inconclusive();
    if (ends_early) {
      result_.inconclusive.push_back(fmt::format(
          "the replay ends at {} s, since no frame follows for an hour", format_time(world.now())));
    }
  }

  void find_why_inconclusive() {
    std::vector<std::string>& reasons = result_.inconclusive;
    const bool sends = !role_.transmissions.empty() || !role_.devices.empty();
    if (result_.capture.known_frames == 0) {
      reasons.emplace_back("no frame is of this model");
    } else if (result_.delivered_frames == 0) {
      reasons.emplace_back("the capture has no frame of another side for our node to receive");
    } else if (sends && !has_device_) {
      reasons.push_back(
          fmt::format("the capture has no frame of a real {} to compare ours with", role_.name));
    } else if (sends && result_.compared_frames == 0) {
      reasons.emplace_back("the capture is too short to compare any frame");
    }
    if (const std::string skipped = result_.capture.too_many_skipped(); !skipped.empty()) {
      reasons.push_back(skipped);
    }
    for (const Difference& difference : result_.differences) {
      if (difference.outcome == Difference::Outcome::undecided) {
        reasons.push_back(fmt::format("{} differs from {} s on, but {}", difference.subject,
                                      format_time(difference.time), difference.doubt));
        break;
      }
    }
  }

  const Model& model_;
  const Request& request_;
  const Role& role_;
  decode::Decoder decoder_;  ///< It follows the capture, so that scales are chosen.
  audit::TimedFrames frames_;
  FirstValues first_;
  audit::LoadedModel loaded_;
  std::int64_t start_;
  CaptureObserver observer_;
  Inputs inputs_;
  Differences differences_;
  FrameComparison comparison_;
  CurrentComparison current_;
  std::vector<module::Code> outputs_;
  bool has_device_ = false;
  std::vector<TimedFrame> instant_;
  Result result_;
};

}  // namespace

Result replay(const Model& model, const audit::LoadedModel& loaded, const Request& request) {
  return Replay{model, loaded, request}.run();
}

}  // namespace cw::replay
