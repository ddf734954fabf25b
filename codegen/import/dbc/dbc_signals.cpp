#include "codegen/import/dbc/dbc_signals.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "codegen/model/limits.hpp"
#include "codegen/support/strings.hpp"

namespace cw {
namespace {

/// The simplest fraction that is the same `double`, or else the nearest that a scale can be, or
/// zero.
Rational narrow_ratio(const Rational& value) {
  if (value.bits() <= limits::kRatioBits) {
    return value;
  }
  std::array<Rational, 2> top{0, 1};
  std::array<Rational, 2> bottom{1, 0};
  Rational best = 0;
  for (Rational rest = value;; rest = 1 / (rest - rest.floor())) {
    top = {top[1], rest.floor() * top[1] + top[0]};
    bottom = {bottom[1], rest.floor() * bottom[1] + bottom[0]};
    if ((top[1] / bottom[1]).bits() > limits::kRatioBits) {
      return best;
    }
    best = top[1] / bottom[1];
    if (best.to_double() == value.to_double()) {
      return best;
    }
  }
}

/// Limits are printed to a few digits, so one that just misses a code is taken to mean it.
Rational snapped(const Rational& code) {
  const Rational slack = (code.abs() + 100) / 100'000;
  return (code - code.nearest()).abs() <= slack ? code.nearest() : code;
}

std::string span_text(const Interval& limits) {
  return fmt::format("[{}|{}]", limits.low.to_double(), limits.high.to_double());
}

}  // namespace

SignalWriter::SignalWriter(DbcSignal signal, SignalPlan plan, Diagnostics& diagnostics)
    : signal_(std::move(signal)),
      plan_(std::move(plan)),
      diagnostics_(diagnostics),
      all_(signal_.layout().codes()) {
  type_.kind = Kind::number;
  type_.codes = all_;
  signal_.unit = one_line(signal_.unit);
  check_exportable(signal_.unit, signal_.location, diagnostics_);
  if (!plan_.selecting.empty() && (signal_.factor != 1 || signal_.offset != 0 ||
                                   signal_.coding != DbcSignal::Coding::integer)) {
    warn("is taken as a plain count", "a selector is a whole number with no scale");
    signal_.factor = 1;
    signal_.offset = 0;
    signal_.limits.reset();
    signal_.coding = DbcSignal::Coding::integer;
  }
  choose_scale();
  if (signal_.coding == DbcSignal::Coding::integer) {
    choose_labels();
    choose_range();
    choose_kind();
  }
}

void SignalWriter::warn(const std::string& what, const std::string& fix) const {
  diagnostics_.warning(signal_.location, fmt::format("signal '{}' {}", signal_.name, what), fix);
}

void SignalWriter::choose_scale() {
  const auto unit = PhysicalUnit::find(signal_.unit);
  const auto fits = [&](const Rational& value) {
    return (value * unit->factor).bits() <= limits::kRatioBits;
  };
  const bool is_checked = unit && !unit->dimension.is_plain() && fits(signal_.factor) &&
                          fits(signal_.offset) && plan_.selecting.empty() &&
                          signal_.coding == DbcSignal::Coding::integer;
  type_.unit = is_checked ? *unit : PhysicalUnit{};
  type_.step = narrow_ratio(signal_.factor * type_.unit.factor);
  type_.offset = narrow_ratio(signal_.offset * type_.unit.factor);
  type_.step = type_.step == 0 ? type_.unit.factor : type_.step;
  const Rational factor = type_.step / type_.unit.factor;
  const Rational offset = type_.offset / type_.unit.factor;
  if (factor.to_double() != signal_.factor.to_double() ||
      offset.to_double() != signal_.offset.to_double()) {
    warn(fmt::format("gets the factor {} and the offset {}", factor.decimal(), offset.decimal()),
         fmt::format("a scale is not zero, and it and the offset are fractions of {} bits",
                     limits::kRatioBits));
    signal_.limits.reset();
  }
}

std::optional<Rational> SignalWriter::as_code(const Rational& written) const {
  // A signed signal's code is often written as its bits.
  const Rational code = signal_.is_signed && written > all_.high && written.bits() <= signal_.width
                            ? written - Rational::power_of_two(signal_.width)
                            : written;
  return code.is_integer() && all_.contains(code) ? std::optional{code} : std::nullopt;
}

void SignalWriter::choose_labels() {
  std::map<Rational, Label> kept;
  for (const Label& label : signal_.values) {
    const auto code = as_code(label.code);
    const bool is_kept = code && kept.size() < limits::kLabels &&
                         kept.emplace(*code, Label{label.name, *code, label.location}).second;
    if (!is_kept || *code != label.code) {
      diagnostics_.warning(
          label.location,
          fmt::format("label '{}' of signal '{}' {}", label.name, signal_.name,
                      is_kept ? "is taken to mean " + code->str() : "is left out"),
          fmt::format("its codes are {} to {}, and up to {} of them have a label each",
                      all_.low.str(), all_.high.str(), limits::kLabels));
    }
    check_exportable(label.name, label.location, diagnostics_);
  }
  for (const auto& entry : kept) {
    labels_.push_back(entry.second);
  }
  labels_ = named_labels(std::move(labels_));
}

void SignalWriter::choose_range() {
  if (!signal_.limits) {
    return;
  }
  const Interval& given = *signal_.limits;
  const auto code = [&](const Rational& value) {
    return snapped((value * type_.unit.factor - type_.offset) / type_.step);
  };
  const Rational a = code(given.low);
  const Rational b = code(given.high);
  const Interval codes{std::max(std::min(a, b).ceil(), all_.low),
                       std::min(std::max(a, b).floor(), all_.high)};
  const bool selects_within =
      std::all_of(plan_.selecting.begin(), plan_.selecting.end(),
                  [&](const Interval& span) { return codes.contains(span); });
  if (given.low > given.high || codes.low > codes.high || !selects_within) {
    warn("loses its limits " + span_text(given), plan_.selecting.empty()
                                                     ? "none of its values lies between them"
                                                     : "it selects by codes outside them");
  } else {
    type_.codes = codes;
  }
}

void SignalWriter::choose_kind() {
  const bool is_plain =
      signal_.factor == 1 && signal_.offset == 0 && (signal_.unit.empty() || signal_.unit == "-");
  const auto has_label = [&](const Rational& code) { return find_code(labels_, code) != nullptr; };
  const auto count = [&](const Interval& span) {
    return std::count_if(labels_.begin(), labels_.end(),
                         [&](const Label& label) { return span.contains(label.code); });
  };
  const auto is_labelled = [&](const Interval& span) {
    return span.high - span.low + 1 == count(span);
  };
  const auto start = as_code(signal_.start_value.value_or(0));
  const bool names_states =
      labels_.size() >= 2 && !std::all_of(labels_.begin(), labels_.end(), means_no_value);
  // Explicit limits that include unlabelled codes mean that the signal is a number.
  const bool has_other_values = !type_.codes.contains(all_) && !is_labelled(type_.codes);
  if (is_plain && names_states && !has_other_values &&
      (!signal_.start_value || (start && has_label(*start))) &&
      count(type_.codes) == static_cast<std::ptrdiff_t>(labels_.size()) &&
      std::all_of(plan_.selecting.begin(), plan_.selecting.end(), is_labelled)) {
    type_.kind = Kind::choice;
  } else if (is_plain && labels_.empty() && signal_.width == 1 && !signal_.is_signed &&
             !signal_.counter_step && signal_.checksum.empty() && plan_.selecting.empty() &&
             type_.codes.contains(all_)) {
    type_.kind = Kind::flag;
  } else {
    reserve_ends();
    for (const Label& label : labels_) {
      (type_.codes.contains(label.code) ? type_.named : type_.reserved).push_back(label);
    }
  }
}

/// A code at an end that says "no value" must not pass for a measurement.
void SignalWriter::reserve_ends() {
  Interval& codes = type_.codes;
  const auto is_none = [&](const Rational& code) {
    const Label* label = find_code(labels_, code);
    return plan_.selecting.empty() && signal_.width > 1 && codes.low < codes.high &&
           label != nullptr && means_no_value(*label);
  };
  while (is_none(codes.high)) {
    codes.high = codes.high - 1;
  }
  while (is_none(codes.low)) {
    codes.low = codes.low + 1;
  }
}

std::string SignalWriter::value_text(const Rational& code) const {
  if (const Label* label = find_code(type_.kind == Kind::choice ? labels_ : type_.reserved, code)) {
    return label->name;
  }
  return YamlWriter::scalar(type_.kind == Kind::flag ? type_.format(code)
                                                     : type_.unit.format(type_.value_of(code)));
}

YamlWriter SignalWriter::selection(const std::vector<Interval>& codes) const {
  const std::string list = join_each(codes, ", ", [&](const Interval& span) {
    return span.low == span.high ? value_text(span.low)
                                 : "[" + value_text(span.low) + ", " + value_text(span.high) + "]";
  });
  const bool is_one = codes.size() == 1 && codes.front().low == codes.front().high;
  return YamlWriter{}.add("by", plan_.name).add("on", is_one ? list : "[" + list + "]");
}

void SignalWriter::write_float(YamlWriter& out) const {
  warn("is a float: a node passes its bits on, and cannot compute with it",
       "nodes have no floating point");
  if (!signal_.values.empty()) {
    warn("loses its labels", "a float has none");
  }
  YamlWriter coding;
  if (type_.step != 1) {
    coding.add("scale", type_.step.str());
  }
  if (type_.offset != 0) {
    coding.add("offset", type_.offset.str());
  }
  coding.add_any_text("unit", signal_.unit);
  const auto add = [&](const char* key, const Rational& value, unsigned width) {
    // A limit that is past the largest float limits nothing.
    if (const std::string text = fmt::format("{}", value.to_double());
        FloatCoding::Number::parse(text, width) && text.back() != 'f') {
      coding.add(key, text);
    }
  };
  if (const auto& given = signal_.limits) {
    const unsigned width = type_.step != 1 || type_.offset != 0 ? 64 : signal_.width;
    add("low", given->low, width);
    add("high", given->high, width);
  }
  if (signal_.start_value) {
    add("default", *signal_.start_value, signal_.width);
  }
  coding.empty() ? out.add("float", "true") : out.add("float", coding);
}

void SignalWriter::write_number(YamlWriter& out) const {
  if (type_.step != 1 || !type_.unit.symbol.empty()) {
    out.add_text("scale", type_.unit.format(type_.step));
  }
  if (type_.offset != 0) {
    out.add_text("offset", type_.unit.format(type_.offset));
  }
  if (type_.unit.symbol.empty()) {
    out.add_any_text("unit", signal_.unit);
  }
  if (!type_.codes.contains(all_)) {
    const bool rises = type_.step > 0;
    out.add("range", fmt::format("[{}, {}]", value_text(rises ? type_.codes.low : type_.codes.high),
                                 value_text(rises ? type_.codes.high : type_.codes.low)));
  }
  out.add_any("reserved", labels_yaml(type_.reserved)).add_any("labels", labels_yaml(type_.named));
}

void SignalWriter::write_default(YamlWriter& out) const {
  if (!signal_.start_value || signal_.coding != DbcSignal::Coding::integer) {
    return;
  }
  const auto code = as_code(*signal_.start_value);
  if (code && (type_.codes.contains(*code) || find_code(labels_, *code) != nullptr)) {
    out.add("default", value_text(*code));
  } else {
    warn("loses its start value " + signal_.start_value->decimal(),
         "that is not one of its valid codes");
  }
}

YamlWriter SignalWriter::write(bool message_is_big_endian, const YamlWriter& selection,
                               SharedLabels& shared) {
  const Layout layout = signal_.layout();
  const bool is_float = signal_.coding != DbcSignal::Coding::integer;
  YamlWriter out;
  out.add("byte", std::to_string(layout.byte));
  if (layout.bit != 0 || layout.width % 8 != 0) {
    out.add("bit", std::to_string(layout.bit));
  }
  out.add(
      "type",
      type_.kind == Kind::flag
          ? "bool"
          : fmt::format("{}{}", layout.is_bcd ? "bcd" : (layout.is_signed && !is_float ? "i" : "u"),
                        layout.width));
  if (layout.big_endian != message_is_big_endian && layout.end_byte() > layout.byte + 1) {
    out.add("byte_order", layout.big_endian ? "big" : "little");
  }
  if (is_float) {
    write_float(out);
  } else if (type_.kind == Kind::number) {
    write_number(out);
  } else if (type_.kind == Kind::choice) {
    // One list cannot serve both a u64 and a signed signal.
    const std::string name = layout.width < 64 ? shared.name_for(labels_, plan_.name) : "";
    name.empty() ? out.add("values", labels_yaml(labels_)) : out.add("values", name);
  }
  if (signal_.counter_step) {
    out.add("counter", YamlWriter{}.add("max_step", signal_.counter_step->str()));
  } else if (!signal_.checksum.empty()) {
    out.add("checksum", signal_.checksum);
  } else {
    write_default(out);
  }
  out.add_any("multiplexed", selection);
  if (plan_.is_duplicate) {
    warn(fmt::format("is renamed '{}'", plan_.name),
         "an earlier signal of the message has its name");
  } else if (plan_.name != signal_.name) {
    out.add_text("known_as", signal_.name);
  }
  return out.add_any_text("doc", signal_.comment);
}

}  // namespace cw
