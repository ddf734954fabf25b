// The `run` command.
#include "tools/cli/command_line.hpp"
#include "tools/cli/console.hpp"
#include "tools/cli/file_kind.hpp"
#include "tools/module/load_module.hpp"
#include "tools/run/event_loop.hpp"

namespace cw::cli {
namespace {

struct RunOptions {
  std::string model;
  std::string engine;
  std::string role;
  std::vector<std::string> buses;
  std::vector<std::string> inputs;
  std::vector<std::string> config;
  std::string log;
  std::string keep_logs;
  std::string duration;
  bool plant = false;
  bool json = false;
  bool keep_inputs = false;
};

struct Address {
  bool is_socketcan = false;
  std::string place;
};

/// By the model's bus.
std::map<std::size_t, Address> addresses_of(const Model& model, const Role& role,
                                            const std::vector<std::string>& flags) {
  const std::set<std::size_t> needed = model.buses_of(role);
  const std::string example = join_each(needed, " ", [&](std::size_t bus) {
    return fmt::format("--bus {}socketcan:can{}",
                       needed.size() > 1 ? model.buses[bus].name + "=" : "", bus);
  });
  std::map<std::size_t, Address> addresses;
  for (const std::string& flag : flags) {
    const std::size_t colon = flag.find(':');
    const std::vector<std::string> words = split(flag.substr(0, colon), '=');
    const std::string driver = to_lower(words.back());
    if (colon == std::string::npos || words.size() > 2 ||
        (driver != "socketcan" && driver != "slcan")) {
      throw Failure(fmt::format("'{}' is no bus", flag),
                    "write socketcan:can0 or slcan:/dev/ttyACM0");
    }
    if (words.size() == 1 && needed.size() != 1) {
      throw Failure(fmt::format("role '{}' is on {} buses", role.name, needed.size()),
                    "name each: " + example);
    }
    const std::size_t bus =
        words.size() == 1 ? *needed.begin() : choose(model.buses, "bus", words.front());
    if (needed.count(bus) == 0 ||
        !addresses.emplace(bus, Address{driver == "socketcan", flag.substr(colon + 1)}).second) {
      throw Failure(
          fmt::format("bus '{}' is given twice, or is not the role's", model.buses[bus].name),
          "write " + example);
    }
  }
  if (addresses.size() < needed.size()) {
    throw Failure(fmt::format("not every bus of role '{}' is given", role.name),
                  "write " + example);
  }
  return addresses;
}

Exit run_role(const RunOptions& options) {
  const Model model = open_model(options.model, options.engine);
  const std::size_t role = choose(model.roles, "role", options.role);
  const std::map<std::size_t, Address> addresses =
      addresses_of(model, model.roles[role], options.buses);
  const live::SettingReader reader{model, role, options.plant};
  live::RunPlan plan{
      {}, {}, {options.json, options.log, options.keep_logs}, std::nullopt, options.keep_inputs};
  for (const std::string& assignment : options.inputs) {
    plan.inputs.push_back(reader.input(assignment));
  }
  for (const std::string& assignment : options.config) {
    plan.config.push_back(reader.config(assignment));
  }
  if (!options.duration.empty()) {
    plan.duration = milliseconds_of("--for", options.duration);
  }
  refuse_to_overwrite(options.model, options.log);
  live::LiveNode live_node{model, load_module(model, installation()), role, options.plant};

  std::vector<live::Connection> connections;
  connections.reserve(addresses.size());
  for (const auto& [bus, address] : addresses) {
    connections.push_back({(address.is_socketcan ? live::open_socketcan : live::open_slcan)(
                               address.place, model.buses[bus].bitrate),
                           static_cast<std::uint8_t>(bus), model.buses[bus].name,
                           address.is_socketcan ? address.place : fmt::format("can{}", bus)});
  }
  const std::optional<std::string> fault =
      live::run_live(live_node, std::move(connections), reader, plan);
  if (fault) {
    complain("error", *fault);
  }
  return fault ? Exit::finding : Exit::fine;
}

}  // namespace

void add_live_command(CommandLine& line) {
  auto& options = line.options<RunOptions>();
  CLI::App& live = line.add("run", "Run one role on a real bus",
                            "my_charger.yaml --role charger --bus socketcan:can0 --plant",
                            [&] { return run_role(options); });
  live.add_option("MODEL", options.model, kModelHelp)->required();
  add_engine_option(live, options.engine);
  live.add_option("--role", options.role)->type_name("ROLE")->required();
  add_list(live, "--bus", options.buses,
           "socketcan:can0 or slcan:/dev/ttyACM0; for several buses, each with NAME= before it")
      ->type_name("BUS");
  add_list(live, "--set", options.inputs, "The first value of an input")->type_name("NAME=VALUE");
  add_list(live, "--config", options.config, "A start-up value")->type_name("NAME=VALUE");
  live.add_flag("--plant", options.plant, "Attach the simulated pack and power stage");
  live.add_option("--log", options.log, "Append the frames as candump -l writes them")
      ->type_name("FILE");
  live.add_option("--keep,--keep-logs", options.keep_logs,
                  "Keep the role's logs and stored values in this file")
      ->type_name("FILE");
  live.add_option("--for", options.duration, "Stop after this long")->type_name("TIME");
  live.add_flag("--keep-inputs", options.keep_inputs,
                "Go on when the pipe that gives inputs closes");
  live.add_flag("--json", options.json, "Print the outputs as JSON lines, even on a terminal");
}

}  // namespace cw::cli
