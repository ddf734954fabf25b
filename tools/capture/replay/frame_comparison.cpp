#include "tools/capture/replay/frame_comparison.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>

namespace cw::replay {
namespace {

using Service = Message::Service;
using Weight = Subject::Weight;

/// For a message without a cycle.
constexpr std::int64_t kEventWindow = 1000;

/// Of one message and side. In a flood of frames, the oldest are compared early.
constexpr std::size_t kMostSamples = 2048;

constexpr std::int64_t kFewestIntervals = 5;
constexpr std::int64_t kCyclesOfAPause = 5;
constexpr std::uint8_t kSdoAbort = 0x80;

bool has_same_data(const Record& a, const Record& b) {
  return a.length == b.length && std::equal(a.bytes(), a.bytes() + a.length, b.bytes());
}

/// An input is rounded when it is read from a frame, and again when it is sent.
constexpr double kRoundingSlack = 1;

double magnitude(const decode::Field& field, decode::Field::Code code) {
  return field.layout().is_signed ? static_cast<double>(code)
                                  : static_cast<double>(static_cast<std::uint64_t>(code));
}

bool is_filled_in(const decode::MessageTable::Entry& entry, std::size_t signal) {
  return entry.message != nullptr &&
         (entry.message->signals[signal].counter || entry.message->signals[signal].checksum);
}

}  // namespace

FrameComparison::FrameComparison(const decode::MessageTable& message_table, std::size_t role,
                                 audit::Tolerance tolerance, Differences& differences)
    : message_table_{message_table},
      tolerance_{std::move(tolerance)},
      differences_{differences},
      track_of_(message_table.entries.size()) {
  const Model& model = *message_table.model;
  for (std::size_t entry = 0; entry < track_of_.size(); ++entry) {
    if (report::sender_of(message_table, entry) != role) {
      continue;
    }
    track_of_[entry] = tracks_.size();
    Track& track = tracks_.emplace_back();
    track.entry = entry;
    track.period = entry < model.messages.size() ? model.messages[entry].period.value_or(0) : 0;
    track.slack = tolerance_.of(track.period);
    track.signals.resize(message_table.entries[entry].fields.size());
    track.is_signal_read.resize(track.signals.size());
    for (const Role& other : model.roles) {
      const auto received = other.watches.find(entry);
      if (&other == &model.roles[role] || received == other.watches.end()) {
        continue;
      }
      track.is_read = true;
      for (const std::size_t signal : received->second.signals) {
        track.is_signal_read[signal] = true;
      }
    }
    // CANopen's services read these, and no expression needs to.
    const Service service = message_table.entries[entry].service;
    track.is_read =
        track.is_read || service == Service::sdo_response || service == Service::heartbeat;
  }
}

bool FrameComparison::is_from_device(const audit::TimedFrame& frame) const {
  return track_of_[frame.entry].has_value();
}

void FrameComparison::add(Track& track, Stream& stream, const audit::TimedFrame& frame) {
  const std::optional<std::int64_t> before = std::exchange(stream.last_time, frame.time);
  const std::int64_t interval = frame.time - before.value_or(frame.time);
  if (track.period > 0 && before && interval < kCyclesOfAPause * track.period) {
    stream.interval_sum += interval;
    ++stream.intervals;
  }
  // A cyclic value that is replaced in the same instant has had no effect.
  if (track.period > 0 && before == frame.time && stream.done < stream.samples.size()) {
    stream.samples.back().is_compared = false;
  }
  // Our node does not start when the device did, so their first boot-up frames are apart.
  const bool is_first_bootup = !before &&
                               message_table_.entries[track.entry].service == Service::heartbeat &&
                               frame.record.data[0] == 0;
  stream.samples.push_back({frame.record, frame.time, !is_first_bootup});
  if (!before && &stream == &track.device) {
    track.device_start = stream.samples.back();
  }
  if (stream.samples.size() > kMostSamples) {
    if (stream.done == 0) {
      compare(track, stream.samples.front(), &stream == &track.ours);
    } else {
      --stream.done;
    }
    stream.samples.pop_front();
  }
}

void FrameComparison::add_ours(const audit::TimedFrame& frame) {
  compare_until(frame.time);
  if (const std::optional<std::size_t> index = track_of_[frame.entry]) {
    add(tracks_[*index], tracks_[*index].ours, frame);
  }
}

void FrameComparison::add_captured(const audit::TimedFrame& frame) {
  compare_until(frame.time);
  captured_time_ = frame.time;
  captured_line_ = frame.record.line;
  if (const std::optional<std::size_t> index = track_of_[frame.entry]) {
    device_start_ = device_start_.value_or(frame.time);
    add(tracks_[*index], tracks_[*index].device, frame);
  }
}

/// One cycle of the slower side, with the tolerance.
std::int64_t FrameComparison::half_window(const Track& track) const {
  if (track.period == 0) {
    return kEventWindow + tolerance_.time_step;
  }
  const std::int64_t cycle =
      std::max({track.period, track.device.mean_interval(), track.ours.mean_interval()});
  return cycle + track.slack;
}

void FrameComparison::compare_until(std::int64_t now) {
  if (std::exchange(compared_until_, now) != now) {
    for (Track& track : tracks_) {
      compare_until(track, now);
    }
  }
}

void FrameComparison::compare_until(Track& track, std::int64_t now) {
  const std::int64_t reach = half_window(track);
  const auto next_time = [&](const Stream& stream) {
    return stream.done < stream.samples.size() ? stream.samples[stream.done].time : now;
  };
  while (std::min(next_time(track.ours), next_time(track.device)) + reach < now) {
    const bool is_ours = next_time(track.ours) <= next_time(track.device);
    Stream& stream = is_ours ? track.ours : track.device;
    compare(track, stream.samples[stream.done++], is_ours);
  }
  for (Stream* stream : {&track.ours, &track.device}) {
    for (; stream->done > 0 && stream->samples.front().time + 3 * reach < now; --stream->done) {
      stream->samples.pop_front();
    }
  }
}

const FrameComparison::Sample& FrameComparison::nearest(const Sample& sample) const {
  return **std::min_element(window_.begin(), window_.end(), [&](const Sample* a, const Sample* b) {
    return std::abs(a->time - sample.time) < std::abs(b->time - sample.time);
  });
}

void FrameComparison::compare(Track& track, const Sample& sample, bool is_ours) {
  // Before the device's first frame, or while the whole bus is silent, it may have been unplugged.
  const bool is_device_there =
      device_start_.value_or(sample.time + 1) <= sample.time && captured_time_ >= sample.time;
  if (!sample.is_compared || !is_device_there) {
    return;
  }
  compared_frames_ += is_ours ? 0 : 1;
  const std::int64_t reach = half_window(track);
  window_.clear();
  for (const Sample& other : (is_ours ? track.device : track.ours).samples) {
    if (std::abs(other.time - sample.time) <= reach) {
      window_.push_back(&other);
    }
  }
  compare_presence(track, sample, is_ours);
  if (window_.empty()) {
    return;
  }
  if (decode::has_own_formatter(message_table_.entries[track.entry].service)) {
    compare_whole(track, sample, is_ours);
    return;
  }
  for (std::size_t signal = 0; signal < track.signals.size(); ++signal) {
    compare_signal(track, signal, sample, is_ours);
  }
}

void FrameComparison::compare_presence(Track& track, const Sample& sample, bool is_ours) {
  Subject& subject = is_ours ? track.extra : track.missing;
  if (!window_.empty()) {
    differences_.agree(subject);
    return;
  }
  const decode::MessageTable::Entry& entry = message_table_.entries[track.entry];
  // Which requests a client makes, and which emergencies a device reports, is up to each.
  const bool is_needed = !is_ours && track.is_read && entry.service != Service::sdo_request &&
                         entry.service != Service::emcy;
  const Weight if_needed = track.period > 0 ? Weight::fails_if_lasting : Weight::fails;
  differences_.mismatch(
      subject, sample.time, is_needed ? if_needed : Weight::harmless, 3 * half_window(track), [&] {
        const std::string& name = entry.name.plain;
        const std::string shown =
            decode::has_own_formatter(entry.service)
                ? report::quote(message_table_, sample.record, track.entry, {}).meaning
                : name;
        return Difference{name,
                          0,
                          is_ours ? captured_line_ : sample.record.line,
                          is_ours ? "sent" : "not sent",
                          is_ours ? "not sent" : "sent",
                          fmt::format(is_ours ? "our node sends {}; the real device did not"
                                              : "the real device sent {}; our node does not",
                                      shown)};
      });
}

void FrameComparison::compare_whole(Track& track, const Sample& sample, bool is_ours) {
  if (std::any_of(window_.begin(), window_.end(), [&](const Sample* other) {
        return has_same_data(other->record, sample.record);
      })) {
    differences_.agree(track.whole);
    return;
  }
  const Record& ours = is_ours ? sample.record : nearest(sample).record;
  const Record& device = is_ours ? nearest(sample).record : sample.record;
  const decode::MessageTable::Entry& entry = message_table_.entries[track.entry];
  const bool is_refusal =
      is_ours && entry.service == Service::sdo_response && ours.data[0] == kSdoAbort &&
      std::none_of(window_.begin(), window_.end(), [&](const Sample* other) {
        return std::equal(&ours.data[0], &ours.data[4], other->record.data.begin());
      });
  differences_.mismatch(
      track.whole, sample.time, is_refusal ? Weight::fails : Weight::harmless, kEventWindow, [&] {
        const std::string our_text = report::quote(message_table_, ours, track.entry, {}).meaning;
        const std::string device_text =
            report::quote(message_table_, device, track.entry, {}).meaning;
        return Difference{
            entry.name.plain,
            0,
            device.line,
            our_text,
            device_text,
            fmt::format("our node sends {}; the real device sent {}", our_text, device_text)};
      });
}

void FrameComparison::compare_signal(Track& track, std::size_t signal, const Sample& sample,
                                     bool is_ours) {
  const decode::MessageTable::Entry& entry = message_table_.entries[track.entry];
  const decode::Field& field = entry.fields[signal];
  if (!entry.carries(field, sample.record) || is_filled_in(entry, signal)) {
    return;
  }
  const decode::Field::Code code = field.read(sample.record);
  // A measurement moves between two frames, so it agrees if the other side has been on both sides.
  const bool is_measurement = field.form() == decode::Field::Form::number && field.is_valid(code);
  const Sample* closest = nullptr;
  std::int64_t least_distance = std::numeric_limits<std::int64_t>::max();
  bool has_lower = false;
  bool has_higher = false;
  for (const Sample* other : window_) {
    if (!entry.carries(field, other->record)) {
      continue;
    }
    const decode::Field::Code theirs = field.read(other->record);
    const double excess = magnitude(field, theirs) - magnitude(field, code);
    const bool is_comparable = is_measurement && field.is_valid(theirs);
    has_lower = has_lower || (is_comparable && excess <= kRoundingSlack);
    has_higher = has_higher || (is_comparable && excess >= -kRoundingSlack);
    if (theirs == code || (has_lower && has_higher)) {
      differences_.agree(track.signals[signal]);
      return;
    }
    if (const std::int64_t distance = std::abs(other->time - sample.time);
        distance < least_distance) {
      least_distance = distance;
      closest = other;
    }
  }
  if (closest == nullptr) {
    return;
  }
  const bool is_state = !field.is_measurement() && track.is_signal_read[signal];
  differences_.mismatch(
      track.signals[signal], sample.time,
      is_state ? Weight::fails_if_lasting_after_agreement : Weight::harmless,
      3 * half_window(track), [&] {
        const std::string name = entry.name.plain + "." + field.name().plain;
        const std::array texts{field.describe(code), field.describe(field.read(closest->record))};
        const std::string& ours = texts.at(static_cast<std::size_t>(!is_ours));
        const std::string& device = texts.at(static_cast<std::size_t>(is_ours));
        return Difference{
            name,
            0,
            (is_ours ? closest : &sample)->record.line,
            ours,
            device,
            fmt::format("our node sends {} = {}; the real device sent {}", name, ours, device)};
      });
}

void FrameComparison::compare_cycle(const Track& track) {
  const std::int64_t ours = track.ours.mean_interval();
  const std::int64_t device = track.device.mean_interval();
  if (std::min(track.ours.intervals, track.device.intervals) < kFewestIntervals ||
      std::abs(ours - device) <=
          track.slack - tolerance_.time_step + tolerance_.time_step / track.device.intervals) {
    return;
  }
  Subject cycle;
  differences_.mismatch(cycle, track.device_start.time, Weight::harmless, 0, [&] {
    const std::string& name = message_table_.entries[track.entry].name.plain;
    return Difference{"cycle of " + name,
                      0,
                      track.device_start.record.line,
                      audit::format_span(ours),
                      audit::format_span(device),
                      fmt::format("our node sends {} every {}; the real device sent it every {}",
                                  name, audit::format_span(ours), audit::format_span(device))};
  });
  differences_.finish(cycle, track.device_start.time);
}

void FrameComparison::finish() {
  for (Track& track : tracks_) {
    compare_until(track, captured_time_ + 1);
    compare_cycle(track);
    for (Subject* subject : {&track.missing, &track.extra, &track.whole}) {
      differences_.finish(*subject, captured_time_);
    }
    for (Subject& subject : track.signals) {
      differences_.finish(subject, captured_time_);
    }
  }
}

}  // namespace cw::replay
