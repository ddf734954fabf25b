#include "tools/capture/audit/rule_monitor.hpp"

#include <fmt/format.h>

#include "codegen/support/strings.hpp"

namespace cw::audit {

std::unique_ptr<module::System> LoadedModel::make_observers(const Model& model) const {
  std::unique_ptr<module::System> system{code.make_system()};
  for (std::size_t role = 0; role < model.roles.size(); ++role) {
    system->node(role).start(0, initial_codes(model.roles[role].inputs).data(),
                             config_codes(model, role, config).data());
  }
  return system;
}

void show_to(module::Observer& observer, const Model& model, const TimedFrame& seen) {
  const Message& message = model.messages[seen.entry];
  if (seen.record.transfer) {
    observer.see(WholeMessage{static_cast<int>(seen.entry), seen.record.bytes(),
                              std::min<unsigned>(seen.record.length, message.length)});
    return;
  }
  // Observers know a message by its default identifier.
  Frame frame = seen.record.frame(message.bus);
  frame.id = message.id;
  observer.see(frame);
}

RuleMonitor::RuleMonitor(AuditState& audit_state, const LoadedModel& loaded, std::size_t observer,
                         Dependencies dependencies)
    : audit_state_{&audit_state},
      lost_time_{&audit_state.lost_times.emplace_back()},
      dependencies_{std::move(dependencies)},
      reads_(audit_state.message_table.entries.size()),
      system_{loaded.make_observers(audit_state.model)},
      observer_{&system_->observer(observer)},
      findings_(audit_state.model.properties.size()) {
  for (const std::size_t message : dependencies_.messages) {
    reads_[message] = true;
  }
}

RuleMonitor RuleMonitor::of_condition(AuditState& audit_state, const LoadedModel& loaded,
                                      std::size_t probe) {
  const Model& model = audit_state.model;
  RuleMonitor monitor{audit_state,
                      loaded,
                      model.monitors.size() + 1,
                      {model.auditor, {model.auditor.probes[probe].expr}}};
  monitor.purpose_ = Purpose::condition;
  return monitor;
}

RuleMonitor RuleMonitor::of_fault(AuditState& audit_state, const LoadedModel& loaded,
                                  const FaultRule& rule) {
  RuleMonitor monitor = of_condition(audit_state, loaded, rule.probe);
  monitor.purpose_ = Purpose::fault;
  monitor.blamed_role_ = rule.blamed.role;
  return monitor;
}

bool RuleMonitor::interrupt(const MessageSet& messages, bool is_gap) {
  const std::set<std::size_t>& read = dependencies_.messages;
  if (std::none_of(read.begin(), read.end(),
                   [&](std::size_t message) { return messages[message]; })) {
    return false;
  }
  if (is_gap && is_running_ && !lost_time_->since) {
    lost_time_->since = is_trusted() ? audit_state_->now : started_at_;
  }
  stop();
  return true;
}

bool RuleMonitor::lacks_signals() const {
  const std::set<std::size_t>& read = dependencies_.messages;
  return std::any_of(read.begin(), read.end(), [&](std::size_t message) {
    return !audit_state_->was_seen[message] && audit_state_->model.messages[message].period &&
           dependencies_.reads_signals_of(message);
  });
}

bool RuleMonitor::listens_on(std::size_t bus) const {
  return std::any_of(
      dependencies_.messages.begin(), dependencies_.messages.end(),
      [&](std::size_t message) { return audit_state_->model.messages[message].bus == bus; });
}

/// Whether the message has come, or can be taken as silent.
bool RuleMonitor::knows(std::size_t message) const {
  if (audit_state_->latest[message]) {
    return true;
  }
  const Message& own = audit_state_->model.messages[message];
  const bool reads_signals = dependencies_.reads_signals_of(message);
  // The logger may have missed a whole side, and nobody else is blamed for that.
  const bool may_judge_absence = audit_state_->is_heard[own.sender] ||
                                 purpose_ == Purpose::condition ||
                                 (blamed_role_ == own.sender && !reads_signals);
  if (!may_judge_absence || (reads_signals && purpose_ == Purpose::property)) {
    return false;
  }
  std::int64_t wait = dependencies_.longest_silence;
  if (!audit_state_->was_seen[message] && purpose_ != Purpose::property) {
    wait = own.period || purpose_ == Purpose::fault ? std::min(wait, audit_state_->timeout(message))
                                                    : 0;
  }
  if (reads_signals && own.period) {
    wait = std::max(wait, audit_state_->timeout(message));
  }
  return audit_state_->now - audit_state_->known_since[message] >= wait;
}

bool RuleMonitor::see(const TimedFrame& seen) {
  if (is_running_ && reads_[seen.entry]) {
    show(seen);
  } else if (!is_running_ && (seen.record.time || !dependencies_.is_timed()) &&
             std::all_of(dependencies_.messages.begin(), dependencies_.messages.end(),
                         [&](std::size_t message) { return knows(message); })) {
    start();
  } else {
    return false;
  }
  evaluate();
  return true;
}

void RuleMonitor::start() {
  std::vector<const TimedFrame*> frames;
  for (const std::size_t message : dependencies_.messages) {
    if (const std::optional<TimedFrame>& seen = audit_state_->latest[message]) {
      frames.push_back(&*seen);
    }
  }
  std::sort(frames.begin(), frames.end(),
            [](const TimedFrame* a, const TimedFrame* b) { return a->time < b->time; });
  observer_->reset();
  awaited_.clear();
  for (const auto& [message, index] : dependencies_.signals) {
    if (const Signal& signal = audit_state_->model.signal({message, index});
        signal.multiplexing && is_element(signal.name)) {
      awaited_.emplace(message, index);
    }
  }
  time_ = frames.empty() ? audit_state_->now : frames.front()->time;
  for (const TimedFrame* seen : frames) {
    show(*seen);
  }
  move_to(audit_state_->now);
  started_at_ = time_;
  trusted_from_ = time_ + dependencies_.longest_hold;
  is_running_ = true;
}

void RuleMonitor::show(const TimedFrame& seen) {
  move_to(seen.time);
  show_to(*observer_, audit_state_->model, seen);
  const decode::MessageTable::Entry& entry = audit_state_->message_table.entries[seen.entry];
  for (std::size_t i = 0; i < entry.fields.size() && !awaited_.empty(); ++i) {
    if (entry.carries(entry.fields[i], seen.record) && awaited_.erase({seen.entry, i}) != 0) {
      trusted_from_ = time_ + dependencies_.longest_hold;
    }
  }
}

void RuleMonitor::move_to(std::int64_t time) {
  observer_->elapse(static_cast<Duration>(std::min<std::int64_t>(time - time_, kLongestSleep)));
  time_ = time;
}

void RuleMonitor::evaluate() {
  observer_->check(findings_.data());
  deadline_ = time_ + std::max<std::int64_t>(observer_->until_deadline(), 1);
  if (lost_time_->since && is_trusted()) {
    lost_time_->total += started_at_ - *lost_time_->since;
    lost_time_->since.reset();
  }
}

std::string RuleMonitor::evidence(std::vector<const TimedFrame*>& quoted) const {
  constexpr std::size_t kMostValues = 6;
  std::vector<std::string> parts;
  for (const std::size_t message : dependencies_.messages) {
    const std::string& name = audit_state_->model.messages[message].name;
    const std::optional<TimedFrame>& seen = audit_state_->latest[message];
    if (!seen) {
      parts.push_back("no " + name + " has come");
      continue;
    }
    quoted.push_back(&*seen);
    if (const std::int64_t age = audit_state_->now - seen->time;
        age >= audit_state_->timeout(message) ||
        (age > 0 && !dependencies_.reads_signals_of(message))) {
      parts.push_back(fmt::format("the last {} is {} old", name, format_span(age)));
    }
    const decode::MessageTable::Entry& entry = audit_state_->message_table.entries[message];
    for (const decode::Field& field : entry.fields) {
      if (dependencies_.signals.count({message, position_of(field, entry.fields)}) != 0 &&
          entry.carries(field, seen->record)) {
        parts.push_back(fmt::format("{}.{} = {}", name, field.name().plain,
                                    field.describe(field.read(seen->record))));
      }
    }
  }
  return parts.size() > kMostValues + 1 ? some_of(parts, kMostValues) : join(parts, ", ");
}

std::string RuleMonitor::why_not_judged() const {
  std::vector<std::string> missing;
  for (const std::size_t message : dependencies_.messages) {
    if (!audit_state_->was_seen[message]) {
      missing.push_back(audit_state_->model.messages[message].name);
    }
  }
  if (!missing.empty()) {
    return "the capture has no " + join(missing, " and no ");
  }
  return audit_state_->newest.record.time ? "no unbroken part of the capture is long enough"
                                          : "the capture has no times";
}

}  // namespace cw::audit
