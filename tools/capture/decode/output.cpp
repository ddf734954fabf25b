#include "tools/capture/decode/output.hpp"

#include <endian.h>
#include <fmt/format.h>

namespace cw::decode {
namespace {

void write_eight_hexadecimal_digits(char* to, std::uint32_t number) {
  constexpr std::uint64_t kEach = 0x0101'0101'0101'0101;
  std::uint64_t word = number;
  word = (word | word << 16U) & 0x0000'FFFF'0000'FFFF;
  word = (word | word << 8U) & 0x00FF'00FF'00FF'00FF;
  word = (word | word << 4U) & 0x0F * kEach;
  word = htobe64(word + '0' * kEach + 7 * ((word + 6 * kEach) >> 4U & kEach));
  std::memcpy(to, &word, sizeof word);
}

constexpr std::array<std::array<char, 4>, 1000> kThreeDigits = [] {
  std::array<std::array<char, 4>, 1000> all{};
  for (std::size_t i = 0; i < all.size(); ++i) {
    all[i] = {static_cast<char>('0' + i / 100), static_cast<char>('0' + i / 10 % 10),
              static_cast<char>('0' + i % 10)};
  }
  return all;
}();

}  // namespace

void Output::put_number(std::uint64_t number) {
  const fmt::format_int digits{number};
  put({digits.data(), digits.size()});
}

void Output::put_time(std::int64_t nanoseconds) {
  if (const std::int64_t second = nanoseconds / kNanosecondsPerSecond; second != second_) {
    second_ = second;
    second_text_ = std::to_string(second) + ".";
  }
  put(second_text_);
  const auto rest = static_cast<std::uint32_t>(nanoseconds % kNanosecondsPerSecond);
  char* const digits = take(rest % 1000 != 0 ? 9 : 6);
  std::memcpy(digits, &kThreeDigits[rest / 1'000'000], 4);
  std::memcpy(digits + 3, &kThreeDigits[rest / 1000 % 1000], 4);
  std::memcpy(digits + 6, &kThreeDigits[rest % 1000], 4);
}

void Output::put_id(const Record& record) {
  const bool is_long = record.extended || record.id > kMaxStandardId;
  write_eight_hexadecimal_digits(take(is_long ? 8 : 3), is_long ? record.id : record.id << 20U);
}

void Output::put_data(const Record& record) {
  const std::size_t count = record.data_bytes();
  const std::uint8_t* const data = record.bytes();
  for (std::size_t i = 0; i < count; i += 4) {
    std::uint32_t bytes = 0;
    std::memcpy(&bytes, data + i, sizeof bytes);
    write_eight_hexadecimal_digits(take(2 * std::min<std::size_t>(count - i, 4)), be32toh(bytes));
  }
}

std::string_view Output::take_all() {
  if (writing_.valid()) {
    writing_.get();
  }
  const std::string_view text{held_.data(), static_cast<std::size_t>(at_ - held_.data())};
  held_.swap(flushing_);
  at_ = held_.data();
  end_ = at_ + kSize;
  mark_ = nullptr;
  return text;
}

[[gnu::noinline]] void Output::flush_in_background() {
  writing_ = std::async(std::launch::async, std::cref(sink_), take_all());
}

void Output::flush() {
  if (const std::string_view text = take_all(); !text.empty()) {
    sink_(text);
  }
}

[[gnu::noinline]] void Output::put_long(std::string_view text) {
  while (!text.empty()) {
    const std::string_view part = text.substr(0, kSpare);
    text.remove_prefix(part.copy(take(part.size()), part.size()));
  }
}

}  // namespace cw::decode
