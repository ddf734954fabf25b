#include "codegen/analyze/messages/read_integrity.hpp"

#include <fmt/format.h>

#include "codegen/analyze/expr/convert.hpp"
#include "codegen/support/strings.hpp"

namespace cw {
namespace {

constexpr unsigned kWidestCounter = 16;
constexpr unsigned kWidestChecksum = 32;

RollingCounter read_counter(const yaml::Node& node, const Signal& signal, Context& context) {
  RollingCounter counter{signal.type.codes};
  if (counter.modulus() < 2) {
    throw ModelError(node.location, "a counter needs at least two codes", "widen its range");
  }
  counter.max_step = counter.modulus() - 1;
  if (node.is_scalar()) {
    (void)yaml::choice_of(node, {"true"}, "counter");
    return counter;
  }
  const yaml::Mapping mapping{
      node, node.location, "the counter", {"max_step"}, context.diagnostics};
  if (const yaml::Node* most = mapping.find("max_step")) {
    counter.max_step = constant_integer(*most, {1, counter.max_step}, context).to_int64();
  }
  return counter;
}

void read_parameters_of(Checksum& checksum, const yaml::Node& node, unsigned width,
                        Context& context) {
  const bool is_crc = checksum.method == Checksum::Method::crc;
  const yaml::Mapping mapping{node,
                              node.location,
                              "the checksum",
                              {"polynomial", "initial", "final_xor", "reflected"},
                              context.diagnostics};
  const auto number = [&](const yaml::Node* value) {
    return static_cast<std::uint32_t>(
        value == nullptr
            ? 0
            : constant_integer(*value, Interval::of_bits(width, false), context).to_int64());
  };
  if (!is_crc) {
    mapping.refuse({"polynomial", "reflected"}, "a checksum that is no CRC");
  } else if (width < 8) {
    throw ModelError(node.location, "a CRC has 8 to 32 bits", "widen the signal");
  }
  checksum.polynomial = number(is_crc ? &mapping.require("polynomial", "0x1D") : nullptr);
  checksum.initial = number(mapping.find("initial"));
  checksum.final_xor = number(mapping.find("final_xor"));
  checksum.reflected =
      mapping.find("reflected") != nullptr && yaml::flag_of(*mapping.find("reflected"));
}

void read_coverage(Checksum& checksum, const yaml::Mapping& mapping, const Message& message,
                   Context& context) {
  const auto number = [&](const yaml::Node& value, unsigned last) {
    return static_cast<unsigned>(constant_integer(value, {0, last}, context).to_int64());
  };
  for (const yaml::Node* item : yaml::items_of(mapping.find("bytes"))) {
    const bool is_span = item->is_list() && item->items.size() == 2;
    const unsigned first = number(is_span ? *item->items[0] : *item, message.length - 1);
    const unsigned last = is_span ? number(*item->items[1], message.length - 1) : first;
    if (last < first || checksum.bytes.size() + last - first >= message.length) {
      throw ModelError(item->location, "these bytes run backward, or some are listed twice",
                       "write them as in [0, [2, 6]]");
    }
    for (unsigned place = first; place <= last; ++place) {
      checksum.bytes.push_back(place);
    }
  }
  for (const yaml::Node* byte : yaml::items_of(mapping.find("constant"))) {
    checksum.constant.push_back(static_cast<std::uint8_t>(number(*byte, 0xFF)));
  }
  const yaml::Node* id = mapping.find("id");
  const std::size_t order =
      id == nullptr ? 0 : yaml::choice_of(*id, {"false", "true", "little", "big"}, "byte order");
  if (order != 0 && message.addressing) {
    throw ModelError(id->location, "a checksum cannot cover an ID that rests on a start-up value",
                     "make the address a parameter");
  }
  checksum.id_big_endian = order == 0 ? std::nullopt : std::optional{order == 3};
}

Checksum read_checksum(const yaml::Node& node, const Message& message, const Layout& layout,
                       Context& context) {
  const std::vector<std::string> methods = {"crc", "sum", "xor"};
  const yaml::Node nothing{yaml::Node::Shape::empty, node.location};
  Checksum checksum;
  if (node.is_scalar()) {
    checksum.method = static_cast<Checksum::Method>(yaml::choice_of(node, methods, "checksum"));
    read_parameters_of(checksum, nothing, layout.width, context);
  } else {
    const yaml::Mapping mapping{node,
                                node.location,
                                "the checksum",
                                {"crc", "sum", "xor", "bytes", "id", "constant"},
                                context.diagnostics};
    const std::string method = mapping.one_of(methods);
    checksum.method = static_cast<Checksum::Method>(
        std::find(methods.begin(), methods.end(), method) - methods.begin());
    const yaml::Node& parameters = *mapping.find(method);
    read_parameters_of(checksum, to_lower(parameters.text) == "true" ? nothing : parameters,
                       layout.width, context);
    read_coverage(checksum, mapping, message, context);
  }
  const bool covers_all = checksum.bytes.empty();
  for (unsigned place = 0; covers_all && place < message.length; ++place) {
    if (layout.mask_in(place) != 0xFF) {
      checksum.bytes.push_back(place);
    }
  }
  return checksum;
}

}  // namespace

void read_integrity(const yaml::Mapping& mapping, const Message& message, Signal& signal,
                    Context& context) {
  if (mapping.find("counter") == nullptr && mapping.find("checksum") == nullptr) {
    return;
  }
  const std::string key = mapping.one_of({"counter", "checksum"});
  const yaml::Node& node = *mapping.find(key);
  const bool is_counter = key == "counter";
  if (to_lower(node.text) == "false") {
    return;
  }
  mapping.refuse({"scale", "offset", "values", "constant", "default", "multiplexed", "float"},
                 "'" + key + "'");
  const Layout& layout = signal.layout;
  const unsigned widest = is_counter ? kWidestCounter : kWidestChecksum;
  if (signal.type.kind != Kind::number || layout.is_signed || layout.is_bcd ||
      layout.width > widest) {
    throw ModelError(mapping.find("type")->location, fmt::format("a {} cannot have this type", key),
                     fmt::format("use u1 to u{}", widest));
  }
  if ((is_counter ? message.counter() : message.checksum()) ||
      layout.end_byte() > message.least_length.value_or(layout.end_byte())) {
    throw ModelError(
        node.location,
        fmt::format("a message has one {}, and it lies within the shortest length", key),
        "remove or move this one");
  }
  if (is_counter) {
    signal.counter = read_counter(node, signal, context);
  } else {
    mapping.refuse({"range", "reserved"}, "'checksum'");
    signal.checksum = read_checksum(node, message, layout, context);
  }
}

}  // namespace cw
