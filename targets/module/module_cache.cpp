#include "targets/module/module_cache.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <set>

#include "codegen/emit/generate.hpp"
#include "codegen/support/digest.hpp"
#include "codegen/support/failure.hpp"
#include "codegen/support/parallel.hpp"
#include "codegen/support/process.hpp"
#include "codegen/support/strings.hpp"

namespace cw {
namespace {

std::optional<fs::path> usual_folder() {
  if (const auto chosen = environment("CHARGEWRIGHT_CACHE")) {
    return *chosen;
  }
  if (const auto caches = environment("XDG_CACHE_HOME")) {
    return fs::path{*caches} / "chargewright";
  }
  const auto home = environment("HOME");
  return home ? std::optional{fs::path{*home} / ".cache" / "chargewright"} : std::nullopt;
}

bool can_write_in(const fs::path& folder) {
  std::error_code ignored;
  fs::create_directories(folder, ignored);
  return fs::is_directory(folder, ignored) && access(folder.c_str(), W_OK) == 0;
}

std::string contents_of(const fs::path& folder) {
  std::set<fs::path> files;
  for (const auto& entry : fs::recursive_directory_iterator{folder}) {
    if (entry.is_regular_file()) {
      files.insert(entry.path());
    }
  }
  return join_each(files, "\n", [](const fs::path& file) { return read_file(file); });
}

/// A generated file with those that it includes, and without its lines of comment.
std::string code_of(const FileSet& files, const std::string& path) {
  constexpr std::string_view kInclude = "#include \"";
  std::string code;
  for (const std::string& line : split(files.at(path), '\n')) {
    if (starts_with(line, kInclude)) {
      const std::string name = line.substr(kInclude.size(), line.size() - kInclude.size() - 1);
      const std::string included =
          (fs::path{path}.parent_path() / name).lexically_normal().string();
      code += files.count(included) != 0 ? code_of(files, included) : line;
    } else if (!starts_with(one_line(line), "//")) {
      code += line + "\n";
    }
  }
  return code;
}

}  // namespace

ModuleCache::ModuleCache(const Model& model, Installation installation)
    : name_(model.name),
      model_(model),
      installation_(std::move(installation)),
      compiler_(split(one_line(environment("CHARGEWRIGHT_CXX").value_or("c++")), ' ')) {
  // Under one name, a variant shares with its base every file that it leaves as it was.
  model_.name = "model";
  model_.files = {"model.yaml"};
  compiler_.insert(compiler_.end(), {"-std=c++17", "-O1", "-fPIC", "-fvisibility=hidden"});
  toolchain_ = digest(join(compiler_, " ") + contents_of(installation_.runtime()) +
                      contents_of(installation_.templates()));
  const std::optional<fs::path> usual = usual_folder();
  folder_ = usual && can_write_in(*usual) ? fs::absolute(*usual) : stand_in_.emplace().path();
  library_ = folder_ / (digest(toolchain_ + fingerprint(model_)) + ".so");
}

void ModuleCache::compile(std::vector<std::string> arguments, const fs::path& target) const {
  const ScratchFolder scratch{folder_};
  const fs::path made = scratch.path() / target.filename();
  arguments.insert(arguments.begin(), compiler_.begin(), compiler_.end());
  arguments.insert(arguments.end(), {"-o", made.string()});
  const ProcessResult result = run_process(arguments);
  if (!result.started) {
    throw Failure(
        fmt::format("cannot run the C++ compiler '{}': {}", compiler_.front(), result.output),
        "install g++, or set CHARGEWRIGHT_CXX");
  }
  if (!result.succeeded) {
    throw Failure(
        fmt::format("the C++ of '{}' did not compile:\n{}", name_, result.output.substr(0, 4000)),
        "check that libboost-dev is installed, and that there is room in " + folder_.string());
  }
  fs::rename(made, target);
}

void ModuleCache::build() const {
  const FileSet files = generate_code(model_, installation_);
  const ScratchFolder sources;
  write_files(sources.path(), files);
  std::vector<std::string> link{"-shared"};
  Jobs jobs;
  for (const auto& file : files) {
    const fs::path source = sources.path() / file.first;
    if (source.extension() != ".cpp") {
      continue;
    }
    const fs::path object = folder_ / (digest(toolchain_ + code_of(files, file.first)) + ".o");
    link.push_back(object.string());
    if (!fs::exists(object)) {
      jobs.emplace_back([this, source, object] {
        compile({"-I", installation_.runtime().string(), "-c", source.string()}, object);
      });
    }
  }
  if (!jobs.empty()) {
    fmt::print(stderr, "compiling {} ({})\n", name_,
               counted(static_cast<std::int64_t>(jobs.size()), "file"));
  }
  run_all(jobs);
  compile(link, library_);
}

}  // namespace cw
