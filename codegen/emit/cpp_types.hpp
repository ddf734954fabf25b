// The C++ types of signals and ports: as users see them, and as a node keeps them.
#pragma once

#include <string>

#include "codegen/model/model.hpp"

namespace cw::cpp {

/// `chargewright::my_model`
std::string namespace_of(const Model& model);

/// A typed field of a message or a port.
class Field {
 public:
  explicit Field(const Signal& signal);
  explicit Field(const Port& port);

  /// Its name in a node's own data, where each element of an array is a member by itself.
  [[nodiscard]] const std::string& name() const { return name_; }

  /// Its name in a struct that users see: `current`, `cell[3]`, or a part of a `cw::LongText`.
  [[nodiscard]] const std::string& member() const { return member_; }

  /// `bool`, an enum, a `cw::Quantity` or a `cw::Text`.
  [[nodiscard]] std::string type() const;

  /// The range of the underlying integer.
  [[nodiscard]] const Interval& storage() const { return storage_; }
  [[nodiscard]] bool is_flag() const { return type_.kind == Kind::flag; }

  /// `bool` or an integer.
  [[nodiscard]] std::string raw_type() const;

  /// An expression of `type()`.
  [[nodiscard]] std::string value(const Rational& code) const;

  /// An expression that converts to `raw_type()`.
  [[nodiscard]] std::string raw_value(const Rational& code) const;

  /// C++ that computes the code of `expression`, which has `type()`. A number out of range
  /// saturates, unless it is a reserved code. A code without a label becomes `otherwise`.
  [[nodiscard]] std::string checked(const std::string& expression, const Rational& otherwise) const;

 private:
  std::string name_;
  std::string member_;
  Type type_;
  Interval storage_;
};

}  // namespace cw::cpp
