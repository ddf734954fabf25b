#include "tools/capture/decode/decoder.hpp"

#include <fmt/format.h>

#include "tools/capture/decode/transfers.hpp"

namespace cw::decode {
namespace {

/// Each value is overwritten whole, so those of the last frame need not be cleared.
[[gnu::flatten]] void show_fields(const MessageTable::Entry& entry, const Record& record,
                                  std::vector<Value>& values) {
  auto next = values.begin();
  for (const Field& field : entry.fields) {
    if (!entry.carries(field, record) || field.continues_text()) {
      continue;
    }
    next = next == values.end() ? values.emplace(next) : next;
    if (field.is_long_text()) {
      field.show_long_text(record, *next++);
    } else {
      field.show(field.read(record), *next++);
    }
  }
  values.erase(next, values.end());
}

}  // namespace

Decoder::Decoder(MessageTable message_table, bool rounds)
    : message_table_{std::move(message_table)},
      formatter_{message_table_, rounds},
      selectors_(message_table_.scale_links.size()),
      counts_(message_table_.entries.size()),
      has_transfers_{message_table_.has_transfers()} {
  for (const MessageTable::Entry& entry : message_table_.entries) {
    is_guarded_.push_back(is_guarded(entry));
  }
}

void Decoder::find_flaw(const Record& record, std::size_t entry) {
  const Message& message = *message_table_.entries[entry].message;
  if (record.length < message.shortest_length()) {
    return;
  }
  const MessageData data{record.bytes(),
                         record.bytes() + std::min<unsigned>(record.length, message.length)};
  if (!message.is_intact(data)) {
    const Layout& layout = message.signals[message.checksum().value()].layout;
    flaw_ = {Flaw::Of::checksum,
             fmt::format("its checksum is {}, and must be {}", format_hex(layout.read(data.data())),
                         format_hex(message.checksum_of(data)))};
  } else if (const std::optional<std::size_t> index = message.counter()) {
    const RollingCounter& counter = message.signals[*index].counter.value();
    const std::int64_t code = message.signals[*index].layout.read(data.data());
    std::optional<Field::Code>& last = counts_[entry];
    if (!counter.codes.contains(code)) {
      flaw_ = {Flaw::Of::counter, fmt::format("its counter is {}, outside its range", code)};
      return;
    }
    if (last && !counter.accepts(last, code)) {
      flaw_ = {Flaw::Of::counter,
               last == code ? fmt::format("its counter stays at {}", code)
                            : fmt::format("its counter jumps from {} to {}", *last, code)};
    }
    last = code;
  }
}

void Decoder::follow(const Record& record, std::size_t entry) {
  const MessageTable::Entry& own = message_table_.entries[entry];
  flaw_.of = Flaw::Of::none;
  if (is_guarded_[entry]) {
    find_flaw(record, entry);
  }
  for (std::size_t i = 0; i < selectors_.size() && flaw_.of == Flaw::Of::none; ++i) {
    const MessageTable::ScaleLink& link = message_table_.scale_links[i];
    const Field& selector = message_table_.field(link.selector);
    if (link.selector.message != entry || !own.carries(selector, record)) {
      continue;
    }
    if (const Field::Code code = selector.read(record); selectors_[i] != code) {
      selectors_[i] = code;
      message_table_.entries[link.scaled.message].fields[link.scaled.signal].choose_scale(code);
    }
  }
  if (has_own_formatter(own.service)) {
    formatter_.format(own, record, decoded_.values);
  }
}

const Decoded& Decoder::decode(const Record& record, std::optional<std::size_t> entry) {
  if (!entry || record.is_broken()) {
    decoded_.entry = entry ? &message_table_.entries[*entry] : nullptr;
    decoded_.values.clear();
    if (record.transfer) {
      decoded_.note = record.is_broken() ? "it does not arrive: " + record.transfer->why : "";
    } else {
      decoded_.note = has_transfers_ && record.extended ? describe_transport(record)
                                                        : formatter_.describe_unknown_node(record);
    }
    return decoded_;
  }
  const MessageTable::Entry& own = message_table_.entries[*entry];
  decoded_.entry = &own;
  decoded_.note.clear();
  if (flaw_.of != Flaw::Of::none) {
    decoded_.note = flaw_.text;
  } else if (!own.allows_length(record.length)) {
    decoded_.note = fmt::format("its length is {}, not {}", record.length, own.describe_length());
  }
  if (!has_own_formatter(own.service)) {
    show_fields(own, record, decoded_.values);
  }
  return decoded_;
}

}  // namespace cw::decode
