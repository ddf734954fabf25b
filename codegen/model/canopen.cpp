#include "codegen/model/canopen.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "codegen/support/strings.hpp"

namespace cw {
namespace {

std::string utf16_bytes(std::string_view utf8) {
  std::string bytes;
  const auto add = [&](std::uint32_t unit) {
    bytes += {static_cast<char>(unit & 0xFFU), static_cast<char>(unit >> 8U)};
  };
  for (std::size_t at = 0; at < utf8.size();) {
    const std::uint32_t candidate = static_cast<unsigned char>(utf8[at]);
    std::uint32_t point =
        candidate < 0x80
            ? candidate
            : candidate & (candidate < 0xE0 ? 0x1FU : (candidate < 0xF0 ? 0x0FU : 0x07U));
    for (++at; at < utf8.size() && is_continuation_byte(utf8[at]); ++at) {
      point = point << 6U | (static_cast<unsigned char>(utf8[at]) & 0x3FU);
    }
    if (point > 0xFFFF) {
      add(0xD800U + ((point - 0x10000U) >> 10U));
      point = 0xDC00U + (point & 0x3FFU);
    }
    add(point);
  }
  return bytes;
}

}  // namespace

std::string format_address(Address address) {
  return fmt::format("{:04X}h:{:02X}", address >> 8U, address & 0xFFU);
}

std::optional<std::string> string_bytes(const std::string& text, unsigned type) {
  if (type == data_type::kVisibleString) {
    return text;
  }
  if (type == data_type::kUnicodeString) {
    return utf16_bytes(text);
  }
  const std::string digits = replace_all(text, " ", "");
  std::string bytes;
  for (std::size_t at = 0; at < digits.size(); at += 2) {
    const auto byte = Rational::parse("0x" + digits.substr(at, 2));
    if (!byte || at + 1 == digits.size()) {
      return std::nullopt;
    }
    bytes += static_cast<char>(byte->to_int64());
  }
  return bytes;
}

unsigned DictionaryEntry::size() const {
  if (capacity != 0) {
    return capacity;
  }
  return home == Home::text ? static_cast<unsigned>(text.size()) : (layout.width + 7) / 8;
}

std::string DictionaryEntry::access_name() const {
  constexpr std::array kNames = {"const", "ro", "wo", "rw"};
  return kNames.at(static_cast<std::size_t>(access)) +
         std::string(direction != 0 ? 1 : 0, direction);
}

Rational DictionaryEntry::bits_of(const Rational& code) const {
  return code < 0 ? code + Rational::power_of_two(layout.width) : code;
}

std::vector<const DictionaryEntry*> Device::listed() const {
  std::vector<const DictionaryEntry*> all;
  for (const auto& [address, entry] : entries) {
    if (entry.present && entry.is_listed) {
      all.push_back(&entry);
    }
  }
  return all;
}

const DictionaryEntry* Device::find(const std::string& entry_name) const {
  const auto found = std::find_if(entries.begin(), entries.end(), [&](const auto& entry) {
    return entry.second.name == entry_name;
  });
  return found == entries.end() ? nullptr : &found->second;
}

std::vector<std::string> Device::entry_names() const {
  std::vector<std::string> names;
  names.reserve(entries.size());
  for (const auto& entry : entries) {
    names.push_back(entry.second.name);
  }
  return names;
}

std::size_t Device::count(DictionaryEntry::Home home) const {
  return static_cast<std::size_t>(
      std::count_if(entries.begin(), entries.end(),
                    [&](const auto& entry) { return entry.second.home == home; }));
}

std::vector<Expr> Device::conditions() const {
  std::vector<Expr> all{condition.expr};
  for (const Emergency& emergency : emergencies) {
    all.push_back(emergency.condition.expr);
  }
  for (const SdoRequest& request : requests) {
    all.push_back(request.condition.expr);
  }
  for (const Pdo& pdo : tpdos) {
    all.push_back(pdo.condition.expr);
  }
  return all;
}

bool Device::can_map(const DictionaryEntry& entry, bool in_tpdo) const {
  using Home = DictionaryEntry::Home;
  const std::vector<Pdo>& pdos = in_tpdo ? tpdos : rpdos;
  const bool is_of_role =
      entry.home == Home::variable || entry.home == Home::input || entry.home == Home::output;
  const bool suits = in_tpdo ? entry.access != DictionaryEntry::Access::write_only &&
                                   !entry.is_long_string() && entry.direction != 'w'
                             : entry.home == Home::variable && entry.direction != 'r';
  return std::any_of(pdos.begin(), pdos.end(), [&](const Pdo& pdo) {
    return pdo.present && (std::count(pdo.mapping.begin(), pdo.mapping.end(), entry.address) != 0 ||
                           (pdo.is_variable && suits && entry.mappable.value_or(is_of_role)));
  });
}

bool Device::is_saved(Address address) const {
  return std::any_of(saved.begin(), saved.end(),
                     [&](const SavedEntry& entry) { return entry.address == address; });
}

bool Device::is_mapped(Address address) const {
  const auto maps = [&](const Pdo& pdo) {
    return pdo.present &&
           std::find(pdo.mapping.begin(), pdo.mapping.end(), address) != pdo.mapping.end();
  };
  return std::any_of(rpdos.begin(), rpdos.end(), maps) ||
         std::any_of(tpdos.begin(), tpdos.end(), maps);
}

bool DictionaryEntry::is_service_setting() const {
  switch (home) {
    case Home::fixed:
    case Home::text:
    case Home::input:
    case Home::output:
    case Home::variable:
    case Home::stored:
    case Home::error_register:
      return false;
    case Home::error_behaviour:
    case Home::heartbeat_time:
    case Home::watch:
    case Home::rpdo_cob_id:
    case Home::rpdo_type:
    case Home::tpdo_cob_id:
    case Home::tpdo_type:
    case Home::tpdo_inhibit_time:
    case Home::tpdo_event_timer:
    case Home::rpdo_deadline:
    case Home::rpdo_mapping:
    case Home::tpdo_mapping:
    case Home::sync_cob_id:
    case Home::guard_time:
    case Home::life_time_factor:
    case Home::error_history:
    case Home::save_command:
    case Home::restore_command:
      break;
  }
  return true;
}

}  // namespace cw
