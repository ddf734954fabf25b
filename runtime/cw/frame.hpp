// A classic CAN frame.
#pragma once

#include <array>
#include <cstdint>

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

/// Whether the frame is a data frame of `Message`: bus, identifier and format must all agree.
template <class Message>
constexpr bool is(const Frame& frame) {
  return frame.id == Message::kId && frame.extended == Message::kExtended &&
         frame.bus == Message::kBus && !frame.remote;
}

template <class Message>
constexpr bool goes_on(std::uint8_t bus) {
  return bus == kAnyBus || bus == Message::kBus;
}

/// A frame of `Message` with every bit clear.
template <class Message>
constexpr Frame blank() {
  return {Message::kId, Message::kExtended, Message::kLength, Message::kBus, false, {}};
}

}  // namespace cw
