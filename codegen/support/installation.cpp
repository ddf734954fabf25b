#include "codegen/support/installation.hpp"

#include <algorithm>

#include "codegen/support/files.hpp"

namespace cw {

Installation Installation::of_this_program() {
  return {fs::canonical("/proc/self/exe").parent_path().parent_path()};
}

std::vector<fs::path> Installation::model_files() const {
  std::vector<fs::path> files;
  std::error_code missing;
  for (const auto& entry :
       fs::recursive_directory_iterator{fs::canonical(share() / "models", missing), missing}) {
    if (entry.path().extension() == ".yaml") {
      files.push_back(entry.path());
    }
  }
  return files;
}

std::vector<std::string> Installation::model_names() const {
  std::vector<std::string> names;
  for (const fs::path& file : model_files()) {
    names.push_back(file.stem().string());
  }
  std::sort(names.begin(), names.end());
  return names;
}

std::optional<fs::path> Installation::find_model(const std::string& name) const {
  for (const fs::path& file : model_files()) {
    if (file.stem() == name) {
      return file;
    }
  }
  return std::nullopt;
}

}  // namespace cw
