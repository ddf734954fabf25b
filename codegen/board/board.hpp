// A board, as it is bound to one role.
#pragma once

#include <map>
#include <optional>

#include "codegen/board/chip.hpp"
#include "codegen/model/model.hpp"

namespace cw {

struct BoardClock {
  std::string source = "internal";
  std::int64_t divisor = 2;
  std::int64_t factor = 12;
};

struct BitTiming {
  std::int64_t prescaler = 0;
  std::int64_t before = 0;  ///< TSEG1, in time quanta.
  std::int64_t after = 0;
  std::int64_t jump = 0;
};

struct AcceptanceFilter {
  std::uint32_t id = 0;
  std::uint32_t mask = 0;
  bool extended = false;
};

struct Controller {
  enum class Sort : std::uint8_t { bxcan, mcp2515 };

  Sort sort = Sort::bxcan;
  std::size_t bus = 0;
  std::map<std::string, chip::Route> pins;  ///< By their keys in the board's file.
  BitTiming timing;
  std::vector<AcceptanceFilter> filters;
  std::map<std::int64_t, BitTiming> lss_timings{};  ///< By the bit rates that LSS may set.
};

/// What an input comes from, or an output goes to.
struct Binding {
  enum class Sort : std::uint8_t { pin, adc, duty, pwm, value, bus_off };

  Sort sort = Sort::value;
  std::size_t port = 0;
  chip::Route route;
  std::string pull = "none";
  bool is_inverted = false;
  bool may_saturate = false;  ///< A PWM whose range is meant to be narrower than its output's.

  /// The codes for a low level and a high one, or for no counts and for all. A value has the first.
  std::array<Rational, 2> codes;
  std::int64_t prescaler = 1;
  std::int64_t period = 0;        ///< In the timer's ticks.
  std::int64_t filter_delay = 0;  ///< In milliseconds, which are also its samples.
  Controller::Sort controller = Controller::Sort::bxcan;  ///< Whose bus-off state it reads.
};

struct ConstantPin {
  chip::Pin pin;
  bool is_high = false;
};

struct BoardUart {
  chip::Route tx;
  std::int64_t baud = 115'200;
};

struct LogStorage {
  std::int64_t offset = 0;  ///< Of its first page in the flash. The image must end before it.
  std::int64_t pages = 0;
  std::int64_t interval = 0;  ///< In milliseconds.
};

struct Board {
  std::string name;
  std::string file;
  std::size_t role = 0;
  BoardClock clock;
  std::vector<Controller> controllers;
  std::vector<Binding> inputs;
  std::vector<Binding> outputs;
  std::vector<Binding> config;
  std::vector<ConstantPin> constants;
  std::optional<BoardUart> uart;
  std::optional<LogStorage> log_storage;
};

}  // namespace cw
