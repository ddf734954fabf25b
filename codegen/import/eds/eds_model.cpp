// Translates an EDS's dictionary into the `canopen` block of one role.
#include <fmt/format.h>

#include "codegen/import/eds/eds_head.hpp"
#include "codegen/import/import.hpp"
#include "codegen/import/namer.hpp"
#include "codegen/import/vendor_file.hpp"
#include "codegen/model/limits.hpp"
#include "codegen/support/strings.hpp"

namespace cw {
namespace {

std::string words_of(const EdsSection& section) {
  return snake_case(model_name(section.text("ParameterName"), "object"));
}

EdsValues values_of(const Eds& eds, Diagnostics& diagnostics) {
  EdsValues values;
  for (const auto& [index, object] : eds.objects) {
    for (const auto& [subindex, entry] : object.entries) {
      for (unsigned i = object.compact_count != 0 ? 1 : 0; i <= object.compact_count; ++i) {
        values.try_emplace(address_of(index, subindex + i), entry, diagnostics);
      }
    }
    if (values.size() > limits::kEntries) {
      throw ModelError(object.location,
                       fmt::format("the dictionary has over {} entries", limits::kEntries),
                       "cut the file down to the objects that you need");
    }
  }
  return values;
}

class DeviceWriter {
 public:
  DeviceWriter(const Eds& eds, Diagnostics& diagnostics)
      : eds_(eds),
        diagnostics_(diagnostics),
        node_id_(node_id_of(eds, diagnostics)),
        values_(values_of(eds, diagnostics)),
        services_(find_services(eds, values_, node_id_)) {
    for (const char* name : {"node_id", "nmt_state", "sdo", "state"}) {
      namer_.reserve(name);
    }
    for (const auto& [address, entry] : services_.entries) {
      namer_.reserve(names_[address] = entry.name);
    }
    for (const auto& entry : services_.records) {
      namer_.reserve(entry.second);
    }
    for (const auto& entry : values_) {
      ++uses_[words_of(entry.second.entry())];
    }
    for (const ImportedPdo& pdo : services_.pdos) {
      mapped_.insert(pdo.mapping.begin(), pdo.mapping.end());
    }
  }

  YamlWriter write(const Rational& bitrate) {
    list_services();
    for (const auto& [index, object] : eds_.objects) {
      add_object(index, object);
    }
    YamlWriter block{YamlWriter::Style::block};
    block.add("node_id", node_id_.str())
        .append(services_.keys)
        .add_any("objects", std::move(objects_));
    for (const bool transmits : {true, false}) {
      YamlWriter pdos{YamlWriter::Style::block};
      for (ImportedPdo& pdo : services_.pdos) {
        if (pdo.transmits == transmits) {
          const std::string map =
              join_each(pdo.mapping, ", ", [&](Address address) { return names_.at(address); });
          pdos.add(fmt::format("{}pdo{}", transmits ? 't' : 'r', pdo.number),
                   pdo.keys.add("map", "[" + map + "]"));
        }
      }
      block.add_any(transmits ? "tpdos" : "rpdos", std::move(pdos));
    }
    warn_of_configured_values();
    return block.add_any("listing", std::move(listing_))
        .add_any("eds", head_sections(eds_, services_, bitrate, diagnostics_));
  }

 private:
  static void add_name(YamlWriter& out, const EdsSection& section, const std::string& name) {
    out.add_any_text("known_as",
                     section.text("ParameterName") == name ? "" : section.text("ParameterName"));
  }

  void warn(const EdsObject& object, const std::string& what, const std::string& fix) {
    diagnostics_.warning(
        object.location,
        fmt::format("[{}] '{}' {}", object.name, object.text("ParameterName"), what), fix);
  }

  YamlWriter object_keys(const EdsObject& object) {
    YamlWriter keys;
    pass_keys_on(object, {"parametername", "objecttype", "subnumber", "compactsubobj"}, keys,
                 diagnostics_);
    return keys;
  }

  /// Whether the file gives the object in the form that the service has it.
  [[nodiscard]] bool has_usual_form(unsigned index) const {
    const EdsObject& object = eds_.objects.at(index);
    return object.compact_count == 0 &&
           (object.form != EdsObject::Form::value) == (services_.records.count(index) != 0);
  }

  void list_record(unsigned index, const std::string& name) {
    const auto found = eds_.objects.find(index);
    YamlWriter out;
    if (found == eds_.objects.end()) {
      out.add("listed", "false");
    } else if (has_usual_form(index)) {
      add_name(out, found->second, name);
      if (found->second.form == EdsObject::Form::array) {
        out.add("form", "array");
      }
      out.add_any("eds", object_keys(found->second));
    }
    listing_.add_any(name, std::move(out));
  }

  void list_entry(Address address, ServiceEntry own, const EdsValue& value) {
    YamlWriter out;
    add_name(out, value.entry(), own.name);
    const bool keeps_size = value.width() == own.width ||
                            (mapped_.count(address) == 0 && value.width() != 24 &&
                             value.width() <= 32 && own.value.constant.bits() < value.width());
    if (!value.is_unsigned() || !keeps_size) {
      value.warn(fmt::format("becomes the UNSIGNED{} that CiA 301 has there", own.width),
                 "a service of the node stands behind it");
      listing_.add_any(own.name, std::move(out));
      return;
    }
    const auto& usual = value.usual();
    if (own.is_count && usual && !usual->follows_node && usual->constant <= 255 &&
        usual->constant != own.value.constant) {
      own.value = *usual;
      out.add("default", usual->constant.str());
    }
    if (value.is_writable() && !own.is_writable) {
      fixed_.insert(address >> 8U);
    }
    value.write_listing(out, own.width, own.is_writable ? "rw" : "ro", own.value);
    add_mappable(out, address);
    listing_.add_any(own.name, std::move(out));
  }

  void list_services() {
    for (const auto& [address, own] : services_.entries) {
      const unsigned index = address >> 8U;
      const auto record = services_.records.find(index);
      const bool is_described = eds_.objects.count(index) != 0;
      if (record != services_.records.end() && address == address_of(index, 0)) {
        list_record(index, record->second);
      }
      if (is_described ? !has_usual_form(index) : record != services_.records.end()) {
        continue;
      }
      if (const auto value = values_.find(address); value != values_.end()) {
        list_entry(address, own, value->second);
      } else {
        listing_.add(own.name, YamlWriter{}.add("listed", "false"));
      }
    }
  }

  /// An entry that a PDO carries would otherwise be marked as mappable.
  void add_mappable(YamlWriter& out, Address address) const {
    if (mapped_.count(address) != 0 &&
        values_.at(address).entry().number("PDOMapping").value_or(0) == 0) {
      out.add("mappable", "false");
    }
  }

  /// The entry's keys, starting with its type.
  void add_value(YamlWriter& out, Address address, const std::string& name, bool is_count) {
    const EdsValue& value = values_.at(address);
    const std::string obstacle = value.obstacle();
    const bool is_application = address >= address_of(0x2000, 0);
    value.write(out, !is_application || is_count || !obstacle.empty());
    add_mappable(out, address);
    names_[address] = name;
    if (is_application && !obstacle.empty() && value.entry().access != "const") {
      value.warn("is only data: SDO reaches it, and the role does not", obstacle);
    }
  }

  std::string member_name(const std::string& owner, unsigned subindex, const EdsEntry& entry,
                          bool is_count) {
    const std::string words = words_of(entry);
    if (is_count) {
      return namer_.take(owner + "_entries", "object");
    }
    if (starts_with(owner, words) || entry.text("ParameterName").empty()) {
      return namer_.take(fmt::format("{}_{}", owner, subindex), "object");
    }
    const bool is_distinctive = uses_[words] == 1 && !namer_.is_taken(words);
    return namer_.take(is_distinctive || starts_with(words, owner) ? words : owner + "_" + words,
                       "object");
  }

  /// The entries that no service provides.
  void add_members(unsigned index, const EdsObject& object, const std::string& owner,
                   YamlWriter& members, bool joins) {
    unsigned next = 1;
    for (const auto& [subindex, entry] : object.entries) {
      const Address address = address_of(index, subindex);
      if (services_.entries.count(address) != 0) {
        continue;
      }
      const bool is_count = subindex == 0 && entry.data_type == data_type::kUnsigned.front();
      const std::string name = member_name(owner, subindex, entry, is_count);
      YamlWriter member;
      if (joins) {
        member.add("index", format_hex(index, 4));
      }
      if (joins || subindex != next || subindex == 255) {
        member.add("subindex", std::to_string(subindex));
      }
      next = subindex + 1;
      add_name(member, entry, name);
      add_value(member, address, name, is_count);
      members.add(name, std::move(member));
      if (joins) {
        spare_[index].push_back(std::to_string(subindex));
      }
    }
  }

  void add_compact_array(unsigned index, const EdsObject& object, const std::string& preferred) {
    std::vector<std::string> suffixes{"_entries"};
    for (unsigned i = 1; i <= object.compact_count; ++i) {
      suffixes.push_back(fmt::format("_{}", i));
    }
    const std::string name = namer_.take(preferred, "object", suffixes);
    YamlWriter out;
    out.add("index", format_hex(index, 4));
    add_name(out, object, name);
    out.add("count", std::to_string(object.compact_count));
    add_value(out, address_of(index, 1), name, false);
    YamlWriter names;
    for (unsigned i = 1; i <= object.compact_count; ++i) {
      names_[address_of(index, i)] = name + suffixes[i];
    }
    for (const auto& [subindex, text] : object.member_names) {
      names.add_any_text(std::to_string(subindex), text);
    }
    objects_.add(name, out.add_any("names", std::move(names)));
  }

  void add_own_object(unsigned index, const EdsObject& object) {
    const std::string preferred =
        object.text("ParameterName").empty() ? "object_" + to_lower(object.name) : words_of(object);
    if (object.compact_count != 0) {
      return add_compact_array(index, object, preferred);
    }
    const bool lacks_count = object.entries.count(0) == 0;
    const std::string name = namer_.take(
        preferred, "object",
        lacks_count ? std::vector<std::string>{"_entries"} : std::vector<std::string>{});
    YamlWriter out;
    out.add("index", format_hex(index, 4));
    add_name(out, object, name);
    if (object.form == EdsObject::Form::value) {
      add_value(out, address_of(index, 0), name, false);
    } else {
      YamlWriter members{YamlWriter::Style::block};
      add_members(index, object, name, members, false);
      out.add_any("eds", object_keys(object))
          .add(object.form == EdsObject::Form::array ? "array" : "record", std::move(members));
    }
    objects_.add(name, std::move(out));
    if (lacks_count) {
      listing_.add(name + "_entries", YamlWriter{}.add("listed", "false"));
    }
    if (object.entries.empty()) {
      listing_.add(name, YamlWriter{}.add("listed", "true"));
    }
  }

  void warn_of_plain_data(unsigned index, const EdsObject& object) {
    static const std::map<unsigned, const char*> kHints = {
        {0x1003, "for the service, remove the object and give the device an 'error_history'"},
        {0x1005, "for the service, remove the object and give the device 'sync: true'"},
        {0x100C, "for the service, remove 100Ch and 100Dh and give the device 'node_guarding'"},
        {0x1010, "for the service, remove 1010h and 1011h and give the device 'store: true'"},
        {0x1014, "for the service, remove the object and give the device 'emergencies'"},
        {0x1016, "for the service, remove the object and give a peer a 'heartbeat'"},
        {0x1029, "for the service, remove the object and give the device 'emergencies'"}};
    const bool is_text = index >= 0x1008 && index <= 0x100A;
    if (index >= 0x2000 || is_text) {
      return;
    }
    const auto obstacle = services_.obstacles.find(index);
    const auto hint = kHints.find(index);
    warn(object, "is only data: SDO reaches it, but no service stands behind it",
         obstacle != services_.obstacles.end()
             ? "the PDO does not run: " + obstacle->second
             : (hint != kHints.end() ? hint->second : "the node does not act on it"));
  }

  void add_object(unsigned index, const EdsObject& object) {
    if (services_.entries.count(address_of(index, 0)) == 0) {
      add_own_object(index, object);
      return warn_of_plain_data(index, object);
    }
    if (!has_usual_form(index)) {
      return warn(object, "becomes the object that CiA 301 has there",
                  "a service of the node stands behind it");
    }
    if (const auto record = services_.records.find(index); record != services_.records.end()) {
      add_members(index, object, record->second, objects_, true);
    }
    if (spare_.count(index) != 0) {
      warn(object, fmt::format("has only data at sub-index {}", join(spare_[index], ", ")),
           "SDO reaches that, but no service acts on it");
    }
    if (fixed_.count(index) != 0) {
      warn(object, "can be written, but only with the value that it has",
           "a node's mapping, identity and SDO channel are fixed");
    }
  }

  void warn_of_configured_values() {
    for (const auto& entry : values_) {
      const EdsEntry& described = entry.second.entry();
      const std::string value = described.text("ParameterValue");
      const auto number = described.number("ParameterValue");
      if (!value.empty() && (number ? number != described.number("DefaultValue")
                                    : value != described.text("DefaultValue"))) {
        entry.second.warn("starts from its default, and not from its ParameterValue",
                          "that is what a master would write; it is kept for the EDS");
      }
    }
  }

  const Eds& eds_;
  Diagnostics& diagnostics_;
  Rational node_id_;
  EdsValues values_;
  EdsServices services_;
  Namer namer_;
  std::map<Address, std::string> names_;
  std::map<std::string, unsigned> uses_;
  std::set<Address> mapped_;
  std::set<unsigned> fixed_;  ///< Listed as writable, and yet not to be changed.
  std::map<unsigned, std::vector<std::string>> spare_;  ///< The plain data in a service's record.
  YamlWriter objects_{YamlWriter::Style::block};
  YamlWriter listing_{YamlWriter::Style::block};
};

}  // namespace

void write_model(const Eds& eds, const ImportSettings& settings, YamlWriter& model,
                 Diagnostics& diagnostics) {
  const EdsSection& file = eds.section("fileinfo");
  const std::string product = eds.section("deviceinfo").text("ProductName");
  const Rational bitrate =
      usable_bitrate(settings.bitrate ? Rational{*settings.bitrate} : bitrate_of(eds, diagnostics),
                     eds.location, diagnostics);
  const std::string revision = file.text("FileRevision");
  model.add_any_text("title", file.text("Description").empty() ? product : file.text("Description"))
      .add_text("specification",
                origin_of(eds.location,
                          file.text("FileVersion") + (revision.empty() ? "" : "." + revision)))
      .add("bitrate", bitrate_text(bitrate));
  YamlWriter role{YamlWriter::Style::block};
  role.add("canopen", DeviceWriter{eds, diagnostics}.write(bitrate));
  model.add("roles", YamlWriter{YamlWriter::Style::block}.add("device", std::move(role)));
}

}  // namespace cw
