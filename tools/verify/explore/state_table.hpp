// A set of fixed-width rows of words, numbered in order of insertion.
//
// Library hash tables need the width at compile time, or else an allocation for each row.
#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

namespace cw::explore {

using Id = std::uint32_t;
using Row = std::vector<Id>;

inline std::uint64_t mix(std::uint64_t hash, Id word) {
  hash = (hash ^ word) * 0x9E3779B97F4A7C15U;
  return hash ^ hash >> 32U;
}

/// Asks for huge pages, which make a random access take about half the time.
void expect_random_access(void* memory, std::size_t bytes);

template <class Slot>
std::vector<Slot> make_table(std::size_t size) {
  std::vector<Slot> table;
  table.reserve(size);
  expect_random_access(table.data(), size * sizeof(Slot));
  table.resize(size);
  return table;
}

class StateTable {
 public:
  explicit StateTable(std::size_t width) : width_(width), slots_(kFirstSlots) {}

  [[nodiscard]] std::size_t width() const { return width_; }
  [[nodiscard]] Id size() const { return size_; }

  /// The pointer stays valid as the table grows.
  const Id* operator[](Id id) const {
    return chunks_[id / kChunkRows].data() + id % kChunkRows * width_;
  }

  [[nodiscard]] Row copy(Id id) const { return {(*this)[id], (*this)[id] + width_}; }

  /// Returns the row's ID, and whether the row is new.
  std::pair<Id, bool> insert(const Id* row) {
    const Id hash = hash_of(row);
    const std::size_t mask = slots_.size() - 1;
    std::size_t at = hash & mask;
    for (; slots_[at].after != 0; at = (at + 1) & mask) {
      if (slots_[at].hash == hash && is_equal(row, (*this)[slots_[at].after - 1])) {
        return {slots_[at].after - 1, false};
      }
    }
    slots_[at] = {hash, size_ + 1};
    return {append(row), true};
  }

  // An insertion mostly waits for memory: for a slot, and then for the row that it names. Asking
  // ahead for several rows lets those waits overlap.
  [[nodiscard]] std::size_t prefetch_slot(const Id* row) const {
    const std::size_t at = hash_of(row) & (slots_.size() - 1);
    __builtin_prefetch(&slots_[at]);
    return at;
  }

  void prefetch_row(std::size_t slot) const {
    if (slots_[slot].after != 0) {
      __builtin_prefetch((*this)[slots_[slot].after - 1]);
    }
  }

 private:
  static constexpr std::size_t kFirstSlots = 64;
  static constexpr std::size_t kChunkRows = 1U << 18U;

  struct Slot {
    Id hash = 0;
    Id after = 0;  ///< The row's ID plus one. Zero while the slot is free.
  };

  [[nodiscard]] Id hash_of(const Id* row) const {
    std::uint64_t hash = 0;
    for (std::size_t i = 0; i < width_; ++i) {
      hash = mix(hash, row[i]);
    }
    return static_cast<Id>(hash);
  }

  [[nodiscard]] bool is_equal(const Id* a, const Id* b) const {
    Id difference = 0;
    for (std::size_t i = 0; i < width_; ++i) {
      difference |= a[i] ^ b[i];
    }
    return difference == 0;
  }

  Id append(const Id* row);

  std::size_t width_;
  Id size_ = 0;
  std::vector<Row> chunks_;
  std::vector<Slot> slots_;
};

}  // namespace cw::explore
