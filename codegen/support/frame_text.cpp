#include "codegen/support/frame_text.hpp"

#include <fmt/format.h>

#include <charconv>

namespace cw {
namespace {

template <class Integer>
bool parse_hex(std::string_view digits, Integer& value) {
  const char* end = digits.data() + digits.size();
  const auto result = std::from_chars(digits.data(), end, value, 16);
  return result.ec == std::errc{} && result.ptr == end;
}

}  // namespace

std::string format_id(std::uint32_t id, bool extended) {
  return fmt::format("{:0{}X}", id, extended ? 8 : 3);
}

std::string format_frame(const Frame& frame) {
  return format_id(frame.id, frame.extended) + "#" +
         (frame.remote ? "R"
                       : fmt::format("{:02X}", fmt::join(frame.data.begin(),
                                                         frame.data.begin() + frame.length, "")));
}

std::string candump_line(std::int64_t microseconds, std::string_view channel, const Frame& frame) {
  return fmt::format("({:010}.{:06}) {} {}\n", microseconds / 1'000'000, microseconds % 1'000'000,
                     channel, format_frame(frame));
}

std::optional<Frame> parse_frame(std::string_view text) {
  const std::size_t mark = text.find('#');
  Frame frame;
  frame.extended = mark == 8;
  if ((mark != 3 && mark != 8) || !parse_hex(text.substr(0, mark), frame.id) ||
      frame.id > (frame.extended ? kMaxExtendedId : kMaxStandardId)) {
    return std::nullopt;
  }
  text.remove_prefix(mark + 1);
  frame.remote = text == "R" || text == "r";
  while (!text.empty() && !frame.remote) {
    if (text.size() < 2 || frame.length == frame.data.size() ||
        !parse_hex(text.substr(0, 2), frame.data[frame.length++])) {
      return std::nullopt;
    }
    text.remove_prefix(text.size() > 2 && text[2] == '.' ? 3 : 2);
  }
  return frame;
}

}  // namespace cw
