// A recursive-descent parser. From the loosest to the tightest: `if`/`else`, `implies`, `or`,
// `and`, `not`, comparisons and `is`, `+` and `-`, `*` and `/`, and the minus sign.
#include "codegen/parse/syntax.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <initializer_list>

#include "codegen/model/diagnostics.hpp"
#include "codegen/model/limits.hpp"
#include "codegen/parse/lexer.hpp"
#include "codegen/support/strings.hpp"

namespace cw {
namespace {

class ExpressionParser {
  using Form = Syntax::Form;
  using Words = std::initializer_list<std::string_view>;
  using Rule = Syntax (ExpressionParser::*)();

 public:
  explicit ExpressionParser(const yaml::Node& scalar) : text_(scalar), tokens_(tokenize(text_)) {}

  Syntax whole() {
    Syntax syntax = conditional();
    if (peek().sort != Token::Sort::end) {
      unexpected("an operator or the end", stray_token_fix());
    }
    return syntax;
  }

 private:
  [[nodiscard]] const Token& peek(std::size_t ahead = 0) const {
    return tokens_[std::min(at_ + ahead, tokens_.size() - 1)];
  }

  [[nodiscard]] bool sees(Words words) const {
    return peek().sort != Token::Sort::text &&
           std::find(words.begin(), words.end(), peek().text) != words.end();
  }

  bool accept(std::string_view word) {
    const bool seen = sees({word});
    at_ += seen ? 1 : 0;
    return seen;
  }

  [[nodiscard]] std::string stray_token_fix() const {
    if (at_ > 0 && tokens_[at_ - 1].unit.symbol == "%") {
      return kNoRemainder;
    }
    if (sees({"="})) {
      return "compare with ==";
    }
    if (sees({","})) {
      return "write decimals with a point, as in 0.1";
    }
    return is_keyword(to_lower(peek().text)) && !is_keyword(peek().text)
               ? "write it in lower case"
               : "join conditions with 'and' or 'or', and check the parentheses";
  }

  [[noreturn]] void unexpected(const std::string& wanted, const std::string& fix) const {
    const Token& token = peek();
    const std::string found =
        token.sort == Token::Sort::end
            ? "the end of the expression"
            : "'" + text_.str().substr(token.begin, token.end - token.begin) + "'";
    throw ModelError(text_.locate(token.begin, token.end),
                     fmt::format("expected {}, found {}", wanted, found), fix);
  }

  /// Makes a node that spans from token `first` to the last token consumed.
  template <class... Operands>
  Syntax make(Form form, std::size_t first, std::string word, Operands... operands) const {
    const std::size_t begin = tokens_[first].begin;
    const std::size_t end = tokens_[at_ - 1].end;
    Syntax syntax;
    syntax.form = form;
    syntax.location = text_.locate(begin, end);
    syntax.source = one_line(text_.str().substr(begin, end - begin));
    syntax.word = std::move(word);
    (syntax.operands.push_back(std::move(operands)), ...);
    return syntax;
  }

  Syntax nested(Rule rule) {
    if (++depth_ > limits::kExpressionDepth) {
      throw ModelError(text_.locate(peek().begin, peek().end),
                       fmt::format("the expression is nested more than {} levels deep",
                                   limits::kExpressionDepth),
                       "name its parts under 'let'");
    }
    Syntax syntax = (this->*rule)();
    --depth_;
    return syntax;
  }

  Syntax conditional() {
    const std::size_t first = at_;
    Syntax value = implication();
    if (!accept("if")) {
      return value;
    }
    Syntax condition = implication();
    if (!accept("else")) {
      unexpected("'else'", "write 'a if condition else b'");
    }
    Syntax otherwise = nested(&ExpressionParser::conditional);
    return make(Form::conditional, first, "if", std::move(condition), std::move(value),
                std::move(otherwise));
  }

  Syntax implication() {
    const std::size_t first = at_;
    Syntax premise = chain({"or"}, &ExpressionParser::conjunction);
    if (!accept("implies")) {
      return premise;
    }
    Syntax conclusion = nested(&ExpressionParser::implication);
    return make(Form::binary, first, "implies", std::move(premise), std::move(conclusion));
  }

  Syntax chain(Words operators, Rule operand) {
    const std::size_t first = at_;
    Syntax left = (this->*operand)();
    while (sees(operators)) {
      const std::string word = tokens_[at_++].text;
      Syntax right = (this->*operand)();
      left = make(Form::binary, first, word, std::move(left), std::move(right));
    }
    return left;
  }

  Syntax prefixed(std::string_view word, Rule self, Rule next) {
    const std::size_t first = at_;
    if (!accept(word)) {
      return (this->*next)();
    }
    Syntax operand = nested(self);
    return make(Form::unary, first, std::string{word}, std::move(operand));
  }

  Syntax conjunction() { return chain({"and"}, &ExpressionParser::negation); }
  Syntax sum() { return chain({"+", "-"}, &ExpressionParser::product); }
  Syntax product() { return chain({"*", "/"}, &ExpressionParser::minus); }
  Syntax minus() { return prefixed("-", &ExpressionParser::minus, &ExpressionParser::primary); }

  Syntax negation() {
    return prefixed("not", &ExpressionParser::negation, &ExpressionParser::comparison);
  }

  Syntax comparison() {
    const auto sees_comparison = [&] { return sees({"<", "<=", ">", ">=", "==", "!="}); };
    const std::size_t first = at_;
    Syntax left = sum();
    if (accept("is")) {
      const bool negated = accept("not");
      Syntax state = name();
      Syntax test = make(Form::state_test, first, "is", std::move(left), std::move(state));
      return negated ? make(Form::unary, first, "not", std::move(test)) : test;
    }
    if (!sees_comparison()) {
      return left;
    }
    const std::string word = tokens_[at_++].text;
    Syntax right = sum();
    if (sees_comparison()) {
      unexpected("one comparison at a time", "write 'a < b and b < c'");
    }
    return make(Form::binary, first, word, std::move(left), std::move(right));
  }

  std::string identifier() {
    if (peek().sort != Token::Sort::word || is_keyword(peek().text)) {
      unexpected("a name or a value", "complete the expression");
    }
    return tokens_[at_++].text;
  }

  Syntax name() {
    const std::size_t first = at_;
    std::string word = identifier();
    std::string member = accept(".") ? identifier() : "";
    Syntax syntax = make(Form::name, first, std::move(word));
    syntax.member = std::move(member);
    return syntax;
  }

  Syntax name_or_element() {
    const std::size_t first = at_;
    Syntax array = name();
    if (!accept("[")) {
      return array;
    }
    Syntax index = nested(&ExpressionParser::conditional);
    if (!accept("]")) {
      unexpected("']'", "write an element as in cell[0]");
    }
    if (index.form != Form::number || !index.unit.symbol.empty() || !index.number.is_integer() ||
        index.number.bits() > 32) {
      return make(Form::element, first, "", std::move(array), std::move(index));
    }
    Syntax element = make(Form::name, first, array.word);
    element.member = array.member;
    (array.member.empty() ? element.word : element.member) += "[" + index.number.str() + "]";
    return element;
  }

  Syntax argument() {
    const std::size_t first = at_;
    if (peek().sort != Token::Sort::word || peek(1).text != "=") {
      return conditional();
    }
    at_ += 2;
    Syntax value = conditional();
    return make(Form::argument, first, tokens_[first].text, std::move(value));
  }

  void close_parenthesis() {
    if (!accept(")")) {
      unexpected("')'", sees({"="}) ? "compare with ==" : "check the parentheses");
    }
  }

  Syntax call() {
    const std::size_t first = at_;
    at_ += 2;
    std::vector<Syntax> arguments;
    do {
      arguments.push_back(nested(&ExpressionParser::argument));
    } while (accept(","));
    close_parenthesis();
    Syntax syntax = make(Form::call, first, tokens_[first].text);
    syntax.operands = std::move(arguments);
    return syntax;
  }

  Syntax primary() {
    const std::size_t first = at_;
    const Token& token = peek();
    if (accept("(")) {
      Syntax inner = nested(&ExpressionParser::conditional);
      close_parenthesis();
      return inner;
    }
    if (accept("+")) {
      return nested(&ExpressionParser::primary);
    }
    if (token.sort == Token::Sort::number || token.sort == Token::Sort::text) {
      ++at_;
      Syntax literal =
          make(token.sort == Token::Sort::text ? Form::text : Form::number, first, token.text);
      literal.number = token.number;
      literal.unit = token.unit;
      return literal;
    }
    if (const std::string lower = to_lower(token.text); lower == "true" || lower == "false") {
      ++at_;
      return make(Form::flag, first, lower);
    }
    const bool is_call = token.sort == Token::Sort::word && !is_keyword(token.text) &&
                         peek(1).sort == Token::Sort::symbol && peek(1).text == "(";
    return is_call ? call() : name_or_element();
  }

  ExpressionText text_;
  std::vector<Token> tokens_;
  std::size_t at_ = 0;
  std::size_t depth_ = 0;
};

}  // namespace

Syntax parse_expression(const yaml::Node& scalar) { return ExpressionParser{scalar}.whole(); }

bool is_keyword(std::string_view word) {
  constexpr std::array<std::string_view, 7> kKeywords = {"and",  "or", "not",    "if",
                                                         "else", "is", "implies"};
  return std::find(kKeywords.begin(), kKeywords.end(), word) != kKeywords.end() ||
         to_lower(word) == "true" || to_lower(word) == "false";
}

}  // namespace cw
