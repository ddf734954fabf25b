// Cuts an expression into tokens. A number and its unit are one token.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "codegen/model/units.hpp"
#include "codegen/parse/node.hpp"

namespace cw {

inline constexpr const char* kNoRemainder =
    "% is a unit, and there is no remainder operator: use bits(x, 0, 4) for x modulo 16, a "
    "signal's "
    "'counter' to count round, or '0 if n == 9 else n + 1'";

struct Token {
  enum class Sort : std::uint8_t { number, word, text, symbol, end };
  Sort sort = Sort::end;
  std::size_t begin = 0;  ///< In the scalar's text.
  std::size_t end = 0;
  std::string text;
  Rational number;  ///< In base units.
  PhysicalUnit unit;
};

/// An expression's text, which maps positions in that text to locations in the file.
class ExpressionText {
 public:
  explicit ExpressionText(const yaml::Node& scalar);

  [[nodiscard]] const std::string& str() const { return text_; }
  [[nodiscard]] Location locate(std::size_t begin, std::size_t end) const;

 private:
  std::string text_;
  Location location_;
  std::vector<std::size_t> offsets_;
};

/// The last token is `end`.
std::vector<Token> tokenize(const ExpressionText& text);

}  // namespace cw
