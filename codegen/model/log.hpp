// A counter or a histogram that a role keeps. Nothing in a model can read one.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "codegen/model/logic.hpp"

namespace cw {

struct Log : Item {
  enum class Sort : std::uint8_t {
    count,      ///< The times that the condition has become true.
    time,       ///< The milliseconds that it has been true.
    total,      ///< `amount` times those milliseconds.
    durations,  ///< The times that it has ended, by how long it had been true.
  };

  Sort sort = Sort::count;
  Formula condition;
  Formula amount;  ///< For a total, in steps of `step`.
  Rational step = 1;
  PhysicalUnit unit;
  Formula cell;                    ///< Which of a histogram's cells counts now.
  Expr cell_known;                 ///< While this is false, none does.
  std::vector<std::string> cells;  ///< Their names. None for a plain counter.
  std::vector<Rational> edges;     ///< In base units.

  /// Stands for its name and the meaning of its cells, in stored records. It must never change.
  std::uint32_t identity = 0;

  [[nodiscard]] std::size_t size() const { return cells.empty() ? 1 : cells.size(); }
  [[nodiscard]] std::string sort_name() const;

  /// What one count is worth: "1 ms", "0.0001 As".
  [[nodiscard]] std::string describe_count() const;

  /// A cell's content with its unit.
  [[nodiscard]] std::string format(std::uint64_t count) const;
};

}  // namespace cw
