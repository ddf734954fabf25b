#include "codegen/analyze/analyze.hpp"

#include <array>

#include "codegen/analyze/evaluate.hpp"
#include "codegen/analyze/passes.hpp"
#include "codegen/parse/extends.hpp"

namespace cw {
namespace {

constexpr std::array kPasses = {
    read_header,          read_parameters, read_enums,        read_buses,
    read_roles,           read_devices,    read_objects,      read_messages,
    add_service_messages, read_pdos,       check_layouts,     read_states,
    declare_requests,     read_behaviour,  check_identifiers, check_states,
    read_shared_lets,     read_properties, read_simulation,   read_notes,
    check_parameter_use,
};

}  // namespace

std::optional<Model> load_model(const std::filesystem::path& path, const Installation& installation,
                                Diagnostics& diagnostics) {
  std::optional<Model> model;
  try {
    diagnostics.attempt([&] {
      const yaml::Document document = yaml::read_with_bases(path, installation, diagnostics);
      Context context{*document.root, diagnostics};
      context.model.files = document.files;
      for (const auto pass : kPasses) {
        diagnostics.attempt([&] { at_place(document.root->location, [&] { pass(context); }); });
      }
      model = std::move(context.model);
    });
  } catch (const Diagnostics::TooMany&) {
    return std::nullopt;
  }
  if (diagnostics.errors() > 0) {
    model.reset();
  }
  return model;
}

}  // namespace cw
