#include "tools/verify/prove/static_facts.hpp"

#include <fmt/format.h>

#include "tools/verify/prove/induction.hpp"

namespace cw::prove {
namespace {

/// Gives each slot a symbol that can have any value. Symbols with another `tag` are unrelated.
Translator::Reader free_reader(z3::context& z, const std::string& tag) {
  return [&z, tag](const Slot& slot) {
    return z.int_const(
        fmt::format("{}!{}!{}!{}", tag, static_cast<int>(slot.of), slot.owner, slot.index).c_str());
  };
}

}  // namespace

bool is_tautology(const Model& model, const Property& property, const Deadline& deadline) {
  z3::context z;
  UninterpretedFunctions uninterpreted{z};
  Translator view{z, uninterpreted, model.monitors[model.monitor_of(property)],
                  free_reader(z, "any")};
  return is_ruled_out(uninterpreted, {},
                      view.flag(property.trigger.expr) && !view.flag(property.condition.expr),
                      deadline);
}

std::vector<bool> states_open_to_own_peers(const Model& model, std::size_t role,
                                           const Deadline& deadline) {
  z3::context z;
  UninterpretedFunctions uninterpreted{z};
  const Role& own = model.roles[role];
  const auto read = [&](const Slot& slot) {
    const Term free = free_reader(z, "own")(slot);
    const Role* sender =
        slot.of == Slot::Of::signal ? &model.roles[model.messages[slot.owner].sender] : nullptr;
    for (std::size_t i = 0; sender != nullptr && i < sender->transmissions.size(); ++i) {
      // Each signal may come from another moment of its sender, or not have come at all.
      if (const Transmission& sent = sender->transmissions[i]; sent.message == slot.owner) {
        Translator theirs{z, uninterpreted, *sender, free_reader(z, free.to_string())};
        const bool is_paged = model.messages[slot.owner].may_lack(slot.index);
        const Slot heard = is_paged ? Slot{Slot::Of::signal_heard, slot.index, slot.owner}
                                    : Slot{Slot::Of::heard, 0, slot.owner};
        return z3::ite(as_flag(free_reader(z, "own")(heard)),
                       theirs.code(sent.signals[slot.index].expr), z.int_val(0));
      }
    }
    return Term{free};
  };
  Translator view{z, uninterpreted, own, read};
  std::vector<const Transition*> possible;
  for (const Transition& transition : own.transitions) {
    // A device's frames can come under another ID, so what it stores is not only its sender's.
    if (transition.target &&
        (!own.devices.empty() ||
         !is_ruled_out(uninterpreted, {}, view.flag(transition.guard), deadline))) {
      possible.push_back(&transition);
    }
  }
  std::vector<bool> open(own.states.size());
  own.mark_entered(0, open);
  for (std::vector<bool> before; before != open;) {
    before = open;
    for (const Transition* transition : possible) {
      if (open[transition->source]) {
        own.mark_entered(transition->target.value(), open);
      }
    }
  }
  return open;
}

}  // namespace cw::prove
