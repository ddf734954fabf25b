#include "codegen/emit/traces.hpp"

#include <fmt/format.h>

#include "codegen/support/strings.hpp"

namespace cw {
namespace {

template <class Items>
void add_items(std::vector<Traced>& all, const std::string& noun, const std::string& prefix,
               const Items& items) {
  for (const Item& item : items) {
    all.push_back({noun, prefix + item.name, &item.trace});
  }
}

void add_lets(std::vector<Traced>& all, const std::string& prefix,
              const std::vector<Setting>& lets) {
  for (const Setting& let : lets) {
    all.push_back({"definition", prefix + let.target, &let.trace});
  }
}

void add_role(std::vector<Traced>& all, const Model& model, const Role& role) {
  const std::string prefix = role.name + ".";
  add_items(all, "input", prefix, role.inputs);
  add_items(all, "output", prefix, role.outputs);
  add_items(all, "variable", prefix, role.variables);
  add_items(all, "start-up value", prefix, role.config);
  add_lets(all, prefix, role.lets);
  add_items(all, "state", prefix, role.states);
  for (const Transmission& sent : role.transmissions) {
    all.push_back({"sending of", model.messages[sent.message].name, &sent.trace});
  }
  for (const Transition& transition : role.transitions) {
    all.push_back({"transition",
                   fmt::format("{} {}", role.name, position_of(transition, role.transitions) + 1),
                   &transition.trace});
  }
}

/// With each number padded to one length.
std::string sorting_key(const std::string& section) {
  std::string key;
  std::string digits;
  for (const char c : section + " ") {
    if (is_digit(c)) {
      digits += c;
    } else {
      key += (digits.empty() ? "" : fmt::format("{:0>20}", digits)) + c;
      digits.clear();
    }
  }
  return key;
}

}  // namespace

std::vector<Traced> gather_traces(const Model& model) {
  std::vector<Traced> all{{"model", model.name, &model.trace}};
  add_items(all, "parameter", "", model.parameters);
  add_items(all, "bus", "", model.buses);
  for (const auto& enumeration : model.enumerations) {
    all.push_back({"list", enumeration->name, &enumeration->trace});
  }
  add_items(all, "message", "", model.messages);
  for (const Message& message : model.messages) {
    add_items(all, "signal", message.name + ".", message.signals);
  }
  add_items(all, "role", "", model.roles);
  for (const Role& role : model.roles) {
    add_role(all, model, role);
  }
  add_lets(all, "", model.lets);
  add_items(all, "property", "", model.properties);
  add_items(all, "scenario", "", model.scenarios);
  add_items(all, "hardware", "", model.hardware);
  add_items(all, "note", "", model.notes);
  return all;
}

bool section_precedes(const std::string& a, const std::string& b) {
  return std::pair{sorting_key(a), a} < std::pair{sorting_key(b), b};
}

}  // namespace cw
