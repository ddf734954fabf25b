// One bus as a DBC file.
#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "codegen/emit/views.hpp"
#include "codegen/support/strings.hpp"

namespace cw {
namespace {

constexpr std::size_t kLongestDbcName = 32;
constexpr std::uint32_t kExtendedMark = 0x80000000;
constexpr const char* kNoNode = "Vector__XXX";

/// Readers take a backslash before a quote as an escape, and know no other.
std::string dbc_string(const std::string& text) {
  const std::string spaced = replace_all(printable(text) + '"', "\\\"", "\\ \"");
  return '"' + replace_all(spaced.substr(0, spaced.size() - 1), "\"", "\\\"") + '"';
}

bool is_dbc_name(const std::string& name) {
  static const std::set<std::string> kWords = {"VERSION", "FILTER", "INT",  "HEX",
                                               "FLOAT",   "STRING", "ENUM", kNoNode};
  const bool is_section_mark =
      name.back() == '_' && std::none_of(name.begin(), name.end(), is_lower);
  const bool is_word =
      !is_digit(name.front()) && std::all_of(name.begin(), name.end(), is_word_character);
  return is_word && name.size() <= kLongestDbcName && kWords.count(name) == 0 && !is_section_mark;
}

std::string full_name(const Item& item) { return flat_name(item.outer_name()); }

/// A name that a DBC cannot hold is cut short and numbered. An attribute then gives it in full.
template <class Items>
std::vector<std::string> dbc_names(const Items& items) {
  std::set<std::string> taken;
  for (const Item& item : items) {
    taken.insert(full_name(item));
  }
  std::vector<std::string> names;
  std::set<std::string> given;
  unsigned number = 0;
  for (const Item& item : items) {
    std::string& name = names.emplace_back(full_name(item));
    const std::string stem = flat_name(item.name).substr(0, kLongestDbcName - 5);
    for (bool is_free = is_dbc_name(name) && given.insert(name).second; !is_free;
         is_free = taken.insert(name).second) {
      name = fmt::format("{}_{:04}", stem, number++);
    }
  }
  return names;
}

std::string long_name(const Item& item, const std::string& name) {
  return name == full_name(item) ? "" : dbc_string(full_name(item));
}

std::string dbc_comment(const Trace& trace, const std::string& more = "") {
  const std::string text = one_line(trace.doc + " " + more);
  return text.empty() ? "" : dbc_string(text);
}

/// One selector with one code for each signal needs no SG_MUL_VAL_.
bool is_plainly_multiplexed(const Message& message) {
  std::set<std::size_t> selectors;
  for (const Signal& signal : message.signals) {
    if (const auto& link = signal.multiplexing) {
      selectors.insert(link->selector);
      if (link->codes.size() > 1 || link->codes.front().low != link->codes.front().high) {
        return false;
      }
    }
  }
  return selectors.size() <= 1;
}

void add_multiplexing(Json& view, const Message& message, std::size_t index,
                      const std::vector<std::string>& names) {
  const bool selects =
      std::any_of(message.signals.begin(), message.signals.end(), [&](const Signal& other) {
        return other.multiplexing && other.multiplexing->selector == index;
      });
  const auto& link = message.signals[index].multiplexing;
  const std::string mark = (link ? "m" + link->codes.front().low.str() : "") + (selects ? "M" : "");
  // cantools loses the signals of a selector that has a long name, so a comment gives that instead.
  if (selects && names[index] != full_name(message.signals[index])) {
    view["long_name"] = "";
    view["comment"] =
        dbc_comment(message.signals[index].trace, "In full: " + full_name(message.signals[index]));
  }
  view["multiplexing"] = mark.empty() ? "" : " " + mark;
  view["selection"] =
      !link || is_plainly_multiplexed(message)
          ? ""
          : names[link->selector] + " " + join_each(link->codes, ", ", [](const Interval& span) {
              return span.low.str() + "-" + span.high.str();
            });
}

void add_float(Json& view, const FloatCoding& coding, unsigned width) {
  const auto is_decimal = [](const std::optional<FloatCoding::Number>& number) {
    return number && number->text.find_first_of("xXiI") == std::string::npos;
  };
  const bool has_limits = is_decimal(coding.low) && is_decimal(coding.high);
  view.update({{"value_type", width / 32},
               {"scale", coding.factor.decimal()},
               {"offset", coding.offset.decimal()},
               {"low", has_limits ? coding.low.value().text : "0"},
               {"high", has_limits ? coding.high.value().text : "0"},
               {"unit", dbc_string(coding.unit)},
               {"start_value", is_decimal(coding.usual) ? coding.usual.value().text : ""}});
}

/// A DBC has no BCD. With a scale, other tools would show wrong values, so it is a raw count.
void add_bcd(Json& view, const Model& model, const Signal& signal) {
  const auto text = [&](const char* key) { return view[key].get<std::string>(); };
  const std::string& unit = signal.type.unit.symbol;
  view["attributes"]["BcdValue"] = dbc_string(one_line(fmt::format(
      "{} {} {} {} {}", text("scale"), text("offset"), text("low"), text("high"), unit)));
  view["comment"] =
      dbc_comment(signal.trace,
                  model.describe_scales(signal) +
                      (signal.trace.doc.find("BCD") == std::string::npos ? " Coded in BCD." : ""));
  view.update({{"scale", "1"}, {"offset", "0"}, {"low", "0"}, {"high", "0"}, {"unit", "\"\""}});
}

Json dbc_signal(const Model& model, const Signal& signal, const std::string& name) {
  const Type type = signal.own_type();
  const auto shown = [&](const Rational& value) { return (value / type.unit.factor).decimal(); };
  const Layout& layout = signal.layout;
  std::vector<Label> labels = type.kind == Kind::choice ? type.enumeration->labels : type.named;
  labels.insert(labels.end(), type.reserved.begin(), type.reserved.end());
  const auto bits = [&](const Rational& code) {
    return (layout.is_bcd ? Layout::to_bcd(code, layout.width) : code).str();
  };
  Json view = {{"name", name},
               {"attributes", Json::object()},
               {"long_name", long_name(signal, name)},
               {"value_type", 0},
               {"layout",
                fmt::format("{}|{}@{}{}", layout.position(layout.big_endian ? layout.width - 1 : 0),
                            layout.width, layout.big_endian ? 0 : 1,
                            layout.is_signed || type.floating ? '-' : '+')},
               {"scale", shown(type.step)},
               {"offset", shown(type.offset)},
               {"low", shown(type.values().low)},
               {"high", shown(type.values().high)},
               {"unit", dbc_string(type.unit.symbol)},
               {"start_value", signal.resting_code() == 0 ? "" : bits(signal.resting_code())},
               {"comment", dbc_comment(signal.trace, model.describe_scales(signal))},
               {"labels", join_each(labels, " ", [&](const Label& label) {
                  return bits(label.code) + " " + dbc_string(label.known_as.value_or(label.name));
                })}};
  if (type.floating) {
    add_float(view, *type.floating, layout.width);
  } else if (layout.is_bcd) {
    add_bcd(view, model, signal);
  } else if (signal.counter) {
    view["attributes"]["CounterMaxStep"] = signal.counter->max_step;
  } else if (signal.checksum) {
    view["attributes"]["Checksum"] = dbc_string(signal.checksum->describe());
  }
  return view;
}

/// What a plain DBC has no place for. `import` reads these back.
Json message_attributes(const Message& message, bool has_j1939) {
  constexpr int kExtendedFormat = 1;
  constexpr int kJ1939Format = 3;
  Json attributes = Json::object();
  if (has_j1939 && message.extended) {
    attributes["VFrameFormat"] = message.j1939 ? kJ1939Format : kExtendedFormat;
  }
  if (message.least_length) {
    attributes["ShortestLength"] = *message.least_length;
  }
  if (message.fill != 0) {
    attributes["FillByte"] = message.fill;
  }
  if (const auto& group = message.j1939; group && message.is_long()) {
    attributes["TransportPacketGap"] = group->packet_gap;
    if (!j1939::is_addressed(group->pgn)) {
      attributes["TransportDestination"] = group->destination;
    }
  }
  return attributes;
}

Json dbc_message(const Model& model, std::size_t index, const std::string& name,
                 const std::vector<std::string>& nodes) {
  const Message& message = model.messages[index];
  std::vector<std::string> receivers;
  for (std::size_t role = 0; role < nodes.size(); ++role) {
    if (model.roles[role].watches.count(index) != 0) {
      receivers.push_back(nodes[role]);
    }
  }
  const std::vector<std::string> names = dbc_names(message.signals);
  Json signals = Json::array();
  for (std::size_t i = 0; i < names.size(); ++i) {
    signals.push_back(dbc_signal(model, message.signals[i], names[i]));
    add_multiplexing(signals.back(), message, i, names);
  }
  return {{"id", message.id | (message.extended ? kExtendedMark : 0)},
          {"name", name},
          {"long_name", long_name(message, name)},
          {"length", message.length},
          {"sender", nodes[message.sender]},
          {"receivers", receivers.empty() ? kNoNode : join(receivers, ",")},
          {"period", message.period.value_or(0)},
          {"comment", dbc_comment(message.trace)},
          {"signals", signals}};
}

}  // namespace

Json dbc_view(const Model& model, std::size_t bus) {
  std::vector<std::string> nodes = dbc_names(model.roles);
  Json declared = Json::array();
  for (const Role& role : model.roles) {
    std::string& name = nodes[position_of(role, model.roles)];
    if (role.known_as == kNoNode) {
      name = kNoNode;
    } else {
      declared.push_back({{"name", name},
                          {"long_name", long_name(role, name)},
                          {"comment", dbc_comment(role.trace)}});
    }
  }
  const std::vector<std::string> names = dbc_names(model.messages);
  Json messages = Json::array();
  bool has_floats = false;
  const bool has_j1939 =
      std::any_of(model.messages.begin(), model.messages.end(),
                  [&](const Message& message) { return message.bus == bus && message.j1939; });
  std::set<std::string> attributes;
  const auto note_attributes = [&](const Json& owner) {
    for (const auto& attribute : owner["attributes"].items()) {
      attributes.insert(attribute.key());
    }
  };
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (model.messages[i].bus == bus && model.messages[i].service != Message::Service::transport) {
      messages.push_back(dbc_message(model, i, names[i], nodes));
      messages.back()["attributes"] = message_attributes(model.messages[i], has_j1939);
      note_attributes(messages.back());
      for (const Json& signal : messages.back()["signals"]) {
        note_attributes(signal);
      }
      for (const Signal& signal : model.messages[i].signals) {
        has_floats = has_floats || signal.type.floating;
      }
    }
  }
  return {{"title", dbc_string(model.title.empty() ? model.name : model.title)},
          {"database", model.name + (model.buses.size() > 1 ? "_" + model.buses[bus].name : "")},
          {"bitrate", model.buses[bus].bitrate},
          {"nodes", declared},
          {"has_floats", has_floats},
          {"attributes", attributes},
          {"messages", messages}};
}

}  // namespace cw
