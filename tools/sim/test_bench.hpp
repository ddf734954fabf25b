// The simulated surroundings of the nodes: the plant, and the wires that the model describes.
#pragma once

#include <optional>
#include <vector>

#include "cw/module.hpp"
#include "tools/sim/power_plant.hpp"

namespace cw {

class TestBench {
 public:
  TestBench(const Bench& bench, module::Observer& wiring, const Scenario& scenario);

  void set_input(std::size_t port, module::Code code) { inputs_[port] = code; }
  void see(const Frame& frame) { wiring_.see(frame); }
  void see(const WholeMessage& whole) { wiring_.see(whole); }
  void elapse(std::int64_t milliseconds);

  /// Updates the plant from the nodes' outputs, and then the probes from the plant.
  void update();

  [[nodiscard]] std::int64_t until_update(std::int64_t soonest) const;
  [[nodiscard]] bool is_connected(std::size_t bus) const;
  [[nodiscard]] const std::vector<Wire>& wires() const { return wires_; }
  [[nodiscard]] module::Code probe(std::size_t index) const { return wiring_.probe(index); }
  [[nodiscard]] const std::optional<PowerPlant>& plant() const { return plant_; }

 private:
  void publish();

  const Bench& bench_;
  module::Observer& wiring_;
  std::vector<module::Code> inputs_;
  std::vector<Wire> wires_;
  std::map<std::size_t, std::size_t> links_;
  std::optional<PowerPlant> plant_;
};

}  // namespace cw
