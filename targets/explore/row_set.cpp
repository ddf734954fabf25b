#include "targets/explore/row_set.hpp"

namespace cw::explore {

Id RowSet::append(const Id* row) {
  if (size_ % kChunkRows == 0) {
    chunks_.emplace_back().reserve(kChunkRows * width_);
  }
  chunks_.back().insert(chunks_.back().end(), row, row + width_);
  if (std::size_t{size_} * 3 >= slots_.size() * 2) {
    const std::vector<Slot> old = std::exchange(slots_, std::vector<Slot>(slots_.size() * 2));
    const std::size_t mask = slots_.size() - 1;
    for (const Slot& slot : old) {
      if (slot.after != 0) {
        std::size_t at = slot.hash & mask;
        while (slots_[at].after != 0) {
          at = (at + 1) & mask;
        }
        slots_[at] = slot;
      }
    }
  }
  return size_++;
}

}  // namespace cw::explore
