#include "targets/cli/console.hpp"

#include <unistd.h>

#include <cstdio>

#include "codegen/analyze/analyze.hpp"
#include "codegen/support/files.hpp"
#include "codegen/support/process.hpp"

namespace cw::cli {

const Installation& installation() {
  static const Installation kOwn = Installation::of_this_program();
  return kOwn;
}

fs::path find_model(const std::string& reference) {
  std::error_code unknown;
  const bool is_folder = fs::is_directory(reference, unknown);
  if (fs::exists(reference, unknown) && !is_folder) {
    return reference;
  }
  if (const auto shipped = installation().find_model(reference)) {
    return *shipped;
  }
  if (fs::exists(reference + ".yaml", unknown)) {
    throw Failure(fmt::format("there is no file '{}'", reference),
                  fmt::format("did you mean '{}.yaml'?", reference));
  }
  throw Failure(fmt::format(is_folder ? "'{}' is a folder, not a model"
                                      : "'{}' is neither a file nor a shipped model",
                            reference),
                suggest(reference, installation().model_names(), "give the path of a YAML file"));
}

Model open_model(const std::string& reference) {
  Diagnostics diagnostics;
  std::optional<Model> model = load_model(find_model(reference), installation(), diagnostics);
  std::fflush(stdout);
  fmt::print(stderr, "{}",
             diagnostics.render(isatty(STDERR_FILENO) != 0 && !environment("NO_COLOR")));
  if (!model) {
    throw BadModel{};
  }
  return std::move(*model);
}

void refuse_to_overwrite(const std::string& reference, const fs::path& output) {
  if (std::error_code unknown; fs::equivalent(find_model(reference), output, unknown)) {
    throw Failure(fmt::format("'{}' is the model itself", output.string()),
                  "choose another file to write");
  }
}

void print(std::string_view text) { fmt::print("{}", text); }

void complain(std::string_view label, std::string_view text) {
  std::fflush(stdout);
  fmt::print(stderr, "chargewright: {}: {}\n", label,
             join_each(split(text, '\n'), "\n", printable));
}

}  // namespace cw::cli
