// An expression as it is written.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "codegen/model/units.hpp"
#include "codegen/parse/node.hpp"

namespace cw {

struct Syntax {
  enum class Form : std::uint8_t {
    number,
    flag,
    text,
    name,         ///< `word`, or `word.member`. Either may end in an index: `cell[3]`.
    call,         ///< `word(operands)`
    argument,     ///< `word=operand`, in a call.
    unary,        ///< `word` is the operator.
    binary,       ///< Likewise.
    conditional,  ///< The condition, then the two values.
    state_test,   ///< Two names: `role is state`.
    element,      ///< An array's name, and an index that is no plain number.
  };

  Form form = Form::number;
  Location location;
  std::string source;
  std::string word;
  std::string member;
  Rational number;  ///< In base units.
  PhysicalUnit unit;
  std::vector<Syntax> operands;

  [[nodiscard]] bool is_bare_name() const { return form == Form::name && member.empty(); }
};

Syntax parse_expression(const yaml::Node& scalar);

/// A word of the expression language, which cannot name anything.
bool is_keyword(std::string_view word);

}  // namespace cw
