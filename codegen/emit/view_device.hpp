// The glue between a role's data and the CANopen services that it uses.
#pragma once

#include "codegen/emit/view_logic.hpp"

namespace cw {

/// The member of the node's data that holds a device's services.
std::string device_member(std::size_t device);

Json device_view(const Model& model, const Role& role, std::size_t device, LogicView& logic);

}  // namespace cw
