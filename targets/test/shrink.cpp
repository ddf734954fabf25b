#include "targets/test/shrink.hpp"

namespace cw {
namespace {

template <class T>
std::vector<T> without(std::vector<T> items, std::size_t first, std::size_t count = 1) {
  const auto from = items.begin() + static_cast<std::ptrdiff_t>(first);
  items.erase(from, from + static_cast<std::ptrdiff_t>(std::min(count, items.size() - first)));
  return items;
}

/// Shorter waits, roundest first.
std::vector<std::int64_t> shorter_than(std::int64_t duration) {
  std::vector<std::int64_t> times;
  for (std::int64_t unit = 1'000'000'000; unit > 0; unit /= 10) {
    for (const std::int64_t time : {duration / 2 / unit * unit, (duration - 1) / unit * unit}) {
      if (time > 0) {
        times.push_back(time);
      }
    }
  }
  return times;
}

std::vector<Step> simpler_steps(const Step& step) {
  std::vector<Step> simpler;
  for (const std::int64_t duration : shorter_than(step.duration)) {
    simpler.emplace_back(step).duration = duration;
  }
  for (std::size_t i = 0; i < step.ports.size() && step.ports.size() > 1; ++i) {
    simpler.emplace_back(step).ports = without(step.ports, i);
  }
  for (std::size_t i = 0; i < step.messages.size() && step.messages.size() > 1; ++i) {
    simpler.emplace_back(step).messages = without(step.messages, i);
  }
  for (std::size_t i = 0; i < step.signals.size(); ++i) {
    simpler.emplace_back(step).signals = without(step.signals, i);
  }
  if (step.skip > 0) {
    simpler.emplace_back(step).skip = 0;
  }
  if (step.verb == Step::Verb::lose && step.count > 1) {
    simpler.emplace_back(step).count = step.count - 1;
  }
  if (step.repeat) {
    simpler.emplace_back(step).repeat = false;
  }
  return simpler;
}

/// Every candidate is smaller in some count, so shrinking ends.
std::vector<Trial> candidates_for(const Trial& trial) {
  std::vector<Trial> simpler;
  const std::vector<Step>& steps = trial.steps;
  if (trial.recovery) {
    simpler.emplace_back(trial).recovery.reset();
  }
  if (trial.twin != Trial::Twin::none) {
    simpler.emplace_back(trial).twin = Trial::Twin::none;
  }
  if (trial.wrap_time != 0) {
    simpler.emplace_back(trial).wrap_time = 0;
  }
  for (std::size_t count = steps.size(); count > 0; count /= 2) {
    for (std::size_t first = 0; first < steps.size(); first += count) {
      simpler.emplace_back(trial).steps = without(steps, first, count);
    }
  }
  for (std::size_t i = 0; i < trial.config.size(); ++i) {
    simpler.emplace_back(trial).config = without(trial.config, i);
  }
  for (std::size_t i = 0; i < steps.size(); ++i) {
    // A wait moves to the next one, so that the steps between them come together.
    const auto next = std::find_if(steps.begin() + static_cast<std::ptrdiff_t>(i) + 1, steps.end(),
                                   [](const Step& step) { return step.verb == Step::Verb::wait; });
    if (steps[i].verb == Step::Verb::wait && next != steps.end()) {
      std::vector<Step>& joined = simpler.emplace_back(trial).steps;
      joined[position_of(*next, steps)].duration += steps[i].duration;
      joined = without(joined, i);
    }
  }
  for (std::size_t i = 0; i < steps.size(); ++i) {
    for (const Step& step : simpler_steps(steps[i])) {
      simpler.emplace_back(trial).steps[i] = step;
    }
  }
  return simpler;
}

}  // namespace

rc::Seq<Trial> simpler_trials(const Trial& trial) {
  return rc::seq::fromContainer(candidates_for(trial));
}

}  // namespace cw
