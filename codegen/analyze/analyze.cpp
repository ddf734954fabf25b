#include "codegen/analyze/analyze.hpp"

#include <fmt/format.h>

#include <array>

#include "codegen/analyze/expr/evaluate.hpp"
#include "codegen/analyze/passes.hpp"
#include "codegen/analyze/verification/variant_changes.hpp"
#include "codegen/model/limits.hpp"
#include "codegen/parse/extends.hpp"
#include "codegen/support/failure.hpp"
#include "codegen/support/files.hpp"

namespace cw {
namespace {

constexpr std::array kPasses = {
    read_header,         read_parameters,      read_tables,      read_enums,      read_buses,
    read_uses,           read_roles,           bring_roles,      read_devices,    read_objects,
    read_messages,       add_service_messages, read_pdos,        check_layouts,   read_states,
    declare_requests,    read_behaviour,       check_states,     mark_flows,      warn_of_bursts,
    read_wires,          read_shared_lets,     bring_properties, read_properties, bind_messages,
    check_identifiers,   read_hazards,         read_simulation,  read_audit,      read_notes,
    check_parameter_use,
};

/// Loads a model and the models that it uses.
class Loader {
 public:
  Loader(const Installation& installation, Diagnostics& diagnostics)
      : installation_(installation), diagnostics_(diagnostics) {}

  Model load(const fs::path& path, const yaml::Node* changes) {
    const yaml::Document document =
        yaml::read_with_bases(path, changes, installation_, diagnostics_);
    Context context{*document.root, lists_, diagnostics_};
    context.model.files = document.files;
    context.load_used = [this](const yaml::Node& reference, const yaml::Node* with) {
      return load_used(reference, with);
    };
    open_.push_back(path);
    for (const auto pass : kPasses) {
      diagnostics_.attempt([&] { at_place(document.root->location, [&] { pass(context); }); });
    }
    open_.pop_back();
    if (diagnostics_.errors() == 0 && !document.bases.empty()) {
      context.model.variant_changes = variant_changes(document);
    }
    return std::move(context.model);
  }

 private:
  Model load_used(const yaml::Node& reference, const yaml::Node* changes) {
    const fs::path path = yaml::find_named_model(reference, installation_);
    for (const fs::path& outer : open_) {
      if (std::error_code unknown; fs::equivalent(outer, path, unknown)) {
        throw ModelError(reference.location,
                         fmt::format("'{}' uses itself", path.filename().string()),
                         "one of these models must stand alone");
      }
    }
    if (++loaded_ > limits::kUses) {
      throw ModelError(reference.location,
                       fmt::format("more than {} models are used in all", limits::kUses),
                       "use fewer");
    }
    const std::size_t errors = diagnostics_.errors();
    try {
      Model model = load(path, changes);
      return diagnostics_.errors() == errors ? model : throw AlreadyReported{};
    } catch (const Failure& failure) {
      throw ModelError(reference.location, failure.what(), "check the file's permissions");
    }
  }

  const Installation& installation_;
  Diagnostics& diagnostics_;
  SharedLists lists_;
  std::vector<fs::path> open_;
  std::size_t loaded_ = 0;
};

}  // namespace

std::optional<Model> load_model(const fs::path& path, const Installation& installation,
                                Diagnostics& diagnostics) {
  std::optional<Model> model;
  try {
    diagnostics.attempt([&] { model = Loader{installation, diagnostics}.load(path, nullptr); });
  } catch (const Diagnostics::TooMany&) {
    return std::nullopt;
  }
  if (diagnostics.errors() > 0) {
    model.reset();
  }
  return model;
}

}  // namespace cw
