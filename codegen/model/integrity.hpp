// How a receiver tells a damaged or repeated frame: checksums and rolling counters.
//
// The host tools use these. They are written apart from runtime/cw/integrity.hpp, which `test`
// compares with them.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "codegen/model/rational.hpp"

namespace cw {

struct Checksum {
  enum class Method : std::uint8_t { crc, sum, exclusive_or };

  Method method = Method::sum;
  std::uint32_t polynomial = 0;
  std::uint32_t initial = 0;
  std::uint32_t final_xor = 0;
  bool reflected = false;

  // What it covers, in this order. The checksum's own bits count as zero.
  std::optional<bool> id_big_endian;  ///< Absent unless it covers the identifier.
  std::vector<unsigned> bytes;        ///< Those past the end of a shorter frame are left out.
  std::vector<std::uint8_t> constant;

  [[nodiscard]] std::uint32_t of(const std::vector<std::uint8_t>& input, unsigned width) const;

  /// As a model writes it, on one line.
  [[nodiscard]] std::string describe() const;
};

struct RollingCounter {
  Interval codes;
  std::int64_t max_step = 1;

  [[nodiscard]] std::int64_t modulus() const { return (codes.high - codes.low).to_int64() + 1; }
  [[nodiscard]] std::int64_t after(std::int64_t code) const;

  /// Whether a frame with `code` is taken after one with `last`.
  [[nodiscard]] bool accepts(std::optional<std::int64_t> last, std::int64_t code) const;
};

}  // namespace cw
