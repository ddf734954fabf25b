// Tells what happens in a world, in the model's own names and units.
#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include <deque>
#include "tools/sim/world.hpp"

namespace cw {

/// Seconds with three decimals.
std::string format_time(std::int64_t milliseconds);

/// The names of the innermost active states.
std::vector<std::string> innermost_states(const Role& role, const module::Node& node);

class Timeline : public Listener {
 public:
  using Sink = std::function<void(const std::string& line)>;

  /// Unless `verbose`, the timeline omits frames, waits and small changes of a numeric output, and
  /// folds lines that keep coming back.
  Timeline(const Model& model, bool verbose, Sink sink);

  void on_step(const World& world, const Step& step) override;
  void on_start(const World& world, std::size_t role) override;
  void on_transition(const World& world, std::size_t role, std::size_t index) override;
  void on_settled(const World& world, std::size_t role) override;
  void on_frame(const World& world, const Frame& frame) override;

  /// Prints what is still folded, and the problems that have not been printed yet.
  void finish(const std::vector<Problem>& problems);

 private:
  struct Shown {
    module::Code code = 0;
    double peak = 0;  ///< The greatest distance from the safe value so far.
    double safe = 0;
  };

  struct Line {
    std::int64_t time = 0;
    std::string who;
    std::string what;
  };

  void unfold();
  void tell(const World& world, const std::string& who, const std::string& what);
  void write(std::int64_t time, const std::string& who, const std::string& what);
  [[nodiscard]] bool is_change(const Port& port, Shown& shown, module::Code code) const;

  const Model& model_;
  bool verbose_;
  Sink sink_;
  std::size_t width_ = 0;
  std::map<std::string, int> shapes_;  ///< How often each line has come, whatever its numbers.
  std::size_t folded_ = 0;
  std::deque<Line> last_folded_;
  std::size_t problems_told_ = 0;
  std::vector<std::vector<Shown>> shown_;  ///< By role, then by output.
  std::vector<module::Code> outputs_;
  std::int64_t instant_ = 0;
  std::map<const Transition*, int> repeats_;
  std::map<const Device*, module::Code> nmt_states_;
};

}  // namespace cw
