#include "codegen/emit/cpp_types.hpp"

#include <fmt/format.h>

#include <map>

#include "codegen/emit/cpp_text.hpp"
#include "codegen/support/strings.hpp"

namespace cw::cpp {
namespace {

Interval field_storage(const Type& type, const Interval& codes) {
  if (type.kind == Kind::text) {
    return Interval::of_bits(64, false);
  }
  return storage_for(type.kind == Kind::choice ? type.enumeration->carried : codes);
}

std::string member_of(const std::string& name, const Type& type) {
  const std::string array = identifier(replace_all(array_name(name), ".", "_"));
  if (type.whole_length > 0) {
    const bool is_last = (type.part + 1) * kCharactersInCode >= type.whole_length;
    return is_last ? array + ".tail" : fmt::format("{}.head[{}]", array, type.part);
  }
  return is_element(name) ? element_name(array, element_index(name)) : array;
}

std::string unit_type(const Dimension& dimension) {
  static const std::map<std::array<int, 5>, std::string> kNames = {
      {{0, 0, 0, 0, 0}, "Plain"},  {{1, 0, 0, 0, 0}, "Volt"},    {{0, 1, 0, 0, 0}, "Ampere"},
      {{0, 0, 1, 0, 0}, "Second"}, {{0, 0, 0, 1, 0}, "Celsius"}, {{0, 0, 0, 0, 1}, "Fraction"},
      {{1, 1, 0, 0, 0}, "Watt"},   {{0, 1, 1, 0, 0}, "Coulomb"}};
  const auto named = kNames.find(dimension.powers);
  return named != kNames.end() ? "cw::" + named->second
                               : fmt::format("cw::Unit<{}>", fmt::join(dimension.powers, ", "));
}

std::string ratio_type(const Rational& value) {
  return value.is_integer() ? fmt::format("std::ratio<{}>", value.str())
                            : fmt::format("std::ratio<{}, {}>", value.numerator().str(),
                                          value.denominator().str());
}

}  // namespace

std::string namespace_of(const Model& model) { return "chargewright::" + identifier(model.name); }

Field::Field(const Signal& signal)
    : name_(identifier(signal.name)),
      member_(member_of(signal.name, signal.type)),
      type_(signal.own_type()),
      storage_(field_storage(signal.type, signal.layout.codes())) {}

Field::Field(const Port& port)
    : name_(identifier(replace_all(port.name, ".", "_"))),
      member_(member_of(port.name, port.type)),
      type_(port.type),
      storage_(field_storage(port.type, port.type.storable())) {}

std::string Field::type() const {
  switch (type_.kind) {
    case Kind::flag:
      return "bool";
    case Kind::choice:
      return "enums::" + type_name(type_.enumeration->name);
    case Kind::text:
      return fmt::format("cw::Text<{}>", type_.length);
    case Kind::number:
      break;
  }
  const std::string ends =
      type_.codes.contains(storage_)
          ? ""
          : fmt::format(", {}, {}", literal(type_.codes.low), literal(type_.codes.high));
  return fmt::format("cw::Quantity<{}, {}, cw::Range<{}{}>{}>", unit_type(type_.unit.dimension),
                     ratio_type(type_.step), raw_type(), ends,
                     type_.offset == 0 ? "" : ", " + ratio_type(type_.offset));
}

std::string Field::raw_type() const { return is_flag() ? "bool" : integer_type(storage_); }

std::string Field::value(const Rational& code) const {
  if (type_.kind == Kind::choice) {
    return type() + "::" + identifier(find_code(type_.enumeration->labels, code)->name);
  }
  if (is_flag()) {
    return raw_value(code);
  }
  const std::string own = member_ == name_ ? "decltype(" + name_ + ")" : type();
  return code == 0 ? "{}" : fmt::format("{}::from_raw({})", own, raw_value(code));
}

std::string Field::raw_value(const Rational& code) const {
  if (is_flag()) {
    return code == 0 ? "false" : "true";
  }
  return literal(code);
}

std::string Field::checked(const std::string& expression, const Rational& otherwise) const {
  std::string code = "cw::raw(" + expression + ")";
  if (type_.kind == Kind::choice) {
    return fmt::format("enums::is_valid({}) ? {} : {}{{{}}}", expression, code, raw_type(),
                       literal(otherwise));
  }
  if (type_.kind != Kind::number || type_.codes.contains(storage_)) {
    return code;
  }
  const std::string is_reserved = join_each(type_.reserved, " || ", [&](const Label& label) {
    return code + " == " + literal(label.code, word_for(storage_).value());
  });
  return fmt::format("{}cw::saturate<{}>({}, {}, {})",
                     is_reserved.empty() ? "" : is_reserved + " ? " + code + " : ", raw_type(),
                     code, literal(type_.codes.low), literal(type_.codes.high));
}

}  // namespace cw::cpp
