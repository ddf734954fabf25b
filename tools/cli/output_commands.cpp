// The commands that turn a model into files and frames.
#include "codegen/emit/generate.hpp"
#include "codegen/support/encoding.hpp"
#include "codegen/support/frame_text.hpp"
#include "tools/cli/command_line.hpp"
#include "tools/cli/console.hpp"
#include "tools/cli/file_kind.hpp"
#include "tools/cli/typed_frame.hpp"
#include "tools/cli/vendor_files.hpp"

namespace cw::cli {
namespace {

struct ExportOptions {
  std::string format;
  std::string model;
  std::string engine;
  std::string role;
  std::string bus;
  std::string output;
  bool is_library = false;
};

struct EncodeOptions {
  std::string model;
  std::string message;
  std::vector<std::string> assignments;
};

std::size_t chosen_bus(const Model& model, const std::string& name) {
  if (name.empty() && model.buses.size() > 1) {
    throw Failure("the model has several buses, and a DBC holds one",
                  "choose with --bus: " + join(names_of(model.buses), ", "));
  }
  return name.empty() ? 0 : choose(model.buses, "bus", name);
}

std::string exported_eds(const Model& model, const ExportOptions& options) {
  std::vector<std::pair<const Role*, const Device*>> found;
  for (const Role& role : model.roles) {
    for (const Device& device : role.devices) {
      if ((options.role.empty() ||
           &role == &model.roles[choose(model.roles, "role", options.role)]) &&
          (options.bus.empty() || device.bus == chosen_bus(model, options.bus))) {
        found.emplace_back(&role, &device);
      }
    }
  }
  if (found.empty()) {
    throw Failure("there is no such CANopen device in the model",
                  "an EDS comes from a role's 'canopen' block");
  }
  if (found.size() > 1) {
    throw Failure("the model has several CANopen devices, and an EDS is of one",
                  "choose with " + join_each(found, " or ", [&](const auto& one) {
                    return "--role " + one.first->name +
                           (one.first->devices.size() > 1
                                ? " --bus " + model.buses[one.second->bus].name
                                : "");
                  }));
  }
  return generate_eds(model, *found.front().first, *found.front().second, installation());
}

std::string exported_text(const Model& model, const ExportOptions& options) {
  if (options.format == "eds") {
    return exported_eds(model, options);
  }
  if (!options.role.empty() || (!options.bus.empty() && options.format != "dbc")) {
    throw Failure("--role is for an EDS, and --bus for a DBC or an EDS", "leave it out");
  }
  if (options.format == "dbc") {
    return generate_dbc(model, chosen_bus(model, options.bus), installation());
  }
  return options.format == "docs" ? generate_page(model, installation()) : generate_json(model);
}

FileSet library_files(const ExportOptions& options) {
  if (!options.engine.empty() && engine_named(options.engine) != EngineKind::portable) {
    throw Failure("a library has the portable engine, since it must build without Boost",
                  "leave out --engine");
  }
  const Model model = open_model(options.model);
  if (options.role.empty()) {
    throw Failure("a library holds one role",
                  "choose with --role: " + join(names_of(model.roles), ", "));
  }
  return generate_library(model, choose(model.roles, "role", options.role), CHARGEWRIGHT_VERSION,
                          installation());
}

/// Older tools read a DBC as Windows-1252 and an EDS as ASCII.
void warn_of_utf8(const std::string& kind, const std::string& name, const std::string& text) {
  if ((kind == "dbc" || kind == "eds") && !is_ascii(text) && is_utf8(text)) {
    complain("warning", fmt::format("{} is written in UTF-8, since {} cannot hold its text; open "
                                    "it as UTF-8 in other tools",
                                    name, kind == "dbc" ? "Windows-1252" : "ASCII"));
  }
}

Exit generate(const ExportOptions& options) {
  const FileSet files =
      options.is_library ? library_files(options)
                         : generate_all(open_model(options.model, options.engine), installation());
  write_files(options.output, files);
  for (const auto& file : files) {
    print(printable((fs::path{options.output} / file.first).string()) + "\n");
    warn_of_utf8(file.first.substr(file.first.rfind('.') + 1), file.first, file.second);
  }
  return Exit::fine;
}

Exit export_file(const ExportOptions& options) {
  const std::string text = exported_text(open_model(options.model), options);
  warn_of_utf8(options.format, options.format == "dbc" ? "the DBC" : "the EDS", text);
  if (options.output.empty() || options.output == "-") {
    print(text);
  } else {
    refuse_to_overwrite(options.model, options.output);
    write_file(options.output, text);
  }
  return Exit::fine;
}

TypedFrame typed_frame_of(const EncodeOptions& options) {
  if (const fs::path path = find_model(options.model); kind_of_file(path) == FileKind::dbc) {
    const Dbc dbc = open_dbc(path);
    return encode_typed(dbc.messages[choose(dbc.messages, "message", options.message)],
                        options.assignments);
  }
  const Model model = open_model(options.model);
  return encode_typed(model, choose(model.messages, "message", options.message),
                      options.assignments);
}

Exit encode_frame(const EncodeOptions& options) {
  const TypedFrame typed = typed_frame_of(options);
  for (const std::string& warning : typed.warnings) {
    complain("warning", warning);
  }
  for (const Frame& frame : typed.frames) {
    print(format_frame(frame) + "\n");
  }
  return Exit::fine;
}

}  // namespace

void add_output_commands(CommandLine& line) {
  auto& exported = line.options<ExportOptions>();
  auto& encoded = line.options<EncodeOptions>();
  CLI::App& all = line.add("generate", "Write the C++, the DBC and EDS files, and the page",
                           "my_charger.yaml -o out", [&] { return generate(exported); });
  all.add_option("MODEL", exported.model, kModelHelp)->required();
  add_engine_option(all, exported.engine);
  auto* library = all.add_flag("--library", exported.is_library,
                               "Write one role as a library with a C interface, for any toolchain");
  all.add_option("--role", exported.role, "For a library")->type_name("ROLE")->needs(library);
  all.add_option("-o,--output", exported.output, "The folder to write to")
      ->type_name("DIR")
      ->required();

  CLI::App& one = line.add("export", "Write one DBC, EDS, page or JSON description",
                           "dbc my_charger.yaml -o bus.dbc", [&] { return export_file(exported); });
  one.add_option("FORMAT", exported.format)
      ->required()
      ->check(CLI::IsMember({"dbc", "eds", "docs", "json"}));
  one.add_option("MODEL", exported.model, kModelHelp)->required();
  one.add_option("--role", exported.role, "For an EDS")->type_name("ROLE");
  one.add_option("--bus", exported.bus, "For a DBC, if the model has several")->type_name("BUS");
  one.add_option("-o,--output", exported.output, "Standard output if it is left out")
      ->type_name("FILE");

  CLI::App& frame = line.add("encode", "Print one frame as cansend takes it",
                             "my_charger.yaml command max_voltage=98V control=stop",
                             [&] { return encode_frame(encoded); });
  frame.add_option("MODEL", encoded.model, "A YAML file, the name of a shipped model, or a DBC")
      ->required();
  frame.add_option("MESSAGE", encoded.message)->required();
  frame.add_option("VALUES", encoded.assignments, "signal=value, rounded to the nearest step");
}

}  // namespace cw::cli
