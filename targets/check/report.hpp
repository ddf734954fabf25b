// A check's result, for people and for programs.
#pragma once

#include "targets/check/result.hpp"

namespace cw::check {

std::string report_text(const Model& model, const Replayer& replayer, const Result& result);
std::string report_json(const Model& model, const Replayer& replayer, const Result& result);

}  // namespace cw::check
