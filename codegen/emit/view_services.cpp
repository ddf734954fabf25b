#include "codegen/emit/view_services.hpp"

#include <fmt/format.h>

#include <set>

namespace cw {
namespace {

struct ServiceMembers {
  Json optional = Json::array();
  Json kept = Json::array();  ///< These outlive a reset.
  std::set<std::string> headers;
  std::size_t most_bytes = 0;

  void add(Json& to, const std::string& type, const std::string& name, const char* header,
           std::size_t bytes) {
    to.push_back({{"type", "cw::canopen::" + type}, {"member", name}});
    headers.insert(header);
    most_bytes += bytes;
  }

  void add_pdos(const std::vector<Pdo>& pdos, char sort, std::size_t entries) {
    for (const Pdo& pdo : pdos) {
      const std::string name = fmt::format("{}pdo_{}", sort, position_of(pdo, pdos));
      if (pdo.present && pdo.is_variable) {
        add(optional,
            fmt::format("PdoMapping<{}, cw::canopen::{}>", entries,
                        sort == 't' ? "kInTpdo" : "kInRpdo"),
            name + "_map", "mapping.hpp", 20);
      }
      if (pdo.present && (pdo.on_change || pdo.has_deadline)) {
        add(optional, pdo.on_change ? "ChangeWatch" : "RpdoDeadline", name + "_watch",
            "pdo_watches.hpp", 20);
      }
    }
  }
};

}  // namespace

Json optional_services_view(const Device& device, const std::string& member) {
  using Home = DictionaryEntry::Home;
  const bool has_guarding = device.count(Home::guard_time) != 0;
  const std::size_t history = device.count(Home::error_history);
  const std::size_t slots = device.saved.size() + (device.lss_rates ? 2 : 0);
  ServiceMembers all;
  if (device.has_sync) {
    all.add(all.optional, "SyncConsumer", "sync", "sync.hpp",
            8 + 12 * (device.rpdos.size() + device.tpdos.size()));
  }
  if (has_guarding) {
    all.add(all.optional, "NodeGuarding", "guarding", "node_guarding.hpp", 20);
  }
  if (history > 0) {
    all.add(all.optional, fmt::format("ErrorHistory<{}>", history - 1), "history",
            "error_history.hpp", 12 + 2 * history);
  }
  all.add_pdos(device.rpdos, 'r', device.listed().size());
  all.add_pdos(device.tpdos, 't', device.listed().size());
  if (slots > 0) {
    all.add(all.kept, fmt::format("Saved<{}>", slots), member + "_saved", "saved.hpp",
            8 + 16 * slots);
  }
  if (device.lss_rates) {
    all.add(all.kept, "LssSlave", member + "_lss", "lss.hpp", 28);
  }
  return {{"sync", device.has_sync},  {"guarding", has_guarding},
          {"history", history > 0},   {"has_commands", device.count(Home::save_command) != 0},
          {"optional", all.optional}, {"kept", all.kept},
          {"headers", all.headers},   {"optional_bytes", all.most_bytes}};
}

}  // namespace cw
