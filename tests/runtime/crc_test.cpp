// The expected values are the catalogued check values for "123456789".
#include "cw/crc.hpp"

#include <gtest/gtest.h>

#include <string_view>

namespace cw {
namespace {

template <class Algorithm>
std::uint32_t check_value(Algorithm crc, std::uint32_t final_xor) {
  for (const char digit : std::string_view{"123456789"}) {
    crc = crc.add(static_cast<std::uint8_t>(digit), 1, ByteOrder::little);
  }
  return crc.finish(final_xor);
}

TEST(Crc, GivesTheCataloguedCheckValues) {
  EXPECT_EQ(check_value(Crc<8, 0x1D, false>{0xFF}, 0xFF), 0x4BU);
  EXPECT_EQ(check_value(Crc<16, 0x1021, false>{0xFFFF}, 0), 0x29B1U);
  EXPECT_EQ(check_value(Crc<16, 0x8005, true>{0xFFFF}, 0), 0x4B37U);
  EXPECT_EQ(check_value(Crc<32, 0x04C11DB7, true>{0xFFFFFFFF}, 0xFFFFFFFF), 0xCBF43926U);
}

}  // namespace
}  // namespace cw
