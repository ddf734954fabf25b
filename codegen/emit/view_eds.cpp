// A device's dictionary as an electronic data sheet (CiA 306).
#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "canopen/lss.hpp"
#include "codegen/emit/views.hpp"
#include "codegen/support/strings.hpp"

namespace cw {
namespace {

constexpr std::size_t kLongestEdsValue = 200;

/// An EDS has short lines, and a semicolon starts a comment. It should be ASCII, so a degree sign
/// is written out; other characters are kept.
std::string eds_text(const std::string& words) {
  std::string text;
  for (const char c : replace_all(one_line(words), "°", "deg")) {
    if (text.size() >= kLongestEdsValue && !is_continuation_byte(c)) {
      break;
    }
    text += c == ';' ? ',' : c;
  }
  return one_line(text);
}

unsigned data_type_of(const DictionaryEntry& entry) {
  if (entry.given_type != 0) {
    return entry.given_type;
  }
  if (entry.type.floating) {
    return entry.size() == 4 ? data_type::kReal32 : data_type::kReal64;
  }
  return entry.is_string() ? data_type::kVisibleString
                           : (entry.layout.is_signed ? data_type::kSigned : data_type::kUnsigned)
                                 .at(entry.size() - 1);
}

void override_keys(Json& keys, const EdsKeys& given) {
  for (const auto& [key, value] : given) {
    if (value) {
      keys[key] = *value;
    } else {
      keys.erase(key);
    }
  }
}

void add_float_keys(Json& keys, const FloatCoding& coding) {
  for (const auto& [key, number] : {std::pair{"LowLimit", coding.low},
                                    {"HighLimit", coding.high},
                                    {"DefaultValue", coding.usual}}) {
    if (number) {
      keys[key] = number->text;
    }
  }
}

/// Readers disagree about negative hexadecimal numbers, so a signed one is decimal.
std::string eds_number(const DictionaryEntry& entry, const Rational& code) {
  return entry.layout.is_signed ? code.str() : format_hex(code, 2 * entry.size());
}

std::optional<std::string> default_of(const DictionaryEntry& entry, const Rational& node_id) {
  if (entry.type.floating || (entry.is_long_string() && entry.given_type != 0)) {
    return std::nullopt;  // It is given as the model spells it.
  }
  if (entry.home == DictionaryEntry::Home::text || !entry.initial) {
    return entry.text.empty() ? std::nullopt : std::optional{entry.text};
  }
  if (entry.is_string()) {
    const std::string quoted = entry.type.format(entry.initial->usual);
    const std::string text = quoted.substr(1, quoted.size() - 2);
    return text == eds_text(text) ? std::optional{text} : std::nullopt;
  }
  return entry.initial->follows_node && entry.initial->usual >= node_id
             ? "$NODEID+" + format_hex(entry.initial->usual - node_id)
             : eds_number(entry, entry.initial->usual);
}

Json eds_entry(const Device& device, const DictionaryEntry& entry, const Rational& node_id) {
  const bool is_member = device.compounds.count(entry.index()) != 0;
  Json keys = {{"ParameterName", entry.outer_name()},
               {"ObjectType", "0x7"},
               {"DataType", format_hex(data_type_of(entry), 4)},
               {"AccessType", entry.access_name()}};
  const Interval codes = entry.type.storable();
  if (entry.has_range ||
      (entry.type.kind != Kind::text && entry.given_type != data_type::kBoolean &&
       !entry.type.codes.contains(Interval::of_bits(8 * entry.size(), entry.layout.is_signed)))) {
    keys["LowLimit"] = eds_number(entry, codes.low);
    keys["HighLimit"] = eds_number(entry, codes.high);
  }
  if (const auto usual = default_of(entry, node_id)) {
    keys["DefaultValue"] = *usual;
  }
  if (entry.type.floating) {
    add_float_keys(keys, *entry.type.floating);
  }
  keys["PDOMapping"] =
      entry.mappable.value_or(device.can_map(entry, true) || device.can_map(entry, false)) ? "1"
                                                                                           : "0";
  override_keys(keys, entry.eds);
  const bool says_more = entry.type.kind == Kind::choice || !entry.type.unit.symbol.empty() ||
                         !entry.type.bits.empty();
  return {{"section",
           fmt::format(is_member ? "{:04X}sub{:X}" : "{:04X}", entry.index(), entry.subindex())},
          {"comment",
           eds_text(entry.trace.doc + (says_more ? " Values: " + entry.type.describe() : ""))},
          {"keys", keys}};
}

std::string list_of(unsigned index) {
  if (index == 0x1000 || index == 0x1001 || index == 0x1018) {
    return "MandatoryObjects";
  }
  return index >= 0x2000 && index < 0x6000 ? "ManufacturerObjects" : "OptionalObjects";
}

using EdsEntries = std::vector<const DictionaryEntry*>;

void add_compact(Json& sections, const Device& device, const CompoundObject& compound,
                 const EdsEntries& entries, const Rational& node_id) {
  const DictionaryEntry& last = *entries.back();
  Json all = eds_entry(device, last, node_id);
  all["section"] = fmt::format("{:04X}", last.index());
  all["keys"].update({{"ParameterName", compound.outer_name()},
                      {"ObjectType", "0x8"},
                      {"CompactSubObj", std::to_string(last.subindex())}});
  sections.push_back(all);
  Json names = {{"NrOfEntries", 0}};
  for (const DictionaryEntry* entry : entries) {
    if (entry->subindex() != 0 && !entry->known_as.empty()) {
      names[std::to_string(entry->subindex())] = entry->known_as;
    }
  }
  if (names.size() > 1) {
    names["NrOfEntries"] = names.size() - 1;
    sections.push_back(
        {{"section", fmt::format("{:04X}Name", last.index())}, {"comment", ""}, {"keys", names}});
  }
}

void add_object(Json& sections, const Device& device, unsigned index, const EdsEntries& entries,
                const Rational& node_id) {
  if (const auto found = device.compounds.find(index); found != device.compounds.end()) {
    const CompoundObject& compound = found->second;
    if (compound.is_compact && !entries.empty() && entries.back()->subindex() != 0) {
      return add_compact(sections, device, compound, entries, node_id);
    }
    Json keys = {{"ParameterName", compound.outer_name()},
                 {"ObjectType", compound.is_array ? "0x8" : "0x9"},
                 {"SubNumber", std::to_string(entries.size())}};
    override_keys(keys, compound.eds);
    sections.push_back({{"section", fmt::format("{:04X}", index)},
                        {"comment", eds_text(compound.trace.doc)},
                        {"keys", keys}});
  }
  for (const DictionaryEntry* entry : entries) {
    sections.push_back(eds_entry(device, *entry, node_id));
  }
}

Json device_info(const Role& role, const Device& device, std::int64_t bitrate) {
  const auto identity = [&](unsigned subindex) {
    return format_hex(device.entries.at(address_of(0x1018, subindex)).initial.value().usual, 8);
  };
  const auto present = [](const std::vector<Pdo>& pdos) {
    return std::count_if(pdos.begin(), pdos.end(), [](const Pdo& pdo) { return pdo.present; });
  };
  const DictionaryEntry* name = device.find("device_name");
  Json info = {
      {"VendorName", eds_text(device.vendor_name)},
      {"VendorNumber", identity(1)},
      {"ProductName", name != nullptr && !name->text.empty() ? eds_text(name->text) : role.name},
      {"ProductNumber", identity(2)},
      {"RevisionNumber", identity(3)},
      {"OrderCode", ""}};
  for (const std::int64_t rate : kEdsBitrates) {
    const auto& table = canopen::kLssBitrates;
    const auto place = std::find(table.begin(), table.end(), rate) - table.begin();
    const bool can_be_set = (device.lss_rates.value_or(0) >> place & 1U) != 0;
    info[fmt::format("BaudRate_{}", rate)] = rate * 1000 == bitrate || can_be_set ? 1 : 0;
  }
  info.update({{"SimpleBootUpMaster", 0},
               {"SimpleBootUpSlave", 1},
               {"Granularity", device.count(DictionaryEntry::Home::rpdo_mapping) +
                                           device.count(DictionaryEntry::Home::tpdo_mapping) >
                                       0
                                   ? 8
                                   : 0},
               {"DynamicChannelsSupported", 0},
               {"GroupMessaging", 0},
               {"NrOfRXPDO", present(device.rpdos)},
               {"NrOfTXPDO", present(device.tpdos)},
               {"LSS_Supported", device.lss_rates ? 1 : 0}});
  return info;
}

/// The sections before the objects.
Json eds_head(const Model& model, const Role& role, const Device& device,
              const std::string& file_name) {
  const std::int64_t bitrate = model.buses[device.bus].bitrate;
  Json head = {{"FileInfo",
                {{"FileName", file_name},
                 {"FileVersion", 1},
                 {"FileRevision", 0},
                 {"EDSVersion", "4.0"},
                 {"Description", eds_text(model.title.empty() ? model.name : model.title)},
                 {"CreationTime", "12:00AM"},
                 {"CreationDate", "01-01-2000"},
                 {"CreatedBy", "Chargewright"}}},
               {"DeviceInfo", device_info(role, device, bitrate)}};
  for (int type = 1; type <= 7; ++type) {
    head["DummyUsage"][fmt::format("Dummy{:04}", type)] = 0;
  }
  head["Comments"]["Lines"] = 0;
  for (const auto& [section, keys] : device.eds) {
    if (section == "DeviceComissioning") {
      head[section] = {{"NodeID", role.config[device.node_id].initial.str()},
                       {"Baudrate", bitrate / 1000}};
    }
    override_keys(head[section], keys);
  }
  return head;
}

}  // namespace

Json eds_view(const Model& model, const Role& role, const Device& device,
              const std::string& file_name) {
  std::map<unsigned, EdsEntries> objects;
  for (const DictionaryEntry* entry : device.listed()) {
    objects[entry->index()].push_back(entry);
  }
  for (const auto& [index, compound] : device.compounds) {
    if (compound.is_bare) {
      objects.try_emplace(index);
    }
  }
  Json lists;
  for (const char* name : {"MandatoryObjects", "OptionalObjects", "ManufacturerObjects"}) {
    lists[name] = {{"indexes", Json::array()}, {"sections", Json::array()}};
  }
  for (const auto& [index, entries] : objects) {
    Json& list = lists[list_of(index)];
    list["indexes"].push_back(format_hex(index, 4));
    add_object(list["sections"], device, index, entries, role.config[device.node_id].initial);
  }
  return {{"head", eds_head(model, role, device, file_name)}, {"lists", lists}};
}

}  // namespace cw
