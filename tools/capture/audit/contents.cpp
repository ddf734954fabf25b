#include "tools/capture/audit/contents.hpp"

#include <fmt/format.h>

namespace cw::audit {
namespace {

bool may_be_reserved(AuditState& audit_state, const Conditions& conditions, const SignalRef& ref) {
  for (const Allowance& allowance : audit_state.model.audit.may_be_reserved) {
    if (allowance.signal.message != ref.message || allowance.signal.signal != ref.signal) {
      continue;
    }
    const std::optional<bool> holds = conditions.holds(allowance.probe);
    if (!holds) {
      audit_state.open_points.insert(fmt::format(
          "A reserved code in {}: it came before the frames that tell if it is allowed.",
          audit_state.model.signal(ref).name));
    }
    if (holds.value_or(true)) {
      return true;
    }
  }
  return false;
}

void blame_code(AuditState& audit_state, const Conditions& conditions, const TimedFrame& seen,
                std::size_t index) {
  const Message& message = audit_state.model.messages[seen.entry];
  const Signal& signal = message.signals[index];
  const decode::Field& field = audit_state.message_table.field({seen.entry, index});
  const Rational code = signal.type.widen(field.read(seen.record));
  const bool is_reserved = find_code(signal.type.reserved, code) != nullptr;
  if (is_reserved && (signal.default_code == code ||
                      may_be_reserved(audit_state, conditions, {seen.entry, index}))) {
    return;
  }
  Rule rule = audit_state.rule_of(is_reserved ? "reserved code" : "range", seen.entry);
  rule.name += "." + signal.name;
  rule.sections = signal.trace.refs.empty() ? rule.sections : signal.trace.refs;
  rule.location = signal.location;
  audit_state.blame(rule, seen, seen.time, [&](std::vector<const TimedFrame*>& /*quoted*/) {
    return fmt::format("{}.{} = {}, and it must be {}", message.name, signal.name,
                       field.describe(field.read(seen.record)),
                       signal.constant ? signal.type.format(*signal.constant)
                                       : (signal.type.kind == Kind::choice ? "one of " : "") +
                                             signal.own_type().describe());
  });
}

}  // namespace

void blame_transfer(AuditState& audit_state, const TimedFrame& seen) {
  const Model& model = audit_state.model;
  const Transfer& transfer = *seen.record.transfer;
  const std::string& name = model.messages[seen.entry].name;
  if (transfer.fault == Transfer::Fault::unknown) {
    audit_state.open_points.insert(fmt::format("A transfer of {}: {}.", name, transfer.why));
    return;
  }
  Rule rule = audit_state.rule_of("transfer", seen.entry);
  if (transfer.fault == Transfer::Fault::receiver) {
    rule.side = {};
    for (const Role& role : model.roles) {
      for (const Channel& channel : role.channels) {
        if (channel.part == Channel::Part::answers &&
            std::count(channel.messages.begin(), channel.messages.end(), seen.entry) != 0) {
          rule.side = {position_of(role, model.roles)};
        }
      }
    }
  }
  audit_state.blame(rule, seen, seen.time, [&](std::vector<const TimedFrame*>& /*quoted*/) {
    return fmt::format("{} does not arrive: {}", name, transfer.why);
  });
}

void check_contents(AuditState& audit_state, const Conditions& conditions, const TimedFrame& seen,
                    const decode::Flaw& flaw) {
  const Message& message = audit_state.model.messages[seen.entry];
  const decode::MessageTable::Entry& entry = audit_state.message_table.entries[seen.entry];
  if (flaw.of != decode::Flaw::Of::none) {
    const bool is_damaged = flaw.of == decode::Flaw::Of::checksum;
    audit_state.blame(audit_state.rule_of(is_damaged ? "checksum" : "counter", seen.entry), seen,
                      seen.time, [&](std::vector<const TimedFrame*>& /*quoted*/) {
                        return fmt::format("{} is dropped: {}", message.name, flaw.text);
                      });
    return;
  }
  const unsigned length = seen.record.length;
  if (!entry.allows_length(length)) {
    audit_state.blame(audit_state.rule_of("length", seen.entry), seen, seen.time,
                      [&](std::vector<const TimedFrame*>& /*quoted*/) {
                        return fmt::format("{} has a length of {}, not {}{}", message.name, length,
                                           entry.describe_length(),
                                           length < message.shortest_length() &&
                                                   message.service != Message::Service::sdo_request
                                               ? ", so it is dropped"
                                               : "");
                      });
  }
  for (const decode::Field& field : entry.fields) {
    if (entry.carries(field, seen.record) && !field.is_valid(field.read(seen.record))) {
      blame_code(audit_state, conditions, seen, position_of(field, entry.fields));
    }
  }
}

}  // namespace cw::audit
