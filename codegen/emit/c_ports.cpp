#include "codegen/emit/c_ports.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "codegen/emit/c_units.hpp"
#include "codegen/emit/cpp_text.hpp"
#include "codegen/emit/cpp_types.hpp"
#include "codegen/support/strings.hpp"

namespace cw::c {
namespace {

/// Nothing is narrower than 32 bits, so that a value past its range saturates and does not wrap.
std::string c_integer(Word word) {
  return cpp::word_type(word).substr(std::string{"std::"}.size());
}

/// A number in the C interface is (code * factor + shift) / divisor.
struct Scaling {
  Scaling(const Type& type, const Rational& unit)
      : divisor(1 / gcd(gcd(type.step / unit, type.offset / unit), 1)),
        factor(type.step / unit * divisor),
        shift(type.offset / unit * divisor),
        values{(type.values().low / unit).floor(), (type.values().high / unit).ceil()} {}

  [[nodiscard]] bool is_identity() const { return factor == 1 && shift == 0 && divisor == 1; }

  /// The signed type that holds every step of both conversions.
  [[nodiscard]] std::optional<Word> work() const {
    const Rational most =
        (std::max(values.low.abs(), values.high.abs()) + 1) * divisor + shift.abs() + factor.abs();
    return word_for({-most, most});
  }

  Rational divisor;
  Rational factor;
  Rational shift;
  Interval values;
};

class MemberBuilder {
 public:
  /// `first` is the view of the array's first element, if the port is a later one.
  MemberBuilder(const Port& port, const Json* first, Scope& members, Macros& macros)
      : port_(port), field_(port), first_(first), members_(members), macros_(macros) {}

  Json build() {
    switch (port_.type.kind) {
      case Kind::flag:
        declare("bool", "");
        convert(fmt::format("{} = {};", node_, given_), fmt::format("{} = {};", result_, node_));
        view_["initial"] = field_.raw_value(port_.initial);
        break;
      case Kind::choice:
        build_choice();
        break;
      case Kind::text:
        declare("char", "");
        view_["extent"] =
            fmt::format("[{}]", std::max(port_.type.length, port_.type.whole_length) + 1);
        convert(fmt::format("cw::set_text({}, {});", node_, given_),
                fmt::format("cw::get_text({}, {});", node_, result_));
        break;
      case Kind::number:
        build_number();
        break;
    }
    return view_;
  }

 private:
  void declare(const std::string& type, const std::string& suffix, const std::string& note = "") {
    const std::string whole = replace_all(array_name(port_.name), ".", "_");
    const std::string array =
        first_ != nullptr
            ? (*first_)["declared"].get<std::string>()
            : members_.take(suffix.empty() ? cpp::identifier(whole) : snake_case(whole) + suffix);
    const bool is_text = port_.type.whole_length > 0;
    const std::string name =
        is_element(port_.name) && !is_text ? element_name(array, element_index(port_.name)) : array;
    given_ = "given." + name;
    result_ = "result." + name;
    node_ = "values." + (is_text ? cpp::identifier(whole) : field_.member());
    view_ = {{"name", name},       {"type", type},
             {"extent", ""},       {"comment", cpp::comment_lines(port_.trace, note)},
             {"declared", array},  {"count", ""},
             {"initial", nullptr}, {"macros", Json::array()}};
  }

  void convert(const std::string& to_node, const std::string& to_c) {
    view_["to_node"] = {to_node};
    view_["to_c"] = {to_c};
  }

  /// Gives the macro's name.
  std::string define(const Label& label, const std::string& value) {
    view_["macros"].push_back(
        first_ != nullptr ? (*first_)["macros"][view_["macros"].size()]
                          : macros_.define(array_name(port_.name) + "_" + label.name, value));
    return view_["macros"].back()["name"];
  }

  void build_choice() {
    const Enumeration& enumeration = *port_.type.enumeration;
    const Word word = word_for(enumeration.carried).value();
    declare(c_integer(word), "");
    for (const Label& label : enumeration.labels) {
      const std::string macro = define(label, cpp::literal(label.code, word));
      if (label.code == port_.initial) {
        view_["initial"] = macro;
      }
    }
    convert(fmt::format("cw::set_label({}, {});", node_, given_),
            fmt::format("{} = cw::raw({});", result_, node_));
  }

  void build_number() {
    const Type& type = port_.type;
    Unit unit = unit_for(type);
    Type counted = type;
    if (const Scaling wanted{type, unit.size}; !wanted.is_identity() && !wanted.work()) {
      // No integer holds it in that unit.
      unit = {"_steps", 1};
      counted.step = 1;
      counted.offset = 0;
    }
    const Scaling scaling{counted, unit.size};

    // Reserved codes get the lowest numbers of a signed type, which no measurement comes near.
    const auto reserved = static_cast<std::int64_t>(type.reserved.size());
    const std::optional<Word> roomy =
        word_for({std::min<Rational>(scaling.values.low, 0) - reserved, scaling.values.high});
    const Word word = roomy.value_or(Word::u64);
    declare(c_integer(word), unit.suffix, type.describe() + ".");

    // Rounded away from zero, the initial value comes back as the same code.
    const Rational initial = counted.value_of(port_.initial) / unit.size;
    view_["initial"] = cpp::literal(initial < 0 ? initial.floor() : initial.ceil(), word);
    convert_number(scaling, word);
    for (const Label& label : type.reserved) {
      const Rational lowest = -Rational::power_of_two(word == Word::i32 ? 31 : 63);
      const auto place = static_cast<std::int64_t>(position_of(label, type.reserved));
      convert_reserved(label,
                       define(label, cpp::literal(roomy ? lowest + place : label.code, word)));
    }
  }

  void convert_number(const Scaling& scaling, Word word) {
    const std::string cast = fmt::format("{} = static_cast<{}>", result_, cpp::word_type(word));
    if (scaling.is_identity()) {
      convert(fmt::format("{0} = std::decay_t<decltype({0})>::from_count({1});", node_, given_),
              fmt::format("{}({}.raw());", cast, node_));
      return;
    }
    const Word work = scaling.work().value();
    const std::string scale = fmt::format(
        "cw::CScale<{}, {}>", cpp::word_type(work),
        join_each(std::array{scaling.factor, scaling.shift, scaling.divisor, scaling.values.low,
                             scaling.values.high},
                  ", ", [&](const Rational& number) { return cpp::literal(number, work); }));
    convert(fmt::format("{}::set({}, {});", scale, node_, given_),
            port_.type.reserved.empty()
                ? fmt::format("{}({}::get({}));", cast, scale, node_)
                : fmt::format("{0}({2}.valid() ? {1}::get({2}) : 0);", cast, scale, node_));
  }

  void convert_reserved(const Label& label, const std::string& macro) {
    const std::string code = cpp::literal(label.code, word_for(field_.storage()).value());
    view_["to_node"].push_back(
        fmt::format("if ({} == {}) {{ cw::set_raw({}, {}); }}", given_, macro, node_, code));
    view_["to_c"].push_back(
        fmt::format("if ({}.raw() == {}) {{ {} = {}; }}", node_, code, result_, macro));
    if (label.code == port_.initial) {
      view_["initial"] = macro;
    }
  }

  const Port& port_;
  cpp::Field field_;
  const Json* first_;
  Scope& members_;
  Macros& macros_;
  Json view_;

  // The member, as the statements name it.
  std::string given_;
  std::string result_;
  std::string node_;
};

}  // namespace

std::string Scope::take(std::string name) {
  // C's other keywords are C++'s too.
  while (name == "restrict" || name == "typeof_unqual" || !taken_.insert(name).second) {
    name += '_';
  }
  return name;
}

Json Macros::define(const std::string& words, const std::string& value) {
  std::string name = prefix_ + "_" + snake_case(replace_all(words, ".", "_"));
  std::transform(name.begin(), name.end(), name.begin(),
                 [](unsigned char c) { return static_cast<char>(std::toupper(c)); });
  return {{"name", scope_.take(name)}, {"value", value.front() == '-' ? "(" + value + ")" : value}};
}

Json members_view(const std::vector<Port>& ports, Macros& macros) {
  Scope members;
  Json all = Json::array();
  std::size_t first = 0;
  for (const Port& port : ports) {
    const std::size_t index = element_index(port.name);
    if (port.type.part > 0) {
      continue;
    }
    first = index == 0 ? all.size() : first;
    Json view = MemberBuilder{port, index == 0 ? nullptr : &all[first], members, macros}.build();
    view["is_first"] = index == 0;
    all.push_back(view);
    if (is_element(port.name) && port.type.whole_length == 0) {
      all[first]["count"] = fmt::format("[{}]", index + 1);
    }
  }
  return all;
}

}  // namespace cw::c
