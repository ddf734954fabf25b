// An exact fraction of any size. Every number in a model is one.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

namespace cw {

/// Wraps Boost.Multiprecision, whose headers are too slow to include everywhere.
class Rational {
 public:
  Rational() : Rational(0) {}
  Rational(std::int64_t integer);
  Rational(std::int64_t numerator, std::int64_t denominator);

  static Rational from_unsigned(std::uint64_t integer);
  static Rational power_of_two(unsigned exponent);

  /// Takes `12`, `0.5`, `1e-3`, `0x1F` and `0b101`, with `_` between digits, and no sign.
  static std::optional<Rational> parse(std::string_view text);

  [[nodiscard]] Rational numerator() const;
  [[nodiscard]] Rational denominator() const;
  [[nodiscard]] bool is_integer() const;
  [[nodiscard]] int sign() const;
  [[nodiscard]] Rational abs() const { return sign() < 0 ? -*this : *this; }
  [[nodiscard]] Rational floor() const;
  [[nodiscard]] Rational ceil() const { return -(-*this).floor(); }
  [[nodiscard]] Rational truncate() const { return sign() < 0 ? ceil() : floor(); }

  /// A half rounds away from zero.
  [[nodiscard]] Rational nearest() const;

  /// The bits that the larger of the numerator and the denominator needs.
  [[nodiscard]] unsigned bits() const;

  /// The low 64 bits of an integer, in two's complement.
  [[nodiscard]] std::int64_t to_int64() const;
  [[nodiscard]] double to_double() const;

  /// An exact decimal if there is one, else `1/3`.
  [[nodiscard]] std::string str() const;

  /// An exact decimal if there is one, else the first 17 significant digits.
  [[nodiscard]] std::string decimal() const;

  Rational operator-() const;
  friend Rational operator+(const Rational& a, const Rational& b);
  friend Rational operator-(const Rational& a, const Rational& b);
  friend Rational operator*(const Rational& a, const Rational& b);
  friend Rational operator/(const Rational& a, const Rational& b);

  /// The largest fraction that both are whole multiples of.
  friend Rational gcd(const Rational& a, const Rational& b);

  friend bool operator==(const Rational& a, const Rational& b);
  friend bool operator<(const Rational& a, const Rational& b);
  friend bool operator!=(const Rational& a, const Rational& b) { return !(a == b); }
  friend bool operator>(const Rational& a, const Rational& b) { return b < a; }
  friend bool operator<=(const Rational& a, const Rational& b) { return !(b < a); }
  friend bool operator>=(const Rational& a, const Rational& b) { return !(a < b); }

 private:
  struct Impl;
  explicit Rational(Impl value);
  [[nodiscard]] std::optional<unsigned> decimal_places() const;
  [[nodiscard]] std::string fixed(unsigned places) const;

  std::shared_ptr<const Impl> impl_;
};

/// The integers from `low` to `high`, both included.
struct Interval {
  Rational low;
  Rational high;

  static Interval of_bits(unsigned width, bool is_signed);

  [[nodiscard]] bool contains(const Rational& value) const { return low <= value && value <= high; }
  [[nodiscard]] bool contains(const Interval& other) const {
    return low <= other.low && other.high <= high;
  }
  [[nodiscard]] bool overlaps(const Interval& other) const {
    return low <= other.high && other.low <= high;
  }
  [[nodiscard]] Interval join(const Interval& other) const;
  [[nodiscard]] Rational clamp(const Rational& value) const;
};

}  // namespace cw
