// The `check` command.
#include "codegen/model/typed_value.hpp"
#include "codegen/support/files.hpp"
#include "tools/cli/command_line.hpp"
#include "tools/cli/console.hpp"
#include "tools/cli/file_kind.hpp"
#include "tools/cli/report_file.hpp"
#include "tools/cli/status_line.hpp"
#include "tools/module/load_module.hpp"
#include "tools/verify/check/check.hpp"
#include "tools/verify/check/report.hpp"
#include "tools/verify/check/scenario_file.hpp"
#include "tools/verify/explore/boundary_values.hpp"

namespace cw::cli {
namespace {

constexpr int kMostMegabytes = 1'000'000;

struct CheckOptions {
  std::string model;
  std::string engine;
  std::vector<std::string> properties;
  std::string budget;
  std::string step;
  std::string window = "3s";
  std::vector<std::string> delays;
  std::vector<std::string> values;
  std::vector<std::string> without;
  bool both_edges = false;
  std::string time = "5min";
  std::size_t megabytes = 4096;
  std::string folder = "counterexamples";
  std::string report;
  bool fail_fast = false;
  bool strict = false;
  bool json = false;

  [[nodiscard]] bool allows(const std::string& kind) const {
    return std::find(without.begin(), without.end(), kind) == without.end();
  }
};

int budget_of(const std::string& typed) {
  constexpr int kMost = 1000;
  if (typed == "unlimited") {
    return explore::kUnlimited;
  }
  const Rational budget = Rational::parse(typed).value_or(-1);
  if (!budget.is_integer() || budget < 0 || budget > kMost) {
    throw Failure(fmt::format("--budget cannot be '{}'", typed),
                  fmt::format("give a number from 0 to {}, or 'unlimited'", kMost));
  }
  return static_cast<int>(budget.to_int64());
}

void add_value(const Model& model, const std::string& assignment,
               std::vector<explore::Values>& all) {
  struct Named {
    PortCode port;
    bool is_config;
    std::string name;
    const Port* declared;
  };
  std::vector<Named> ports;
  for (const Role& role : model.roles) {
    for (const std::vector<Port>* group : {&role.inputs, &role.config}) {
      for (const Port& port : *group) {
        ports.push_back({{position_of(role, model.roles), position_of(port, *group)},
                         group == &role.config,
                         role.name + "." + port.name,
                         &port});
      }
    }
  }
  const std::size_t mark = assignment.find('=');
  if (mark == std::string::npos) {
    throw Failure(fmt::format("'{}' gives no value", assignment), "write --value role.input=value");
  }
  const Named& named = ports[choose(ports, "input", assignment.substr(0, mark))];
  const std::optional<Rational> code =
      typed_code(named.declared->type, assignment.substr(mark + 1));
  if (!code) {
    throw Failure(fmt::format("'{}' cannot hold '{}'", named.name, assignment.substr(mark + 1)),
                  "it holds " + named.declared->type.describe());
  }
  const auto known = std::find_if(all.begin(), all.end(), [&](const explore::Values& values) {
    return values.port.role == named.port.role && values.port.port == named.port.port &&
           values.is_config == named.is_config;
  });
  if (known != all.end()) {
    known->codes.insert(code->to_int64());
  } else {
    all.push_back(
        {named.port, named.is_config, {named.declared->initial.to_int64(), code->to_int64()}});
  }
}

explore::Bounds bounds_of(const Model& model, const CheckOptions& options) {
  const auto has = [&](const std::string& kind) { return options.allows(kind); };
  explore::Bounds bounds;
  bounds.may_sample = options.budget.empty();
  bounds.budget = bounds.may_sample ? bounds.budget : budget_of(options.budget);
  bounds.time_step = options.step.empty() ? explore::usual_time_step(model)
                                          : milliseconds_of("--step", options.step);
  bounds.window = milliseconds_of("--window", options.window);
  if (has("delay")) {
    bounds.delays = {explore::usual_time_step(model)};
  }
  for (const std::string& delay : options.delays) {
    bounds.delays.push_back(milliseconds_of("--delay", delay));
  }
  if (has("input")) {
    bounds.values = explore::boundary_values(model, options.both_edges);
  }
  for (const std::string& assignment : options.values) {
    add_value(model, assignment, bounds.values);
  }
  bounds.loses = has("loss");
  bounds.silences = has("silence");
  bounds.silences_one_side = has("one-sided");
  bounds.resets = has("reset");
  return bounds;
}

/// A file that cannot be written must not cost the user the verdicts.
void save_counterexample(const Model& model, const check::Replayer& replayer,
                         const CheckOptions& options, check::Outcome& outcome) {
  // A scenario of the model needs no file of its own.
  if (!outcome.counterexample || outcome.found_by == "scenario") {
    return;
  }
  const bool is_property = outcome.counterexample->property.has_value();
  const std::string subject =
      !is_property && outcome.role ? model.roles[*outcome.role].name + "-" : "";
  const fs::path folder = options.folder;
  const fs::path file = folder / fmt::format("{}.{}{}.yaml", model.name, subject,
                                             replace_all(outcome.name, " ", "-"));
  Scenario scenario = replayer.scenario_of(*outcome.counterexample);
  scenario.trace.doc = fmt::format("It violates \"{}\".", outcome.name);
  try {
    refuse_to_overwrite(options.model, file);
    const fs::path base =
        fs::relative(fs::absolute(find_model(options.model)), fs::absolute(folder));
    write_files(folder,
                {{file.filename().string(), check::scenario_file(model, base.string(), scenario)}});
    outcome.file = file.string();
  } catch (const std::exception& error) {
    complain("warning", std::string{"a counterexample was not saved: "} + error.what());
  }
}

check::Result check_with_status(const Model& model, const module::Module& code,
                                const check::Settings& settings) {
  check::Progress progress;
  const StatusLine line{[&] {
    return fmt::format("{} of {} proofs done; {} states, with up to {}",
                       progress.proofs_done.load(), progress.proofs.load(),
                       progress.exploration.states.load(),
                       counted(progress.exploration.disturbances, "disturbance"));
  }};
  return check::check(model, code, settings, progress);
}

Exit check_model(const Model& model, const CheckOptions& options) {
  check::Settings settings{bounds_of(model, options), milliseconds_of("--time", options.time),
                           options.megabytes,         {},
                           options.fail_fast,         options.strict,
                           options.allows("input")};
  for (const std::string& name : options.properties) {
    settings.only.push_back(choose(model.properties, "property", name));
  }
  ReportFile report{options.model, options.report};
  const module::Module& code = load_module(model, installation());
  check::Result result = check_with_status(model, code, settings);
  const check::Replayer replayer{model, code};
  for (std::vector<check::Outcome>* outcomes : {&result.properties, &result.checks}) {
    for (check::Outcome& outcome : *outcomes) {
      save_counterexample(model, replayer, options, outcome);
    }
  }
  print((options.json ? check::report_json : check::report_text)(model, replayer, result));
  if (report.is_wanted()) {
    std::deque<report::WorldRecorder> recorders;
    report.write(check::report_page(model, replayer, result, recorders));
  }
  if (result.count(check::Verdict::violated) > 0) {
    return Exit::finding;
  }
  return result.is_inconclusive() ? Exit::inconclusive : Exit::fine;
}

}  // namespace

Exit check_with_defaults(const Model& model, const std::string& reference) {
  return check_model(model, {reference});
}

void add_check_command(CommandLine& line) {
  auto& options = line.options<CheckOptions>();
  CLI::App& both = line.add(
      "check", "Prove the properties, and explore the generated code", "my_charger.yaml --budget 3",
      [&] { return check_model(open_model(options.model, options.engine), options); });
  const auto add_one = [&](const std::string& flag, auto& value, const std::string& help) {
    return both.add_option(flag, value, help)->capture_default_str();
  };
  both.add_option("MODEL", options.model, kModelHelp)->required();
  add_engine_option(both, options.engine);
  add_list(both, "--property", options.properties, "Check only this one; may be repeated")
      ->type_name("NAME");
  add_one("--budget", options.budget,
          "Disturbances in one run, or 'unlimited'; without it, 2, and the second is sampled in a "
          "very large model")
      ->type_name("N");
  add_one("--step", options.step,
          "The most time between two instants; the shortest cycle if it is left out")
      ->type_name("TIME");
  add_one("--window", options.window, "How much of each end of a long wait is disturbed")
      ->type_name("TIME");
  add_list(both, "--delay", options.delays, "One more time by which a frame may be late")
      ->type_name("TIME");
  add_list(both, "--value", options.values, "One more value for an input")
      ->type_name("ROLE.INPUT=VALUE");
  both.add_flag("--both-edges", options.both_edges,
                "Give inputs the values on both sides of every boundary");
  add_list(both, "--without", options.without, "Leave out a kind of disturbance")
      ->delimiter(',')
      ->check(CLI::IsMember({"loss", "delay", "silence", "one-sided", "reset", "input"}))
      ->type_name("KIND");
  add_one("--time", options.time, "Give up after this long")->type_name("TIME");
  add_one("--memory", options.megabytes, "Give up at so many megabytes")
      ->check(CLI::Range(1, kMostMegabytes))
      ->type_name("MB");
  add_one("--save", options.folder, "The folder for counterexamples")->type_name("DIR");
  both.add_flag("--fail-fast", options.fail_fast, "Stop at the first violation");
  both.add_flag("--strict", options.strict, "Exit with 3 if a property is vacuous");
  add_report_option(both, options.report);
  both.add_flag("--json", options.json, "Print the result as JSON");
}

}  // namespace cw::cli
