#include "codegen/analyze/canopen/read_services.hpp"

#include <fmt/format.h>

#include "canopen/lss.hpp"
#include "canopen/sync.hpp"
#include "codegen/analyze/expr/convert.hpp"
#include "codegen/analyze/roles/read_logs.hpp"
#include "cw/logs.hpp"

namespace cw {
namespace {

using ServiceHome = DictionaryEntry::Home;

/// The key's own mapping, if the device has the service. `true` stands for an empty one.
std::optional<yaml::Mapping> settings_of(const DeviceBuilder& builder, const std::string& key,
                                         const std::vector<std::string>& keys) {
  static const yaml::Node kNothing;
  const yaml::Node* node = builder.source.block.find(key);
  if (node == nullptr ||
      (!node->is_mapping() && !builder.switch_of(builder.source.block, key, false))) {
    return std::nullopt;
  }
  return yaml::Mapping{node->is_mapping() ? *node : kNothing, node->location, "'" + key + "'", keys,
                       builder.context.diagnostics};
}

unsigned count_of(const yaml::Mapping& mapping, const std::string& key, std::int64_t most,
                  Context& context) {
  const yaml::Node* node = mapping.find(key);
  return node == nullptr
             ? 0
             : static_cast<unsigned>(constant_integer(*node, {0, most}, context).to_int64());
}

void add_spare_consumers(const DeviceBuilder& builder) {
  const std::size_t first = builder.device.count(ServiceHome::watch);
  const unsigned spare = count_of(builder.source.block, "spare_consumers",
                                  127 - static_cast<std::int64_t>(first), builder.context);
  for (unsigned i = 1; i <= spare; ++i) {
    builder.add_standard(fmt::format("spare_heartbeat_time_{}", i),
                         address_of(0x1016, static_cast<unsigned>(first) + i), 32, fixed_value(0),
                         ServiceHome::watch, first + i - 1);
  }
}

void add_error_history(const DeviceBuilder& builder) {
  const unsigned length = count_of(builder.source.block, "error_history", 254, builder.context);
  if (length == 0) {
    return;
  }
  builder.device.compounds[0x1003] = {{"error_history", builder.device.location, {}}, true};
  builder.add_standard("error_history_entries", address_of(0x1003, 0), 8, fixed_value(0),
                       ServiceHome::error_history);
  for (unsigned i = 1; i <= length; ++i) {
    builder
        .add_standard(fmt::format("error_history_{}", i), address_of(0x1003, i), 32, fixed_value(0),
                      ServiceHome::error_history)
        .access = DictionaryEntry::Access::read_only;
  }
}

void add_store_commands(const DeviceBuilder& builder) {
  for (const auto& [name, index, home] :
       {std::tuple{"store", 0x1010U, ServiceHome::save_command},
        std::tuple{"restore", 0x1011U, ServiceHome::restore_command}}) {
    builder.add_compound({fmt::format("{}_parameters", name), builder.device.location, {}}, index,
                         true, fixed_value(3));
    unsigned subindex = 0;
    for (const char* area : {"all", "communication", "application"}) {
      builder.add_standard(fmt::format("{}_{}", name, area), address_of(index, ++subindex), 32,
                           fixed_value(1), home);
    }
  }
}

unsigned read_lss_rates(const yaml::Mapping& lss, Context& context) {
  const auto& table = canopen::kLssBitrates;
  unsigned rates = 0;
  for (unsigned i = 0; lss.find("bitrates") == nullptr && i < table.size(); ++i) {
    rates |= table.at(i) != 0 ? 1U << i : 0;
  }
  for (const yaml::Node* item : yaml::items_of(lss.find("bitrates"))) {
    const Rational rate = constant_quantity(*item, PhysicalUnit::find("kbit/s").value(), context);
    const auto* found = std::find_if(table.begin(), table.end(), [&](std::uint16_t listed) {
      return listed != 0 && rate == std::int64_t{listed} * 1000;
    });
    if (found == table.end()) {
      throw ModelError(item->location, "LSS cannot set this bit rate",
                       "it has 10, 20, 50, 125, 250, 500, 800 and 1000 kbit/s");
    }
    rates |= 1U << (found - table.begin());
  }
  return rates;
}

}  // namespace

void read_optional_services(const DeviceBuilder& builder) {
  Device& device = builder.device;
  add_spare_consumers(builder);
  add_error_history(builder);
  if (const auto sync = settings_of(builder, "sync", {"cob_id"})) {
    const unsigned id = sync->find("cob_id") == nullptr
                            ? 0x80
                            : count_of(*sync, "cob_id", 0xFFFF'FFFF, builder.context);
    if (canopen::SyncConsumer{}.set(id) != canopen::Abort::none) {
      throw ModelError(sync->location(), "SYNC cannot have the COB-ID " + format_hex(id),
                       "give a free one of 11 bits, such as 0x80; a node cannot produce SYNC");
    }
    device.has_sync = true;
    builder.add_standard("sync_cob_id", address_of(0x1005, 0), 32, fixed_value(id),
                         ServiceHome::sync_cob_id);
  }
  if (builder.switch_of(builder.source.block, "store", false)) {
    add_store_commands(builder);
  }
  if (const auto lss = settings_of(builder, "lss", {"bitrates"})) {
    device.lss_rates = read_lss_rates(*lss, builder.context);
  }
  if (const auto guarding =
          settings_of(builder, "node_guarding", {"guard_time", "life_time_factor"})) {
    builder.add_standard("guard_time", address_of(0x100C, 0), 16,
                         fixed_value(builder.short_time(*guarding, "guard_time")),
                         ServiceHome::guard_time);
    builder.add_standard("life_time_factor", address_of(0x100D, 0), 8,
                         fixed_value(count_of(*guarding, "life_time_factor", 255, builder.context)),
                         ServiceHome::life_time_factor);
  }
}

void add_service_emergencies(const DeviceBuilder& builder) {
  constexpr unsigned kCommunicationError = 0x10;
  using Source = Emergency::Source;
  const yaml::Mapping& block = builder.source.block;
  const auto add = [&](bool is_wanted, const char* name, unsigned code,
                       std::optional<std::size_t> failure, Source source) {
    if (is_wanted) {
      builder.device.emergencies.push_back(
          {{name, block.location(), {}}, code, kCommunicationError, {}, failure, source});
    }
  };
  const std::vector<yaml::Entry>& rpdos = yaml::entries_of(block.find("rpdos"));
  add(builder.device.count(ServiceHome::guard_time) != 0, "life_guarding", 0x8130, 0,
      Source::life_guarding);
  add(std::any_of(rpdos.begin(), rpdos.end(),
                  [](const yaml::Entry& pdo) {
                    const yaml::Entry* deadline = pdo.value->find("deadline");
                    return deadline != nullptr && !deadline->value->is_nothing();
                  }),
      "rpdo_timeout", 0x8250, std::nullopt, Source::deadline);
  add(builder.switch_of(block, "short_pdo_emcy", false), "pdo_too_short", 0x8210, std::nullopt,
      Source::short_pdo);
}

void add_saved_values(const DeviceBuilder& builder) {
  Device& device = builder.device;
  std::size_t slots = 0;
  const auto add = [&](const std::string& name, const Rational& step, const std::string& meaning) {
    Log log = stored_value({name, device.location, {}}, step, meaning);
    log.device = 0;
    log.place = slots++;
    builder.role.logs.push_back(log);
  };
  for (const DictionaryEntry* entry : device.listed()) {
    const bool can_change = entry->home == ServiceHome::variable ||
                            entry->home == ServiceHome::stored ||
                            (entry->is_service_setting() && !entry->is_command());
    if (device.count(ServiceHome::save_command) == 0 || !can_change || !entry->is_writable()) {
      continue;
    }
    for (unsigned first = 0; first <= entry->capacity; first += sizeof(Counter)) {
      device.saved.push_back({entry->address, first});
      add(fmt::format("x{:04x}_{}_{}", entry->index(), entry->subindex(), first), entry->type.step,
          fmt::format("{} {}", entry->size(), entry->type.offset.str()));
    }
  }
  if (device.lss_rates) {
    add("lss_node_id", 1, "node ID");
    add("lss_bitrate", 1, "index");
  }
}

}  // namespace cw
