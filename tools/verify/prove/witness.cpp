#include "tools/verify/prove/witness.hpp"

#include <set>

#include "codegen/model/limits.hpp"
#include "tools/verify/prove/induction.hpp"

namespace cw::prove {
namespace {

class WitnessSearch {
 public:
  WitnessSearch(RoleEncoding& encoding, const TransitionSystem& system, const Deadline& deadline)
      : encoding_(encoding),
        state_(encoding.state()),
        system_(system),
        deadline_(deadline),
        solver_(state_.z, z3::solver::simple{}) {}

  bool follow(const Path& path, const Term& goal) {
    std::vector<Term> parts;
    for (const Term& condition : path) {
      const UnrolledState point{state_.z, system_, std::to_string(unrolled_.size())};
      parts.push_back(unrolled_.empty() ? point.is_first() : point.follows(unrolled_.back()));
      unrolled_.push_back(point);
      // Skip conditions on uninterpreted calls: the search invented their results, which may be
      // wrong.
      for (unsigned i = 0; condition.is_and() && i < condition.num_args(); ++i) {
        if (UninterpretedFunctions::calls_in({condition.arg(i)}).empty()) {
          parts.push_back(point.of(condition.arg(i)));
        }
      }
    }
    parts.push_back(unrolled_.back().of(goal));
    solver_.add(all_of(state_.z, parts));
    std::vector<Term> crcs;
    for (const Term& call : UninterpretedFunctions::calls_in(parts)) {
      if (state_.uninterpreted.is_crc(call)) {
        crcs.push_back(call);
      } else {
        solver_.add(call == state_.uninterpreted.meaning(call));
      }
    }
    keep_text_printable();
    std::vector<Term> preferences = usual_choices();
    return satisfy_most(preferences) && settle_crcs(crcs, preferences);
  }

  [[nodiscard]] Witness witness() {
    const Role& role = state_.role;
    const auto codes_of = [&](const std::vector<Port>& ports, const std::vector<Cell>& cells) {
      std::vector<PortCode> codes;
      for (std::size_t i = 0; i < ports.size(); ++i) {
        codes.push_back({state_.index, i, value(state_.now()[cells[i]], 0, 0)});
      }
      return codes;
    };
    Scenario run = lone_start(state_.model, state_.index, codes_of(role.inputs, state_.inputs));
    run.config = codes_of(role.config, state_.config);
    for (const auto& [variable, stored] : state_.first_stored) {
      run.steps.back().signals.push_back({variable, value(stored, 0, 0)});
    }
    const std::size_t first_event = run.steps.size();
    for (std::size_t point = 1; point < unrolled_.size(); ++point) {
      const Values values = [&](const Term& term) { return value(term, point - 1, point); };
      append_steps(run.steps, encoding_.events().steps(values));
    }
    std::vector<Term> end;
    for (const auto& variable : system_.variables) {
      end.push_back(model_.value().eval(unrolled_.back().of(variable.now), true));
    }
    return {run, first_event, end};
  }

 private:
  /// What is outside the slice keeps its initial or usual value.
  std::int64_t value(const Term& term, std::size_t state, std::size_t choices) {
    const TransitionSystem& whole = encoding_.system();
    const auto placed = [&](const Term& part) {
      return unrolled_[choices].of(part, unrolled_[state]);
    };
    const Term of_start = whole.at_start(placed(whole.with_usual_choices(placed(term))));
    return code_of(model_.value().eval(whole.with_usual_choices(unrolled_[0].of(of_start)), true));
  }

  /// Prefers printable text, so that a scenario file can contain it.
  void keep_text_printable() {
    const auto restrict = [&](const std::vector<Port>& ports, const std::vector<Cell>& cells) {
      for (std::size_t i = 0; i < ports.size(); ++i) {
        for (std::size_t at = 0; ports[i].type.kind == Kind::text && at < unrolled_.size(); ++at) {
          const Term code = unrolled_[at].of(state_.now()[cells[i]]);
          const auto is = [&](const Rational& text) { return code == number(state_.z, text); };
          text_preferences_.push_back(is(ports[i].initial) || is(text_code("A")) ||
                                      is(text_code("B")));
        }
      }
    };
    restrict(state_.role.inputs, state_.inputs);
    restrict(state_.role.config, state_.config);
  }

  std::vector<Term> usual_choices() {
    std::vector<Term> preferences;
    for (std::size_t at = 0; at < unrolled_.size(); ++at) {
      for (const auto& choice : system_.choices) {
        if (system_.covers(choice.usual)) {
          preferences.push_back(
              unrolled_[at].of(choice.value == choice.usual, unrolled_[at == 0 ? 0 : at - 1]));
        }
      }
    }
    preferences.insert(preferences.end(), text_preferences_.begin(), text_preferences_.end());
    return preferences;
  }

  /// Satisfies as many preferences as it can, dropping the first of each conflicting set.
  bool satisfy_most(std::vector<Term>& preferences) {
    while (true) {
      const z3::check_result result = solve(solver_, deadline_, preferences);
      if (result == z3::sat) {
        model_ = solver_.get_model();
        return true;
      }
      std::set<unsigned> core;
      for (const Term& preference :
           result == z3::unsat ? solver_.unsat_core() : z3::expr_vector{state_.z}) {
        core.insert(preference.id());
      }
      const auto first =
          std::find_if(preferences.begin(), preferences.end(),
                       [&](const Term& preference) { return core.count(preference.id()) != 0; });
      if (first == preferences.end()) {
        return false;
      }
      preferences.erase(first);
    }
  }

  /// Tells the solver each CRC's real result for the operands that it chose, and asks it to keep
  /// those operands. Repeats until all CRCs in the model are right.
  bool settle_crcs(const std::vector<Term>& crcs, std::vector<Term>& preferences) {
    while (true) {
      bool is_right = true;
      for (const Term& call : crcs) {
        z3::expr_vector operands{state_.z};
        std::vector<Term> picks;
        for (unsigned i = 0; i < call.num_args(); ++i) {
          operands.push_back(model_.value().eval(call.arg(i), true));
          picks.push_back(call.arg(i) == operands.back());
        }
        const Term ground = call.decl()(operands);
        const Term fact = ground == state_.uninterpreted.meaning(ground);
        solver_.add(fact);
        preferences.push_back(all_of(state_.z, picks));
        is_right = is_right && model_.value().eval(fact, true).is_true();
      }
      if (is_right || !satisfy_most(preferences)) {
        return is_right;
      }
    }
  }

  RoleEncoding& encoding_;
  RoleState& state_;
  const TransitionSystem& system_;
  const Deadline& deadline_;
  z3::solver solver_;
  std::vector<UnrolledState> unrolled_;
  std::vector<Term> text_preferences_;
  std::optional<z3::model> model_;
};

}  // namespace

Scenario lone_start(const Model& model, std::size_t role, const std::vector<PortCode>& inputs) {
  Step silence;
  silence.verb = Step::Verb::silence;
  for (const Message& message : model.messages) {
    silence.messages.push_back(position_of(message, model.messages));
  }
  Step set;
  set.verb = Step::Verb::set;
  std::copy_if(
      inputs.begin(), inputs.end(), std::back_inserter(set.ports), [&](const PortCode& ref) {
        return ref.code != model.input(ref).initial.to_int64() || model.wire_to(ref) != nullptr;
      });
  Step reset;
  reset.verb = Step::Verb::reset;
  reset.role = role;
  Scenario scenario;
  scenario.wired = false;
  for (const Step& step : {silence, set, reset}) {
    if (!step.messages.empty() || !step.ports.empty() || step.verb == Step::Verb::reset) {
      scenario.steps.push_back(step);
    }
  }
  return scenario;
}

void append_steps(std::vector<Step>& steps, const std::vector<Step>& more) {
  for (Step step : more) {
    if (step.verb == Step::Verb::wait && steps.back().verb == Step::Verb::wait) {
      step.duration += steps.back().duration;
      steps.pop_back();
    }
    step.duration = std::min(step.duration, limits::kLongestTime);
    steps.push_back(step);
  }
}

std::optional<Witness> witness_for(RoleEncoding& encoding, const TransitionSystem& system,
                                   const Path& path, const Term& goal, const Deadline& deadline) {
  WitnessSearch search{encoding, system, deadline};
  return !path.empty() && search.follow(path, goal) ? std::optional{search.witness()}
                                                    : std::nullopt;
}

}  // namespace cw::prove
