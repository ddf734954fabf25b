#include "codegen/emit/view_messages.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "codegen/emit/cpp_text.hpp"
#include "codegen/emit/cpp_types.hpp"
#include "codegen/support/strings.hpp"

namespace cw {
namespace {

std::string span_test(const Signal& selector, const Interval& span) {
  const cpp::Field field{selector};
  const std::string member = "message." + field.member();
  if (field.is_flag()) {
    return span.low != span.high ? "true" : (span.low == 0 ? "!" : "") + member;
  }
  const auto test = [&](const char* symbol, const Rational& code) {
    return fmt::format("cw::raw({}) {} {}", member, symbol,
                       cpp::literal(code, word_for(field.storage()).value()));
  };
  if (span.low == span.high) {
    return test("==", span.low);
  }
  const std::string above = span.low > field.storage().low ? test(">=", span.low) : "true";
  return span.high < field.storage().high ? "(" + above + " && " + test("<=", span.high) + ")"
                                          : above;
}

std::string describe_signal(const Signal& signal) {
  if (signal.scale_choice) {
    return "A count, whose worth another signal picks.";
  }
  if (signal.constant) {
    return "Always " + signal.type.format(*signal.constant) + ".";
  }
  return signal.type.kind == Kind::number ? signal.type.describe() + "." : "";
}

struct Member {
  const Item& item;
  const Type& type;
  cpp::Field field;
  Rational initial;
  std::string description;
};

/// The members of a struct that users see. An array or a long text is one member.
Json declarations_of(const std::vector<Member>& members) {
  Json all = Json::array();
  for (auto first = members.begin(); first != members.end();) {
    const std::string array = array_name(first->item.name);
    const auto end = std::find_if(first + 1, members.end(), [&](const Member& other) {
      return array_name(other.item.name) != array;
    });
    std::string type = first->field.type();
    std::string initial = first->field.value(first->initial);
    if (first->type.whole_length > 0) {
      type = fmt::format("cw::LongText<{}>", first->type.whole_length);
      initial =
          fmt::format("{}::from_raw({{{}}})", type,
                      join_each(std::vector<Member>(first, end), ", ",
                                [](const Member& part) { return cpp::literal(part.initial); }));
    } else if (is_element(first->item.name)) {
      initial = fmt::format("cw::filled<{}, {}>({})", type, end - first, initial);
      type = fmt::format("std::array<{}, {}>", type, end - first);
    }
    all.push_back({{"name", cpp::identifier(replace_all(array, ".", "_"))},
                   {"type", type},
                   {"initial", initial},
                   {"comment", cpp::comment_lines(first->item.trace, first->description)}});
    first = end;
  }
  return all;
}

std::string bits_type(const Layout& layout, bool is_in_frame) {
  return fmt::format("cw::{}<cw::ByteOrder::{}, {}, {}, {}>", is_in_frame ? "Bits" : "BitsAt",
                     layout.big_endian ? "big" : "little", layout.byte, layout.bit, layout.width);
}

Json signal_view(const Message& message, std::size_t index) {
  const Signal& signal = message.signals[index];
  const cpp::Field field{signal};
  const Layout& layout = signal.layout;
  const std::string bits = bits_type(layout, !message.is_long());
  const std::string raw_type = field.is_flag() ? "bool" : cpp::integer_type(layout.codes());
  std::string read = fmt::format("{}::read<{}>(frame.data)", bits, raw_type);
  std::string code = "cw::raw(message." + field.member() + ")";
  if (layout.is_bcd) {
    read = fmt::format("cw::Bcd<{}, {}>::number({})", layout.width, raw_type, read);
    code = fmt::format("cw::Bcd<{}, {}>::bits(static_cast<{}>({}))", layout.width, raw_type,
                       raw_type, code);
  }
  std::string write = fmt::format("data |= {}::placed({});", bits, code);
  if (message.is_long()) {
    write = fmt::format("{}::write(data, {});", bits, code);
  } else if (message.fill != 0) {
    write = fmt::format("data = cw::with_bits<{}>(data, {});", bits, code);
  }
  const std::string test = selection_test(message, index);
  const std::string fits = fmt::format("frame.length >= {}", layout.end_byte());
  return {{"read", fmt::format("cw::set_raw(message.{}, {});", field.member(), read)},
          {"write", signal.checksum ? "" : write},
          {"test", test},
          {"read_test",
           !message.may_cut_off(index) ? test : (test.empty() ? fits : fits + " && " + test)}};
}

/// The calls that take in what a checksum covers.
std::vector<std::string> checksum_steps(const Message& message, const Signal& signal) {
  const Checksum& checksum = signal.checksum.value();
  std::vector<std::string> steps;
  if (checksum.id_big_endian) {
    steps.push_back(fmt::format("sum.add(id, {}, cw::ByteOrder::{})", message.extended ? 4 : 2,
                                *checksum.id_big_endian ? "big" : "little"));
  }
  const std::vector<unsigned>& bytes = checksum.bytes;
  for (std::size_t first = 0, end = 0; first < bytes.size(); first = end) {
    const std::uint8_t own = signal.layout.mask_in(bytes[first]);
    for (end = first + 1; end < bytes.size() && bytes[end] == bytes[end - 1] + 1 &&
                          signal.layout.mask_in(bytes[end]) == own;) {
      ++end;
    }
    steps.push_back(fmt::format("cw::add_bytes(sum, data, length, {}, {}{})", bytes[first],
                                bytes[end - 1] + 1, own == 0 ? "" : ", " + format_hex(0xFF - own)));
  }
  for (const std::uint8_t byte : checksum.constant) {
    steps.push_back(fmt::format("sum.add({}, 1, cw::ByteOrder::little)", format_hex(byte)));
  }
  return steps;
}

Json checksum_view(const Message& message, const Signal& signal) {
  const Checksum& checksum = signal.checksum.value();
  const unsigned width = signal.layout.width;
  return {{"type", checksum.method == Checksum::Method::crc
                       ? fmt::format("cw::Crc<{}, {}, {}>", width, format_hex(checksum.polynomial),
                                     checksum.reflected)
                       : fmt::format("cw::ByteSum<{}, {}>", width,
                                     checksum.method != Checksum::Method::sum)},
          {"initial", format_hex(checksum.initial)},
          {"final_xor", format_hex(checksum.final_xor)},
          {"bits", bits_type(signal.layout, false)},
          {"steps", checksum_steps(message, signal)}};
}

Json message_view(const Model& model, const Message& message) {
  std::vector<std::size_t> order(message.signals.size());
  std::iota(order.begin(), order.end(), 0);
  const auto view = [&](std::size_t signal) { return signal_view(message, signal); };
  std::vector<Member> members;
  for (const Signal& signal : message.signals) {
    members.push_back(
        {signal, signal.type, cpp::Field{signal}, signal.resting_code(), describe_signal(signal)});
  }
  const auto checksum = message.checksum();
  const Rational fill = message.is_long()
                            ? Rational{message.fill}
                            : (Rational::power_of_two(8 * message.length) - 1) / 255 * message.fill;
  std::stable_sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) {
    return message.selectors_of(a).size() < message.selectors_of(b).size();
  });
  const std::string candidate =
      fmt::format("From {}{}.", model.roles[message.sender].name,
                  message.period ? ", every " + format_duration(*message.period) : "");
  return {{"type", cpp::type_name(message.name)},
          {"comment", cpp::comment_lines(message.trace, candidate)},
          {"index", position_of(message, model.messages)},
          {"id", format_hex(message.id, 3)},
          {"extended", message.extended ? "true" : "false"},
          {"bus", message.bus},
          {"length", message.length},
          {"shortest", message.shortest_length()},
          {"is_long", message.is_long()},
          {"is", message.j1939 ? "cw::j1939::is" : "cw::is"},
          {"fill", message.fill != 0 ? format_hex(fill) : "0"},
          {"checksum", checksum ? checksum_view(message, message.signals[*checksum]) : Json{}},
          {"members", declarations_of(members)},
          {"selectors_first", each(order, view)}};
}

/// The headers of the runtime that only some models need.
std::set<std::string> headers_for(const Model& model) {
  std::set<std::string> headers;
  const auto need = [&](bool is_needed, const char* header) {
    if (is_needed) {
      headers.insert(header);
    }
  };
  for (const Message& message : model.messages) {
    need(message.j1939.has_value(), "cw/j1939.hpp");
    need(message.is_long() || message.fill != 0 || message.checksum(), "cw/layouts.hpp");
    need(message.counter() || message.checksum(), "cw/integrity.hpp");
    for (const Signal& signal : message.signals) {
      need(signal.layout.is_bcd, "cw/layouts.hpp");
      need(is_element(signal.name), "cw/arrays.hpp");
    }
  }
  for (const Role& role : model.roles) {
    for (const auto& group : role.port_groups()) {
      for (const Port& port : *group.second) {
        need(is_element(port.name), "cw/arrays.hpp");
      }
    }
  }
  return headers;
}

Json enumeration_view(const std::shared_ptr<const Enumeration>& enumeration) {
  return {{"type", cpp::type_name(enumeration->name)},
          {"comment", cpp::comment_lines(enumeration->trace)},
          {"raw_type", cpp::integer_type(enumeration->carried)},
          {"labels", each(enumeration->labels, [](const Label& label) {
             return Json{{"name", cpp::identifier(label.name)}, {"code", cpp::literal(label.code)}};
           })}};
}

}  // namespace

std::string selection_test(const Message& message, std::size_t signal) {
  return join_each(message.selectors_of(signal), " && ", [&](const Multiplexing* multiplexing) {
    const std::string test = join_each(multiplexing->codes, " || ", [&](const Interval& span) {
      return span_test(message.signals[multiplexing->selector], span);
    });
    return multiplexing->codes.size() > 1 ? "(" + test + ")" : test;
  });
}

Json members_view(const std::vector<Port>& ports) {
  std::vector<Member> members;
  members.reserve(ports.size());
  for (const Port& port : ports) {
    members.push_back({port, port.type, cpp::Field{port}, port.initial,
                       port.type.kind == Kind::number ? port.type.describe() + "." : ""});
  }
  return declarations_of(members);
}

std::string rolling_type(const RollingCounter& counter) {
  return fmt::format("cw::Rolling<{}, {}, {}>", counter.codes.low.str(), counter.modulus(),
                     counter.max_step);
}

Json messages_view(const Model& model) {
  return {{"title", cpp::comment_lines(model.title)},
          {"headers", headers_for(model)},
          {"buses", each(model.buses,
                         [&](const Bus& bus) {
                           return Json{{"name", cpp::type_name(bus.name)},
                                       {"index", position_of(bus, model.buses)},
                                       {"bitrate", bus.bitrate}};
                         })},
          {"enums", each(model.enumerations, enumeration_view)},
          {"messages", each(model.messages,
                            [&](const Message& message) { return message_view(model, message); })}};
}

}  // namespace cw
