#include "codegen/emit/cpp_expr.hpp"

#include <fmt/format.h>

#include <map>
#include <utility>

#include "codegen/emit/cpp_text.hpp"
#include "codegen/support/strings.hpp"

namespace cw::cpp {
namespace {

/// The type that C++ computes in when it reads a field.
std::optional<Word> promoted(const Field& field) {
  return field.is_flag() ? std::nullopt : word_for(field.storage());
}

std::optional<Word> result_word(const ExprNode& node) {
  return node.is_flag ? std::nullopt : word_for(node.range);
}

std::string group_of(Slot::Of of) {
  static const std::map<Slot::Of, std::string> kGroups = {{Slot::Of::input, "inputs"},
                                                          {Slot::Of::output, "outputs"},
                                                          {Slot::Of::variable, "variables"},
                                                          {Slot::Of::config, "config"}};
  return kGroups.at(of);
}

}  // namespace

std::string ExprWriter::condition(const Expr& expr) { return write_as(expr, std::nullopt).text; }

std::string ExprWriter::number(const Expr& expr, Word word) { return write_as(expr, word).text; }

std::string ExprWriter::bits(const Expr& expr) {
  return expr->is_constant() && expr->range.low >= 0
             ? format_hex(expr->range.low)
             : "static_cast<std::uint64_t>(" + write(expr).text + ")";
}

std::string ExprWriter::raw(const Expr& expr, const Field& field) {
  if (field.is_flag()) {
    return condition(expr);
  }
  const std::string text = write(expr).text;
  return expr->is_constant() ? text : fmt::format("static_cast<{}>({})", field.raw_type(), text);
}

std::string ExprWriter::take_parameters(bool with_message) {
  const auto named = [](const std::string& type, const std::string& name, bool& used) {
    return type + (std::exchange(used, false) ? " " + name : " /*" + name + "*/");
  };
  std::string parameters = named("const Data&", "d", uses_data_);
  const std::string roles = named("const Roles&", "roles", uses_roles_);
  const std::string message = named("int", "message", uses_message_);
  return parameters + (role_ == nullptr ? ", " + roles : "") + (with_message ? ", " + message : "");
}

const Port& ExprWriter::port_of(const Slot& slot) const {
  const Role* role = slot.owner == Slot::kSelf ? role_ : &model_.roles[slot.owner];
  if (role == nullptr) {
    return logic_.inputs[slot.index];
  }
  if (slot.of == Slot::Of::input || slot.of == Slot::Of::output) {
    return (slot.of == Slot::Of::input ? role->inputs : role->outputs)[slot.index];
  }
  return (slot.of == Slot::Of::variable ? role->variables : role->config)[slot.index];
}

std::string ExprWriter::place(const Slot& slot) const {
  const auto signal = [&] {
    const Message& message = model_.messages[slot.owner];
    return identifier(message.name) + "." + identifier(message.signals[slot.index].name);
  };
  switch (slot.of) {
    case Slot::Of::signal:
      return "d.latest." + signal();
    case Slot::Of::signal_heard:
      return "d.heard_signal." + signal();
    case Slot::Of::heard:
      return "d.heard." + identifier(model_.messages[slot.owner].name);
    case Slot::Of::timer:
      return "d.timers." + identifier(logic_.timers[slot.index].name);
    case Slot::Of::input:
    case Slot::Of::output:
    case Slot::Of::variable:
    case Slot::Of::config:
      if (alias_ && alias_->first == slot) {
        return alias_->second;
      }
      return fmt::format("d.{}.{}", group_of(slot.of), Field{port_of(slot)}.name());
    case Slot::Of::state:
    case Slot::Of::arrived:
    case Slot::Of::definition:
      break;
  }
  throw std::logic_error{"a node does not store this value"};
}

ExprWriter::Text ExprWriter::write_read(const ExprNode& node) {
  const Slot& slot = node.slot;
  switch (slot.of) {
    case Slot::Of::definition:
      called_.insert(slot.index);
      uses_data_ = uses_roles_ = true;
      return {identifier(logic_.definitions[slot.index].name) +
                  (role_ != nullptr ? "(d)" : "(d, roles)"),
              result_word(node)};
    case Slot::Of::arrived:
      uses_message_ = true;
      return {fmt::format("message == messages::{}::kIndex",
                          type_name(model_.messages[slot.owner].name)),
              std::nullopt, Binding::comparison};
    case Slot::Of::signal:
      uses_data_ = true;
      return {place(slot), promoted(Field{model_.signal({slot.owner, slot.index})})};
    case Slot::Of::signal_heard:
    case Slot::Of::heard:
      uses_data_ = true;
      return {place(slot), std::nullopt};
    case Slot::Of::timer:
      uses_data_ = true;
      return {place(slot) + ".age", Word::u32};
    case Slot::Of::input:
    case Slot::Of::output:
    case Slot::Of::variable:
    case Slot::Of::config:
    case Slot::Of::state:
      break;
  }
  const bool is_own = slot.owner == Slot::kSelf;
  (is_own ? uses_data_ : uses_roles_) = true;
  const std::string owner = is_own ? "" : identifier(model_.roles[slot.owner].name);
  if (slot.of == Slot::Of::state) {
    const std::string state =
        identifier((is_own ? *role_ : model_.roles[slot.owner]).states[slot.index].name);
    return {is_own ? fmt::format("in(d, State::{})", state)
                   : fmt::format("roles.{0}.node.is(::{1}::{0}::State::{2})", owner,
                                 namespace_of(model_), state),
            std::nullopt};
  }
  const Field field{port_of(slot)};
  const std::string theirs =
      fmt::format("roles.{}.{}.{}", owner, group_of(slot.of), field.member());
  const std::string code = field.is_flag() ? theirs : "cw::raw(" + theirs + ")";
  return {is_own ? place(slot) : code, promoted(field)};
}

ExprWriter::Text ExprWriter::write_as(const Expr& expr, std::optional<Word> word) {
  if (expr->is_constant()) {
    if (!word) {
      return {expr->is_true() ? "true" : "false", word};
    }
    const std::string note = expr->note.empty() ? "" : " /* " + comment(expr->note) + " */";
    return {literal(expr->range.low, *word) + note, word, Binding::prefix};
  }
  Text text = write(expr);
  if (text.word == word) {
    return text;
  }
  if (!word) {
    return {text.tighter_than(Binding::comparison) + " != 0", word, Binding::comparison};
  }
  return {fmt::format("static_cast<{}>({})", word_type(*word), text.text), word};
}

namespace {

/// A division of numbers that are not negative is unsigned. A Cortex-M0 divides in software, and
/// would otherwise need the signed routine as well.
std::optional<Word> operation_word(const ExprNode& node) {
  const Interval range = node.working_range();
  const std::optional<Word> word = word_for(range);
  const bool divides = node.op == Op::divide || node.op == Op::remainder;
  return divides && word == Word::i32 && range.low >= 0 ? Word::u32 : word;
}

}  // namespace

ExprWriter::Text ExprWriter::write_infix(const ExprNode& node, const char* symbol,
                                         Binding binding) {
  const std::optional<Word> word = operation_word(node);
  const Text left = write_as(node.operands[0], word);
  const Text right = write_as(node.operands[1], word);
  const bool chains = binding != Binding::comparison && left.binding == binding;
  return {fmt::format("{} {} {}", chains ? left.text : left.tighter_than(binding), symbol,
                      right.tighter_than(binding)),
          node.is_flag ? std::nullopt : word, binding};
}

ExprWriter::Text ExprWriter::write_call(const ExprNode& node, const char* function) {
  const Word word = word_for(node.working_range()).value();
  return {
      fmt::format("cw::{}<{}>({})", function, word_type(word),
                  join_each(node.operands, ", ", [&](const Expr& e) { return number(e, word); })),
      word};
}

ExprWriter::Text ExprWriter::write_junction(const ExprNode& node, const char* symbol) {
  const auto term = [&](const Expr& e) {
    return write_as(e, std::nullopt).tighter_than(Binding::logic);
  };
  return {join_each(node.operands, symbol, term), std::nullopt, Binding::logic};
}

ExprWriter::Text ExprWriter::write_select(const ExprNode& node) {
  const std::optional<Word> word = result_word(node);
  const std::string test = write_as(node.operands[0], std::nullopt).tighter_than(Binding::logic);
  const std::string then = write_as(node.operands[1], word).tighter_than(Binding::choice);
  return {fmt::format("{} ? {} : {}", test, then, write_as(node.operands[2], word).text), word,
          Binding::choice};
}

ExprWriter::Text ExprWriter::write_crc(const ExprNode& node) {
  const CrcSpec& spec = *node.crc;
  std::string text = fmt::format("cw::Crc<{}, {}, {}>({})", spec.width, format_hex(spec.polynomial),
                                 spec.reflected, number(node.operands[0], Word::u32));
  for (std::size_t i = 0; i < spec.fields.size(); ++i) {
    text += fmt::format(".add({}, {}, cw::ByteOrder::{})", number(node.operands[i + 1], Word::u64),
                        spec.fields[i].bytes, spec.fields[i].big_endian ? "big" : "little");
  }
  return {fmt::format("{}.finish({})", text, format_hex(spec.final_xor)), Word::u32};
}

ExprWriter::Text ExprWriter::write(const Expr& expr) {
  const ExprNode& node = *expr;
  switch (node.op) {
    case Op::constant:
      return write_as(expr, result_word(node));
    case Op::read:
      return write_read(node);
    case Op::add:
      return write_infix(node, "+", Binding::sum);
    case Op::subtract:
      return write_infix(node, "-", Binding::sum);
    case Op::multiply:
      return write_infix(node, "*", Binding::product);
    case Op::divide:
      return write_infix(node, "/", Binding::product);
    case Op::remainder:
      return write_infix(node, "%", Binding::product);
    case Op::divide_down:
      return write_call(node, "divide_down");
    case Op::divide_up:
      return write_call(node, "divide_up");
    case Op::divide_nearest:
      return write_call(node, "divide_nearest");
    case Op::negate: {
      const std::optional<Word> word = word_for(node.working_range());
      return {"-" + write_as(node.operands[0], word).tighter_than(Binding::prefix), word,
              Binding::prefix};
    }
    case Op::absolute:
      return write_call(node, "magnitude");
    case Op::minimum:
      return write_call(node, "lesser");
    case Op::maximum:
      return write_call(node, "greater");
    case Op::equal:
      return write_infix(node, "==", Binding::comparison);
    case Op::not_equal:
      return write_infix(node, "!=", Binding::comparison);
    case Op::less:
      return write_infix(node, "<", Binding::comparison);
    case Op::less_equal:
      return write_infix(node, "<=", Binding::comparison);
    case Op::greater:
      return write_infix(node, ">", Binding::comparison);
    case Op::greater_equal:
      return write_infix(node, ">=", Binding::comparison);
    case Op::all:
      return write_junction(node, " && ");
    case Op::any:
      return write_junction(node, " || ");
    case Op::invert:
      return {"!" + write_as(node.operands[0], std::nullopt).tighter_than(Binding::product),
              std::nullopt, Binding::prefix};
    case Op::select:
      return write_select(node);
    case Op::crc:
      break;
  }
  return write_crc(node);
}

}  // namespace cw::cpp
