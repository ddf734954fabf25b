// All that a run writes: its outputs, its status, its warnings, its frames and its logs.
#pragma once

#include "targets/linux/bus.hpp"
#include "tools/run/async_writer.hpp"
#include "tools/run/views.hpp"

namespace cw::live {

class Reporter {
 public:
  struct Options {
    bool json = false;  ///< Even on a terminal.
    std::string capture;
    std::string logs;
  };

  /// Loads the node's logs, and throws a `Failure` if a file cannot be used.
  Reporter(const LiveNode& live_node, const Options& options);

  /// Call it after each event.
  void note_outputs();
  void note_frame(const std::string& channel, const Frame& frame);
  void warn(const std::string& text);

  /// Draws the status and saves the logs, when that is due. Gives the time at which to call again.
  std::int64_t update(const std::vector<BusCounts>& buses);

  /// Whether somebody takes its outputs from standard output.
  [[nodiscard]] bool writes_outputs() const { return outputs_.has_value(); }

  /// The error of a file or a pipe that could not be written.
  [[nodiscard]] std::optional<std::string> failure() const;

  /// Writes the last line and the logs, once the node has been stopped.
  void note_stop(const std::string& reason);

  /// Waits a little for what is still to be written.
  void finish(const std::vector<BusCounts>& buses);

 private:
  void load_logs(const std::string& path);
  void save_logs();
  void draw(const std::vector<BusCounts>& buses);

  const LiveNode& live_node_;
  std::uint32_t lss_bitrate_ = 0;
  std::optional<Descriptor> capture_file_;
  std::optional<AsyncWriter> outputs_;
  std::optional<AsyncWriter> capture_;
  std::optional<AsyncWriter> logs_;
  AsyncWriter terminal_;
  bool shows_status_;
  std::optional<std::pair<std::vector<std::string>, std::vector<module::Code>>> last_written_;
  std::string saved_;
  std::int64_t next_draw_ = 0;
  std::int64_t next_save_ = 0;
};

}  // namespace cw::live
