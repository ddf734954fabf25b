#include "tools/cli/capture_arguments.hpp"

#include "codegen/model/typed_value.hpp"
#include "tools/cli/console.hpp"
#include "tools/cli/file_kind.hpp"
#include "tools/cli/report_file.hpp"
#include "tools/run/settings.hpp"

namespace cw::cli {
namespace {

/// In nanoseconds.
std::int64_t time_unit_of(const std::string& typed) {
  const std::string text = one_line(typed);
  const std::string amount = text.empty() || is_digit(text.front()) ? text : "1" + text;
  const std::optional<Rational> seconds =
      amount == "1ns" ? Rational{1, kNanosecondsPerSecond}
                      : typed_number(amount, PhysicalUnit::usual(Dimension::time()));
  for (std::int64_t unit = 1; unit <= kNanosecondsPerSecond; unit *= 10) {
    if (seconds == Rational{unit, kNanosecondsPerSecond}) {
      return unit;
    }
  }
  throw Failure(fmt::format("--time-unit cannot be '{}'", typed),
                "give s, ms, us, ns, or a power of ten such as 0.1ms");
}

}  // namespace

void CaptureArguments::add_to(CLI::App& command, const std::string& model_help) {
  command.add_option("MODEL", model, model_help)->required();
  command.add_option("LOG", log, "A capture, or - for standard input")->required();
  add_list(command, "--bus", buses,
           "The channels of a bus, with commas to join them; others are then foreign")
      ->type_name("[BUS=]CHANNEL");
  add_list(command, "--config", config, "A device's start-up value, such as its node ID")
      ->type_name("ROLE.NAME=VALUE");
  command
      .add_option("--line", line_pattern, "The form of a line, as in '{ms} {id} {length} {data}'")
      ->type_name("PATTERN");
  command.add_option("--time-unit", time_unit, "Of the times in a table: s, ms, 0.1ms, us or ns")
      ->type_name("UNIT");
  command.add_flag("--deltas", delta_times,
                   "Each time counts from the frame before, as with candump -td");
}

void CaptureArguments::refuse_wrong_log() const {
  const bool is_shipped = installation().models().find(log) && !std::filesystem::exists(log);
  const FileKind kind = is_shipped ? FileKind::model : kind_of_file(log);
  if (kind != FileKind::unknown) {
    throw Failure(fmt::format("'{}' is {}, not a capture", log, describe_kind(kind)),
                  "the model comes first, and then the capture");
  }
}

void CaptureArguments::refuse_to_overwrite_log(const std::string& output) const {
  if (std::error_code unknown;
      std::filesystem::equivalent(log == "-" ? "/dev/stdin" : log, output, unknown)) {
    throw Failure(fmt::format("'{}' is the capture itself", output),
                  "choose another file to write");
  }
}

decode::MatchedFrames::Source CaptureArguments::source() const {
  CaptureOptions options{
      [](const std::string& warning) { fmt::print(stderr, "{}\n", printable(warning)); }};
  options.delta_times = delta_times;
  options.line_pattern = line_pattern;
  if (!time_unit.empty()) {
    options.time_unit = time_unit_of(time_unit);
  }
  return {log, buses, options};
}

std::vector<PortCode> CaptureArguments::start_up_values(
    const Model& described, std::optional<std::size_t> usual_role) const {
  std::vector<PortCode> values;
  for (const std::string& assignment : config) {
    const std::size_t dot = assignment.find('.');
    const bool names_role = dot < assignment.find('=');
    if (!names_role && !usual_role && described.roles.size() != 1) {
      throw Failure(fmt::format("'{}' names no role", assignment),
                    "write --config role.name=value");
    }
    const std::size_t role = names_role ? choose(described.roles, "role", assignment.substr(0, dot))
                                        : usual_role.value_or(0);
    const PortCode value = live::SettingReader{described, role, false}.config(assignment);
    // All roles on one capture agree about an address.
    const auto origin_of = [&](std::size_t owner, std::size_t port) {
      return described.roles[owner].config[port].address_of.value_or(std::pair{owner, port});
    };
    for (std::size_t owner = 0; owner < described.roles.size(); ++owner) {
      for (std::size_t port = 0; port < described.roles[owner].config.size(); ++port) {
        if (origin_of(owner, port) == origin_of(role, value.port)) {
          values.push_back({owner, port, value.code});
        }
      }
    }
  }
  return values;
}

void JudgingArguments::add_to(CLI::App& command) {
  CaptureArguments::add_to(command, kModelHelp);
  command
      .add_option(
          "--tolerance", tolerance,
          "For jitter: a share of each cycle, or a time; 20% and at least 5ms if it is left out")
      ->type_name("PERCENT|TIME");
  command.add_flag("--json", json, "Print the result as JSON");
  add_report_option(command, report);
  add_engine_option(command, engine);
}

audit::Tolerance JudgingArguments::allowed_jitter() const {
  if (tolerance.empty()) {
    return {};
  }
  if (tolerance.back() != '%') {
    return {0, milliseconds_of("--tolerance", tolerance)};
  }
  const std::optional<Rational> percent =
      Rational::parse(one_line(tolerance.substr(0, tolerance.size() - 1)));
  if (!percent || *percent > 100) {
    throw Failure(fmt::format("--tolerance cannot be '{}'", tolerance),
                  "give 0% to 100%, or a time such as 20ms");
  }
  return {*percent / 100, 1};
}

Exit exit_status_of(report::Tone tone) {
  switch (tone) {
    case report::Tone::good:
      return Exit::fine;
    case report::Tone::open:
      return Exit::inconclusive;
    case report::Tone::bad:
      break;
  }
  return Exit::finding;
}

}  // namespace cw::cli
