// Things that happen to a system: the steps of a scenario, which `test` also generates.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "codegen/model/item.hpp"
#include "codegen/model/rational.hpp"
#include "cw/frame.hpp"

namespace cw {

/// A code for an input or a start-up value of a role, or for an input of the simulation.
struct PortCode {
  std::optional<std::size_t> role;
  std::size_t port = 0;
  std::int64_t code = 0;
};

struct SignalCode {
  std::size_t signal = 0;
  std::int64_t code = 0;
};

struct Step {
  enum class Verb : std::uint8_t {
    wait,
    set,
    release,  ///< Hands inputs back to the simulation's wires.
    silence,
    resume,
    lose,
    reset,
    send,   ///< The latest frame of a message, with some signals changed.
    frame,  ///< Any frame at all.
    expect,
    delay,
  };

  Verb verb = Verb::wait;
  std::optional<std::int64_t> at;  ///< Milliseconds from the start.
  std::int64_t duration = 0;       ///< For `frame`, the time between repeats, if it has any.
  std::vector<PortCode> ports;
  std::vector<std::size_t> messages;
  std::size_t role = 0;
  std::int64_t count = 1;
  std::int64_t skip = 0;  ///< Frames that get through before `count` are lost, or one is delayed.
  std::vector<std::size_t> wires;   ///< `silence` breaks them, and `resume` mends them.
  std::vector<SignalCode> signals;  ///< For `reset`: stored variables, and the codes that they get.
  bool repeat = false;  ///< `send` replaces the real sender, at the message's cycle time.
  Frame frame;
  std::size_t probe = 0;
  bool throughout = false;  ///< `expect` must hold for all of `duration`, not just once within it.
  std::string text;         ///< The condition of `expect`.
  Location location;
};

/// In base units.
struct PackSpec {
  Rational capacity;
  Rational empty_voltage;
  Rational full_voltage;
  Rational resistance;
  Rational state_of_charge;
};

struct Scenario : Item {
  bool wired = true;  ///< Otherwise there is no plant, and no wire or link.
  std::optional<PackSpec> pack;
  std::vector<PortCode> config;
  std::vector<Step> steps;
};

}  // namespace cw
