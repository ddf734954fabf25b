// One of the generated observers, run on a capture for the sake of one rule.
#pragma once

#include "codegen/model/dependencies.hpp"
#include "cw/module.hpp"
#include "tools/capture/audit/audit_state.hpp"

namespace cw::audit {

struct LoadedModel {
  const module::Module& code;
  std::vector<PortCode> config;

  /// A system of which only the observers are used. The nodes never run, and only hold the start-up
  /// values.
  [[nodiscard]] std::unique_ptr<module::System> make_observers(const Model& model) const;
};

/// Shows the observer a frame or a transfer of one of the model's messages.
void show_to(module::Observer& observer, const Model& model, const TimedFrame& seen);

/// By message: whether a gap in the capture may hide a frame of it.
using MessageSet = std::vector<bool>;

/// An observer starts as if nothing had ever been sent, and a capture may start anywhere. So this
/// waits until each message that the rule reads has come or has stayed away for long enough, starts
/// from the latest frames, and is trusted only once the rule's `held` conditions have had their
/// time.
class RuleMonitor {
 public:
  /// What the rule is for decides how readily a message that has not come counts as silent.
  enum class Purpose : std::uint8_t { property, fault, condition };

  /// For a property.
  RuleMonitor(AuditState& audit_state, const LoadedModel& loaded, std::size_t observer,
              Dependencies dependencies);

  static RuleMonitor of_condition(AuditState& audit_state, const LoadedModel& loaded,
                                  std::size_t probe);
  static RuleMonitor of_fault(AuditState& audit_state, const LoadedModel& loaded,
                              const FaultRule& rule);

  /// Calls `check` after each deadline up to now.
  template <class Check>
  void advance(const Check& check) {
    while (is_running_ && deadline_ <= audit_state_->now) {
      move_to(deadline_);
      evaluate();
      check();
    }
  }

  /// Call it once `AuditState` has stored the frame. Returns whether the rule was evaluated.
  bool see(const TimedFrame& seen);

  void stop() { is_running_ = false; }

  /// Stops if the rule reads one of the messages, and returns whether it does. With `is_gap`, the
  /// time until it is trusted again counts as lost.
  bool interrupt(const MessageSet& messages, bool is_gap);

  /// Whether the rule reads the signals of a cyclic message that the capture has never had.
  [[nodiscard]] bool lacks_signals() const;

  [[nodiscard]] bool is_trusted() const {
    return is_running_ && time_ >= trusted_from_ && awaited_.empty();
  }
  [[nodiscard]] bool listens_on(std::size_t bus) const;
  [[nodiscard]] std::int64_t time() const { return time_; }
  [[nodiscard]] const Dependencies& dependencies() const { return dependencies_; }

  [[nodiscard]] Finding finding(std::size_t index) const { return findings_[index]; }
  [[nodiscard]] bool probe(std::size_t index) const { return observer_->probe(index) != 0; }

  /// The latest frames that the rule rests on, and their signals in words.
  std::string evidence(std::vector<const TimedFrame*>& quoted) const;

  /// Why it has never been trusted, or lacks signals.
  [[nodiscard]] std::string why_not_judged() const;

 private:
  [[nodiscard]] bool knows(std::size_t message) const;
  void start();
  void show(const TimedFrame& seen);
  void move_to(std::int64_t time);
  void evaluate();

  const AuditState* audit_state_;
  LostTime* lost_time_;
  Purpose purpose_ = Purpose::property;
  std::optional<std::size_t> blamed_role_;
  Dependencies dependencies_;
  std::vector<bool> reads_;  ///< By message.
  std::unique_ptr<module::System> system_;
  module::Observer* observer_;
  std::vector<Finding> findings_;
  std::set<std::pair<std::size_t, std::size_t>> awaited_;  ///< Elements whose page has not come.
  bool is_running_ = false;
  std::int64_t time_ = 0;
  std::int64_t deadline_ = 0;
  std::int64_t started_at_ = 0;
  std::int64_t trusted_from_ = 0;
};

}  // namespace cw::audit
