#include "tools/capture/decode/matched_frames.hpp"

#include <fmt/format.h>

#include "codegen/support/failure.hpp"
#include "codegen/support/frame_text.hpp"
#include "codegen/support/strings.hpp"

namespace cw::decode {

MatchedFrames::MatchedFrames(const MessageTable& message_table, const Source& source)
    : message_table_{message_table},
      warn_{source.options.warn},
      was_hinted_at_(message_table.entries.size()),
      lookup_{message_table, source.buses},
      capture_{file_bytes(source.path, source.before_waiting),
               source.path == "-" ? "standard input" : source.path,
               with_usual_lengths(source.options)} {}

CaptureOptions MatchedFrames::with_usual_lengths(CaptureOptions options) {
  options.usual_length = [this](Record record) {
    const auto entry = lookup_.find(record, capture_.channels());
    return entry && !message_table_.entries[*entry].goes_by_transport()
               ? std::optional{message_table_.entries[*entry].length}
               : std::nullopt;
  };
  return options;
}

void MatchedFrames::hint_at_source_address(const Record& record) {
  const std::optional<std::size_t> near = lookup_.find_other_source(record);
  if (!near || was_hinted_at_[*near]) {
    return;
  }
  was_hinted_at_[*near] = true;
  const MessageTable::Entry& entry = message_table_.entries[*near];
  warn_(
      fmt::format("{}:{}: warning: {} is no known message; it differs from {} ({}) only in the "
                  "source address, its last byte",
                  capture_.name(), record.line, format_id(record.id, true), entry.name.plain,
                  format_id(entry.id, true)));
}

bool MatchedFrames::next(MatchedFrame& matched) {
  if (transfers_.take(matched)) {
    return true;
  }
  if (matched.record.transfer) {
    matched.record = {};
  }
  if (capture_.next(matched.record)) {
    transfers_.match(matched, capture_.channels());
    if (!matched.entry) {
      hint_at_source_address(matched.record);
    }
    return true;
  }
  if (const auto channel = lookup_.missing(capture_.channels())) {
    throw Failure(fmt::format("'{}' has no channel '{}'", capture_.name(), *channel),
                  "it has " + join(capture_.channels(), ", "));
  }
  return false;
}

}  // namespace cw::decode
