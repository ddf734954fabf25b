#include "cw/time.hpp"

#include <gtest/gtest.h>

namespace cw {
namespace {

TEST(Elapsed, CountsAcrossTheWrap) { EXPECT_EQ(elapsed(0xFFFFFFF0, 0x10), 0x20U); }

TEST(Elapsed, TakesAStampFromJustBeforeAsNoTime) { EXPECT_EQ(elapsed(5000, 4990), 0U); }

TEST(Elapsed, TakesAClockThatJumpsBackAsALongTime) { EXPECT_GT(elapsed(5000, 0), kLongestSleep); }

TEST(Timer, StopsAtItsLimit) {
  Timer timer;
  timer.run_while(true);
  timer.elapse(400, 500);
  timer.elapse(0xFFFFFFFF, 500);
  EXPECT_EQ(timer.age, 500U);
}

TEST(Schedule, FoldsMissedCyclesIntoOneFrameAndKeepsItsPhase) {
  Schedule schedule;
  schedule.run_while(true, true);
  schedule.elapse(1030, 100);
  EXPECT_TRUE(schedule.take());
  EXPECT_FALSE(schedule.take());
  EXPECT_EQ(schedule.until(100, kLongestSleep), 70U);
}

}  // namespace
}  // namespace cw
