#include "tools/sim/timeline.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "codegen/support/frame_text.hpp"
#include "codegen/support/strings.hpp"

namespace cw {
namespace {

/// A line that has come this often is folded, except for the last few lines of each fold.
constexpr int kMostAlike = 16;
constexpr std::size_t kEndOfFold = 6;

/// The same transition is shown at most this many times in one instant.
constexpr int kMostRepeats = 3;

/// A numeric output is shown again once it has changed by this fraction of its peak.
constexpr double kNotableMove = 0.25;

std::vector<std::string> innermost_names(const Role& role,
                                         const std::function<bool(std::size_t)>& is_active) {
  std::vector<std::string> names;
  for (std::size_t state = 1; state < role.states.size(); ++state) {
    if (role.states[state].children.empty() && is_active(state)) {
      names.push_back(role.states[state].name);
    }
  }
  return names;
}

/// Names the innermost states that are active after entering `state`.
std::string describe_entry(const Role& role, std::size_t state) {
  std::vector<bool> entered(role.states.size());
  role.mark_entered(state, entered);
  return join(innermost_names(role, [&](std::size_t inner) { return entered[inner]; }), " + ");
}

}  // namespace

std::string format_time(std::int64_t milliseconds) {
  return fmt::format("{}.{:03}", milliseconds / 1000, milliseconds % 1000);
}

std::vector<std::string> innermost_states(const Role& role, const module::Node& node) {
  return innermost_names(role, [&](std::size_t state) { return node.is(state); });
}

Timeline::Timeline(const Model& model, bool verbose, Sink sink)
    : model_(model), verbose_(verbose), sink_(std::move(sink)) {
  for (const Role& role : model.roles) {
    width_ = std::max(width_, role.name.size());
    outputs_.resize(std::max(outputs_.size(), role.outputs.size()));
    std::vector<Shown>& shown = shown_.emplace_back();
    for (const module::Code safe : initial_codes(role.outputs)) {
      shown.push_back({safe, 0, static_cast<double>(safe)});
    }
  }
}

void Timeline::write(std::int64_t time, const std::string& who, const std::string& what) {
  sink_(fmt::format("{:>10}  {:{}}  {}", format_time(time), who, std::max<std::size_t>(width_, 1),
                    printable(what)));
}

void Timeline::unfold() {
  if (const std::size_t hidden = std::exchange(folded_, 0) - last_folded_.size(); hidden > 0) {
    sink_(fmt::format("{:>10}  {} like those above", "...",
                      counted(static_cast<std::int64_t>(hidden), "more line")));
  }
  for (const Line& line : std::exchange(last_folded_, {})) {
    write(line.time, line.who, line.what);
  }
}

void Timeline::finish(const std::vector<Problem>& problems) {
  unfold();
  for (; problems_told_ < problems.size(); ++problems_told_) {
    const Problem& problem = problems[problems_told_];
    write(problem.time, "!", problem.text + " (" + problem.location.brief() + ")");
  }
}

void Timeline::tell(const World& world, const std::string& who, const std::string& what) {
  std::string shape = who + what;
  shape.erase(
      std::remove_if(shape.begin(), shape.end(), [](char c) { return is_digit(c) || c == '.'; }),
      shape.end());
  const std::vector<Problem>& problems = world.verdicts().problems();
  if (verbose_ || who == ">" || problems_told_ < problems.size() ||
      ++shapes_[shape] <= kMostAlike) {
    finish(problems);
    write(world.now(), who, what);
    return;
  }
  ++folded_;
  last_folded_.push_back({world.now(), who, what});
  if (last_folded_.size() > kEndOfFold) {
    last_folded_.pop_front();
  }
}

void Timeline::on_step(const World& world, const Step& step) {
  if (verbose_ || (step.verb != Step::Verb::wait && step.verb != Step::Verb::expect)) {
    tell(world, ">", model_.describe(step));
  }
}

void Timeline::on_start(const World& world, std::size_t role) {
  if (const Role& started = model_.roles[role]; started.states.size() > 1) {
    tell(world, started.name, "starts in " + describe_entry(started, 0));
  }
}

void Timeline::on_transition(const World& world, std::size_t role, std::size_t index) {
  const Role& taker = model_.roles[role];
  const Transition& transition = taker.transitions[index];
  if (std::exchange(instant_, world.now()) != world.now()) {
    repeats_.clear();
  }
  if ((transition.target && ++repeats_[&transition] <= kMostRepeats) || verbose_) {
    const std::string& source = taker.states[transition.source].name;
    const std::string move = transition.target
                                 ? source + " -> " + describe_entry(taker, *transition.target)
                                 : "within " + source;
    tell(world, taker.name, fmt::format("{:26}  ({})", move, transition.trigger));
  }
}

bool Timeline::is_change(const Port& port, Shown& shown, module::Code code) const {
  const bool is_measurement = port.type.kind == Kind::number && port.type.bits.empty();
  if (code == shown.code || (is_measurement && port.origin == Port::Origin::object && !verbose_)) {
    return false;
  }
  const auto value = static_cast<double>(code);
  shown.peak = std::max(shown.peak, std::abs(value - shown.safe));
  return verbose_ || !is_measurement || value == shown.safe ||
         std::abs(value - static_cast<double>(shown.code)) >= kNotableMove * shown.peak;
}

void Timeline::on_settled(const World& world, std::size_t role) {
  world.node(role).outputs(outputs_.data());
  const std::vector<Port>& ports = model_.roles[role].outputs;
  std::vector<std::string> changes;
  for (std::size_t i = 0; i < ports.size(); ++i) {
    if (is_change(ports[i], shown_[role][i], outputs_[i])) {
      shown_[role][i].code = outputs_[i];
      const Type& type = ports[i].type;
      const std::string value = type.format(type.widen(outputs_[i]));
      // The names of a register's bits would crowd the line.
      changes.push_back(ports[i].name + " = " +
                        (type.bits.empty() || verbose_ ? value : value.substr(0, value.find(' '))));
    }
  }
  const Role& owner = model_.roles[role];
  if (!owner.devices.empty()) {
    std::vector<module::Code> variables(owner.variables.size());
    world.node(role).variables(variables.data());
    for (const Device& device : owner.devices) {
      const module::Code state = variables[device.nmt_state];
      if (std::exchange(nmt_states_[&device], state) != state) {
        changes.push_back("NMT " + owner.variables[device.nmt_state].type.format(state));
      }
    }
  }
  if (!changes.empty()) {
    tell(world, model_.roles[role].name, "  " + join(changes, ", "));
  }
}

void Timeline::on_frame(const World& world, const Frame& frame) {
  if (!verbose_) {
    return;
  }
  const std::string meaning = model_.describe(frame);
  tell(world, "", format_frame(frame) + (meaning.empty() ? "" : "  " + meaning));
}

}  // namespace cw
