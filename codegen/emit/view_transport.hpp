// A role's identifiers that rest on start-up values, and its J1939 transfers.
#pragma once

#include "codegen/emit/cpp_expr.hpp"
#include "codegen/emit/views.hpp"

namespace cw {

Json moved_ids_view(const Model& model, const Role& role, cpp::ExprWriter& writer);
Json channels_view(const Model& model, const Role& role, cpp::ExprWriter& writer);

}  // namespace cw
