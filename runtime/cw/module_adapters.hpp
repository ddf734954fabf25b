// Fits typed nodes, monitors and codecs to the interface in module.hpp.
#pragma once

#include <cstring>

#include <type_traits>
#include "cw/module.hpp"
#include "cw/raw.hpp"
#include "cw/snapshot.hpp"

namespace cw::module {

/// Each module specialises this for its structs, with a `visit` that names every field in order.
template <class Struct>
struct Fields;

template <class Struct>
Struct from_codes(const Code* codes) {
  Struct values{};
  Fields<Struct>::visit(values, [&](auto& field) { set_raw(field, *codes++); });
  return values;
}

template <class Struct>
void to_codes(Struct values, Code* codes) {
  Fields<Struct>::visit(values, [&](auto& field) { *codes++ = static_cast<Code>(+raw(field)); });
}

/// Calls `use(node)` if the node has the members that it needs. A node has only those that its role
/// uses.
template <class Result, class Typed, class Use>
Result if_present(Typed& node, const Use& use) {
  if constexpr (std::is_invocable_v<Use, Typed&>) {
    return use(node);
  } else {
    return Result();
  }
}

template <class Typed>
class NodeAdapter final : public Node {
  using Inputs = typename Typed::Inputs;
  using Snapshot = typename Typed::Snapshot;

 public:
  explicit NodeAdapter(View<Typed>& view) : view_(view) {}

  void start(Millis now, const Code* inputs, const Code* config) override {
    view_.node.start(now, from_codes<Inputs>(inputs), from_codes<typename Typed::Config>(config));
    view_.refresh();
  }

  void advance(Millis now) override {
    view_.node.advance(now);
    view_.refresh();
  }

  void set_inputs(Millis now, const Code* inputs) override {
    view_.node.set_inputs(now, from_codes<Inputs>(inputs));
    view_.refresh();
  }

  Reception receive(Millis now, const Frame& frame) override {
    const Reception reception = view_.node.receive(now, frame);
    view_.refresh();
    return reception;
  }

  bool next_frame(Frame& frame, std::uint32_t& model_id, std::uint8_t bus) override {
    if (!view_.node.next_frame(frame, bus, &model_id)) {
      return false;
    }
    // Sending moves a counter on.
    view_.variables = view_.node.variables();
    return true;
  }

  void renew() override {
    view_.node = Typed{};
    view_.node.on_transition(hook_);
  }

  void preset(const Code* variables) override {
    const auto given = from_codes<typename Typed::Variables>(variables);
    if_present<void>(view_.node,
                     [&](auto& node) -> decltype(node.preset(given)) { node.preset(given); });
  }

  [[nodiscard]] WholeMessage whole_message() const override {
    return if_present<WholeMessage>(view_.node, [](auto& node) -> decltype(node.whole_message()) {
      return node.whole_message();
    });
  }

  [[nodiscard]] std::uint32_t lss_bitrate() const override {
    return if_present<std::uint32_t>(
        view_.node, [](auto& node) -> decltype(node.lss_bitrate()) { return node.lss_bitrate(); });
  }

  [[nodiscard]] std::uint32_t model_id(const Frame& frame) const override {
    return view_.node.model_id(frame);
  }

  void on_transition(TransitionHook hook) override {
    hook_ = hook;
    view_.node.on_transition(hook);
  }

  bool restore(Millis now, const std::uint8_t* bytes, const Code* config) override {
    Snapshot snapshot{};
    std::memcpy(snapshot.data(), bytes, snapshot.size());
    Typed fresh;
    if (!fresh.restore(now, snapshot, from_codes<typename Typed::Config>(config))) {
      return false;
    }
    fresh.on_transition(hook_);
    view_.node = fresh;
    view_.refresh();
    return true;
  }

  void save(std::uint8_t* bytes) const override {
    const Snapshot snapshot = view_.node.save();
    std::memcpy(bytes, snapshot.data(), snapshot.size());
  }

  [[nodiscard]] bool is(std::size_t state) const override {
    return view_.node.is(static_cast<typename Typed::State>(state));
  }

  [[nodiscard]] std::size_t snapshot_size() const override { return std::tuple_size_v<Snapshot>; }
  [[nodiscard]] Millis next_deadline() const override { return view_.node.next_deadline(); }
  [[nodiscard]] Millis next_timeout() const override { return view_.node.next_timeout(); }
  [[nodiscard]] Status status() const override { return view_.node.status(); }
  [[nodiscard]] std::uint32_t dropped_frames() const override {
    return view_.node.dropped_frames();
  }
  void inputs(Code* codes) const override { to_codes(view_.inputs, codes); }
  void outputs(Code* codes) const override { to_codes(view_.outputs, codes); }
  void variables(Code* codes) const override { to_codes(view_.variables, codes); }

  void pretend(std::size_t output, Code code) override {
    std::size_t index = 0;
    Fields<typename Typed::Outputs>::visit(view_.outputs, [&](auto& field) {
      if (index++ == output) {
        set_raw(field, code);
      }
    });
  }

  Bytes save_logs() override {
    log_record_ = view_.node.save_logs();
    return {log_record_.data(), log_record_.size()};
  }

  LogLoad load_logs(Bytes record) override {
    const LogLoad outcome = view_.node.load_logs(record.data, record.size);
    view_.refresh();
    return outcome;
  }

  void logs(std::uint64_t* all) const override {
    Typed::Logs::visit_(view_.node.logs(), [&](std::uint32_t /*identity*/,
                                               const std::uint64_t* cells, std::size_t count) {
      std::memcpy(all, cells, count * sizeof *cells);
      all += count;
    });
  }

 private:
  View<Typed>& view_;
  TransitionHook hook_;
  typename Typed::LogRecord log_record_{};
};

template <class Rules, class Roles>
class ObserverAdapter final : public Observer {
 public:
  explicit ObserverAdapter(const Roles& roles) : roles_(roles) {}

  void reset() override { data_ = {}; }
  void elapse(Duration time) override { Rules::elapse(data_, time); }
  void set_inputs(const Code* inputs) override { Rules::set_inputs(data_, inputs); }
  void check(Finding* findings) override { Rules::check(data_, roles_, findings); }

  void see(const Frame& frame) override {
    int message = 0;
    Rules::store(data_, frame, message);
  }

  void see([[maybe_unused]] const WholeMessage& whole) override {
    if constexpr (Rules::kWatchesLongMessages) {
      int message = 0;
      Rules::store_whole(data_, whole, message);
    }
  }

  bool restore(const std::uint8_t* bytes) override {
    SnapshotReader reader{bytes};
    Rules::archive(reader, data_);
    return reader.in_range();
  }

  void save(std::uint8_t* bytes) const override {
    std::memset(bytes, 0, Rules::kSnapshotSize);
    SnapshotWriter writer{bytes};
    Rules::archive(writer, data_);
  }

  [[nodiscard]] std::size_t snapshot_size() const override { return Rules::kSnapshotSize; }
  [[nodiscard]] Duration until_deadline() const override {
    return Rules::until_timeout(data_, roles_, kLongestSleep);
  }
  [[nodiscard]] Code probe(std::size_t index) const override {
    return Rules::probe(data_, roles_, index);
  }

 private:
  const Roles& roles_;
  typename Rules::Data data_;
};

template <class Message, class Source>
bool decode_codes(const Source& source, Code* signals) {
  Message message;
  const bool decoded = decode(source, message);
  to_codes(message, signals);
  return decoded;
}

template <class Message>
constexpr Codec codec_of() {
  if constexpr (Message::kLength > std::tuple_size_v<Payload>) {
    return {nullptr, nullptr, decode_codes<Message, WholeMessage>,
            [](const Code* signals, std::uint8_t* bytes) {
              encode(from_codes<Message>(signals), bytes);
            }};
  } else {
    return {decode_codes<Message, Frame>,
            [](const Code* signals) { return encode(from_codes<Message>(signals)); }, nullptr,
            nullptr};
  }
}

}  // namespace cw::module
