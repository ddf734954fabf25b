// Writes expressions as C++, each operation in an integer type that cannot overflow.
#pragma once

#include <cstdint>
#include <optional>
#include <set>
#include <string>

#include "codegen/emit/cpp_types.hpp"

namespace cw::cpp {

/// The code reads `d`, the data of a node or an observer. A guard also reads `message`, and an
/// observer `roles`.
class ExprWriter {
 public:
  /// Without a `role` it writes for an observer.
  ExprWriter(const Model& model, const Logic& logic, const Role* role)
      : model_(model), logic_(logic), role_(role) {}

  /// A `bool`.
  std::string condition(const Expr& expr);

  /// An integer of the size and sign of `word`, which must hold the expression's range.
  std::string number(const Expr& expr, Word word);

  /// A `std::uint64_t`, in two's complement.
  std::string bits(const Expr& expr);

  /// Fit to be given to the raw type of `field`.
  std::string raw(const Expr& expr, const Field& field);

  /// A function's parameters, with names for those that the text written since the last call uses.
  std::string take_parameters(bool with_message = false);

  [[nodiscard]] bool is_called(std::size_t definition) const {
    return called_.count(definition) != 0;
  }

  /// Where `d` keeps a value. Not for what belongs to another node.
  [[nodiscard]] std::string place(const Slot& slot) const;

 private:
  /// How tightly text binds. Anything that a compiler would ask brackets for gets them.
  enum class Binding : std::uint8_t { choice, logic, comparison, sum, product, prefix, atom };

  struct Text {
    std::string text;
    std::optional<Word> word;  ///< None for a `bool`.
    Binding binding = Binding::atom;

    [[nodiscard]] std::string tighter_than(Binding limit) const {
      return binding > limit ? text : "(" + text + ")";
    }
  };

  Text write(const Expr& expr);
  Text write_as(const Expr& expr, std::optional<Word> word);
  Text write_read(const ExprNode& node);
  Text write_infix(const ExprNode& node, const char* symbol, Binding binding);
  Text write_call(const ExprNode& node, const char* function);
  Text write_junction(const ExprNode& node, const char* symbol);
  Text write_select(const ExprNode& node);
  Text write_crc(const ExprNode& node);
  [[nodiscard]] const Port& port_of(const Slot& slot) const;

  const Model& model_;
  const Logic& logic_;
  const Role* role_;
  std::set<std::size_t> called_;
  bool uses_data_ = false;
  bool uses_roles_ = false;
  bool uses_message_ = false;
};

}  // namespace cw::cpp
