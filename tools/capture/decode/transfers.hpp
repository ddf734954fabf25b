// Puts the frames of J1939 transfers together, as a listener that takes no part in them.
#pragma once

#include <map>
#include <tuple>

#include "tools/capture/decode/message_lookup.hpp"

namespace cw::decode {

struct MatchedFrame {
  Record record;
  std::optional<std::size_t> entry{};
  std::optional<std::size_t> part_of{};  ///< The entry of the transfer that it belongs to.
};

class Transfers {
 public:
  /// It does nothing unless the table has a message that goes by transport.
  Transfers(const MessageTable& message_table, MessageLookup& lookup);

  /// Finds the frame's entry. Must see every frame, in order.
  void match(MatchedFrame& frame, const std::vector<std::string>& channels) {
    frame.entry = lookup_.find(frame.record, channels);
    frame.part_of = is_needed_ ? follow(frame.record, channels) : std::nullopt;
  }

  /// Gives the transfer that the latest frame has ended, whole or broken, if there is one.
  bool take(MatchedFrame& ended);

 private:
  struct Open {
    Transfer transfer;
    std::optional<std::size_t> entry;
    std::uint32_t id = 0;
    unsigned size = 0;
    unsigned received = 0;
    std::optional<std::int64_t> last_time{};
    std::string disorder{};  ///< Set after a packet out of turn, which may yet be asked for again.
  };

  using Key = std::tuple<std::size_t, std::uint8_t, std::uint8_t>;  ///< Channel, from and to.
  using Place = std::map<Key, Open>::iterator;

  std::optional<std::size_t> follow(const Record& record, const std::vector<std::string>& channels);
  [[nodiscard]] Open describe(const Record& record, const j1939::Link& link,
                              const std::vector<std::string>& channels);
  void announce(const Record& record, const Key& key, Open open);
  void take_packet(const Record& record, Place place);
  void take_answer(const Record& record, Place place);
  void abort(const Record& record, Place place, bool is_from_sender);
  void end(const Record& record, Place place, Transfer::Fault fault, const std::string& why);

  const MessageTable& message_table_;
  MessageLookup& lookup_;
  bool is_needed_;
  std::map<Key, Open> open_;
  std::optional<MatchedFrame> ended_;
};

/// "J1939 transport: packet 2". Empty for a frame of any other PGN.
std::string describe_transport(const Record& record);

}  // namespace cw::decode
