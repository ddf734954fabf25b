#include "codegen/emit/cpp_entries.hpp"

#include <fmt/format.h>

#include "codegen/emit/cpp_text.hpp"
#include "codegen/support/strings.hpp"

namespace cw {
namespace {

std::string float_limits_check(const FloatCoding& coding, unsigned width) {
  if (!coding.low && !coding.high) {
    return "";
  }
  const auto bits = [&](const std::optional<FloatCoding::Number>& limit, const char* otherwise) {
    return format_hex((limit ? limit : FloatCoding::Number::parse(otherwise, width)).value().bits);
  };
  return fmt::format("co::check_float<{}>(value, {}, {})", width, bits(coding.low, "-inf"),
                     bits(coding.high, "inf"));
}

}  // namespace

std::string code_in_value(const DictionaryEntry& entry) {
  return entry.layout.is_signed ? fmt::format("co::sign_extended(value, {})", entry.layout.width)
                                : "value";
}

std::string limits_check(const DictionaryEntry& entry) {
  const Type& type = entry.type;
  const auto is_one_of = [&](const std::vector<Label>& labels) {
    return join_each(labels, " || ", [&](const Label& label) {
      return "value == " + format_hex(entry.bits_of(label.code));
    });
  };
  if (type.floating && entry.home == DictionaryEntry::Home::stored) {
    return float_limits_check(*type.floating, entry.layout.width);
  }
  if (type.kind == Kind::choice) {
    return is_one_of(type.enumeration->labels) + " ? co::Abort::none : co::Abort::invalid_value";
  }
  if (type.kind == Kind::text ||
      type.codes.contains(Interval::of_bits(8 * entry.size(), entry.layout.is_signed))) {
    return "";
  }
  const Word word = entry.layout.is_signed ? Word::i64 : Word::u64;
  return fmt::format(
      "{}co::check_range<{}>({}, {}, {})",
      type.reserved.empty() ? "" : is_one_of(type.reserved) + " ? co::Abort::none : ",
      cpp::word_type(word), code_in_value(entry), cpp::literal(type.codes.low, word),
      cpp::literal(type.codes.high, word));
}

}  // namespace cw
