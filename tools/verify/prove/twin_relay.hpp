// Forwards every event of one role in a simulation to an `EncodedTwin`.
#pragma once

#include <utility>

#include "tools/sim/world.hpp"
#include "tools/verify/prove/encoded_twin.hpp"

namespace cw::prove {

class TwinRelay final : public Listener {
 public:
  /// `config` is that of the simulation. The first `most_events` are followed closely.
  TwinRelay(const Model& model, std::size_t role, const std::vector<PortCode>& config,
            EncodedTwin& twin, std::size_t most_events)
      : role_(role),
        twin_(twin),
        inputs_(model.roles[role].inputs.size()),
        config_(config_codes(model, role, config)) {
    twin.begin_run(most_events);
  }

  void on_start(const World& world, std::size_t role) override {
    if (role == role_) {
      catch_up(world);
      is_starting_ = true;
      variables_.resize(world.model().roles[role].variables.size());
      world.node(role).variables(variables_.data());
    }
  }

  void on_settled(const World& world, std::size_t role) override {
    if (role != role_) {
      return;
    }
    const std::vector<module::Code> before = inputs_;
    world.node(role).inputs(inputs_.data());
    if (std::exchange(is_starting_, false)) {
      twin_.start(inputs_, config_, variables_);
    } else if (catch_up(world) && inputs_ != before) {
      twin_.set_inputs(inputs_);
    }
  }

  void on_frame(const World& world, const Frame& frame) override {
    if (catch_up(world)) {
      twin_.receive(frame);
    }
  }

 private:
  bool catch_up(const World& world) {
    twin_.wait(world.now() - std::exchange(now_, world.now()));
    return twin_.is_running();
  }

  std::size_t role_;
  EncodedTwin& twin_;
  std::vector<module::Code> inputs_;
  std::vector<module::Code> config_;
  std::vector<module::Code> variables_;  ///< Just before the latest start.
  std::int64_t now_ = 0;
  bool is_starting_ = false;
};

}  // namespace cw::prove
