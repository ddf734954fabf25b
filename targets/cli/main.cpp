// The `chargewright` command: its arguments, and its exit status.
#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <cerrno>
#include <cstdio>
#include <cstring>

#include "targets/cli/commands.hpp"
#include "targets/cli/console.hpp"

namespace cw::cli {
namespace {

constexpr const char* kModelHelp = "A YAML file, or the name of a shipped model";
constexpr int kMostRuns = 100'000'000;
constexpr int kMostMegabytes = 1'000'000;

/// A flag that may be repeated.
CLI::Option* add_list(CLI::App& command, const std::string& flag, std::vector<std::string>& list,
                      const std::string& help) {
  return command.add_option(flag, list, help)->allow_extra_args(false);
}

class CommandLine {
 public:
  CommandLine() {
    app_.footer("Exit status: 0 fine, 1 a finding, 2 bad input or usage, 3 inconclusive.");
    app_.set_version_flag("--version", "chargewright " CHARGEWRIGHT_VERSION);
    app_.require_subcommand(0, 1);
    add_model_commands();
    add_output_commands();
    add_run_commands();
    add_check_command();
    add_live_command();
    add_firmware_commands();
  }

  Exit run(int argc, char** argv) {
    if (argc > 1 && argv[1][0] != '-' &&
        std::find(names_.begin(), names_.end(), argv[1]) == names_.end()) {
      throw Failure(fmt::format("unknown command '{}'", argv[1]), suggest(argv[1], names_));
    }
    try {
      app_.parse(argc, argv);
    } catch (const CLI::ParseError& error) {
      if (error.get_exit_code() != 0) {
        throw Failure(error.what(), "--help shows the arguments, with an example");
      }
      app_.exit(error);
      return Exit::fine;
    }
    if (!chosen_) {
      fmt::print(stderr, "{}", app_.help());
      return Exit::bad_input;
    }
    return chosen_();
  }

 private:
  CLI::App& add(const std::string& name, const std::string& purpose, const std::string& example,
                const std::function<Exit()>& action) {
    names_.push_back(name);
    CLI::App& command = *app_.add_subcommand(name, purpose);
    command.footer("Example: chargewright " + name + (example.empty() ? "" : " " + example));
    command.callback([this, action] { chosen_ = action; });
    return command;
  }

  void add_model_commands() {
    add("list", "List the shipped models", "", list_models);

    CLI::App& start = add("new", "Start a model or a variant", "my_charger --extends base.yaml",
                          [this] { return new_model(new_); });
    start.add_option("NAME", new_.name, "The file is NAME.yaml")->required();
    start.add_option("--extends", new_.base, kModelHelp)->type_name("MODEL");
    start.add_option("-o,--output", new_.output, "Another place for the file")->type_name("FILE");

    add("lint", "Validate models", "my_charger.yaml", [this] { return lint(models_); })
        .add_option("MODEL", models_, kModelHelp)
        ->required();
  }

  void add_output_commands() {
    CLI::App& all =
        add("generate", "Write the C++, the DBC and EDS files, and the page",
            "my_charger.yaml -o out", [this] { return generate(export_.model, export_.output); });
    all.add_option("MODEL", export_.model, kModelHelp)->required();
    all.add_option("-o,--output", export_.output, "The folder to write to")
        ->type_name("DIR")
        ->required();

    CLI::App& one = add("export", "Write one DBC, EDS, page or JSON description",
                        "dbc my_charger.yaml -o bus.dbc", [this] { return export_file(export_); });
    one.add_option("FORMAT", export_.format)
        ->required()
        ->check(CLI::IsMember({"dbc", "eds", "docs", "json"}));
    one.add_option("MODEL", export_.model, kModelHelp)->required();
    one.add_option("--role", export_.role, "For an EDS")->type_name("ROLE");
    one.add_option("--bus", export_.bus, "For a DBC, if the model has several")->type_name("BUS");
    one.add_option("-o,--output", export_.output, "Standard output if it is left out")
        ->type_name("FILE");

    CLI::App& frame = add("encode", "Print one frame as cansend takes it",
                          "my_charger.yaml command max_voltage=98V control=stop",
                          [this] { return encode_frame(encode_); });
    frame.add_option("MODEL", encode_.model, kModelHelp)->required();
    frame.add_option("MESSAGE", encode_.message)->required();
    frame.add_option("VALUES", encode_.assignments, "signal=value, rounded to the nearest step");
  }

  void add_run_commands() {
    CLI::App& play = add("sim", "Run all roles in virtual time", "my_charger.yaml --log charge.log",
                         [this] { return sim(sim_); });
    play.add_option("MODEL", sim_.model, kModelHelp)->required();
    auto* scenario = play.add_option("--scenario", sim_.scenario, "The first if it is left out")
                         ->type_name("NAME");
    auto* log = play.add_option("--log", sim_.log, "Write the frames as candump -l does")
                    ->type_name("FILE");
    play.add_flag("--all", sim_.all, "Play every scenario")->excludes(scenario, log);
    play.add_flag("--list", sim_.list, "List the scenarios")->excludes(scenario, log);
    play.add_flag("-v,--verbose", sim_.verbose, "Show every frame and every change");

    CLI::App& trials = add("test", "Test the generated code with random sequences",
                           "my_charger.yaml --seed 1", [this] { return test(test_); });
    trials.add_option("MODEL", test_.model, kModelHelp)->required();
    trials.add_option("--seed", test_.seed, "A new one each time if it is left out")
        ->type_name("N");
    trials.add_option("--runs", test_.runs, "How many sequences to try")
        ->type_name("N")
        ->check(CLI::Range(1, kMostRuns))
        ->capture_default_str();
    trials.add_flag("--require-coverage", test_.require_coverage,
                    "Exit with 3 unless every state, transition and trigger is reached");
    trials.add_flag("--json", test_.json, "Print the result as JSON");
  }

  void add_check_command() {
    CLI::App& both = add("check", "Prove the properties, and explore the generated code",
                         "my_charger.yaml --budget 3",
                         [this] { return check_model(open_model(check_.model), check_); });
    const auto add_one = [&](const std::string& flag, auto& value, const std::string& help) {
      return both.add_option(flag, value, help)->capture_default_str();
    };
    both.add_option("MODEL", check_.model, kModelHelp)->required();
    add_list(both, "--property", check_.properties, "Check only this one; may be repeated")
        ->type_name("NAME");
    add_one("--budget", check_.budget, "Disturbances in one run, or 'unlimited'")->type_name("N");
    add_one("--step", check_.step,
            "The most time between two instants; the shortest cycle if it is left out")
        ->type_name("TIME");
    add_one("--window", check_.window, "How much of each end of a long wait is disturbed")
        ->type_name("TIME");
    add_list(both, "--delay", check_.delays, "One more time by which a frame may be late")
        ->type_name("TIME");
    add_list(both, "--value", check_.values, "One more value for an input")
        ->type_name("ROLE.INPUT=VALUE");
    both.add_flag("--both-edges", check_.both_edges,
                  "Give inputs the values on both sides of every boundary");
    add_list(both, "--without", check_.without, "Leave out a kind of disturbance")
        ->delimiter(',')
        ->check(CLI::IsMember({"loss", "delay", "silence", "reset", "input"}))
        ->type_name("KIND");
    add_one("--time", check_.time, "Give up after this long")->type_name("TIME");
    add_one("--memory", check_.megabytes, "Give up at so many megabytes")
        ->check(CLI::Range(1, kMostMegabytes))
        ->type_name("MB");
    add_one("--save", check_.folder, "The folder for counterexamples")->type_name("DIR");
    both.add_flag("--fail-fast", check_.fail_fast, "Stop at the first violation");
    both.add_flag("--json", check_.json, "Print the result as JSON");
  }

  void add_live_command() {
    CLI::App& live = add("run", "Run one role on a real bus",
                         "my_charger.yaml --role charger --bus socketcan:can0 --plant",
                         [this] { return run_role(run_); });
    live.add_option("MODEL", run_.model, kModelHelp)->required();
    live.add_option("--role", run_.role)->type_name("ROLE")->required();
    add_list(live, "--bus", run_.buses,
             "socketcan:can0 or slcan:/dev/ttyACM0; for several buses, each with NAME= before it")
        ->type_name("BUS");
    add_list(live, "--set", run_.inputs, "The first value of an input")->type_name("NAME=VALUE");
    add_list(live, "--config", run_.config, "A start-up value")->type_name("NAME=VALUE");
    live.add_flag("--plant", run_.plant, "Attach the simulated pack and power stage");
    live.add_option("--log", run_.log, "Append the frames as candump -l writes them")
        ->type_name("FILE");
    live.add_option("--keep-logs", run_.keep_logs, "Keep the role's counters and histograms here")
        ->type_name("FILE");
    live.add_option("--for", run_.duration, "Stop after this long")->type_name("TIME");
    live.add_flag("--keep-inputs", run_.keep_inputs,
                  "Go on when the pipe that gives inputs closes");
    live.add_flag("--json", run_.json, "Print the outputs as JSON lines, even on a terminal");
  }

  void add_firmware_commands() {
    const std::string example = "my_charger.yaml --role charger --board nucleo_f072rb";
    CLI::App& build = add("firmware", "Build an image for an STM32F072 board", example,
                          [this] { return firmware(firmware_); });
    CLI::App& write = add("flash", "Check the model, build its image, and flash that", example,
                          [this] { return flash(firmware_); });
    for (CLI::App* command : {&build, &write}) {
      command->add_option("MODEL", firmware_.model, kModelHelp)->required();
      command->add_option("--role", firmware_.role)->type_name("ROLE")->required();
      command->add_option("--board", firmware_.board, "A YAML file, or the name of a shipped board")
          ->type_name("BOARD")
          ->required();
      command->add_option("-o,--output", firmware_.output, "The folder for the ELF, BIN and HEX")
          ->type_name("DIR")
          ->capture_default_str();
    }
    build.add_flag("--lint", firmware_.only_lints, "Only hold the board against the role");
    auto* probe = write.add_option("--probe", firmware_.probe, "One of OpenOCD's interfaces")
                      ->type_name("NAME")
                      ->capture_default_str();
    write.add_flag("--dfu", firmware_.dfu, "Use dfu-util in place of OpenOCD")->excludes(probe);
    write.add_flag("--force", firmware_.force, "Leave out the check");
  }

  CLI::App app_{"Compiles a CAN charging protocol from YAML to C++, and verifies it.",
                "chargewright"};
  std::vector<std::string> names_;
  std::function<Exit()> chosen_;
  std::vector<std::string> models_;
  NewOptions new_;
  ExportOptions export_;
  EncodeOptions encode_;
  SimOptions sim_;
  TestOptions test_;
  CheckOptions check_;
  RunOptions run_;
  FirmwareOptions firmware_;
};

Exit run_command_line(int argc, char** argv) {
  try {
    const Exit status = CommandLine{}.run(argc, argv);
    if (std::fflush(stdout) != 0) {
      throw Failure(std::string{"cannot write to standard output: "} + std::strerror(errno));
    }
    return status;
  } catch (const BadModel&) {
    return Exit::bad_input;
  } catch (const std::exception& error) {
    complain("error", error.what());
    return Exit::bad_input;
  }
}

}  // namespace
}  // namespace cw::cli

int main(int argc, char** argv) { return static_cast<int>(cw::cli::run_command_line(argc, argv)); }
