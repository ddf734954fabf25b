#include "targets/linux/slcan_line.hpp"

#include <fmt/format.h>

#include "codegen/support/frame_text.hpp"

namespace cw::live {

std::string slcan_line(const Frame& frame) {
  const std::string text = format_frame(frame);
  const std::size_t mark = text.find('#');
  return fmt::format("{}{}{}{}\r", frame.extended ? 'T' : 't', text.substr(0, mark), frame.length,
                     text.substr(mark + 1));
}

std::optional<Frame> parse_slcan_line(std::string_view line) {
  constexpr std::size_t kStampDigits = 4;
  const std::size_t sort =
      line.empty() ? std::string_view::npos : std::string_view{"trTR"}.find(line.front());
  const std::size_t head = sort < 2 ? 4 : 9;
  if (sort == std::string_view::npos || line.size() <= head || line[head] < '0' ||
      line[head] > '8' ||
      line.find_first_not_of("0123456789ABCDEFabcdef", 1) != std::string_view::npos) {
    return std::nullopt;
  }
  const bool is_remote = sort % 2 == 1;
  const auto length = static_cast<std::uint8_t>(line[head] - '0');
  const std::size_t digits = is_remote ? 0 : 2U * length;
  const std::string_view rest = line.substr(head + 1);
  if (rest.size() != digits && rest.size() != digits + kStampDigits) {
    return std::nullopt;
  }
  std::optional<Frame> frame =
      parse_frame(fmt::format("{}#{}", line.substr(1, head - 1), rest.substr(0, digits)));
  if (frame) {
    frame->remote = is_remote;
    frame->length = length;
  }
  return frame;
}

}  // namespace cw::live
