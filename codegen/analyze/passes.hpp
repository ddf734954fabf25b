// The passes that build a model. analyze.cpp runs them in order.
#pragma once

#include "codegen/analyze/context.hpp"

namespace cw {

void read_header(Context& context);
void read_notes(Context& context);
void read_enums(Context& context);
void read_parameters(Context& context);
void read_tables(Context& context);
void check_parameter_use(Context& context);
void read_buses(Context& context);
void read_uses(Context& context);
void read_roles(Context& context);
void bring_roles(Context& context);
void read_devices(Context& context);
void read_objects(Context& context);
void read_messages(Context& context);
void add_service_messages(Context& context);
void read_pdos(Context& context);
void check_layouts(Context& context);
void check_identifiers(Context& context);
void read_states(Context& context);
void declare_requests(Context& context);
void read_behaviour(Context& context);
void check_states(Context& context);
void mark_flows(Context& context);
void warn_of_bursts(Context& context);
void read_wires(Context& context);
void bind_messages(Context& context);
void read_shared_lets(Context& context);
void bring_properties(Context& context);
void read_properties(Context& context);
void read_hazards(Context& context);
void read_simulation(Context& context);
void read_audit(Context& context);

}  // namespace cw
