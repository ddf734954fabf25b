#include "codegen/emit/view_logic.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "codegen/emit/cpp_text.hpp"
#include "codegen/emit/view_messages.hpp"

namespace cw {

LogicView::LogicView(const Model& model, const Logic& logic, const Role* role)
    : model_(model), logic_(logic), role_(role), writer_(model, logic, role) {}

Json LogicView::function(const std::string& name, const Expr& expr, const std::string& comment,
                         bool with_message) {
  (void)writer_.take_parameters();
  const Word word = word_for(expr->range).value();
  const std::string body = expr->is_flag ? writer_.condition(expr) : writer_.number(expr, word);
  return {{"name", name},
          {"type", expr->is_flag ? "bool" : cpp::word_type(word)},
          {"parameters", writer_.take_parameters(with_message)},
          {"body", body},
          {"comment", cpp::comment_lines(comment)}};
}

void LogicView::save(const std::string& place, const Interval& range) {
  const unsigned bits = range.low == range.high ? 0 : (range.high - range.low).bits();
  archive_.push_back(fmt::format("field({}, {}, {}, {})", place, bits, cpp::literal(range.low),
                                 cpp::literal(range.high)));
  snapshot_bits_ += bits;
}

void LogicView::save_age(const std::string& timer, const Rational& limit) {
  save(timer + ".age", {0, limit});
  std::rotate(archive_.begin() + ages_++, archive_.end() - 1, archive_.end());
}

void LogicView::save_flag(const std::string& place) {
  archive_.push_back(fmt::format("flag({})", place));
  ++snapshot_bits_;
}

void LogicView::save_field(const std::string& place, const cpp::Field& field,
                           const Interval& range) {
  if (field.is_flag()) {
    save_flag(place);
  } else {
    save(place, range);
  }
}

Json LogicView::keep_ports(const std::vector<Port>& ports, Slot::Of of, bool saved) {
  Json kept = Json::array();
  for (const Port& port : ports) {
    const cpp::Field field{port};
    kept.push_back({{"name", field.name()},
                    {"member", field.member()},
                    {"is_stored", port.is_stored},
                    {"type", field.raw_type()},
                    {"initial", field.raw_value(port.initial)},
                    {"taken", field.checked("given." + field.member(), port.initial)}});
    if (saved) {
      save_field(writer_.place({of, kept.size() - 1}), field, port.type.storable());
    }
  }
  return kept;
}

Json LogicView::watch_view(std::size_t index, const ReceivedMessage& watch) {
  const Message& message = model_.messages[index];
  save_flag(writer_.place({Slot::Of::heard, 0, index}));
  const Json signals = each(watch.signals, [&](std::size_t number) {
    const Signal& signal = message.signals[number];
    const cpp::Field field{signal};
    save_field(writer_.place({Slot::Of::signal, number, index}), field, signal.layout.codes());
    const auto timer = watch.page_timers.find(number);
    if (message.may_lack(number)) {
      save_flag(writer_.place({Slot::Of::signal_heard, number, index}));
    }
    return Json{{"name", field.name()},
                {"type", field.raw_type()},
                {"initial", field.raw_value(0)},
                {"member", field.member()},
                {"may_lack", message.may_lack(number)},
                {"bytes", message.may_cut_off(number) ? signal.layout.end_byte() : 0},
                {"timer", timer != watch.page_timers.end()
                              ? writer_.place({Slot::Of::timer, timer->second.value()})
                              : ""},
                {"test", selection_test(message, number)}};
  });
  Json counter;
  if (model_.checks_counter(logic_, index)) {
    const Signal& signal = message.signals[message.counter().value()];
    save("d.last_count." + cpp::identifier(message.name), {0, signal.counter.value().modulus()});
    counter = {{"type", rolling_type(signal.counter.value())},
               {"member", cpp::Field{signal}.member()}};
  }
  return {
      {"name", cpp::identifier(message.name)},
      {"type", cpp::type_name(message.name)},
      {"is_long", message.is_long()},
      {"is", message.j1939 ? "cw::j1939::is" : "cw::is"},
      {"counter", counter},
      {"signals", signals},
      {"timer", watch.silence_timer ? writer_.place({Slot::Of::timer, *watch.silence_timer}) : ""}};
}

Json LogicView::timer_view(std::size_t index) {
  const AgeTimer& timer = logic_.timers[index];
  const std::string place = writer_.place({Slot::Of::timer, index});
  save_age(place, timer.limit);
  // A restored node recomputes `running`. An observer would need the nodes for that, so saves it.
  if (role_ == nullptr) {
    save_flag(place + ".running");
  }
  return {{"name", cpp::identifier(timer.name)},
          {"comment", cpp::comment(timer.comment)},
          {"running", writer_.condition(timer.running)},
          {"limit", cpp::literal(timer.limit)},
          {"thresholds", each(timer.thresholds,
                              [&](const Expr& time) { return writer_.number(time, Word::u32); })}};
}

Json LogicView::finish() {
  Json view = {
      {"inputs", keep_ports(logic_.inputs, Slot::Of::input, true)},
      {"watches", each(logic_.watches,
                       [&](const auto& entry) { return watch_view(entry.first, entry.second); })},
      {"timers", Json::array()}};
  for (std::size_t i = 0; i < logic_.timers.size(); ++i) {
    view["timers"].push_back(timer_view(i));
  }
  // A definition calls only earlier definitions, so going backward finds all that are used.
  std::vector<Json> definitions;
  for (std::size_t i = logic_.definitions.size(); i-- > 0;) {
    const Definition& definition = logic_.definitions[i];
    if (writer_.is_called(i)) {
      definitions.push_back(
          function(cpp::identifier(definition.name), definition.expr, definition.comment));
    }
  }
  std::reverse(definitions.begin(), definitions.end());
  view["definitions"] = definitions;
  view["archive"] = archive_;
  view["snapshot_bytes"] = std::max<std::size_t>(1, (snapshot_bits_ + 7) / 8);
  return view;
}

}  // namespace cw
