#include <gtest/gtest.h>

#include "cw/units.hpp"

namespace cw {
namespace {

using Deciamperes = Quantity<Ampere, std::ratio<1, 10>, Range<std::uint16_t, 0, 10000>>;
using Temperature = Quantity<Celsius, std::ratio<2>, Range<std::uint8_t>, std::ratio<-41>>;

static_assert(!std::is_convertible_v<Volts, Amperes>);
static_assert(!std::is_convertible_v<int, Amperes>);

TEST(Quantity, RoundsTowardZero) {
  EXPECT_EQ(Deciamperes{milliamperes(6199)}.raw(), 61);
  EXPECT_EQ(Amperes{milliamperes(-1999)}.raw(), -1);
}

TEST(Quantity, RoundsTheValueTowardZeroDespiteAnOffset) {
  EXPECT_EQ(DegreesCelsius{Temperature{degrees_celsius(20)}}.raw(), 19);
  EXPECT_EQ(DegreesCelsius{Temperature{degrees_celsius(-20)}}.raw(), -19);
}

TEST(Quantity, SaturatesAtBothEnds) {
  EXPECT_EQ(Deciamperes{amperes(7000)}.raw(), 10000);
  EXPECT_EQ(Deciamperes{amperes(-1)}.raw(), 0);
  EXPECT_EQ(Milliamperes{amperes(2'000'000'000)}.raw(), 2'147'483'647);
}

TEST(Quantity, ComparesExactlyAcrossSteps) {
  const Deciamperes current = Deciamperes::from_raw(61);
  EXPECT_TRUE(current == milliamperes(6100));
  EXPECT_TRUE(current < milliamperes(6101));
  EXPECT_TRUE(current > milliamperes(6099));
}

TEST(Quantity, NotAvailableIsNeverALargeNumber) {
  const Deciamperes missing = Deciamperes::from_raw(0xFFFF);
  EXPECT_FALSE(missing.valid());
  EXPECT_EQ(Milliamperes{missing}.raw(), 0);
  EXPECT_FALSE(missing > amperes(1));
  EXPECT_FALSE(missing <= amperes(1));
}

}  // namespace
}  // namespace cw
