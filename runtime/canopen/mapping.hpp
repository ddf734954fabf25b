// The mapping of a PDO that a master can change, by the procedure of CiA 301: make the PDO invalid,
// write 0 to sub-index 0, write the objects, write their number, and make the PDO valid.
#pragma once

#include <array>

#include "canopen/pdo.hpp"

namespace cw::canopen {

// The bits of `Dictionary::mappable(entry)`.
inline constexpr unsigned kInTpdo = 1;
inline constexpr unsigned kInRpdo = 2;

template <std::uint16_t EntryCount, unsigned Direction>
class PdoMapping {
 public:
  static constexpr std::size_t kMostObjects = 8;

  [[nodiscard]] constexpr const std::uint16_t* begin() const { return entries_.data(); }
  [[nodiscard]] constexpr const std::uint16_t* end() const { return entries_.data() + count_; }

  template <class Dictionary>
  [[nodiscard]] constexpr std::uint32_t read(std::size_t subindex) const {
    if (subindex == 0 || entries_[subindex - 1] == kNone) {
      return subindex == 0 ? count_ : 0;
    }
    const Entry& entry = Dictionary::kEntries[entries_[subindex - 1]];
    return std::uint32_t{entry.index} << 16U | std::uint32_t{entry.subindex} << 8U |
           8U * entry.size;
  }

  template <class Dictionary>
  constexpr Abort write(const CobId& cob_id, std::size_t subindex, std::uint64_t value) {
    if (cob_id.is_valid() || (subindex != 0 && count_ != 0)) {
      return Abort::unsupported_access;
    }
    return subindex == 0 ? set_count<Dictionary>(value)
                         : set_object<Dictionary>(subindex - 1, value);
  }

  /// Whether a frame still has the model's signals where the model has them.
  template <class Usual>
  [[nodiscard]] constexpr bool begins_with(const Usual& usual) const {
    bool is_so = count_ >= usual.size();
    for (std::size_t i = 0; i < usual.size(); ++i) {
      is_so = is_so && entries_[i] == usual[i];
    }
    return is_so;
  }

  /// Whether a frame still brings each of the model's objects.
  template <class Usual>
  [[nodiscard]] constexpr bool has_all(const Usual& usual) const {
    std::size_t found = 0;
    for (const std::uint16_t wanted : usual) {
      bool has_it = false;
      for (const std::uint16_t entry : *this) {
        has_it = has_it || entry == wanted;
      }
      found += has_it ? 1 : 0;
    }
    return found == usual.size();
  }

  template <class Archive, class Self>
  static constexpr void archive(Archive& bytes, Self& self) {
    bytes.field(self.count_, 4, 0, kMostObjects);
    for (std::size_t i = 0; i < kMostObjects; ++i) {
      bytes.field(self.entries_[i], 16, 0, i < self.count_ ? kNone - 1 : kNone);
    }
  }

 private:
  static constexpr std::uint16_t kNone = EntryCount;

  template <class Dictionary>
  constexpr Abort set_count(std::uint64_t count) {
    unsigned bytes = 0;
    for (std::size_t i = 0; i < count && i < kMostObjects; ++i) {
      if (entries_[i] == kNone) {
        return Abort::no_such_object;
      }
      bytes += Dictionary::kEntries[entries_[i]].size;
    }
    if (count > kMostObjects || bytes > std::tuple_size_v<Payload>) {
      return Abort::pdo_too_long;
    }
    count_ = static_cast<std::uint8_t>(count);
    return Abort::none;
  }

  template <class Dictionary>
  constexpr Abort set_object(std::size_t place, std::uint64_t value) {
    std::uint16_t found = 0;
    while (found < kNone && (Dictionary::kEntries[found].index != value >> 16U ||
                             Dictionary::kEntries[found].subindex != (value >> 8U & 0xFFU))) {
      ++found;
    }
    if (value == 0) {
      found = kNone;
    } else if (found == kNone) {
      return Abort::no_such_object;
    } else if ((Dictionary::mappable(found) & Direction) == 0 ||
               (value & 0xFFU) != 8U * Dictionary::kEntries[found].size) {
      return Abort::not_mappable;
    }
    entries_[place] = found;
    return Abort::none;
  }

  std::array<std::uint16_t, kMostObjects> entries_{kNone, kNone, kNone, kNone,
                                                   kNone, kNone, kNone, kNone};
  std::uint8_t count_ = 0;
};

}  // namespace cw::canopen
