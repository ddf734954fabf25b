#include "codegen/model/canopen.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace cw {

std::string format_address(Address address) {
  return fmt::format("{:04X}h:{:02X}", address >> 8U, address & 0xFFU);
}

unsigned DictionaryEntry::size() const {
  return home == Home::text ? static_cast<unsigned>(text.size()) : (layout.width + 7) / 8;
}

std::string DictionaryEntry::access_name() const {
  constexpr std::array kNames = {"const", "ro", "wo", "rw"};
  return kNames.at(static_cast<std::size_t>(access));
}

Rational DictionaryEntry::bits_of(const Rational& code) const {
  return code < 0 ? code + Rational::power_of_two(layout.width) : code;
}

std::vector<const DictionaryEntry*> Device::listed() const {
  std::vector<const DictionaryEntry*> all;
  for (const auto& [address, entry] : entries) {
    if (entry.present) {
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

bool Device::is_mapped(Address address) const {
  const auto maps = [&](const Pdo& pdo) {
    return pdo.present &&
           std::find(pdo.mapping.begin(), pdo.mapping.end(), address) != pdo.mapping.end();
  };
  return std::any_of(rpdos.begin(), rpdos.end(), maps) ||
         std::any_of(tpdos.begin(), tpdos.end(), maps);
}

}  // namespace cw
