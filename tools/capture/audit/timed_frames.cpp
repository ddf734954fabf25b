#include "tools/capture/audit/timed_frames.hpp"

#include <fmt/format.h>

#include "codegen/support/strings.hpp"

namespace cw::audit {
namespace {

constexpr std::size_t kFramesAhead = 20'000;
constexpr std::size_t kMostFramesAhead = 100'000;
constexpr std::uint64_t kLongestTitle = 20;

/// One sender may well send the same frame twice in an instant, after an event or a reset.
constexpr int kFewestSharedTimes = 4;

}  // namespace

TimedFrames::TimedFrames(const decode::MessageTable& message_table,
                         const decode::MatchedFrames::Source& source)
    : message_table_{message_table},
      matched_frames_{message_table, source},
      first_channels_(message_table.buses.size()) {
  peek(kFramesAhead - 1);
  facts_.time_step = find_time_step();
}

const TimedFrame* TimedFrames::peek(std::uint64_t position) {
  const std::uint64_t index = position - position_;
  while (ahead_.size() <= index && index < kMostFramesAhead) {
    if (!read(ahead_.emplace_back())) {
      ahead_.pop_back();
      break;
    }
  }
  return index < ahead_.size() ? &ahead_[index] : nullptr;
}

bool TimedFrames::next(TimedFrame& frame) {
  ++position_;
  if (ahead_.empty()) {
    return read(frame);
  }
  frame = ahead_.front();
  ahead_.pop_front();
  return true;
}

bool TimedFrames::read(TimedFrame& frame) {
  const Capture& capture = matched_frames_.capture();
  std::optional<std::int64_t> gap_end;
  bool has_jumped = false;
  for (decode::MatchedFrame matched; !has_ended_ && matched_frames_.next(matched);) {
    if (capture.frames() == 1) {
      facts_.skipped_title = std::min(capture.skipped(), kLongestTitle);
    }
    const bool jumps = clock_.follow(matched.record.time);
    if ((jumps || matched.record.after_gap) && facts_.known_frames > 0) {
      ++facts_.gaps;
      gap_end = clock_.now();
      has_jumped = has_jumped || jumps;
    }
    facts_.error_frames += matched.record.kind == Record::Kind::error ? 1U : 0U;
    facts_.known_frames += matched.part_of ? 1U : 0U;
    if (matched.entry && is_on_its_channel(matched)) {
      facts_.known_frames += matched.record.transfer ? 0U : 1U;
      frame = {matched.record, *matched.entry, clock_.now(), gap_end, has_jumped};
      return true;
    }
  }
  has_ended_ = true;
  return false;
}

/// Unless the user joins them, the same identifiers on a second channel are another session.
bool TimedFrames::is_on_its_channel(const decode::MatchedFrame& matched) {
  std::optional<std::size_t>& first =
      first_channels_[message_table_.entries[matched.entry.value()].bus];
  const std::size_t own = matched.record.channel;
  const std::size_t usual = first.value_or(own);
  first = usual;
  if (usual == own || matched_frames_.has_assigned_channels()) {
    return true;
  }
  const auto [joined, is_new] = is_joined_.try_emplace({usual, own});
  if (is_new) {
    const std::vector<std::string>& names = matched_frames_.capture().channels();
    joined->second = interface_of(names[usual]) == interface_of(names[own]);
    if (!joined->second) {
      const std::size_t bus = message_table_.entries[matched.entry.value()].bus;
      const std::string flag =
          "--bus " + (first_channels_.size() > 1 ? message_table_.buses[bus].plain + "=" : "");
      facts_.ignored_channels.insert(
          fmt::format("Channel {0}: the model's frames came on {1} first. {2}{0} picks this "
                      "channel, and {2}{1},{0} joins the two.",
                      names[own], names[usual], flag));
    }
  }
  return joined->second;
}

/// Whether the cyclic frames show that their times are rounded to `step`. A simulation's times are
/// round too, but exact.
bool TimedFrames::does_cycle_show(std::int64_t step) const {
  const std::vector<Message>& messages = message_table_.model->messages;
  std::vector<const TimedFrame*> previous(messages.size());
  int shared_times = 0;
  for (const TimedFrame& frame : ahead_) {
    if (frame.entry >= messages.size() || !messages[frame.entry].period) {
      continue;
    }
    const TimedFrame* before = std::exchange(previous[frame.entry], &frame);
    if (before == nullptr || frame.follows_jump) {
      continue;
    }
    shared_times += before->record.time == frame.record.time ? 1 : 0;
    if (messages[frame.entry].period.value_or(0) % step != 0 ||
        shared_times == kFewestSharedTimes) {
      return true;
    }
  }
  return false;
}

std::int64_t TimedFrames::find_time_step() const {
  const std::int64_t first = ahead_.empty() ? 0 : ahead_.front().record.time.value_or(0);
  for (std::int64_t step = 1000; step >= 10 && clock_.origin(); step /= 10) {
    const std::int64_t nanoseconds = step * kNanosecondsPerMillisecond;
    const bool is_written_so = matched_frames_.capture().time_step().value_or(0) >= nanoseconds;
    // A converter may have added digits, and an error of a microsecond with them.
    const bool is_round = std::all_of(ahead_.begin(), ahead_.end(), [&](const TimedFrame& frame) {
      const std::int64_t rest = std::abs(frame.record.time.value_or(first) - first) % nanoseconds;
      return std::min(rest, nanoseconds - rest) <= 1000;
    });
    if (is_round && (is_written_so || does_cycle_show(step))) {
      return step;
    }
  }
  return 0;
}

CaptureFacts TimedFrames::facts() const {
  const Capture& capture = matched_frames_.capture();
  CaptureFacts facts = facts_;
  facts.name = capture.name();
  facts.place_noun = capture.place_noun();
  facts.frames = capture.frames();
  facts.skipped = capture.skipped();
  facts.duration = clock_.duration();
  facts.origin = clock_.origin();
  facts.end = clock_.now();
  return facts;
}

std::vector<std::string> CaptureFacts::summary() const {
  std::vector<std::string> parts{fmt::format("{} of the model", known_frames)};
  for (const auto& [count, noun] : {std::pair{frames - known_frames - error_frames, "other"},
                                    std::pair{error_frames, "error frame"}}) {
    if (count > 0) {
      parts.push_back(counted(static_cast<std::int64_t>(count), noun));
    }
  }
  std::vector<std::string> lines{
      fmt::format("{}{}: {}.", counted(static_cast<std::int64_t>(frames), "frame"),
                  duration ? " in " + format_span(*duration) : "", join(parts, ", "))};
  if (origin.value_or(0) != 0) {
    lines.push_back(fmt::format("Times count from the capture's {}.",
                                Rational{origin.value_or(0), kNanosecondsPerSecond}.decimal()));
  }
  if (time_step > 0) {
    lines.push_back(
        fmt::format("The timestamps are coarse, in steps of {0}, so the tolerance is {0} wider.",
                    format_span(time_step)));
  }
  return lines;
}

std::string CaptureFacts::too_many_skipped() const {
  const std::uint64_t lines = frames + skipped;
  return 10 * (skipped - skipped_title) > lines
             ? fmt::format("{} of {} {}s ({} %) were skipped", skipped, lines, place_noun,
                           100 * skipped / lines)
             : "";
}

std::string format_span(std::int64_t milliseconds) {
  return milliseconds < 1000 ? fmt::format("{} ms", milliseconds)
                             : Rational{milliseconds, 1000}.decimal() + " s";
}

}  // namespace cw::audit
