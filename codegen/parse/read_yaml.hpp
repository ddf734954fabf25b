// Reads one YAML file into a tree, within the limits on size, nesting and aliases.
#pragma once

#include <filesystem>

#include "codegen/model/diagnostics.hpp"
#include "codegen/parse/node.hpp"

namespace cw::yaml {

/// Throws `ModelError` if there is no tree to go on with, and `Failure` if there is no file.
NodePtr read_yaml(const std::filesystem::path& path, Diagnostics& diagnostics);

}  // namespace cw::yaml
