// Reads the PDOs. Each transmit PDO becomes a message of the model.
#include <fmt/format.h>

#include "canopen/pdo.hpp"
#include "canopen/sync.hpp"
#include "codegen/analyze/canopen/read_listing.hpp"
#include "codegen/analyze/canopen/read_objects.hpp"
#include "codegen/analyze/canopen/read_services.hpp"
#include "codegen/analyze/canopen/service_messages.hpp"
#include "codegen/analyze/expr/convert.hpp"
#include "codegen/analyze/passes.hpp"
#include "codegen/model/limits.hpp"

namespace cw {
namespace {

class PdoReader {
 public:
  PdoReader(const yaml::Entry& entry, bool transmits, const DeviceBuilder& builder)
      : builder_(builder),
        context_(builder.context),
        transmits_(transmits),
        mapping_(entry, transmits ? "TPDO" : "RPDO", keys(transmits), context_.diagnostics) {
    check_name(entry.key, entry.location);
    name_item(pdo_, entry, mapping_);
    pdo_.number = static_cast<unsigned>(
        constant_integer(mapping_.require("number", "1"), {1, 512}, context_).to_int64());
    pdo_.present = builder.switch_of(mapping_, "present", true);
    const yaml::Node* sort = mapping_.find("mapping");
    pdo_.is_variable =
        sort != nullptr && yaml::choice_of(*sort, {"fixed", "variable"}, "mapping") == 1;
    pdo_.on_change = builder.switch_of(mapping_, "on_change", false);
    pdo_.has_deadline = mapping_.find("deadline") != nullptr;
  }

  void read() {
    const std::vector<Signal> signals = read_map();
    if (!transmits_) {
      pdo_.message = index_of(context_.model.messages, pdo_.name);
    }
    const StartupValue id = read_identifier();
    if (transmits_) {
      pdo_.message = add_service_message(builder_, pdo_, Message::Service::pdo, id.usual, signals);
      if (const std::int64_t period = builder_.short_time(mapping_, "every"); period != 0) {
        context_.model.messages.back().period = period;
      }
      builder_.source.pdo_conditions.push_back(mapping_.find("while"));
    } else if (pdo_.message) {
      check_against(context_.model.messages[*pdo_.message], id.usual, signals);
    }
    std::vector<Pdo>& pdos = transmits_ ? builder_.device.tpdos : builder_.device.rpdos;
    pdos.push_back(pdo_);
    add_entries(id, pdos.size() - 1);
  }

 private:
  static std::vector<std::string> keys(bool transmits) {
    std::vector<std::string> all = {
        "number", "cob_id", "map", "enabled", "remote", "present", "transmission_type", "mapping"};
    if (transmits) {
      all.insert(all.end(), {"every", "inhibit", "while", "on_change"});
    } else {
      all.emplace_back("deadline");
    }
    return all;
  }

  [[nodiscard]] const DictionaryEntry& mapped(const yaml::Node& name) const {
    const DictionaryEntry* entry = builder_.device.find(yaml::text_of(name));
    if (entry == nullptr) {
      context_.unknown(name.location, "object", name.text, builder_.device.entry_names());
    }
    if (entry->home == DictionaryEntry::Home::stored) {
      throw ModelError(name.location,
                       fmt::format("'{}' is plain data, which no PDO carries", name.text),
                       "remove its 'source: data'");
    }
    const bool can = transmits_ ? entry->access != DictionaryEntry::Access::write_only &&
                                      entry->home != DictionaryEntry::Home::text
                                : entry->home == DictionaryEntry::Home::variable;
    if (!can || (pdo_.present && !entry->present)) {
      throw ModelError(name.location, fmt::format("this PDO cannot carry '{}'", name.text),
                       can ? "the object is not present, so the PDO must not be either"
                           : "a TPDO carries objects that can be read, and an RPDO those of the "
                             "application that can be written");
    }
    return *entry;
  }

  std::vector<Signal> read_map() {
    std::vector<Signal> signals;
    Names names;
    unsigned bytes = 0;
    for (const yaml::Node* name : yaml::items_of(&mapping_.require("map", "[status]"))) {
      const DictionaryEntry& entry = mapped(*name);
      names.declare(name->text, name->location);
      pdo_.mapping.push_back(entry.address);
      signals.push_back(
          {{entry.name, name->location, {entry.trace.doc}}, entry.type, entry.layout});
      signals.back().layout.byte = bytes;
      // The last word of packed text may hold fewer characters, and still takes four bytes.
      if (entry.is_packed) {
        signals.back().type.length = entry.size();
        signals.back().type.codes = entry.layout.codes();
      }
      bytes += entry.size();
    }
    if (bytes == 0 || bytes > 8) {
      throw ModelError(mapping_.find("map")->location,
                       fmt::format("these objects take {} bytes", bytes), "a PDO carries 1 to 8");
    }
    return signals;
  }

  [[nodiscard]] StartupValue read_identifier() const {
    const yaml::Node* given = mapping_.find("cob_id");
    if (given == nullptr && pdo_.message) {
      return fixed_value(context_.model.messages[*pdo_.message].id);
    }
    if (given == nullptr && pdo_.number <= 4 && transmits_) {
      return builder_.plus_node_id(0x80 + 0x100 * pdo_.number, builder_.device.node_id);
    }
    const yaml::Node& node = mapping_.require("cob_id", "0x200 + node_id");
    StartupValue id = builder_.startup_value(node, unsigned_type(11), "a COB-ID");
    if (canopen::CobId::is_restricted(static_cast<std::uint32_t>(id.usual.to_int64()))) {
      throw ModelError(node.location, format_hex(id.usual) + " is kept for other services",
                       "PDOs usually lie from 0x181 to 0x57F");
    }
    return id;
  }

  void check_against(const Message& message, const Rational& id,
                     const std::vector<Signal>& signals) const {
    const auto refuse = [&](const std::string& problem, const std::string& fix) {
      throw ModelError(
          pdo_.location,
          fmt::format("this RPDO does not fit message '{}': {}", message.name, problem), fix,
          {{message.location, "the message is here"}});
    };
    if (message.id != id || message.extended || message.bus != builder_.device.bus ||
        message.sender == builder_.index) {
      refuse("that has another ID or bus, or is the role's own",
             "correct 'cob_id', or rename the RPDO");
    }
    if (message.counter() || message.checksum() || message.least_length || message.addressing) {
      refuse("that has a counter, a checksum, a range of lengths or a start-up value in its ID",
             "read its signals without an RPDO");
    }
    if (message.length < signals.back().layout.end_byte()) {
      refuse("that is too short", "map fewer objects");
    }
    for (const Signal& ours : signals) {
      for (const Signal& theirs : message.signals) {
        const Type& a = ours.type;
        const Type& b = theirs.type;
        const bool both_measure = !a.unit.dimension.is_plain() && !b.unit.dimension.is_plain();
        if (both_measure && (ours.layout.mask() & theirs.layout.mask()) != 0 &&
            (ours.layout.mask() != theirs.layout.mask() || theirs.layout.big_endian ||
             a.step != b.step || a.offset != b.offset || a.unit.dimension != b.unit.dimension)) {
          refuse(fmt::format("'{}' lies where that has '{}'", ours.name, theirs.name),
                 "give both the same place, type and scale");
        }
      }
    }
  }

  [[nodiscard]] StartupValue inhibit_time() const {
    const yaml::Node* node = mapping_.find("inhibit");
    Type type = unsigned_type(16);
    type.step = {1, 10'000};
    type.unit = PhysicalUnit::find("ms").value();
    return fixed_value(node == nullptr ? 0
                                       : constant_code(*node, type, "an inhibit time", context_));
  }

  [[nodiscard]] StartupValue transmission_type() const {
    const yaml::Node* node = mapping_.find("transmission_type");
    if (node != nullptr && Interval{0, canopen::kLastSynchronous}.contains(
                               constant_number(*node, context_).constant())) {
      if (!builder_.device.has_sync) {
        throw ModelError(node->location, "this transmission type needs SYNC",
                         "add 'sync: true' to the canopen block, or write 254 or 255");
      }
      return fixed_value(constant_integer(*node, {0, canopen::kLastSynchronous}, context_));
    }
    return fixed_value(node == nullptr ? 255 : constant_integer(*node, {254, 255}, context_));
  }

  void add_mapping(const std::string& stem, unsigned index, std::size_t place) const {
    using Place = DictionaryEntry::Home;
    constexpr unsigned kMostObjects = 8;
    const Place home =
        !pdo_.is_variable ? Place::fixed : (transmits_ ? Place::tpdo_mapping : Place::rpdo_mapping);
    const auto count = static_cast<unsigned>(pdo_.mapping.size());
    for (unsigned i = 0; i < (pdo_.is_variable ? kMostObjects : count); ++i) {
      const unsigned object =
          i < count ? pdo_.mapping[i] << 8U | 8 * builder_.device.entries.at(pdo_.mapping[i]).size()
                    : 0;
      builder_.add_standard(fmt::format("{}mapped_{}", stem, i + 1), address_of(index, i + 1), 32,
                            fixed_value(object), home, place);
    }
    builder_
        .add_standard(stem + "mapping_entries", address_of(index, 0), 8, fixed_value(count), home,
                      place)
        .location = pdo_.location;
    builder_.device.compounds[index] = {{stem + "mapping", pdo_.location, {}}, false};
  }

  void add_entries(const StartupValue& id, std::size_t place) const {
    using Place = DictionaryEntry::Home;
    const std::string stem = fmt::format("{}pdo{}_", transmits_ ? 't' : 'r', pdo_.number);
    const unsigned index = (transmits_ ? 0x1800 : 0x1400) + pdo_.number - 1;
    const unsigned map_index = index + 0x200;
    if (const auto twin = builder_.device.compounds.find(index);
        twin != builder_.device.compounds.end()) {
      throw ModelError(pdo_.location, fmt::format("two PDOs have the number {}", pdo_.number),
                       "give each its own", {{twin->second.location, "the other is here"}});
    }
    const std::uint32_t flags =
        (builder_.switch_of(mapping_, "enabled", true) ? 0 : canopen::CobId::kInvalid) |
        (builder_.switch_of(mapping_, "remote", true) ? 0 : canopen::CobId::kNoRemote);
    builder_.add_compound({stem + "communication", pdo_.location, {}}, index, false,
                          fixed_value(transmits_ || pdo_.has_deadline ? 5 : 2));
    builder_.add_standard(stem + "cob_id", address_of(index, 1), 32,
                          {ir::add(id.code, ir::constant(flags, format_hex(flags))),
                           id.usual + flags, id.follows_node},
                          transmits_ ? Place::tpdo_cob_id : Place::rpdo_cob_id, place);
    builder_.add_standard(stem + "transmission_type", address_of(index, 2), 8, transmission_type(),
                          transmits_ ? Place::tpdo_type : Place::rpdo_type, place);
    if (transmits_) {
      builder_.add_standard(stem + "inhibit_time", address_of(index, 3), 16, inhibit_time(),
                            Place::tpdo_inhibit_time, place);
      builder_.add_standard(stem + "event_timer", address_of(index, 5), 16,
                            fixed_value(builder_.short_time(mapping_, "every")),
                            Place::tpdo_event_timer, place);
    }
    if (pdo_.has_deadline) {
      builder_.add_standard(stem + "event_timer", address_of(index, 5), 16,
                            fixed_value(builder_.short_time(mapping_, "deadline")),
                            Place::rpdo_deadline, place);
    }
    add_mapping(stem, map_index, place);
    builder_.set_presence(index, pdo_.present);
    builder_.set_presence(map_index, pdo_.present);
  }

  const DeviceBuilder& builder_;
  Context& context_;
  bool transmits_;
  yaml::Mapping mapping_;
  Pdo pdo_;
};

}  // namespace

void read_pdos(Context& context) {
  for (const bool transmits : {true, false}) {
    DeviceBuilder::for_each(context, [&](const DeviceBuilder& builder) {
      context.for_each(builder.source.block.find(transmits ? "tpdos" : "rpdos"), limits::kPdos,
                       "PDOs", [&](const yaml::Entry& entry) {
                         PdoReader{entry, transmits, builder}.read();
                       });
    });
  }
  DeviceBuilder::for_each(context, [](const DeviceBuilder& builder) {
    read_late_objects(builder);
    read_listing(builder);
    add_saved_values(builder);
  });
}

}  // namespace cw
