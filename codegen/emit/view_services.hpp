// The members that a device has only for the services that it asks for.
#pragma once

#include "codegen/emit/views.hpp"

namespace cw {

/// `member` is the device's name in the node's data.
Json optional_services_view(const Device& device, const std::string& member);

}  // namespace cw
