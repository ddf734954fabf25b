#include "codegen/model/type.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstring>

#include "codegen/support/strings.hpp"

namespace cw {
namespace {

std::string format_text(const Rational& code) {
  std::string text = "'";
  for (const char c : text_of_code(code)) {
    const unsigned byte = static_cast<unsigned char>(c);
    text += byte >= ' ' && byte <= '~' ? std::string(1, static_cast<char>(byte))
                                       : fmt::format("\\x{:02X}", byte);
  }
  return text + "'";
}

std::string format_bits(const Type& type, const Rational& code) {
  std::vector<std::string> names;
  for (const Label& bit : type.bits) {
    if ((static_cast<std::uint64_t>(code.to_int64()) >> bit.code.to_int64() & 1U) != 0) {
      names.push_back(bit.name);
    }
  }
  return format_hex(code, (type.codes.high.bits() + 3) / 4) +
         (names.empty() ? "" : " (" + join(names, ", ") + ")");
}

bool has_code(const CodeSet& codes, const Rational& code) {
  return std::any_of(codes.begin(), codes.end(),
                     [&](const Interval& range) { return range.contains(code); });
}

template <class Float, class Bits>
std::optional<Rational> bits_of_float(std::string_view text) {
  text.remove_prefix(starts_with(text, "+") ? 1 : 0);
  Float value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc{} || end != text.data() + text.size() || std::isnan(value)) {
    return std::nullopt;
  }
  Bits bits = 0;
  std::memcpy(&bits, &value, sizeof bits);
  return Rational::from_unsigned(bits);
}

}  // namespace

std::optional<FloatCoding::Number> FloatCoding::Number::parse(const std::string& text,
                                                              unsigned width) {
  const auto decimal =
      width == 32 ? bits_of_float<float, std::uint32_t> : bits_of_float<double, std::uint64_t>;
  const auto bits = starts_with(to_lower(text), "0x") ? Rational::parse(text) : decimal(text);
  return bits && bits->bits() <= width ? std::optional{Number{text, *bits}} : std::nullopt;
}

const Label* find_code(const std::vector<Label>& labels, const Rational& code) {
  const auto found = std::find_if(labels.begin(), labels.end(),
                                  [&](const Label& label) { return label.code == code; });
  return found == labels.end() ? nullptr : &*found;
}

CodeSet Enumeration::codes() const {
  CodeSet all;
  for (const Label& label : labels) {
    if (!all.empty() && all.back().high + 1 == label.code) {
      all.back().high = label.code;
    } else {
      all.push_back({label.code, label.code});
    }
  }
  return all;
}

bool Enumeration::same_as(const Enumeration& other) const {
  return this == &other || (labels.size() == other.labels.size() &&
                            std::all_of(labels.begin(), labels.end(), [&](const Label& label) {
                              const Label* twin = find_code(other.labels, label.code);
                              return twin != nullptr && twin->name == label.name;
                            }));
}

Interval Type::values() const {
  const Rational a = value_of(codes.low);
  const Rational b = value_of(codes.high);
  return {std::min(a, b), std::max(a, b)};
}

Interval Type::storable() const {
  Interval all = codes;
  for (const Label& label : reserved) {
    all = all.join({label.code, label.code});
  }
  return all;
}

Rational Type::neutral() const {
  return kind == Kind::choice ? enumeration->labels.front().code
                              : codes.clamp((-offset / step).nearest());
}

CodeSet Type::valid_codes() const {
  if (kind == Kind::choice) {
    return enumeration->codes();
  }
  return {kind == Kind::text ? Interval::of_bits(8 * length, false) : codes};
}

CodeSet Type::held_codes() const {
  CodeSet held = valid_codes();
  for (const Label& label : reserved) {
    held.push_back({label.code, label.code});
  }
  return held;
}

bool Type::is_valid(const Rational& code) const { return has_code(valid_codes(), code); }
bool Type::can_hold(const Rational& code) const { return has_code(held_codes(), code); }

std::string Type::format(const Rational& code) const {
  if (const Label* label = find_code(kind == Kind::choice ? enumeration->labels : reserved, code)) {
    return label->name;
  }
  if (!is_valid(code)) {
    return "invalid (" + format_hex(code) + ")";
  }
  if (kind == Kind::flag) {
    return code == 0 ? "false" : "true";
  }
  if (!bits.empty()) {
    return format_bits(*this, code);
  }
  return kind == Kind::text ? format_text(code) : unit.format(value_of(code));
}

std::string Type::describe() const {
  switch (kind) {
    case Kind::flag:
      return "true or false";
    case Kind::choice:
      return join(names_of(enumeration->labels), ", ");
    case Kind::text:
      return fmt::format("text of up to {} characters", std::max(length, whole_length));
    case Kind::number:
      break;
  }
  if (floating) {
    return fmt::format("the bits of a {}-bit float", codes.high.bits());
  }
  if (!bits.empty()) {
    return "bits " +
           join_each(bits, ", ", [](const Label& bit) { return bit.code.str() + " " + bit.name; });
  }
  const std::string range = unit.format(values().low) + " to " + unit.format(values().high);
  return unit.symbol.empty() && step == 1 ? range
                                          : range + " in steps of " + unit.format(step.abs());
}

Rational Type::widen(std::int64_t code) const {
  const bool is_unsigned_64 = storable().high.bits() == 64;
  return is_unsigned_64 ? Rational::from_unsigned(static_cast<std::uint64_t>(code)) : code;
}

std::string text_of_code(const Rational& code) {
  std::string text;
  for (auto rest = static_cast<std::uint64_t>(code.to_int64()); rest != 0; rest >>= 8U) {
    text += static_cast<char>(rest & 0xFFU);
  }
  return text;
}

Rational text_code(std::string_view text) {
  Rational code = 0;
  for (auto character = text.rbegin(); character != text.rend(); ++character) {
    code = code * 256 + static_cast<unsigned char>(*character);
  }
  return code;
}

std::string format_hex(const Rational& code, unsigned digits) {
  return fmt::format("{}0x{:0{}X}", code.sign() < 0 ? "-" : "",
                     static_cast<std::uint64_t>(code.abs().to_int64()), digits);
}

}  // namespace cw
