// The property monitors, the simulator's wiring, the audit's conditions, and the module that hands
// them to the host tools.
#include <fmt/format.h>

#include "codegen/emit/cpp_text.hpp"
#include "codegen/emit/view_logic.hpp"

namespace cw {
namespace {

/// In the order of `cw::module::System::observer`.
std::vector<const Observer*> all_observers(const Model& model) {
  std::vector<const Observer*> all;
  for (const Observer& monitor : model.monitors) {
    all.push_back(&monitor);
  }
  all.insert(all.end(), {&model.bench, &model.auditor});
  return all;
}

std::string observer_namespace(const Model& model, std::size_t index) {
  if (index < model.roles.size()) {
    return cpp::identifier("of_" + model.roles[index].name);
  }
  return std::array{"together", "bench", "audit"}.at(index - model.roles.size());
}

Json property_view(const Property& property, LogicView& logic) {
  const std::string name = cpp::identifier(property.name);
  const std::string condition = logic.writer().condition(property.condition.expr);
  const bool is_timed = property.form == Property::Form::whenever;
  std::string finding = "cw::reached(" + condition + ")";
  if (property.form == Property::Form::always) {
    finding = fmt::format("cw::always({}, {})", condition,
                          logic.writer().condition(property.trigger.expr));
  } else if (is_timed) {
    finding =
        fmt::format("cw::responds(d.owed.{}, {}, {}, {})", name,
                    logic.writer().condition(property.trigger.expr), condition, property.within);
    logic.save_age("d.owed." + name, property.within);
    logic.save_flag("d.owed." + name + ".running");
  }
  if (property.stays) {
    finding = fmt::format("cw::stays(d.has_responded.{}, {}, {}, {})", name,
                          logic.writer().condition(property.trigger.expr), condition, finding);
    logic.save_flag("d.has_responded." + name);
  }
  return {{"name", name},
          {"comment", cpp::comment_lines(property.name + ": " + Model::describe(property))},
          {"finding", finding},
          {"is_timed", is_timed},
          {"stays", property.stays},
          {"within", property.within}};
}

Json observer_view(const Model& model, const Observer& observer, std::size_t index) {
  LogicView logic{model, observer, nullptr};
  Json view = {{"namespace", observer_namespace(model, index)},
               {"properties", each(observer.properties,
                                   [&](std::size_t property) {
                                     return property_view(model.properties[property], logic);
                                   })},
               {"probes", each(observer.probes, [&](const Formula& probe) {
                  return Json{{"comment", cpp::comment_lines(probe.text)},
                              {"code", logic.writer().number(probe.expr, Word::i64)}};
                })}};
  view["logic"] = logic.finish();
  return view;
}

template <class Items>
Json struct_view(const std::string& type, const Items& fields) {
  return {{"type", type},
          {"fields", each(fields, [](const auto& field) { return cpp::Field{field}.member(); })}};
}

Json role_names(const Model& model) {
  return each(model.roles, [](const Role& role) { return cpp::identifier(role.name); });
}

}  // namespace

Json monitors_view(const Model& model) {
  Json observers = Json::array();
  for (const Observer* observer : all_observers(model)) {
    observers.push_back(observer_view(model, *observer, observers.size()));
  }
  return {{"roles", role_names(model)}, {"observers", observers}};
}

Json module_view(const Model& model) {
  Json view = {{"roles", role_names(model)}, {"observers", Json::array()}};
  for (std::size_t i = 0; i < all_observers(model).size(); ++i) {
    view["observers"].push_back(observer_namespace(model, i));
  }
  view["messages"] = each(model.messages, [](const Message& message) {
    return struct_view("messages::" + cpp::type_name(message.name), message.signals);
  });
  view["ports"] = Json::array();
  for (const Role& role : model.roles) {
    const std::string name = cpp::identifier(role.name);
    view["ports"].push_back(struct_view(name + "::Inputs", role.inputs));
    view["ports"].push_back(struct_view(name + "::Outputs", role.outputs));
    view["ports"].push_back(struct_view(name + "::Variables", role.variables));
    view["ports"].push_back(struct_view(name + "::Config", role.config));
  }
  return view;
}

}  // namespace cw
