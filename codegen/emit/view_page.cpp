// The page that a reviewer compares with the specification. Each table is a list of rows of cells.
#include <fmt/format.h>

#include <map>

#include "codegen/emit/markdown.hpp"
#include "codegen/emit/traces.hpp"
#include "codegen/emit/views.hpp"
#include "codegen/model/hazard.hpp"
#include "codegen/support/frame_text.hpp"
#include "codegen/support/strings.hpp"

namespace cw {
namespace {

using markdown::code;
using markdown::text;
using Cells = std::vector<std::string>;

/// Appends the description and the references, which end most rows.
Cells with_trace(Cells cells, const Trace& trace) {
  cells.push_back(text(trace.doc + (trace.assumed.empty() ? "" : " (assumed)")));
  cells.push_back(text(join(trace.refs, ", ")));
  return cells;
}

std::string label_list(const std::vector<Label>& labels) {
  return join_each(labels, ", ", [](const Label& label) {
    return format_hex(label.code) + " " + code(label.name);
  });
}

/// A single item, or all the elements of an array or the parts of a long text.
template <class Element>
struct Run {
  const Element* first;
  const Element* last;

  [[nodiscard]] std::string name() const {
    const bool is_array = is_element(first->name) && first->type.whole_length == 0;
    return array_name(first->name) + (is_array ? fmt::format("[0 to {}]", last - first) : "");
  }
  [[nodiscard]] Type type() const {
    Type whole = first->type;
    whole.length = std::max(whole.length, whole.whole_length);
    return whole;
  }
};

template <class Element>
std::vector<Run<Element>> runs_of(const std::vector<Element>& items) {
  std::vector<Run<Element>> runs;
  for (const Element& item : items) {
    if (element_index(item.name) == 0 || runs.empty()) {
      runs.push_back({&item, &item});
    }
    runs.back().last = &item;
  }
  return runs;
}

std::string signal_values(const Model& model, const Message& message, const Run<Signal>& run) {
  const Signal& signal = *run.first;
  const Type type = run.type();
  Cells parts{type.kind == Kind::choice ? label_list(type.enumeration->labels)
                                        : text(type.describe())};
  if (signal.constant) {
    const auto hex = [](const Rational& value) { return format_hex(value); };
    parts = {"always " + hex(*signal.constant) +
             (signal.accepted.empty()
                  ? ""
                  : "; also accepted: " + join_each(signal.accepted, ", ", hex))};
  }
  if (signal.scale_choice) {
    parts = {text(model.describe_scales(signal))};
  }
  if (signal.counter) {
    parts.push_back(fmt::format("a counter, which may step by up to {}", signal.counter->max_step));
  } else if (signal.checksum) {
    parts = {"the checksum " + code(signal.checksum->describe())};
  }
  if (type.offset != 0) {
    parts.push_back("offset " + text(type.unit.format(type.offset)));
  }
  if (!type.reserved.empty()) {
    parts.push_back("reserved: " + label_list(type.reserved));
  }
  if (std::optional<Multiplexing> link = signal.multiplexing) {
    const Signal& selector = message.signals[link->selector];
    if (!run.last->multiplexing.value().selects(link->codes.front().low)) {
      link->codes.back().high = run.last->multiplexing.value().codes.back().high;
      parts.push_back(fmt::format(
          "{} on each page", std::count_if(run.first, run.last, [&](const Signal& element) {
            return element.multiplexing.value().selects(link->codes.front().low);
          })));
    }
    parts.push_back("only while " + code(selector.name) + " is " +
                    text(join_each(link->codes, ", ", [&](const Interval& span) {
                      return selector.type.format(span.low) +
                             (span.low == span.high ? ""
                                                    : " to " + selector.type.format(span.high));
                    })));
  }
  return join(parts, "; ");
}

Cells signal_row(const Model& model, const Message& message, const Run<Signal>& run) {
  const Signal& signal = *run.first;
  const Layout& layout = signal.layout;
  const bool spans_bytes = layout.end_byte() > layout.byte + 1;
  const std::string order = layout.big_endian ? ", big-endian" : ", little-endian";
  unsigned end = 0;
  for (const Signal* element = run.first; element <= run.last; ++element) {
    end = std::max(end, element->layout.end_byte());
  }
  return with_trace(
      {code(run.name()),
       std::to_string(layout.byte) + (end > layout.byte + 1 ? fmt::format("-{}", end - 1) : ""),
       std::to_string(layout.bit),
       signal.type_name() + (spans_bytes && signal.type.kind != Kind::text ? order : ""),
       signal_values(model, message, run)},
      signal.trace);
}

std::string framing_of(const Message& message) {
  Cells sentences;
  if (const auto& group = message.j1939) {
    sentences.push_back(
        fmt::format("It is J1939 PGN {}, from address {} to {}{}.", format_hex(group->pgn, 4),
                    format_hex(message.id & 0xFFU),
                    group->destination == j1939::kGlobal ? "all" : format_hex(group->destination),
                    message.is_long() ? ", and goes by transport" : ""));
  }
  if (message.addressing) {
    sentences.emplace_back("The ID follows a start-up value, and this one is the default.");
  }
  if (message.fill != 0) {
    sentences.push_back(fmt::format("Unused bits are filled from {}.", format_hex(message.fill)));
  }
  return join(sentences, " ");
}

Json page_message(const Model& model, const Message& message) {
  const std::string facts =
      fmt::format("ID 0x{} ({} bits), {}{}, from {}{}{}.", format_id(message.id, message.extended),
                  message.extended ? 29 : 11,
                  message.least_length ? fmt::format("{} to ", *message.least_length) : "",
                  counted(message.length, "byte"), code(model.roles[message.sender].name),
                  message.period ? ", every " + format_duration(*message.period) : "",
                  model.buses.size() > 1 ? ", on " + code(model.buses[message.bus].name) : "");
  return {{"name", code(message.name)},
          {"doc", one_line(facts + " " + framing_of(message) + " " + text(message.trace.doc))},
          {"signals", each(runs_of(message.signals), [&](const Run<Signal>& run) {
             return signal_row(model, message, run);
           })}};
}

std::string describe_request(const Device& device, const SdoRequest& request) {
  const std::string name = device.peers[request.peer].name + "." + request.entry.name;
  return (request.is_write ? "write " + code(name + " = " + request.value.text)
                           : "read " + code(name)) +
         (request.condition.text.empty() ? "" : " if " + code(request.condition.text)) +
         (request.is_optional ? " (optional)" : "");
}

/// Omits the actions that the compiler adds implicitly.
std::string describe_actions(const Role& role, const std::vector<Action>& actions) {
  Cells words;
  for (const Action& action : actions) {
    if (action.verb == Action::Verb::send) {
      words.push_back("send " + code(action.value.text));
    } else if (action.verb == Action::Verb::command) {
      words.push_back("NMT " + code(action.value.text) + " to " +
                      code(role.devices[action.device].peers[action.target].name));
    } else if (action.verb == Action::Verb::set && !action.value.text.empty()) {
      words.push_back(code(role.variables[action.target].name + " = " + action.value.text));
    }
    for (std::size_t i = action.target; action.verb == Action::Verb::start_job && i < action.end;
         ++i) {
      words.push_back(
          describe_request(role.devices[action.device], role.devices[action.device].requests[i]));
    }
  }
  return join(words, ", ");
}

/// As the model writes it. The bytes of octets or of a UTF-16 string are not text.
std::string string_default(const DictionaryEntry& entry) {
  for (const auto& [key, value] : entry.eds) {
    if (key == "DefaultValue" && value) {
      return *value;
    }
  }
  return entry.given_type == 0 || entry.given_type == data_type::kVisibleString ? entry.text : "";
}

Json page_device(const Role& role, const Device& device) {
  Json pdos = Json::array();
  for (const auto& [sort, list, first] :
       {std::tuple{"RPDO", &device.rpdos, 0x13FFU}, std::tuple{"TPDO", &device.tpdos, 0x17FFU}}) {
    for (const Pdo& pdo : *list) {
      if (pdo.present) {
        pdos.push_back(with_trace(
            {sort + std::to_string(pdo.number), code(pdo.name),
             format_hex(device.entries.at(address_of(first + pdo.number, 1)).initial.value().usual,
                        8),
             join_each(pdo.mapping, ", ",
                       [&](Address address) { return code(device.entries.at(address).name); }),
             code(pdo.condition.text)},
            pdo.trace));
      }
    }
  }
  Json objects = Json::array();
  for (const DictionaryEntry* entry : device.listed()) {
    if (entry->index() < 0x1200 || entry->index() >= 0x1C00) {
      const bool is_plain = entry->type.kind == Kind::number && entry->index() < 0x2000;
      const std::string usual = !entry->initial
                                    ? string_default(*entry)
                                    : (is_plain ? format_hex(entry->initial->usual)
                                                : entry->type.format(entry->initial->usual));
      objects.push_back(
          with_trace({format_address(entry->address), code(entry->name), entry->access_name(),
                      entry->text.empty() ? text(entry->type.describe()) : "text", text(usual)},
                     entry->trace));
    }
  }
  return {{"node_id", role.config[device.node_id].initial.str()},
          {"self_starting", device.self_starting},
          {"condition", code(device.condition.text)},
          {"objects", objects},
          {"pdos", pdos},
          {"emergencies", each(device.emergencies, [](const Emergency& emergency) {
             return with_trace({code(emergency.name), format_hex(emergency.code, 4),
                                code(emergency.condition.text), emergency.failure ? "yes" : "no"},
                               emergency.trace);
           })}};
}

Cells state_row(const Role& role, const State& state) {
  Cells does;
  for (const Setting& setting : state.settings) {
    does.push_back(code(setting.target + " = " + setting.text));
  }
  for (const auto& [when, actions] :
       {std::pair{"on entry ", &state.entry}, std::pair{"on exit ", &state.exit}}) {
    if (const std::string words = describe_actions(role, *actions); !words.empty()) {
      does.push_back(when + words);
    }
  }
  const bool is_whole = &state == role.states.data();
  return with_trace(
      {is_whole ? "any" : code(state.name),
       state.parent == 0 ? "" : code(role.states[state.parent].name), join(does, "; ")},
      state.trace);
}

Cells transition_row(const Role& role, const Transition& transition) {
  return with_trace({std::to_string(position_of(transition, role.transitions) + 1),
                     transition.source == 0 ? "any" : code(role.states[transition.source].name),
                     code(transition.trigger) + (transition.switched_off ? " (switched off)" : ""),
                     transition.target ? code(role.states[*transition.target].name) : "",
                     describe_actions(role, transition.actions)},
                    transition.trace);
}

Cells let_row(const Setting& let) {
  return with_trace({code(let.target), code(let.text)}, let.trace);
}

Cells imported_row(const ImportedItem& item) {
  return with_trace({code(item.name), code(item.origin)}, item.trace);
}

Json page_role(const Model& model, const Role& role) {
  Json ports = Json::array();
  for (const auto& [sort, group] : role.port_groups()) {
    for (const Run<Port>& run : runs_of(*group)) {
      const Port& port = *run.first;
      if (port.origin == Port::Origin::declared) {
        ports.push_back(
            with_trace({code(run.name()), sort + std::string{port.is_stored ? ", stored" : ""},
                        text(run.type().describe()), text(port.type.format(port.initial))},
                       port.trace));
      }
    }
  }
  return {
      {"name", code(role.name)},
      {"doc", text(role.trace.doc)},
      {"ports", ports},
      {"parts", each(role.parts, imported_row)},
      {"logs", each(role.logs,
                    [](const Log& log) {
                      const std::string what =
                          log.sort_name() +
                          (log.amount.expr ? " of " + code(log.amount.text) + " while " : " of ") +
                          code(log.condition.text);
                      return with_trace(
                          {code(log.name),
                           what + (log.cell.text.empty() ? "" : ", by " + code(log.cell.text)),
                           text(join(log.cells, "; "))},
                          log.trace);
                    })},
      {"devices",
       each(role.devices, [&](const Device& device) { return page_device(role, device); })},
      {"lets", each(role.lets, let_row)},
      {"sends", each(role.transmissions,
                     [&](const Transmission& sent) {
                       const std::string& condition = sent.condition.text;
                       return with_trace({code(model.messages[sent.message].name),
                                          condition.empty() ? "always" : code(condition)},
                                         sent.trace);
                     })},
      {"diagram", markdown::diagram(role)},
      {"states", each(role.states, [&](const State& state) { return state_row(role, state); })},
      {"transitions",
       each(role.transitions, [&](const Transition& t) { return transition_row(role, t); })}};
}

Cells hazard_row(const Model& model, const HazardCover& cover) {
  const Hazard& hazard = kHazards[cover.hazard];
  const std::string properties = join_each(
      cover.properties, ", ", [&](std::size_t i) { return code(model.properties[i].name); });
  const std::string otherwise =
      cover.is_open() ? "**Not covered**" : "No property. " + text(cover.reason);
  return {code(hazard.name) + ": " + text(hazard.meaning), code(model.roles[cover.role].name),
          properties.empty() ? otherwise : properties};
}

Cells table_row(const Table& table) {
  return with_trace({code(table.name), text(join_each(table.points, "; ",
                                                      [&](const auto& point) {
                                                        return table.units[0].format(point.first) +
                                                               " gives " +
                                                               table.units[1].format(point.second);
                                                      }))},
                    table.trace);
}

Cells wire_row(const Model& model, const SignalWire& wire) {
  const Role& from = model.roles[wire.from];
  const Role& to = model.roles[wire.to];
  const Port& input = to.inputs[wire.input];
  return with_trace({code(wire.name), code(from.name + "." + from.outputs[wire.output].name),
                     code(to.name + "." + input.name), text(input.type.format(input.initial))},
                    wire.trace);
}

void add_traceability(Json& view, const Model& model) {
  std::map<std::string, Cells, decltype(&section_precedes)> sections{section_precedes};
  view["assumptions"] = Json::array();
  for (const Traced& item : gather_traces(model)) {
    const std::string name = item.noun + " " + code(item.name);
    for (const std::string& ref : item.trace->refs) {
      sections[ref].push_back(name);
    }
    if (!item.trace->assumed.empty()) {
      view["assumptions"].push_back(
          Cells{name + (item.detail.empty() ? "" : " (" + text(item.detail) + ")"),
                text(item.trace->assumed)});
    }
  }
  view["references"] = each(sections, [](const auto& section) {
    return Cells{text(section.first), join(section.second, ", ")};
  });
}

}  // namespace

Json page_view(const Model& model) {
  const auto item_row = [](const Item& item) { return with_trace({code(item.name)}, item.trace); };
  Json view = {
      {"title", text(model.title.empty() ? model.name : model.title)},
      {"files", join_each(model.files, ", which extends ", code)},
      {"specification", text(model.specification)},
      {"doc", text(model.trace.doc)},
      {"buses", join_each(model.buses, ", ",
                          [&](const Bus& bus) {
                            return (model.buses.size() > 1 ? code(bus.name) + " at " : "") +
                                   Rational{bus.bitrate, 1000}.str() + " kbit/s";
                          })},
      {"uses", each(model.uses, imported_row)},
      {"parameters",
       each(model.parameters,
            [](const Parameter& parameter) {
              return with_trace({code(parameter.name), text(parameter.value)}, parameter.trace);
            })},
      {"tables", each(model.tables, table_row)},
      {"wires", each(model.wires, [&](const SignalWire& wire) { return wire_row(model, wire); })},
      {"messages", each(model.messages, [&](const Message& m) { return page_message(model, m); })},
      {"roles", each(model.roles, [&](const Role& role) { return page_role(model, role); })},
      {"lets", each(model.lets, let_row)},
      {"properties", each(model.properties,
                          [&](const Property& property) {
                            return with_trace(
                                {code(property.name),
                                 property.role ? code(model.roles[*property.role].name) : "all",
                                 code(Model::describe(property))},
                                property.trace);
                          })},
      {"hazards", each(hazard_table(model),
                       [&](const HazardCover& cover) { return hazard_row(model, cover); })},
      {"faults", each(model.audit.faults,
                      [&](const FaultRule& fault) {
                        return with_trace({code(fault.name), text(model.name_of(fault.blamed)),
                                           code(model.auditor.probes[fault.probe].text)},
                                          fault.trace);
                      })},
      {"scenarios", each(model.scenarios, item_row)},
      {"hardware", each(model.hardware, item_row)},
      {"notes", each(model.notes, item_row)}};
  add_traceability(view, model);
  return view;
}

}  // namespace cw
