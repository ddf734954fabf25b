#include "codegen/board/can_settings.hpp"

#include <bitset>

namespace cw {
namespace {

constexpr std::size_t kBxcanBanks = 14;

AcceptanceFilter merged(const AcceptanceFilter& a, const AcceptanceFilter& b) {
  const std::uint32_t mask = a.mask & b.mask & ~(a.id ^ b.id);
  return {a.id & mask, mask, a.extended};
}

/// Joins the two of one format that together leave the fewest bits open. Says whether there were
/// two.
bool merge_closest(std::vector<AcceptanceFilter>& filters) {
  std::optional<std::tuple<std::size_t, std::size_t, std::size_t>> best;
  for (std::size_t i = 0; i < filters.size(); ++i) {
    for (std::size_t j = i + 1; j < filters.size(); ++j) {
      const std::uint32_t all = filters[i].extended ? kMaxExtendedId : kMaxStandardId;
      const std::tuple pair{std::bitset<32>{all & ~merged(filters[i], filters[j]).mask}.count(), i,
                            j};
      if (filters[i].extended == filters[j].extended) {
        best = std::min(best.value_or(pair), pair);
      }
    }
  }
  if (best) {
    const auto [open, i, j] = *best;
    filters[i] = merged(filters[i], filters[j]);
    filters.erase(filters.begin() + static_cast<std::ptrdiff_t>(j));
  }
  return best.has_value();
}

}  // namespace

std::optional<BitTiming> bit_timing(Controller::Sort sort, std::int64_t hertz,
                                    std::int64_t bitrate) {
  const bool is_bxcan = sort == Controller::Sort::bxcan;
  // The MCP2515 halves its clock, and needs two quanta after the sample point and one more than a
  // jump.
  const std::int64_t clock_cycles = is_bxcan ? 1 : 2;
  std::optional<BitTiming> best;
  Rational best_miss = 1;
  for (std::int64_t quanta = 25; quanta >= 8; --quanta) {
    const std::int64_t prescaler = hertz / (clock_cycles * quanta * bitrate);
    for (std::int64_t after = 2; after <= 8; ++after) {
      const Rational miss = (Rational{after, quanta} - Rational{1, 8}).abs();
      if (prescaler * clock_cycles * quanta * bitrate == hertz &&
          prescaler <= (is_bxcan ? 1024 : 64) && quanta - 1 - after <= 16 && miss < best_miss) {
        best_miss = miss;
        best = {prescaler, quanta - 1 - after, after,
                std::min<std::int64_t>(is_bxcan ? after : after - 1, 4)};
      }
    }
  }
  return best;
}

Rational clock_tolerance(const BitTiming& timing) {
  const std::int64_t quanta = 1 + timing.before + timing.after;
  return std::min(Rational{timing.jump, 20 * quanta},
                  Rational{timing.after, 2 * (13 * quanta - timing.after)});
}

std::vector<AcceptanceFilter> acceptance_filters(Controller::Sort sort, const Model& model,
                                                 const Role& role, std::size_t bus) {
  // A master can give a CANopen device any 11-bit identifier to listen to.
  const bool has_device = std::any_of(role.devices.begin(), role.devices.end(),
                                      [&](const Device& device) { return device.bus == bus; });
  std::vector<AcceptanceFilter> filters(has_device ? 1 : 0);
  for (const Message& message : model.messages) {
    const std::size_t index = position_of(message, model.messages);
    if (message.bus == bus && role.watches.count(index) != 0 && (message.extended || !has_device)) {
      const std::uint32_t all = message.extended ? kMaxExtendedId : kMaxStandardId;
      const std::uint32_t mask =
          message.addressing ? 0 : all & ~(message.j1939 ? j1939::kPriorityBits : 0);
      filters.push_back({message.id & mask, mask, message.extended});
    }
  }
  if (std::any_of(role.channels.begin(), role.channels.end(), [&](const Channel& channel) {
        return model.messages[channel.messages.front()].bus == bus;
      })) {
    constexpr std::uint32_t kPgnBits = 0x03FF'0000;
    filters.push_back({j1939::kConnectionPgn << 8U, kPgnBits, true});
    filters.push_back({j1939::kDataPgn << 8U, kPgnBits, true});
  }
  const bool is_bxcan = sort == Controller::Sort::bxcan;
  while (filters.size() > (is_bxcan ? kBxcanBanks : 1) && merge_closest(filters)) {
  }
  if (!is_bxcan) {
    // With the same filter on both buffers, frames keep their order.
    const AcceptanceFilter last =
        filters.empty() ? AcceptanceFilter{kMaxExtendedId, kMaxExtendedId, true} : filters.back();
    filters.resize(2, last);
  }
  return filters;
}

}  // namespace cw
