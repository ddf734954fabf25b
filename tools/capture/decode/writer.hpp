// Writes decoded frames as text, JSON Lines or CSV.
#pragma once

#include "tools/capture/decode/decoder.hpp"
#include "tools/capture/decode/output.hpp"

namespace cw::decode {

class Writer {
 public:
  enum class Format : std::uint8_t { text, jsonl, csv };

  /// With `places`, text and JSON have each frame's line, and JSON its channel.
  Writer(Decoder& decoder, Format format, bool places, Output& output);

  /// For the frame that the decoder has just followed.
  void write(const Record& record, std::optional<std::size_t> entry,
             const std::vector<std::string>& channels);

  /// Writes the CSV header, unless it has been written already.
  void write_head();

 private:
  /// Most cyclic frames repeat their message's previous data, so their text is reused.
  struct Last {
    bool can_repeat = false;
    std::uint32_t id = 0;
    std::uint16_t length = 0;
    std::uint64_t data = 0;
    std::string text;
  };

  /// The text of one signal, prepared once.
  struct PreparedField {
    const Field* field;
    ShortText label;                 ///< ", name = "
    ShortText unit;                  ///< " V"
    std::vector<ShortText> by_code;  ///< The label with the value of each of the first few codes.
  };

  /// Empty if the entry's frames do not all have the same signals with short names.
  const std::vector<PreparedField>& prepared_fields(std::size_t entry);
  [[nodiscard]] std::vector<PreparedField> prepare(std::size_t entry) const;

  void write_prepared(const Record& record, std::size_t entry);
  void write_labelled(const PreparedField& prepared, Field::Code code);
  void write_text_value(const Value& value);
  void write_place(const Record& record);
  void write_text(const Record& record, const Decoded& decoded);
  void write_json(const Record& record, const Decoded& decoded);
  void write_json_values(const std::vector<Value>& values);
  void write_csv(const Record& record, const Decoded& decoded, const Value* value);

  Decoder& decoder_;
  Format format_;
  bool places_;
  Output& out_;
  std::vector<FormattedText> channels_;
  std::vector<Last> last_;                                           ///< By entry.
  std::vector<std::optional<std::vector<PreparedField>>> prepared_;  ///< By entry.
  bool has_head_ = false;
};

}  // namespace cw::decode
