#include "tools/verify/random/codec_tests.hpp"

#include <gtest/gtest.h>

namespace cw {
namespace {

TEST(CodecTests, CatchACodecThatDoesNotExtendTheSign) {
  Message message;
  message.name = "m";
  message.length = 1;
  Signal& signal = message.signals.emplace_back();
  signal.name = "s";
  signal.layout = {0, 0, 8, true};
  const module::Codec faulty{[](const Frame& frame, module::Code* codes) {
                               codes[0] = frame.data[0];
                               return frame.id == 0 && !frame.extended && frame.bus == 0 &&
                                      !frame.remote && frame.length > 0;
                             },
                             [](const module::Code* codes) {
                               return Frame{0, false, 1,
                                            0, false, {static_cast<std::uint8_t>(codes[0])}};
                             }};
  EXPECT_EQ(test_codec(message, faulty, 1), "the codec of m misreads s in 80");
}

}  // namespace
}  // namespace cw
