// Gives each role what it needs for the messages that it uses: their addresses, and a part in the
// J1939 transfers. What a role's properties watch counts too, so this comes after them.
#include <fmt/format.h>

#include "codegen/analyze/parts/splicer.hpp"
#include "codegen/analyze/passes.hpp"

namespace cw {
namespace {

class MessageBinder {
 public:
  explicit MessageBinder(Context& context) : context_(context), model_(context.model) {}

  void bind() {
    for (Role& role : model_.roles) {
      role.channels.clear();
      role.addressing.clear();
    }
    const std::size_t count = model_.messages.size();
    for (std::size_t message = 0; message < count; ++message) {
      context_.diagnostics.attempt([&] { bind(message); });
    }
  }

 private:
  [[nodiscard]] bool reads(std::size_t role, std::size_t message) const {
    return role != model_.messages[message].sender &&
           (model_.roles[role].watches.count(message) != 0 ||
            model_.monitors[role].watches.count(message) != 0);
  }

  /// The role that has the destination address, or else the first that reads from that sender.
  [[nodiscard]] std::optional<std::size_t> addressee_of(const Message& sent) const {
    if (sent.j1939->destination == j1939::kGlobal) {
      return std::nullopt;
    }
    for (const Message& other : model_.messages) {
      if (other.j1939 && other.bus == sent.bus && other.sender != sent.sender &&
          (other.id & 0xFFU) == sent.j1939->destination) {
        return other.sender;
      }
    }
    for (std::size_t role = 0; role < model_.roles.size(); ++role) {
      for (const Message& other : model_.messages) {
        if (other.is_long() && share_a_channel(other, sent) &&
            reads(role, position_of(other, model_.messages))) {
          return role;
        }
      }
    }
    return std::nullopt;
  }

  static bool share_a_channel(const Message& a, const Message& b) {
    return a.bus == b.bus && (a.id & 0xFFU) == (b.id & 0xFFU) &&
           a.j1939->destination == b.j1939->destination;
  }

  void bind(std::size_t index) {
    const Message message = model_.messages[index];
    const bool is_long = message.is_long() && message.j1939;
    const std::size_t nobody = model_.roles.size();
    const std::size_t addressee = is_long ? addressee_of(message).value_or(nobody) : nobody;
    bool is_received = false;
    for (std::size_t role = 0; role < model_.roles.size(); ++role) {
      const bool sends = role == message.sender;
      if (!sends && !reads(role, index) && role != addressee) {
        continue;
      }
      if (message.addressing) {
        model_.roles[role].addressing[index] = {
            own_terms(message.addressing->id, role, message),
            own_terms(message.addressing->source, role, message),
            own_terms(message.addressing->destination, role, message)};
      }
      if (is_long) {
        using Part = Channel::Part;
        join_channel(role, index,
                     sends ? Part::sends : (role == addressee ? Part::answers : Part::listens));
        is_received = is_received || !sends;
      }
    }
    if (is_long && !is_received && model_.monitors.back().watches.count(index) != 0) {
      throw ModelError(
          message.location,
          fmt::format("no role receives '{}', so a property of all roles cannot see it",
                      message.name),
          "let a role read it, or make the property one of the sender");
    }
  }

  /// Rewrites an address in the role's own start-up values, and adds those that it lacks.
  Expr own_terms(const Expr& address, std::size_t role, const Message& message) {
    const Logic none;
    Logic scratch;
    return Splicer{none, scratch, "", 0, [&](const ExprNode& read) {
                     const Slot& slot = read.slot;
                     return moved_read(
                         read, {Slot::Of::config,
                                slot.owner == role ? slot.index : copy_of(slot, role, message)});
                   }}(address);
  }

  std::size_t copy_of(const Slot& slot, std::size_t role, const Message& message) {
    std::vector<Port>& config = model_.roles[role].config;
    const std::pair origin{slot.owner, slot.index};
    for (const Port& port : config) {
      if (port.address_of == origin) {
        return position_of(port, config);
      }
    }
    Port copy = model_.roles[slot.owner].config[slot.index];
    copy.name = model_.roles[slot.owner].name + "_" + flat_name(copy.name);
    copy.address_of = origin;
    copy.of_part = false;
    if (role < context_.role_names.size()) {
      context_.role_names[role].declare(copy.name, message.location);
    }
    config.push_back(copy);
    return config.size() - 1;
  }

  void join_channel(std::size_t role, std::size_t index, Channel::Part part) {
    const Message message = model_.messages[index];
    if (part == Channel::Part::sends && !transmits(role, index)) {
      return;
    }
    for (Channel& channel : model_.roles[role].channels) {
      const Message& first = model_.messages[channel.messages.front()];
      if (!share_a_channel(first, message)) {
        continue;
      }
      if (first.sender != message.sender || !have_same_addresses(first, message)) {
        throw ModelError(
            message.location,
            fmt::format("'{}' and '{}' go between the same addresses, but not for the same reason",
                        first.name, message.name),
            "give both the same sender, and write their addresses alike",
            {{first.location, "the other is here"}});
      }
      channel.messages.push_back(index);
      return;
    }
    refuse_own_transport(message);
    const std::size_t answer = part == Channel::Part::answers ? answer_of(role, message) : 0;
    model_.roles[role].channels.push_back({part, {index}, answer});
  }

  [[nodiscard]] bool transmits(std::size_t role, std::size_t message) const {
    const std::vector<Transmission>& all = model_.roles[role].transmissions;
    return std::any_of(all.begin(), all.end(),
                       [&](const Transmission& sent) { return sent.message == message; });
  }

  static bool have_same_addresses(const Message& a, const Message& b) {
    return a.addressing && b.addressing
               ? same(a.addressing->source, b.addressing->source) &&
                     same(a.addressing->destination, b.addressing->destination)
               : !a.addressing && !b.addressing;
  }

  /// A frame must not be both a message and a part of a transfer.
  void refuse_own_transport(const Message& sent) const {
    for (const Message& other : model_.messages) {
      const std::uint32_t pgn = j1939::pgn_of(other.id);
      if (other.extended && other.bus == sent.bus && other.service == Message::Service::none &&
          (pgn == j1939::kConnectionPgn || pgn == j1939::kDataPgn)) {
        throw ModelError(other.location,
                         fmt::format("'{}' has the ID of J1939 transport, which '{}' goes by",
                                     other.name, sent.name),
                         "remove it; the nodes do the transport by themselves");
      }
    }
  }

  /// The message that stands for a role's clear-to-send, acknowledgement and abort frames.
  std::size_t answer_of(std::size_t role, const Message& sent) {
    for (const Message& other : model_.messages) {
      if (other.service == Message::Service::transport && other.sender == role &&
          other.bus == sent.bus) {
        return position_of(other, model_.messages);
      }
    }
    const j1939::Link back{0, sent.j1939->destination, static_cast<std::uint8_t>(sent.id)};
    const std::string name = model_.roles[role].name + "_transport" +
                             (model_.buses.size() > 1 ? "_" + model_.buses[sent.bus].name : "");
    context_.party_names.declare(name, sent.location);
    Message answer{{name, sent.location, {"The role's answers in J1939 transport."}},
                   sent.bus,
                   back.id_of(j1939::kConnectionPgn),
                   true,
                   role};
    answer.service = Message::Service::transport;
    model_.messages.push_back(answer);
    return model_.messages.size() - 1;
  }

  Context& context_;
  Model& model_;
};

}  // namespace

void bind_messages(Context& context) {
  if (context.diagnostics.errors() == 0) {
    MessageBinder{context}.bind();
  }
}

}  // namespace cw
