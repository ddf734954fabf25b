#include "tools/verify/explore/snapshots.hpp"

#include <fmt/format.h>

#include <optional>

namespace cw::explore {

Age::Age(const RowField& field, const std::vector<Interval>& thresholds) : RowField(field) {
  for (const Interval& range : thresholds) {
    thresholds_.emplace_back(range.low.to_int64(), range.high.to_int64());
  }
}

std::int64_t RowField::read(const Id* row) const {
  std::uint64_t window = 0;
  for (std::size_t byte = (position_ + bits_ + 7) / 8; byte-- > position_ / 8;) {
    window = window << 8U | bytes_of(row)[byte];
  }
  return static_cast<std::int64_t>(window >> position_ % 8 & ((std::uint64_t{1} << bits_) - 1));
}

void RowField::write(Row& row, std::int64_t value) const {
  auto change = static_cast<std::uint64_t>(value ^ read(row.data())) << position_ % 8;
  for (std::size_t byte = position_ / 8; change != 0; ++byte, change >>= 8U) {
    bytes_of(row)[byte] ^= static_cast<std::uint8_t>(change);
  }
}

std::int64_t Age::time_to_threshold(std::int64_t age) const {
  std::optional<std::int64_t> least;
  for (const auto& [earliest, latest] : thresholds_) {
    if (age < latest) {
      const std::int64_t time = std::max<std::int64_t>(earliest - age, 0);
      least = std::min(least.value_or(time), time);
    }
  }
  return least.value_or(0);
}

std::size_t Snapshots::place(std::size_t byte, const Model& model, const Logic& logic,
                             const std::vector<std::size_t>& properties) {
  std::size_t position = 8 * byte;
  const auto add = [&](const Rational& limit, const std::vector<Interval>& thresholds) {
    if (limit > 0) {
      ages_.emplace_back(RowField{position, limit.bits()}, thresholds);
      position += limit.bits();
    }
  };
  for (const std::size_t index : properties) {
    if (const Property& property = model.properties[index];
        property.form == Property::Form::whenever) {
      add(property.within, {{property.within, property.within}});
    }
  }
  for (const AgeTimer& timer : logic.timers) {
    std::vector<Interval> thresholds;
    thresholds.reserve(timer.thresholds.size());
    for (const Expr& time : timer.thresholds) {
      thresholds.push_back(time->range);
    }
    add(timer.limit, thresholds);
  }
  return position;
}

void Snapshots::place_node(std::size_t byte, const Model& model, const Role& role,
                           const Irrelevant& left_out) {
  constexpr unsigned kWidestField = 32;
  std::size_t position = place(byte, model, role, {});
  const auto add = [&](const std::string& name, const RowField& field, bool is_left_out,
                       std::int64_t first) {
    named_.emplace_back(name, field);
    if (is_left_out) {
      forgotten_.emplace_back(field, first);
    }
  };
  auto age = ages_.begin();
  for (const AgeTimer& timer : role.timers) {
    if (timer.limit > 0) {
      add(fmt::format("the time of {} {}", role.name, timer.comment), *age++,
          left_out.timers.count(position_of(timer, role.timers)) != 0, 0);
    }
  }
  for (const Port& port : role.variables) {
    const Interval range = port.type.storable();
    const unsigned bits = range.low == range.high ? 0 : (range.high - range.low).bits();
    const auto first = static_cast<std::uint64_t>((port.initial - range.low).to_int64());
    for (unsigned low = 0; low < bits; low += kWidestField) {
      add(role.name + "." + port.name, {position + low, std::min(bits - low, kWidestField)},
          left_out.variables.count(position_of(port, role.variables)) != 0,
          static_cast<std::uint32_t>(first >> low));
    }
    position += bits;
  }
}

bool Snapshots::forget(Row& row) const {
  bool has_changed = false;
  for (const auto& [field, first] : forgotten_) {
    has_changed = has_changed || field.read(row.data()) != first;
    field.write(row, first);
  }
  return has_changed;
}

std::vector<std::pair<std::size_t, std::string>> Snapshots::values_taken() const {
  constexpr Id kMostRowsRead = 200'000;
  std::vector<std::pair<std::size_t, std::string>> counts;
  for (const auto& [name, field] : named_) {
    std::set<std::int64_t> values;
    for (Id id = 0; id < rows_.size(); id += 1 + rows_.size() / kMostRowsRead) {
      values.insert(field.read(rows_[id]));
    }
    counts.emplace_back(values.size(), name);
  }
  return counts;
}

Id Snapshots::insert(const Row& row) {
  const auto [id, is_new] = rows_.insert(row.data());
  if (is_new) {
    std::int64_t longest = 0;
    for (const Age& age : ages_) {
      const std::int64_t value = age.read(row.data());
      longest = std::max(longest, value > 0 ? age.time_to_threshold(value) : 0);
    }
    longest_waits_.push_back(static_cast<std::uint32_t>(longest));
  }
  return id;
}

}  // namespace cw::explore
