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
  const std::string spaced = replace_all(one_line(text) + '"', "\\\"", "\\ \"");
  return '"' + replace_all(spaced.substr(0, spaced.size() - 1), "\"", "\\\"") + '"';
}

bool is_dbc_name(const std::string& name) {
  static const std::set<std::string> kWords = {"VERSION", "FILTER", "INT",  "HEX",
                                               "FLOAT",   "STRING", "ENUM", kNoNode};
  const bool is_section_mark =
      name.back() == '_' && std::none_of(name.begin(), name.end(), is_lower);
  return name.size() <= kLongestDbcName && kWords.count(name) == 0 && !is_section_mark;
}

/// A name that a DBC cannot hold is cut short and numbered. An attribute then gives it in full.
template <class Items>
std::vector<std::string> dbc_names(const Items& items) {
  std::vector<std::string> names = names_of(items);
  std::set<std::string> taken{names.begin(), names.end()};
  unsigned number = 0;
  for (std::string& name : names) {
    const std::string stem = name.substr(0, kLongestDbcName - 5);
    for (bool is_free = is_dbc_name(name); !is_free; is_free = taken.insert(name).second) {
      name = fmt::format("{}_{:04}", stem, number++);
    }
  }
  return names;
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
  if (selects && names[index] != message.signals[index].name) {
    view["long_name"] = "";
    view["comment"] =
        dbc_comment(message.signals[index].trace, "In full: " + message.signals[index].name);
  }
  view["multiplexing"] = mark.empty() ? "" : " " + mark;
  view["selection"] =
      !link || is_plainly_multiplexed(message)
          ? ""
          : names[link->selector] + " " + join_each(link->codes, ", ", [](const Interval& span) {
              return span.low.str() + "-" + span.high.str();
            });
}

Json dbc_signal(const Model& model, const Signal& signal, const std::string& name) {
  const Type type = signal.own_type();
  const auto shown = [&](const Rational& value) { return (value / type.unit.factor).decimal(); };
  const Layout& layout = signal.layout;
  const std::vector<Label>& labels =
      type.kind == Kind::choice ? type.enumeration->labels : type.reserved;
  return {{"name", name},
          {"long_name", name == signal.name ? "" : signal.name},
          {"layout",
           fmt::format("{}|{}@{}{}", layout.position(layout.big_endian ? layout.width - 1 : 0),
                       layout.width, layout.big_endian ? 0 : 1, layout.is_signed ? '-' : '+')},
          {"scale", shown(type.step)},
          {"offset", shown(type.offset)},
          {"low", shown(type.values().low)},
          {"high", shown(type.values().high)},
          {"unit", dbc_string(type.unit.symbol)},
          {"start_value", signal.resting_code() == 0 ? "" : signal.resting_code().str()},
          {"comment", dbc_comment(signal.trace, model.describe_scales(signal))},
          {"labels", join_each(labels, " ", [](const Label& label) {
             return label.code.str() + " " + dbc_string(label.name);
           })}};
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
          {"long_name", name == message.name ? "" : message.name},
          {"length", message.length},
          {"sender", nodes[message.sender]},
          {"receivers", receivers.empty() ? kNoNode : join(receivers, ",")},
          {"period", message.period.value_or(0)},
          {"comment", dbc_comment(message.trace)},
          {"signals", signals}};
}

}  // namespace

Json dbc_view(const Model& model, std::size_t bus) {
  const std::vector<std::string> nodes = dbc_names(model.roles);
  const std::vector<std::string> names = dbc_names(model.messages);
  Json messages = Json::array();
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (model.messages[i].bus == bus) {
      messages.push_back(dbc_message(model, i, names[i], nodes));
    }
  }
  return {{"title", dbc_string(model.title.empty() ? model.name : model.title)},
          {"database", model.name + (model.buses.size() > 1 ? "_" + model.buses[bus].name : "")},
          {"bitrate", model.buses[bus].bitrate},
          {"nodes", each(model.roles,
                         [&](const Role& role) {
                           const std::string& name = nodes[position_of(role, model.roles)];
                           return Json{{"name", name},
                                       {"long_name", name == role.name ? "" : role.name},
                                       {"comment", dbc_comment(role.trace)}};
                         })},
          {"messages", messages}};
}

}  // namespace cw
