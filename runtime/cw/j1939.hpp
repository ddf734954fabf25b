// SAE J1939 identifiers, and the frames of the transport protocol of J1939-21.
#pragma once

#include <cstddef>
#include <cstdint>

#include "cw/frame.hpp"

namespace cw::j1939 {

inline constexpr std::uint32_t kPriorityBits = 7U << 26U;
inline constexpr std::uint8_t kGlobal = 0xFF;
inline constexpr std::uint32_t kConnectionPgn = 0xEC00;
inline constexpr std::uint32_t kDataPgn = 0xEB00;
inline constexpr unsigned kBytesInPacket = 7;
inline constexpr std::uint16_t kLongestMessage = 255 * kBytesInPacket;

/// Set in the model's identifier for a frame that is only a part of that message.
inline constexpr std::uint32_t kPartOf = 1U << 31U;

// The standard's timeouts, in milliseconds.
inline constexpr std::uint16_t kT1 = 750;   ///< Between two packets.
inline constexpr std::uint16_t kT2 = 1250;  ///< From a clear-to-send to the first packet.
inline constexpr std::uint16_t kT3 = 1250;  ///< For a clear-to-send or an acknowledgement.
inline constexpr std::uint16_t kT4 = 1050;  ///< After a hold.

/// The first byte of a connection management frame.
enum Control : std::uint8_t {
  kRequestToSend = 0x10,
  kClearToSend = 0x11,
  kAcknowledgement = 0x13,
  kBroadcast = 0x20,
  kAbort = 0xFF,
};

enum class Reason : std::uint8_t { none = 0, no_resources = 2, timeout = 3, bad_sequence = 7 };

/// Whether the identifier has a destination address.
constexpr bool is_addressed(std::uint32_t pgn) { return (pgn >> 8U & 0xFFU) < 0xF0; }

/// An identifier without its priority and its addresses.
constexpr std::uint32_t pgn_of(std::uint32_t id) {
  const std::uint32_t pgn = (id & ~kPriorityBits) >> 8U;
  return is_addressed(pgn) ? pgn & ~0xFFU : pgn;
}

/// Like `cw::is`, but any priority will do.
template <class Message>
constexpr bool is(const Frame& frame) {
  return (frame.id | kPriorityBits) == (Message::kId | kPriorityBits) && frame.extended &&
         frame.bus == Message::kBus && !frame.remote;
}

/// The way from one address to another.
struct Link {
  std::uint8_t bus;
  std::uint8_t source;
  std::uint8_t destination;

  [[nodiscard]] constexpr Link back() const { return {bus, destination, source}; }
  [[nodiscard]] constexpr bool is_broadcast() const { return destination == kGlobal; }

  [[nodiscard]] constexpr std::uint32_t id_of(std::uint32_t pgn) const {
    return kPriorityBits | (pgn | destination) << 8U | source;
  }

  [[nodiscard]] constexpr bool carries(const Frame& frame, std::uint32_t pgn) const {
    return (frame.id | kPriorityBits) == id_of(pgn) && frame.extended && frame.bus == bus &&
           !frame.remote;
  }

  /// Whether the frame is a whole connection management frame on this link.
  [[nodiscard]] constexpr bool manages(const Frame& frame) const {
    return carries(frame, kConnectionPgn) && frame.length >= 8;
  }
};

constexpr unsigned packets_in(unsigned size) {
  return (size + kBytesInPacket - 1) / kBytesInPacket;
}

/// The PGN that a connection management frame is about.
constexpr std::uint32_t pgn_in(const Frame& frame) {
  return std::uint32_t{frame.data[7]} << 16U | std::uint32_t{frame.data[6]} << 8U | frame.data[5];
}

/// `middle` is the three bytes after the control byte, the first one lowest.
constexpr Frame management(const Link& link, Control control, std::uint32_t middle,
                           std::uint32_t pgn) {
  const auto byte = [](std::uint32_t value, unsigned place) {
    return static_cast<std::uint8_t>(value >> 8 * place);
  };
  return {link.id_of(kConnectionPgn),
          true,
          8,
          link.bus,
          false,
          {control, byte(middle, 0), byte(middle, 1), byte(middle, 2), 0xFF, byte(pgn, 0),
           byte(pgn, 1), byte(pgn, 2)}};
}

constexpr Frame announcement(const Link& link, std::uint32_t pgn, std::uint16_t size) {
  return management(link, link.is_broadcast() ? kBroadcast : kRequestToSend,
                    packets_in(size) << 16U | size, pgn);
}

constexpr Frame abort(const Link& link, Reason reason, std::uint32_t pgn) {
  return management(link, kAbort, 0xFFFF00U | static_cast<std::uint8_t>(reason), pgn);
}

/// Packets count from 1.
constexpr Frame packet(const Link& link, unsigned number, const std::uint8_t* data,
                       std::size_t size) {
  Frame frame{link.id_of(kDataPgn), true, 8, link.bus, false, {static_cast<std::uint8_t>(number)}};
  for (unsigned i = 0; i < kBytesInPacket; ++i) {
    const std::size_t at = (number - 1) * kBytesInPacket + i;
    frame.data[i + 1] = at < size ? data[at] : 0xFF;
  }
  return frame;
}

/// A long message that a link can carry.
struct Group {
  std::uint32_t pgn;
  std::uint16_t length;
  std::uint16_t packet_gap;
  int message;
  std::uint32_t id;
};

/// The bytes of a transfer stay after its end, for the node to read. A snapshot leaves those out.
template <class Archive, class Bytes>
constexpr void archive_buffer(Archive& bytes, Bytes& buffer, std::size_t used) {
  for (std::size_t i = 0; i < buffer.size(); ++i) {
    std::uint8_t unused = 0;
    if (i < used) {
      bytes.field(buffer[i], 8, 0, 0xFF);
    } else {
      bytes.field(unused, 8, 0, 0);
    }
  }
}

}  // namespace cw::j1939
