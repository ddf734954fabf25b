// The back end's way in: from a model to the text of its files.
#pragma once

#include <string>

#include "codegen/board/board.hpp"
#include "codegen/support/files.hpp"
#include "codegen/support/installation.hpp"

namespace cw {

/// The C++, a DBC for each bus, an EDS for each CANopen device, and the page.
FileSet generate_all(const Model& model, const Installation& installation);

/// The C++ that the host tools compile and load.
FileSet generate_module(const Model& model, const Installation& installation,
                        const fs::path& cache);

/// The name of the one file that a program must compile to have the role's node.
std::string node_source(const Model& model, const Role& role);

inline constexpr const char* kFirmwareFile = "firmware.cpp";

/// The C++ of the board's role, and the file that binds it to the board.
FileSet generate_firmware(const Model& model, const Board& board, const Installation& installation);

/// One folder that needs nothing else: the role's node on the portable engine, its C interface,
/// the manifests of each build system, and examples. `version` is the manifests'.
FileSet generate_library(Model model, std::size_t role, const std::string& version,
                         const Installation& installation);

std::string generate_dbc(const Model& model, std::size_t bus, const Installation& installation);
std::string generate_eds(const Model& model, const Role& role, const Device& device,
                         const Installation& installation);
std::string generate_page(const Model& model, const Installation& installation);
std::string generate_json(const Model& model);

/// A digest of all that the module is made from. Two models have the same one if their C++ differs
/// only by name or bit rate. Working it out needs no Python.
std::string fingerprint(const Model& model);

}  // namespace cw
