#include "codegen/analyze/verification/observer_scope.hpp"

#include <fmt/format.h>

#include "codegen/analyze/roles/role_scope.hpp"

namespace cw {
namespace {

std::array<std::pair<const std::vector<Port>*, Slot::Of>, 4> ports_of(const Role& role) {
  return {{{&role.outputs, Slot::Of::output},
           {&role.inputs, Slot::Of::input},
           {&role.variables, Slot::Of::variable},
           {&role.config, Slot::Of::config}}};
}

}  // namespace

ObserverScope::ObserverScope(Context& context, Observer& observer)
    : LiveScope(context, observer), observer_(observer) {
  for (const yaml::Entry* let : context.shared_lets) {
    define_let(*let);
  }
}

void ObserverScope::add_lets(const yaml::Node* lets, Names& names) {
  context().for_each(lets, [&](const yaml::Entry& entry) {
    names.declare(entry);
    define_let(entry);
  });
}

std::optional<Value> ObserverScope::find(const Syntax& name) {
  const std::vector<Role>& roles = context().model.roles;
  if (const auto index = name.member.empty() ? std::nullopt : index_of(roles, name.word)) {
    roles_.insert(*index);
    for (const auto& [ports, of] : ports_of(roles[*index])) {
      if (auto value = find_port(*ports, name.member, of, *index)) {
        return value;
      }
    }
    for (const Setting& let : roles[*index].lets) {
      if (let.target == name.member) {
        throw ModelError(name.location, "a property or scenario cannot use a role's 'let'",
                         "spell the condition out, so that a slip in the role cannot hide itself");
      }
    }
  }
  const std::string path = name.member.empty() ? name.word : name.word + "." + name.member;
  if (auto value = find_port(observer_.inputs, path, Slot::Of::input)) {
    return value;
  }
  return LiveScope::find(name);
}

std::vector<std::string> ObserverScope::names() const {
  std::vector<std::string> all = names_of(observer_.inputs);
  for (const Role& role : context().model.roles) {
    for (const auto& group : ports_of(role)) {
      for (const Port& port : *group.first) {
        all.push_back(role.name + "." + port.name);
      }
    }
  }
  const std::vector<std::string> more = LiveScope::names();
  all.insert(all.end(), more.begin(), more.end());
  return all;
}

Extent ObserverScope::extent_of(const Syntax& name) const {
  const std::vector<Role>& roles = context().model.roles;
  if (name.member.empty()) {
    return Extent::of(observer_.inputs, name.word);
  }
  if (const auto index = index_of(roles, name.word)) {
    for (const auto& group : ports_of(roles[*index])) {
      if (const Extent extent = Extent::of(*group.first, name.member); extent.count > 0) {
        return extent;
      }
    }
  }
  return LiveScope::extent_of(name);
}

Expr ObserverScope::is_in(const Syntax& role, const Syntax& state) {
  const std::vector<Role>& roles = context().model.roles;
  if (!role.is_bare_name()) {
    throw ModelError(role.location, "'is' tests the state of a role", "compare a value with ==");
  }
  const std::size_t index = context().find(roles, "role", role.word, role.location);
  roles_.insert(index);
  return ir::read_flag(
      {Slot::Of::state, find_state(roles[index], state.source, state.location, context()), index});
}

void ObserverScope::note_message(std::size_t message, const Location& /*use*/) {
  senders_.insert(context().model.messages[message].sender);
}

std::size_t ObserverScope::add_probe(Formula formula) {
  auto& probes = observer_.probes;
  const auto twin = std::find_if(probes.begin(), probes.end(), [&](const Formula& probe) {
    return same(probe.expr, formula.expr);
  });
  const auto index = static_cast<std::size_t>(twin - probes.begin());
  if (twin == probes.end()) {
    probes.push_back(std::move(formula));
  }
  return index;
}

}  // namespace cw
