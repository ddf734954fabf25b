#include "tools/capture/decode/writer.hpp"

#include <utility>

namespace cw::decode {
namespace {

std::string_view kind_name(Record::Kind kind) {
  constexpr std::array<std::string_view, 5> kNames{"data", "remote", "error", "fd", "transfer"};
  return kNames[static_cast<std::size_t>(kind)];
}

std::string_view invalid_mark(const Value& value) {
  return value.word != nullptr && value.unit == nullptr ? " (reserved)" : " (invalid)";
}

}  // namespace

Writer::Writer(Decoder& decoder, Format format, bool places, Output& output)
    : decoder_{decoder},
      format_{format},
      places_{places},
      out_{output},
      prepared_(decoder.message_table().entries.size()) {
  for (const MessageTable::Entry& entry : decoder.message_table().entries) {
    last_.push_back(
        {!has_own_formatter(entry.service) && !is_guarded(entry) && !entry.goes_by_transport()});
  }
  for (const MessageTable::ScaleLink& link : decoder.message_table().scale_links) {
    last_[link.scaled.message].can_repeat = false;
  }
}

[[gnu::flatten]] void Writer::write(const Record& record, std::optional<std::size_t> entry,
                                    const std::vector<std::string>& channels) {
  while (channels_.size() <= record.channel) {
    channels_.emplace_back(channels[channels_.size()]);
  }
  if (format_ == Format::csv) {
    const Decoded& decoded = decoder_.decode(record, entry);
    for (const Value& value : decoded.values) {
      write_csv(record, decoded, &value);
    }
    if (decoded.values.empty()) {
      write_csv(record, decoded, nullptr);
    }
    return;
  }
  write_place(record);
  Last* const last = entry && record.kind == Record::Kind::data && last_[*entry].can_repeat
                         ? &last_[*entry]
                         : nullptr;
  std::uint64_t data = 0;
  std::memcpy(&data, record.data.data(), sizeof data);
  const bool repeats = last != nullptr && last->data == data && last->length == record.length &&
                       last->id == record.id;
  if (repeats && !last->text.empty()) {
    out_.put(last->text);
    return;
  }
  out_.mark();
  if (format_ == Format::text && last != nullptr &&
      record.length == decoder_.message_table().entries[*entry].length &&
      !prepared_fields(*entry).empty()) {
    write_prepared(record, *entry);
  } else if (format_ == Format::text) {
    write_text(record, decoder_.decode(record, entry));
  } else {
    write_json(record, decoder_.decode(record, entry));
  }
  if (last != nullptr) {
    // A signal that changes all the time is not worth a copy.
    if (repeats) {
      last->text = out_.since_mark();
    } else {
      last->text.clear();
    }
    last->id = record.id;
    last->data = data;
    last->length = record.length;
  }
}

void Writer::write_head() {
  if (format_ == Format::csv && !std::exchange(has_head_, true)) {
    out_.put("time,line,channel,kind,id,extended,data,message,signal,value,unit,note\n");
  }
}

void Writer::write_place(const Record& record) {
  if (format_ == Format::text) {
    if (places_) {
      out_.put_number(record.line);
      out_.put(":  ");
    }
    if (record.time) {
      out_.put_time(*record.time);
      out_.put("  ");
    }
    out_.put(channels_[record.channel].plain);
    out_.put("  ");
    return;
  }
  out_.put(R"({"time": )");
  if (record.time) {
    out_.put_time(*record.time);
  } else {
    out_.put("null");
  }
  if (places_) {
    out_.put(R"(, "line": )");
    out_.put_number(record.line);
    out_.put(R"(, "channel": )");
    out_.put(channels_[record.channel].json);
  }
}

[[gnu::noinline]] std::vector<Writer::PreparedField> Writer::prepare(std::size_t entry) const {
  constexpr unsigned kMostTabulatedBits = 3;
  const MessageTable::Entry& own = decoder_.message_table().entries[entry];
  std::vector<PreparedField> fields;
  for (const Field& field : own.fields) {
    const std::string label = (fields.empty() ? ": " : ", ") + field.name().plain + " = ";
    const std::string unit = field.unit().plain.empty() ? "" : " " + field.unit().plain;
    if (field.selection() || field.end_byte() > own.length ||
        std::max(label.size(), unit.size()) > ShortText::kMostBytes) {
      return {};
    }
    std::vector<ShortText>& by_code =
        fields.emplace_back(PreparedField{&field, ShortText{label}, ShortText{unit}}).by_code;
    const Layout& layout = field.layout();
    const unsigned bits = layout.is_signed ? 0 : std::min(layout.width, kMostTabulatedBits);
    for (Field::Code code = 0; code < 1 << bits; ++code) {
      Value value;
      field.show(code, value);
      const std::string text =
          label + value.text().append(value.is_valid ? "" : invalid_mark(value));
      if (text.size() > ShortText::kMostBytes) {
        break;
      }
      by_code.emplace_back(text);
    }
  }
  return fields;
}

const std::vector<Writer::PreparedField>& Writer::prepared_fields(std::size_t entry) {
  std::optional<std::vector<PreparedField>>& fields = prepared_[entry];
  return fields ? *fields : fields.emplace(prepare(entry));
}

/// Writes what `write_text` would.
[[gnu::noinline, gnu::flatten]] void Writer::write_prepared(const Record& record,
                                                            std::size_t entry) {
  out_.put_id(record);
  out_.put("#");
  out_.put_data(record);
  out_.put("  ");
  out_.put(decoder_.message_table().entries[entry].name.plain);
  for (const PreparedField& prepared : prepared_fields(entry)) {
    const Field::Code code = prepared.field->read(record);
    char* const to = out_.room();
    if (static_cast<std::uint64_t>(code) < prepared.by_code.size()) {
      out_.advance_to(prepared.by_code[static_cast<std::size_t>(code)].copy_to(to));
    } else if (char* end = prepared.field->write_valid_number(code, prepared.label.copy_to(to))) {
      out_.advance_to(prepared.unit.copy_to(end));
    } else {
      write_labelled(prepared, code);
    }
  }
  out_.put("\n");
}

[[gnu::noinline]] void Writer::write_labelled(const PreparedField& prepared, Field::Code code) {
  Value value;
  prepared.field->show(code, value);
  out_.advance_to(prepared.label.copy_to(out_.room()));
  write_text_value(value);
}

void Writer::write_text_value(const Value& value) {
  out_.put(value.word != nullptr ? value.word->plain : value.number());
  if (value.unit != nullptr) {
    out_.put(" ");
    out_.put(value.unit->plain);
  }
  if (!value.is_valid) {
    out_.put(invalid_mark(value));
  }
}

[[gnu::noinline]] void Writer::write_text(const Record& record, const Decoded& decoded) {
  out_.put_id(record);
  out_.put("#");
  out_.put_data(record);
  if (record.kind != Record::Kind::data) {
    out_.put("  [");
    out_.put(kind_name(record.kind));
    out_.put("]");
  }
  if (decoded.entry != nullptr) {
    out_.put("  ");
    out_.put(decoded.entry->name.plain);
  }
  for (const Value& value : decoded.values) {
    out_.put({&value == decoded.values.data() ? ": " : ", ", 2});
    out_.put(value.name->plain);
    out_.put(" = ");
    write_text_value(value);
  }
  if (!decoded.note.empty()) {
    out_.put("  (");
    out_.put(decoded.note);
    out_.put(")");
  }
  out_.put("\n");
}

[[gnu::noinline, gnu::flatten]] void Writer::write_json(const Record& record,
                                                        const Decoded& decoded) {
  out_.put(R"(, "id": )");
  out_.put_number(record.id);
  out_.put(record.extended ? R"(, "extended": true, "data": ")"
                           : R"(, "extended": false, "data": ")");
  out_.put_data(record);
  if (record.kind != Record::Kind::data) {
    out_.put(R"(", "kind": ")");
    out_.put(kind_name(record.kind));
  }
  out_.put(R"(", "message": )");
  out_.put(decoded.entry != nullptr ? std::string_view{decoded.entry->name.json} : "null");
  if (record.kind == Record::Kind::remote) {
    out_.put(R"(, "length": )");
    out_.put_number(record.length);
  }
  if (decoded.entry != nullptr && decoder_.message_table().buses.size() > 1) {
    out_.put(R"(, "bus": )");
    out_.put(decoder_.message_table().buses[decoded.entry->bus].json);
  }
  write_json_values(decoded.values);
  if (!decoded.note.empty()) {
    out_.put(R"(, "note": )");
    out_.put(FormattedText{decoded.note}.json);
  }
  out_.put("}\n");
}

void Writer::write_json_values(const std::vector<Value>& values) {
  out_.put(R"(, "signals": {)");
  bool are_valid = true;
  for (const Value& value : values) {
    if (&value != values.data()) {
      out_.put(", ");
    }
    out_.put(value.name->json);
    out_.put(": ");
    out_.put(value.word != nullptr ? value.word->json : value.number());
    if (value.word == nullptr && value.has_fractions &&
        value.number().find('.') == std::string_view::npos) {
      out_.put(".0");
    }
    are_valid = are_valid && value.is_valid;
  }
  out_.put("}");
  if (are_valid) {
    return;
  }
  std::string_view before = R"(, "invalid": [)";
  for (const Value& value : values) {
    if (!value.is_valid) {
      out_.put(std::exchange(before, ", "));
      out_.put(value.name->json);
    }
  }
  out_.put("]");
}

[[gnu::noinline]] void Writer::write_csv(const Record& record, const Decoded& decoded,
                                         const Value* value) {
  const auto put_cell = [&](const FormattedText* formatted) {
    out_.put(",");
    if (formatted != nullptr) {
      out_.put(formatted->csv);
    }
  };
  write_head();
  if (record.time) {
    out_.put_time(*record.time);
  }
  out_.put(",");
  out_.put_number(record.line);
  put_cell(&channels_[record.channel]);
  out_.put(",");
  out_.put(kind_name(record.kind));
  // Without their prefixes, a spreadsheet would take 1E4 and 0011 for numbers.
  out_.put(",0x");
  out_.put_id(record);
  out_.put(record.extended ? ",true," : ",false,");
  out_.put({"0x", record.data_bytes() > 0 ? 2U : 0U});
  out_.put_data(record);
  put_cell(decoded.entry != nullptr ? &decoded.entry->name : nullptr);
  put_cell(value != nullptr ? value->name : nullptr);
  put_cell(value != nullptr ? value->word : nullptr);
  if (value != nullptr && value->word == nullptr) {
    out_.put(value->number());
  }
  put_cell(value != nullptr ? value->unit : nullptr);
  out_.put(",");
  if (value != nullptr && !value->is_valid) {
    out_.put("invalid");
  } else if (!decoded.note.empty()) {
    out_.put(FormattedText{decoded.note}.csv);
  }
  out_.put("\n");
}

}  // namespace cw::decode
