// Runs another program, without a shell.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace cw {

struct ProcessResult {
  bool started = false;
  bool succeeded = false;
  std::string output;  ///< Standard output and standard error together.
};

/// Safe to call from several threads.
ProcessResult run_process(const std::vector<std::string>& arguments);

/// The variable's value, unless it is unset or empty.
std::optional<std::string> environment(const char* name);

}  // namespace cw
