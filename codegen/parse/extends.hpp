// Lays a variant over the models that it extends.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "codegen/model/diagnostics.hpp"
#include "codegen/parse/node.hpp"
#include "codegen/support/installation.hpp"

namespace cw::yaml {

struct Document {
  NodePtr root;
  std::vector<std::string> files;  ///< Their names alone, the variant's first.
};

/// Mappings merge, lists are replaced, and `null` removes. `changes`, if any, go over it all.
Document read_with_bases(const std::filesystem::path& path, const Node* changes,
                         const Installation& installation, Diagnostics& diagnostics);

/// A path from the file that `reference` stands in, or a shipped model's name.
std::filesystem::path find_named_model(const Node& reference, const Installation& installation);

}  // namespace cw::yaml
