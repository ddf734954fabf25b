// Writes expressions as C++, each operation in an integer type that cannot overflow.
#pragma once

#include <cstdint>
#include <optional>
#include <set>
#include <string>

#include "codegen/emit/cpp_types.hpp"

namespace cw::cpp {

/// The generated code reads `d`, the data of a node or an observer. A guard also reads `message`,
/// and an observer also reads `roles`.
class ExprWriter {
 public:
  /// If `role` is null, the code is for an observer.
  ExprWriter(const Model& model, const Logic& logic, const Role* role)
      : model_(model), logic_(logic), role_(role) {}

  /// A `bool`.
  std::string condition(const Expr& expr);

  /// An integer of the size and sign of `word`, which must hold the expression's range.
  std::string number(const Expr& expr, Word word);

  /// A `std::uint64_t`, in two's complement.
  std::string bits(const Expr& expr);

  /// An expression that can be assigned to the raw type of `field`.
  std::string raw(const Expr& expr, const Field& field);

  /// Returns a function's parameter list. Only the parameters used since the last call get names.
  std::string take_parameters(bool with_message = false);

  [[nodiscard]] bool is_called(std::size_t definition) const {
    return called_.count(definition) != 0;
  }

  /// The member of `d` that holds the slot. The slot must not belong to another node.
  [[nodiscard]] std::string place(const Slot& slot) const;

  /// A port, and another place to read it from for the time being.
  using Alias = std::optional<std::pair<Slot, std::string>>;
  void set_alias(Alias alias) { alias_ = std::move(alias); }

 private:
  /// Operator precedence. Brackets are also added wherever a compiler would warn without them.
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
  Alias alias_;
  bool uses_data_ = false;
  bool uses_roles_ = false;
  bool uses_message_ = false;
};

}  // namespace cw::cpp
