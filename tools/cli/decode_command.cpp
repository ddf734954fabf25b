// The `decode` command.
#include <cerrno>
#include <cstring>

#include "codegen/import/eds/eds_pdos.hpp"
#include "codegen/import/vendor_file.hpp"
#include "codegen/support/files.hpp"
#include "tools/capture/decode/decode_all.hpp"
#include "tools/cli/capture_arguments.hpp"
#include "tools/cli/console.hpp"
#include "tools/cli/file_kind.hpp"
#include "tools/cli/vendor_files.hpp"

namespace cw::cli {
namespace {

struct DecodeOptions : CaptureArguments {
  decode::Request request;
  std::string format = "text";
  std::string output;
};

void write_out(std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
    throw Failure(std::string{"cannot write to standard output: "} + std::strerror(errno));
  }
}

Exit decode_with(decode::MessageTable message_table, DecodeOptions& options) {
  using Format = decode::Writer::Format;
  const std::map<std::string, Format> formats{
      {"text", Format::text}, {"jsonl", Format::jsonl}, {"csv", Format::csv}};
  options.request.format = formats.at(options.format);
  options.request.source = options.source();
  if (options.output.empty()) {
    decode::decode_all(std::move(message_table), options.request, write_out);
    return Exit::fine;
  }
  refuse_to_overwrite(options.model, options.output);
  options.refuse_to_overwrite_log(options.output);
  AtomicFile file{options.output};
  decode::decode_all(std::move(message_table), options.request,
                     [&](std::string_view text) { file.write(text); });
  file.close();
  file.commit();
  return Exit::fine;
}

/// The imported model gives the dictionary and the services. There are PDOs that its node could
/// not run, so the PDOs come from the EDS itself.
Exit decode_with_eds(const fs::path& path, DecodeOptions& options) {
  constexpr std::int64_t kAnyBitrate = 250'000;
  const std::string bytes = read_file(path, kVendorFileBytes + 1);
  Diagnostics of_file;
  const Eds eds = read_eds(path.string(), bytes, of_file);
  print_diagnostics(of_file);
  Diagnostics of_model;
  const std::string text =
      of_file.errors() == 0 ? import_model(path.string(), bytes, {"device", kAnyBitrate}, of_model)
                            : "";
  if (of_file.errors() + of_model.errors() > 0) {
    print_diagnostics(of_model);
    return Exit::bad_input;
  }
  const Model model = load_imported("device", text, false);
  const std::vector<PortCode> config = options.start_up_values(model);
  const auto node_id = static_cast<unsigned>(
      config_codes(model, 0, config)[model.roles.front().devices.front().node_id]);
  if (config.empty() && eds.section("devicecomissioning").keys.empty() &&
      eds.section("devicecommissioning").keys.empty()) {
    complain("warning",
             fmt::format("an EDS has no node ID, so {} is taken; --config node_id=N gives another",
                         node_id));
  }
  decode::MessageTable message_table{model, config};
  for (const DbcMessage& pdo : pdo_messages(eds, node_id)) {
    message_table.add(pdo);
  }
  return decode_with(std::move(message_table), options);
}

Exit decode_log(DecodeOptions& options) {
  options.refuse_wrong_log();
  const fs::path path = find_model(options.model);
  const FileKind kind = kind_of_file(path);
  if (kind == FileKind::eds) {
    return decode_with_eds(path, options);
  }
  // A pipe can be read only once, so its kind is not known. Of the two, a DBC is the likelier.
  if (std::error_code unknown; kind != FileKind::dbc && (fs::is_regular_file(path, unknown) ||
                                                         path.extension() == ".yaml")) {
    const Model model = open_model(options.model);
    return decode_with({model, options.start_up_values(model)}, options);
  }
  if (!options.config.empty()) {
    throw Failure("a DBC has no start-up values", "leave --config out, or give a model");
  }
  return decode_with(decode::MessageTable{open_dbc(path)}, options);
}

}  // namespace

void add_decode_command(CommandLine& line) {
  auto& options = line.options<DecodeOptions>();
  CLI::App& command =
      line.add("decode", "Print a capture in physical units",
               "my_charger.yaml charge.log --format csv", [&] { return decode_log(options); });
  options.add_to(command, "A YAML file, the name of a shipped model, a DBC or an EDS");
  command.add_option("--format", options.format)
      ->check(CLI::IsMember({"text", "jsonl", "csv"}))
      ->capture_default_str();
  add_list(command, "-m,--message", options.request.messages, "Only this one; may be repeated")
      ->delimiter(',')
      ->type_name("NAME");
  command.add_flag("--known", options.request.only_known, "Leave out frames of no message");
  command.add_flag("--places", options.request.places, "Give each frame's line and channel");
  command.add_option("-o,--output", options.output, "Standard output if it is left out")
      ->type_name("FILE");
}

}  // namespace cw::cli
