// One generated node of each role on shared buses, in virtual time, with the monitors watching.
#pragma once

#include <deque>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "codegen/support/deadline.hpp"
#include "tools/sim/network.hpp"
#include "tools/sim/test_bench.hpp"
#include "tools/sim/verdicts.hpp"

namespace cw {

/// More events than this in one instant mean that the nodes are answering each other endlessly.
inline constexpr std::size_t kMostEventsAtOnce = 20'000;

inline constexpr const char* kNeverSettles = "never settles";
inline constexpr const char* kNeverQuiet = "never quiet";

class World;

class Listener {
 public:
  Listener() = default;
  Listener(const Listener&) = delete;
  Listener& operator=(const Listener&) = delete;
  virtual ~Listener() = default;

  virtual void on_step(const World& /*world*/, const Step& /*step*/) {}
  virtual void on_start(const World& /*world*/, std::size_t /*role*/) {}
  virtual void on_transition(const World& /*world*/, std::size_t /*role*/, std::size_t /*index*/) {}

  /// A node has run an event to completion.
  virtual void on_settled(const World& /*world*/, std::size_t /*role*/) {}

  /// A monitor has checked the nodes, and its findings count.
  virtual void on_checked(std::size_t /*monitor*/, const module::Observer& /*observer*/) {}

  /// A frame is on the bus.
  virtual void on_frame(const World& /*world*/, const Frame& /*frame*/) {}

  /// The run is over. The problems are the world's, and any that its caller has found.
  virtual void on_end(const World& /*world*/, const std::vector<Problem>& /*problems*/) {}
};

/// Frames take no time. Within an instant, timeouts come first, and then frames in the order in
/// which they were sent.
class World {
 public:
  struct Setup {
    /// If null, there is no plant and no wiring, and only steps change the inputs. Bus faults at
    /// the beginning of the scenario are applied before the nodes start.
    const Scenario* scenario = nullptr;
    std::vector<PortCode> config;
    Millis clock = 0;                  ///< What the nodes' clocks read at the start.
    std::optional<Deadline> deadline;  ///< In real time. The run is abandoned once it has passed.

    /// If set, only this role runs. The frames of the others come through `inject`.
    std::optional<std::size_t> only_role{};
    std::vector<PortCode> inputs{};  ///< In place of the initial values.
    std::int64_t start = 0;          ///< What `now` returns at first.
  };

  World(const Model& model, const module::Module& code, const Setup& setup, Listener& listener);
  World(const World&) = delete;
  World& operator=(const World&) = delete;
  ~World() = default;

  void apply(const Step& step);

  /// Applies the rest of the scenario's steps.
  void play();

  /// Lets up to `duration` pass. Returns whether `done` became true in that time.
  bool run(std::int64_t duration, const std::function<bool()>& done = nullptr);

  /// Lets `duration` pass, and sets inputs before the nodes send what is due at its end.
  void run_and_set(std::int64_t duration, const std::vector<PortCode>& inputs);

  /// Puts a frame on the bus that no node has sent.
  void inject(const Frame& frame);

  /// Replaces each node with a new one, made from its snapshot.
  void reload();

  /// Nothing more happens after a failed expectation, or a cycle that takes no time.
  [[nodiscard]] bool halted() const { return halted_; }
  [[nodiscard]] bool was_abandoned() const { return was_abandoned_; }

  [[nodiscard]] const Model& model() const { return model_; }
  [[nodiscard]] std::int64_t now() const { return now_; }
  [[nodiscard]] const module::Node& node(std::size_t role) const { return *nodes_[role].node; }
  [[nodiscard]] const Verdicts& verdicts() const { return verdicts_; }
  [[nodiscard]] const PowerPlant* plant() const;

 private:
  struct SimulatedNode {
    World* world;
    std::size_t role;
    module::Node* node;
    module::Observer* monitor;
    std::vector<module::Code> inputs;
    std::vector<module::Code> config;
    std::vector<bool> overridden;  ///< By input: a step has set it, so its wire is ignored.
    bool is_unheard = false;       ///< Its cycles need not be followed in the present wait.
  };

  [[nodiscard]] Millis clock() const { return origin_ + static_cast<Millis>(now_); }
  [[nodiscard]] bool runs(const SimulatedNode& simulated) const {
    return only_role_.value_or(simulated.role) == simulated.role;
  }
  void pass_time(std::int64_t most);
  void finish_instant();
  void start(SimulatedNode& simulated);
  void after_event(SimulatedNode& simulated);
  void note_begun(const SimulatedNode& sender);
  void restart(const Step& step);
  void check(std::size_t monitor);
  [[nodiscard]] bool is_unheard(std::size_t role) const;
  void deliver(const FrameInFlight& in_flight);
  void set_ports(const Step& step);
  void expect(const Step& step);
  void halt(const std::string& name, const std::string& text, const Location& location,
            std::optional<std::size_t> role = {});

  /// Copies the wires' values to the inputs, and returns the nodes whose inputs changed.
  std::vector<SimulatedNode*> follow_wires();
  void settle();

  const Model& model_;
  Listener& listener_;
  std::unique_ptr<module::System> system_;
  module::Observer& together_;
  std::vector<SimulatedNode> nodes_;
  std::optional<TestBench> bench_;
  Network network_;
  Verdicts verdicts_;
  std::deque<FrameInFlight> queue_;
  std::vector<module::Code> outputs_;  ///< Scratch space.
  std::vector<Step> steps_;            ///< The scenario's remaining steps.
  Millis origin_;
  std::optional<std::size_t> only_role_;
  std::int64_t now_;
  bool halted_ = false;
  bool is_unwired_scenario_;
  std::optional<Deadline> deadline_;
  std::size_t instants_ = 0;
  bool was_abandoned_ = false;
};

}  // namespace cw
