#include "tools/capture/replay/capture_observer.hpp"

#include <algorithm>

namespace cw::replay {

CaptureObserver::CaptureObserver(const Model& model, const audit::LoadedModel& loaded,
                                 std::size_t role, std::int64_t start)
    : model_{model},
      role_{role},
      system_{loaded.make_observers(model)},
      bench_{&system_->observer(model.monitors.size())},
      auditor_{&system_->observer(model.monitors.size() + 1)},
      now_{start} {
  for (const StandIn& stand_in : model.bench.stand_ins) {
    if (Dependencies{model.bench, {model.bench.probes[stand_in.probe].expr}}.ports.empty()) {
      stand_ins_.push_back(stand_in);
    }
  }
  bench_->set_inputs(initial_codes(model.bench.inputs).data());
  evaluate();
}

void CaptureObserver::move_to(std::int64_t time) {
  for (module::Observer* observer : {bench_, auditor_}) {
    observer->elapse(static_cast<Duration>(time - now_));
  }
  now_ = time;
}

void CaptureObserver::advance(std::int64_t time) {
  while (deadline_ < time) {
    move_to(deadline_);
    evaluate();
  }
  move_to(std::max(time, now_));
}

void CaptureObserver::see(const audit::TimedFrame& frame) {
  if (frame.entry < model_.messages.size() && !frame.record.is_broken()) {
    audit::show_to(*bench_, model_, frame);
    audit::show_to(*auditor_, model_, frame);
  }
}

void CaptureObserver::evaluate() {
  for (const StandIn& stand_in : stand_ins_) {
    if (stand_in.role != role_) {
      system_->node(stand_in.role).pretend(stand_in.output, bench_probe(stand_in.probe));
    }
  }
  bench_->check(nullptr);
  auditor_->check(nullptr);
  deadline_ = now_ + std::max<std::int64_t>(
                         std::min(bench_->until_deadline(), auditor_->until_deadline()), 1);
}

void CaptureObserver::show_device_outputs() {
  for (const StandIn& stand_in : stand_ins_) {
    if (stand_in.role == role_) {
      system_->node(role_).pretend(stand_in.output, bench_probe(stand_in.probe));
    }
  }
}

void CaptureObserver::show_outputs(const std::vector<module::Code>& codes) {
  for (std::size_t output = 0; output < codes.size(); ++output) {
    system_->node(role_).pretend(output, codes[output]);
  }
}

const StandIn* CaptureObserver::stand_in_for(const Slot& slot) const {
  const auto found = std::find_if(stand_ins_.begin(), stand_ins_.end(), [&](const StandIn& each) {
    return slot == Slot{Slot::Of::output, each.output, each.role};
  });
  return found != stand_ins_.end() ? &*found : nullptr;
}

bool CaptureObserver::can_evaluate(std::size_t bench_probe, bool has_own_outputs) const {
  const std::vector<Slot> ports =
      Dependencies{model_.bench, {model_.bench.probes[bench_probe].expr}}.ports;
  return std::all_of(ports.begin(), ports.end(), [&](const Slot& slot) {
    return stand_in_for(slot) != nullptr ||
           (has_own_outputs && slot.of == Slot::Of::output && slot.owner == role_);
  });
}

}  // namespace cw::replay
