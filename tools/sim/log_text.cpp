#include "tools/sim/log_text.hpp"

#include "codegen/support/strings.hpp"

namespace cw {

std::vector<std::string> describe_logs(const Role& role, const module::Node& node) {
  std::vector<std::uint64_t> counts;
  for (const Log& log : role.logs) {
    counts.resize(counts.size() + log.size());
  }
  node.logs(counts.data());
  std::vector<std::string> lines;
  auto count = counts.begin();
  for (const Log& log : role.logs) {
    if (log.sort == Log::Sort::stored) {
      count += static_cast<std::ptrdiff_t>(log.size());
      continue;
    }
    std::vector<std::string> parts;
    for (std::size_t cell = 0; cell < log.size(); ++cell, ++count) {
      if (log.cells.empty() || *count != 0) {
        parts.push_back((log.cells.empty() ? "" : log.cells[cell] + ": ") + log.format(*count));
      }
    }
    lines.push_back(log.name + " = " + (parts.empty() ? "nothing" : join(parts, "; ")));
  }
  return lines;
}

}  // namespace cw
