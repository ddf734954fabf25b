#include "codegen/parse/lexer.hpp"

#include <fmt/format.h>

#include <array>

#include "codegen/model/limits.hpp"
#include "codegen/parse/mapping.hpp"
#include "codegen/parse/syntax.hpp"
#include "codegen/support/strings.hpp"

namespace cw {
namespace {

/// Characters that appear when text is copied from a PDF or a word processor.
constexpr std::array<std::string_view, 6> kSpaces = {" ", "\t", "\n", "\u00A0", "\u2009", "\u202F"};
constexpr std::array<std::string_view, 3> kUnitSigns = {"°", "µ", "Ω"};

struct ForeignSign {
  std::string_view written;
  std::string_view meant;
};

constexpr std::array<ForeignSign, 15> kForeignSigns = {{
    {"&&", "and"},
    {"||", "or"},
    {"<>", "!="},
    {"=>", ">="},
    {"=<", "<="},
    {"≤", "<="},
    {"≥", ">="},
    {"≠", "!="},
    {"−", "-"},
    {"–", "-"},
    {"×", "*"},
    {"‘", "'"},
    {"’", "'"},
    {"“", "'"},
    {"”", "'"},
}};

class Lexer {
 public:
  explicit Lexer(const ExpressionText& source) : source_(source), text_(source.str()) {}

  Token next() {
    at_ = skip_spaces(at_);
    Token token;
    token.begin = at_;
    if (is_digit(peek()) || (peek() == '.' && is_digit(peek(1)))) {
      read_number(token);
    } else if (is_word_character(peek())) {
      token.sort = Token::Sort::word;
      token.text = take_while(is_word_character);
    } else if (peek() == '\'' || peek() == '"') {
      read_text(token);
    } else if (at_ < text_.size()) {
      read_symbol(token);
    }
    token.end = at_;
    return token;
  }

 private:
  [[nodiscard]] char peek(std::size_t ahead = 0) const {
    return at_ + ahead < text_.size() ? text_[at_ + ahead] : '\0';
  }

  template <std::size_t Count>
  [[nodiscard]] std::size_t match(std::size_t at,
                                  const std::array<std::string_view, Count>& options) const {
    for (const std::string_view option : options) {
      if (starts_with(text_.substr(at), option)) {
        return option.size();
      }
    }
    return 0;
  }

  [[nodiscard]] std::size_t skip_spaces(std::size_t at) const {
    while (const std::size_t length = match(at, kSpaces)) {
      at += length;
    }
    return at;
  }

  template <class Predicate>
  std::string take_while(const Predicate& wanted) {
    const std::size_t begin = at_;
    while (wanted(peek())) {
      ++at_;
    }
    return std::string{text_.substr(begin, at_ - begin)};
  }

  Rational read_digits() {
    const std::size_t begin = at_;
    if (peek() == '0' && (peek(1) == 'x' || peek(1) == 'X' || peek(1) == 'b')) {
      take_while(is_word_character);
    } else {
      take_while([](char c) { return is_digit(c) || c == '.' || c == '_'; });
      const bool signed_exponent = (peek(1) == '-' || peek(1) == '+') && is_digit(peek(2));
      if ((peek() == 'e' || peek() == 'E') && (is_digit(peek(1)) || signed_exponent)) {
        at_ += 2;
        take_while(is_digit);
      }
    }
    const std::string_view digits = text_.substr(begin, at_ - begin);
    if (const auto number = Rational::parse(digits)) {
      return *number;
    }
    throw ModelError(source_.locate(begin, at_), fmt::format("'{}' is not a number", digits),
                     "write it as in 12, 0.5, 1e-3 or 0x1F, with at most 80 digits");
  }

  [[nodiscard]] std::size_t end_of_unit(std::size_t at) const {
    if (text_.substr(at, 1) == "%") {
      return at + 1;
    }
    while (at < text_.size() && (is_word_character(text_[at]) || match(at, kUnitSigns) > 0)) {
      at += std::max<std::size_t>(match(at, kUnitSigns), 1);
    }
    return at;
  }

  void read_unit(Token& token) {
    const std::size_t begin = skip_spaces(at_);
    const std::size_t end = end_of_unit(begin);
    const std::string_view symbol = text_.substr(begin, end - begin);
    if (symbol.empty() || is_keyword(symbol) || is_digit(symbol.front())) {
      return;
    }
    const std::size_t longer = text_.substr(end, 1) == "/" ? end_of_unit(end + 1) : end;
    for (const std::size_t stop : {longer, end}) {
      if (const auto unit = PhysicalUnit::find(text_.substr(begin, stop - begin))) {
        token.unit = *unit;
        token.number = token.number * unit->factor;
        at_ = stop;
        return;
      }
    }
    const std::string_view written = text_.substr(begin, longer - begin);
    throw ModelError(source_.locate(begin, longer), fmt::format("unknown unit '{}'", written),
                     suggest(replace_all(written, "bps", "bit/s"), PhysicalUnit::symbols()));
  }

  /// `1/256 V` is one number: a 256th of a volt.
  void read_number(Token& token) {
    token.sort = Token::Sort::number;
    token.number = read_digits();
    if (peek() == '/' && is_digit(peek(1)) && !after_division(token.begin)) {
      ++at_;
      const Rational divisor = read_digits();
      if (divisor == 0) {
        throw ModelError(source_.locate(token.begin, at_), "division by zero", "mend the fraction");
      }
      token.number = token.number / divisor;
    }
    read_unit(token);
  }

  /// `x/2/4` divides twice.
  [[nodiscard]] bool after_division(std::size_t at) const {
    const std::size_t before = text_.substr(0, at).find_last_not_of(" \t\n");
    return before != std::string_view::npos && text_[before] == '/';
  }

  void read_text(Token& token) {
    const std::size_t close = text_.find(peek(), at_ + 1);
    if (close == std::string_view::npos) {
      throw ModelError(source_.locate(at_, text_.size()), "this text has no closing quote",
                       "add one");
    }
    token.sort = Token::Sort::text;
    token.text = text_.substr(at_ + 1, close - at_ - 1);
    at_ = close + 1;
  }

  void read_symbol(Token& token) {
    constexpr std::array<std::string_view, 17> kSymbols = {
        "<=", ">=", "==", "!=", "<", ">", "=", "+", "-", "*", "/", "(", ")", ",", ".", "[", "]"};
    for (const ForeignSign& sign : kForeignSigns) {
      if (starts_with(text_.substr(at_), sign.written)) {
        refuse(sign.written.size(), fmt::format("write {} in its place", sign.meant));
      }
    }
    const std::size_t length = match(at_, kSymbols);
    if (length == 0) {
      std::size_t bytes = 1;
      while (is_continuation_byte(peek(bytes))) {
        ++bytes;
      }
      refuse(bytes, fix_for_sign());
    }
    token.sort = Token::Sort::symbol;
    token.text = text_.substr(at_, length);
    at_ += length;
  }

  [[nodiscard]] std::string fix_for_sign() const {
    switch (peek()) {
      case '!':
        return "write not in its place";
      case '%':
        return kNoRemainder;
      case '&':
      case '|':
      case '~':
        return "there are no bitwise operators: read bits with bit(x, 3) or bits(x, 4, 2)";
      case '^':
        return "there is no power or XOR operator: multiply, or give a signal a 'checksum'";
      case '?':
        return "write 'a if condition else b'";
      default:
        return "the operators are + - * / < <= > >= == != and or not implies";
    }
  }

  [[noreturn]] void refuse(std::size_t length, const std::string& fix) const {
    throw ModelError(source_.locate(at_, at_ + length),
                     fmt::format("'{}' has no meaning in an expression", text_.substr(at_, length)),
                     fix);
  }

  const ExpressionText& source_;
  std::string_view text_;
  std::size_t at_ = 0;
};

}  // namespace

ExpressionText::ExpressionText(const yaml::Node& scalar)
    : text_(yaml::text_of(scalar)), location_(scalar.location), offsets_(scalar.offsets()) {}

Location ExpressionText::locate(std::size_t begin, std::size_t end) const {
  const std::size_t last = end > begin ? offsets_[end - 1] : offsets_[begin];
  return {location_.file, offsets_[begin], last + 1 - offsets_[begin]};
}

std::vector<Token> tokenize(const ExpressionText& text) {
  Lexer lexer{text};
  std::vector<Token> tokens;
  do {
    if (tokens.size() > limits::kExpressionTokens) {
      throw ModelError(text.locate(0, text.str().size()),
                       fmt::format("the expression has over {} tokens", limits::kExpressionTokens),
                       "name its parts under 'let'");
    }
    tokens.push_back(lexer.next());
  } while (tokens.back().sort != Token::Sort::end);
  return tokens;
}

}  // namespace cw
