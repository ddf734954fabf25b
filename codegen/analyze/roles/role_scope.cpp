#include "codegen/analyze/roles/role_scope.hpp"

#include <fmt/format.h>

#include <utility>

#include "codegen/analyze/expr/evaluate.hpp"
#include "codegen/model/limits.hpp"

namespace cw {

std::size_t find_state(const Role& role, const std::string& name, const Location& use,
                       const Context& context) {
  std::vector<std::string> names = names_of(role.states);
  names.erase(names.begin());
  const auto found = std::find(names.begin(), names.end(), name);
  if (found == names.end()) {
    context.unknown(use, "state", name, names);
  }
  return static_cast<std::size_t>(found - names.begin()) + 1;
}

RoleScope::RoleScope(Context& context, std::size_t index)
    : LiveScope(context, context.model.roles[index]),
      index_(index),
      role_(context.model.roles[index]),
      output_sources_(role_.outputs.size()),
      output_codes_(role_.outputs.size()) {
  // Variables are added while others are being read, and must not move those.
  role_.variables.reserve(role_.variables.size() + limits::kFlows);
  context.for_each(context.state_sources[index].front().find("let"), [&](const yaml::Entry& entry) {
    context.role_names[index].declare(entry);
    role_.lets.push_back(read_let(entry, context.diagnostics));
    define_let(entry);
    lets_.push_back(&entry);
  });
  for (std::size_t i = 0; i < role_.outputs.size(); ++i) {
    define_output(i, [this, i] {
      const Port& port = role_.outputs[i];
      const Target target{port.type, "output '" + port.name + "'", port.initial};
      return by_state(output_sources_[i], code_constant(port.type, port.initial),
                      target.as_item(role_.outputs, i));
    });
  }
}

void RoleScope::define_output(std::size_t output, const std::function<Expr()>& code) {
  definitions().define(role_.outputs[output].name, [this, output, code] {
    const Port& port = role_.outputs[output];
    return at_place(port.location, [&] {
      output_codes_[output] = define("output_" + flat_name(port.name), "", code());
      return Value::of_port(port.type, output_codes_[output]);
    });
  });
}

std::optional<Value> RoleScope::find(const Syntax& name) {
  if (!name.member.empty() && index_of(role_.parts, name.word)) {
    Syntax joined = name;
    joined.word += "_" + std::exchange(joined.member, "");
    return find(joined);
  }
  if (name.is_bare_name()) {
    for (const auto& [ports, of] : {std::pair{&role_.inputs, Slot::Of::input},
                                    std::pair{&role_.variables, Slot::Of::variable},
                                    std::pair{&role_.config, Slot::Of::config}}) {
      if (auto value = find_port(*ports, name.word, of)) {
        return value;
      }
    }
  } else if (const auto copy = index_of(role_.variables, name.word + "_" + name.member);
             copy && role_.variables[*copy].origin == Port::Origin::copy) {
    Value value = port_value(role_.variables[*copy], {Slot::Of::variable, *copy});
    if (value.kind != Kind::flag) {
      value.known = ir::all({ir::read_flag({Slot::Of::variable, *copy + 1}), value.known});
    }
    return value;
  } else if (index_of(context().model.roles, name.word)) {
    throw ModelError(
        name.location,
        name.word == role_.name ? "a role names its own ports without a prefix"
                                : "a role cannot see inside another",
        name.word == role_.name
            ? "write " + name.member
            : "send the value in a message, read it by SDO, or give this role an input for it");
  }
  return LiveScope::find(name);
}

std::vector<std::string> RoleScope::names() const {
  std::vector<std::string> all = LiveScope::names();
  for (const auto* ports : {&role_.config, &role_.variables, &role_.inputs}) {
    const std::vector<std::string> more = names_of(*ports);
    all.insert(all.begin(), more.begin(), more.end());
  }
  return all;
}

Extent RoleScope::extent_of(const Syntax& name) const {
  const bool is_of_part = !name.member.empty() && index_of(role_.parts, name.word);
  for (const auto& group : role_.port_groups()) {
    const Extent extent =
        is_of_part || name.member.empty()
            ? Extent::of(*group.second, is_of_part ? name.word + "_" + name.member : name.word)
            : Extent{};
    if (extent.count > 0) {
      return extent;
    }
  }
  return LiveScope::extent_of(name);
}

std::size_t RoleScope::state_named(const Syntax& name) const {
  return find_state(role_, replace_all(name.source, ".", "_"), name.location, context());
}

std::size_t RoleScope::timer_of(std::size_t state) {
  State& timed = role_.states[state];
  if (!timed.timer) {
    timed.timer =
        add_timer(state == 0 ? "uptime" : "in_" + timed.name, "in " + timed.name, is_active(state));
  }
  return *timed.timer;
}

Expr RoleScope::add_internal(const std::string& noun, const Location& location, const Type& type,
                             const Rational& initial, std::size_t state) {
  std::vector<Port>& variables = role_.variables;
  if (variables.size() == variables.capacity()) {
    throw ModelError(
        location,
        fmt::format("a role has at most {} ramps, integrals and counters", limits::kFlows),
        "use fewer");
  }
  const std::size_t index = variables.size();
  variables.push_back({{context().role_names[index_].invent(noun), location, {}},
                       type,
                       initial,
                       Port::Origin::internal});
  if (state != 0) {
    restarts_.emplace_back(state, Action{Action::Verb::set, index, {ir::constant(initial)}});
  }
  return ir::read({Slot::Of::variable, index}, type.codes);
}

Expr RoleScope::is_active(std::size_t state) {
  return state == 0 ? ir::flag(true) : ir::read_flag({Slot::Of::state, state});
}

Expr RoleScope::is_in(const Syntax& role, const Syntax& state) {
  if (index_of(role_.parts, role.source)) {
    return is_active(
        find_state(role_, role.source + "_" + state.source, state.location, context()));
  }
  if (role.source != "state" && role.source != role_.name) {
    throw ModelError(role.location, "inside a role, 'is' tests the role's own state",
                     fmt::format("write 'state is {}', or compare a value with ==", state.source));
  }
  return is_active(find_state(role_, state.source, state.location, context()));
}

void RoleScope::note_message(std::size_t message, const Location& use) {
  const Message& sent = context().model.messages[message];
  if (sent.sender == index_) {
    throw ModelError(use,
                     fmt::format("'{}' sends '{}', so it never receives it", role_.name, sent.name),
                     "to use a value that the role sends, name it under 'let'");
  }
}

std::size_t RoleScope::own_message(const std::string& name, const Location& use,
                                   bool as_action) const {
  const Model& model = context().model;
  const std::size_t message = context().find(model.messages, "message", name, use);
  if (const std::size_t sender = model.messages[message].sender; sender != index_) {
    throw ModelError(use,
                     fmt::format("'{}' comes from '{}', not from '{}'", name,
                                 model.roles[sender].name, role_.name),
                     "correct the message's 'from', or move this to the other role");
  }
  for (const UsedModel& used : context().uses) {
    if (message >= used.first_message &&
        message < used.first_message + used.model.messages.size()) {
      throw ModelError(use, fmt::format("a part fills and sends '{}'", name),
                       "wire the part's inputs under 'parts'");
    }
  }
  if (const Message::Service service = model.messages[message].service;
      service != Message::Service::none && (service != Message::Service::pdo || !as_action)) {
    throw ModelError(use, fmt::format("a CANopen service fills and sends '{}'", name),
                     "for a PDO, give its objects their values");
  }
  return message;
}

Value RoleScope::selector(const SignalRef& ref, const Location& use) {
  return context().model.messages[ref.message].sender == index_
             ? Value::of_flag(signal_code(ref, use).expr)
             : raw_signal(ref, use);
}

void RoleScope::add_source(Sources& sources, const Source& source, const std::string& name) {
  for (const Source& other : sources) {
    if (!role_.encloses(other.state, source.state) &&
        role_.can_be_active_together(other.state, source.state)) {
      throw ModelError(source.value->location, fmt::format("two parallel regions set '{}'", name),
                       "let one region own it, and test the other with 'state is'",
                       {{other.value->location, "the other is here"}});
    }
  }
  sources.push_back(source);
  std::vector<Setting>& settings = role_.states[source.state].settings;
  const std::string text = one_line(yaml::text_of(*source.value));
  // What a whole array is given is listed once.
  if (is_element(name) && !settings.empty() && settings.back().text == text &&
      array_name(settings.back().target) == array_name(name)) {
    settings.back().target = array_name(name);
  } else {
    settings.push_back({name, text, {}});
  }
}

void RoleScope::add_output_source(std::size_t output, const Source& source) {
  add_source(output_sources_[output], source, role_.outputs[output].name);
}

void RoleScope::add_signal_source(const SignalRef& ref, const Source& source) {
  const Model& model = context().model;
  const std::string name = model.messages[ref.message].name + "." + model.signal(ref).name;
  add_source(signal_sources_[{ref.message, ref.signal}], source, name);
}

/// Selects the value by active state. The innermost state wins: it comes later in `sources`.
Expr RoleScope::by_state(const Sources& sources, Expr otherwise, Target target) {
  bool whole = true;
  for (const Source& source : sources) {
    whole &= context().diagnostics.attempt([&] {
      std::vector<Expr> in_force{is_active(source.state)};
      for (std::size_t i = position_of(source, sources) + 1; i < sources.size(); ++i) {
        if (role_.encloses(source.state, sources[i].state)) {
          in_force.push_back(ir::invert(is_active(sources[i].state)));
        }
      }
      target.in_force = ir::all(in_force);
      const Expr code =
          in_state(source.state, [&] { return read_code(*source.value, target, *this).expr; });
      otherwise = at_place(source.value->location,
                           [&] { return ir::select(is_active(source.state), code, otherwise); });
    });
  }
  if (!whole) {
    throw AlreadyReported{};
  }
  return otherwise;
}

Expr RoleScope::output_code(std::size_t output) {
  const Port& port = role_.outputs[output];
  definitions().get(port.name, port.location);
  return output_codes_[output];
}

Expr RoleScope::compute_signal(const SignalRef& ref, const Location& use) {
  const Signal& signal = context().model.signal(ref);
  const Sources& sources = signal_sources_[{ref.message, ref.signal}];
  if (signal.counter) {
    return add_internal("count", use, signal.type, signal.counter->codes.low, 0);
  }
  if (!signal.constant && !signal.checksum && !signal.default_code &&
      (sources.empty() || sources.front().state != 0)) {
    if (context().broken.count(signal.name) != 0 || context().incomplete_roles.count(index_) != 0) {
      throw AlreadyReported{};
    }
    throw ModelError(use, fmt::format("signal '{}' is given no value", signal.name),
                     "give it one under the role's 'sends', or give the signal a 'default'");
  }
  // Zero is a safe fallback for a number, unless the signal has a code that means "unknown". For a
  // label it is not safe: code 0 might mean "charge".
  const bool can_guess = signal.type.kind != Kind::choice && signal.type.reserved.empty() &&
                         signal.type.values().contains(0);
  const std::optional<Rational> fallback = can_guess ? signal.resting_code() : signal.default_code;
  const auto code_at = [&](const Rational& step) {
    Type type = signal.type;
    type.step = step;
    return by_state(sources, code_constant(type, signal.resting_code()),
                    Target{type, "signal '" + signal.name + "'", fallback}.as_item(
                        context().model.messages[ref.message].signals, ref.signal));
  };
  if (!signal.scale_choice) {
    return code_at(signal.type.step);
  }
  const Value chooser = selector(signal.scale_choice->selector, use);
  Expr code = ir::constant(signal.resting_code());
  for (const ScaleChoice::Option& option : signal.scale_choice->options) {
    const Expr chosen = ir::compare(Op::equal, chooser.code, ir::constant(option.code));
    // A constant need not fit a scale that is never chosen.
    if (!chosen->is_false()) {
      code = ir::select(ir::all({chooser.known, chosen}), code_at(option.step), code);
    }
  }
  return code;
}

Formula RoleScope::signal_code(const SignalRef& ref, const Location& use) {
  const std::string key =
      context().model.messages[ref.message].name + "." + context().model.signal(ref).name;
  if (!definitions().has(key)) {
    definitions().define(key, [this, ref, use] {
      return Value::of_flag(at_place(use, [&] { return compute_signal(ref, use); }));
    });
  }
  const Sources& sources = signal_sources_[{ref.message, ref.signal}];
  return {definitions().get(key, use).code,
          sources.size() == 1 && sources.front().state == 0 ? one_line(sources.front().value->text)
                                                            : "",
          use};
}

void RoleScope::finish() {
  Diagnostics& diagnostics = context().diagnostics;
  for (const auto& [key, use] : untested_signals()) {
    const Message& message = context().model.messages[key.first];
    const std::string name = message.name + "." + message.signals[key.second].name;
    diagnostics.warning(
        use,
        fmt::format("{} has reserved or invalid codes, and the role never tests valid({})", name,
                    name),
        "while it is invalid, every comparison with it is false; say what should happen then");
  }
  // An unused `let` is checked too, but leaves nothing in the node.
  for (const auto& [state, restart] : restarts_) {
    std::vector<Action>& entry = role_.states[state].entry;
    entry.insert(entry.begin(), restart);
  }
  const Logic needed = role_;
  const std::vector<State> states = role_.states;
  const std::size_t variables = role_.variables.size();
  const std::size_t flows = role_.flows.size();
  for (const yaml::Entry* let : lets_) {
    diagnostics.attempt([&] { definitions().get(let->key, let->location); });
  }
  static_cast<Logic&>(role_) = needed;
  role_.states = states;
  role_.variables.resize(variables);
  role_.flows.resize(flows);
  for (const yaml::Entry* let : lets_) {
    if (!definitions().is_used(let->key) && diagnostics.errors() == 0) {
      diagnostics.warning(let->location, fmt::format("nothing uses '{}'", let->key),
                          "use it or remove it");
    }
  }
}

}  // namespace cw
