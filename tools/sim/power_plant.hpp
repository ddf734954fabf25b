// A battery pack and the CC/CV power stage that feeds it.
#pragma once

#include <array>
#include <cstdint>

#include "codegen/model/model.hpp"

namespace cw {

/// The pack is an open-circuit voltage, linear in the state of charge, behind a resistance.
class PowerPlant {
 public:
  struct Controls {
    bool connected = false;
    bool enable = false;
    double voltage_limit = 0;
    double current_limit = 0;  ///< Below zero, the stage draws that current from the pack.
  };

  struct Totals {
    double ampere_hours = 0;
    double watt_hours = 0;
    double peak_current = 0;
    double peak_voltage = 0;
  };

  using Readings = std::array<std::int64_t, Plant::kReadings>;

  /// `slew` is in amperes a second.
  PowerPlant(const PackSpec& pack, double slew);

  /// The current slews toward its limit. Switching off, or meeting the voltage limit, takes no
  /// time.
  void control(const Controls& controls);
  void elapse(std::int64_t milliseconds);

  /// The lesser of `soonest` and the time until the plant needs its next update.
  [[nodiscard]] std::int64_t until_update(std::int64_t soonest) const;

  /// In the order and the units of `Plant::Reading`.
  [[nodiscard]] Readings readings() const;

  [[nodiscard]] double state_of_charge() const { return state_of_charge_; }
  [[nodiscard]] const Totals& totals() const { return totals_; }

 private:
  [[nodiscard]] double open_circuit_voltage() const;
  [[nodiscard]] double pack_voltage() const {
    return open_circuit_voltage() + current_ * resistance_;
  }

  /// The highest current that the voltage limit allows.
  [[nodiscard]] double ceiling() const;
  /// The current, within what the stage and the pack allow.
  [[nodiscard]] double limited(double current) const;

  double coulombs_;
  double empty_voltage_;
  double full_voltage_;
  double resistance_;
  double slew_;
  double state_of_charge_;
  double current_ = 0;
  Controls controls_;
  Totals totals_;
};

}  // namespace cw
