// Hands views to the Jinja2 templates.
#pragma once

#include <string>

#include "codegen/support/files.hpp"
#include "codegen/support/installation.hpp"

namespace cw {

/// `jobs` is a JSON array of `{path, template, data}`. The result is UTF-8. If a `cache` folder is
/// given, the compiled templates are kept there.
FileSet render(const std::string& jobs, const Installation& installation,
               const fs::path& cache = {});

}  // namespace cw
