#include "codegen/import/eds/eds_services.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "canopen/sync.hpp"
#include "codegen/model/limits.hpp"

namespace cw {
namespace {

const Address kSyncId = address_of(0x1005, 0);
constexpr std::int64_t kUsualSyncId = 0x80;

class ServiceFinder {
 public:
  ServiceFinder(const Eds& eds, const EdsValues& values, Rational node_id)
      : eds_(eds), values_(values), node_id_(std::move(node_id)) {}

  EdsServices find() {
    add_identity();
    found_.entries[address_of(0x1001, 0)] = {"error_register", 8};
    const Rational heartbeat = constant_at(address_of(0x1017, 0), 16).value_or(0);
    found_.entries[address_of(0x1017, 0)] = {"heartbeat_time", 16, {heartbeat}, true};
    if (heartbeat != 0) {
      found_.keys.add("heartbeat", format_duration(heartbeat.to_int64()));
    }
    add_record(0x1200, "sdo_server", 2);
    found_.entries[address_of(0x1200, 1)] = {"sdo_request_cob_id", 32, {0x600, true}};
    found_.entries[address_of(0x1200, 2)] = {"sdo_response_cob_id", 32, {0x580, true}};
    for (const auto& entry : eds_.objects) {
      const unsigned index = entry.first;
      if ((index >= 0x1400 && index < 0x1600) || (index >= 0x1800 && index < 0x1A00)) {
        if (const std::string obstacle = add_pdo(index); !obstacle.empty()) {
          found_.obstacles[index] = found_.obstacles[index + 0x200] = obstacle;
        }
      }
    }
    return std::move(found_);
  }

 private:
  [[nodiscard]] std::optional<EdsNumber> number_at(Address address, unsigned width) const {
    const auto found = values_.find(address);
    const auto usual = found != values_.end() && found->second.is_unsigned() ? found->second.usual()
                                                                             : std::nullopt;
    return usual && usual->constant.bits() <= width ? usual : std::nullopt;
  }

  [[nodiscard]] std::optional<Rational> constant_at(Address address, unsigned width) const {
    const auto number = number_at(address, width);
    return number && !number->follows_node ? std::optional{number->constant} : std::nullopt;
  }

  void add_record(unsigned index, const std::string& name, std::int64_t highest,
                  bool is_count = true) {
    found_.records[index] = name;
    found_.entries[address_of(index, 0)] = {name + "_entries", 8, {highest}, false, is_count};
  }

  void add_identity() {
    const auto add = [&](YamlWriter& out, const char* name, Address address) {
      const EdsNumber value = number_at(address, 32).value_or(EdsNumber{});
      found_.entries[address] = {name, 32, value};
      if (value.constant != 0 || value.follows_node) {
        out.add(name, number_text(value));
      }
    };
    add(found_.keys, "device_type", address_of(0x1000, 0));
    add_record(0x1018, "identity", 4);
    YamlWriter identity;
    unsigned subindex = 0;
    for (const char* name : {"vendor_id", "product_code", "revision", "serial_number"}) {
      add(identity, name, address_of(0x1018, ++subindex));
    }
    found_.keys.add_any("identity", identity);
  }

  /// Each of these returns why the service cannot be used, or nothing if it can.
  std::string read_mapping(unsigned index, ImportedPdo& pdo) const {
    const Rational count = constant_at(address_of(index, 0), 8).value_or(0);
    std::uint32_t bits = 0;
    for (unsigned i = 1; i <= count; ++i) {
      const auto mapped =
          static_cast<std::uint32_t>(constant_at(address_of(index, i), 32).value_or(0).to_int64());
      const Address address = mapped >> 8U;
      const auto found = values_.find(address);
      const bool is_whole = found != values_.end() && found->second.width() == (mapped & 0xFFU);
      if (!is_whole || (address < address_of(0x2000, 0) && address != address_of(0x1001, 0)) ||
          !found->second.obstacle().empty() ||
          ((address & 0xFFU) == 0 &&
           eds_.objects.at(address >> 8U).form != EdsObject::Form::value) ||
          (pdo.transmits ? found->second.entry().access == "wo"
                         : !found->second.is_writable() || address < address_of(0x2000, 0)) ||
          std::count(pdo.mapping.begin(), pdo.mapping.end(), address) != 0) {
        return fmt::format(
            "it maps {}, which is not a whole object of the role that it could carry",
            format_address(address));
      }
      pdo.mapping.push_back(address);
      bits += mapped & 0xFFU;
    }
    return bits == 0 ? "it maps nothing" : (bits > 64 ? "it maps over 8 bytes" : "");
  }

  std::string read_identifier(const EdsNumber& given, ImportedPdo& pdo) {
    using canopen::CobId;
    const auto bits = static_cast<std::uint32_t>(given.constant.to_int64());
    const EdsNumber id{bits & ~CobId::kFlags, given.follows_node};
    const auto usual =
        static_cast<std::uint32_t>((id.constant + (id.follows_node ? node_id_ : 0)).to_int64());
    if (usual > kMaxStandardId || CobId::is_restricted(usual) || !ids_.insert(usual).second) {
      return "its COB-ID is not a free one of 11 bits";
    }
    pdo.keys.add("number", std::to_string(pdo.number)).add("cob_id", number_text(id));
    if ((bits & CobId::kInvalid) != 0) {
      pdo.keys.add("enabled", "false");
    }
    if ((bits & CobId::kNoRemote) != 0) {
      pdo.keys.add("remote", "false");
    }
    return "";
  }

  void add_timers(unsigned index, const std::string& stem, ImportedPdo& pdo) {
    const Rational inhibit = constant_at(address_of(index, 3), 16).value_or(0);
    const Rational period = constant_at(address_of(index, 5), 16).value_or(0);
    found_.entries[address_of(index, 3)] = {stem + "inhibit_time", 16, {inhibit}, true};
    found_.entries[address_of(index, 5)] = {stem + "event_timer", 16, {period}, true};
    if (inhibit != 0) {
      pdo.keys.add("inhibit", (inhibit / 10).str() + " ms");
    }
    if (period != 0) {
      pdo.keys.add("every", format_duration(period.to_int64()));
    }
  }

  [[nodiscard]] std::uint64_t sync_id() const {
    return static_cast<std::uint64_t>(constant_at(kSyncId, 32).value_or(kUsualSyncId).to_int64());
  }

  [[nodiscard]] bool can_consume_sync() const {
    return (eds_.objects.count(kSyncId >> 8U) == 0 || constant_at(kSyncId, 32)) &&
           canopen::SyncConsumer{}.set(sync_id()) == canopen::Abort::none;
  }

  void add_sync() {
    const Rational id = static_cast<std::int64_t>(sync_id());
    found_.entries[kSyncId] = {"sync_cob_id", 32, {id}, true};
    if (id == kUsualSyncId) {
      found_.keys.add("sync", "true");
    } else {
      found_.keys.add_any("sync", YamlWriter{}.add("cob_id", format_hex(id)));
    }
  }

  std::string add_pdo(unsigned index) {
    ImportedPdo pdo{index >= 0x1800, (index & 0x1FFU) + 1};
    const auto id = number_at(address_of(index, 1), 32);
    const Rational type = constant_at(address_of(index, 2), 8).value_or(255);
    const auto is_plain_record = [&](unsigned at) {
      const auto found = eds_.objects.find(at);
      return found != eds_.objects.end() && found->second.form != EdsObject::Form::value &&
             found->second.compact_count == 0;
    };
    if (!id || !is_plain_record(index) || !is_plain_record(index + 0x200)) {
      return "it has no default COB-ID or mapping";
    }
    const bool is_synchronous = type <= canopen::kLastSynchronous;
    if (!is_synchronous && type < canopen::kOnEvent) {
      return "its transmission type is none of 0 to 240, 254 and 255";
    }
    if (is_synchronous && !can_consume_sync()) {
      return "it needs SYNC, and 1005h is not that of a consumer with a free 11-bit COB-ID";
    }
    if (++counts_[pdo.transmits] > limits::kPdos) {
      return fmt::format("a device has at most {} each way", limits::kPdos);
    }
    std::string obstacle = read_mapping(index + 0x200, pdo);
    obstacle = obstacle.empty() ? read_identifier(*id, pdo) : obstacle;
    if (!obstacle.empty()) {
      return obstacle;
    }
    if (is_synchronous && found_.entries.count(kSyncId) == 0) {
      add_sync();
    }
    if (type != 255) {
      pdo.keys.add("transmission_type", type.str());
    }
    const std::string stem = fmt::format("{}pdo{}_", pdo.transmits ? 't' : 'r', pdo.number);
    add_record(index, stem + "communication", pdo.transmits ? 5 : 2);
    found_.entries[address_of(index, 1)] = {stem + "cob_id", 32, *id, true};
    found_.entries[address_of(index, 2)] = {stem + "transmission_type", 8, {type}, true};
    if (pdo.transmits) {
      add_timers(index, stem, pdo);
    }
    add_record(index + 0x200, stem + "mapping", static_cast<std::int64_t>(pdo.mapping.size()),
               false);
    for (unsigned i = 1; i <= pdo.mapping.size(); ++i) {
      const Address address = address_of(index + 0x200, i);
      found_.entries[address] = {fmt::format("{}mapped_{}", stem, i), 32,
                                 number_at(address, 32).value()};
    }
    found_.pdos.push_back(std::move(pdo));
    return "";
  }

  const Eds& eds_;
  const EdsValues& values_;
  Rational node_id_;
  EdsServices found_;
  std::set<std::uint32_t> ids_;
  std::map<bool, std::size_t> counts_;
};

}  // namespace

std::string number_text(const EdsNumber& number) {
  return format_hex(number.constant) + (number.follows_node ? " + node_id" : "");
}

EdsServices find_services(const Eds& eds, const EdsValues& values, const Rational& node_id) {
  return ServiceFinder{eds, values, node_id}.find();
}

}  // namespace cw
