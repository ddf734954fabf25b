#include "tools/sim/power_plant.hpp"

#include <gtest/gtest.h>

#include <cmath>

namespace cw {
namespace {

/// 10 Ah, 40 V to 50 V, 0.1 ohm, half full.
PowerPlant plant_after(double voltage_limit, int seconds) {
  PowerPlant plant{{36'000, 40, 50, {1, 10}, {1, 2}}, 1e6};
  plant.control({true, true, voltage_limit, 20});
  for (int tick = 0; tick < 100 * seconds; ++tick) {
    plant.elapse(10);
  }
  return plant;
}

TEST(PowerPlant, HoldsTheCurrentWhileBelowTheVoltageLimit) {
  const PowerPlant plant = plant_after(60, 180);
  EXPECT_NEAR(plant.totals().ampere_hours, 1.0, 1e-4);
  EXPECT_EQ(plant.readings()[Plant::current], 20'000);
  EXPECT_EQ(plant.readings()[Plant::pack_voltage], 48'000);
}

TEST(PowerPlant, DecaysWithItsTimeConstantAtTheVoltageLimit) {
  // R C = 0.1 ohm * 36000 As / 10 V = 360 s, from (46 V - 45 V) / 0.1 ohm.
  const PowerPlant::Readings readings = plant_after(46, 360).readings();
  EXPECT_NEAR(static_cast<double>(readings[Plant::current]), 10'000 / std::exp(1.0), 2);
  EXPECT_EQ(readings[Plant::pack_voltage], 46'000);
}

TEST(PowerPlant, DischargesUntilThePackIsEmpty) {
  PowerPlant plant{{36'000, 40, 50, {1, 10}, {1, 2}}, 1e6};
  plant.control({true, true, 60, -20});
  const auto run = [&](int seconds) {
    for (int tick = 0; tick < 100 * seconds; ++tick) {
      plant.elapse(10);
    }
  };
  run(180);
  // 1 Ah has gone, so the pack has 44 V behind 0.1 ohm.
  EXPECT_EQ(plant.readings()[Plant::current], -20'000);
  EXPECT_EQ(plant.readings()[Plant::pack_voltage], 42'000);
  run(1000);
  EXPECT_EQ(plant.readings()[Plant::current], 0);
  EXPECT_NEAR(plant.totals().ampere_hours, -5.0, 1e-3);
}

}  // namespace
}  // namespace cw
