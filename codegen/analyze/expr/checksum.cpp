// The crc() function: its parameters, and the bytes that each field contributes.
#include <fmt/format.h>

#include <map>

#include "codegen/analyze/expr/arrays.hpp"
#include "codegen/analyze/expr/convert.hpp"
#include "codegen/analyze/expr/evaluate.hpp"
#include "codegen/analyze/expr/functions.hpp"
#include "codegen/analyze/expr/live_scope.hpp"

namespace cw {
namespace {

struct Packing {
  std::string name;
  CrcSpec::Field field;
};

struct CrcField {
  Value value;
  CrcSpec::Field field;
};

/// A whole number that saturates to `width` bits.
Value unsigned_word(const Syntax& syntax, unsigned width, Scope& scope) {
  Type type;
  type.kind = Kind::number;
  type.codes = Interval::of_bits(width, false);
  const Converted converted = convert(syntax, {type, "this part of crc()"}, scope);
  Value value = Value::of_flag(converted.code);
  value.known = converted.known;
  return value;
}

std::vector<CrcField> read_field(const Syntax& syntax, Scope& scope) {
  static const std::vector<Packing> kPackings = {{"u8", {1, false}},
                                                 {"u16le", {2, false}},
                                                 {"u16be", {2, true}},
                                                 {"u32le", {4, false}},
                                                 {"u32be", {4, true}}};
  const auto packing = index_of(kPackings, syntax.word);
  if (syntax.form == Syntax::Form::call && packing && syntax.operands.size() == 1) {
    const CrcSpec::Field field = kPackings[*packing].field;
    return {{unsigned_word(syntax.operands[0], 8 * field.bytes, scope), field}};
  }
  const bool may_be_signal = !syntax.member.empty() && !scope.extent_of(syntax).is_text;
  if (const auto ref = may_be_signal ? scope.live(syntax).signal_named(syntax) : std::nullopt) {
    const Layout& layout = scope.context().model.signal(*ref).layout;
    if (layout.width % 8 != 0 || layout.bit != 0 || layout.is_bcd) {
      scope.context().diagnostics.warning(
          syntax.location,
          fmt::format(
              "crc() takes {} as a number in whole bytes of its own, which are not the bytes "
              "on the bus",
              syntax.source),
          "for a CRC of the frame's own bytes, give a signal a 'checksum'");
    }
    return {{scope.live(syntax).raw_signal(*ref, syntax.location),
             {(layout.width + 7) / 8, layout.big_endian}}};
  }
  const Value value = evaluate(syntax, scope);
  if (value.kind != Kind::text) {
    throw ModelError(syntax.location, "crc() cannot tell which bytes this stands for",
                     "give it text, a signal, or a plain number inside one of " +
                         join(names_of(kPackings), "(), ") + "()");
  }
  std::vector<CrcField> parts;
  for (unsigned part = 0; part <= value.more_text.size(); ++part) {
    parts.push_back(
        {value, {std::min(value.length - part * kCharactersInCode, kCharactersInCode), false}});
    parts.back().value.code = value.text_part(part);
  }
  return parts;
}

class CrcOptions {
 public:
  CrcOptions(const Syntax& call, Scope& scope) : scope_(scope) {
    const std::vector<std::string> known = {"width", "polynomial", "initial", "reflected",
                                            "final_xor"};
    for (const Syntax& operand : call.operands) {
      if (operand.form != Syntax::Form::argument) {
        continue;
      }
      if (std::find(known.begin(), known.end(), operand.word) == known.end()) {
        scope.context().unknown(operand.location, "argument", operand.word, known);
      }
      if (!given_.emplace(operand.word, &operand.operands.front()).second) {
        throw ModelError(operand.location, operand.word + " is given twice", "remove one");
      }
    }
    if (find("width") == nullptr || find("polynomial") == nullptr) {
      throw ValueError("crc() needs a width and a polynomial",
                       "write it as in crc(a, b, width=16, polynomial=0x1021, initial=0xFFFF)");
    }
  }

  [[nodiscard]] const Syntax* find(const std::string& name) const {
    const auto found = given_.find(name);
    return found == given_.end() ? nullptr : found->second;
  }

  [[nodiscard]] Rational integer(const std::string& name, const Interval& range) const {
    return find(name) == nullptr ? 0 : constant_integer(*find(name), range, scope_.context());
  }

  [[nodiscard]] bool reflected() const {
    Scope constants{scope_.context()};
    return find("reflected") != nullptr &&
           evaluate_condition(*find("reflected"), constants)->is_true();
  }

 private:
  Scope& scope_;
  std::map<std::string, const Syntax*> given_;
};

}  // namespace

Value evaluate_crc(const Syntax& call, Scope& scope) {
  scope.live(call);
  const CrcOptions options{call, scope};
  CrcSpec spec;
  spec.width = static_cast<unsigned>(options.integer("width", {8, 32}).to_int64());
  Type type;
  type.kind = Kind::number;
  type.codes = Interval::of_bits(spec.width, false);
  spec.polynomial = options.integer("polynomial", type.codes);
  spec.final_xor = options.integer("final_xor", type.codes);
  spec.reflected = options.reflected();

  const Syntax* initial = options.find("initial");
  const Value seed = initial != nullptr ? unsigned_word(*initial, spec.width, scope)
                                        : Value::of_flag(ir::constant(0));
  std::vector<Expr> operands{seed.code};
  std::vector<Expr> known{seed.known};
  for (const Syntax& operand : call.operands) {
    if (operand.form == Syntax::Form::argument) {
      continue;
    }
    for (const Syntax& element : all_of_array(operand, scope)) {
      for (const CrcField& field : read_field(element, scope)) {
        operands.push_back(field.value.code);
        known.push_back(field.value.known);
        spec.fields.push_back(field.field);
      }
    }
  }
  Value value = Value::of_code(type, ir::crc(spec, operands));
  value.known = ir::all(known);
  return value;
}

}  // namespace cw
