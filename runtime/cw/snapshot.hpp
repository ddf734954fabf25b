// Packs a node's state into bytes and back. Each field takes the bits that its range needs.
#pragma once

#include <cstddef>
#include <cstdint>

#include "cw/arithmetic.hpp"
#include "cw/raw.hpp"

namespace cw {

/// Writes into bytes that are all zero.
class SnapshotWriter {
 public:
  constexpr explicit SnapshotWriter(std::uint8_t* bytes) : bytes_(bytes) {}

  template <class T>
  constexpr void field(const T& value, unsigned bits, RawOf<T> low, RawOf<T> /*high*/) {
    put(static_cast<std::uint64_t>(+raw(value)) - static_cast<std::uint64_t>(+low), bits);
  }

  constexpr void flag(bool value) { put(value ? 1 : 0, 1); }

 private:
  constexpr void put(std::uint64_t code, unsigned bits) {
    while (bits > 0) {
      const auto used = static_cast<unsigned>(position_ % 8);
      const unsigned count = lesser(bits, 8 - used);
      bytes_[position_ / 8] |= static_cast<std::uint8_t>(code << used);
      code >>= count;
      bits -= count;
      position_ += count;
    }
  }

  std::uint8_t* bytes_;
  std::size_t position_ = 0;
};

template <class Archive, class Part>
constexpr void archive_part(Archive& bytes, Part& part) {
  Part::archive(bytes, part);
}

struct SnapshotCounter {
  std::size_t total = 0;

  template <class T>
  constexpr void field(const T& /*value*/, unsigned bits, RawOf<T> /*low*/, RawOf<T> /*high*/) {
    total += bits;
  }

  constexpr void flag(bool /*value*/) { ++total; }
};

/// The bits that a type's `archive` function writes.
template <class T>
constexpr std::size_t snapshot_bits() {
  SnapshotCounter counter;
  const T value{};
  T::archive(counter, value);
  return counter.total;
}

class SnapshotReader {
 public:
  constexpr explicit SnapshotReader(const std::uint8_t* bytes) : bytes_(bytes) {}

  template <class T>
  constexpr void field(T& value, unsigned bits, RawOf<T> low, RawOf<T> high) {
    const auto base = static_cast<std::uint64_t>(+low);
    const std::uint64_t code = get(bits);
    in_range_ = in_range_ && code <= static_cast<std::uint64_t>(+high) - base;
    set_raw(value, in_range_ ? base + code : base);
  }

  constexpr void flag(bool& value) { value = get(1) != 0; }

  /// False if a field held a value that no node could have saved.
  [[nodiscard]] constexpr bool in_range() const { return in_range_; }

 private:
  constexpr std::uint64_t get(unsigned bits) {
    std::uint64_t code = 0;
    for (unsigned done = 0; done < bits;) {
      const auto used = static_cast<unsigned>(position_ % 8);
      const unsigned count = lesser(bits - done, 8 - used);
      const std::uint64_t byte = bytes_[position_ / 8];
      code |= (byte >> used & ((1U << count) - 1)) << done;
      done += count;
      position_ += count;
    }
    return code;
  }

  const std::uint8_t* bytes_;
  std::size_t position_ = 0;
  bool in_range_ = true;
};

}  // namespace cw
