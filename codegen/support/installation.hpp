// Where the files that come with the command lie.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace cw {

/// A build folder and an installed tree have the same layout.
struct Installation {
  std::filesystem::path prefix;

  /// The one whose `bin` folder holds the running program.
  static Installation of_this_program();

  [[nodiscard]] std::filesystem::path templates() const { return share() / "templates"; }
  [[nodiscard]] std::filesystem::path runtime() const { return share() / "runtime"; }
  [[nodiscard]] std::filesystem::path modules() const { return prefix / "lib" / "chargewright"; }

  /// Sorted by name.
  [[nodiscard]] std::vector<std::string> model_names() const;
  [[nodiscard]] std::optional<std::filesystem::path> find_model(const std::string& name) const;

 private:
  [[nodiscard]] std::filesystem::path share() const { return prefix / "share" / "chargewright"; }
  [[nodiscard]] std::vector<std::filesystem::path> model_files() const;
};

}  // namespace cw
