// A role's CANopen device: its dictionary, and the services around it.
#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "codegen/model/logic.hpp"
#include "codegen/model/message.hpp"

namespace cw {

/// An index and a sub-index, as `index << 8 | subindex`.
using Address = std::uint32_t;

constexpr Address address_of(unsigned index, unsigned subindex) { return index << 8U | subindex; }

/// "6020h:02"
std::string format_address(Address address);

/// A value that is computed at start-up, from the configuration.
struct StartupValue {
  Expr code;
  Rational usual;             ///< The value with the default configuration.
  bool follows_node = false;  ///< It is a constant plus the node ID.
};

/// The bit rates that an EDS can list, in kbit/s.
inline constexpr std::array<std::int64_t, 8> kEdsBitrates = {10, 20, 50, 125, 250, 500, 800, 1000};

/// Keys for an EDS, in order. A key with no value is omitted, even if it is normally generated.
using EdsKeys = std::vector<std::pair<std::string, std::optional<std::string>>>;

/// The numbers that CiA 301 gives to the types that are not plain integers.
namespace data_type {
inline constexpr unsigned kBoolean = 0x01;
inline constexpr unsigned kReal32 = 0x08;
inline constexpr unsigned kVisibleString = 0x09;
inline constexpr unsigned kOctetString = 0x0A;
inline constexpr unsigned kUnicodeString = 0x0B;
inline constexpr unsigned kTimeOfDay = 0x0C;
inline constexpr unsigned kTimeDifference = 0x0D;
inline constexpr unsigned kDomain = 0x0F;
inline constexpr unsigned kReal64 = 0x11;

/// The integer types, by size: index 0 is for one byte.
inline constexpr std::array<unsigned, 8> kUnsigned = {0x05, 0x06, 0x16, 0x07,
                                                      0x18, 0x19, 0x1A, 0x1B};
inline constexpr std::array<unsigned, 8> kSigned = {0x02, 0x03, 0x10, 0x04, 0x12, 0x13, 0x14, 0x15};
}  // namespace data_type

/// Converts a string, as an EDS or a model writes it, to its bytes on the bus. Octet strings and
/// domains are written in hexadecimal.
std::optional<std::string> string_bytes(const std::string& text, unsigned type);

struct DictionaryEntry : Item {
  enum class Access : std::uint8_t { constant, read_only, write_only, read_write };

  /// Where its value lives. `place` says which variable, PDO and so on.
  enum class Home : std::uint8_t {
    fixed,  ///< The value is always `initial`.
    text,
    input,
    output,
    variable,
    stored,  ///< Plain data that only SDO can see. `place` is its first byte in the device's store.
    error_register,
    error_behaviour,
    heartbeat_time,
    watch,
    rpdo_cob_id,
    rpdo_type,
    tpdo_cob_id,
    tpdo_type,
    tpdo_inhibit_time,
    tpdo_event_timer,
    rpdo_deadline,
    rpdo_mapping,
    tpdo_mapping,
    sync_cob_id,
    guard_time,
    life_time_factor,
    error_history,
    save_command,
    restore_command,
  };

  Address address = 0;
  Access access = Access::constant;
  Home home = Home::fixed;
  std::size_t place = 0;
  Type type;
  Layout layout;
  bool is_packed = false;  ///< Text that is listed as an UNSIGNED32.
  std::string text;
  std::optional<StartupValue> initial;

  /// If false, the model can name the entry, but the device does not have it.
  bool present = true;

  bool is_listed = true;    ///< If false, SDO cannot reach it, and its service uses the default.
  unsigned capacity = 0;    ///< Of a stored string, in bytes. `text` is then its default.
  unsigned given_type = 0;  ///< The EDS data type, if `type` does not determine it.
  char direction = 0;       ///< The last letter of `rwr` or `rww`.
  bool has_range = false;   ///< List the limits in the EDS even if they are the type's own.
  std::optional<bool> mappable;
  EdsKeys eds;

  [[nodiscard]] bool is_service_setting() const;

  /// Whether a write to it is an order to its service, and sets nothing.
  [[nodiscard]] bool is_command() const { return home >= Home::error_history; }
  [[nodiscard]] bool is_long_string() const { return home == Home::text || capacity != 0; }
  [[nodiscard]] unsigned index() const { return address >> 8U; }
  [[nodiscard]] unsigned subindex() const { return address & 0xFFU; }
  [[nodiscard]] bool is_string() const { return type.kind == Kind::text && !is_packed; }
  [[nodiscard]] bool is_writable() const { return access >= Access::write_only; }

  /// In bytes.
  [[nodiscard]] unsigned size() const;

  /// As an EDS and a model write it: `rw`.
  [[nodiscard]] std::string access_name() const;

  /// The bits that stand for a code on the bus.
  [[nodiscard]] Rational bits_of(const Rational& code) const;
};

/// An array or a record. An index with no `CompoundObject` holds a single value.
struct CompoundObject : Item {
  bool is_array = false;
  bool is_compact = false;  ///< Its members are alike, and an EDS describes them once.
  bool is_bare = false;     ///< It is listed although it has no entries.
  EdsKeys eds{};
};

struct Pdo : Item {
  unsigned number = 1;
  std::optional<std::size_t> message;
  std::vector<Address> mapping;
  Formula condition;  ///< A TPDO is sent only while this is true.
  bool present = true;
  bool is_variable = false;   ///< A master can change its mapping.
  bool on_change = false;     ///< A TPDO is sent when a mapped value changes.
  bool has_deadline = false;  ///< Of an RPDO.
};

/// The messages of a device's own services, with the identifiers of its default node ID.
struct ServiceMessages {
  std::size_t heartbeat = 0;
  std::optional<std::size_t> emcy;
  std::optional<std::size_t> sdo_request;  ///< If the model has a client for it.
  std::size_t sdo_response = 0;
};

struct Peer : Item {
  std::size_t role = 0;
  std::size_t node_id = 0;  ///< Index into the role's start-up values.
  ServiceMessages messages;
  bool is_commanded = false;  ///< The role sends it NMT commands.
  /// The entry of 1016h that gives the peer's node ID, once a master has written one there.
  std::optional<std::size_t> named_by_watch;
};

struct Emergency : Item {
  enum class Source : std::uint8_t { condition, heartbeat, life_guarding, deadline, short_pdo };

  unsigned code = 0;
  unsigned register_bits = 0;
  Formula condition;                   ///< None if a service is its source.
  std::optional<std::size_t> failure;  ///< The error behaviour that it triggers.
  Source source = Source::condition;
};

struct SdoRequest {
  std::size_t peer = 0;
  DictionaryEntry entry;
  bool is_write = false;
  bool is_optional = false;
  Formula condition;
  Formula value;
  std::size_t variable = 0;  ///< Receives the value read. The next variable says if it is known.
  Trace trace;
};

/// A value that 1010h saves. A string takes one for each eight bytes that it has in the store.
struct SavedEntry {
  Address address = 0;
  unsigned first_byte = 0;
};

struct Device : Item {
  std::size_t bus = 0;
  std::size_t node_id = 0;    ///< Index into the role's start-up values.
  std::size_t nmt_state = 0;  ///< Index into the role's variables, as is `job_status`.
  std::optional<std::size_t> job_status;
  bool self_starting = false;
  Formula condition;  ///< While it is false, the device is switched off.
  std::string vendor_name;
  std::vector<std::pair<std::string, EdsKeys>> eds;  ///< By section.
  std::size_t store_bytes = 0;
  std::int64_t sdo_timeout = 0;
  ServiceMessages messages;
  std::optional<std::size_t> nmt_message;
  std::map<Address, DictionaryEntry> entries;
  std::map<unsigned, CompoundObject> compounds;  ///< By index.
  std::vector<Pdo> rpdos;
  std::vector<Pdo> tpdos;
  std::vector<Peer> peers;
  std::vector<Emergency> emergencies;
  std::vector<SdoRequest> requests;
  bool has_sync = false;
  std::vector<SavedEntry> saved;  ///< With LSS, its node ID and bit rate are saved after these.
  std::optional<unsigned>
      lss_rates;  ///< With LSS: a bit for each index of its table that may be set.

  /// The entries that SDO can reach, in order of address.
  [[nodiscard]] std::vector<const DictionaryEntry*> listed() const;

  [[nodiscard]] const DictionaryEntry* find(const std::string& entry_name) const;
  [[nodiscard]] std::vector<std::string> entry_names() const;
  [[nodiscard]] std::size_t count(DictionaryEntry::Home home) const;
  [[nodiscard]] bool is_mapped(Address address) const;

  /// Whether a TPDO, or an RPDO, may come to carry the entry.
  [[nodiscard]] bool can_map(const DictionaryEntry& entry, bool in_tpdo) const;
  [[nodiscard]] bool is_saved(Address address) const;

  /// All conditions of the role that the services read. Some may be null.
  [[nodiscard]] std::vector<Expr> conditions() const;
};

}  // namespace cw
