// A frame as a report quotes it.
#include <fmt/format.h>

#include "codegen/support/frame_text.hpp"
#include "codegen/support/strings.hpp"
#include "tools/report/page.hpp"

namespace cw::report {
namespace {

constexpr std::size_t kMostQuotedValues = 16;

}  // namespace

QuotedFrame quote(const decode::MessageTable& message_table, const Record& record,
                  std::optional<std::size_t> entry, std::optional<std::int64_t> time) {
  QuotedFrame quoted{
      record.line, time,
      record.transfer
          ? fmt::format("{} [{} by transport]", format_id(record.id, true),
                        record.is_broken() ? "not delivered" : counted(record.length, "byte"))
          : format_frame(record.frame(0))};
  if (!entry) {
    return quoted;
  }
  const decode::MessageTable::Entry& own = message_table.entries[*entry];
  std::vector<std::string> parts;
  if (decode::has_own_formatter(own.service)) {
    decode::CanopenFormatter formatter{message_table, true};
    std::vector<decode::Value> values;
    formatter.format(own, record, values);
    for (const decode::Value& value : values) {
      parts.push_back(value.name->plain + " = " + value.text());
    }
  } else {
    for (const decode::Field& field : own.fields) {
      if (own.carries(field, record)) {
        parts.push_back(field.name().plain + " = " + field.describe(field.read(record)));
      }
    }
  }
  if (record.transfer && parts.size() > kMostQuotedValues + 1) {
    parts[kMostQuotedValues] = fmt::format("and {} more", parts.size() - kMostQuotedValues);
    parts.resize(kMostQuotedValues + 1);
  }
  quoted.meaning = own.name.plain + (parts.empty() ? "" : ": " + join(parts, ", "));
  return quoted;
}

}  // namespace cw::report
