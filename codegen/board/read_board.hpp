// Reads a board's file for one role.
#pragma once

#include <filesystem>

#include "codegen/board/board.hpp"
#include "codegen/model/diagnostics.hpp"

namespace cw {

inline constexpr int kBoardFormat = 1;

/// Gives no board if there was an error. Throws `Failure` if the file cannot be read.
std::optional<Board> load_board(const std::filesystem::path& path, const Model& model,
                                std::size_t role, Diagnostics& diagnostics);

}  // namespace cw
