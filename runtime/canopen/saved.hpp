// What 1010h and LSS have saved. It outlives a reset, and the node's record has a copy.
#pragma once

#include "canopen/dictionary.hpp"
#include "cw/logs.hpp"

namespace cw::canopen {

// What is written to 1010h and to 1011h: "save" and "load".
inline constexpr std::uint32_t kSaveSignature = 0x65766173;
inline constexpr std::uint32_t kLoadSignature = 0x64616F6C;

template <std::size_t Count>
struct Saved {
  std::array<StoredValue, Count> slots{};

  [[nodiscard]] constexpr std::uint64_t value_or(std::size_t slot, std::uint64_t usual) const {
    return slots[slot][0] != 0 ? slots[slot][1] : usual;
  }

  constexpr void keep(std::size_t slot, bool is_kept, std::uint64_t value) {
    slots[slot] = {is_kept ? 1U : 0U, is_kept ? value : 0};
  }

  /// Writes the saved value to its entry. False if there is none, or the entry refuses it.
  template <class Dictionary, class Data>
  constexpr bool restore(Data& d, std::size_t slot, std::size_t entry) const {
    const std::uint64_t value = slots[slot][1];
    return slots[slot][0] != 0 && Dictionary::check(entry, value) == Abort::none &&
           Dictionary::write(d, entry, value) == Abort::none;
  }

  template <class Archive, class Self>
  static constexpr void archive(Archive& bytes, Self& self) {
    for (auto& slot : self.slots) {
      bytes.field(slot[0], 1, 0, 1);
      bytes.field(slot[1], 64, 0, ~std::uint64_t{0});
    }
  }
};

}  // namespace cw::canopen
