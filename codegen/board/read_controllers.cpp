#include "codegen/board/read_controllers.hpp"

#include <fmt/format.h>

#include <utility>

#include "canopen/lss.hpp"
#include "codegen/board/can_settings.hpp"
#include "codegen/support/strings.hpp"

namespace cw {
namespace {

constexpr std::int64_t kMegahertz = 1'000'000;

struct InstalledController : Controller {
  std::string name;
  Location location;
  std::int64_t hertz = chip::kHertz;
  bool is_bound = false;
};

InstalledController read_controller(const yaml::Entry& entry, PinAllocator& pins,
                                    Diagnostics& diagnostics) {
  const yaml::Node key{yaml::Node::Shape::scalar, entry.location, entry.key};
  InstalledController installed;
  installed.sort = read_controller_sort(key);
  installed.name = to_lower(entry.key);
  installed.location = entry.location;
  const bool is_bxcan = installed.sort == Controller::Sort::bxcan;
  const yaml::Mapping mapping{
      entry, "controller",
      is_bxcan ? std::vector<std::string>{"rx", "tx"}
               : std::vector<std::string>{"sck", "miso", "mosi", "select", "interrupt", "crystal"},
      diagnostics};
  std::string unit = is_bxcan ? "CAN" : "SPI";
  const auto route = [&](const std::string& signal, const std::string& example) {
    const auto is_suitable = [&](const chip::Route& candidate) {
      return (candidate.unit == unit || (unit == "SPI" && starts_with(candidate.unit, unit))) &&
             to_lower(candidate.signal) == signal;
    };
    const chip::Route candidate =
        pins.take_routes(mapping.require(signal, example), installed.name,
                         fmt::format("the '{}' of {}", signal, unit), is_suitable)
            .front();
    installed.pins[signal] = candidate;
    unit = candidate.unit;
  };
  if (is_bxcan) {
    route("rx", "PA11");
    route("tx", "PA12");
    return installed;
  }
  route("sck", "PB13");
  route("miso", "PB14");
  route("mosi", "PB15");
  installed.pins["select"].pin = pins.take(mapping.require("select", "PB12"), installed.name);
  installed.pins["interrupt"].pin = pins.take(mapping.require("interrupt", "PA8"), installed.name);
  installed.hertz = read_hertz(mapping.require("crystal", "16 MHz"), kMegahertz, 40 * kMegahertz);
  return installed;
}

Controller bound(InstalledController& installed, std::size_t bus, const Location& place,
                 const Model& model, const Role& role) {
  if (std::exchange(installed.is_bound, true)) {
    throw ModelError(place, fmt::format("'{}' has two buses", installed.name),
                     "give each bus a controller of its own");
  }
  const auto timing_for = [&](std::int64_t bitrate, const char* fix) {
    const std::optional<BitTiming> timing = bit_timing(installed.sort, installed.hertz, bitrate);
    if (!timing) {
      throw ModelError(installed.location,
                       fmt::format("'{}' cannot make {} bit/s from {} Hz", installed.name, bitrate,
                                   installed.hertz),
                       fix);
    }
    return *timing;
  };
  Controller controller{
      installed.sort, bus, installed.pins,
      timing_for(model.buses[bus].bitrate, "change the model's bit rate, or the crystal"),
      acceptance_filters(installed.sort, model, role, bus)};
  for (const Device& device : role.devices) {
    for (std::size_t i = 0; device.bus == bus && i < canopen::kLssBitrates.size(); ++i) {
      if ((device.lss_rates.value_or(0) >> i & 1U) != 0) {
        const std::int64_t bitrate = std::int64_t{1000} * canopen::kLssBitrates.at(i);
        controller.lss_timings[bitrate] =
            timing_for(bitrate, "LSS may set that rate; list the others in 'lss: {bitrates: ...}'");
      }
    }
  }
  return controller;
}

}  // namespace

Controller::Sort read_controller_sort(const yaml::Node& name) {
  return yaml::choice_of(name, {"bxcan", "mcp2515"}, "controller") == 0 ? Controller::Sort::bxcan
                                                                        : Controller::Sort::mcp2515;
}

void check_clock_tolerance(const Board& board, const Location& location, Diagnostics& diagnostics) {
  for (const Controller& controller : board.controllers) {
    if (board.clock.source == "internal" && controller.sort == Controller::Sort::bxcan) {
      diagnostics.warning(
          location,
          fmt::format(
              "the internal oscillator is off by up to 1 % at 25 °C, and the CAN bit timing "
              "bears {:.2f} %",
              100 * clock_tolerance(controller.timing).to_double()),
          "fit a crystal, and write 'source: crystal' with its frequency");
    }
  }
}

BoardClock read_clock(const yaml::Node& node, PinAllocator& pins, Diagnostics& diagnostics) {
  const yaml::Mapping mapping{
      node, node.location, "the clock", {"source", "frequency"}, diagnostics};
  const std::vector<std::string> sources = {"internal", "crystal", "external"};
  const std::string& source =
      sources[yaml::choice_of(mapping.require("source", "crystal"), sources, "source")];
  if (source == "internal") {
    mapping.refuse({"frequency"}, "the internal oscillator");
    return {};
  }
  pins.reserve("PF0", "the clock");
  if (source == "crystal") {
    pins.reserve("PF1", "the clock");
  }
  const yaml::Node& frequency = mapping.require("frequency", "8 MHz");
  const std::int64_t hertz = read_hertz(frequency, 4 * kMegahertz, 32 * kMegahertz);
  // The PLL multiplies by 2 to 16.
  for (std::int64_t divisor = 1; divisor <= 16; ++divisor) {
    const std::int64_t factor = chip::kHertz * divisor / hertz;
    if (factor >= 2 && factor <= 16 && factor * hertz == chip::kHertz * divisor) {
      return {source, divisor, factor};
    }
  }
  throw ModelError(frequency.location, "the PLL cannot make 48 MHz from this",
                   "use 4, 6, 8, 12, 16, 20, 24 or 32 MHz");
}

std::vector<Controller> read_controllers(const yaml::Node& controllers, const yaml::Node* buses,
                                         const Model& model, const Role& role, PinAllocator& pins,
                                         Diagnostics& diagnostics) {
  std::vector<InstalledController> installed;
  for (const yaml::Entry& entry : yaml::entries_of(&controllers)) {
    installed.push_back(read_controller(entry, pins, diagnostics));
  }
  const std::vector<std::string> names = names_of(model.buses);
  for (const yaml::Entry& entry : yaml::entries_of(buses)) {
    if (!index_of(model.buses, entry.key)) {
      throw ModelError(entry.location, fmt::format("the model has no bus '{}'", entry.key),
                       suggest(entry.key, names));
    }
  }
  std::vector<Controller> all;
  for (const std::size_t bus : model.buses_of(role)) {
    const yaml::Entry* entry = buses != nullptr ? buses->find(names[bus]) : nullptr;
    if (buses != nullptr ? entry == nullptr : all.size() == installed.size()) {
      throw ModelError(
          (buses != nullptr ? *buses : controllers).location,
          fmt::format("bus '{}' of role '{}' is not bound", names[bus], role.name),
          fmt::format("give it a controller, as in 'buses: {{{}: bxcan}}'", names[bus]));
    }
    const std::size_t chosen =
        entry != nullptr ? yaml::choice_of(*entry->value, names_of(installed), "controller")
                         : all.size();
    all.push_back(bound(installed[chosen], bus,
                        entry != nullptr ? entry->location : controllers.location, model, role));
  }
  return all;
}

}  // namespace cw
