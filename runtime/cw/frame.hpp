// A classic CAN frame.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <utility>

namespace cw {

using Payload = std::array<std::uint8_t, 8>;

inline constexpr std::uint32_t kMaxStandardId = 0x7FF;
inline constexpr std::uint32_t kMaxExtendedId = 0x1FFFFFFF;

/// Stands for every bus where a bus is asked for.
inline constexpr std::uint8_t kAnyBus = 0xFF;

struct Frame {
  std::uint32_t id = 0;
  bool extended = false;  ///< A 29-bit identifier.
  std::uint8_t length = 0;
  std::uint8_t bus = 0;  ///< The position of the bus in the model.
  bool remote = false;
  Payload data{};
};

/// All the bytes of a message that is longer than a frame. Somebody else owns them.
struct WholeMessage {
  int message = -1;  ///< Its `kIndex`, or -1 for none.
  const std::uint8_t* data = nullptr;
  std::size_t length = 0;
};

/// Whether the frame is a data frame of `Message`: bus, identifier and format must all agree.
template <class Message>
[[gnu::always_inline]] constexpr bool is(const Frame& frame) {
  return frame.id == Message::kId && frame.extended == Message::kExtended &&
         frame.bus == Message::kBus && !frame.remote;
}

template <class Message>
constexpr bool goes_on(std::uint8_t bus) {
  return bus == kAnyBus || bus == Message::kBus;
}

namespace detail {

/// Initialises every byte explicitly. Otherwise GCC calls `memset` before it fills in the frame.
template <class Message, unsigned... Place>
[[gnu::always_inline]] constexpr Frame frame_of(std::uint64_t data,
                                                std::integer_sequence<unsigned, Place...>) {
  return {Message::kId,
          Message::kExtended,
          Message::kLength,
          Message::kBus,
          false,
          {static_cast<std::uint8_t>(data >> 8 * Place)...}};
}

}  // namespace detail

/// A frame of `Message`, whose first byte is the lowest of `data`.
template <class Message>
[[gnu::always_inline]] constexpr Frame frame_of(std::uint64_t data) {
  return detail::frame_of<Message>(data, std::make_integer_sequence<unsigned, 8>{});
}

}  // namespace cw
