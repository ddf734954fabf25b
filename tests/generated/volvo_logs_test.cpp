#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "volvo_dccs48_machine.hpp"

namespace chargewright::volvo_dccs48 {
namespace {

std::vector<std::uint8_t> stored_record() {
  const std::string digits =
#include "tests/generated/volvo_logs_format_1.inc"
      ;
  std::vector<std::uint8_t> bytes;
  for (std::size_t at = 0; at < digits.size(); at += 2) {
    bytes.push_back(static_cast<std::uint8_t>(std::stoul(digits.substr(at, 2), nullptr, 16)));
  }
  return bytes;
}

void mend_checksum(std::vector<std::uint8_t>& record) {
  std::uint8_t* at = &record[record.size() - 4];
  cw::log_record::put(at, cw::log_record::checksum(record.data(), record.size() - 4), 4);
}

class VolvoLogs : public testing::Test {
 protected:
  void SetUp() override {
    machine::Inputs inputs;
    inputs.interlock = inputs.charging_allowed = true;
    inputs.emm_state = enums::MachineEmmState::operational;
    inputs.demand = cw::amperes(100);
    node_.start(now_, inputs);
    status_.nominal_current = cw::amperes(360);
    status_.nominal_voltage = cw::volts(48);
    node_.receive(now_, encode(status_));
    status_.state = enums::NodeState::operational;
    report(0, 0);
  }

  void report(int amperes, int derate) {
    messages::ChargerValues values;
    values.actual_current = cw::amperes(amperes);
    values.actual_voltage = cw::volts(50);
    values.derate = cw::percent(derate);
    node_.receive(now_, encode(values));
    node_.receive(now_, encode(status_));
  }

  void charge(int tenths_of_a_second, int amperes, int derate) {
    for (int tick = 0; tick < tenths_of_a_second; ++tick, now_ += 100) {
      report(amperes, derate);
    }
    node_.advance(now_);
  }

  cw::LogLoad load(const std::vector<std::uint8_t>& record) {
    return node_.load_logs(record.data(), record.size());
  }

  machine::Node node_;
  messages::ChargerStatus status_;
  cw::Millis now_ = 0xFFFFFF00;
};

TEST_F(VolvoLogs, SortDeratingIntoTheSpecificationsBuckets) {
  charge(10, 90, 0);
  charge(20, 90, 4);
  charge(30, 90, 5);
  charge(40, 90, 44);
  charge(50, 90, 45);
  charge(60, 90, 100);
  EXPECT_EQ(node_.logs().derating_time,
            (std::array<cw::Counter, 10>{2000, 3000, 0, 0, 0, 0, 0, 0, 4000, 11'000}));
  EXPECT_EQ(node_.logs().charging_time, 21'000U);
  EXPECT_EQ(node_.logs().total_charge, 900U * 21'000U);
}

TEST_F(VolvoLogs, CountACycleByItsLengthOnceItEnds) {
  charge(600, 90, 0);
  EXPECT_EQ(node_.logs().cycles_by_duration[1], 0U);
  node_.advance(now_ + 500);
  EXPECT_EQ(node_.logs().cycles_by_duration[1], 1U);
  EXPECT_EQ(node_.logs().errors[cw::raw(enums::Alarm::communication_lost)], 1U);
}

TEST_F(VolvoLogs, OutliveARestartAndStayOutOfTheSnapshot) {
  machine::Node fresh;
  fresh.start(0);
  charge(10, 90, 0);
  node_.start(0);
  EXPECT_EQ(node_.logs().charging_cycles, 1U);
  EXPECT_EQ(node_.save(), fresh.save());
}

TEST_F(VolvoLogs, LoadAStoredRecordWholeAndSaveItAsItWas) {
  const std::vector<std::uint8_t> record = stored_record();
  ASSERT_EQ(load(record), cw::LogLoad::loaded);
  EXPECT_EQ(node_.logs().derating_time[9], 10U);
  EXPECT_EQ(node_.logs().charging_time, 16U);
  const machine::Node::LogRecord saved = node_.save_logs();
  EXPECT_EQ(std::vector<std::uint8_t>(saved.begin(), saved.end()), record);
}

TEST_F(VolvoLogs, Saturate) {
  ASSERT_EQ(load(stored_record()), cw::LogLoad::loaded);
  charge(10, 90, 0);
  EXPECT_EQ(node_.logs().total_charge, ~cw::Counter{0});
}

TEST_F(VolvoLogs, RefuseARecordThatIsDamagedAnywhereOrCutShort) {
  const std::vector<std::uint8_t> record = stored_record();
  for (std::size_t at = 0; at < record.size(); ++at) {
    std::vector<std::uint8_t> damaged = record;
    damaged[at] ^= 0x10U;
    ASSERT_EQ(load(damaged), cw::LogLoad::damaged) << at;
    damaged.resize(at);
    ASSERT_EQ(load(damaged), cw::LogLoad::damaged) << at;
  }
  EXPECT_EQ(node_.logs().charging_time, 0U);
}

TEST_F(VolvoLogs, NameARecordOfALaterFormatOrOfOtherLogs) {
  std::vector<std::uint8_t> later = stored_record();
  later[4] = 2;
  mend_checksum(later);
  EXPECT_EQ(load(later), cw::LogLoad::later_format);
  std::vector<std::uint8_t> other = stored_record();
  other[8] ^= 1U;
  mend_checksum(other);
  EXPECT_EQ(load(other), cw::LogLoad::other_logs);
}

TEST_F(VolvoLogs, TakeARecordFromBeforeALogWasAdded) {
  std::vector<std::uint8_t> older = stored_record();
  older.resize(older.size() - cw::log_record::kLogHeaderBytes - sizeof(cw::Counter));
  --older[6];
  mend_checksum(older);
  ASSERT_EQ(load(older), cw::LogLoad::loaded);
  EXPECT_EQ(node_.logs().charging_cycles, 15U);
  EXPECT_EQ(node_.logs().charging_time, 0U);
}

}  // namespace
}  // namespace chargewright::volvo_dccs48
