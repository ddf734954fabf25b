// Reads the properties, and gives each to the monitor of the role that must keep it.
#include <fmt/format.h>

#include <memory>

#include "codegen/analyze/expr/convert.hpp"
#include "codegen/analyze/expr/evaluate.hpp"
#include "codegen/analyze/passes.hpp"
#include "codegen/analyze/verification/property_cases.hpp"
#include "codegen/analyze/verification/read_hazards.hpp"
#include "codegen/analyze/verification/read_steps.hpp"
#include "codegen/model/limits.hpp"

namespace cw {
namespace {

constexpr std::int64_t kDefaultRecoveryTime = 60'000;

/// Finds the role that must keep a property: the role that the property names, or else the sender
/// of the messages in its condition. `obliged` gets the roles that the condition is about.
std::optional<std::size_t> find_subject(const yaml::Mapping& mapping, const yaml::Node& condition,
                                        Property::Form form, std::set<std::size_t>& obliged,
                                        Context& context) {
  Observer scratch;
  ObserverScope scope{context, scratch};
  const bool sound = context.diagnostics.attempt([&] { read_condition(condition, scope); });
  obliged = scope.roles_named().empty() ? scope.senders_named() : scope.roles_named();
  if (form == Property::Form::whenever) {
    read_condition(*mapping.find("whenever"), scope);
  }
  if (!sound) {
    throw AlreadyReported{};
  }
  if (form == Property::Form::reachable || form == Property::Form::recovers) {
    mapping.refuse({"of"}, "a property that is always about all roles together");
    return std::nullopt;
  }
  std::set<std::size_t> roles = scope.roles_named();
  if (const yaml::Node* of = mapping.find("of")) {
    if (yaml::text_of(*of) == "all") {
      return std::nullopt;
    }
    const std::size_t role = context.find(context.model.roles, "role", *of);
    roles.erase(role);
    if (!roles.empty()) {
      throw ModelError(of->location,
                       fmt::format("the property also looks inside '{}'",
                                   context.model.roles[*roles.begin()].name),
                       "write 'of: all'");
    }
    return role;
  }
  roles.insert(obliged.begin(), obliged.end());
  return roles.size() == 1 ? std::optional{*roles.begin()} : std::nullopt;
}

void read_time(const yaml::Mapping& mapping, Property& property, Context& context) {
  if (property.form != Property::Form::recovers) {
    mapping.refuse({"given"}, "a property other than 'recovers'");
  }
  if (property.form == Property::Form::always || property.form == Property::Form::reachable) {
    mapping.refuse({"within"}, "'always' or 'reachable'");
  } else if (property.form == Property::Form::recovers && mapping.find("within") == nullptr) {
    property.within = kDefaultRecoveryTime;
  } else {
    property.within = constant_milliseconds(mapping.require("within", "0 ms"), context, 0);
    context.model.thresholds.times.push_back(
        property.form == Property::Form::whenever ? property.within : 0);
  }
  property.given = read_steps(mapping.find("given"), nullptr, context);
}

void read_property(const yaml::Entry& entry, std::vector<std::unique_ptr<ObserverScope>>& scopes,
                   Context& context) {
  const std::vector<std::string> forms = {"always", "whenever", "reachable", "recovers"};
  std::vector<std::string> keys = forms;
  keys.insert(keys.end(), {"then", "within", "stays", "of", "given", "guards_against"});
  const yaml::Mapping mapping{entry, "property", keys, context.diagnostics};
  Property property;
  name_item(property, entry, mapping);
  const std::string form = mapping.one_of(forms);
  property.form =
      static_cast<Property::Form>(std::find(forms.begin(), forms.end(), form) - forms.begin());
  if (property.form != Property::Form::whenever) {
    mapping.refuse({"then", "stays"}, "'" + form + "'");
  }
  const yaml::Node& condition = mapping.require(
      property.form == Property::Form::whenever ? "then" : form, "not charger.enable");
  context.diagnostics.attempt([&] { read_time(mapping, property, context); });
  std::set<std::size_t> obliged;
  property.role = find_subject(mapping, condition, property.form, obliged, context);
  read_guarded_hazards(mapping, obliged, property);

  Model& model = context.model;
  const std::size_t monitor = property.role.value_or(model.roles.size());
  property.condition = read_condition(condition, *scopes[monitor]);
  if (property.form == Property::Form::whenever) {
    property.trigger = read_condition(*mapping.find("whenever"), *scopes[monitor]);
  } else {
    const Syntax syntax = parse_expression(condition);
    const bool implies = syntax.form == Syntax::Form::binary && syntax.word == "implies";
    property.trigger.expr =
        implies ? evaluate_condition(syntax.operands[0], *scopes[monitor]) : ir::flag(true);
  }
  // With no time to respond, the response is demanded for as long as the trigger lasts anyway.
  const yaml::Node* stays = mapping.find("stays");
  property.stays = stays != nullptr && yaml::flag_of(*stays) && property.within > 0;
  if (!property.is_goal()) {
    add_cases(property, mapping.find("whenever"), condition, *scopes[monitor]);
  }
  model.monitors[monitor].properties.push_back(model.properties.size());
  model.properties.push_back(std::move(property));
}

}  // namespace

void read_shared_lets(Context& context) {
  context.shared_names = context.parameter_names;
  context.for_each(context.root.find("let"), [&](const yaml::Entry& entry) {
    context.shared_names.declare(entry);
    context.model.lets.push_back(read_let(entry, context.diagnostics));
    context.shared_lets.push_back(&entry);
  });
  Observer scratch;
  ObserverScope scope{context, scratch};
  for (const yaml::Entry* let : context.shared_lets) {
    context.diagnostics.attempt([&] { scope.definitions().get(let->key, let->location); });
  }
}

void read_properties(Context& context) {
  std::vector<std::unique_ptr<ObserverScope>> scopes;
  for (Observer& monitor : context.model.monitors) {
    scopes.push_back(std::make_unique<ObserverScope>(context, monitor));
  }
  Names names;
  for (const Property& brought : context.model.properties) {
    context.diagnostics.attempt([&] { names.declare(brought.name, brought.location); });
  }
  context.for_each(context.root.find("properties"), limits::kProperties, "properties",
                   [&](const yaml::Entry& entry) {
                     names.declare(entry);
                     read_property(entry, scopes, context);
                   });
}

}  // namespace cw
