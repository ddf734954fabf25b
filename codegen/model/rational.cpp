#include "codegen/model/rational.hpp"

#include <algorithm>
#include <boost/multiprecision/cpp_int.hpp>
#include <cctype>

namespace cw {

namespace mp = boost::multiprecision;
using BigInteger = mp::number<mp::cpp_int_backend<>, mp::et_off>;
using BigFraction = mp::number<mp::cpp_rational_backend, mp::et_off>;

struct Rational::Impl {
  BigFraction value;
};

namespace {

constexpr std::size_t kLongestLiteral = 80;
constexpr int kLargestExponent = 60;

std::optional<BigInteger> parse_digits(std::string_view digits, int base) {
  if (digits.empty() || digits.front() == '_' || digits.back() == '_') {
    return std::nullopt;
  }
  BigInteger value = 0;
  for (const char digit : digits) {
    if (digit != '_') {
      const std::size_t worth = std::string_view{"0123456789abcdef"}.find(digit);
      if (worth >= static_cast<std::size_t>(base)) {
        return std::nullopt;
      }
      value = value * base + worth;
    }
  }
  return value;
}

BigInteger power_of_ten(unsigned exponent) { return mp::pow(BigInteger{10}, exponent); }

std::optional<BigFraction> parse_exponent(std::string_view text) {
  const bool negative = !text.empty() && text.front() == '-';
  if (negative || (!text.empty() && text.front() == '+')) {
    text.remove_prefix(1);
  }
  const auto exponent = parse_digits(text, 10);
  if (!exponent || *exponent > kLargestExponent) {
    return std::nullopt;
  }
  const BigFraction power{power_of_ten(exponent->convert_to<unsigned>())};
  return negative ? 1 / power : power;
}

std::optional<BigFraction> parse_decimal(std::string_view text) {
  const std::size_t mark = text.find('e');
  const auto power =
      mark == std::string_view::npos ? BigFraction{1} : parse_exponent(text.substr(mark + 1));
  std::string digits{text.substr(0, mark)};
  unsigned places = 0;
  if (const std::size_t point = digits.find('.'); point != std::string::npos) {
    digits.erase(point, 1);
    const std::string_view fraction = std::string_view{digits}.substr(point);
    places = static_cast<unsigned>(
        std::count_if(fraction.begin(), fraction.end(), [](char c) { return c != '_'; }));
  }
  const auto whole = parse_digits(digits, 10);
  if (!whole || !power) {
    return std::nullopt;
  }
  return BigFraction{*whole} / BigFraction{power_of_ten(places)} * *power;
}

}  // namespace

Rational::Rational(Impl value) : impl_(std::make_shared<const Impl>(std::move(value))) {}
Rational::Rational(std::int64_t integer) : Rational(Impl{BigFraction{BigInteger{integer}}}) {}
Rational::Rational(std::int64_t numerator, std::int64_t denominator)
    : Rational(Rational{numerator} / Rational{denominator}) {}

Rational Rational::from_unsigned(std::uint64_t integer) {
  return Rational{Impl{BigFraction{BigInteger{integer}}}};
}

Rational Rational::power_of_two(unsigned exponent) {
  return Rational{Impl{BigFraction{BigInteger{1} << exponent}}};
}

std::optional<Rational> Rational::parse(std::string_view text) {
  if (text.size() > kLongestLiteral) {
    return std::nullopt;
  }
  std::string lower{text};
  std::transform(lower.begin(), lower.end(), lower.begin(),
                 [](unsigned char c) { return static_cast<char>(std::tolower(c)); });
  std::optional<BigFraction> value;
  if (lower.rfind("0x", 0) == 0 || lower.rfind("0b", 0) == 0) {
    if (const auto whole = parse_digits(lower.substr(2), lower[1] == 'x' ? 16 : 2)) {
      value = BigFraction{*whole};
    }
  } else {
    value = parse_decimal(lower);
  }
  return value ? std::optional{Rational{Impl{*value}}} : std::nullopt;
}

Rational Rational::numerator() const {
  return Rational{Impl{BigFraction{mp::numerator(impl_->value)}}};
}

Rational Rational::denominator() const {
  return Rational{Impl{BigFraction{mp::denominator(impl_->value)}}};
}

bool Rational::is_integer() const { return mp::denominator(impl_->value) == 1; }
int Rational::sign() const { return impl_->value.sign(); }

Rational Rational::floor() const {
  if (is_integer()) {
    return *this;
  }
  const BigInteger quotient = mp::numerator(impl_->value) / mp::denominator(impl_->value);
  return Rational{Impl{BigFraction{sign() < 0 ? quotient - 1 : quotient}}};
}

Rational Rational::nearest() const { return (*this + Rational{sign(), 2}).truncate(); }

unsigned Rational::bits() const {
  if (sign() == 0) {
    return 0;
  }
  const BigInteger top = mp::abs(mp::numerator(impl_->value));
  return static_cast<unsigned>(mp::msb(std::max(top, mp::denominator(impl_->value)))) + 1;
}

std::int64_t Rational::to_int64() const {
  const BigInteger low = mp::abs(mp::numerator(impl_->value)) & ~std::uint64_t{0};
  const auto magnitude = low.convert_to<std::uint64_t>();
  return static_cast<std::int64_t>(sign() < 0 ? 0 - magnitude : magnitude);
}

double Rational::to_double() const { return std::strtod(decimal().c_str(), nullptr); }

std::optional<unsigned> Rational::decimal_places() const {
  BigInteger rest = mp::denominator(impl_->value);
  unsigned places = 0;
  for (const int prime : {2, 5}) {
    unsigned count = 0;
    for (; rest % prime == 0; rest /= prime) {
      ++count;
    }
    places = std::max(places, count);
  }
  return rest == 1 ? std::optional{places} : std::nullopt;
}

std::string Rational::fixed(unsigned places) const {
  const Rational scaled = (abs() * Rational{Impl{BigFraction{power_of_ten(places)}}}).nearest();
  std::string digits = mp::numerator(scaled.impl_->value).str();
  if (places > 0) {
    digits.insert(0, places + 1 - std::min<std::size_t>(digits.size(), places + 1), '0');
    digits.insert(digits.size() - places, ".");
  }
  return sign() < 0 ? "-" + digits : digits;
}

std::string Rational::str() const {
  const auto places = decimal_places();
  return places ? fixed(*places) : numerator().fixed(0) + "/" + denominator().fixed(0);
}

std::string Rational::decimal() const {
  if (const auto places = decimal_places()) {
    return fixed(*places);
  }
  unsigned places = 0;
  for (Rational rest = abs(); rest < 10'000'000'000'000'000; rest = rest * 10) {
    ++places;
  }
  return fixed(places);
}

Rational Rational::operator-() const { return Rational{Impl{-impl_->value}}; }

Rational operator+(const Rational& a, const Rational& b) {
  return Rational{Rational::Impl{a.impl_->value + b.impl_->value}};
}

Rational operator-(const Rational& a, const Rational& b) {
  return Rational{Rational::Impl{a.impl_->value - b.impl_->value}};
}

Rational operator*(const Rational& a, const Rational& b) {
  return Rational{Rational::Impl{a.impl_->value * b.impl_->value}};
}

Rational operator/(const Rational& a, const Rational& b) {
  return Rational{Rational::Impl{a.impl_->value / b.impl_->value}};
}

Rational gcd(const Rational& a, const Rational& b) {
  const BigFraction x = mp::abs(a.impl_->value);
  const BigFraction y = mp::abs(b.impl_->value);
  return Rational{Rational::Impl{BigFraction{mp::gcd(mp::numerator(x), mp::numerator(y))} /
                                 BigFraction{mp::lcm(mp::denominator(x), mp::denominator(y))}}};
}

bool operator==(const Rational& a, const Rational& b) { return a.impl_->value == b.impl_->value; }
bool operator<(const Rational& a, const Rational& b) { return a.impl_->value < b.impl_->value; }

Interval Interval::of_bits(unsigned width, bool is_signed) {
  const Rational span = Rational::power_of_two(is_signed ? width - 1 : width);
  return {is_signed ? -span : Rational{0}, span - 1};
}

Interval Interval::join(const Interval& other) const {
  return {std::min(low, other.low), std::max(high, other.high)};
}

Rational Interval::clamp(const Rational& value) const { return std::clamp(value, low, high); }

}  // namespace cw
