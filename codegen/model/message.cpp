#include "codegen/model/message.hpp"

#include <algorithm>

#include "codegen/support/strings.hpp"

namespace cw {
namespace {

template <class CodeOf>
bool is_selected(const Message& message, std::size_t signal, const CodeOf& code_of) {
  if (!message.signals[signal].multiplexing) {
    return true;
  }
  const std::vector<const Multiplexing*> chain = message.selectors_of(signal);
  return std::all_of(chain.begin(), chain.end(), [&](const Multiplexing* link) {
    return link->selects(message.signals[link->selector].type.widen(code_of(link->selector)));
  });
}

/// The digits of `number` in base `from`, read as digits in base `to`.
std::uint64_t rebased(std::uint64_t number, unsigned from, unsigned to) {
  return number == 0 ? 0 : number % from + to * rebased(number / from, from, to);
}

std::uint64_t all_ones(unsigned width) { return ~std::uint64_t{0} >> (64 - width); }

std::uint64_t number_of_digits(std::uint64_t bits, unsigned width) {
  const std::uint64_t number = rebased(bits, 16, 10);
  return rebased(number, 10, 16) == bits ? number : std::max(bits, all_ones(width) - 1);
}

std::uint64_t digits_of(std::uint64_t number, unsigned width) {
  return number <= rebased(all_ones(width) / 15 * 9, 16, 10)
             ? rebased(number, 10, 16)
             : all_ones(width) - (number == all_ones(width) ? 0 : 1);
}

template <class Member>
std::optional<std::size_t> first_with(const std::vector<Signal>& signals, Member member) {
  const auto found = std::find_if(signals.begin(), signals.end(), [&](const Signal& signal) {
    return (signal.*member).has_value();
  });
  return found != signals.end() ? std::optional{position_of(*found, signals)} : std::nullopt;
}

bool share_a_code(const Multiplexing& a, const Multiplexing& b) {
  return std::any_of(a.codes.begin(), a.codes.end(), [&](const Interval& span) {
    return std::any_of(b.codes.begin(), b.codes.end(),
                       [&](const Interval& other) { return span.overlaps(other); });
  });
}

}  // namespace

unsigned Layout::position(unsigned index) const {
  const unsigned place = (bit + index) / 8;
  return 8 * (big_endian ? end_byte() - 1 - place : byte + place) + (bit + index) % 8;
}

Rational Layout::from_bcd(const Rational& bits, unsigned width) {
  return bits.is_integer() && Interval::of_bits(width, false).contains(bits)
             ? Rational::from_unsigned(
                   number_of_digits(static_cast<std::uint64_t>(bits.to_int64()), width))
             : bits;
}

Rational Layout::to_bcd(const Rational& code, unsigned width) {
  return Rational::from_unsigned(digits_of(static_cast<std::uint64_t>(code.to_int64()), width));
}

std::uint64_t Layout::mask() const {
  std::uint64_t taken = 0;
  for (unsigned i = 0; i < width; ++i) {
    taken |= std::uint64_t{1} << position(i);
  }
  return taken;
}

std::uint8_t Layout::mask_in(unsigned place) const {
  unsigned taken = 0;
  for (unsigned i = 0; i < width && place >= byte && place < end_byte(); ++i) {
    taken |= position(i) / 8 == place ? 1U << position(i) % 8 : 0;
  }
  return static_cast<std::uint8_t>(taken);
}

bool Layout::overlaps(const Layout& other) const {
  for (unsigned place = std::max(byte, other.byte); place < std::min(end_byte(), other.end_byte());
       ++place) {
    if ((mask_in(place) & other.mask_in(place)) != 0) {
      return true;
    }
  }
  return false;
}

std::int64_t Layout::read(const std::uint8_t* data) const {
  std::uint64_t code = 0;
  std::uint64_t last = 0;
  for (unsigned i = 0; i < width; ++i) {
    last = std::uint64_t{data[position(i) / 8]} >> position(i) % 8 & 1U;
    code |= last << i;
  }
  if (is_signed && last != 0 && width < 64) {
    code |= ~std::uint64_t{0} << width;
  }
  return static_cast<std::int64_t>(is_bcd ? number_of_digits(code, width) : code);
}

void Layout::write(std::uint8_t* data, std::int64_t code) const {
  const auto number = static_cast<std::uint64_t>(code);
  const std::uint64_t bits = is_bcd ? digits_of(number, width) : number;
  for (unsigned i = 0; i < width; ++i) {
    std::uint8_t& target = data[position(i) / 8];
    const unsigned place = 1U << position(i) % 8;
    const bool set = (bits >> i & 1U) != 0;
    target = static_cast<std::uint8_t>(set ? target | place : target & ~place);
  }
}

bool Multiplexing::selects(const Rational& code) const {
  return std::any_of(codes.begin(), codes.end(),
                     [&](const Interval& span) { return span.contains(code); });
}

CodeSet Signal::valid_codes() const {
  if (!constant) {
    return type.valid_codes();
  }
  CodeSet codes{{*constant, *constant}};
  for (const Rational& code : accepted) {
    codes.push_back({code, code});
  }
  return codes;
}

Rational Signal::resting_code() const {
  return constant.value_or(default_code.value_or(type.neutral()));
}

std::string Signal::type_name() const {
  if (type.kind == Kind::flag || type.kind == Kind::text) {
    return type.kind == Kind::flag ? "bool" : "text";
  }
  return (layout.is_bcd ? "bcd" : layout.is_signed ? "i" : "u") + std::to_string(layout.width);
}

Type Signal::own_type() const {
  Type own = type;
  if (scale_choice) {
    own.step = 1;
    own.unit = {};
  }
  return own;
}

unsigned Message::shortest_length() const {
  if (least_length) {
    return *least_length;
  }
  unsigned shortest = 0;
  for (const Signal& signal : signals) {
    shortest = std::max(shortest, signal.layout.end_byte());
  }
  return shortest;
}

std::optional<std::size_t> Message::signal_at(unsigned byte, const Layout& entry) const {
  for (const Signal& signal : signals) {
    const Layout& layout = signal.layout;
    if (layout.byte == byte && layout.bit == 0 && layout.width == entry.width &&
        layout.is_signed == entry.is_signed && (!layout.big_endian || layout.width <= 8) &&
        !signal.multiplexing) {
      return position_of(signal, signals);
    }
  }
  return std::nullopt;
}

bool Message::matches(const Frame& frame) const {
  const std::uint32_t ignored = j1939 ? j1939::kPriorityBits : 0;
  return (frame.id | ignored) == (id | ignored) && frame.extended == extended && frame.bus == bus &&
         !frame.remote;
}

std::vector<const Multiplexing*> Message::selectors_of(std::size_t signal) const {
  std::vector<const Multiplexing*> chain;
  for (; signals[signal].multiplexing; signal = chain.back()->selector) {
    chain.push_back(&*signals[signal].multiplexing);
  }
  return chain;
}

bool Message::come_together(std::size_t a, std::size_t b) const {
  const std::optional<Multiplexing>& first = signals[a].multiplexing;
  const std::optional<Multiplexing>& second = signals[b].multiplexing;
  const auto is_same = [](const Interval& x, const Interval& y) {
    return x.contains(y) && y.contains(x);
  };
  const bool are_on_same_pages =
      first && second ? first->selector == second->selector &&
                            std::equal(first->codes.begin(), first->codes.end(),
                                       second->codes.begin(), second->codes.end(), is_same)
                      : !first && !second;
  return are_on_same_pages && ((!may_cut_off(a) && !may_cut_off(b)) ||
                               signals[a].layout.end_byte() == signals[b].layout.end_byte());
}

bool Message::never_together(std::size_t a, std::size_t b) const {
  const std::vector<const Multiplexing*> others = selectors_of(b);
  for (const Multiplexing* first : selectors_of(a)) {
    for (const Multiplexing* second : others) {
      if (first->selector == second->selector && !share_a_code(*first, *second)) {
        return true;
      }
    }
  }
  return false;
}

bool Message::carries(std::size_t signal, const std::uint8_t* data) const {
  return is_selected(*this, signal, [&](std::size_t i) { return signals[i].layout.read(data); });
}

std::optional<std::size_t> Message::counter() const {
  return first_with(signals, &Signal::counter);
}

std::optional<std::size_t> Message::checksum() const {
  return first_with(signals, &Signal::checksum);
}

std::int64_t Message::checksum_of(const MessageData& data) const {
  const Signal& signal = signals[checksum().value()];
  const Checksum& rule = signal.checksum.value();
  MessageData input;
  for (unsigned i = 0; rule.id_big_endian && i < (extended ? 4U : 2U); ++i) {
    input.insert(*rule.id_big_endian ? input.begin() : input.end(),
                 static_cast<std::uint8_t>(id >> 8 * i));
  }
  for (const unsigned place : rule.bytes) {
    if (place < data.size()) {
      input.push_back(static_cast<std::uint8_t>(data[place] & ~signal.layout.mask_in(place)));
    }
  }
  input.insert(input.end(), rule.constant.begin(), rule.constant.end());
  return rule.of(input, signal.layout.width);
}

void Message::seal(MessageData& data) const {
  if (const auto signal = checksum()) {
    signals[*signal].layout.write(data.data(), checksum_of(data));
  }
}

bool Message::is_intact(const MessageData& data) const {
  const auto signal = checksum();
  return data.size() >= shortest_length() &&
         (!signal || signals[*signal].layout.read(data.data()) == checksum_of(data));
}

MessageData Message::encode(const std::vector<std::int64_t>& codes) const {
  MessageData data(length, fill);
  for (std::size_t i = 0; i < signals.size(); ++i) {
    if (is_selected(*this, i, [&](std::size_t selector) { return codes[selector]; })) {
      signals[i].layout.write(data.data(), codes[i]);
    }
  }
  if (codes.size() > signals.size()) {
    data.resize(static_cast<std::size_t>(codes.back()));
  }
  seal(data);
  return data;
}

std::vector<Frame> Message::frames_of(const MessageData& data) const {
  const auto on_bus = static_cast<std::uint8_t>(bus);
  if (data.size() <= Payload{}.size()) {
    Frame frame{id, extended, static_cast<std::uint8_t>(data.size()), on_bus};
    std::copy(data.begin(), data.end(), frame.data.begin());
    return {frame};
  }
  return frames_of_transfer({on_bus, static_cast<std::uint8_t>(id), j1939.value().destination},
                            j1939.value().pgn, data);
}

std::vector<Frame> frames_of_transfer(const j1939::Link& link, std::uint32_t pgn,
                                      const MessageData& data) {
  const auto size = static_cast<std::uint16_t>(data.size());
  std::vector<Frame> frames{j1939::announcement(link, pgn, size)};
  for (unsigned number = 1; number <= j1939::packets_in(size); ++number) {
    frames.push_back(j1939::packet(link, number, data.data(), size));
  }
  return frames;
}

MessageData data_of(const Frame& frame) {
  return {frame.data.begin(),
          frame.data.begin() + std::min<std::size_t>(frame.length, frame.data.size())};
}

std::vector<std::int64_t> Message::resting_codes() const {
  std::vector<std::int64_t> codes;
  codes.reserve(signals.size());
  for (const Signal& signal : signals) {
    codes.push_back(signal.resting_code().to_int64());
  }
  return codes;
}

std::string Message::describe(const MessageData& data) const {
  std::vector<std::string> parts;
  for (std::size_t i = 0; i < signals.size(); ++i) {
    const Signal& signal = signals[i];
    if (signal.layout.end_byte() > data.size() || !carries(i, data.data())) {
      continue;
    }
    if (const Rational code = signal.type.widen(signal.layout.read(data.data()));
        code != signal.constant) {
      parts.push_back(signal.name + " = " +
                      (signal.scale_choice ? code.str() + " counts" : signal.type.format(code)));
    }
  }
  return join(parts, ", ");
}

}  // namespace cw
