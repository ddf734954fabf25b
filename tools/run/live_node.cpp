#include "tools/run/live_node.hpp"

#include <fmt/format.h>

#include <utility>

#include "codegen/support/failure.hpp"
#include "codegen/support/strings.hpp"
#include "tools/sim/network.hpp"
#include "tools/sim/timeline.hpp"

namespace cw::live {
namespace {

/// Wires that answer each other more often than this are taken up again at the next event.
constexpr int kMostRounds = 100;

void add_reads(const Expr& expr, const Bench& bench, std::vector<Slot>& slots) {
  if (expr->op == Op::read) {
    slots.push_back(expr->slot);
    if (expr->slot.of == Slot::Of::definition) {
      add_reads(bench.definitions[expr->slot.index].expr, bench, slots);
    }
  }
  for (const Expr& operand : expr->operands) {
    add_reads(operand, bench, slots);
  }
}

}  // namespace

LiveNode::LiveNode(const Model& model, const module::Module& code, std::size_t role, bool has_plant)
    : model_(model),
      role_(role),
      system_(code.make_system()),
      node_(system_->node(role)),
      inputs_(initial_codes(model.roles[role].inputs)),
      is_overridden_(inputs_.size()) {
  if (has_plant) {
    require_stand_ins();
    bench_.emplace(model.bench, system_->observer(model.roles.size() + 1), Scenario{});
  }
}

void LiveNode::require_stand_ins() const {
  const Bench& bench = model_.bench;
  if (!bench.plant) {
    throw Failure("the model has no plant", "describe a 'pack' and a 'stage' under 'simulation'");
  }
  const Plant& plant = *bench.plant;
  std::vector<std::size_t> probes{plant.connected, plant.enable, plant.voltage_limit,
                                  plant.current_limit};
  for (const Wire& wire : bench.wires) {
    if (wire.role == role_) {
      probes.push_back(wire.probe);
    }
  }
  std::vector<Slot> slots;
  for (const std::size_t probe : probes) {
    add_reads(bench.probes[probe].expr, bench, slots);
  }
  for (const Slot& slot : slots) {
    const auto stands_in = [&](const StandIn& other) {
      return slot.of == Slot::Of::output && other.role == slot.owner && other.output == slot.index;
    };
    if (slot.is_inside_role() && slot.owner != Slot::kSelf && slot.owner != role_ &&
        std::none_of(bench.stand_ins.begin(), bench.stand_ins.end(), stands_in)) {
      const Role& absent = model_.roles[slot.owner];
      throw Failure(
          fmt::format("the plant looks inside '{}', which is on the other side of the bus",
                      absent.name),
          slot.of == Slot::Of::output
              ? fmt::format("say under 'simulation: from_the_bus:' how '{}.{}' shows in frames",
                            absent.name, absent.outputs[slot.index].name)
              : "let it read only that role's outputs");
    }
  }
}

void LiveNode::take(const std::vector<PortCode>& inputs) {
  for (const PortCode& ref : inputs) {
    if (ref.role) {
      inputs_[ref.port] = ref.code;
      is_overridden_[ref.port] = true;
    } else {
      bench_.value().set_input(ref.port, ref.code);
    }
  }
}

bool LiveNode::read_wires() {
  if (!bench_) {
    return false;
  }
  for (const StandIn& stand_in : model_.bench.stand_ins) {
    if (stand_in.role != role_) {
      system_->node(stand_in.role).pretend(stand_in.output, bench_->probe(stand_in.probe));
    }
  }
  bench_->update();
  const std::vector<module::Code> before = inputs_;
  for (const SignalWire& wire : model_.wires) {
    for (const StandIn& stand_in : model_.bench.stand_ins) {
      if (wire.to == role_ && !is_overridden_[wire.input] && stand_in.role == wire.from &&
          stand_in.output == wire.output) {
        inputs_[wire.input] = bench_->probe(stand_in.probe);
      }
    }
  }
  for (const Wire& wire : bench_->wires()) {
    if (wire.role == role_ && !is_overridden_[wire.input]) {
      inputs_[wire.input] = bench_->probe(wire.probe);
    }
  }
  return inputs_ != before;
}

void LiveNode::follow_wires() {
  for (int round = 0; round < kMostRounds && read_wires(); ++round) {
    node_.set_inputs(clock(), inputs_.data());
  }
}

void LiveNode::start(const std::vector<PortCode>& inputs, const std::vector<PortCode>& config) {
  take(inputs);
  read_wires();
  node_.start(clock(), inputs_.data(), config_codes(model_, role_, config).data());
  follow_wires();
}

std::int64_t LiveNode::next_deadline() const {
  const std::int64_t time = node_.next_deadline() - clock();
  return now_ + (bench_ ? bench_->until_update(time) : time);
}

void LiveNode::advance(std::int64_t now) {
  while (now_ < now) {
    const std::int64_t time = std::max<std::int64_t>(std::min(now, next_deadline()) - now_, 1);
    now_ += time;
    if (bench_) {
      bench_->elapse(time);
    }
    node_.advance(clock());
    follow_wires();
  }
}

void LiveNode::set(const std::vector<PortCode>& inputs) {
  take(inputs);
  node_.set_inputs(clock(), inputs_.data());
  follow_wires();
}

bool LiveNode::reset_inputs() {
  is_overridden_.assign(inputs_.size(), true);
  const std::vector<module::Code> before = std::exchange(inputs_, initial_codes(role().inputs));
  node_.set_inputs(clock(), inputs_.data());
  return inputs_ != before;
}

void LiveNode::receive(const Frame& frame) {
  if (bench_) {
    bench_->see(FrameInFlight{frame, std::nullopt, node_.model_id(frame)}.modelled());
  }
  node_.receive(clock(), frame);
  follow_wires();
}

bool LiveNode::next_frame(Frame& frame, std::uint8_t bus) {
  FrameInFlight sent;
  if (!node_.next_frame(sent.frame, sent.model_id, bus)) {
    return false;
  }
  if (bench_) {
    bench_->see(sent.modelled());
  }
  frame = sent.frame;
  return true;
}

std::vector<module::Code> LiveNode::outputs() const {
  std::vector<module::Code> codes = initial_codes(role().outputs);
  if (!is_stopped_) {
    node_.outputs(codes.data());
  }
  return codes;
}

std::vector<std::string> LiveNode::states() const {
  return is_stopped_ ? std::vector<std::string>{} : innermost_states(role(), node_);
}

}  // namespace cw::live
