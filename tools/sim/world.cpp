#include "tools/sim/world.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace cw {
namespace {

constexpr std::size_t kInstantsBetweenLooks = 1024;

bool can_open(const Step& step) {
  return !step.at && (step.verb == Step::Verb::silence || step.verb == Step::Verb::lose ||
                      step.verb == Step::Verb::delay);
}

}  // namespace

World::World(const Model& model, const module::Module& code, const Setup& setup, Listener& listener)
    : model_(model),
      listener_(listener),
      system_(code.make_system()),
      together_(system_->observer(model.roles.size())),
      network_(model),
      verdicts_(model),
      origin_(setup.clock),
      only_role_(setup.only_role),
      now_(setup.start),
      is_unwired_scenario_(setup.scenario != nullptr && !setup.scenario->wired),
      deadline_(setup.deadline) {
  for (const Role& role : model.roles) {
    const std::size_t index = nodes_.size();
    nodes_.push_back({this, index, &system_->node(index), &system_->observer(index),
                      initial_codes(role.inputs), config_codes(model, index, setup.config),
                      std::vector<bool>(role.inputs.size())});
  }
  for (const PortCode& input : setup.inputs) {
    nodes_[input.role.value()].inputs[input.port] = input.code;
  }
  if (only_role_) {
    verdicts_.note_forgery();
  }
  if (setup.scenario != nullptr) {
    bench_.emplace(model.bench, system_->observer(model.roles.size() + 1), *setup.scenario);
    follow_wires();
    for (const Step& step : setup.scenario->steps) {
      if (steps_.empty() && can_open(step)) {
        listener_.on_step(*this, step);
        network_.apply(step, now_);
      } else {
        steps_.push_back(step);
      }
    }
  }
  for (SimulatedNode& simulated : nodes_) {
    const auto report = [](void* context, unsigned number) {
      const SimulatedNode& taker = *static_cast<SimulatedNode*>(context);
      taker.world->listener_.on_transition(*taker.world, taker.role, number - 1);
    };
    simulated.node->on_transition({report, &simulated});
    if (runs(simulated)) {
      start(simulated);
    }
  }
  settle();
}

const PowerPlant* World::plant() const {
  return bench_ && bench_->plant() ? &*bench_->plant() : nullptr;
}

void World::halt(const std::string& name, const std::string& text, const Location& location,
                 std::optional<std::size_t> role) {
  if (!halted_) {
    verdicts_.add({name, text, location, now_, role});
  }
  halted_ = true;
}

void World::start(SimulatedNode& simulated) {
  listener_.on_start(*this, simulated.role);
  simulated.monitor->reset();
  simulated.node->start(clock(), simulated.inputs.data(), simulated.config.data());
  after_event(simulated);
}

void World::after_event(SimulatedNode& simulated) {
  const Role& role = model_.roles[simulated.role];
  if (simulated.node->status() == Status::unsettled) {
    // Its outputs have gone safe, which may itself break a property.
    check(simulated.role);
    halt(kNeverSettles,
         fmt::format("the transitions of {} go round in a cycle that never settles, or are more "
                     "than {} in one event",
                     role.name, kSettleLimit),
         role.location, simulated.role);
    return;
  }
  for (FrameInFlight sent{{}, simulated.role};
       simulated.node->next_frame(sent.frame, sent.model_id);) {
    simulated.monitor->see(sent.modelled());
    queue_.push_back(sent);
    if (!role.channels.empty()) {
      note_begun(simulated);
    }
  }
  listener_.on_settled(*this, simulated.role);
  check(simulated.role);
}

/// If the node has just begun to send a long message, tells those who need not wait for its end.
void World::note_begun(const SimulatedNode& sender) {
  const WholeMessage whole = sender.node->whole_message();
  if (whole.message < 0) {
    return;
  }
  const auto message = static_cast<std::size_t>(whole.message);
  sender.monitor->see(whole);
  network_.note_sent(message, {whole.data, whole.data + whole.length});
  if (bench_ && std::none_of(model_.roles.begin(), model_.roles.end(), [&](const Role& role) {
        return role.receives_by_transport(message);
      })) {
    bench_->see(whole);
  }
}

void World::restart(const Step& step) {
  SimulatedNode& simulated = nodes_[step.role];
  if (!step.signals.empty()) {
    std::vector<module::Code> variables(model_.roles[step.role].variables.size());
    simulated.node->variables(variables.data());
    for (const SignalCode& stored : step.signals) {
      variables[stored.signal] = stored.code;
    }
    simulated.node->preset(variables.data());
  }
  start(simulated);
}

void World::check(std::size_t monitor) {
  module::Observer& observer = system_->observer(monitor);
  verdicts_.check(monitor, observer, now_);
  if (monitor < nodes_.size() || !verdicts_.forged()) {
    listener_.on_checked(monitor, observer);
  }
}

/// Skipping the frames that nothing sees lets a counterexample with a wait of days play at once.
bool World::is_unheard(std::size_t role) const {
  const auto& watches = model_.monitors[role].watches;
  return is_unwired_scenario_ && !model_.roles[role].has_services() &&
         model_.roles[role].flows.empty() &&
         std::none_of(model_.roles[role].transmissions.begin(),
                      model_.roles[role].transmissions.end(),
                      [](const Transmission& sent) { return sent.count; }) &&
         network_.discards_all_of(role) &&
         std::none_of(watches.begin(), watches.end(), [&](const auto& watch) {
           return model_.messages[watch.first].sender == role;
         });
}

void World::deliver(const FrameInFlight& in_flight) {
  const Frame& frame = in_flight.frame;
  const Frame modelled = in_flight.modelled();
  if ((in_flight.sender && !network_.carry(in_flight, now_)) ||
      (bench_ && !bench_->is_connected(frame.bus))) {
    return;
  }
  const std::optional<std::size_t> index = model_.message_of(frame);
  const Message* forged = index && !in_flight.sender ? &model_.messages[*index] : nullptr;
  if (forged != nullptr && frame.length >= forged->shortest_length()) {
    verdicts_.note_forgery();
  }
  listener_.on_frame(*this, frame);
  together_.see(modelled);
  if (bench_) {
    bench_->see(modelled);
  }
  for (SimulatedNode& simulated : nodes_) {
    if (simulated.role == in_flight.sender || !runs(simulated)) {
      continue;
    }
    // Hide a forgery of the role's own message, or its monitor would think that the role sent it.
    if (forged == nullptr || forged->sender != simulated.role) {
      simulated.monitor->see(
          FrameInFlight{frame, std::nullopt, simulated.node->model_id(frame)}.modelled());
    }
    if (simulated.node->receive(clock(), frame) == Reception::accepted && !in_flight.sender) {
      verdicts_.note_forgery();
    }
    if (const WholeMessage whole = simulated.node->whole_message(); whole.message >= 0) {
      simulated.monitor->see(whole);
      together_.see(whole);
      if (bench_) {
        bench_->see(whole);
      }
    }
    after_event(simulated);
  }
}

std::vector<World::SimulatedNode*> World::follow_wires() {
  std::vector<SimulatedNode*> changed;
  const auto give = [&](std::size_t role, std::size_t input, module::Code code) {
    SimulatedNode& simulated = nodes_[role];
    if (!simulated.overridden[input] && std::exchange(simulated.inputs[input], code) != code &&
        std::find(changed.begin(), changed.end(), &simulated) == changed.end()) {
      changed.push_back(&simulated);
    }
  };
  for (std::size_t i = 0; i < model_.wires.size() && !only_role_; ++i) {
    const SignalWire& wire = model_.wires[i];
    outputs_.resize(model_.roles[wire.from].outputs.size());
    nodes_[wire.from].node->outputs(outputs_.data());
    const bool carries =
        !network_.is_broken(i) && nodes_[wire.from].node->status() != Status::stopped;
    give(wire.to, wire.input,
         carries ? outputs_[wire.output]
                 : model_.roles[wire.to].inputs[wire.input].initial.to_int64());
  }
  if (bench_) {
    bench_->update();
    for (const Wire& wire : bench_->wires()) {
      give(wire.role, wire.input, bench_->probe(wire.probe));
    }
  }
  return changed;
}

void World::settle() {
  for (std::size_t events = 0; !halted_; ++events) {
    if (events > kMostEventsAtOnce) {
      halt(kNeverQuiet, "frames or wires answer each other for ever, and no time passes",
           model_.location);
    } else if (const std::vector<SimulatedNode*> changed = follow_wires(); !changed.empty()) {
      for (SimulatedNode* simulated : changed) {
        simulated->node->set_inputs(clock(), simulated->inputs.data());
        after_event(*simulated);
      }
    } else if (!queue_.empty()) {
      const FrameInFlight in_flight = queue_.front();
      queue_.pop_front();
      deliver(in_flight);
    } else {
      check(nodes_.size());
      return;
    }
  }
}

/// Moves the clock to the next deadline, but by no more than `most`.
void World::pass_time(std::int64_t most) {
  std::int64_t time =
      network_.until_due(now_, std::min<std::int64_t>(most, together_.until_deadline()));
  for (const SimulatedNode& simulated : nodes_) {
    if (runs(simulated)) {
      const module::Node& node = *simulated.node;
      const Millis deadline = simulated.is_unheard ? node.next_timeout() : node.next_deadline();
      time =
          std::min<std::int64_t>({time, deadline - clock(), simulated.monitor->until_deadline()});
    }
  }
  if (bench_) {
    time = bench_->until_update(time);
    bench_->elapse(time);
  }
  now_ += time;
  for (const FrameInFlight& late : network_.take_late(now_)) {
    queue_.push_back(late);
  }
  together_.elapse(static_cast<Duration>(time));
  for (SimulatedNode& simulated : nodes_) {
    simulated.monitor->elapse(static_cast<Duration>(time));
  }
}

void World::finish_instant() {
  for (SimulatedNode& simulated : nodes_) {
    if (runs(simulated)) {
      simulated.node->advance(clock());
      after_event(simulated);
    }
  }
  for (const Frame& frame : network_.take_repeats(now_)) {
    queue_.push_back({frame, std::nullopt});
  }
  settle();
}

bool World::run(std::int64_t duration, const std::function<bool()>& done) {
  const std::int64_t end = now_ + duration;
  for (SimulatedNode& simulated : nodes_) {
    simulated.is_unheard = is_unheard(simulated.role);
  }
  while (!done || !done()) {
    if (deadline_ && ++instants_ % kInstantsBetweenLooks == 0 && deadline_->has_passed()) {
      halted_ = was_abandoned_ = true;
    }
    if (now_ >= end || halted_) {
      return false;
    }
    pass_time(end - now_);
    finish_instant();
  }
  return true;
}

void World::run_and_set(std::int64_t duration, const std::vector<PortCode>& inputs) {
  const std::int64_t end = now_ + duration;
  do {
    if (now_ < end) {
      pass_time(end - now_);
    }
    if (now_ == end && !inputs.empty()) {
      for (const PortCode& input : inputs) {
        nodes_[input.role.value()].inputs[input.port] = input.code;
      }
      std::vector<Finding> unjudged(model_.properties.size());
      for (SimulatedNode& simulated : nodes_) {
        // The monitor's timers must see what a deadline has changed, even if the inputs undo it.
        // Nothing is judged yet, since the frames that are due have not been sent.
        simulated.node->advance(clock());
        simulated.monitor->check(unjudged.data());
        simulated.node->set_inputs(clock(), simulated.inputs.data());
      }
    }
    finish_instant();
  } while (now_ < end && !halted_);
}

void World::inject(const Frame& frame) {
  queue_.push_back({frame, std::nullopt});
  settle();
}

void World::set_ports(const Step& step) {
  const bool sets = step.verb == Step::Verb::set;
  for (const PortCode& ref : step.ports) {
    if (ref.role) {
      SimulatedNode& simulated = nodes_[*ref.role];
      simulated.overridden[ref.port] = sets;
      if (sets && model_.wire_to(ref) != nullptr) {
        verdicts_.note_forgery();
      }
      simulated.inputs[ref.port] = sets ? ref.code : simulated.inputs[ref.port];
    } else if (bench_) {
      bench_->set_input(ref.port, ref.code);
    }
  }
  for (SimulatedNode& simulated : nodes_) {
    simulated.node->set_inputs(clock(), simulated.inputs.data());
    after_event(simulated);
  }
}

void World::expect(const Step& step) {
  const auto decides = [&] { return (bench_.value().probe(step.probe) != 0) != step.throughout; };
  if (run(step.duration, decides) == step.throughout) {
    halt("an expectation", "failed: " + model_.describe(step), step.location);
  }
}

void World::apply(const Step& step) {
  if (step.at && *step.at < now_) {
    halt("a step's time",
         fmt::format("failed: this step is due at {}, which has passed", format_duration(*step.at)),
         step.location);
  } else if (step.at) {
    run(*step.at - now_);
  }
  if (halted_) {
    return;
  }
  listener_.on_step(*this, step);
  switch (step.verb) {
    case Step::Verb::wait:
      run(step.duration);
      return;
    case Step::Verb::expect:
      expect(step);
      return;
    case Step::Verb::set:
    case Step::Verb::release:
      set_ports(step);
      break;
    case Step::Verb::reset:
      restart(step);
      break;
    case Step::Verb::silence:
    case Step::Verb::resume:
    case Step::Verb::lose:
    case Step::Verb::delay:
    case Step::Verb::send:
    case Step::Verb::frame:
      for (const Frame& forged : network_.apply(step, now_)) {
        queue_.push_back({forged, std::nullopt});
      }
  }
  settle();
}

void World::play() {
  for (const Step& step : std::exchange(steps_, {})) {
    apply(step);
  }
}

void World::reload() {
  for (const SimulatedNode& simulated : nodes_) {
    std::vector<std::uint8_t> bytes(simulated.node->snapshot_size());
    simulated.node->save(bytes.data());
    if (!simulated.node->restore(clock(), bytes.data(), simulated.config.data())) {
      const Role& role = model_.roles[simulated.role];
      halt("save and restore", role.name + " refuses its own snapshot", role.location);
    }
  }
}

}  // namespace cw
