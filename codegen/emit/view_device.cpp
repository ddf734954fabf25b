#include "codegen/emit/view_device.hpp"

#include <fmt/format.h>

#include <map>

#include "codegen/emit/cpp_text.hpp"
#include "codegen/support/strings.hpp"

namespace cw {
namespace {

using EntryHome = DictionaryEntry::Home;

std::string string_literal(const std::string& text) {
  std::string literal = "\"";
  for (const char c : text) {
    if (c < ' ' || c > '~') {
      literal += fmt::format("\\{:03o}", static_cast<unsigned char>(c));
    } else {
      literal.append(c == '\\' || c == '"' || c == '?' ? "\\" : "").push_back(c);
    }
  }
  return literal + '"';
}

/// C++ that converts the raw bits in `value` to the entry's code.
std::string code_in_value(const DictionaryEntry& entry) {
  return entry.layout.is_signed ? fmt::format("co::sign_extended(value, {})", entry.layout.width)
                                : "value";
}

std::string float_limits_check(const FloatCoding& coding, unsigned width) {
  if (!coding.low && !coding.high) {
    return "";
  }
  const auto bits = [&](const std::optional<FloatCoding::Number>& limit, const char* otherwise) {
    return format_hex((limit ? limit : FloatCoding::Number::parse(otherwise, width)).value().bits);
  };
  return fmt::format("co::check_float<{}>(value, {}, {})", width, bits(coding.low, "-inf"),
                     bits(coding.high, "inf"));
}

/// C++ that checks the entry's limits and yields a `co::Abort`. Empty if every value is valid.
std::string limits_check(const DictionaryEntry& entry) {
  const Type& type = entry.type;
  const auto is_one_of = [&](const std::vector<Label>& labels) {
    return join_each(labels, " || ", [&](const Label& label) {
      return "value == " + format_hex(entry.bits_of(label.code));
    });
  };
  if (type.floating && entry.home == EntryHome::stored) {
    return float_limits_check(*type.floating, entry.layout.width);
  }
  if (type.kind == Kind::choice) {
    return is_one_of(type.enumeration->labels) + " ? co::Abort::none : co::Abort::invalid_value";
  }
  if (type.kind == Kind::text ||
      type.codes.contains(Interval::of_bits(8 * entry.size(), entry.layout.is_signed))) {
    return "";
  }
  const Word word = entry.layout.is_signed ? Word::i64 : Word::u64;
  return fmt::format(
      "{}co::check_range<{}>({}, {}, {})",
      type.reserved.empty() ? "" : is_one_of(type.reserved) + " ? co::Abort::none : ",
      cpp::word_type(word), code_in_value(entry), cpp::literal(type.codes.low, word),
      cpp::literal(type.codes.high, word));
}

class DeviceViewBuilder {
 public:
  DeviceViewBuilder(const Model& model, const Role& role, std::size_t index, LogicView& logic)
      : model_(model),
        role_(role),
        device_(role.devices[index]),
        writer_(logic.writer()),
        member_(device_member(index)),
        listed_(device_.listed()) {}

  Json build() {
    Json view = {
        {"member", member_},
        {"type", camel_case(member_)},
        {"bus", device_.bus},
        {"node_id", config(device_.node_id)},
        {"self_starting", device_.self_starting ? "true" : "false"},
        {"condition", writer_.condition(device_.condition.expr)},
        {"nmt_state", variable(device_.nmt_state)},
        {"job_status", device_.job_status ? variable(*device_.job_status) : ""},
        {"timeout", device_.sdo_timeout},
        {"watches", device_.count(EntryHome::watch)},
        {"entries",
         each(listed_, [&](const DictionaryEntry* entry) { return entry_view(*entry); })},
        {"defaults", defaults()},
        {"ids", ids_of(device_.messages)},
        {"rpdos", pdos_view(device_.rpdos)},
        {"tpdos", pdos_view(device_.tpdos)},
        {"peers", each(device_.peers,
                       [&](const Peer& peer) {
                         return Json{{"place", position_of(peer, device_.peers)},
                                     {"node_id", node_id_of(peer)},
                                     {"is_commanded", peer.is_commanded},
                                     {"ids", ids_of(peer.messages)}};
                       })},
        {"emergencies",
         each(device_.emergencies, [&](const Emergency& e) { return emergency_view(e); })},
        {"requests", each(device_.requests, [&](const SdoRequest& r) { return request_view(r); })},
        {"taken_ids", taken_ids()}};
    if (device_.store_bytes != 0) {
      view["store"] = store_view();
    }
    return view;
  }

 private:
  [[nodiscard]] std::string config(std::size_t index) const {
    return writer_.place({Slot::Of::config, index});
  }
  [[nodiscard]] std::string node_id_of(const Peer& peer) const {
    return peer.named_by_watch ? fmt::format("d.{}.consumer.node_id_or({}, {})", member_,
                                             *peer.named_by_watch, config(peer.node_id))
                               : config(peer.node_id);
  }

  [[nodiscard]] std::string variable(std::size_t index) const {
    return writer_.place({Slot::Of::variable, index});
  }

  [[nodiscard]] std::string id_of(const std::optional<std::size_t>& message) const {
    return message ? format_hex(model_.messages[*message].id, 3) : "cw::kNoId";
  }

  [[nodiscard]] Json ids_of(const ServiceMessages& messages) const {
    return {{"heartbeat", id_of(messages.heartbeat)},
            {"emcy", id_of(messages.emcy)},
            {"request", id_of(messages.sdo_request)},
            {"response", id_of(messages.sdo_response)}};
  }

  /// The model's CAN identifiers that belong to CANopen services on this node's bus.
  [[nodiscard]] std::set<std::string> taken_ids() const {
    std::set<std::string> ids;
    const auto add = [&](const ServiceMessages& messages) {
      ids.insert({id_of(messages.heartbeat), id_of(messages.emcy), id_of(messages.sdo_request),
                  id_of(messages.sdo_response)});
    };
    add(device_.messages);
    for (const Peer& peer : device_.peers) {
      add(peer.messages);
    }
    for (const auto* pdos : {&device_.rpdos, &device_.tpdos}) {
      for (const Pdo& pdo : *pdos) {
        ids.insert(id_of(pdo.message));
      }
    }
    ids.erase(id_of(std::nullopt));
    return ids;
  }

  [[nodiscard]] Json store_view() const {
    unsigned longest = 0;
    Json strings = Json::array();
    for (const DictionaryEntry* entry : listed_) {
      longest = std::max(longest, entry->capacity);
      strings.push_back({{"name", entry->name},
                         {"at", entry->capacity != 0 ? std::to_string(entry->place) : ""}});
    }
    return {{"bytes", device_.store_bytes}, {"longest_string", longest}, {"strings", strings}};
  }

  [[nodiscard]] std::string in_store(const char* call, std::size_t place,
                                     const std::string& more) const {
    return fmt::format("d.{}.store.{}({}, {})", member_, call, place, more);
  }

  std::string stored_default(const DictionaryEntry& entry) {
    if (entry.capacity != 0) {
      return in_store(
          "set_string", entry.place,
          fmt::format("{}, {}, {}", entry.capacity, string_literal(entry.text), entry.text.size()));
    }
    return in_store("set_number", entry.place,
                    fmt::format("{}, {}", entry.size(), initial_bits(entry)));
  }

  std::string initial_bits(const DictionaryEntry& entry) {
    return entry.initial.value().code->is_constant()
               ? format_hex(entry.bits_of(entry.initial.value().usual))
               : writer_.bits(entry.initial.value().code);
  }

  /// The statement that stores a checked value. Empty unless the entry is a variable or a stored
  /// number.
  [[nodiscard]] std::string storing(const DictionaryEntry& entry) const {
    if (entry.home == EntryHome::stored && entry.capacity == 0) {
      return in_store("set_number", entry.place, fmt::format("{}, value", entry.size()));
    }
    return entry.home == EntryHome::variable
               ? fmt::format("cw::set_raw({}, {})", variable(entry.place), code_in_value(entry))
               : "";
  }

  /// The expression that passes a written value to its service. A writable entry that cannot change
  /// accepts only its current value.
  std::string setting(const DictionaryEntry& entry) {
    if (!entry.is_writable() || entry.home == EntryHome::variable ||
        entry.home == EntryHome::stored) {
      return "";
    }
    return entry.is_service_setting()
               ? service_access(entry).second + "value)"
               : "value == read(d, entry) ? co::Abort::none : co::Abort::invalid_value";
  }

  /// Where a service keeps the entry, and the call that sets it.
  [[nodiscard]] std::pair<std::string, std::string> service_access(
      const DictionaryEntry& entry) const {
    static const std::map<EntryHome, std::pair<const char*, const char*>> kAccess = {
        {EntryHome::error_register, {"emcy.error_register(kErrors)", ""}},
        {EntryHome::error_behaviour, {"on_error[#].code", "on_error[#].set("}},
        {EntryHome::heartbeat_time, {"heartbeat.period", "heartbeat.set_period("}},
        {EntryHome::watch, {"consumer.setting(#)", "consumer.set(#, "}},
        {EntryHome::rpdo_cob_id, {"rpdo_#.cob_id.bits", "rpdo_#.cob_id.set("}},
        {EntryHome::rpdo_type, {"rpdo_#.transmission_type", "rpdo_#.set_transmission_type("}},
        {EntryHome::tpdo_cob_id, {"tpdo_#.cob_id.bits", "tpdo_#.cob_id.set("}},
        {EntryHome::tpdo_type, {"tpdo_#.transmission_type", "tpdo_#.set_transmission_type("}},
        {EntryHome::tpdo_inhibit_time, {"tpdo_#.inhibit_time", "tpdo_#.set_inhibit_time("}},
        {EntryHome::tpdo_event_timer, {"tpdo_#.event_timer", "tpdo_#.set_event_timer("}}};
    const auto spelled = [&](const char* text) {
      return "d." + member_ + "." + replace_all(text, "#", std::to_string(entry.place));
    };
    return {spelled(kAccess.at(entry.home).first), spelled(kAccess.at(entry.home).second)};
  }

  std::string reading(const DictionaryEntry& entry) {
    switch (entry.home) {
      case EntryHome::text:
        return entry.size() > 4 ? "0" : format_hex(text_code(entry.text));
      case EntryHome::fixed:
        return initial_bits(entry);
      case EntryHome::stored:
        return in_store("number", entry.place + (entry.capacity != 0 ? 1 : 0),
                        std::to_string(std::min(entry.size(), 8U)));
      case EntryHome::output:
        return writer_.bits(role_.output_values[entry.place]);
      case EntryHome::input:
      case EntryHome::variable:
        return fmt::format(
            "static_cast<std::uint64_t>({})",
            writer_.place({entry.home == EntryHome::input ? Slot::Of::input : Slot::Of::variable,
                           entry.place}));
      case EntryHome::error_register:
      case EntryHome::error_behaviour:
      case EntryHome::heartbeat_time:
      case EntryHome::watch:
      case EntryHome::rpdo_cob_id:
      case EntryHome::rpdo_type:
      case EntryHome::tpdo_cob_id:
      case EntryHome::tpdo_type:
      case EntryHome::tpdo_inhibit_time:
      case EntryHome::tpdo_event_timer:
        break;
    }
    return service_access(entry).first;
  }

  Json entry_view(const DictionaryEntry& entry) {
    const char* access =
        entry.access == DictionaryEntry::Access::write_only ? "write_only" : "read_write";
    return {{"name", entry.name},
            {"row", fmt::format("0x{:04X}, {}, {}, co::Access::{}, {}", entry.index(),
                                entry.subindex(), entry.size(),
                                entry.is_writable() ? access : "read_only", entry.is_string())},
            {"read", reading(entry)},
            {"text", entry.home == EntryHome::text ? string_literal(entry.text) : ""},
            {"check", entry.is_writable() ? limits_check(entry) : ""},
            {"store", storing(entry)},
            {"set", setting(entry)}};
  }

  /// The statements that give the writable entries their defaults.
  Json defaults() {
    Json statements = {{"application", Json::array()}, {"communication", Json::array()}};
    // In reverse order, so that a PDO gets its inhibit time before it becomes valid.
    for (auto at = device_.entries.rbegin(); at != device_.entries.rend(); ++at) {
      const DictionaryEntry& entry = at->second;
      if (entry.home == EntryHome::variable && !entry.initial.value().code->is_constant()) {
        statements["application"].push_back(fmt::format(
            "{} = {};", variable(entry.place),
            writer_.raw(entry.initial.value().code, cpp::Field{role_.variables[entry.place]})));
      } else if (entry.home == EntryHome::stored) {
        statements[entry.index() < 0x2000 ? "communication" : "application"].push_back(
            stored_default(entry) + ";");
      } else if (entry.is_service_setting() && entry.present) {
        statements["communication"].push_back(service_access(entry).second +
                                              writer_.bits(entry.initial.value().code) + ");");
      }
    }
    return statements;
  }

  Json pdos_view(const std::vector<Pdo>& pdos) {
    Json views = Json::array();
    for (const Pdo& pdo : pdos) {
      if (pdo.present) {
        const auto number = [&](Address address) {
          return std::to_string(
              std::find(listed_.begin(), listed_.end(), &device_.entries.at(address)) -
              listed_.begin());
        };
        views.push_back(
            {{"name", pdo.name},
             {"place", position_of(pdo, pdos)},
             {"id", id_of(pdo.message)},
             {"count", pdo.mapping.size()},
             {"mapping", join_each(pdo.mapping, ", ", number)},
             {"condition", pdo.condition.expr ? writer_.condition(pdo.condition.expr) : ""}});
      }
    }
    return views;
  }

  Json emergency_view(const Emergency& emergency) {
    return {
        {"name", emergency.name},
        {"code", format_hex(emergency.code, 4)},
        {"bits", format_hex(emergency.register_bits)},
        {"condition", emergency.condition.expr ? writer_.condition(emergency.condition.expr) : ""},
        {"failure", emergency.failure ? std::to_string(*emergency.failure) : ""}};
  }

  Json request_view(const SdoRequest& request) {
    const DictionaryEntry& entry = request.entry;
    const Peer& peer = device_.peers[request.peer];
    return {
        {"name", peer.name + "." + entry.name},
        {"row",
         fmt::format("0x{:04X}, {}, {}, {}, {}, {}", entry.index(), entry.subindex(), entry.size(),
                     request.is_write, entry.is_string(), request.is_optional)},
        {"server", node_id_of(peer)},
        {"id", id_of(peer.messages.sdo_request)},
        {"condition", writer_.condition(request.condition.expr)},
        {"value", request.is_write ? writer_.bits(request.value.expr) : ""},
        {"check", entry.is_packed && entry.type.length < 4
                      ? fmt::format("co::check_range<std::uint64_t>(value, 0, {})",
                                    format_hex(entry.type.codes.high))
                      : limits_check(entry)},
        {"store", request.is_write ? ""
                                   : fmt::format("cw::set_raw({}, {})", variable(request.variable),
                                                 code_in_value(entry))},
        {"known", request.is_write ? "" : variable(request.variable + 1)}};
  }

  const Model& model_;
  const Role& role_;
  const Device& device_;
  cpp::ExprWriter& writer_;
  std::string member_;
  std::vector<const DictionaryEntry*> listed_;
};

}  // namespace

std::string device_member(std::size_t device) { return fmt::format("canopen_{}", device); }

Json device_view(const Model& model, const Role& role, std::size_t device, LogicView& logic) {
  return DeviceViewBuilder{model, role, device, logic}.build();
}

}  // namespace cw
