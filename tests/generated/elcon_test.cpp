// The nodes as firmware uses them.
#include <gtest/gtest.h>

#include "elcon_bms.hpp"
#include "elcon_charger.hpp"

namespace chargewright::elcon {
namespace {

/// 98 V and 16 A, from the vendor's command sheet.
constexpr cw::Frame kCharge{0x1806E5F4, true, 8, 0, false, {0x03, 0xD4, 0x00, 0xA0}};

charger::Node charging_since(cw::Millis now) {
  charger::Inputs inputs;
  inputs.voltage = cw::volts(90);
  charger::Node node;
  node.start(now, inputs);
  node.receive(now, kCharge);
  return node;
}

TEST(ElconCharger, IsSafeBeforeItStartsAndBeforeAnyFrame) {
  charger::Node node;
  EXPECT_EQ(node.receive(0, kCharge), cw::Reception::ignored);
  EXPECT_FALSE(node.outputs().enable);
  node.start(0);
  EXPECT_FALSE(node.outputs().enable);
  EXPECT_TRUE(node.is(charger::State::timed_out));
}

TEST(ElconCharger, FollowsTheCommandInItsOwnUnits) {
  const charger::Outputs outputs = charging_since(0).outputs();
  EXPECT_TRUE(outputs.enable);
  EXPECT_EQ(cw::Millivolts{outputs.voltage_limit}.raw(), 98'000);
  EXPECT_EQ(cw::Milliamperes{outputs.current_limit}.raw(), 16'000);
}

TEST(ElconCharger, StopsAtTheDeadlineAcrossTheClockWrap) {
  const cw::Millis start = 0xFFFFFFFF - 2000;
  charger::Node node = charging_since(start);
  node.advance(start + 4999);
  EXPECT_TRUE(node.outputs().enable);
  EXPECT_EQ(node.next_deadline(), start + 5000);
  node.advance(start + 5000);
  EXPECT_FALSE(node.outputs().enable);
}

TEST(ElconCharger, CountsAShortFrameWithoutFeedingTheTimeout) {
  charger::Node node = charging_since(0);
  cw::Frame cut = kCharge;
  cut.length = 4;
  EXPECT_EQ(node.receive(4000, cut), cw::Reception::dropped);
  node.advance(5000);
  EXPECT_FALSE(node.outputs().enable);
  EXPECT_EQ(node.dropped_frames(), 1U);
}

TEST(ElconCharger, SavesTheSameBytesWhateverItsClock) {
  charger::Node early = charging_since(0);
  charger::Node late = charging_since(123'456);
  early.advance(1500);
  late.advance(124'956);
  ASSERT_EQ(early.save(), late.save());

  charger::Node copy;
  ASSERT_TRUE(copy.restore(7, early.save()));
  copy.advance(7 + 3499);
  EXPECT_TRUE(copy.outputs().enable);
  copy.advance(7 + 3500);
  EXPECT_FALSE(copy.outputs().enable);
}

TEST(ElconCharger, RefusesASnapshotThatNoNodeCouldSave) {
  charger::Node node = charging_since(0);
  charger::Node::Snapshot ones{};
  ones.fill(0xFF);
  EXPECT_FALSE(node.restore(0, ones));
  // The status follows the 24 bits of the two timers.
  EXPECT_FALSE(node.restore(0, {0, 0, 0, 1})) << "running, in no state";
  EXPECT_TRUE(node.outputs().enable);
}

TEST(ElconBms, ReleasesNoStaleCommandWhenTheBusReturns) {
  bms::Inputs inputs;
  inputs.wants_charge = true;
  bms::Node node;
  node.start(0, inputs);
  node.receive(0, encode(messages::Status{}));
  ASSERT_TRUE(node.outputs().charging);
  node.advance(60'000);

  cw::Frame frame;
  messages::Command command;
  ASSERT_TRUE(node.next_frame(frame));
  ASSERT_TRUE(decode(frame, command));
  EXPECT_EQ(command.control, enums::CommandControl::stop);
  EXPECT_FALSE(node.next_frame(frame));
}

}  // namespace
}  // namespace chargewright::elcon
