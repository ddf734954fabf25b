// Buses, messages and signals.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "codegen/model/expr.hpp"
#include "codegen/model/integrity.hpp"
#include "codegen/model/type.hpp"
#include "cw/frame.hpp"
#include "cw/j1939.hpp"

namespace cw {

/// The bytes of a whole message, which may be longer than a frame.
using MessageData = std::vector<std::uint8_t>;

struct Bus : Item {
  std::int64_t bitrate = 0;
};

/// Where a signal's bits lie. `byte` is the first byte that it touches, and `bit` is the place of
/// its least significant bit within the byte that holds that bit.
struct Layout {
  unsigned byte = 0;
  unsigned bit = 0;
  unsigned width = 1;
  bool is_signed = false;
  bool big_endian = false;
  /// Each four bits are a decimal digit, and the code is the number that they spell. Bits that
  /// spell none give the highest code if they are all ones, and else the one below it.
  bool is_bcd = false;

  [[nodiscard]] unsigned end_byte() const { return byte + (bit + width + 7) / 8; }
  [[nodiscard]] Interval codes() const { return Interval::of_bits(width, is_signed); }

  /// The position in the frame of the signal's bit `index`, as 8 * byte + bit.
  [[nodiscard]] unsigned position(unsigned index) const;

  /// Between a BCD signal's code and its bits.
  static Rational from_bcd(const Rational& bits, unsigned width);
  static Rational to_bcd(const Rational& code, unsigned width);

  /// One bit for each position that the signal takes. It must lie within a single frame.
  [[nodiscard]] std::uint64_t mask() const;

  /// The bits that the signal takes in one byte of its message.
  [[nodiscard]] std::uint8_t mask_in(unsigned place) const;
  [[nodiscard]] bool overlaps(const Layout& other) const;

  // These work bit by bit, independently of the generated codecs, which `test` compares with them.
  [[nodiscard]] std::int64_t read(const std::uint8_t* data) const;
  void write(std::uint8_t* data, std::int64_t code) const;
  [[nodiscard]] std::int64_t read(const Payload& data) const { return read(data.data()); }
  void write(Payload& data, std::int64_t code) const { write(data.data(), code); }
};

struct SignalRef {
  std::size_t message = 0;
  std::size_t signal = 0;
};

/// The signal is in the frame only while another signal of the message has one of these codes.
struct Multiplexing {
  std::size_t selector = 0;
  std::vector<Interval> codes;

  [[nodiscard]] bool selects(const Rational& code) const;
};

/// The step depends on the latest code of another signal. The signal's type has the step of the
/// first option.
struct ScaleChoice {
  struct Option {
    Rational code;
    Rational step;
  };
  SignalRef selector;
  std::vector<Option> options;
};

struct Signal : Item {
  Type type;
  Layout layout;
  std::optional<Rational> constant;
  std::vector<Rational> accepted;        ///< Codes that are valid beside the constant.
  std::optional<Rational> default_code;  ///< Sent when the role gives no value, or an unknown one.
  std::optional<Multiplexing> multiplexing;
  std::optional<ScaleChoice> scale_choice;
  std::optional<RollingCounter> counter;
  std::optional<Checksum> checksum;

  /// The constant with the codes that are accepted beside it, or else the type's valid codes.
  [[nodiscard]] CodeSet valid_codes() const;

  /// What a frame holds when nobody has chosen a value.
  [[nodiscard]] Rational resting_code() const;

  /// As a model writes it: `u16`.
  [[nodiscard]] std::string type_name() const;

  /// The type of the raw code: a plain count if another signal selects the scale.
  [[nodiscard]] Type own_type() const;
};

/// With the usual start-up values. The source address is the lowest byte of the identifier.
struct J1939 {
  std::uint32_t pgn = 0;
  std::uint8_t destination = j1939::kGlobal;
  std::int64_t packet_gap = 0;  ///< Milliseconds between two packets of a transfer.
};

/// A message's identifier and J1939 addresses, as they follow from start-up values.
struct Addressing {
  Expr id;
  Expr source;
  Expr destination;
};

struct Message : Item {
  /// The service that sends it, if one does.
  enum class Service : std::uint8_t {
    none,
    pdo,
    heartbeat,
    emcy,
    sdo_request,
    sdo_response,
    nmt,
    transport
  };
  std::size_t bus = 0;
  std::uint32_t id = 0;
  bool extended = false;
  std::size_t sender = 0;
  std::optional<std::int64_t> period;  ///< In milliseconds.
  unsigned length = 8;
  std::vector<Signal> signals;
  Service service = Service::none;
  std::optional<unsigned> least_length{};  ///< If the model gives a range of lengths.
  std::uint8_t fill = 0;                   ///< The bits that no signal takes.
  std::optional<J1939> j1939{};
  std::optional<Addressing> addressing{};  ///< Absent if it is constant.

  /// Whether it goes by J1939 transport.
  [[nodiscard]] bool is_long() const { return length > Payload{}.size(); }

  /// Whether a frame may end before the signal does.
  [[nodiscard]] bool may_cut_off(std::size_t signal) const {
    return least_length && signals[signal].layout.end_byte() > *least_length;
  }

  /// Whether a frame that is accepted may still not have the signal.
  [[nodiscard]] bool may_lack(std::size_t signal) const {
    return signals[signal].multiplexing || may_cut_off(signal);
  }

  // A message has at most one of each.
  [[nodiscard]] std::optional<std::size_t> counter() const;
  [[nodiscard]] std::optional<std::size_t> checksum() const;

  [[nodiscard]] bool is_sdo_or_nmt() const {
    return service == Service::sdo_request || service == Service::sdo_response ||
           service == Service::nmt;
  }

  /// A shorter frame is dropped.
  [[nodiscard]] unsigned shortest_length() const;

  [[nodiscard]] bool matches(const Frame& frame) const;

  /// The signal that lies where a PDO maps an entry.
  [[nodiscard]] std::optional<std::size_t> signal_at(unsigned byte, const Layout& entry) const;

  /// The signal's multiplexing, then that of its selector, and so on.
  [[nodiscard]] std::vector<const Multiplexing*> selectors_of(std::size_t signal) const;

  /// Whether multiplexing ensures that the two signals are never in the same frame.
  [[nodiscard]] bool never_together(std::size_t a, std::size_t b) const;

  /// Whether every frame that has one of the two signals has the other too.
  [[nodiscard]] bool come_together(std::size_t a, std::size_t b) const;

  /// Whether the selectors in `data` select the signal.
  [[nodiscard]] bool carries(std::size_t signal, const std::uint8_t* data) const;
  [[nodiscard]] bool carries(std::size_t signal, const Payload& data) const {
    return carries(signal, data.data());
  }

  /// What the checksum of these bytes must be. The message must have one.
  [[nodiscard]] std::int64_t checksum_of(const MessageData& data) const;

  /// Fills in the checksum, if there is one.
  void seal(MessageData& data) const;

  /// Whether the bytes are enough, and have the right checksum.
  [[nodiscard]] bool is_intact(const MessageData& data) const;

  /// `codes` has one code for each signal. Those that the selectors leave out are not written, and
  /// the checksum is worked out. One more code at the end is the length, in place of the longest.
  [[nodiscard]] MessageData encode(const std::vector<std::int64_t>& codes) const;

  /// One frame, or the frames of a transfer.
  [[nodiscard]] std::vector<Frame> frames_of(const MessageData& data) const;

  /// `encode`, for a message that is not long.
  [[nodiscard]] Frame pack(const std::vector<std::int64_t>& codes) const {
    return frames_of(encode(codes)).front();
  }

  [[nodiscard]] std::vector<std::int64_t> resting_codes() const;

  /// "max_voltage = 98 V, control = charge"
  [[nodiscard]] std::string describe(const MessageData& data) const;
};

/// What the sender sends if the receiver lets all packets come at once.
std::vector<Frame> frames_of_transfer(const j1939::Link& link, std::uint32_t pgn,
                                      const MessageData& data);

/// The bytes that a frame has.
MessageData data_of(const Frame& frame);

}  // namespace cw
