#include "codegen/model/log.hpp"

#include <fmt/format.h>

#include <array>

namespace cw {

std::string Log::sort_name() const {
  constexpr std::array kNames = {"count", "time", "total", "durations", "stored"};
  return kNames.at(static_cast<std::size_t>(sort));
}

std::string Log::describe_count() const {
  if (sort == Sort::total) {
    return unit.format(step) + " for 1 ms";
  }
  return sort == Sort::time ? "1 ms" : "once";
}

std::string Log::format(std::uint64_t count) const {
  const Rational counted = Rational::from_unsigned(count);
  if (sort == Sort::total) {
    return fmt::format("{:.3f} {}h", (counted * step / unit.factor / 3'600'000).to_double(),
                       unit.symbol);
  }
  return sort == Sort::time ? (counted / 1000).str() + " s" : counted.str();
}

}  // namespace cw
