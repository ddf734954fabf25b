#include "tools/capture/decode/field.hpp"

#include <endian.h>
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <map>

#include "codegen/support/strings.hpp"

namespace cw::decode {
namespace {

const FormattedText& counts_unit() {
  static const FormattedText kCounts{"counts"};
  return kCounts;
}

template <class Float, class Bits>
double float_of(Field::Code code) {
  const auto bits = static_cast<Bits>(code);
  Float value = 0;
  std::memcpy(&value, &bits, sizeof value);
  return value;
}

/// JSON has no numbers for what is not finite.
FormattedText format_float_value(double value) {
  const std::string text = std::isnan(value) ? "nan" : fmt::format("{}", value);
  return std::isfinite(value) ? FormattedText::literal(text) : FormattedText{text};
}

FormattedText format_text_value(const std::string& characters) {
  std::string text;
  for (const char c : characters) {
    text += c >= ' ' && c <= '~' ? std::string(1, c)
                                 : fmt::format("\\x{:02X}", static_cast<unsigned char>(c));
  }
  FormattedText formatted{text};
  formatted.plain = "'" + text + "'";
  return formatted;
}

}  // namespace

Field::Field(const std::string& name, const Layout& layout,
             const std::optional<Multiplexing>& multiplexing)
    : name_{name}, layout_{layout}, end_byte_{layout.end_byte()} {
  if (multiplexing) {
    selection_ = Selection{multiplexing->selector};
    for (const Interval& span : multiplexing->codes) {
      selection_->codes.emplace_back(span.low.to_int64(), span.high.to_int64());
    }
  }
}

Field::Field(const std::string& name, const Layout& layout, const Type& type)
    : Field(name, layout, std::nullopt) {
  take_type(type);
}

Field::Field(const Signal& signal) : Field(signal.name, signal.layout, signal.multiplexing) {
  take_type(signal.type);
  if (signal.type.whole_length > 0) {
    long_text_ = {FormattedText{array_name(signal.name)}, signal.type.whole_length,
                  signal.type.part == 0};
  }
  if (signal.constant) {
    take_valid_codes(signal.valid_codes());
  }
  if (signal.scale_choice) {
    for (const ScaleChoice::Option& option : signal.scale_choice->options) {
      options_.push_back({option.code.to_int64(), Scale{option.step / signal.type.unit.factor}});
    }
    scale_ = Scale{};
    lacks_scale_ = true;
  }
}

Field::Field(const DbcSignal& signal) : Field(signal.name, signal.layout(), signal.multiplexing) {
  // Many files write a dash for "no unit".
  unit_ =
      FormattedText{signal.unit.find_first_not_of("- ") == std::string::npos ? "" : signal.unit};
  scale_ = Scale{signal.factor, signal.offset};
  if (signal.coding == DbcSignal::Coding::integer) {
    take_labels(signal.values);
  } else {
    form_ = signal.coding == DbcSignal::Coding::float32 ? Form::float32 : Form::float64;
  }
}

void Field::take_type(const Type& type) {
  if (type.floating) {
    unit_ = FormattedText{type.floating->unit};
    scale_ = Scale{type.floating->factor, type.floating->offset};
    form_ = layout_.width == 32 ? Form::float32 : Form::float64;
    return;
  }
  unit_ = FormattedText{type.unit.symbol};
  scale_ = Scale{type.step / type.unit.factor, type.offset / type.unit.factor};
  bits_ = type.bits;
  std::vector<Label> labels = type.kind == Kind::choice ? type.enumeration->labels : type.reserved;
  labels.insert(labels.end(), type.named.begin(), type.named.end());
  take_labels(labels);
  if (type.kind == Kind::choice) {
    form_ = Form::choice;
    return;
  }
  if (type.kind == Kind::number) {
    form_ = bits_.empty() ? Form::number : Form::hexadecimal;
  } else {
    form_ = type.kind == Kind::flag ? Form::flag : Form::text;
  }
  take_valid_codes(type.valid_codes());
  if (type.kind == Kind::flag) {
    label_codes_ = {0, 1};
    labels_ = {FormattedText::literal("false"), FormattedText::literal("true")};
  }
}

void Field::take_valid_codes(const CodeSet& codes) {
  valid_.clear();
  if (codes.size() == 1 && codes.front().contains(layout_.codes())) {
    return;
  }
  for (const Interval& span : codes) {
    valid_.emplace_back(span.low.to_int64(), span.high.to_int64());
  }
}

void Field::take_labels(const std::vector<Label>& labels) {
  std::map<Code, std::string> sorted;
  for (const Label& label : labels) {
    if (layout_.codes().contains(label.code)) {
      sorted.emplace(label.code.to_int64(), label.name);
    }
  }
  for (const auto& [code, name] : sorted) {
    label_codes_.push_back(code);
    labels_.emplace_back(name);
  }
}

Field::Code Field::read(const Record& record) const {
  constexpr unsigned kWord = 64;
  std::uint64_t word = 0;
  const std::uint8_t* const data = record.bytes();
  if (layout_.is_bcd) {
    return layout_.read(data);
  }
  std::memcpy(&word, data + layout_.byte, sizeof word);
  const unsigned bytes = end_byte_ - layout_.byte;
  const std::uint64_t ninth = bytes > sizeof word ? data[end_byte_ - 1] : 0;
  if (!layout_.big_endian) {
    word = le64toh(word) >> layout_.bit | ninth << 1U << (kWord - 1 - layout_.bit);
  } else if (bytes <= sizeof word) {
    word = be64toh(word) >> (kWord - 8 * bytes) >> layout_.bit;
  } else {
    word = be64toh(word) << (8 - layout_.bit) | ninth >> layout_.bit;
  }
  const unsigned unused = kWord - layout_.width;
  word <<= unused;
  return layout_.is_signed ? static_cast<Code>(word) >> unused : static_cast<Code>(word >> unused);
}

bool Field::is_in(Code code, const std::vector<Span>& spans) {
  bool is_inside = false;
  for (const Span& span : spans) {
    // Unsigned distances from the span's start work for signed and unsigned codes.
    const auto start = static_cast<std::uint64_t>(span.first);
    is_inside = is_inside || static_cast<std::uint64_t>(code) - start <=
                                 static_cast<std::uint64_t>(span.second) - start;
  }
  return is_inside;
}

bool Field::is_valid(Code code) const {
  if (!valid_.empty()) {
    return is_in(code, valid_);
  }
  return form_ != Form::choice || label_of(code) != nullptr;
}

const FormattedText* Field::label_of(Code code) const {
  if (label_codes_.empty() || code < label_codes_.front() || code > label_codes_.back()) {
    return nullptr;
  }
  const auto found = std::lower_bound(label_codes_.begin(), label_codes_.end(), code);
  return *found == code ? &labels_[static_cast<std::size_t>(found - label_codes_.begin())]
                        : nullptr;
}

Rational Field::widened(Code code) const {
  return layout_.is_signed ? code : Rational::from_unsigned(static_cast<std::uint64_t>(code));
}

void Field::show(Code code, Value& value) const {
  value.name = &name_;
  value.word = label_of(code);
  value.is_valid =
      valid_.empty() ? form_ != Form::choice || value.word != nullptr : is_in(code, valid_);
  value.unit = nullptr;
  if (value.word != nullptr) {
    return;
  }
  if (lacks_scale_ || !unit_.plain.empty()) {
    value.unit = lacks_scale_ ? &counts_unit() : &unit_;
  }
  if (const char* end = write_number(code, value.digits.data())) {
    value.size = static_cast<std::uint8_t>(end - value.digits.data());
    value.has_fractions = scale_.has_fractions();
  } else {
    value.word = cached_code_ == code ? &cached_text_ : &format_and_cache(code);
  }
}

[[gnu::noinline]] void Field::show_long_text(const Record& record, Value& value) const {
  const LongText& text = long_text_.value();
  const std::uint8_t* const first = record.bytes() + layout_.byte;
  std::string characters{first, first + std::min(text.length, record.length - layout_.byte)};
  characters.erase(characters.find_last_not_of('\0') + 1);
  cached_text_ = format_text_value(characters);
  cached_code_.reset();
  value = {&text.name, nullptr, &cached_text_};
}

char* Field::write_number(Code code, char* to) const {
  const bool is_number = (form_ == Form::number || form_ == Form::choice || form_ == Form::flag) &&
                         (code >= 0 || layout_.is_signed);
  return is_number ? scale_.write(code, to) : nullptr;
}

char* Field::write_valid_number(Code code, char* to) const {
  return label_of(code) == nullptr && is_valid(code) ? write_number(code, to) : nullptr;
}

[[gnu::noinline]] const FormattedText& Field::format_and_cache(Code code) const {
  cached_text_ = format(code);
  cached_code_ = code;
  return cached_text_;
}

FormattedText Field::format(Code code) const {
  const auto bits = static_cast<std::uint64_t>(code);
  switch (form_) {
    case Form::text:
      return format_text_value(text_of_code(code));
    case Form::float32:
      return format_float_value(scale_.apply(float_of<float, std::uint32_t>(code)));
    case Form::float64:
      return format_float_value(scale_.apply(float_of<double, std::uint64_t>(code)));
    case Form::hexadecimal: {
      std::vector<std::string> names;
      for (const Label& bit : bits_) {
        if ((bits >> bit.code.to_int64() & 1U) != 0) {
          names.push_back(bit.name);
        }
      }
      return FormattedText::literal(
          std::to_string(bits), fmt::format("0x{:0{}X}{}", bits, (layout_.width + 3) / 4,
                                            names.empty() ? "" : " (" + join(names, ", ") + ")"));
    }
    case Form::number:
    case Form::choice:
    case Form::flag:
      break;
  }
  return scale_.formatted(widened(code));
}

std::string Field::describe(Code code) const {
  Value value;
  show(code, value);
  const FormattedText rounded = FormattedText::literal(scale_.rounded(widened(code)));
  if (form_ == Form::number && label_of(code) == nullptr) {
    value.word = &rounded;
  }
  return value.text();
}

std::optional<double> Field::quantity(Code code) const {
  if (lacks_scale_ || !is_valid(code)) {
    return std::nullopt;
  }
  return scale_.apply(layout_.is_signed ? static_cast<double>(code)
                                        : static_cast<double>(static_cast<std::uint64_t>(code)));
}

void Field::choose_scale(Code selector) {
  const auto option = std::find_if(options_.begin(), options_.end(),
                                   [&](const Option& each) { return each.code == selector; });
  lacks_scale_ = option == options_.end();
  scale_ = lacks_scale_ ? Scale{} : option->scale;
  cached_code_.reset();
}

}  // namespace cw::decode
