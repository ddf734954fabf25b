// Reads what each role does: its outputs, what it sends, and its transitions.
#include <fmt/format.h>

#include "codegen/analyze/canopen/read_requests.hpp"
#include "codegen/analyze/expr/evaluate.hpp"
#include "codegen/analyze/parts/parts.hpp"
#include "codegen/analyze/passes.hpp"
#include "codegen/analyze/roles/read_logs.hpp"
#include "codegen/analyze/roles/read_transitions.hpp"

namespace cw {
namespace {

using yaml::Entry;

class BehaviourReader {
 public:
  BehaviourReader(std::size_t index, Context& context)
      : index_(index),
        context_(context),
        scope_(context, index),
        role_(scope_.role()),
        sources_(context.state_sources[index]) {}

  void read() {
    PartSplicers parts{scope_};
    gather_object_values(scope_);
    for (std::size_t state = 0; state < sources_.size(); ++state) {
      gather_outputs(state);
      context_.for_each(sources_[state].find("sends"),
                        [&](const Entry& entry) { gather_signals(entry, state); });
    }
    for (std::size_t state = 0; state < sources_.size(); ++state) {
      if (!scope_.in_state(state,
                           [&] { return read_transitions(sources_[state], state, scope_); })) {
        context_.incomplete_roles.insert(index_);
      }
    }
    role_.output_values.resize(role_.outputs.size());
    for (std::size_t i = 0; i < role_.outputs.size(); ++i) {
      context_.diagnostics.attempt([&] { role_.output_values[i] = scope_.output_code(i); });
    }
    read_device_behaviour(scope_);
    gather_sending_actions();
    for (auto& [message, transmission] : transmissions_) {
      transmission.message = message;
      fill(transmission);
      role_.transmissions.push_back(transmission);
    }
    read_logs(sources_.front().find("logs"), scope_);
    parts.finish();
    scope_.finish();
  }

 private:
  void gather_outputs(std::size_t state) {
    context_.for_each(sources_[state].find("outputs"), [&](const Entry& entry) {
      for (const std::size_t output : context_.find_all(role_.outputs, "output", entry)) {
        if (role_.outputs[output].of_part) {
          throw ModelError(entry.location, fmt::format("'{}' belongs to a part", entry.key),
                           "wire the part's inputs under 'parts'");
        }
        const Entry* value = state == 0 ? entry.value->find("value") : &entry;
        if (value != nullptr) {
          scope_.add_output_source(output, {state, value->value.get()});
        }
      }
    });
  }

  Transmission& transmission_of(std::size_t message, const Location& location) {
    return transmissions_.try_emplace(message, Transmission{message, location, {}, {}, {}})
        .first->second;
  }

  void gather_signals(const Entry& sent, std::size_t state) {
    const std::size_t index = scope_.own_message(sent.key, sent.location, false);
    const Message& message = context_.model.messages[index];
    Transmission& transmission = transmission_of(index, sent.location);
    yaml::Node rest;  // The keys that are not signals.
    for (const Entry& entry : yaml::entries_of(sent.value.get())) {
      const bool is_setting = state == 0 && indices_of(message.signals, entry.key).empty() &&
                              (entry.key == "while" || entry.key == "doc" || entry.key == "ref" ||
                               entry.key == "assumed");
      if (is_setting) {
        rest.entries.push_back(entry);
      } else if (!context_.diagnostics.attempt([&] { gather_signal(entry, index, state); })) {
        context_.broken.insert(closest(entry.key, names_of(message.signals)).value_or(entry.key));
      }
    }
    if (state == 0) {
      transmission.trace = yaml::trace_of(rest);
      if (const Entry* condition = rest.find("while")) {
        conditions_[index] = condition->value.get();
      }
    }
  }

  void gather_signal(const Entry& entry, std::size_t message, std::size_t state) {
    const std::vector<Signal>& signals = context_.model.messages[message].signals;
    for (const std::size_t index : context_.find_all(signals, "signal", entry)) {
      if (signals[index].constant) {
        throw ModelError(entry.location, fmt::format("signal '{}' is a constant", entry.key),
                         "remove this, or turn the signal's 'constant' into a 'default'");
      }
      if (signals[index].counter || signals[index].checksum) {
        throw ModelError(entry.location, fmt::format("the node fills in '{}' by itself", entry.key),
                         "remove this");
      }
      scope_.add_signal_source({message, index}, {state, entry.value.get()});
    }
  }

  void gather_sending_actions() {
    const auto gather = [&](const std::vector<Action>& actions) {
      for (const Action& action : actions) {
        if (action.verb == Action::Verb::send &&
            context_.model.messages[action.target].service == Message::Service::none) {
          transmission_of(action.target, action.value.location);
          triggered_.insert(action.target);
        }
      }
    };
    for (std::size_t state = 0; state < sources_.size(); ++state) {
      gather(role_.states[state].entry);
      gather(role_.states[state].exit);
    }
    for (const Transition& transition : role_.transitions) {
      gather(transition.actions);
    }
  }

  void fill(Transmission& transmission) {
    Diagnostics& diagnostics = context_.diagnostics;
    const Message& message = context_.model.messages[transmission.message];
    transmission.condition.expr = ir::flag(true);
    if (const auto node = conditions_.find(transmission.message); node != conditions_.end()) {
      diagnostics.attempt([&] { transmission.condition = read_condition(*node->second, scope_); });
    }
    for (std::size_t signal = 0; signal < message.signals.size(); ++signal) {
      diagnostics.attempt([&] {
        transmission.signals.push_back(
            scope_.signal_code({transmission.message, signal}, transmission.location));
        if (message.signals[signal].counter) {
          transmission.count = transmission.signals.back().expr->slot.index;
        }
      });
    }
    if (!message.period && triggered_.count(transmission.message) == 0 &&
        diagnostics.errors() == 0) {
      diagnostics.warning(transmission.location, fmt::format("'{}' is never sent", message.name),
                          "give the message an 'every', or a transition a 'send'");
    }
  }

  std::size_t index_;
  Context& context_;
  RoleScope scope_;
  Role& role_;
  const std::vector<yaml::Mapping>& sources_;
  std::map<std::size_t, Transmission> transmissions_;
  std::map<std::size_t, const yaml::Node*> conditions_;
  std::set<std::size_t> triggered_;
};

}  // namespace

void read_behaviour(Context& context) {
  for (std::size_t role = 0; role < context.state_sources.size(); ++role) {
    BehaviourReader{role, context}.read();
  }
}

}  // namespace cw
