// The pre-defined error field (1003h): the codes of the latest errors, the newest first.
#pragma once

#include "canopen/emcy.hpp"

namespace cw::canopen {

template <std::size_t Length>
struct ErrorHistory {
  std::array<std::uint16_t, Length> codes{};
  std::uint8_t count = 0;
  std::uint32_t noted = 0;  ///< The errors that were active at the last look.

  template <class Kinds>
  constexpr void note(std::uint32_t active, const Kinds& kinds) {
    for (std::size_t error = 0; error < kinds.size(); ++error) {
      if (((active & ~noted) >> error & 1U) != 0) {
        for (std::size_t i = Length - 1; i > 0; --i) {
          codes[i] = codes[i - 1];
        }
        codes[0] = kinds[error].code;
        count = static_cast<std::uint8_t>(count < Length ? count + 1 : count);
      }
    }
    noted = active;
  }

  [[nodiscard]] constexpr std::uint32_t read(std::size_t subindex) const {
    return subindex == 0 ? count : codes[subindex - 1];
  }

  constexpr Abort clear(std::uint64_t value) {
    if (value != 0) {
      return Abort::invalid_value;
    }
    *this = {{}, 0, noted};
    return Abort::none;
  }

  template <class Archive, class Self>
  static constexpr void archive(Archive& bytes, Self& self) {
    bytes.field(self.count, 8, 0, Length);
    bytes.field(self.noted, 32, 0, 0xFFFFFFFF);
    for (auto& code : self.codes) {
      bytes.field(code, 16, 0, 0xFFFF);
    }
  }
};

}  // namespace cw::canopen
