#include "codegen/analyze/expr/live_scope.hpp"

#include <algorithm>

#include "codegen/analyze/expr/arrays.hpp"
#include "codegen/analyze/expr/evaluate.hpp"

namespace cw {
namespace {

/// A longer test of whether a value is known gets a function of its own.
constexpr std::size_t kLongestInlineTest = 12;

}  // namespace

LiveScope::LiveScope(Context& context, Logic& logic)
    : Scope(context), logic_(logic), definitions_(context.diagnostics) {}

std::optional<Value> LiveScope::find(const Syntax& name) {
  if (const auto signal = signal_named(name)) {
    return read_signal(*signal, name.location);
  }
  if (name.is_bare_name() && definitions_.has(name.word)) {
    return definitions_.use(name.word, name.location);
  }
  return Scope::find(name);
}

std::vector<std::string> LiveScope::names() const {
  std::vector<std::string> all = definitions_.names();
  for (const std::string& parameter : Scope::names()) {
    all.push_back(parameter);
  }
  for (const Message& message : context().model.messages) {
    for (const Signal& signal : message.signals) {
      all.push_back(message.name + "." + signal.name);
    }
  }
  return all;
}

Extent LiveScope::extent_of(const Syntax& name) const {
  const std::vector<Message>& messages = context().model.messages;
  const auto message = name.member.empty() ? std::nullopt : index_of(messages, name.word);
  return message ? Extent::of(messages[*message].signals, name.member) : Extent{};
}

std::optional<SignalRef> LiveScope::signal_named(const Syntax& name) const {
  const auto& messages = context().model.messages;
  if (name.form != Syntax::Form::name || name.member.empty()) {
    return std::nullopt;
  }
  const auto message = index_of(messages, name.word);
  if (!message) {
    return std::nullopt;
  }
  if (const Extent extent = LiveScope::extent_of(name); extent.count > 0) {
    if (!extent.is_text) {
      refuse_whole_array(name);
    }
    // If a frame has the last part of a text, it has all of them.
    return SignalRef{*message, indices_of(messages[*message].signals, name.member).back()};
  }
  return SignalRef{
      *message, context().find(messages[*message].signals, "signal", name.member, name.location)};
}

Expr LiveScope::heard(std::size_t message, const Location& use) {
  if (context().model.messages[message].service == Message::Service::transport) {
    throw ModelError(use, "the frames of J1939 transport are not for a model to read",
                     "name the message that they carry");
  }
  note_message(message, use);
  logic_.watches.try_emplace(message);
  return ir::read_flag({Slot::Of::heard, 0, message});
}

Value LiveScope::raw_signal(const SignalRef& ref, const Location& use) {
  const Signal& signal = context().model.signal(ref);
  if (signal.checksum) {
    throw ModelError(use, "a checksum cannot be read",
                     "a frame with a wrong one is dropped, so test for silence instead");
  }
  const Slot slot{Slot::Of::signal, ref.signal, ref.message};
  Value value = Value::of_flag(
      signal.type.kind == Kind::flag ? ir::read_flag(slot) : ir::read(slot, signal.layout.codes()));
  value.known = heard(ref.message, use);
  logic_.watches[ref.message].signals.insert(ref.signal);
  if (context().model.messages[ref.message].may_lack(ref.signal)) {
    value.known = ir::read_flag({Slot::Of::signal_heard, ref.signal, ref.message});
  }
  return value;
}

Expr LiveScope::validity(const SignalRef& ref, const Location& use) {
  const Signal& signal = context().model.signal(ref);
  const Value raw = raw_signal(ref, use);
  return ir::all({raw.known, is_among(signal.valid_codes(), raw.code)});
}

Expr LiveScope::valid(const SignalRef& ref, const Location& use) {
  tested_.insert({ref.message, ref.signal});
  return validity(ref, use);
}

Expr LiveScope::has_code(const SignalRef& ref, const Label& reserved, const Location& use) {
  const Value raw = raw_signal(ref, use);
  return ir::all(
      {raw.known, ir::compare(Op::equal, raw.code, ir::constant(reserved.code, reserved.name))});
}

Value LiveScope::read_signal(const SignalRef& ref, const Location& use) {
  const Signal& signal = context().model.signal(ref);
  const Value raw = raw_signal(ref, use);
  if (signal.type.kind != Kind::number) {
    Value value = Value::of_code(signal.type, raw.code);
    value.known = signal.type.kind == Kind::flag ? value.known : raw.known;
    value.unlisted = signal.type.kind == Kind::choice;
    return value;
  }
  if (!signal.type.codes.contains(signal.layout.codes())) {
    fallible_reads_.emplace(SignalKey{ref.message, ref.signal}, use);
  }
  const Expr code = ir::read(raw.code->slot, signal.type.codes);
  Value value = Value::of_code(signal.type, code);
  Expr known = ir::all({raw.known, ir::inside(raw.code, signal.type.codes)});
  if (signal.scale_choice) {
    const Value chooser = selector(signal.scale_choice->selector, use);
    std::vector<Expr> chosen;
    for (const ScaleChoice::Option& option : signal.scale_choice->options) {
      Type type = signal.type;
      type.step = option.step;
      chosen.push_back(ir::compare(Op::equal, chooser.code, ir::constant(option.code)));
      value = select(chosen.back(), Value::of_code(type, code), value);
    }
    known = ir::all({known, chooser.known, ir::any(chosen)});
  }
  value.known = known;
  return value;
}

std::map<LiveScope::SignalKey, Location> LiveScope::untested_signals() const {
  std::map<SignalKey, Location> untested = fallible_reads_;
  for (const SignalKey& key : tested_) {
    untested.erase(key);
  }
  return untested;
}

Expr LiveScope::arrived(std::size_t message, const Location& use) {
  heard(message, use);
  return ir::read_flag({Slot::Of::arrived, 0, message});
}

std::size_t LiveScope::add_timer(std::string name, std::string comment, Expr running) {
  logic_.timers.push_back({std::move(name), std::move(comment), std::move(running), {}, 0});
  return logic_.timers.size() - 1;
}

Expr LiveScope::expired(std::size_t timer, const Expr& time) {
  logic_.timers[timer].add_threshold(time);
  context().model.thresholds.times.push_back(time->range.high.to_int64());
  return ir::compare(Op::greater_equal,
                     ir::read({Slot::Of::timer, timer}, Interval::of_bits(32, false)), time);
}

Expr LiveScope::silent(std::size_t message, const Expr& time, const Location& use) {
  const Expr has_come = heard(message, use);
  std::optional<std::size_t>& timer = logic_.watches[message].silence_timer;
  if (!timer) {
    const std::string& name = context().model.messages[message].name;
    timer = add_timer("since_" + name, "since the last " + name, has_come);
  }
  return ir::any({ir::invert(has_come), expired(*timer, time)});
}

Expr LiveScope::silent(const SignalRef& ref, const Expr& time, const Location& use) {
  const Message& message = context().model.messages[ref.message];
  if (!message.may_lack(ref.signal)) {
    return silent(ref.message, time, use);
  }
  std::size_t first = 0;
  while (message.signals[first].checksum || !message.come_together(first, ref.signal)) {
    ++first;
  }
  const Expr has_come = raw_signal({ref.message, first}, use).known;
  std::optional<std::size_t>& timer = logic_.watches[ref.message].page_timers[first];
  if (!timer) {
    const std::string& name = message.signals[first].name;
    timer = add_timer("page_" + std::to_string(logic_.timers.size()),
                      "since the last " + message.name + "." + name, has_come);
  }
  return ir::any({ir::invert(has_come), expired(*timer, time)});
}

Expr LiveScope::held(const Expr& condition, const Expr& time, const std::string& text) {
  const auto& timers = logic_.timers;
  const auto twin = std::find_if(timers.begin(), timers.end(), [&](const AgeTimer& timer) {
    return starts_with(timer.name, "held_") && same(timer.running, condition);
  });
  const auto timer = static_cast<std::size_t>(twin - timers.begin());
  if (twin == timers.end()) {
    add_timer("held_" + std::to_string(timer), "while " + text, condition);
  }
  return ir::all({condition, expired(timer, time)});
}

Expr LiveScope::define(const std::string& name, const std::string& comment, const Expr& body) {
  return ir::define(logic_, name, comment, body);
}

void LiveScope::define_let(const yaml::Entry& entry) {
  definitions_.define(entry.key, [this, &entry] {
    const Syntax syntax = parse_expression(traced_value(entry, "let", context().diagnostics));
    Value value = in_state(0, [&] { return evaluate(syntax, *this); });
    const std::string steps =
        value.kind == Kind::number ? ", in steps of " + value.unit.format(value.scale) : "";
    value.code = define("let_" + entry.key, syntax.source + steps, value.code);
    value.divisor = define("divisor_of_" + entry.key, "", value.divisor);
    if (value.known->cost > kLongestInlineTest) {
      value.known = define("known_" + entry.key, "", value.known);
    }
    return value;
  });
}

Value LiveScope::port_value(const Port& port, const Slot& slot) {
  return Value::of_port(port.type, read_port_code(port.type, slot));
}

std::optional<Value> LiveScope::find_port(const std::vector<Port>& ports, const std::string& name,
                                          Slot::Of of, std::size_t owner) {
  const auto index = index_of(ports, name);
  return index && ports[*index].origin != Port::Origin::internal
             ? std::optional{port_value(ports[*index], {of, *index, owner})}
             : std::nullopt;
}

}  // namespace cw
