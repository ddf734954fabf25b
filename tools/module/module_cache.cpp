#include "tools/module/module_cache.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <set>

#include "codegen/emit/generate.hpp"
#include "codegen/support/digest.hpp"
#include "codegen/support/failure.hpp"
#include "codegen/support/process.hpp"
#include "codegen/support/strings.hpp"

namespace cw {
namespace {

/// The cache may have been put in a folder that holds other things, and those must stay.
constexpr const char* kScratchMark = "chargewright-sources";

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

/// Removes the scratch folders of commands that were killed. No compile lasts for a day.
void sweep(const fs::path& folder) {
  const auto long_ago = fs::file_time_type::clock::now() - std::chrono::hours{24};
  std::error_code gone;
  for (const auto& entry : fs::directory_iterator{folder, gone}) {
    if (entry.last_write_time(gone) < long_ago && !gone &&
        fs::exists(entry.path() / kScratchMark, gone)) {
      fs::remove_all(entry.path(), gone);
    }
  }
}

/// Without this, a power cut after a rename could leave a part of the file under its final name.
void flush_to_disk(const fs::path& file) {
  const int descriptor = open(file.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor >= 0) {
    fsync(descriptor);
    close(descriptor);
  }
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
    : model_(model),
      installation_(std::move(installation)),
      compiler_(split(one_line(environment("CHARGEWRIGHT_CXX").value_or("c++")), ' ')) {
  compiler_.insert(compiler_.end(), {"-std=c++17", "-O1", "-fPIC", "-fvisibility=hidden"});
  toolchain_ = digest(join(compiler_, " ") + contents_of(installation_.runtime()) +
                      contents_of(installation_.templates()));
  const std::optional<fs::path> usual = usual_folder();
  folder_ = usual && can_write_in(*usual) ? fs::absolute(*usual) : stand_in_.emplace().path();
  library_ = folder_ / (digest(toolchain_ + fingerprint(model_)) + ".so");
}

void ModuleCache::compile(std::vector<std::string> arguments, const fs::path& scratch,
                          const fs::path& target) const {
  const fs::path made = scratch / target.filename();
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
        fmt::format("the C++ of '{}' did not compile:\n{}", model_.name,
                    result.output.substr(0, 4000)),
        fmt::format("check that {}there is room in {}",
                    model_.engine == EngineKind::msm ? "libboost-dev is installed, and that " : "",
                    folder_.string()));
  }
  flush_to_disk(made);
  fs::rename(made, target);
}

void ModuleCache::announce_and_run(const Jobs& jobs) const {
  if (!jobs.empty()) {
    fmt::print(stderr, "compiling {} ({})\n", model_.name,
               counted(static_cast<std::int64_t>(jobs.size()), "file"));
  }
  run_all(jobs);
}

void ModuleCache::build() const {
  const FileSet files = generate_module(model_, installation_, folder_);
  sweep(folder_);
  const ScratchFolder scratch{folder_};
  const fs::path sources = scratch.path() / kScratchMark;
  write_files(sources, files);
  std::vector<std::string> link{"-shared"};
  Jobs missing;
  Jobs kept;
  for (const auto& file : files) {
    const fs::path source = sources / file.first;
    if (source.extension() != ".cpp") {
      continue;
    }
    const fs::path object = folder_ / (digest(toolchain_ + code_of(files, file.first)) + ".o");
    link.push_back(object.string());
    std::error_code absent;
    const bool is_there = fs::file_size(object, absent) > 0 && !absent;
    (is_there ? kept : missing).emplace_back([this, &scratch, source, object] {
      compile({"-I", installation_.runtime().string(), "-c", source.string()}, scratch.path(),
              object);
    });
  }
  announce_and_run(missing);
  try {
    compile(link, scratch.path(), library_);
  } catch (const Failure&) {
    // What was kept may be damaged, or from a compiler that has since been replaced.
    announce_and_run(kept);
    compile(link, scratch.path(), library_);
  }
}

}  // namespace cw
