// The commands that turn a model into files and frames.
#include "codegen/emit/generate.hpp"
#include "codegen/support/frame_text.hpp"
#include "targets/cli/commands.hpp"
#include "targets/cli/console.hpp"
#include "targets/encode/typed_frame.hpp"

namespace cw::cli {
namespace {

std::size_t chosen_bus(const Model& model, const std::string& name) {
  if (name.empty() && model.buses.size() > 1) {
    throw Failure("the model has several buses, and a DBC holds one",
                  "choose with --bus: " + join(names_of(model.buses), ", "));
  }
  return name.empty() ? 0 : choose(model.buses, "bus", name);
}

std::string exported_text(const Model& model, const ExportOptions& options) {
  if (!options.bus.empty() && options.format != "dbc") {
    throw Failure("only a DBC is of one bus", "leave out --bus");
  }
  if (options.format == "dbc") {
    return generate_dbc(model, chosen_bus(model, options.bus), installation());
  }
  return options.format == "docs" ? generate_page(model, installation()) : generate_json(model);
}

}  // namespace

Exit generate(const std::string& reference, const std::string& folder) {
  const FileSet files = generate_all(open_model(reference), installation());
  write_files(folder, files);
  for (const auto& file : files) {
    print(printable((fs::path{folder} / file.first).string()) + "\n");
  }
  return Exit::fine;
}

Exit export_file(const ExportOptions& options) {
  const std::string text = exported_text(open_model(options.model), options);
  if (options.output.empty() || options.output == "-") {
    print(text);
  } else {
    refuse_to_overwrite(options.model, options.output);
    write_file(options.output, text);
  }
  return Exit::fine;
}

Exit encode_frame(const EncodeOptions& options) {
  const Model model = open_model(options.model);
  const TypedFrame typed =
      encode_typed(model, choose(model.messages, "message", options.message), options.assignments);
  for (const std::string& warning : typed.warnings) {
    complain("warning", warning);
  }
  print(format_frame(typed.frame) + "\n");
  return Exit::fine;
}

}  // namespace cw::cli
