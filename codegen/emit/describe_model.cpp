// The resolved model as JSON, for users' scripts. Numbers that may not fit a double are exact text.
#include "codegen/emit/views.hpp"

namespace cw {
namespace {

Json item_json(const Item& item) {
  return {{"name", item.name},
          {"doc", item.trace.doc},
          {"ref", item.trace.refs},
          {"assumed", item.trace.assumed}};
}

Json item_json(const Item& item, const Json& more) {
  Json json = item_json(item);
  json.update(more);
  return json;
}

Json labels_json(const std::vector<Label>& labels) {
  Json json = Json::object();
  for (const Label& label : labels) {
    json[label.name] = label.code.str();
  }
  return json;
}

Json type_json(const Type& type) {
  switch (type.kind) {
    case Kind::flag:
      return {{"kind", "bool"}};
    case Kind::choice:
      return {{"kind", "choice"}, {"values", labels_json(type.enumeration->labels)}};
    case Kind::text:
      return {{"kind", "text"}, {"length", type.length}};
    case Kind::number:
      break;
  }
  const auto shown = [&](const Rational& value) { return (value / type.unit.factor).str(); };
  return {{"kind", "number"},
          {"unit", type.unit.symbol},
          {"scale", shown(type.step)},
          {"offset", shown(type.offset)},
          {"minimum", shown(type.values().low)},
          {"maximum", shown(type.values().high)},
          {"reserved", labels_json(type.reserved)},
          {"labels", labels_json(type.named)},
          {"float", type.floating != nullptr}};
}

Json signal_json(const Model& model, const Message& message, const Signal& signal) {
  const Layout& layout = signal.layout;
  Json json = item_json(signal, {{"byte", layout.byte},
                                 {"bit", layout.bit},
                                 {"width", layout.width},
                                 {"signed", layout.is_signed},
                                 {"byte_order", layout.big_endian ? "big" : "little"}});
  json.update(type_json(signal.type));
  if (signal.constant) {
    json["constant"] = signal.constant->str();
  }
  if (layout.is_bcd) {
    json["bcd"] = true;
  }
  if (signal.counter) {
    json["counter"] = {{"max_step", signal.counter->max_step}};
  } else if (signal.checksum) {
    json["checksum"] = signal.checksum->describe();
  }
  if (const auto& link = signal.multiplexing) {
    json["multiplexed"] = {{"by", message.signals[link->selector].name},
                           {"on", each(link->codes, [](const Interval& span) {
                              return Json::array({span.low.str(), span.high.str()});
                            })}};
  }
  if (const auto& choice = signal.scale_choice) {
    json["scale_by"] =
        model.messages[choice->selector.message].name + "." + model.signal(choice->selector).name;
    for (const ScaleChoice::Option& option : choice->options) {
      json["scales"][option.code.str()] = (option.step / signal.type.unit.factor).str();
    }
  }
  return json;
}

Json message_json(const Model& model, const Message& message) {
  return item_json(message,
                   {{"bus", model.buses[message.bus].name},
                    {"id", message.id},
                    {"extended", message.extended},
                    {"from", model.roles[message.sender].name},
                    {"every_ms", message.period ? Json(*message.period) : Json()},
                    {"length", message.length},
                    {"shortest_length", message.shortest_length()},
                    {"fill", message.fill},
                    {"j1939", message.j1939 ? Json{{"pgn", message.j1939->pgn},
                                                   {"source", message.id & 0xFFU},
                                                   {"destination", message.j1939->destination}}
                                            : Json()},
                    {"signals", each(message.signals, [&](const Signal& signal) {
                       return signal_json(model, message, signal);
                     })}});
}

Json role_json(const Role& role) {
  const auto port = [](const Port& item) { return item_json(item, type_json(item.type)); };
  const auto state_name = [&](std::size_t state) {
    return state == 0 ? Json() : Json(role.states[state].name);
  };
  Json states = each(role.states, [&](const State& state) {
    return item_json(state, {{"parent", state_name(state.parent)}, {"parallel", state.parallel}});
  });
  states.erase(0);
  return item_json(
      role,
      {{"inputs", each(role.inputs, port)},
       {"outputs", each(role.outputs, port)},
       {"variables", each(role.variables, port)},
       {"config", each(role.config, port)},
       {"canopen", each(role.devices,
                        [&](const Device& device) {
                          return Json{
                              {"node_id", role.config[device.node_id].initial.to_int64()},
                              {"entries", each(device.listed(), [](const DictionaryEntry* entry) {
                                 Json json = item_json(*entry, {{"index", entry->index()},
                                                                {"subindex", entry->subindex()},
                                                                {"access", entry->access_name()},
                                                                {"size", entry->size()}});
                                 json.update(type_json(entry->type));
                                 return json;
                               })}};
                        })},
       {"logs", each(role.logs,
                     [](const Log& log) {
                       return item_json(log, {{"sort", log.sort_name()}, {"cells", log.cells}});
                     })},
       {"states", states},
       {"transitions", each(role.transitions, [&](const Transition& transition) {
          return Json{{"from", state_name(transition.source)},
                      {"to", state_name(transition.target.value_or(0))},
                      {"trigger", transition.trigger},
                      {"ref", transition.trace.refs}};
        })}});
}

}  // namespace

Json describe_model(const Model& model) {
  const auto plain = [](const Item& item) { return item_json(item); };
  return item_json(
      model,
      {{"format", kModelFormat},
       {"title", model.title},
       {"specification", model.specification},
       {"engine", kEngineNames[static_cast<std::size_t>(model.engine)]},
       {"buses", each(model.buses,
                      [](const Bus& bus) {
                        return item_json(bus, {{"bitrate", bus.bitrate}});
                      })},
       {"parameters", each(model.parameters,
                           [](const Parameter& p) {
                             return item_json(p, {{"value", p.value}});
                           })},
       {"messages", each(model.messages, [&](const Message& m) { return message_json(model, m); })},
       {"roles", each(model.roles, role_json)},
       {"wires", each(model.wires,
                      [&](const SignalWire& wire) {
                        const Role& from = model.roles[wire.from];
                        const Role& to = model.roles[wire.to];
                        return item_json(
                            wire, {{"from", from.name + "." + from.outputs[wire.output].name},
                                   {"to", to.name + "." + to.inputs[wire.input].name}});
                      })},
       {"properties", each(model.properties,
                           [&](const Property& property) {
                             return item_json(
                                 property,
                                 {{"of", property.role ? model.roles[*property.role].name : "all"},
                                  {"text", Model::describe(property)}});
                           })},
       {"scenarios", each(model.scenarios, plain)},
       {"hardware", each(model.hardware, plain)},
       {"notes", each(model.notes, plain)}});
}

}  // namespace cw
