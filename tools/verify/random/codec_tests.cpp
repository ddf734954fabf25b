#include "tools/verify/random/codec_tests.hpp"

#include <vector>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include "codegen/support/frame_text.hpp"
#include "tools/verify/random/rng.hpp"

namespace cw {
namespace {

/// Near misses of `frame`, which the message's codec must reject.
std::vector<Frame> near_misses_of(const Frame& frame) {
  std::vector<Frame> others(4, frame);
  others[0].id ^= 1U;
  others[1].extended = !frame.extended;
  others[2].bus ^= 1U;
  others[3].remote = true;
  return others;
}

/// Calls the generated codec, whether the message is long or not.
class Coder {
 public:
  Coder(const Message& message, const module::Codec& codec, int index)
      : message_(message), codec_(codec), index_(index) {}

  bool decode(const MessageData& data, std::vector<module::Code>& codes) const {
    return message_.is_long()
               ? codec_.decode_whole({index_, data.data(), data.size()}, codes.data())
               : codec_.decode(message_.frames_of(data).front(), codes.data());
  }
  /// Nothing if the frame is not the message's.
  [[nodiscard]] std::optional<MessageData> encode(const std::vector<module::Code>& codes) const {
    if (!message_.is_long()) {
      const Frame frame = codec_.encode(codes.data());
      return message_.matches(frame) ? std::optional{data_of(frame)} : std::nullopt;
    }
    MessageData data(message_.length);
    codec_.encode_whole(codes.data(), data.data());
    return data;
  }

 private:
  const Message& message_;
  const module::Codec& codec_;
  int index_;
};

std::string shown(const MessageData& data) { return fmt::format("{:02X}", fmt::join(data, "")); }

/// Tries the bytes as they come, and then at each length with the right checksum.
std::string fault_with(const Message& message, const Coder& coder, const MessageData& bytes) {
  std::vector<module::Code> codes(message.signals.size());
  if (coder.decode(bytes, codes) != message.is_intact(bytes)) {
    return "misjudges the checksum of " + shown(bytes);
  }
  MessageData data;
  const unsigned shortest = message.shortest_length();
  for (unsigned length = message.is_long() ? std::max(shortest, 1U) - 1 : 0;
       length <= message.length; ++length) {
    if (message.is_long() && length > shortest + 1 && length + 1 < message.length) {
      continue;
    }
    data.assign(bytes.begin(), bytes.begin() + length);
    if (length >= shortest) {
      message.seal(data);
    }
    if (coder.decode(data, codes) != (length >= shortest)) {
      return (length >= shortest ? "refuses " : "takes ") + shown(data);
    }
    for (std::size_t i = 0; i < codes.size() && length >= shortest; ++i) {
      const Signal& signal = message.signals[i];
      if (signal.layout.end_byte() <= length && message.carries(i, bytes.data()) &&
          codes[i] != signal.layout.read(data.data())) {
        return "misreads " + signal.name + " in " + shown(data);
      }
    }
  }
  const std::optional<MessageData> again = coder.encode(codes);
  return again == message.encode(codes)
             ? ""
             : "turns " + shown(data) + " into " + (again ? shown(*again) : "another message");
}

std::string impostor_taken(const Message& message, const module::Codec& codec) {
  std::vector<module::Code> codes(message.signals.size());
  for (const Frame& impostor : near_misses_of(message.pack(message.resting_codes()))) {
    if (!message.is_long() && codec.decode(impostor, codes.data())) {
      return "takes " + format_frame(impostor);
    }
  }
  return "";
}

}  // namespace

std::optional<std::string> test_codec(const Message& message, const module::Codec& codec,
                                      std::uint64_t seed, std::size_t index) {
  const auto byte =
      rc::gen::oneOf(rc::gen::resize(rc::kNominalSize, rc::gen::arbitrary<std::uint8_t>()),
                     rc::gen::element<std::uint8_t>(0, 1, 2, 0x7F, 0x80, 0xFF));
  std::string fault = impostor_taken(message, codec);
  const Coder coder{message, codec, static_cast<int>(index)};
  const auto round_trip = [&](const MessageData& bytes) {
    const std::string found = fault_with(message, coder, bytes);
    fault = found.empty() ? fault : found;
    return found.empty();
  };
  if (fault.empty() && holds_for_all(rc::gen::container<MessageData>(message.length, byte),
                                     round_trip, seed, kCodecRuns)) {
    return std::nullopt;
  }
  return "the codec of " + message.name + " " + fault;
}

}  // namespace cw
