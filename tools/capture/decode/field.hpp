// How to read one signal out of a frame and show it, whether a model or a DBC describes it.
#pragma once

#include <optional>
#include <vector>

#include "codegen/import/dbc/dbc.hpp"
#include "tools/capture/decode/scale.hpp"
#include "tools/capture/read/record.hpp"

namespace cw::decode {

class Field {
 public:
  enum class Form : std::uint8_t { number, choice, flag, text, hexadecimal, float32, float64 };

  /// An unsigned 64-bit code is stored bit for bit, and so may look negative.
  using Code = std::int64_t;
  using Span = std::pair<Code, Code>;

  struct Selection {
    std::size_t selector = 0;
    std::vector<Span> codes;
  };

  Field(const std::string& name, const Layout& layout, const Type& type);
  explicit Field(const Signal& signal);
  explicit Field(const DbcSignal& signal);

  [[nodiscard]] Code read(const Record& record) const;
  [[nodiscard]] bool is_valid(Code code) const;
  [[nodiscard]] static bool is_in(Code code, const std::vector<Span>& spans);

  void show(Code code, Value& value) const;

  /// Text of more than eight characters lies in several fields, and the first shows all of it.
  [[nodiscard]] bool is_long_text() const { return long_text_.has_value(); }
  [[nodiscard]] bool continues_text() const { return long_text_ && !long_text_->is_first_part; }
  void show_long_text(const Record& record, Value& value) const;

  /// As `Scale::write`. Returns null for a label, and for any other value that needs `show`.
  char* write_valid_number(Code code, char* to) const;

  /// For a sentence: "60.2 V".
  [[nodiscard]] std::string describe(Code code) const;

  /// None for a label, or for a code that is not valid.
  [[nodiscard]] std::optional<double> quantity(Code code) const;

  /// For a signal whose scale depends on another signal's latest code.
  void choose_scale(Code selector);

  void show_in_hexadecimal() { form_ = Form::hexadecimal; }

  [[nodiscard]] const FormattedText& name() const { return name_; }
  [[nodiscard]] const FormattedText& unit() const { return unit_; }
  [[nodiscard]] Form form() const { return form_; }
  [[nodiscard]] bool is_measurement() const {
    return form_ == Form::number || form_ == Form::float32 || form_ == Form::float64;
  }
  [[nodiscard]] const Layout& layout() const { return layout_; }
  [[nodiscard]] unsigned end_byte() const { return end_byte_; }
  [[nodiscard]] const std::optional<Selection>& selection() const { return selection_; }

 private:
  struct Option {
    Code code;
    Scale scale;
  };

  struct LongText {
    FormattedText name;
    unsigned length;
    bool is_first_part;
  };

  Field(const std::string& name, const Layout& layout,
        const std::optional<Multiplexing>& multiplexing);
  void take_type(const Type& type);
  void take_valid_codes(const CodeSet& codes);
  void take_labels(const std::vector<Label>& labels);

  [[nodiscard]] const FormattedText* label_of(Code code) const;
  char* write_number(Code code, char* to) const;
  [[nodiscard]] Rational widened(Code code) const;
  [[nodiscard]] FormattedText format(Code code) const;
  const FormattedText& format_and_cache(Code code) const;

  FormattedText name_;
  FormattedText unit_;
  Layout layout_;
  unsigned end_byte_;
  Form form_ = Form::number;
  Scale scale_;
  std::vector<Code> label_codes_;  ///< Ascending.
  std::vector<FormattedText> labels_;
  std::vector<Label> bits_;
  std::vector<Span> valid_;  ///< Empty if all codes are valid, or just those with a label.
  std::optional<Selection> selection_;
  std::optional<LongText> long_text_;

  std::vector<Option> options_;
  bool lacks_scale_ = false;

  // A value that is slow to format is formatted only when the code changes.
  mutable std::optional<Code> cached_code_;
  mutable FormattedText cached_text_;
};

}  // namespace cw::decode
