#include "tools/verify/explore/memoized_node.hpp"

#include "tools/sim/test_bench.hpp"

namespace cw::explore {
namespace {

constexpr std::size_t kNodeByte = sizeof(Id);

void add_slots(const Expr& expr, std::size_t role, std::vector<Slot>& slots) {
  const Slot& slot = expr->slot;
  if (expr->op == Op::read && slot.is_inside_role() && slot.owner == role &&
      std::find(slots.begin(), slots.end(), slot) == slots.end()) {
    slots.push_back(slot);
  }
  for (const Expr& operand : expr->operands) {
    add_slots(operand, role, slots);
  }
}

std::vector<Slot> slots_seen_of(const Model& model, std::size_t role) {
  std::vector<Slot> slots;
  for (const Expr& expr : model.expressions_of(model.monitors.back())) {
    add_slots(expr, role, slots);
  }
  return slots;
}

}  // namespace

MemoizedNode::MemoizedNode(const Model& model, std::size_t role, module::System& system,
                           bool is_monitored, const Irrelevant& left_out,
                           FrameListPool& frame_lists, Findings& findings)
    : model_(model),
      role_(role),
      node_(system.node(role)),
      monitor_(is_monitored ? &system.observer(role) : nullptr),
      frame_lists_(frame_lists),
      findings_(findings),
      seen_(slots_seen_of(model, role)),
      inputs_(model.roles[role].inputs.size()),
      snapshots_(kNodeByte + node_.snapshot_size() +
                 (is_monitored ? monitor_->snapshot_size() : 0)),
      row_(snapshots_.rows().width()),
      ports_{{Slot::Of::input, inputs_},
             {Slot::Of::output, initial_codes(model.roles[role].outputs)},
             {Slot::Of::variable, initial_codes(model.roles[role].variables)}},
      safe_outputs_(initial_codes(model.roles[role].outputs)),
      views_(2 * seen_.size()),
      place_ids_(model.roles[role].states.size()),
      coverage_(model.roles[role]) {
  const Role& own = model.roles[role];
  const Observer& monitor = model.monitors[role];
  snapshots_.place_node(kNodeByte, model, own, left_out);
  if (is_monitored) {
    snapshots_.place(kNodeByte + node_.snapshot_size(), model, monitor, monitor.properties);
  }
  for (std::size_t message = 0; message < model.messages.size(); ++message) {
    const auto serves = [&](const Device& device) {
      return device.bus == model.messages[message].bus;
    };
    const Message& layout = model.messages[message];
    const bool is_of_transport = layout.is_long() || layout.service == Message::Service::transport;
    heeded_.push_back(std::any_of(own.devices.begin(), own.devices.end(), serves) ||
                              (is_of_transport && !own.channels.empty()) ||
                              own.watches.count(message) != 0 ||
                              (is_monitored && monitor.watches.count(message) != 0)
                          ? 1
                          : 0);
  }
  const auto note = [](void* context, unsigned number) {
    MemoizedNode& memoized = *static_cast<MemoizedNode*>(context);
    const Role& taker = memoized.model_.roles[memoized.role_];
    memoized.has_moved_ = memoized.has_moved_ || taker.transitions[number - 1].target;
    memoized.coverage_.note_transition(taker, number - 1);
  };
  node_.on_transition({note, this});
}

Id MemoizedNode::add_change(const std::vector<PortCode>& ports) {
  std::copy_if(ports.begin(), ports.end(), std::back_inserter(changes_.emplace_back()),
               [&](const PortCode& ref) { return ref.role == role_; });
  return static_cast<Id>(changes_.size() - 1);
}

MemoizedNode::Effect MemoizedNode::start(const std::vector<PortCode>& config) {
  const std::vector<module::Code> codes = config_codes(model_, role_, config);
  row_[0] = static_cast<Id>(std::find(configs_.begin(), configs_.end(), codes) - configs_.begin());
  if (row_[0] == configs_.size()) {
    configs_.push_back(codes);
  }
  inputs_ = initial_codes(model_.roles[role_].inputs);
  node_.renew();
  restart();
  return finish_event();
}

void MemoizedNode::restart() {
  if (monitor_ != nullptr) {
    monitor_->reset();
  }
  node_.start(now_, inputs_.data(), configs_[row_[0]].data());
}

void MemoizedNode::load(Id state) {
  if (std::exchange(loaded_, state) == state) {
    return;
  }
  const Id* row = snapshots_.rows()[state];
  row_[0] = row[0];
  const std::uint8_t* bytes = bytes_of(row) + kNodeByte;
  if (!node_.restore(now_, bytes, configs_[row[0]].data()) ||
      (monitor_ != nullptr && !monitor_->restore(bytes + node_.snapshot_size()))) {
    throw std::logic_error{model_.roles[role_].name + " refuses its own snapshot"};
  }
}

MemoizedNode::Effect MemoizedNode::work_out(Id state, Event event, Id detail) {
  load(state);
  Id arrived = 0;
  if (event == kTime) {
    now_ += detail;
    if (monitor_ != nullptr) {
      monitor_->elapse(detail);
    }
    node_.advance(now_);
  } else if (event == kFrame) {
    const Frame frame = frame_lists_[detail].frame;
    if (monitor_ != nullptr) {
      monitor_->see(FrameInFlight{frame, std::nullopt, node_.model_id(frame)}.modelled());
    }
    node_.receive(now_, frame);
    if (const WholeMessage whole = node_.whole_message(); whole.message >= 0) {
      if (monitor_ != nullptr) {
        monitor_->see(whole);
      }
      arrived = model_.monitors.back().watches.count(static_cast<std::size_t>(whole.message)) != 0
                    ? frame_lists_.add(whole)
                    : 0;
    }
  } else if (event == kInputs) {
    node_.inputs(inputs_.data());
    for (const PortCode& ref : changes_[detail]) {
      inputs_[ref.port] = ref.code;
    }
    node_.set_inputs(now_, inputs_.data());
  } else {
    node_.inputs(inputs_.data());
    restart();
  }
  Effect effect = finish_event();
  effect.whole = arrived;
  return effect;
}

MemoizedNode::Effect MemoizedNode::finish_event() {
  Effect effect;
  effect.has_moved = std::exchange(has_moved_, false);
  effect.is_unsettled = node_.status() == Status::unsettled;
  Row frames;
  for (FrameInFlight sent{{}, role_}; node_.next_frame(sent.frame, sent.model_id);) {
    frames.push_back(frame_lists_.add(sent));
    if (monitor_ != nullptr) {
      monitor_->see(sent.modelled());
      monitor_->see(node_.whole_message());
    }
  }
  for (auto frame = frames.rbegin(); frame != frames.rend(); ++frame) {
    effect.sent = frame_lists_.prepend(*frame, effect.sent);
  }
  std::uint8_t* bytes = bytes_of(row_) + kNodeByte;
  node_.save(bytes);
  if (monitor_ != nullptr) {
    effect.findings = effect.is_unsettled ? 0 : findings_.check(role_, *monitor_);
    monitor_->save(bytes + node_.snapshot_size());
  }
  const bool differs_from_node = snapshots_.forget(row_);
  effect.next = snapshots_.insert(row_);
  loaded_ = differs_from_node ? std::nullopt : std::optional{effect.next};
  facts(effect.next);
  return effect;
}

void MemoizedNode::read_ports() {
  node_.inputs(ports_[Slot::Of::input].data());
  node_.outputs(ports_[Slot::Of::output].data());
  node_.variables(ports_[Slot::Of::variable].data());
}

std::vector<module::Code> MemoizedNode::ports(Id state, Slot::Of of) {
  load(state);
  read_ports();
  return ports_.at(of);
}

Id MemoizedNode::mode() const {
  constexpr module::Code kLongestCount = 8;
  std::uint64_t hash = 0;
  const std::vector<module::Code>& outputs = ports_.at(Slot::Of::output);
  for (std::size_t i = 0; i < outputs.size(); ++i) {
    hash = mix(hash, outputs[i] != safe_outputs_[i] ? 2 : 1);
  }
  const std::vector<module::Code>& codes = ports_.at(Slot::Of::variable);
  for (std::size_t i = 0; i < codes.size(); ++i) {
    if (model_.roles[role_].variables[i].origin != Port::Origin::internal) {
      hash = mix(hash, static_cast<Id>(std::clamp(codes[i], -kLongestCount, kLongestCount)));
    }
  }
  return static_cast<Id>(hash);
}

MemoizedNode::Facts MemoizedNode::work_out_facts(Id state) {
  load(state);
  key_.resize(place_ids_.width());
  for (std::size_t i = 0; i < key_.size(); ++i) {
    key_[i] = Id{node_.is(i)};
  }
  const auto [place, is_new] = place_ids_.insert(key_.data());
  if (is_new) {
    places_.emplace_back(key_.begin(), key_.end());
  }
  read_ports();
  for (const SignalWire& wire : model_.wires) {
    wire_ends_.push_back(wire.from == role_ ? ports_.at(Slot::Of::output)[wire.output]
                         : wire.to == role_ ? ports_.at(Slot::Of::input)[wire.input]
                                            : 0);
  }
  key_.clear();
  for (const Slot& slot : seen_) {
    const module::Code code = slot.of == Slot::Of::state ? module::Code{places_[place][slot.index]}
                              : slot.of == Slot::Of::config ? configs_[row_[0]][slot.index]
                                                            : ports_.at(slot.of)[slot.index];
    key_.insert(key_.end(), {static_cast<Id>(code), static_cast<Id>(code >> 32U)});
  }
  const Duration until = node_.next_deadline() - now_;
  return {monitor_ != nullptr ? std::min(until, monitor_->until_deadline()) : until,
          views_.insert(key_.data()).first, place, mode()};
}

}  // namespace cw::explore
