#include "tools/run/reporter.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <chrono>
#include <cstring>
#include <utility>

#include "codegen/support/failure.hpp"
#include "codegen/support/files.hpp"
#include "codegen/support/frame_text.hpp"
#include "codegen/support/strings.hpp"

namespace cw::live {
namespace {

module::Bytes bytes_in(const std::string& record) {
  return {reinterpret_cast<const std::uint8_t*>(record.data()), record.size()};
}

std::string as_string(module::Bytes bytes) { return {bytes.data, bytes.data + bytes.size}; }

constexpr std::size_t kOutputBacklog = 4096;
constexpr std::size_t kCaptureBacklog = std::size_t{4} << 20U;
constexpr std::size_t kLargestRecord = std::size_t{1} << 20U;
constexpr std::int64_t kTimeBetweenDraws = 200;
constexpr std::int64_t kTimeBetweenSaves = 1000;
constexpr std::int64_t kTimeToFinish = 2000;

/// A reader that is slower than this must not hold up the last frames.
constexpr std::int64_t kTimeForLastLine = 20;

/// The cursor rests on the first line of the status, and this clears from there.
constexpr const char* kClearStatus = "\r\x1B[J";

}  // namespace

Reporter::Reporter(const LiveNode& live_node, const Options& options)
    : live_node_(live_node), terminal_(writer_to(STDERR_FILENO, "standard error"), kOutputBacklog) {
  const bool is_terminal = isatty(STDOUT_FILENO) != 0;
  shows_status_ = isatty(STDERR_FILENO) != 0 && !(options.json && is_terminal);
  if (!is_terminal || !shows_status_) {
    outputs_.emplace(writer_to(STDOUT_FILENO, "standard output"), kOutputBacklog);
  }
  if (!options.logs.empty()) {
    load_logs(options.logs);
  }
  if (!options.capture.empty()) {
    const int file = capture_file_.emplace(
        open(options.capture.c_str(), O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0666));
    if (file < 0) {
      throw Failure(fmt::format("cannot write '{}': {}", options.capture, std::strerror(errno)));
    }
    capture_.emplace(writer_to(file, "'" + options.capture + "'"), kCaptureBacklog);
  }
}

void Reporter::load_logs(const std::string& path) {
  if (live_node_.role().logs.empty()) {
    throw Failure(fmt::format("role '{}' keeps no logs and stores nothing", live_node_.role().name),
                  "leave out --keep-logs; --log records the frames");
  }
  if (fs::exists(path)) {
    const std::string record = read_file(path, kLargestRecord);
    const LogLoad outcome = live_node_.node().load_logs(bytes_in(record));
    if (outcome != LogLoad::loaded) {
      // In the order of LogLoad.
      constexpr std::array kReasons = {"", "is damaged, or is no record of logs",
                                       "was written by a later release",
                                       "has logs that this role does not keep"};
      throw Failure(fmt::format("'{}' {}", path, kReasons.at(static_cast<std::size_t>(outcome))),
                    "it is left as it is; move it away to start from zero");
    }
  }
  saved_ = as_string(live_node_.node().save_logs());
  write_file(path, saved_);
  logs_.emplace([path](const std::string& record) { write_file(path, record); }, 0);
}

void Reporter::save_logs() {
  if (!logs_) {
    return;
  }
  if (std::string record = as_string(live_node_.node().save_logs()); record != saved_) {
    saved_ = record;
    logs_->put(std::move(record));
  }
}

void Reporter::note_outputs() {
  if (!outputs_) {
    return;
  }
  if (std::pair seen{live_node_.states(), live_node_.outputs()}; seen != last_written_) {
    last_written_ = std::move(seen);
    outputs_->put(json_line(live_node_, std::nullopt));
  }
}

void Reporter::note_frame(const std::string& channel, const Frame& frame) {
  if (capture_) {
    const auto time = std::chrono::system_clock::now().time_since_epoch();
    capture_->put(candump_line(std::chrono::duration_cast<std::chrono::microseconds>(time).count(),
                               channel, frame));
  }
}

void Reporter::warn(const std::string& text) {
  terminal_.put(fmt::format("{}chargewright: warning: {}\n", shows_status_ ? kClearStatus : "",
                            join_each(split(text, '\n'), "\n", printable)));
}

void Reporter::draw(const std::vector<BusCounts>& buses) {
  const std::vector<std::string> lines = status_lines(live_node_, buses);
  // Long lines are cut off rather than wrapped, so that the way back up is known.
  terminal_.put(fmt::format("{}\x1B[?7l{}\n\x1B[?7h\x1B[{}A", kClearStatus,
                            join_each(lines, "\n", printable), lines.size()));
}

std::int64_t Reporter::update(const std::vector<BusCounts>& buses) {
  const std::int64_t now = live_node_.now();
  if (shows_status_ && now >= next_draw_) {
    next_draw_ = now + kTimeBetweenDraws;
    draw(buses);
  }
  if (const std::uint32_t rate = live_node_.node().lss_bitrate();
      rate != std::exchange(lss_bitrate_, rate) && rate != 0) {
    warn(fmt::format("LSS has set the bit rate to {} kbit/s, and run cannot change an adapter's",
                     rate / 1000));
  }
  if (now >= next_save_) {
    next_save_ = now + kTimeBetweenSaves;
    save_logs();
  }
  return shows_status_ ? std::min(next_draw_, next_save_) : next_save_;
}

std::optional<std::string> Reporter::failure() const {
  for (const std::optional<AsyncWriter>* writer : {&outputs_, &capture_, &logs_}) {
    if (auto problem = writer->has_value() ? writer->value().failure() : std::nullopt) {
      return problem;
    }
  }
  return std::nullopt;
}

void Reporter::note_stop(const std::string& reason) {
  if (outputs_) {
    outputs_->put(json_line(live_node_, reason));
    outputs_->drain(steady_time() + kTimeForLastLine);
  }
  save_logs();
}

void Reporter::finish(const std::vector<BusCounts>& buses) {
  if (shows_status_) {
    terminal_.put(kClearStatus + join_each(status_lines(live_node_, buses), "\n", printable) +
                  "\n");
    shows_status_ = false;
  }
  for (const BusCounts& bus : buses) {
    if (bus.garbled > 0) {
      warn(fmt::format("{} from '{}' made no sense", counted(bus.garbled, "line"), bus.name));
    }
    if (bus.offered > bus.sent) {
      warn(fmt::format("{} did not get onto '{}', as far as its adapter tells",
                       counted(bus.offered - bus.sent, "frame"), bus.name));
    }
    if (bus.is_mute) {
      warn(
          fmt::format("the adapter of '{}' has never answered, so it may have sent nothing\n"
                      "note: check the device, and its serial speed",
                      bus.name));
    }
  }
  if (capture_ && capture_->dropped() > 0) {
    warn(fmt::format("the disk was too slow, and the log lacks {}",
                     counted(capture_->dropped(), "frame")));
  }
  const std::int64_t end = steady_time() + kTimeToFinish;
  for (std::optional<AsyncWriter>* writer : {&outputs_, &logs_, &capture_}) {
    if (writer->has_value()) {
      writer->value().drain(end);
    }
  }
  terminal_.drain(end);
}

}  // namespace cw::live
