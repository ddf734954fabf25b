// A counter or a histogram that a role keeps. No expression in a model can read a log.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "codegen/model/logic.hpp"

namespace cw {

struct Log : Item {
  enum class Sort : std::uint8_t {
    count,      ///< How often the condition has become true.
    time,       ///< How many milliseconds the condition has been true.
    total,      ///< `amount` times those milliseconds.
    durations,  ///< How often the condition has ended, by how long it was true.
    stored,     ///< No log, but a value that is kept in the same record.
  };

  Sort sort = Sort::count;
  Formula condition;
  Formula amount;  ///< For a total, in steps of `step`.
  Rational step = 1;
  PhysicalUnit unit;
  Formula cell;                    ///< Which of a histogram's cells counts now.
  Expr cell_known;                 ///< While this is false, no cell counts.
  std::vector<std::string> cells;  ///< The cells' names. Empty for a plain counter.
  std::vector<Rational> edges;     ///< In base units.
  /// For a stored value: the variable, or else the place among what the device has saved.
  std::size_t place = 0;
  std::optional<std::size_t> device;

  /// A hash of the log's name and the meaning of its cells. Stored records use it, so the way it is
  /// computed must never change.
  std::uint32_t identity = 0;
  /// The identities that it had with one label, with two, and so on, before more were added.
  std::vector<std::uint32_t> earlier_identities;

  [[nodiscard]] std::size_t size() const { return cells.empty() ? 1 : cells.size(); }
  [[nodiscard]] std::string sort_name() const;

  /// What one count is worth: "1 ms", "0.0001 As".
  [[nodiscard]] std::string describe_count() const;

  /// A cell's content with its unit.
  [[nodiscard]] std::string format(std::uint64_t count) const;
};

}  // namespace cw
