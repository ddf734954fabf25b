#include "codegen/model/integrity.hpp"

#include <fmt/format.h>

#include <array>
#include <boost/crc.hpp>
#include <functional>
#include <numeric>

namespace cw {

std::uint32_t Checksum::of(const std::vector<std::uint8_t>& input, unsigned width) const {
  const unsigned spare = 32 - width;
  std::uint32_t result = 0;
  if (method == Method::crc) {
    boost::crc_basic<32> crc{polynomial << spare, initial << spare, 0, reflected, reflected};
    crc.process_bytes(input.data(), input.size());
    result = reflected ? crc.checksum() : crc.checksum() >> spare;
  } else if (method == Method::sum) {
    result = std::accumulate(input.begin(), input.end(), initial);
  } else {
    result = std::accumulate(input.begin(), input.end(), initial, std::bit_xor<std::uint32_t>{});
  }
  return (result ^ final_xor) << spare >> spare;
}

std::string Checksum::describe() const {
  constexpr std::array kMethods{"crc", "sum", "xor"};
  std::vector<std::string> spans;
  for (std::size_t first = 0, last = 0; first < bytes.size(); first = ++last) {
    while (last + 1 < bytes.size() && bytes[last + 1] == bytes[last] + 1) {
      ++last;
    }
    spans.push_back(last > first ? fmt::format("[{}, {}]", bytes[first], bytes[last])
                                 : std::to_string(bytes[first]));
  }
  return fmt::format(
      "{{{}: {{{}initial: 0x{:02X}, final_xor: 0x{:02X}{}}}{}, bytes: [{}]{}}}",
      kMethods.at(static_cast<std::size_t>(method)),
      method == Method::crc ? fmt::format("polynomial: 0x{:02X}, ", polynomial) : "", initial,
      final_xor, reflected ? ", reflected: true" : "",
      id_big_endian ? (*id_big_endian ? ", id: big" : ", id: little") : "", fmt::join(spans, ", "),
      constant.empty() ? "" : fmt::format(", constant: [{:#04x}]", fmt::join(constant, ", ")));
}

std::int64_t RollingCounter::after(std::int64_t code) const {
  return codes.contains(code) && codes.contains(code + 1) ? code + 1 : codes.low.to_int64();
}

bool RollingCounter::accepts(std::optional<std::int64_t> last, std::int64_t code) const {
  const std::int64_t step = last ? (code - *last + modulus()) % modulus() : 1;
  return codes.contains(code) && step >= 1 && step <= max_step;
}

}  // namespace cw
