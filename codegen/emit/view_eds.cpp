// A device's dictionary as an electronic data sheet (CiA 306).
#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "codegen/emit/views.hpp"
#include "codegen/support/strings.hpp"

namespace cw {
namespace {

constexpr std::size_t kLongestEdsValue = 200;

/// An EDS is ASCII in short lines, and a semicolon starts a comment.
std::string eds_text(const std::string& words) {
  std::string text;
  for (const char c : replace_all(one_line(words), "°", "deg")) {
    if (!is_continuation_byte(c) && text.size() < kLongestEdsValue) {
      text += c == ';' ? ',' : (static_cast<unsigned char>(c) > '~' ? '?' : c);
    }
  }
  return one_line(text);
}

unsigned data_type_of(const DictionaryEntry& entry) {
  constexpr std::array<unsigned, 8> kUnsigned = {0x05, 0x06, 0x16, 0x07, 0x18, 0x19, 0x1A, 0x1B};
  constexpr std::array<unsigned, 8> kSigned = {0x02, 0x03, 0x10, 0x04, 0x12, 0x13, 0x14, 0x15};
  return entry.is_string() ? 0x09
                           : (entry.layout.is_signed ? kSigned : kUnsigned).at(entry.size() - 1);
}

/// Readers disagree about negative hexadecimal numbers, so a signed one is decimal.
std::string eds_number(const DictionaryEntry& entry, const Rational& code) {
  return entry.layout.is_signed ? code.str() : format_hex(code, 2 * entry.size());
}

std::optional<std::string> default_of(const DictionaryEntry& entry, const Rational& node_id) {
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
  Json keys = {{"ParameterName", entry.name},
               {"ObjectType", "0x7"},
               {"DataType", format_hex(data_type_of(entry), 4)},
               {"AccessType", entry.access_name()}};
  const Interval codes = entry.type.storable();
  if (entry.type.kind != Kind::text &&
      !entry.type.codes.contains(Interval::of_bits(8 * entry.size(), entry.layout.is_signed))) {
    keys["LowLimit"] = eds_number(entry, codes.low);
    keys["HighLimit"] = eds_number(entry, codes.high);
  }
  if (const auto usual = default_of(entry, node_id)) {
    keys["DefaultValue"] = *usual;
  }
  keys["PDOMapping"] = device.is_mapped(entry.address) ? "1" : "0";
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

}  // namespace

Json eds_view(const Model& model, const Role& role, const Device& device,
              const std::string& file_name) {
  std::map<unsigned, std::vector<const DictionaryEntry*>> objects;
  for (const DictionaryEntry* entry : device.listed()) {
    objects[entry->index()].push_back(entry);
  }
  Json lists;
  for (const char* name : {"MandatoryObjects", "OptionalObjects", "ManufacturerObjects"}) {
    lists[name] = {{"indexes", Json::array()}, {"sections", Json::array()}};
  }
  for (const auto& [index, entries] : objects) {
    Json& list = lists[list_of(index)];
    list["indexes"].push_back(format_hex(index, 4));
    if (const auto compound = device.compounds.find(index); compound != device.compounds.end()) {
      list["sections"].push_back({{"section", fmt::format("{:04X}", index)},
                                  {"comment", eds_text(compound->second.trace.doc)},
                                  {"keys",
                                   {{"ParameterName", compound->second.name},
                                    {"ObjectType", compound->second.is_array ? "0x8" : "0x9"},
                                    {"SubNumber", std::to_string(entries.size())}}}});
    }
    for (const DictionaryEntry* entry : entries) {
      list["sections"].push_back(eds_entry(device, *entry, role.config[device.node_id].initial));
    }
  }
  const auto identity = [&](unsigned subindex) {
    return format_hex(device.entries.at(address_of(0x1018, subindex)).initial.value().usual, 8);
  };
  const auto present = [](const std::vector<Pdo>& pdos) {
    return std::count_if(pdos.begin(), pdos.end(), [](const Pdo& pdo) { return pdo.present; });
  };
  const DictionaryEntry* name = device.find("device_name");
  return {{"file_name", file_name},
          {"description", eds_text(model.title.empty() ? model.name : model.title)},
          {"vendor_name", eds_text(device.vendor_name)},
          {"vendor_number", identity(1)},
          {"product_name", name != nullptr && !name->text.empty() ? name->text : role.name},
          {"product_number", identity(2)},
          {"revision_number", identity(3)},
          {"bitrate", model.buses[device.bus].bitrate},
          {"rpdos", present(device.rpdos)},
          {"tpdos", present(device.tpdos)},
          {"lists", lists}};
}

}  // namespace cw
