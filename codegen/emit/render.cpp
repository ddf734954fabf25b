#include "codegen/emit/render.hpp"

#include <nlohmann/json.hpp>

#include "codegen/support/failure.hpp"
#include "codegen/support/process.hpp"
#include "codegen/support/strings.hpp"

namespace cw {
namespace {

/// The first `python3` on the PATH may be a private one that does not see the system's packages.
std::vector<std::string> interpreters() {
  if (const auto chosen = environment("CHARGEWRIGHT_PYTHON")) {
    return {*chosen};
  }
  return {"/usr/bin/python3", "python3"};
}

}  // namespace

FileSet render(const std::string& jobs, const Installation& installation, const fs::path& cache) {
  const ScratchFolder scratch;
  const fs::path input = scratch.path() / "jobs.json";
  const fs::path output = scratch.path() / "files.json";
  write_file(input, jobs);
  for (const std::string& python : interpreters()) {
    const ProcessResult result =
        run_process({python, (installation.templates() / "render.py").string(), input.string(),
                     output.string(), cache.string()});
    if (result.succeeded) {
      return nlohmann::json::parse(read_file(output)).get<FileSet>();
    }
    if (result.started && result.output.find("No module named") == std::string::npos) {
      throw Failure("the templates could not be rendered:\n" + result.output);
    }
  }
  throw Failure("found no Python that can import Jinja2; tried " + join(interpreters(), " and "),
                "install python3-jinja2, or set CHARGEWRIGHT_PYTHON to an interpreter that has it");
}

}  // namespace cw
