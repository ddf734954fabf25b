// The machine against frames made by hand from section 4.3.
#include <gtest/gtest.h>

#include "volvo_dccs48_machine.hpp"

namespace chargewright::volvo_dccs48 {
namespace {

class VolvoMachine : public testing::Test {
 protected:
  void SetUp() override {
    machine::Inputs inputs;
    inputs.interlock = true;
    inputs.emm_state = enums::MachineEmmState::operational;
    inputs.charging_allowed = true;
    inputs.demand = cw::amperes(100);
    node_.start(0, inputs);
  }

  /// A charger of 48 V and 360 A in boot-up, with 50 V at its output.
  void hear_charger(cw::Millis now) {
    node_.receive(now, status_);
    node_.receive(now, {0x802, true, 8, 0, false, {0, 0, 0x88, 0x13}});
  }

  cw::Frame status_{0x801, true, 8, 0, false, {0x03, 0x10, 0x0E, 0xE0, 0x01, 0xD8, 0x00, 0x03}};
  machine::Node node_;
};

TEST_F(VolvoMachine, RaisesNoAlarmBeforeTheFirstFrame) {
  node_.advance(60'000);
  EXPECT_EQ(node_.outputs().alarm, enums::Alarm::none);
  EXPECT_FALSE(node_.outputs().contactors);
}

TEST_F(VolvoMachine, OpensContactorsAfter500msOfSilence) {
  hear_charger(100);
  node_.advance(599);
  EXPECT_TRUE(node_.outputs().contactors);
  node_.advance(600);
  EXPECT_FALSE(node_.outputs().contactors);
  EXPECT_EQ(node_.outputs().alarm, enums::Alarm::communication_lost);
}

TEST_F(VolvoMachine, ClosesOnlyOnceForAChargerThatNeverStarts) {
  int closings = 0;
  for (cw::Millis now = 0; now < 60'000; now += 100) {
    const bool before = node_.outputs().contactors;
    hear_charger(now);
    closings += !before && node_.outputs().contactors ? 1 : 0;
  }
  EXPECT_EQ(closings, 1);
  EXPECT_EQ(node_.outputs().alarm, enums::Alarm::activation_timed_out);
}

TEST_F(VolvoMachine, AcceptsTheReservedByteInEitherBitOrder) {
  status_.data[5] = 27;
  hear_charger(0);
  EXPECT_TRUE(node_.outputs().contactors);
}

TEST_F(VolvoMachine, DoesNotTakeNotAvailableForACurrent) {
  status_.data[1] = status_.data[2] = 0xFF;
  hear_charger(0);
  EXPECT_TRUE(node_.is(machine::State::bootup));
}

TEST_F(VolvoMachine, TellsAStandardIdFromAnExtendedOne) {
  EXPECT_EQ(node_.receive(0, {0x801, false, 8, 0, false, status_.data}), cw::Reception::ignored);
  messages::DccsStatus status;
  EXPECT_FALSE(decode({0x701, false, 1, 0, false, {0x05}}, status));
  EXPECT_TRUE(decode({0x701, true, 1, 0, false, {0x0C}}, status));
}

}  // namespace
}  // namespace chargewright::volvo_dccs48
