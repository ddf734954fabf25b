// What binds a role's node to a board's peripherals.
#include <fmt/format.h>

#include "codegen/emit/cpp_text.hpp"
#include "codegen/emit/cpp_types.hpp"
#include "codegen/emit/views.hpp"
#include "codegen/support/strings.hpp"

namespace cw {
namespace {

std::string pin_code(const chip::Pin& pin) {
  return fmt::format("mcu::Pin{{'{}', {}}}", pin.port, pin.number);
}

std::string route_code(const chip::Route& route) {
  return fmt::format("{{{}, {}}}", pin_code(route.pin), route.function);
}

/// The peripheral, and the gate of its clock.
std::string unit_code(const std::string& unit) {
  return fmt::format("mcu::k{0}, {{mcu::rcc::k{1}, mcu::rcc::k{1}_{0}EN}}", unit,
                     chip::enable_register(unit));
}

std::string timing_code(const BitTiming& timing) {
  return fmt::format("{{{}, {}, {}, {}}}", timing.prescaler, timing.before, timing.after,
                     timing.jump);
}

Json controller_view(const Controller& controller) {
  Json view = {{"bus", controller.bus},
               {"timing", timing_code(controller.timing)},
               {"lss_timings", Json::array()},
               {"filters", each(controller.filters, [](const AcceptanceFilter& filter) {
                  return fmt::format("{{0x{:X}, 0x{:X}, {}}}", filter.id, filter.mask,
                                     filter.extended);
                })}};
  for (const auto& [bitrate, timing] : controller.lss_timings) {
    view["lss_timings"].push_back({{"bitrate", bitrate}, {"timing", timing_code(timing)}});
  }
  for (const auto& [key, route] : controller.pins) {
    view[key] = route.unit.empty() ? pin_code(route.pin) : route_code(route);
  }
  if (controller.sort == Controller::Sort::mcp2515) {
    view["unit"] = unit_code(controller.pins.at("sck").unit);
  }
  return view;
}

const char* sort_name(Binding::Sort sort) {
  switch (sort) {
    case Binding::Sort::pin:
      return "pin";
    case Binding::Sort::adc:
      return "adc";
    case Binding::Sort::duty:
      return "duty";
    case Binding::Sort::pwm:
      return "pwm";
    case Binding::Sort::bus_off:
      return "bus_off";
    case Binding::Sort::value:
      break;
  }
  return "value";
}

const char* controller_name(Controller::Sort sort) {
  return sort == Controller::Sort::bxcan ? "bxcan" : "mcp2515";
}

Json uart_view(const BoardUart& uart, const Role& role) {
  return {{"settings", fmt::format("{{{}, {}, {}}}", unit_code(uart.tx.unit), route_code(uart.tx),
                                   Rational{chip::kHertz, uart.baud}.nearest().str())},
          {"transitions", each(role.transitions, [&](const Transition& transition) {
             return Json(role.describe(transition)).dump();
           })}};
}

Json storage_view(const LogStorage& storage, const Role& role) {
  Json settings = Json::array();
  for (const Log& log : role.logs) {
    if (log.device) {
      settings.push_back(cpp::identifier(log.name));
    }
  }
  return {{"address", format_hex(chip::kFlashAddress + storage.offset, 8)},
          {"pages", storage.pages},
          {"settings", settings},
          {"interval", storage.interval}};
}

Json binding_view(const Binding& binding, const std::vector<Port>& ports) {
  using Sort = Binding::Sort;
  const Port& port = ports[binding.port];
  const cpp::Field field{port};
  const chip::Route& route = binding.route;
  Json view = {
      {"name", field.name()},
      {"member", field.member()},
      {"constant", "kPort" + camel_case(flat_name(port.name))},
      {"sort", sort_name(binding.sort)},
      {"filter", binding.filter_delay},
      {"safe", field.raw_value(port.initial)},
      {"pin", pin_code(route.pin)},
      {"pull", "mcu::Pull::" + binding.pull},
      {"inverted", binding.is_inverted},
      {"safe_level", (binding.sort == Sort::pin && port.initial != 0) != binding.is_inverted}};
  if (binding.sort == Sort::pin || binding.sort == Sort::value || binding.sort == Sort::bus_off) {
    view["controller"] = controller_name(binding.controller);
    view["low"] = field.raw_value(binding.codes[0]);
    view["high"] = field.raw_value(binding.codes[1]);
    return view;
  }
  const std::string full = binding.sort == Sort::adc    ? "mcu::adc::kFull"
                           : binding.sort == Sort::duty ? "mcu::DutyCapture::kFull"
                                                        : std::to_string(binding.period);
  view["scale"] =
      fmt::format("mcu::Scale<{}, {}, {}>", binding.codes[0].str(), binding.codes[1].str(), full);

  view["channel"] =
      binding.sort == Sort::adc
          ? std::to_string(route.function)
          : fmt::format("{{{}, {}, {}, {}, {}}}", unit_code(route.unit), route.signal.back() - '1',
                        route_code(route), binding.prescaler, binding.period);
  view["has_output_enable"] = chip::has_output_enable(route.unit);
  return view;
}

}  // namespace

Json firmware_view(const Model& model, const Board& board) {
  const Role& role = model.roles[board.role];
  const auto bindings = [](const std::vector<Binding>& all, const std::vector<Port>& ports) {
    return each(all, [&](const Binding& binding) { return binding_view(binding, ports); });
  };
  Json view = {{"role", cpp::identifier(role.name)},
               {"board", cpp::comment(board.file)},
               {"clock", fmt::format("{{mcu::Clock::Source::{}, {}, {}}}", board.clock.source,
                                     board.clock.divisor, board.clock.factor)},
               {"bxcan", nullptr},
               {"mcp2515", nullptr},
               {"uart", board.uart ? uart_view(*board.uart, role) : Json{}},
               {"storage", board.log_storage ? storage_view(*board.log_storage, role) : Json{}},
               {"constants",
                each(board.constants,
                     [](const ConstantPin& constant) {
                       return Json{{"pin", pin_code(constant.pin)}, {"level", constant.is_high}};
                     })},
               {"inputs", bindings(board.inputs, role.inputs)},
               {"outputs", bindings(board.outputs, role.outputs)},
               {"config", bindings(board.config, role.config)}};
  for (const Controller& controller : board.controllers) {
    view[controller_name(controller.sort)] = controller_view(controller);
  }
  return view;
}

}  // namespace cw
