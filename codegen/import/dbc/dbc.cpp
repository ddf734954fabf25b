#include "codegen/import/dbc/dbc.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "codegen/import/dbc/dbc_draft.hpp"
#include "codegen/import/dbc/dbc_scanner.hpp"
#include "codegen/import/vendor_file.hpp"
#include "codegen/support/encoding.hpp"
#include "codegen/support/strings.hpp"

namespace cw {
namespace {

constexpr std::uint32_t kDbcExtendedMark = 0x80000000;

/// Attaches each comment and attribute to its node, message or signal.
class DbcResolver {
 public:
  DbcResolver(DbcDraft draft, Diagnostics& diagnostics)
      : draft_(std::move(draft)), dbc_(draft_.dbc), diagnostics_(diagnostics) {}

  Dbc resolve() {
    Annotations& file = draft_.file_annotations;
    dbc_.comment = file.comment;
    dbc_.name = text_of(file, "DBName");
    const auto rate = number_of(file, "Baudrate");
    dbc_.bitrate = rate && rate->sign() > 0 ? rate : dbc_.bitrate;
    take(file, "BusType");
    Annotations copy = file;  // A model has no place for the protocol, so it stays an extra.
    is_j1939_file_ = starts_with(to_lower(text_of(copy, "ProtocolType")), "j1939");
    note_extras(file);
    for (const DbcItem& node : std::exchange(dbc_.nodes, {})) {
      node_name(node.name, node.location);
    }
    for (DbcDraft::WrittenMessage& written : draft_.messages) {
      add_message(written);
    }
    report_unmatched();
    for (const auto& [noun, place] : draft_.extras) {
      dbc_.extras.push_back({noun, place, {}});
    }
    return std::move(dbc_);
  }

 private:
  using Annotations = DbcDraft::Annotations;

  /// The attribute, or else its default. Attributes that are never taken are listed as extras.
  std::optional<DbcDraft::Value> take(Annotations& annotations, const std::string& name) const {
    if (auto own = annotations.attributes.extract(name)) {
      return own.mapped();
    }
    const auto usual = draft_.defaults.find(name);
    return usual == draft_.defaults.end() ? std::nullopt : std::optional{usual->second};
  }

  std::string text_of(Annotations& annotations, const std::string& name) const {
    const auto value = take(annotations, name);
    return value ? value->text : "";
  }

  std::optional<Rational> number_of(Annotations& annotations, const std::string& name) const {
    const auto value = take(annotations, name);
    if (!value) {
      return std::nullopt;
    }
    return value->number ? value->number : parse_vendor_number(value->text);
  }

  /// An attribute that is out of range is left for the extras.
  static std::optional<Rational> whole_number_of(Annotations& annotations, const std::string& name,
                                                 const Rational& most) {
    const auto own = annotations.attributes.find(name);
    std::optional<Rational> number =
        own != annotations.attributes.end() ? own->second.number : std::nullopt;
    if (!number || !number->is_integer() || !Interval{0, most}.contains(*number)) {
      return std::nullopt;
    }
    annotations.attributes.erase(own);
    return number;
  }

  /// The file gives a BCD signal as a raw count, so that other tools show no wrong value. The
  /// attribute has the factor, the offset, the limits and the unit.
  static void read_bcd(DbcSignal& signal, Annotations& annotations) {
    const auto own = annotations.attributes.find("BcdValue");
    if (own == annotations.attributes.end() || signal.width % 4 != 0 || signal.is_signed) {
      return;
    }
    const std::vector<std::string> words = split(own->second.text, ' ');
    std::array<Rational, 4> numbers;
    for (std::size_t i = 0; i < numbers.size(); ++i) {
      const auto number = i < words.size() ? parse_vendor_number(words[i]) : std::nullopt;
      if (!number) {
        return;
      }
      numbers.at(i) = *number;
    }
    annotations.attributes.erase(own);
    signal.is_bcd = true;
    signal.factor = numbers[0];
    signal.offset = numbers[1];
    signal.limits = {numbers[2], numbers[3]};
    signal.unit = join({words.begin() + numbers.size(), words.end()}, " ");
    for (Label& label : signal.values) {
      label.code = Layout::from_bcd(label.code, signal.width);
    }
    if (signal.start_value) {
      signal.start_value = Layout::from_bcd(*signal.start_value, signal.width);
    }
  }

  static void read_integrity(DbcSignal& signal, Annotations& annotations) {
    signal.counter_step = whole_number_of(annotations, "CounterMaxStep", 0xFFFF);
    const auto own = annotations.attributes.find("Checksum");
    if (own == annotations.attributes.end()) {
      return;
    }
    // It goes into a model as it is, so it must be one flow mapping of plain words and numbers.
    const std::string& text = own->second.text;
    int depth = 0;
    const bool is_one_mapping = std::all_of(text.begin(), text.end(), [&](const char& c) {
      depth += c == '{' || c == '[' ? 1 : (c == '}' || c == ']' ? -1 : 0);
      return (depth > 0) != (&c == &text.back()) &&
             (is_word_character(c) || std::string_view{"{}[]:, "}.find(c) != std::string::npos);
    });
    if (starts_with(text, "{") && is_one_mapping) {
      signal.checksum = text;
      annotations.attributes.erase(own);
    }
  }

  void note_extras(const Annotations& annotations) {
    for (const auto& [name, value] : annotations.attributes) {
      draft_.extras.emplace("attribute '" + name + "'", value.location);
    }
  }

  Annotations claim(std::uint32_t id, const std::string& signal) {
    auto found = draft_.annotations.find({id, signal});
    if (found == draft_.annotations.end() && (id & ~kDbcExtendedMark) > kMaxStandardId) {
      found = draft_.annotations.find({id ^ kDbcExtendedMark, signal});
    }
    if (found == draft_.annotations.end()) {
      return {};
    }
    found->second.is_claimed = true;
    return found->second;
  }

  static void describe(DbcItem& item, Annotations& annotations,
                       const std::string& long_name_attribute) {
    item.comment = annotations.comment;
    if (auto given = annotations.attributes.extract(long_name_attribute)) {
      item.name = given.mapped().text.empty() ? item.name : given.mapped().text;
    }
  }

  /// Adds the node if it is new. Empty for the placeholder that means no node.
  std::string node_name(const std::string& written, const Location& location) {
    const auto [known, is_new] = node_names_.emplace(written, "");
    if (is_new && written != "Vector__XXX") {
      DbcItem node{written, location, {}};
      Annotations& annotations = draft_.node_annotations[written];
      annotations.is_claimed = true;
      describe(node, annotations, "SystemNodeLongSymbol");
      note_extras(annotations);
      known->second = node.name;
      dbc_.nodes.push_back(std::move(node));
    }
    return known->second;
  }

  std::vector<std::string> node_names(const std::vector<std::string>& written,
                                      const Location& location) {
    std::vector<std::string> names;
    std::set<std::string> seen{""};
    for (const std::string& one : written) {
      if (const std::string name = node_name(one, location); seen.insert(name).second) {
        names.push_back(name);
      }
    }
    return names;
  }

  /// "ExtendedCAN", "J1939PG" and so on. Empty if the file does not say.
  std::string frame_format(Annotations& annotations) const {
    const auto format = take(annotations, "VFrameFormat");
    if (!format || !format->number) {
      return format ? format->text : "";
    }
    const auto place = static_cast<std::size_t>(format->number->to_int64());
    const auto listed = draft_.choices.find("VFrameFormat");
    if (listed != draft_.choices.end() && place < listed->second.size()) {
      return listed->second[place];
    }
    // Their places in Vector's own list.
    if (place == 14 || place == 15) {
      return "CAN_FD";
    }
    return place == 3 ? "J1939PG" : "";
  }

  void read_frame_format(DbcMessage& message, Annotations& annotations) const {
    const bool has_own = annotations.attributes.count("VFrameFormat") != 0;
    const std::string format = frame_format(annotations);
    message.is_j1939 =
        message.extended && (starts_with(format, "J1939") || (is_j1939_file_ && !has_own));
    message.is_fd =
        format.find("CAN_FD") != std::string::npos || (message.length > 8 && !message.is_j1939);
  }

  void drop_unreadable_signals(DbcDraft::WrittenMessage& written) {
    std::vector<DbcSignal>& signals = written.message.signals;
    const std::vector<DbcDraft::Mark> marks = std::exchange(written.marks, {});
    std::size_t i = 0;
    for (DbcSignal& signal : std::exchange(signals, {})) {
      const bool has_width = signal.width >= 1 && signal.width <= 64;
      if (has_width && signal.start_bit < 8 * written.message.longest() &&
          signal.layout().end_byte() <= written.message.longest()) {
        signals.push_back(std::move(signal));
        written.marks.push_back(marks[i]);
      } else {
        claim(written.message.id, signal.name);
        diagnostics_.warning(
            signal.location,
            fmt::format("signal '{}' is left out: {}", signal.name,
                        has_width ? "it lies outside any frame" : "it is not 1 to 64 bits wide"),
            "correct its start bit and width, or split it");
      }
      ++i;
    }
  }

  void finish_signal(DbcSignal& signal, Annotations& annotations) {
    describe(signal, annotations, "SystemSignalLongSymbol");
    signal.values = std::move(annotations.values);
    const bool is_own = annotations.attributes.count("GenSigStartValue") != 0;
    const auto start = number_of(annotations, "GenSigStartValue");
    signal.start_value = is_own || start != Rational{0} ? start : std::nullopt;
    signal.receivers = node_names(signal.receivers, signal.location);
    if (annotations.is_float && (signal.width == 32 || signal.width == 64)) {
      signal.coding = signal.width == 32 ? DbcSignal::Coding::float32 : DbcSignal::Coding::float64;
    } else if (annotations.is_float) {
      diagnostics_.warning(
          signal.location,
          fmt::format("signal '{}' is a float of {} bits; it is read as an integer", signal.name,
                      signal.width),
          "a float has 32 or 64 bits");
    } else {
      read_bcd(signal, annotations);
      read_integrity(signal, annotations);
    }
    note_extras(annotations);
  }

  void finish_signals(DbcDraft::WrittenMessage& written) {
    drop_unreadable_signals(written);
    DbcMessage& message = written.message;
    std::vector<Annotations> annotations;
    std::vector<std::optional<DbcDraft::Selection>> selections;
    for (const DbcSignal& signal : message.signals) {
      annotations.push_back(claim(message.id, signal.name));
      selections.push_back(annotations.back().selection);
    }
    resolve_multiplexing(message, written.marks, selections, diagnostics_);
    for (std::size_t i = 0; i < annotations.size(); ++i) {
      finish_signal(message.signals[i], annotations[i]);
    }
  }

  /// Returns whether the message can be on a bus.
  bool identify(DbcMessage& message) {
    const std::uint32_t id = message.id & ~kDbcExtendedMark;
    if (id > kMaxExtendedId || message.length > message.longest()) {
      diagnostics_.warning(message.location,
                           fmt::format("message '{}' is left out: {}", message.name,
                                       id > kMaxExtendedId ? "its ID has more than 29 bits"
                                                           : "it is longer than any CAN frame"),
                           "no single frame can be this message");
      return false;
    }
    if (id == message.id && id > kMaxStandardId) {
      diagnostics_.warning(
          message.location,
          fmt::format("message '{}' is taken as extended, since its ID is over 11 bits",
                      message.name),
          fmt::format("a DBC marks that with bit 31, as {}", id | kDbcExtendedMark));
    }
    return true;
  }

  void add_message(DbcDraft::WrittenMessage& written) {
    DbcMessage& message = written.message;
    Annotations annotations = claim(message.id, "");
    const bool is_placeholder = message.name == "VECTOR__INDEPENDENT_SIG_MSG";
    if (is_placeholder && !message.signals.empty()) {
      draft_.extras.emplace("signals that are in no message", message.location);
    }
    message.extended = message.id > kMaxStandardId;
    read_frame_format(message, annotations);
    if (is_placeholder || !identify(message)) {
      left_out_.insert(message.id);
      return;
    }
    finish_signals(written);
    message.id &= ~kDbcExtendedMark;
    describe(message, annotations, "SystemMessageLongSymbol");
    message.senders.insert(message.senders.end(), annotations.senders.begin(),
                           annotations.senders.end());
    message.senders = node_names(message.senders, message.location);
    message.least_length = whole_number_of(annotations, "ShortestLength", message.length);
    message.fill = whole_number_of(annotations, "FillByte", 0xFF);
    message.destination = whole_number_of(annotations, "TransportDestination", 0xFF);
    message.packet_gap = whole_number_of(annotations, "TransportPacketGap", 200);
    const auto cycle = number_of(annotations, "GenMsgCycleTime");
    message.cycle_time = cycle && cycle->sign() > 0 ? cycle : std::nullopt;
    note_extras(annotations);
    keep(std::move(message));
  }

  void keep(DbcMessage message) {
    const auto [place, is_new] =
        places_.emplace(std::pair{message.id, message.extended}, dbc_.messages.size());
    if (is_new) {
      dbc_.messages.push_back(std::move(message));
      return;
    }
    DbcMessage& earlier = dbc_.messages[place->second];
    diagnostics_.warning(earlier.location,
                         fmt::format("message '{}' is left out: '{}' on line {} has the same ID",
                                     earlier.name, message.name, message.location.line()),
                         "remove the one that you do not want");
    earlier = std::move(message);
  }

  void report_unmatched() {
    const auto report = [&](const Annotations& annotations, const std::string& what) {
      if (!annotations.is_claimed) {
        diagnostics_.warning(annotations.location,
                             fmt::format("there is no {}; what is said of it is skipped", what),
                             "correct the line, or remove it");
      }
    };
    for (const auto& [name, annotations] : draft_.node_annotations) {
      report(annotations, "node '" + name + "'");
    }
    for (const auto& [key, annotations] : draft_.annotations) {
      if (left_out_.count(key.first) == 0) {
        report(annotations,
               fmt::format("{}message {}",
                           key.second.empty() ? "" : "signal '" + key.second + "' in ", key.first));
      }
    }
  }

  DbcDraft draft_;
  Dbc& dbc_;
  Diagnostics& diagnostics_;
  std::map<std::string, std::string> node_names_;
  std::map<std::pair<std::uint32_t, bool>, std::size_t> places_;
  std::set<std::uint32_t> left_out_;
  bool is_j1939_file_ = false;
};

bool has_dbc_line(std::string_view text) {
  for (std::size_t at = 0; at < text.size(); at = std::min(text.find('\n', at), text.size())) {
    at = std::min(text.find_first_not_of(" \t\n", at), text.size());
    for (const std::string_view start :
         {"VERSION \"", "NS_ :", "NS_:", "BS_:", "BU_:", "BU_ :", "BO_ ", "BO_\t", "CM_ ",
          "BA_DEF_ ", "BA_ ", "VAL_TABLE_ "}) {
      if (starts_with(text.substr(at), start)) {
        return true;
      }
    }
  }
  return false;
}

}  // namespace

Layout DbcSignal::layout() const {
  // From the top bit, a big-endian signal runs down its byte and on into the next.
  const unsigned bit = big_endian ? (start_bit + 1 + 64 - width) % 8 : start_bit % 8;
  return {start_bit / 8, bit, width, is_signed, big_endian, is_bcd};
}

std::optional<J1939> DbcMessage::j1939() const {
  if (!is_j1939) {
    return std::nullopt;
  }
  const std::uint32_t pgn = j1939::pgn_of(id);
  const Rational target =
      j1939::is_addressed(pgn) ? Rational{id >> 8U & 0xFFU} : destination.value_or(j1939::kGlobal);
  return J1939{pgn, static_cast<std::uint8_t>(target.to_int64())};
}

bool is_dbc(std::string_view bytes) { return has_dbc_line(decode_text(bytes)); }

Dbc read_dbc(const std::string& file_name, std::string_view bytes, Diagnostics& diagnostics) {
  Dbc dbc;
  run_reader(diagnostics, [&] {
    const Location start = open_vendor_file(file_name, bytes, diagnostics);
    if (!has_dbc_line(start.file->text())) {
      throw ModelError(start, bytes.empty() ? "the file is empty" : "this is not a DBC file",
                       "a DBC has lines that start with VERSION, BU_ and BO_");
    }
    const std::size_t errors = diagnostics.errors();
    DbcDraft draft = parse_dbc(start, diagnostics);
    if (diagnostics.errors() == errors) {
      dbc = DbcResolver{std::move(draft), diagnostics}.resolve();
    }
  });
  return dbc;
}

}  // namespace cw
