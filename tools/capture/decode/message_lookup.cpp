#include "tools/capture/decode/message_lookup.hpp"

#include <fmt/format.h>

#include "codegen/support/failure.hpp"
#include "codegen/support/strings.hpp"
#include "tools/capture/read/capture.hpp"

namespace cw::decode {
namespace {

constexpr std::uint32_t key_of(std::uint32_t id, bool extended) {
  return id | (extended ? 1U << 31U : 0);
}

constexpr std::uint32_t kSourceBits = 0xFF;
constexpr std::uint32_t kAnySource = 0xFE;  ///< The null address, as generic DBCs have it.

/// In place of an identifier, for a message that may come with any priority.
constexpr std::uint32_t with_any_priority(std::uint32_t id) {
  return id | j1939::kPriorityBits | 1U << 30U;
}

}  // namespace

MessageLookup::MessageLookup(const MessageTable& message_table,
                             const std::vector<std::string>& assignments)
    : message_table_{message_table} {
  std::vector<std::string> buses;
  for (const FormattedText& bus : message_table.buses) {
    buses.push_back(bus.plain);
  }
  for (const std::string& assignment : assignments) {
    const std::size_t mark = assignment.find('=');
    if (mark == std::string::npos && buses.size() > 1) {
      throw Failure(fmt::format("'{}' does not say which bus that channel is", assignment),
                    fmt::format("write --bus {}={}", buses.front(), assignment));
    }
    const std::string name = mark == std::string::npos ? buses.front() : assignment.substr(0, mark);
    const auto bus = std::find(buses.begin(), buses.end(), name);
    if (bus == buses.end()) {
      throw Failure(fmt::format("there is no bus '{}'", name), suggest(name, buses));
    }
    for (const std::string& channel : split(assignment.substr(mark + 1), ',')) {
      assigned_.emplace_back(channel, bus - buses.begin());
    }
  }
  for (const MessageTable::Entry& entry : message_table.entries) {
    const std::size_t index = position_of(entry, message_table.entries);
    if (entry.service == Message::Service::transport) {
      continue;
    }
    entries_[key_of(entry.id, entry.extended)].push_back(index);
    if (entry.message != nullptr && entry.message->j1939) {
      entries_[key_of(with_any_priority(entry.id), true)].push_back(index);
    }
    if (entry.is_j1939) {
      j1939_entries_[j1939::pgn_of(entry.id)].push_back(index);
    }
    // A small identifier has no priority or PGN, so its last byte is no address.
    if (entry.extended && entry.id > 0xFFFF) {
      without_source_.emplace(entry.id >> 8U, index);
    }
  }
}

MessageLookup::Route MessageLookup::route_of(const std::string& channel) const {
  for (const auto& [name, bus] : assigned_) {
    if (interface_of(name) == interface_of(channel)) {
      return {bus};
    }
  }
  Route route{std::nullopt, 0, !assigned_.empty()};
  for (std::size_t bus = 0; bus < message_table_.buses.size(); ++bus) {
    if (channel == message_table_.buses[bus].plain) {
      route.bus = bus;
    }
    // Interfaces count from can0, and the channels of PEAK and Vector from 1.
    if (channel == fmt::format("can{}", bus) || channel == fmt::format("vcan{}", bus) ||
        channel == std::to_string(bus + 1) ||
        interface_of(channel) == fmt::format("RX{}", 2 * bus)) {
      route.likely_bus = bus;
    }
  }
  return route;
}

std::optional<std::size_t> MessageLookup::find_exact(std::uint32_t id, bool extended,
                                                     const Route& route) const {
  const auto found = entries_.find(key_of(id, extended));
  if (found == entries_.end()) {
    return std::nullopt;
  }
  for (const std::size_t index : found->second) {
    if (message_table_.entries[index].bus == route.bus.value_or(route.likely_bus)) {
      return index;
    }
  }
  return route.bus ? std::nullopt : std::optional{found->second.front()};
}

/// Several messages may have the PGN. The best has the frame's source, or else the null address;
/// among those, its destination. If two fit equally well, the frame is left undecoded.
std::optional<std::size_t> MessageLookup::find_by_pgn(std::uint32_t id) const {
  const auto found = j1939_entries_.find(j1939::pgn_of(id));
  if (found == j1939_entries_.end()) {
    return std::nullopt;
  }
  std::optional<std::size_t> best;
  int best_fit = -1;
  for (const std::size_t index : found->second) {
    const std::uint32_t own = message_table_.entries[index].id;
    const int fit = (((own ^ id) & kSourceBits) == 0 ? 4 : 0) +
                    ((own & kSourceBits) == kAnySource ? 2 : 0) +
                    (((own ^ id) & 0xFF00U) == 0 ? 1 : 0);
    if (fit >= best_fit) {
      best = fit > best_fit ? std::optional{index} : std::nullopt;
      best_fit = fit;
    }
  }
  return best;
}

std::optional<std::size_t> MessageLookup::find(Record& record,
                                               const std::vector<std::string>& channels) {
  while (routes_.size() <= record.channel) {
    routes_.push_back(route_of(channels[routes_.size()]));
  }
  const Route& route = routes_[record.channel];
  const bool has_signals = record.kind == Record::Kind::data || record.transfer ||
                           (record.kind == Record::Kind::fd && message_table_.model == nullptr);
  if (!has_signals || route.is_foreign) {
    return std::nullopt;
  }
  if (const auto exact = find_exact(record.id, record.extended, route)) {
    return exact;
  }
  if (record.extended) {
    const auto other_priority = find_exact(with_any_priority(record.id), true, route);
    return other_priority ? other_priority : find_by_pgn(record.id);
  }
  const auto wide = record.may_be_extended ? find_exact(record.id, true, route) : std::nullopt;
  record.extended = wide.has_value();
  return wide;
}

std::optional<std::size_t> MessageLookup::find_other_source(const Record& record) const {
  if (!record.extended || record.kind != Record::Kind::data || routes_[record.channel].is_foreign) {
    return std::nullopt;
  }
  const auto found = without_source_.find(record.id >> 8U);
  return found != without_source_.end() && entries_.count(key_of(record.id, true)) == 0
             ? std::optional{found->second}
             : std::nullopt;
}

std::optional<std::string> MessageLookup::missing(const std::vector<std::string>& channels) const {
  for (const auto& assignment : assigned_) {
    if (std::none_of(channels.begin(), channels.end(), [&](const std::string& channel) {
          return interface_of(channel) == interface_of(assignment.first);
        })) {
      return assignment.first;
    }
  }
  return std::nullopt;
}

}  // namespace cw::decode
