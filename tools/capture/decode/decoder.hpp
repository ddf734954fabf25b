// Decodes frames into signal values, in the order of the capture.
#pragma once

#include "tools/capture/decode/canopen_formatter.hpp"

namespace cw::decode {

struct Decoded {
  const MessageTable::Entry* entry = nullptr;
  std::vector<Value> values;
  std::string note;  ///< What is wrong with the frame, or what it is if no message has it.
};

/// Why a receiver drops a frame whose length is right.
struct Flaw {
  enum class Of : std::uint8_t { none, checksum, counter };
  Of of = Of::none;
  std::string text{};
};

class Decoder {
 public:
  /// With `rounds`, SDO values are rounded to their resolution.
  Decoder(MessageTable message_table, bool rounds);
  Decoder(const Decoder&) = delete;
  Decoder& operator=(const Decoder&) = delete;
  ~Decoder() = default;

  /// Must see every frame of an entry, in order: some pick a scale, or carry a part of a value.
  void follow(const Record& record, std::size_t entry);

  /// Call `follow` first if the frame has an entry. The result is valid until the next call.
  const Decoded& decode(const Record& record, std::optional<std::size_t> entry);

  /// Of the frame that was followed last.
  [[nodiscard]] const Flaw& flaw() const { return flaw_; }

  /// Lets the entry's next frame have any count.
  void forget_count(std::size_t entry) { counts_[entry].reset(); }

  [[nodiscard]] const MessageTable& message_table() const { return message_table_; }
  [[nodiscard]] const SdoStep& sdo_step() const { return formatter_.sdo_step(); }

 private:
  void find_flaw(const Record& record, std::size_t entry);

  MessageTable message_table_;
  CanopenFormatter formatter_;
  std::vector<std::optional<Field::Code>> selectors_;  ///< The latest, by scale link.
  std::vector<bool> is_guarded_;                       ///< By entry.
  std::vector<std::optional<Field::Code>> counts_;     ///< The latest, by entry.
  bool has_transfers_;
  Flaw flaw_;
  Decoded decoded_;
};

/// Whether its values are not simply its signals.
constexpr bool has_own_formatter(Message::Service service) {
  return service != Message::Service::none && service != Message::Service::pdo &&
         service != Message::Service::heartbeat && service != Message::Service::transport;
}

/// Whether it has a counter or a checksum.
inline bool is_guarded(const MessageTable::Entry& entry) {
  return entry.message != nullptr && (entry.message->counter() || entry.message->checksum());
}

}  // namespace cw::decode
