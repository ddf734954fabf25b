#include "tools/capture/audit/audit.hpp"

#include <fmt/format.h>

#include <cmath>

#include "codegen/support/strings.hpp"
#include "tools/capture/audit/contents.hpp"

namespace cw::audit {
namespace {

constexpr std::size_t kMostNamedPoints = 3;

/// A pause of the whole protocol is worth a note from this length on.
constexpr std::int64_t kNotableEnd = 1000;

std::vector<std::string> absent_roles(const AuditState& audit_state, bool only_cyclic) {
  const Model& model = audit_state.model;
  std::vector<std::string> names;
  for (std::size_t role = 0; role < model.roles.size(); ++role) {
    if (!audit_state.is_heard[role] &&
        std::any_of(model.messages.begin(), model.messages.end(), [&](const Message& message) {
          return message.sender == role && message.service != Message::Service::transport &&
                 (message.period || !only_cyclic);
        })) {
      names.push_back(model.roles[role].name);
    }
  }
  return names;
}

/// The most time that gaps in the capture have taken from any one rule.
std::int64_t longest_lost_time(const AuditState& audit_state) {
  std::int64_t longest = 0;
  for (const LostTime& lost : audit_state.lost_times) {
    longest =
        std::max(longest, lost.total + audit_state.now - lost.since.value_or(audit_state.now));
  }
  return longest;
}

/// The start-up values that the rules read, and that the user has not given.
std::vector<std::string> assumed_values(const Model& model, const std::vector<PortCode>& given) {
  std::vector<Expr> conditions;
  for (const Formula& probe : model.auditor.probes) {
    conditions.push_back(probe.expr);
  }
  std::vector<std::string> values;
  for (const std::pair<std::size_t, std::size_t>& read :
       Dependencies{model.auditor, conditions}.config) {
    const Role& role = model.roles[read.first];
    const Port& port = role.config[read.second];
    if (std::none_of(given.begin(), given.end(), [&](const PortCode& each) {
          return each.role == read.first && each.port == read.second;
        })) {
      values.push_back(fmt::format(
          "{}.{} = {}", role.name, port.name,
          port.type.format(port.type.widen(config_codes(model, read.first, {})[read.second]))));
    }
  }
  return values;
}

}  // namespace

Audit::Audit(const Model& model, const LoadedModel& loaded, Tolerance tolerance,
             const decode::MatchedFrames::Source& source)
    : model_{model},
      config_{loaded.config},
      decoder_{{model, loaded.config}, true},
      change_detector_{decoder_},
      recording_{std::make_shared<report::Recording>(decoder_.message_table(), true)},
      frames_{decoder_.message_table(), source},
      audit_state_{decoder_.message_table(),
                   {std::move(tolerance.share), tolerance.least, frames_.time_step()}},
      conditions_{audit_state_, loaded},
      cycles_{audit_state_, conditions_, summary_},
      devices_{audit_state_, cycles_},
      property_checker_{audit_state_, loaded},
      fault_checker_{audit_state_, loaded, cycles_} {
  for (const Message& message : model.messages) {
    shortest_.push_back(message.shortest_length());
  }
}

Outcome Audit::run() {
  if (!frames_.ahead().empty()) {
    audit_state_.known_since.assign(model_.messages.size(), frames_.ahead().front().time);
  }
  for (TimedFrame seen; frames_.next(seen);) {
    if (seen.gap_end) {
      cross_gap(seen);
    }
    see(seen);
  }
  cycles_.finish();
  Outcome outcome{model_.name, frames_.facts()};
  const auto add = [&](const std::vector<report::Judgement>& verdicts) {
    outcome.verdicts.insert(outcome.verdicts.end(), verdicts.begin(), verdicts.end());
  };
  add(fault_checker_.verdicts());
  add(property_checker_.verdicts());
  add(cycles_.verdicts());
  outcome.inconclusive = why_inconclusive(outcome.capture, outcome.verdicts);
  add(property_checker_.internal_verdicts());
  outcome.session = {"", summary(outcome.capture.origin.has_value()), audit_state_.faults(),
                     recording_, outcome.capture.place_noun};
  outcome.open_points = open_points(outcome.capture);
  return outcome;
}

void Audit::see(const TimedFrame& seen) {
  audit_state_.now = seen.time;
  if (seen.record.is_broken()) {
    blame_transfer(audit_state_, seen);
    // The sender did try. If a side is to blame, the missed cycle is no second finding.
    if (seen.record.transfer->fault != Transfer::Fault::unknown) {
      cycles_.excuse(seen.entry, 0);
    } else if (cycles_.see(seen)) {
      end_outage(model_.messages[seen.entry].bus);
    }
    return;
  }
  if (seen.entry < model_.messages.size()) {
    // After a silence, the sender may have started anew.
    const std::optional<TimedFrame>& last = audit_state_.latest[seen.entry];
    if (!last || seen.time - last->time >= audit_state_.timeout(seen.entry)) {
      decoder_.forget_count(seen.entry);
    }
  }
  decoder_.follow(seen.record, seen.entry);
  const bool is_damaged = decoder_.flaw().of == decode::Flaw::Of::checksum;
  devices_.see_heartbeat(seen);
  if (cycles_.see(seen)) {
    end_outage(decoder_.message_table().entries[seen.entry].bus);
  }
  if (!is_damaged) {
    record_changes(seen);
  }
  property_checker_.before(seen);
  fault_checker_.before();
  audit_state_.newest = seen;
  devices_.see(seen, decoder_.sdo_step());
  if (seen.entry >= model_.messages.size()) {
    return;
  }
  audit_state_.is_heard[model_.messages[seen.entry].sender] = true;
  audit_state_.was_seen[seen.entry] = true;
  const bool is_whole = seen.record.length >= shortest_[seen.entry] && !is_damaged;
  if (is_whole) {
    audit_state_.latest[seen.entry] = seen;
    conditions_.see(seen);
    cycles_.follow_due_rules();
  }
  check_contents(audit_state_, conditions_, seen, decoder_.flaw());
  if (is_whole) {
    property_checker_.after(seen);
    fault_checker_.after(seen);
  }
}

void Audit::record_changes(const TimedFrame& seen) {
  const std::vector<report::Change>& change = change_detector_.detect(seen.record, seen.entry);
  recording_->see(seen.time, seen.record, seen.entry, change);
  const std::optional<std::size_t> sender = report::sender_of(decoder_.message_table(), seen.entry);
  if (sender && !audit_state_.is_heard[*sender]) {
    summary_.add_changes(seen.time, model_.roles[*sender].name, {{nullptr, "", "first heard"}});
  }
  if (!change.empty()) {
    summary_.add_changes(seen.time, sender ? model_.roles[*sender].name : "master", change);
  }
}

/// Forgets the messages' latest frames, and restarts the rules that read them.
void Audit::interrupt(const MessageSet& messages, std::int64_t until, bool is_gap) {
  for (std::size_t i = 0; i < messages.size(); ++i) {
    if (messages[i]) {
      audit_state_.latest[i].reset();
      audit_state_.known_since[i] = until;
    }
  }
  conditions_.interrupt(messages, is_gap);
  property_checker_.interrupt(messages, is_gap);
  fault_checker_.interrupt(messages, is_gap);
}

void Audit::cross_gap(const TimedFrame& next) {
  interrupt(cycles_.cross_gap(next), next.gap_end.value_or(next.time), true);
  for (std::size_t bus = 0; bus < model_.buses.size(); ++bus) {
    devices_.interrupt(bus);
  }
}

void Audit::end_outage(std::size_t bus) {
  MessageSet messages;
  for (const Message& message : model_.messages) {
    messages.push_back(message.bus == bus);
  }
  interrupt(messages, audit_state_.now, false);
  devices_.interrupt(bus);
}

std::vector<std::string> Audit::summary(bool with_times) const {
  std::vector<std::string> lines = summary_.lines(with_times);
  std::vector<std::string> peaks;
  for (const report::Curve* curve : recording_->curves()) {
    peaks.push_back(fmt::format("{} = {:.6g} {}", curve->name,
                                std::round(curve->whole.peak() * 100) / 100,
                                curve->is_voltage ? "V" : "A"));
  }
  for (const std::string& line : wrap(peaks.empty() ? "" : "At most: " + join(peaks, ", "), 98)) {
    lines.push_back("  " + line);
  }
  return lines;
}

/// `verdicts` are those of the rules that a capture can show.
std::vector<std::string> Audit::why_inconclusive(
    const CaptureFacts& capture, const std::vector<report::Judgement>& verdicts) const {
  if (capture.known_frames == 0) {
    return {"no frame is of this model"};
  }
  std::vector<std::string> reasons;
  const auto open = static_cast<std::size_t>(std::count_if(
      verdicts.begin(), verdicts.end(),
      [](const report::Judgement& verdict) { return verdict.verdict == kNotJudged; }));
  const std::string share = fmt::format("{} of {} rules were not judged", open, verdicts.size());
  const std::vector<std::string> absent = absent_roles(audit_state_, true);
  const bool has_cycles = std::any_of(model_.messages.begin(), model_.messages.end(),
                                      [](const Message& message) { return message.period; });
  if (!absent.empty() && 5 * open > verdicts.size()) {
    reasons.push_back(
        fmt::format("the capture has no frame of {}, and {}", join(absent, " or "), share));
  } else if (!capture.origin && has_cycles) {
    reasons.push_back("the capture has no times, and " + share);
  } else if (2 * open > verdicts.size()) {
    reasons.push_back(share);
  }
  if (const std::string skipped = capture.too_many_skipped(); !skipped.empty()) {
    reasons.push_back(skipped);
  }
  const std::int64_t duration = capture.duration.value_or(0);
  if (const std::int64_t lost = longest_lost_time(audit_state_);
      duration > 0 && 5 * lost > duration) {
    reasons.push_back(fmt::format("gaps in the capture keep {} of {} ({} %) from being judged",
                                  format_span(lost), format_span(duration), 100 * lost / duration));
  }
  const std::set<std::string>& points = audit_state_.possible_faults;
  std::copy_n(points.begin(), std::min(points.size(), kMostNamedPoints),
              std::back_inserter(reasons));
  return reasons;
}

std::vector<std::string> Audit::open_points(const CaptureFacts& capture) const {
  std::vector<std::string> lines;
  if (!capture.origin) {
    lines.emplace_back("Cycles, silences and deadlines: the capture has no times.");
  } else if (capture.gaps > 0) {
    lines.push_back(fmt::format(
        "Up to {} around {} in the capture, where {}s are missing, bad or out of order.",
        format_span(longest_lost_time(audit_state_)), counted(capture.gaps, "gap"),
        capture.place_noun));
  }
  for (const std::string& role : absent_roles(audit_state_, false)) {
    lines.push_back(fmt::format("All of {}: it is not on the capture.", role));
  }
  if (const std::int64_t rest = capture.end - audit_state_.now;
      capture.known_frames > 0 && rest >= kNotableEnd) {
    lines.push_back(
        fmt::format("The last {}: every side is silent while other frames go on. The session may "
                    "have ended, or broken off.",
                    format_span(rest)));
  }
  lines.insert(lines.end(), capture.ignored_channels.begin(), capture.ignored_channels.end());
  lines.insert(lines.end(), audit_state_.open_points.begin(), audit_state_.open_points.end());
  if (const std::vector<std::string> values = assumed_values(model_, config_); !values.empty()) {
    lines.push_back(
        fmt::format("Other start-up values than {}: --config gives them.", join(values, ", ")));
  }
  return lines;
}

}  // namespace cw::audit
