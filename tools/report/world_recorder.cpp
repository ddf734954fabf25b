#include "tools/report/world_recorder.hpp"

#include "codegen/model/limits.hpp"
#include "codegen/support/strings.hpp"
#include "tools/sim/timeline.hpp"

namespace cw::report {
namespace {

constexpr std::size_t kFramesQuoted = 6;

}  // namespace

Judgement judgement_of(const Model& model, const Property& property, const Verdicts& verdicts) {
  const std::size_t index = position_of(property, model.properties);
  Judgement judgement{property.name, "not triggered", Tone::open,
                      property.role ? model.roles[*property.role].name : "all",
                      Model::describe(property)};
  if (index_of(verdicts.problems(), property.name)) {
    judgement.verdict = "violated";
    judgement.tone = Tone::bad;
  } else if (!property.role && verdicts.forged()) {
    judgement.verdict = "not watched after a forged frame";
  } else if (verdicts.is_owed(index)) {
    judgement.verdict = "undecided";
  } else if (verdicts.was_exercised(index)) {
    judgement.verdict = "kept";
    judgement.tone = Tone::good;
  }
  return judgement;
}

WorldRecorder::WorldRecorder(const Model& model, const Scenario& scenario)
    : model_{model},
      decoder_{{model, scenario.config}, true},
      lookup_{decoder_.message_table(), {}},
      channels_{names_of(model.buses)},
      change_detector_{decoder_},
      recording_{std::make_shared<Recording>(decoder_.message_table(), false)},
      states_(model.roles.size()) {}

void WorldRecorder::on_settled(const World& world, std::size_t role) {
  recording_->pass(world.now());
  const Role& own = model_.roles[role];
  std::vector<bool> states(own.states.size());
  for (std::size_t i = 0; i < states.size(); ++i) {
    states[i] = world.node(role).is(i);
  }
  if (states != states_[role] && states.size() > 1) {
    states_[role] = states;
    recording_->enter(own.name, world.now(), join(innermost_states(own, world.node(role)), " + "));
  }
  sample_plant(world);
  note(world.verdicts().problems());
}

void WorldRecorder::sample_plant(const World& world) {
  constexpr double kMilli = 1e-3;
  if (world.plant() == nullptr) {
    return;
  }
  if (!plant_curves_) {
    plant_curves_ = recording_->add_curve("plant.pack_voltage", Curve::Kind::simulated, true,
                                          limits::kLongestTime);
    recording_->add_curve("plant.current", Curve::Kind::simulated, false, limits::kLongestTime);
  }
  const PowerPlant::Readings readings = world.plant()->readings();
  recording_->sample(*plant_curves_, world.now(),
                     static_cast<double>(readings[Plant::pack_voltage]) * kMilli);
  recording_->sample(*plant_curves_ + 1, world.now(),
                     static_cast<double>(readings[Plant::current]) * kMilli);
}

void WorldRecorder::on_frame(const World& world, const Frame& frame) {
  note(world.verdicts().problems());
  decode::MatchedFrame seen{Record::of(frame)};
  seen.record.line = ++frames_;
  transfers_.match(seen, channels_);
  see(seen, world.now());
  if (transfers_.take(seen)) {
    see(seen, world.now());
  }
}

void WorldRecorder::see(const decode::MatchedFrame& seen, std::int64_t time) {
  const auto& [record, entry, part_of] = seen;
  if (entry && !record.is_broken()) {
    decoder_.follow(record, *entry);
    recording_->see(time, record, *entry, change_detector_.detect(record, *entry));
  }
  latest_.push_back({record, entry, time});
  if (latest_.size() > kFramesQuoted) {
    latest_.pop_front();
  }
}

void WorldRecorder::note(const std::vector<Problem>& problems) {
  while (faults_.size() < problems.size()) {
    const Problem& problem = problems[faults_.size()];
    Fault& fault = faults_.emplace_back(Fault{"problem", problem.name});
    fault.place = problem.location.brief();
    if (const auto index = index_of(model_.properties, problem.name)) {
      const Property& property = model_.properties[*index];
      fault.side = property.role ? model_.roles[*property.role].name : "all";
      fault.sections = property.trace.refs;
    }
    Occurrence& occurrence =
        fault.first.emplace_back(Occurrence{problem.time, frames_, problem.text});
    for (const RecentFrame& recent : latest_) {
      occurrence.quotes.push_back(
          quote(decoder_.message_table(), recent.record, recent.entry, recent.time));
    }
  }
}

void WorldRecorder::on_end(const World& world, const std::vector<Problem>& problems) {
  note(problems);
  sample_plant(world);
  recording_->pass(world.now());
  for (const Property& property : model_.properties) {
    if (!property.is_goal()) {
      verdicts_.push_back(judgement_of(model_, property, world.verdicts()));
    }
  }
}

Session WorldRecorder::session(std::string title, std::vector<std::string> story) const {
  return {std::move(title), std::move(story), faults_, recording_, "frame"};
}

}  // namespace cw::report
