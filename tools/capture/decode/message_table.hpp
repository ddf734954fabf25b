// The table of known messages, built from a model or a DBC.
#pragma once

#include "codegen/model/model.hpp"
#include "tools/capture/decode/field.hpp"

namespace cw::decode {

struct MessageTable {
  struct Entry {
    FormattedText name;
    std::size_t bus = 0;
    std::uint32_t id = 0;
    bool extended = false;
    unsigned length = 0;
    std::vector<Field> fields;

    Message::Service service = Message::Service::none;
    const Device* device = nullptr;    ///< The CANopen device; for an SDO, the server.
    std::size_t role = 0;              ///< The device's role.
    std::uint32_t node_id = 0;         ///< The device's node ID.
    bool is_j1939 = false;             ///< Its PGN identifies it.
    const Message* message = nullptr;  ///< Set if it is one of a model's.

    [[nodiscard]] bool goes_by_transport() const {
      return length > kClassicBytes && (is_j1939 || message != nullptr);
    }

    [[nodiscard]] bool allows_length(unsigned bytes) const {
      return bytes <= length && bytes >= least_length();
    }
    [[nodiscard]] unsigned least_length() const {
      return message != nullptr ? message->least_length.value_or(length) : length;
    }

    /// "8", or "6 to 8".
    [[nodiscard]] std::string describe_length() const;

    /// Whether the frame is long enough for the field, and its selectors leave room for it.
    [[nodiscard]] bool carries(const Field& field, const Record& record) const;
  };

  /// One signal picks the scale of another.
  struct ScaleLink {
    SignalRef selector;
    SignalRef scaled;
  };

  std::vector<FormattedText> buses;

  /// Of a model: its messages in their order, then the CANopen services that no role of it uses.
  std::vector<Entry> entries;
  std::vector<ScaleLink> scale_links;
  const Model* model = nullptr;

  /// `config` moves the identifiers that follow from start-up values.
  MessageTable(const Model& described, const std::vector<PortCode>& config);
  explicit MessageTable(const Dbc& dbc);

  /// Adds the message to the first bus, in place of a PDO that has its identifier.
  void add(const DbcMessage& message);

  [[nodiscard]] bool has_transfers() const;
  [[nodiscard]] std::vector<std::string> names() const;
  [[nodiscard]] const Field& field(const SignalRef& ref) const {
    return entries[ref.message].fields[ref.signal];
  }
};

}  // namespace cw::decode
