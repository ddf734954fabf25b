#include "tools/capture/decode/message_table.hpp"

#include "canopen/sdo.hpp"
#include "codegen/analyze/expr/ranges.hpp"
#include "codegen/analyze/parts/splicer.hpp"

namespace cw::decode {
namespace {

using Service = Message::Service;

constexpr std::uint32_t kEmcyBase = 0x80;
constexpr std::uint32_t kHeartbeatBase = 0x700;

/// A COB-ID is an expression of start-up values, and so folds to a constant once they are known.
std::uint32_t cob_id_of(const Role& role, const StartupValue& value,
                        const std::vector<std::int64_t>& config) {
  Logic scratch;
  Splicer fold{role, scratch, "", 0, [&](const ExprNode& read) {
                 const std::int64_t code = config[read.slot.index];
                 return read.is_flag ? ir::flag(code != 0) : ir::constant(code);
               }};
  const Expr folded = fold(value.code);
  const Rational& code = folded->is_constant() ? folded->range.low : value.usual;
  return static_cast<std::uint32_t>(code.to_int64()) & kMaxStandardId;
}

std::uint32_t id_of(const Model& model, const Message& message,
                    const std::vector<PortCode>& config) {
  if (!message.addressing) {
    return message.id;
  }
  const Logic none;
  Logic scratch;
  Splicer fold{none, scratch, "", 0, [&](const ExprNode& read) {
                 return ir::constant(config_codes(model, read.slot.owner, config)[read.slot.index]);
               }};
  return static_cast<std::uint32_t>(fold(message.addressing->id)->range.low.to_int64());
}

void add_device(MessageTable& message_table, const Role& role, const Device& device,
                const std::vector<std::int64_t>& config) {
  const auto node_id = static_cast<std::uint32_t>(config[device.node_id]);
  const auto claim = [&](std::optional<std::size_t> message, const std::string& suffix,
                         Service service, std::uint32_t id) {
    if (!message) {
      message = message_table.entries.size();
      message_table.entries.push_back(
          {FormattedText{role.name + suffix}, device.bus, id, false, kClassicBytes});
    }
    MessageTable::Entry& entry = message_table.entries[*message];
    entry.id = id;
    entry.service = service;
    entry.device = &device;
    entry.role = position_of(role, message_table.model->roles);
    entry.node_id = node_id;
  };
  const ServiceMessages& own = device.messages;
  claim(own.heartbeat, "", Service::heartbeat, kHeartbeatBase + node_id);
  claim(own.emcy, "_emcy", Service::emcy, kEmcyBase + node_id);
  claim(own.sdo_request, "_sdo_request", Service::sdo_request,
        canopen::sdo::kRequestBase + node_id);
  claim(own.sdo_response, "", Service::sdo_response, canopen::sdo::kResponseBase + node_id);
  for (const DictionaryEntry* entry : device.listed()) {
    if (entry->home == DictionaryEntry::Home::tpdo_cob_id && entry->initial &&
        device.tpdos[entry->place].message) {
      claim(device.tpdos[entry->place].message, "", Service::pdo,
            cob_id_of(role, *entry->initial, config));
    }
  }
  const auto is_its_nmt = [&](const MessageTable::Entry& entry) {
    return entry.bus == device.bus && entry.id == 0 && !entry.extended;
  };
  if (std::none_of(message_table.entries.begin(), message_table.entries.end(), is_its_nmt)) {
    message_table.entries.push_back(
        {FormattedText{"nmt"}, device.bus, 0, false, 2, {}, Service::nmt});
  }
}

MessageTable::Entry entry_of(const DbcMessage& message) {
  MessageTable::Entry entry{FormattedText{message.name},
                            0,
                            message.id,
                            message.extended,
                            message.length,
                            std::vector<Field>(message.signals.begin(), message.signals.end())};
  entry.is_j1939 = message.is_j1939;
  return entry;
}

}  // namespace

MessageTable::MessageTable(const Model& described, const std::vector<PortCode>& config)
    : model{&described} {
  for (const Bus& bus : described.buses) {
    buses.emplace_back(bus.name);
  }
  for (const Message& message : described.messages) {
    Entry entry{FormattedText{message.name}, message.bus, id_of(described, message, config),
                message.extended, message.length};
    entry.message = &message;
    entry.service = message.service;
    for (const Signal& signal : message.signals) {
      if (signal.scale_choice) {
        scale_links.push_back(
            {signal.scale_choice->selector, {entries.size(), entry.fields.size()}});
      }
      entry.fields.emplace_back(signal);
    }
    if (message.service == Service::emcy) {
      entry.fields.front().show_in_hexadecimal();
    }
    entries.push_back(std::move(entry));
  }
  for (const Role& role : described.roles) {
    for (const Device& device : role.devices) {
      add_device(*this, role, device,
                 config_codes(described, position_of(role, described.roles), config));
    }
  }
}

MessageTable::MessageTable(const Dbc& dbc) : buses{FormattedText{"can"}} {
  for (const DbcMessage& message : dbc.messages) {
    entries.push_back(entry_of(message));
  }
}

void MessageTable::add(const DbcMessage& message) {
  const auto old = std::find_if(entries.begin(), entries.end(), [&](const Entry& entry) {
    return entry.service == Service::pdo && entry.id == message.id &&
           entry.extended == message.extended;
  });
  (old != entries.end() ? *old : entries.emplace_back()) = entry_of(message);
}

bool MessageTable::has_transfers() const {
  return std::any_of(entries.begin(), entries.end(),
                     [](const Entry& entry) { return entry.goes_by_transport(); });
}

std::string MessageTable::Entry::describe_length() const {
  return (least_length() < length ? std::to_string(least_length()) + " to " : "") +
         std::to_string(length);
}

std::vector<std::string> MessageTable::names() const {
  std::vector<std::string> all;
  all.reserve(entries.size());
  for (const Entry& entry : entries) {
    all.push_back(entry.name.plain);
  }
  return all;
}

bool MessageTable::Entry::carries(const Field& field, const Record& record) const {
  const Field* link = &field;
  for (; link->selection(); link = &fields[link->selection()->selector]) {
    const Field::Selection& selection = link->selection().value();
    const Field& selector = fields[selection.selector];
    if (selector.end_byte() > record.length ||
        !Field::is_in(selector.read(record), selection.codes)) {
      return false;
    }
  }
  return field.end_byte() <= record.length;
}

}  // namespace cw::decode
