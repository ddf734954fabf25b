#include "codegen/model/typed_value.hpp"

#include "codegen/support/strings.hpp"

namespace cw {
namespace {

std::optional<Rational> typed_fraction(const std::string& typed) {
  const std::vector<std::string> parts = split(typed, '/');
  const auto top = Rational::parse(parts.front());
  const auto bottom = parts.size() == 1 ? Rational{1} : Rational::parse(parts.back());
  return parts.size() <= 2 && top && bottom && *bottom != 0 ? std::optional{*top / *bottom}
                                                            : std::nullopt;
}

}  // namespace

std::optional<Rational> typed_number(const std::string& typed, const PhysicalUnit& usual) {
  const bool negative = starts_with(typed, "-");
  const std::string rest = typed.substr(negative || starts_with(typed, "+") ? 1 : 0);
  for (std::size_t end = std::min<std::size_t>(rest.size(), 100); end > 0; --end) {
    if (const auto number = typed_fraction(rest.substr(0, end))) {
      const std::string symbol = one_line(rest.substr(end));
      const auto unit =
          symbol.empty() || symbol == usual.symbol ? usual : PhysicalUnit::find(symbol);
      if (!unit || unit->dimension != usual.dimension) {
        return std::nullopt;
      }
      return (negative ? -*number : *number) * unit->factor;
    }
  }
  return std::nullopt;
}

std::optional<Rational> typed_code(const Type& type, const std::string& typed) {
  if (type.kind == Kind::text) {
    return typed.size() <= type.length && count_characters(printable(typed)) == typed.size()
               ? std::optional{text_code(typed)}
               : std::nullopt;
  }
  const std::string word = one_line(typed);
  for (const Label& label : type.kind == Kind::choice ? type.enumeration->labels : type.reserved) {
    if (camel_case(label.name) == camel_case(word)) {
      return label.code;
    }
  }
  if (type.kind == Kind::flag && (to_lower(word) == "true" || to_lower(word) == "false")) {
    return to_lower(word) == "true" ? 1 : 0;
  }
  const std::optional<Rational> value = typed_number(word, type.unit);
  if (!value || !type.values().contains(*value)) {
    return std::nullopt;
  }
  const Rational steps = (*value - type.offset) / type.step;
  return type.kind == Kind::number || (steps.is_integer() && type.is_valid(steps))
             ? std::optional{steps.nearest()}
             : std::nullopt;
}

}  // namespace cw
