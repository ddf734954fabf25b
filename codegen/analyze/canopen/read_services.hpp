// Reads the services that a device has only if it asks for them.
#pragma once

#include "codegen/analyze/canopen/device_builder.hpp"

namespace cw {

void read_optional_services(const DeviceBuilder& builder);
void add_service_emergencies(const DeviceBuilder& builder);

/// Gives each value that 1010h or LSS saves a place in the role's record. The dictionary must be
/// whole.
void add_saved_values(const DeviceBuilder& builder);

}  // namespace cw
