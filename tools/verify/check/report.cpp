#include "tools/verify/check/report.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "codegen/model/hazard.hpp"
#include "codegen/support/strings.hpp"

namespace cw::check {
namespace {

using Json = nlohmann::ordered_json;

std::string name_of(Verdict verdict) {
  return std::array{"proved", "holds", "violated", "inconclusive"}.at(
      static_cast<std::size_t>(verdict));
}

std::string subject_of(const Model& model, const Outcome& outcome) {
  return outcome.role ? model.roles[*outcome.role].name : "all";
}

std::vector<const Outcome*> all_outcomes(const Result& result) {
  std::vector<const Outcome*> all;
  for (const std::vector<Outcome>* outcomes : {&result.properties, &result.checks}) {
    for (const Outcome& outcome : *outcomes) {
      all.push_back(&outcome);
    }
  }
  return all;
}

std::vector<std::string> described(const Model& model, const Steps& steps) {
  std::vector<std::string> lines;
  for (const Step& step : steps) {
    lines.push_back(model.describe(step));
  }
  return lines;
}

/// The port's name, and each of its values as text.
std::pair<std::string, std::vector<std::string>> described(const Model& model,
                                                           const explore::Values& values) {
  const Role& role = model.roles[values.port.role.value()];
  const Port& port = (values.is_config ? role.config : role.inputs)[values.port.port];
  Type type = port.type;
  std::vector<std::string> shown;
  for (const std::int64_t code : values.codes) {
    const std::string text = type.format(type.widen(code));
    shown.push_back(type.bits.empty() ? text : text.substr(0, text.find(' ')));
  }
  return {role.name + "." + port.name, shown};
}

std::vector<std::string> kinds_of_disturbance(const explore::Bounds& bounds) {
  std::vector<std::string> kinds;
  const auto add = [&](bool is_allowed, const std::string& kind) {
    if (is_allowed) {
      kinds.push_back(kind);
    }
  };
  add(bounds.loses, "a frame is lost");
  add(!bounds.delays.empty(),
      "a frame is late by " + join_each(bounds.delays, " or ", format_duration));
  add(bounds.silences, "a bus falls silent or comes back");
  add(bounds.silences && bounds.silences_one_side, "one sender, or one message, falls silent");
  add(bounds.resets, "a node is reset");
  add(!bounds.values.empty(), "an input takes one of the values below");
  add(std::any_of(bounds.values.begin(), bounds.values.end(),
                  [](const explore::Values& values) { return values.is_config; }),
      "start-up values differ, alone or together");
  return kinds;
}

std::string table(const Model& model, const Result& result) {
  std::size_t subjects = 2;
  std::size_t names = 0;
  for (const Outcome* outcome : all_outcomes(result)) {
    subjects = std::max(subjects, subject_of(model, *outcome).size());
    names = std::max(names, outcome->note.empty() ? 0 : outcome->name.size());
  }
  std::string text = fmt::format("  {:12}  {:{}}  property\n", "verdict", "of", subjects);
  for (const Outcome* outcome : all_outcomes(result)) {
    text += fmt::format(
        "  {:12}  {:{}}  {}\n", name_of(outcome->verdict), subject_of(model, *outcome), subjects,
        outcome->note.empty() ? outcome->name
                              : fmt::format("{:{}}  ({})", outcome->name, names, outcome->note));
  }
  return text;
}

std::string describe_budget(const explore::Exploration& found, int budget) {
  if (found.is_exhausted) {
    return "any number in a run";
  }
  if (found.disturbances < 0) {
    return "not even the normal runs were followed to their ends";
  }
  if (found.percent_sampled && !found.cut) {
    return fmt::format(
        "{0} in a run at every instant, and up to {1} at a sample of {2} % of the instants; "
        "--budget {1} tries all",
        found.disturbances, budget,
        *found.percent_sampled > 0 ? std::to_string(*found.percent_sampled) : "under 1");
  }
  return fmt::format("up to {} in a run{}", found.disturbances,
                     found.cut ? ", and more only in part" : "");
}

std::string bounds_text(const Model& model, const Result& result,
                        const explore::Exploration& found) {
  const explore::Bounds& bounds = result.bounds;
  std::string text = fmt::format("\nThe bounds of \"holds\", within which {} were explored:\n",
                                 counted(static_cast<std::int64_t>(found.states), "state"));
  const auto add = [&](std::string heading, const std::vector<std::string>& lines) {
    for (const std::string& line : lines) {
      text += fmt::format("  {:12}  {}\n", std::exchange(heading, ""), printable(line));
    }
  };
  add("disturbances", {describe_budget(found, result.bounds.budget)});
  add("", kinds_of_disturbance(bounds));
  add("time step",
      {"at each deadline and frame, and at least every " + format_duration(bounds.time_step)});
  add("timers",
      {found.has_fast_forwarded
           ? "none is shortened, but a long wait is disturbed only in its first and last " +
                 format_duration(bounds.window)
           : "none is shortened"});
  std::vector<std::string> lines;
  for (const explore::Values& values : bounds.values) {
    const auto [name, shown] = described(model, values);
    lines.push_back(name + (values.is_config ? " at start-up: " : ": ") + join(shown, ", "));
  }
  add("values", std::exchange(lines, {}));
  const auto line_of = [&](const explore::NormalRun& run) {
    return run.goal.empty()
               ? "every input at its initial value"
               : fmt::format("to {}: {}", run.goal, join(described(model, run.steps), "; "));
  };
  std::transform(result.runs.main.begin(), result.runs.main.end(), std::back_inserter(lines),
                 line_of);
  add("normal runs", std::exchange(lines, {}));
  if (!result.runs.others.empty()) {
    lines.emplace_back("these get faults after their last step, and no more input changes:");
  }
  std::transform(result.runs.others.begin(), result.runs.others.end(), std::back_inserter(lines),
                 line_of);
  if (found.are_others_sampled) {
    lines.emplace_back("their faults came at a sample of the instants; --budget tries all");
  }
  add("other runs", lines);
  return text;
}

std::vector<std::string> not_compared(const Model& model, const Comparison& comparison) {
  const Role& role = model.roles[comparison.role];
  std::vector<std::string> names;
  for (const std::size_t i : comparison.missed) {
    names.push_back(fmt::format("{} ({})", role.describe(role.transitions[i]),
                                role.transitions[i].location.brief()));
  }
  return names;
}

std::string cross_check_text(const Model& model, const Result& result) {
  if (result.tests_run == 0) {
    return "";
  }
  std::string text =
      fmt::format("\nThe verdicts were held against {} and {}.\n",
                  counted(static_cast<std::int64_t>(result.scenarios_played), "scenario"),
                  counted(result.tests_run, "property test"));
  std::string heading =
      "The encoding that \"proved\" is about was stepped beside the generated code:\n";
  for (const Comparison& comparison : result.comparisons) {
    if (comparison.is_done) {
      const std::vector<std::string> missed = not_compared(model, comparison);
      text += fmt::format("{}  {}: {}, with every possible transition{}\n",
                          std::exchange(heading, ""), model.roles[comparison.role].name,
                          counted(static_cast<std::int64_t>(comparison.events), "event"),
                          missed.empty() ? "" : " but " + join(missed, ", "));
    }
  }
  return text;
}

std::string faults_text(const Result& result) {
  return result.faults.empty()
             ? ""
             : "\nChargewright has a fault. Please report it, with this model and this output:\n" +
                   join_each(result.faults, "", [](const std::string& fault) {
                     return "  " + printable(one_line(fault)) + "\n";
                   });
}

std::string describe(const VariantChange& change) {
  switch (change.sort) {
    case VariantChange::Sort::property_removed:
      return fmt::format("property {} is removed; in {} it is {}", change.name, change.base,
                         change.before);
    case VariantChange::Sort::property_changed:
      return fmt::format("property {} is changed to {}; in {} it is {}", change.name, change.after,
                         change.base, change.before);
    case VariantChange::Sort::value_changed:
      break;
  }
  return fmt::format("{} {} on {}, which is overridden to {}; in {} it is {}",
                     join(change.properties, ", "),
                     change.properties.size() == 1 ? "rests" : "rest", change.name, change.after,
                     change.base, change.before);
}

std::string variant_text(const Model& model) {
  return model.variant_changes.empty()
             ? ""
             : "\nThis variant does not promise the same as its base:\n" +
                   join_each(model.variant_changes, "", [](const VariantChange& change) {
                     return "  " + printable(describe(change)) + "\n";
                   });
}

/// By role: the hazards that have neither a property nor a reason.
std::map<std::string, std::vector<std::string>> open_hazards(const Model& model) {
  std::map<std::string, std::vector<std::string>> open;
  for (const HazardCover& cover : hazard_table(model)) {
    if (cover.is_open()) {
      open[model.roles[cover.role].name].emplace_back(kHazards[cover.hazard].name);
    }
  }
  return open;
}

std::string hazards_text(const Model& model) {
  std::string text;
  std::string heading = "\nNo property guards against these hazards:\n";
  for (const auto& [role, hazards] : open_hazards(model)) {
    text += fmt::format("{}  {}: {}\n", std::exchange(heading, ""), role, join(hazards, ", "));
  }
  return text;
}

std::string unreached_text(const Model& model, const Result& result) {
  std::string text;
  for (const bool is_impossible : {true, false}) {
    std::string heading = is_impossible ? "\nThese can never happen, whatever a peer does:\n"
                                        : "\nThese never happen within the bounds:\n";
    for (const Unreached& item : result.unreached) {
      if (item.is_impossible == is_impossible) {
        text += fmt::format("{}  {}: {} ({})\n", std::exchange(heading, ""),
                            model.roles[item.role].name, item.name, item.location.brief());
      }
    }
  }
  return text;
}

std::string conclusion(const Result& result) {
  std::vector<std::string> counts;
  for (const Verdict verdict :
       {Verdict::proved, Verdict::holds, Verdict::violated, Verdict::inconclusive}) {
    if (const std::size_t count = result.count(verdict); count > 0) {
      counts.push_back(fmt::format(
          "{} {}", count, verdict == Verdict::holds && count > 1 ? "hold" : name_of(verdict)));
    }
  }
  const auto vacuous = std::count_if(result.properties.begin(), result.properties.end(),
                                     [](const Outcome& outcome) { return outcome.is_vacuous; });
  const bool is_open = result.is_inconclusive();
  return fmt::format("{}: {}{}",
                     result.count(Verdict::violated) > 0 ? "FAILED"
                     : is_open                           ? "INCONCLUSIVE"
                                                         : "passed",
                     join(counts, ", "), vacuous > 0 ? fmt::format("; {} vacuous", vacuous) : "");
}

Json outcomes_json(const Model& model, const Replayer& replayer,
                   const std::vector<Outcome>& outcomes) {
  Json all = Json::array();
  for (const Outcome& outcome : outcomes) {
    Json& json = all.emplace_back(Json{{"name", outcome.name},
                                       {"verdict", name_of(outcome.verdict)},
                                       {"of", subject_of(model, outcome)},
                                       {"vacuous", outcome.is_vacuous},
                                       {"switched_off", outcome.is_switched_off},
                                       {"note", outcome.note},
                                       {"counterexample", nullptr}});
    if (outcome.counterexample) {
      json["counterexample"] = {
          {"found_by", outcome.found_by},
          {"file", outcome.file.empty() ? Json() : Json(outcome.file)},
          {"steps", described(model, replayer.scenario_of(*outcome.counterexample).steps)},
          {"timeline", replayer.summary_of(*outcome.counterexample)}};
    }
  }
  return all;
}

Json exploration_json(const Model& model, const Result& result, const explore::Exploration& found) {
  const explore::Bounds& bounds = result.bounds;
  Json json = {{"states", found.states},
               {"budget", bounds.budget == explore::kUnlimited ? Json() : Json(bounds.budget)},
               {"disturbances", found.disturbances},
               {"sampled_percent", found.percent_sampled ? Json(*found.percent_sampled) : Json()},
               {"other_runs_sampled", found.are_others_sampled},
               {"exhausted", found.is_exhausted},
               {"cut_short", found.cut ? Json(*found.cut) : Json()},
               {"kinds", kinds_of_disturbance(bounds)},
               {"time_step_ms", bounds.time_step},
               {"delays_ms", bounds.delays},
               {"window_ms", found.has_fast_forwarded ? Json(bounds.window) : Json()},
               {"values", Json::object()},
               {"normal_runs", Json::array()},
               {"other_runs", Json::array()}};
  for (const explore::Values& values : bounds.values) {
    const auto [name, shown] = described(model, values);
    json["values"][name] = shown;
  }
  for (const explore::NormalRun& run : result.runs.main) {
    json["normal_runs"].push_back(described(model, run.steps));
  }
  for (const explore::NormalRun& run : result.runs.others) {
    json["other_runs"].push_back(described(model, run.steps));
  }
  return json;
}

}  // namespace

std::string report_text(const Model& model, const Replayer& replayer, const Result& result) {
  std::string text =
      model.name + "\n\n" + table(model, result) + variant_text(model) + hazards_text(model);
  if (result.exploration) {
    text += bounds_text(model, result, *result.exploration);
  }
  text += unreached_text(model, result) + cross_check_text(model, result);
  for (const Outcome* outcome : all_outcomes(result)) {
    if (outcome->counterexample) {
      text += fmt::format("\nA counterexample to {}:\n{}\n", outcome->name,
                          join(replayer.summary_of(*outcome->counterexample), "\n"));
      text += outcome->file.empty() ? ""
                                    : "  To see it again: chargewright sim " +
                                          printable(shell_word(outcome->file)) + "\n";
    }
  }
  return text + faults_text(result) + "\n" + conclusion(result) + "\n";
}

std::string report_json(const Model& model, const Replayer& replayer, const Result& result) {
  Json json = {{"model", model.name},
               {"properties", outcomes_json(model, replayer, result.properties)},
               {"checks", outcomes_json(model, replayer, result.checks)},
               {"exploration",
                result.exploration ? exploration_json(model, result, *result.exploration) : Json()},
               {"unreached", Json::array()}};
  for (const Unreached& item : result.unreached) {
    json["unreached"].push_back({{"role", model.roles[item.role].name},
                                 {"name", item.name},
                                 {"place", item.location.brief()},
                                 {"impossible", item.is_impossible}});
  }
  json["cross_check"] = {{"scenarios", result.scenarios_played},
                         {"tests", result.tests_run},
                         {"roles", Json::array()}};
  for (const Comparison& comparison : result.comparisons) {
    json["cross_check"]["roles"].push_back({{"role", model.roles[comparison.role].name},
                                            {"done", comparison.is_done},
                                            {"events", comparison.events},
                                            {"not_compared", not_compared(model, comparison)}});
  }
  json["faults"] = result.faults;
  json["open_hazards"] = open_hazards(model);
  json["variant"] = Json::array();
  for (const VariantChange& change : model.variant_changes) {
    json["variant"].push_back({{"name", change.name},
                               {"base", change.base},
                               {"properties", change.properties},
                               {"text", describe(change)}});
  }
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

report::Page report_page(const Model& model, const Replayer& replayer, const Result& result,
                         std::deque<report::WorldRecorder>& recorders) {
  using report::Tone;
  report::Page page{"A check of " + model.name, conclusion(result), Tone::good};
  for (const Outcome* outcome : all_outcomes(result)) {
    const Tone tone = std::array{Tone::good, Tone::good, Tone::bad, Tone::open}.at(
        static_cast<std::size_t>(outcome->verdict));
    page.tone = std::max(page.tone, tone);
    page.verdicts.push_back({outcome->name, name_of(outcome->verdict), tone,
                             subject_of(model, *outcome), outcome->note});
    if (const std::optional<CandidateViolation>& candidate = outcome->counterexample) {
      report::WorldRecorder& recorder = recorders.emplace_back(model, candidate->scenario.value());
      replayer.play(*candidate, recorder);
      page.sessions.push_back(recorder.session("A counterexample to " + outcome->name,
                                               replayer.summary_of(*candidate)));
    }
  }
  page.tone = std::max(page.tone, result.is_inconclusive() ? Tone::open : Tone::good);
  page.bounds = faults_text(result) + variant_text(model) + hazards_text(model) +
                (result.exploration ? bounds_text(model, result, *result.exploration) : "") +
                unreached_text(model, result) + cross_check_text(model, result);
  return page;
}

}  // namespace cw::check
