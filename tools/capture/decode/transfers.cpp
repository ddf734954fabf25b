#include "tools/capture/decode/transfers.hpp"

#include <fmt/format.h>

#include "codegen/support/strings.hpp"

namespace cw::decode {
namespace {

using Fault = Transfer::Fault;

constexpr unsigned kRepeatedPacket = 8;

bool is_transport(const Record& record, std::uint32_t pgn) {
  return record.kind == Record::Kind::data && record.extended &&
         record.length >= (pgn == j1939::kDataPgn ? 1 : kClassicBytes) &&
         j1939::pgn_of(record.id) == pgn;
}

unsigned size_in(const Record& record) { return unsigned{record.data[2]} << 8U | record.data[1]; }

/// The reasons of J1939-21.
std::string transport_abort_reason(unsigned code) {
  constexpr std::array kReasons{"another transfer is open",
                                "no resources",
                                "a timeout",
                                "a clear-to-send came during the packets",
                                "too many repeats",
                                "an unexpected packet",
                                "a bad sequence number",
                                "a repeated sequence number",
                                "the message is too long"};
  return code >= 1 && code <= kReasons.size() ? kReasons.at(code - 1)
                                              : fmt::format("reason {}", code);
}

}  // namespace

Transfers::Transfers(const MessageTable& message_table, MessageLookup& lookup)
    : message_table_{message_table}, lookup_{lookup}, is_needed_{message_table.has_transfers()} {}

bool Transfers::take(MatchedFrame& ended) {
  if (!ended_) {
    return false;
  }
  ended = std::move(*ended_);
  ended_.reset();
  return true;
}

std::optional<std::size_t> Transfers::follow(const Record& record,
                                             const std::vector<std::string>& channels) {
  if (record.after_gap) {
    open_.clear();
  }
  const j1939::Link link{0, static_cast<std::uint8_t>(record.id),
                         static_cast<std::uint8_t>(record.id >> 8U)};
  const Key key{record.channel, link.source, link.destination};
  if (is_transport(record, j1939::kDataPgn)) {
    const auto place = open_.find(key);
    if (place == open_.end()) {
      return std::nullopt;
    }
    const std::optional<std::size_t> entry = place->second.entry;
    take_packet(record, place);
    return entry;
  }
  if (!is_transport(record, j1939::kConnectionPgn)) {
    return std::nullopt;
  }
  const auto find = [&](const j1939::Link& way) {
    const auto place = open_.find({record.channel, way.source, way.destination});
    return place != open_.end() && place->second.transfer.pgn == j1939::pgn_in(record.frame(0))
               ? place
               : open_.end();
  };
  const Open own = describe(record, link, channels);
  if (record.data[0] == (link.is_broadcast() ? j1939::kBroadcast : j1939::kRequestToSend)) {
    announce(record, key, own);
  } else if (const auto sent = find(link); sent != open_.end() && record.data[0] == j1939::kAbort) {
    abort(record, sent, true);
  } else if (const auto answered = find(link.back()); answered != open_.end()) {
    take_answer(record, answered);
  }
  return own.entry ? own.entry : describe(record, link.back(), channels).entry;
}

/// The transfer on this link that a connection management frame is about.
Transfers::Open Transfers::describe(const Record& record, const j1939::Link& link,
                                    const std::vector<std::string>& channels) {
  const std::uint32_t pgn = j1939::pgn_in(record.frame(0)) & 0x3FFFFU;
  Record whole = record;
  whole.id = j1939::is_addressed(pgn) ? link.id_of(pgn & ~0xFFU)
                                      : j1939::kPriorityBits | pgn << 8U | link.source;
  Open open{{link, pgn}, lookup_.find(whole, channels), whole.id};
  if (open.entry && message_table_.entries[*open.entry].goes_by_transport()) {
    open.id &= message_table_.entries[*open.entry].id | ~j1939::kPriorityBits;
  } else {
    open.entry.reset();
  }
  return open;
}

void Transfers::announce(const Record& record, const Key& key, Open open) {
  if (const auto old = open_.find(key); old != open_.end()) {
    end(record, old, old->second.disorder.empty() ? Fault::unknown : Fault::sender,
        fmt::format("a new transfer begins after {} of its {}", old->second.received,
                    counted(j1939::packets_in(old->second.size), "packet")));
  }
  open.size = size_in(record);
  open.last_time = record.time;
  const bool is_consistent = open.size > 0 && j1939::packets_in(open.size) == record.data[3];
  const Place place = open_.emplace(key, std::move(open)).first;
  if (!is_consistent) {
    end(record, place, Fault::sender,
        fmt::format("it is announced as {} in {}", counted(size_in(record), "byte"),
                    counted(record.data[3], "packet")));
  }
}

void Transfers::take_packet(const Record& record, Place place) {
  Open& open = place->second;
  const unsigned number = record.data[0];
  const std::int64_t pause =
      (record.time.value_or(0) - open.last_time.value_or(0)) / kNanosecondsPerMillisecond;
  open.last_time = record.time;
  if (pause > j1939::kT2) {
    end(record, place, Fault::sender, fmt::format("packet {} comes after {} ms", number, pause));
    return;
  }
  if (number >= 1 && number <= open.received) {
    return;
  }
  const unsigned first = open.received * j1939::kBytesInPacket;
  const unsigned count = std::min(j1939::kBytesInPacket, open.size - first);
  if (number != open.received + 1 || record.length < 1 + count) {
    if (open.disorder.empty()) {
      open.disorder = number == open.received + 1 ? fmt::format("packet {} is too short", number)
                                                  : fmt::format("packet {} comes in place of {}",
                                                                number, open.received + 1);
    }
    if (open.transfer.link.is_broadcast()) {
      end(record, place, Fault::sender, "");
    }
    return;
  }
  open.disorder.clear();
  open.transfer.bytes.resize(first);
  std::copy_n(&record.data[1], count, std::back_inserter(open.transfer.bytes));
  if (++open.received == j1939::packets_in(open.size)) {
    end(record, place, Fault::none, "");
  }
}

void Transfers::take_answer(const Record& record, Place place) {
  Open& open = place->second;
  open.last_time = record.time;
  if (record.data[0] == j1939::kAbort) {
    abort(record, place, false);
  } else if (record.data[0] == j1939::kAcknowledgement) {
    open.disorder.clear();
    end(record, place, Fault::unknown,
        fmt::format("it is acknowledged, but the capture lacks packet {}", open.received + 1));
  } else if (record.data[0] == j1939::kClearToSend && record.data[1] > 0 && record.data[2] > 0) {
    open.received = std::min(open.received, record.data[2] - 1U);
  }
}

void Transfers::abort(const Record& record, Place place, bool is_from_sender) {
  const unsigned reason = record.data[1];
  const bool is_senders =
      reason == static_cast<unsigned>(j1939::Reason::bad_sequence) || reason == kRepeatedPacket ||
      is_from_sender != (reason == static_cast<unsigned>(j1939::Reason::timeout));
  end(record, place, is_senders ? Fault::sender : Fault::receiver,
      fmt::format("its {} aborts it: {}", is_from_sender ? "sender" : "receiver",
                  transport_abort_reason(reason)));
}

void Transfers::end(const Record& record, Place place, Fault fault, const std::string& why) {
  Open& open = place->second;
  open.transfer.fault = fault;
  open.transfer.why = open.disorder + (open.disorder.empty() || why.empty() ? "" : ", and ") + why;
  open.transfer.bytes.resize(open.size + sizeof(std::uint64_t));
  Record whole = record;
  whole.kind = Record::Kind::transfer;
  whole.after_gap = false;
  whole.id = open.id;
  whole.length = static_cast<std::uint16_t>(fault == Fault::none ? open.size : 0);
  whole.transfer = std::make_shared<const Transfer>(std::move(open.transfer));
  ended_ = {std::move(whole), open.entry};
  open_.erase(place);
}

std::string describe_transport(const Record& record) {
  if (is_transport(record, j1939::kDataPgn)) {
    return fmt::format("J1939 transport: packet {}", record.data[0]);
  }
  if (!is_transport(record, j1939::kConnectionPgn)) {
    return "";
  }
  const std::string size = counted(size_in(record), "byte");
  const std::map<unsigned, std::string> meanings{
      {j1939::kRequestToSend, "request to send " + size},
      {j1939::kBroadcast, "broadcast of " + size},
      {j1939::kAcknowledgement, "acknowledges " + size},
      {j1939::kClearToSend, record.data[1] == 0
                                ? "hold"
                                : fmt::format("clear to send {} from number {}",
                                              counted(record.data[1], "packet"), record.data[2])},
      {j1939::kAbort, "abort for " + transport_abort_reason(record.data[1])}};
  const auto found = meanings.find(record.data[0]);
  return fmt::format("J1939 transport of PGN 0x{:04X}: {}", j1939::pgn_in(record.frame(0)),
                     found != meanings.end() ? found->second : "an unknown control byte");
}

}  // namespace cw::decode
