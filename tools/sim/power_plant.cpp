#include "tools/sim/power_plant.hpp"

#include <algorithm>
#include <cmath>

namespace cw {
namespace {

constexpr std::int64_t kSlewingStep = 10;
constexpr std::int64_t kSteadyStep = 100;

}  // namespace

PowerPlant::PowerPlant(const PackSpec& pack, double slew)
    : coulombs_(pack.capacity.to_double()),
      empty_voltage_(pack.empty_voltage.to_double()),
      full_voltage_(pack.full_voltage.to_double()),
      resistance_(pack.resistance.to_double()),
      slew_(slew),
      state_of_charge_(pack.state_of_charge.to_double()) {}

double PowerPlant::open_circuit_voltage() const {
  return empty_voltage_ + (full_voltage_ - empty_voltage_) * state_of_charge_;
}

double PowerPlant::ceiling() const {
  return controls_.connected && controls_.enable
             ? std::max(0.0, (controls_.voltage_limit - open_circuit_voltage()) / resistance_)
             : 0;
}

double PowerPlant::limited(double current) const {
  const bool can_draw = controls_.connected && controls_.enable && state_of_charge_ > 0;
  return std::clamp(current, can_draw ? -open_circuit_voltage() / resistance_ : 0, ceiling());
}

void PowerPlant::control(const Controls& controls) {
  controls_ = controls;
  current_ = limited(current_);
}

void PowerPlant::elapse(std::int64_t milliseconds) {
  const double seconds = static_cast<double>(milliseconds) / 1000;
  const double before = current_;
  const double reach = slew_ * seconds;
  current_ = limited(std::clamp(controls_.current_limit, before - reach, before + reach));
  // However small the pack, one step must not charge it past the voltage limit.
  const double room = ceiling() * resistance_ / (full_voltage_ - empty_voltage_) * coulombs_;
  const double charge =
      std::clamp((before + current_) / 2 * seconds, -state_of_charge_ * coulombs_, room);
  state_of_charge_ = std::max(0.0, state_of_charge_ + charge / coulombs_);
  current_ = limited(current_);
  totals_.ampere_hours += charge / 3600;
  totals_.watt_hours += charge * pack_voltage() / 3600;
  totals_.peak_current = std::max(totals_.peak_current, std::abs(current_));
  totals_.peak_voltage = std::max(totals_.peak_voltage, pack_voltage());
}

std::int64_t PowerPlant::until_update(std::int64_t soonest) const {
  if (current_ != limited(controls_.current_limit)) {
    return std::min(soonest, kSlewingStep);
  }
  return current_ != 0 ? std::min(soonest, kSteadyStep) : soonest;
}

PowerPlant::Readings PowerPlant::readings() const {
  const double unloaded = controls_.enable ? controls_.voltage_limit : 0;
  return {std::llround(pack_voltage() * 1e3),
          std::llround((controls_.connected ? pack_voltage() : unloaded) * 1e3),
          std::llround(current_ * 1e3), std::llround(std::min(state_of_charge_, 2.0) * 1e6),
          std::llround(std::clamp(totals_.ampere_hours, -2e6, 2e6) * 1e3)};
}

}  // namespace cw
