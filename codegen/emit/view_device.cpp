#include "codegen/emit/view_device.hpp"

#include <fmt/format.h>

#include <map>

#include "codegen/emit/cpp_entries.hpp"
#include "codegen/emit/cpp_text.hpp"
#include "codegen/emit/view_services.hpp"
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
        {"node_id", own_node_id()},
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
    view.update(optional_services_view(device_, member_));
    view["saved"] = each(device_.saved, [&](const SavedEntry& saved) { return saved_view(saved); });
    view["lss"] = device_.lss_rates ? lss_view() : Json{};
    return view;
  }

 private:
  [[nodiscard]] std::string own_node_id() const {
    return device_.lss_rates ? "d." + member_ + "_lss.node_id" : config(device_.node_id);
  }

  /// A start-up value of the communication objects. It follows the node ID that LSS has set.
  std::string communication_bits(const Expr& code) {
    writer_.set_alias(std::pair{Slot{Slot::Of::config, device_.node_id}, own_node_id()});
    std::string text = writer_.bits(code);
    writer_.set_alias(std::nullopt);
    return text;
  }

  [[nodiscard]] std::size_t number_of(Address address) const {
    return static_cast<std::size_t>(
        std::find(listed_.begin(), listed_.end(), &device_.entries.at(address)) - listed_.begin());
  }

  /// How many bytes of the store a saved part of a string has.
  [[nodiscard]] unsigned bytes_in(const SavedEntry& saved) const {
    return std::min(8U, 1 + device_.entries.at(saved.address).capacity - saved.first_byte);
  }

  Json saved_view(const SavedEntry& saved) {
    const DictionaryEntry& entry = device_.entries.at(saved.address);
    const std::string value =
        entry.capacity != 0
            ? in_store("number", entry.place + saved.first_byte, std::to_string(bytes_in(saved)))
            : fmt::format("read(d, {}){}", number_of(saved.address),
                          entry.layout.is_signed && entry.size() < 8
                              ? " & " + format_hex(Rational::power_of_two(8 * entry.size()) - 1)
                              : "");
    // A setting that still has its default is not kept, so that it goes on following the node ID.
    return {{"name", entry.name},
            {"value", value},
            {"differs", entry.is_service_setting()
                            ? value + " != " + communication_bits(entry.initial.value().code)
                            : ""},
            {"area", entry.index() < 0x2000 ? 2 : 3}};
  }

  Json lss_view() {
    std::vector<std::string> identity;
    for (unsigned subindex = 1; subindex <= 4; ++subindex) {
      identity.push_back(
          fmt::format("static_cast<std::uint32_t>({})",
                      initial_bits(device_.entries.at(address_of(0x1018, subindex)))));
    }
    return {{"identity", join(identity, ", ")},
            {"rates", format_hex(device_.lss_rates.value())},
            {"slot", device_.saved.size()},
            {"usual_id", config(device_.node_id)}};
  }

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
               : (entry.index() < 0x2000 && entry.index() != 0x1018
                      ? communication_bits(entry.initial.value().code)
                      : writer_.bits(entry.initial.value().code));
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

  /// Where a service keeps the entry, and the call that sets it. In the table, # is the entry's
  /// place,
  /// @ is its sub-index, and $ leads to the services.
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
        {EntryHome::tpdo_event_timer, {"tpdo_#.event_timer", "tpdo_#.set_event_timer("}},
        {EntryHome::rpdo_deadline, {"rpdo_#_watch.time", "rpdo_#_watch.set("}},
        {EntryHome::rpdo_mapping,
         {"rpdo_#_map.read<Dictionary>(@)", "rpdo_#_map.write<Dictionary>($rpdo_#.cob_id, @, "}},
        {EntryHome::tpdo_mapping,
         {"tpdo_#_map.read<Dictionary>(@)", "tpdo_#_map.write<Dictionary>($tpdo_#.cob_id, @, "}},
        {EntryHome::sync_cob_id, {"sync.cob_id", "sync.set("}},
        {EntryHome::guard_time, {"guarding.guard_time", "guarding.set_guard_time("}},
        {EntryHome::life_time_factor,
         {"guarding.life_time_factor", "guarding.set_life_time_factor("}},
        {EntryHome::error_history, {"history.read(@)", "history.clear("}}};
    if (entry.home == EntryHome::save_command || entry.home == EntryHome::restore_command) {
      return {"0x01", fmt::format("save(d, {}, {}, ", entry.subindex(),
                                  entry.home == EntryHome::save_command)};
    }
    const auto spelled = [&](const char* text) {
      const std::string placed =
          replace_all("$" + std::string{text}, "#", std::to_string(entry.place));
      return replace_all(replace_all(placed, "@", std::to_string(entry.subindex())), "$",
                         "d." + member_ + ".");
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
      case EntryHome::rpdo_deadline:
      case EntryHome::rpdo_mapping:
      case EntryHome::tpdo_mapping:
      case EntryHome::sync_cob_id:
      case EntryHome::guard_time:
      case EntryHome::life_time_factor:
      case EntryHome::error_history:
      case EntryHome::save_command:
      case EntryHome::restore_command:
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
            {"mappable", std::to_string((device_.can_map(entry, true) ? 1 : 0) +
                                        (device_.can_map(entry, false) ? 2 : 0))},
            {"set", setting(entry)}};
  }

  /// The statements that give the writable entries their defaults.
  Json defaults() {
    Json statements = {{"application", Json::array()}, {"communication", Json::array()}};
    // In reverse order, so that a PDO gets its inhibit time before it becomes valid.
    for (auto at = device_.entries.rbegin(); at != device_.entries.rend(); ++at) {
      const DictionaryEntry& entry = at->second;
      const bool is_of_application = entry.home == EntryHome::variable || entry.index() >= 0x2000;
      for (const std::string& statement : with_saved_value(entry, default_of(entry))) {
        statements[is_of_application ? "application" : "communication"].push_back(statement);
      }
    }
    return statements;
  }

  /// Empty if the entry has its default without a statement.
  std::string default_of(const DictionaryEntry& entry) {
    if (entry.home == EntryHome::variable && !entry.initial.value().code->is_constant()) {
      return fmt::format(
          "{} = {};", variable(entry.place),
          writer_.raw(entry.initial.value().code, cpp::Field{role_.variables[entry.place]}));
    }
    if (entry.home == EntryHome::stored) {
      return stored_default(entry) + ";";
    }
    return entry.is_service_setting() && !entry.is_command() && entry.present
               ? service_access(entry).second + communication_bits(entry.initial.value().code) +
                     ");"
               : "";
  }

  /// The statements that give the entry what 1010h has saved, or else its default.
  [[nodiscard]] std::vector<std::string> with_saved_value(const DictionaryEntry& entry,
                                                          const std::string& usual) const {
    std::vector<std::string> statements(usual.empty() ? 0 : 1, usual);
    for (const SavedEntry& saved : device_.saved) {
      const std::size_t slot = position_of(saved, device_.saved);
      if (saved.address == entry.address && entry.capacity != 0) {
        const std::size_t at = entry.place + saved.first_byte;
        const std::string size = std::to_string(bytes_in(saved));
        statements.push_back(in_store("set_number", at,
                                      fmt::format("{}, d.{}_saved.value_or({}, {})", size, member_,
                                                  slot, in_store("number", at, size))) +
                             ";");
      } else if (saved.address == entry.address) {
        const std::string call = fmt::format("d.{0}_saved.restore<{0}::Dictionary>(d, {1}, {2})",
                                             member_, slot, number_of(entry.address));
        return usual.empty() ? std::vector{call + ";"}
                             : std::vector<std::string>{"if (!" + call + ") {", "  " + usual, "}"};
      }
    }
    return statements;
  }

  /// Whether the role or one of its properties reads the PDO's signals, and not only its objects.
  [[nodiscard]] bool has_signals_read(const Pdo& pdo) const {
    const auto reads = [&](const Logic& logic) {
      const auto watch = pdo.message ? logic.watches.find(*pdo.message) : logic.watches.end();
      return watch != logic.watches.end() && !watch->second.signals.empty();
    };
    return reads(role_) || reads(model_.monitors[position_of(role_, model_.roles)]);
  }

  Json pdos_view(const std::vector<Pdo>& pdos) {
    Json views = Json::array();
    for (const Pdo& pdo : pdos) {
      if (pdo.present) {
        const auto number = [&](Address address) { return std::to_string(number_of(address)); };
        const std::size_t place = position_of(pdo, pdos);
        const bool transmits = &pdos == &device_.tpdos;
        const std::string usual = fmt::format("k{}pdo{}", transmits ? 'T' : 'R', place);
        const std::string own = fmt::format("s.{}pdo_{}_map", transmits ? 't' : 'r', place);
        views.push_back(
            {{"name", pdo.name},
             {"place", place},
             {"map", pdo.is_variable ? own : usual},
             {"is_variable", pdo.is_variable},
             {"watch", fmt::format("d.{}.rpdo_{}_watch", member_, place)},
             {"is_watched", pdo.on_change || pdo.has_deadline},
             {"is_message",
              pdo.is_variable
                  ? fmt::format("{}.{}({})", own,
                                transmits || has_signals_read(pdo) ? "begins_with" : "has_all",
                                usual)
                  : ""},
             {"id", id_of(pdo.message)},
             {"count", pdo.mapping.size()},
             {"mapping", join_each(pdo.mapping, ", ", number)},
             {"condition", pdo.condition.expr ? writer_.condition(pdo.condition.expr) : ""}});
      }
    }
    return views;
  }

  std::string condition_of(const Emergency& emergency) {
    std::string missed = "false";
    switch (emergency.source) {
      case Emergency::Source::condition:
        return writer_.condition(emergency.condition.expr);
      case Emergency::Source::life_guarding:
        return "s.guarding.is_lost";
      case Emergency::Source::deadline:
        for (const Pdo& pdo : device_.rpdos) {
          missed += pdo.present && pdo.has_deadline ? fmt::format(" || s.rpdo_{}_watch.is_missed",
                                                                  position_of(pdo, device_.rpdos))
                                                    : "";
        }
        return missed;
      case Emergency::Source::heartbeat:
      case Emergency::Source::short_pdo:
        break;
    }
    return "";
  }

  Json emergency_view(const Emergency& emergency) {
    return {{"name", emergency.name},
            {"code", format_hex(emergency.code, 4)},
            {"bits", format_hex(emergency.register_bits)},
            {"is_of_heartbeat", emergency.source == Emergency::Source::heartbeat},
            {"is_of_short_pdo", emergency.source == Emergency::Source::short_pdo},
            {"condition", condition_of(emergency)},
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
