// Translates a DBC's nodes and messages into the model language.
#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "codegen/import/dbc/dbc_signals.hpp"
#include "codegen/import/import.hpp"
#include "codegen/import/vendor_file.hpp"
#include "codegen/model/limits.hpp"
#include "codegen/support/strings.hpp"

namespace cw {
namespace {

constexpr const char* kNoNode = "Vector__XXX";
constexpr std::size_t kLongestPlainDbcName = 32;

/// Picks the signals that a message of a model can have, and writes them.
class MessageSignals {
 public:
  MessageSignals(const DbcMessage& message, Diagnostics& diagnostics)
      : source_(message),
        diagnostics_(diagnostics),
        problems_(message.signals.size()),
        plans_(message.signals.size()) {
    for (const DbcSignal& signal : message.signals) {
      Signal& placed = all_.signals.emplace_back();
      placed.layout = signal.layout();
      placed.multiplexing = signal.multiplexing;
    }
    // Of two signals that overlap, the earlier in this order is kept. A selector comes before the
    // signals that it selects, and named flags before the byte or word that holds them.
    std::vector<std::tuple<bool, std::size_t, bool, std::size_t>> order;
    std::set<std::size_t> selectors;
    for (const DbcSignal& signal : message.signals) {
      if (signal.multiplexing) {
        selectors.insert(signal.multiplexing->selector);
      }
    }
    for (std::size_t i = 0; i < plans_.size(); ++i) {
      const bool selects = selectors.count(i) != 0;
      order.emplace_back(!selects && holds_flag(i), all_.selectors_of(i).size(), !selects, i);
    }
    std::sort(order.begin(), order.end());
    for (const auto& [is_container, depth, is_plain, i] : order) {
      problems_[i] =
          depth > limits::kDefinitionDepth ? "its selectors are nested too deep" : place(i);
    }
  }

  /// The byte order that most of the signals have.
  [[nodiscard]] bool is_big_endian() const {
    int votes = 0;
    for (const std::size_t i : kept_) {
      const Layout& layout = all_.signals[i].layout;
      votes += layout.end_byte() == layout.byte + 1 ? 0 : (layout.big_endian ? 1 : -1);
    }
    return votes > 0;
  }

  YamlWriter write(SharedLabels& shared) {
    std::vector<std::size_t> order(plans_.size());
    std::iota(order.begin(), order.end(), 0);
    std::map<std::size_t, SignalWriter> writers = make_writers();
    std::stable_sort(order.begin(), order.end(),
                     [&](std::size_t a, std::size_t b) { return rank(a) < rank(b); });
    YamlWriter out{YamlWriter::Style::block};
    const bool big_endian = is_big_endian();
    for (const std::size_t i : order) {
      const DbcSignal& signal = source_.signals[i];
      if (!problems_[i].empty()) {
        diagnostics_.warning(signal.location,
                             fmt::format("signal '{}' of message '{}' is left out: {}", signal.name,
                                         source_.name, problems_[i]),
                             "if you need it, correct the file and import it again");
        out.add_comment(fmt::format("{} is left out: {}.", signal.name, problems_[i]));
        continue;
      }
      const auto& link = all_.signals[i].multiplexing;
      out.add(plans_[i].name,
              writers.at(i).write(
                  big_endian,
                  link ? writers.at(link->selector).selection(link->codes) : YamlWriter{}, shared));
    }
    return out;
  }

 private:
  /// Whether a narrower flag or list of states lies wholly inside the signal.
  [[nodiscard]] bool holds_flag(std::size_t outer) const {
    const Layout& whole = all_.signals[outer].layout;
    const auto lies_inside = [&](const Layout& part) {
      bool is_inside = part.byte >= whole.byte && part.end_byte() <= whole.end_byte();
      for (unsigned place = part.byte; is_inside && place < part.end_byte(); ++place) {
        is_inside = (part.mask_in(place) & ~whole.mask_in(place)) == 0;
      }
      return is_inside && whole.end_byte() <= source_.length;
    };
    for (std::size_t i = 0; i < source_.signals.size(); ++i) {
      const DbcSignal& inner = source_.signals[i];
      if (inner.width < source_.signals[outer].width &&
          (inner.width <= 2 || !inner.values.empty()) && lies_inside(all_.signals[i].layout) &&
          !all_.never_together(outer, i)) {
        return true;
      }
    }
    return false;
  }

  /// By page, and then as they lie in the frame.
  [[nodiscard]] std::tuple<Rational, unsigned, unsigned> rank(std::size_t i) const {
    const auto& link = source_.signals[i].multiplexing;
    return {link ? link->codes.front().low : -1, all_.signals[i].layout.byte,
            all_.signals[i].layout.bit};
  }

  std::map<std::size_t, SignalWriter> make_writers() {
    Namer namer;
    std::set<std::string> seen;
    std::map<std::size_t, SignalWriter> writers;
    std::sort(kept_.begin(), kept_.end());
    for (const std::size_t i : kept_) {
      const DbcSignal& signal = source_.signals[i];
      plans_[i].name = namer.take(signal.name, "signal");
      plans_[i].is_duplicate = !seen.insert(signal.name).second;
      writers.try_emplace(i, signal, plans_[i], diagnostics_);
      if (!plans_[i].selecting.empty() &&
          (signal.name.size() > kLongestPlainDbcName || is_digit(signal.name.front()))) {
        diagnostics_.warning(
            signal.location,
            fmt::format("an exported DBC will have another name for selector '{}'", signal.name),
            "some readers lose the signals of a selector that needs a long-name attribute");
      }
    }
    return writers;
  }

  /// Leaves only the codes that the selector can have.
  std::string restrict_codes(Multiplexing& link) const {
    if (!problems_[link.selector].empty()) {
      return "so is its selector";
    }
    const Interval possible{0, all_.signals[link.selector].layout.codes().high};
    for (const Interval& span : std::exchange(link.codes, {})) {
      if (span.overlaps(possible)) {
        link.codes.push_back({possible.clamp(span.low), possible.clamp(span.high)});
      }
    }
    return link.codes.empty() ? "its selector cannot have the code that selects it" : "";
  }

  /// Why the signal cannot be kept, or nothing if it can.
  std::string place(std::size_t i) {
    Signal& signal = all_.signals[i];
    if (signal.layout.end_byte() > source_.length) {
      return fmt::format("it ends past the message's {}", counted(source_.length, "byte"));
    }
    if (kept_.size() == limits::kSignals) {
      return fmt::format("a message has at most {} signals", limits::kSignals);
    }
    if (std::string problem = signal.multiplexing ? restrict_codes(*signal.multiplexing) : "";
        !problem.empty()) {
      return problem;
    }
    if (signal.layout.end_byte() - signal.layout.byte > sizeof(std::uint64_t)) {
      return "it touches nine bytes";
    }
    for (const std::size_t other : kept_) {
      if (all_.signals[other].layout.overlaps(signal.layout) && !all_.never_together(i, other)) {
        return fmt::format("it overlaps '{}'", source_.signals[other].name);
      }
    }
    if (const auto& link = signal.multiplexing) {
      std::vector<Interval>& selecting = plans_[link->selector].selecting;
      selecting.insert(selecting.end(), link->codes.begin(), link->codes.end());
    }
    kept_.push_back(i);
    return "";
  }

  const DbcMessage& source_;
  Diagnostics& diagnostics_;
  Message all_;
  std::vector<std::string> problems_;
  std::vector<SignalPlan> plans_;
  std::vector<std::size_t> kept_;
};

class DbcModelWriter {
 public:
  DbcModelWriter(const Dbc& dbc, Diagnostics& diagnostics)
      : dbc_(dbc), diagnostics_(diagnostics), shared_(dbc, diagnostics) {
    top_level_names_.reserve("plant");
    top_level_names_.reserve("all");
  }

  void write(const ImportSettings& settings, YamlWriter& model) {
    const bool is_title = dbc_.comment.size() <= 100 && dbc_.comment == one_line(dbc_.comment);
    model.add_any_text("title", is_title && !dbc_.comment.empty() ? dbc_.comment : dbc_.name)
        .add_text("specification", origin_of(dbc_.location, dbc_.version))
        .add_any_text("doc", is_title ? "" : dbc_.comment)
        .add("bitrate", bitrate_text(usable_bitrate(
                            settings.bitrate ? Rational{*settings.bitrate} : dbc_.bitrate,
                            dbc_.location, diagnostics_)));
    choose_messages();
    choose_roles();
    YamlWriter messages{YamlWriter::Style::spaced};
    for (const auto& [message, name] : messages_) {
      messages.add(name, message_yaml(*message, name));
    }
    model.add_any("enums", shared_.enums())
        .add_any("messages", std::move(messages))
        .add_any("roles", roles_yaml());
    for (const DbcItem& extra : dbc_.extras) {
      diagnostics_.warning(extra.location,
                           "the model leaves out " + extra.name + ", here and elsewhere",
                           "a model has no place for that");
    }
  }

 private:
  static const std::string& sender_of(const DbcMessage& message) {
    static const std::string kNone = kNoNode;
    return message.senders.empty() ? kNone : message.senders.front();
  }

  void warn(const DbcMessage& message, const std::string& what, const std::string& fix) {
    diagnostics_.warning(message.location, fmt::format("message '{}' {}", message.name, what), fix);
  }

  /// A `j1939` key takes any priority, so it cannot tell two messages that differ only in that.
  [[nodiscard]] bool goes_by_pgn(const DbcMessage& message) const {
    return message.is_j1939 &&
           std::none_of(dbc_.messages.begin(), dbc_.messages.end(), [&](const DbcMessage& other) {
             return other.extended && other.id != message.id &&
                    (other.id | j1939::kPriorityBits) == (message.id | j1939::kPriorityBits);
           });
  }

  void add_identifier(const DbcMessage& message, YamlWriter& out) const {
    const std::optional<J1939> group = message.j1939();
    if (!group || !goes_by_pgn(message)) {
      out.add("id", format_hex(message.id, message.extended ? 8 : 3));
      if (message.extended) {
        out.add("extended", "true");
      }
      return;
    }
    YamlWriter key;
    key.add("pgn", format_hex(group->pgn, 4))
        .add("priority", std::to_string(message.id >> 26U))
        .add("source", format_hex(message.id & 0xFFU));
    if (j1939::is_addressed(group->pgn) || message.destination) {
      key.add("destination", format_hex(group->destination));
    }
    if (message.packet_gap) {
      key.add("packet_gap", format_duration(message.packet_gap->to_int64()));
    }
    out.add("j1939", key);
  }

  void choose_messages() {
    for (const DbcMessage& message : dbc_.messages) {
      if (message.length > Payload{}.size() && !goes_by_pgn(message)) {
        warn(message, fmt::format("is left out: it has {} bytes", message.length),
             "a model is of classic CAN, where only J1939 has more than 8; 'decode' reads the DBC "
             "itself");
      } else if (messages_.size() == limits::kMessages) {
        throw ModelError(message.location,
                         fmt::format("a model has at most {} messages", limits::kMessages),
                         "cut the file down to those that you need");
      } else {
        messages_.emplace_back(&message, top_level_names_.take(message.name, "message"));
      }
    }
  }

  void choose_roles() {
    std::set<std::string> senders;
    for (const auto& entry : messages_) {
      senders.insert(sender_of(*entry.first));
    }
    std::vector<DbcItem> nodes = dbc_.nodes;
    if (nodes.size() >= limits::kRoles) {
      std::stable_partition(nodes.begin(), nodes.end(),
                            [&](const DbcItem& node) { return senders.count(node.name) != 0; });
    }
    for (const DbcItem& node : nodes) {
      if (roles_.size() + 1 < limits::kRoles) {
        add_role(node, node.name);
        senders.erase(node.name);
      } else {
        diagnostics_.warning(
            node.location,
            fmt::format("node '{}' is left out, and its messages have no sender", node.name),
            fmt::format("a model has at most {} roles", limits::kRoles));
      }
    }
    if (!senders.empty()) {
      add_role({kNoNode, {}, "Stands for the sender of each message that has none."}, "unknown");
    }
  }

  void add_role(const DbcItem& node, const std::string& preferred) {
    if (role_names_.count(node.name) == 0) {
      const std::string name = model_name(preferred, "node");
      role_names_[node.name] =
          top_level_names_.take(top_level_names_.is_taken(name) ? name + "_node" : name, "node");
      roles_.push_back(node);
    }
  }

  void add_period(const DbcMessage& message, YamlWriter& out) {
    if (const auto& time = message.cycle_time) {
      const std::int64_t period =
          Interval{1, limits::kLongestTime}.clamp(time->nearest()).to_int64();
      out.add("every", format_duration(period));
      if (period != *time) {
        warn(message, "gets a cycle time of " + format_duration(period),
             "a node counts whole milliseconds, up to 20 days");
      }
    }
  }

  YamlWriter message_yaml(const DbcMessage& message, const std::string& name) {
    YamlWriter out{YamlWriter::Style::block};
    add_identifier(message, out);
    const auto role = role_names_.find(sender_of(message));
    out.add("from", role != role_names_.end() ? role->second : role_names_.at(kNoNode));
    if (message.senders.size() > 1) {
      warn(message,
           fmt::format("keeps only the first of its senders {}", join(message.senders, ", ")),
           "a message is from one role");
    }
    if (message.is_fd) {
      warn(message, "is taken as classic CAN, and not as CAN FD", "nodes have no CAN FD");
    }
    add_period(message, out);
    if (message.least_length) {
      out.add("length", fmt::format("[{}, {}]", message.least_length->str(), message.length));
    } else if (message.length != 8) {
      out.add("length", std::to_string(message.length));
    }
    if (message.fill) {
      out.add("fill", format_hex(*message.fill));
    }
    MessageSignals signals{message, diagnostics_};
    if (signals.is_big_endian()) {
      out.add("byte_order", "big");
    }
    if (!message_names_.insert(message.name).second) {
      warn(message, fmt::format("is renamed '{}'", name), "an earlier message has its name");
    } else if (name != message.name) {
      out.add_text("known_as", message.name);
    }
    return out.add_any_text("doc", message.comment).add_any("signals", signals.write(shared_));
  }

  [[nodiscard]] YamlWriter roles_yaml() const {
    std::map<std::string, std::vector<std::string>> sent;
    std::map<std::string, std::vector<std::string>> received;
    for (const auto& [message, name] : messages_) {
      sent[sender_of(*message)].push_back(name);
      std::set<std::string> receivers;
      for (const DbcSignal& signal : message->signals) {
        receivers.insert(signal.receivers.begin(), signal.receivers.end());
      }
      for (const std::string& receiver : receivers) {
        received[receiver].push_back(name);
      }
    }
    YamlWriter roles{YamlWriter::Style::spaced};
    for (const DbcItem& node : roles_) {
      const std::string& name = role_names_.at(node.name);
      YamlWriter role{YamlWriter::Style::block};
      role.add_any_text("known_as", name == node.name ? "" : node.name)
          .add_any_text("doc", node.comment);
      for (const auto& [candidate, names] : {std::pair{"For its 'sends': ", &sent[node.name]},
                                             {"For its states to read: ", &received[node.name]}}) {
        for (const std::string& line :
             wrap(names->empty() ? "" : candidate + join(*names, ", ") + ".", 110)) {
          role.add_comment(line);
        }
      }
      roles.add(name, std::move(role));
    }
    return roles;
  }

  const Dbc& dbc_;
  Diagnostics& diagnostics_;
  SharedLabels shared_;
  Namer top_level_names_;
  std::vector<std::pair<const DbcMessage*, std::string>> messages_;
  std::set<std::string> message_names_;
  std::vector<DbcItem> roles_;
  std::map<std::string, std::string> role_names_;
};

}  // namespace

void write_model(const Dbc& dbc, const ImportSettings& settings, YamlWriter& model,
                 Diagnostics& diagnostics) {
  DbcModelWriter{dbc, diagnostics}.write(settings, model);
}

}  // namespace cw
