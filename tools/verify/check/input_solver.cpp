#include "tools/verify/check/input_solver.hpp"

#include <fmt/format.h>

#include "tools/verify/explore/data_flow.hpp"
#include "tools/verify/prove/induction.hpp"

namespace cw::check {

using explore::Source;
using prove::Term;

/// For one query, and for all, in Z3's units. A limit on work, unlike one on time, gives the same
/// answers on every machine.
constexpr unsigned kMostWork = 200'000;
constexpr double kMostWorkInAll = 10'000'000;

class InputSolver::Work {
 public:
  explicit Work(const Model& model) : model_(model), flow_(model, false), uninterpreted_(z_) {
    std::set<const ExprNode*> guards;
    for (const Role& role : model.roles) {
      const std::size_t index = position_of(role, model.roles);
      for (const Transition& transition : role.transitions) {
        guards.insert(transition.guard.get());
        add_question(term_of({transition.guard, index}), {{index, transition.source}});
      }
      for (std::size_t i = 0; i < role.outputs.size(); ++i) {
        const Term value = prove::as_number(term_of({role.output_values[i], index}));
        add_question(value != prove::number(z_, role.outputs[i].initial));
      }
    }
    for (const Source& condition : flow_.conditions()) {
      if (condition.expr->is_flag && guards.count(condition.expr.get()) == 0) {
        add_question(term_of(condition));
      }
    }
    const Observer& monitor = model.monitors.back();
    const auto of_all = [&](const Expr& expr) {
      return prove::as_flag(term_of({expr, std::nullopt, &monitor}));
    };
    for (const std::size_t i : monitor.properties) {
      const Property& property = model.properties[i];
      add_question(of_all(property.trigger.expr) && !of_all(property.condition.expr));
    }
    for (const Formula& probe : monitor.probes) {
      add_question(of_all(probe.expr));
    }
    add_written_values();
  }

  Steps moves_in(const explore::Situation& situation) {
    Steps moves;
    for (Question& question : questions_) {
      if (question.while_in &&
          !situation.active[question.while_in->first][question.while_in->second]) {
        continue;
      }
      std::vector<std::int64_t> key;
      for (const Symbol* symbol : question.symbols) {
        key.push_back(symbol->value_in(situation));
      }
      const auto [answer, is_new] = question.answers.try_emplace(key);
      if (is_new && work_done() < kMostWorkInAll) {
        answer->second = solve(question, situation);
      }
      moves.insert(moves.end(), answer->second.begin(), answer->second.end());
    }
    return moves;
  }

 private:
  /// An input or a state of a role.
  struct Symbol {
    Term term;
    std::size_t role;
    Slot slot;
    std::vector<std::int64_t> written;  ///< The codes that the model's author has given the input.

    [[nodiscard]] bool is_input() const { return slot.of == Slot::Of::input; }
    [[nodiscard]] std::int64_t value_in(const explore::Situation& situation) const {
      return is_input() ? situation.inputs[role][slot.index]
                        : std::int64_t{situation.active[role][slot.index]};
    }
  };

  struct Question {
    Term condition;
    std::optional<std::pair<std::size_t, std::size_t>> while_in;  ///< A role and its state.
    std::vector<const Symbol*> symbols;
    std::map<std::vector<std::int64_t>, Steps> answers;  ///< By the values of the symbols.
  };

  using Key = std::tuple<Slot::Of, std::size_t, std::size_t>;

  Term term_of(const Source& source) {
    const Logic& logic =
        source.role ? static_cast<const Logic&>(model_.roles[*source.role]) : *source.monitor;
    const auto reader = [this, source, &logic](const Slot& slot) {
      return read({std::make_shared<const ExprNode>(ExprNode{Op::read, {}, {}, false, slot}),
                   source.role, source.monitor},
                  logic);
    };
    return translators_.try_emplace(&logic, z_, uninterpreted_, logic, reader)
        .first->second.term(source.expr);
  }

  Term unknown() { return z_.int_const(fmt::format("unknown!{}", unknowns_++).c_str()); }

  Term read(const Source& source, const Logic& logic) {
    const Slot& slot = source.expr->slot;
    const auto owner = [&] { return explore::DataFlow::owner_of(source); };
    if (slot.of == Slot::Of::input && model_.wire_to({owner(), slot.index}) != nullptr) {
      return one_of_the_sources(source, {slot.of, owner(), slot.index});
    }
    switch (slot.of) {
      case Slot::Of::input:
      case Slot::Of::state:
        return symbols_
            .try_emplace({slot.of, owner(), slot.index}, Symbol{unknown(), owner(), slot})
            .first->second.term;
      case Slot::Of::config:
        return prove::number(z_, model_.roles[owner()].config[slot.index].type.widen(
                                     config_codes(model_, owner(), {})[slot.index]));
      case Slot::Of::timer: {
        const bool is_silence =
            std::any_of(logic.watches.begin(), logic.watches.end(), [&](const auto& watch) {
              const auto& pages = watch.second.page_timers;
              return watch.second.silence_timer == slot.index ||
                     std::any_of(pages.begin(), pages.end(),
                                 [&](const auto& page) { return page.second == slot.index; });
            });
        return prove::number(z_, is_silence ? 0 : logic.timers[slot.index].limit);
      }
      case Slot::Of::heard:
      case Slot::Of::signal_heard:
      case Slot::Of::arrived:
        return z_.bool_val(true);
      case Slot::Of::output:
      case Slot::Of::variable:
      case Slot::Of::signal:
      case Slot::Of::definition:
        break;
    }
    return one_of_the_sources(source, {slot.of, owner(), slot.index});
  }

  /// A value that rests on itself, as a counter does, is unknown there.
  Term one_of_the_sources(const Source& read, const Key& key) {
    const auto [value, is_new] = values_.try_emplace(key, unknown());
    std::optional<Term> any;
    for (const Source& source : is_new ? flow_.sources_of(read) : std::vector<Source>{}) {
      const Term code = prove::as_number(term_of(source));
      any = any ? z3::ite(unknown() == 0, code, *any) : code;
    }
    return value->second = any.value_or(value->second);
  }

  void add_question(const Term& term,
                    std::optional<std::pair<std::size_t, std::size_t>> while_in = {}) {
    const Term condition = prove::as_flag(term);
    std::set<unsigned> parts;
    prove::for_each_subterm({condition}, [&](const Term& part) { parts.insert(part.id()); });
    Question question{condition, while_in};
    for (const auto& entry : symbols_) {
      if (parts.count(entry.second.term.id()) != 0) {
        question.symbols.push_back(&entry.second);
      }
    }
    if (std::any_of(question.symbols.begin(), question.symbols.end(),
                    [](const Symbol* symbol) { return symbol->is_input(); }) &&
        asked_.emplace(condition.id(), while_in).second) {
      questions_.push_back(question);
    }
  }

  void add_written_values() {
    const auto add = [&](const PortCode& ref) {
      const auto symbol =
          symbols_.find({Slot::Of::input, ref.role.value_or(Slot::kSelf), ref.port});
      if (symbol != symbols_.end()) {
        std::vector<std::int64_t>& written = symbol->second.written;
        if (std::find(written.begin(), written.end(), ref.code) == written.end()) {
          written.push_back(ref.code);
        }
      }
    };
    for (const Property& property : model_.properties) {
      for (const Step& step : property.given) {
        std::for_each(step.ports.begin(), step.ports.end(), add);
      }
    }
    for (const Wire& wire : model_.bench.wires) {
      if (const Expr& value = model_.bench.probes[wire.probe].expr; value->is_constant()) {
        add({wire.role, wire.input, value->range.low.to_int64()});
      }
    }
    for (const Scenario& scenario : model_.scenarios) {
      for (const Step& step : scenario.steps) {
        std::for_each(step.ports.begin(), step.ports.end(), add);
      }
    }
  }

  [[nodiscard]] const Type& type_of(const Symbol& input) const {
    return model_.roles[input.role].inputs[input.slot.index].type;
  }

  Term has_code(const Symbol& symbol, std::int64_t code) {
    return symbol.term == prove::number(z_, symbol.is_input() ? type_of(symbol).widen(code) : code);
  }

  double work_done() {
    const z3::stats counts = solver_.statistics();
    for (unsigned i = 0; i < counts.size(); ++i) {
      if (counts.key(i) == "rlimit count") {
        return counts.is_uint(i) ? counts.uint_value(i) : counts.double_value(i);
      }
    }
    return 0;
  }

  Steps solve(const Question& question, const explore::Situation& situation) {
    Steps moves;
    for (const Term& goal : {question.condition, !question.condition}) {
      solver_.push();
      solver_.set("rlimit", kMostWork);
      solver_.add(goal);
      for (const Term& call : prove::UninterpretedFunctions::calls_in({goal})) {
        solver_.add(uninterpreted_.is_crc(call) ? z_.bool_val(true)
                                                : call == uninterpreted_.meaning(call));
      }
      for (const Symbol* symbol : question.symbols) {
        solver_.add(symbol->is_input() ? prove::is_held_by(type_of(*symbol), symbol->term)
                                       : has_code(*symbol, symbol->value_in(situation)));
      }
      if (solver_.check() == z3::sat) {
        add_moves(question, situation, moves);
      }
      solver_.pop();
    }
    return moves;
  }

  /// Adds the fact if the solver's assertions allow it.
  bool insist_on(const Term& fact) {
    z3::expr_vector assumed{z_};
    assumed.push_back(fact);
    const bool is_allowed = solver_.check(assumed) == z3::sat;
    if (is_allowed) {
      solver_.add(fact);
    }
    return is_allowed;
  }

  /// One move has any values that will do, and one has ordinary values where it can: those that the
  /// model's author has written, or else the middle of the range.
  void add_moves(const Question& question, const explore::Situation& situation, Steps& moves) {
    std::vector<const Symbol*> moved;
    std::copy_if(question.symbols.begin(), question.symbols.end(), std::back_inserter(moved),
                 [&](const Symbol* symbol) {
                   return symbol->is_input() &&
                          !insist_on(has_code(*symbol, symbol->value_in(situation)));
                 });
    const auto move = [&]() -> Step {
      Step step{Step::Verb::set};
      if (!moved.empty() && solver_.check() == z3::sat) {
        const z3::model model = solver_.get_model();
        for (const Symbol* input : moved) {
          step.ports.push_back(
              {input->role, input->slot.index, prove::code_of(model.eval(input->term, true))});
        }
      }
      return step;
    };
    const Step any = move();
    for (const Symbol* input : moved) {
      std::vector<std::int64_t> codes = input->written;
      const Interval& range = type_of(*input).codes;
      codes.push_back(((range.low + range.high) / 2).floor().to_int64());
      (void)std::any_of(codes.begin(), codes.end(),
                        [&](std::int64_t code) { return insist_on(has_code(*input, code)); });
    }
    for (const Step& step : {move(), any}) {
      // A scenario file can hold only printable text.
      if (!step.ports.empty() && std::none_of(moved.begin(), moved.end(), [&](const Symbol* input) {
            return type_of(*input).kind == Kind::text;
          })) {
        moves.push_back(step);
      }
    }
  }

  const Model& model_;
  explore::DataFlow flow_;
  z3::context z_;
  z3::solver solver_{z_, z3::solver::simple{}};
  prove::UninterpretedFunctions uninterpreted_;
  std::map<const Logic*, prove::Translator> translators_;
  std::map<Key, Symbol> symbols_;
  std::map<Key, Term> values_;
  std::size_t unknowns_ = 0;
  std::vector<Question> questions_;
  std::set<std::pair<unsigned, std::optional<std::pair<std::size_t, std::size_t>>>> asked_;
};

InputSolver::InputSolver(const Model& model) : work_(std::make_unique<Work>(model)) {}

InputSolver::~InputSolver() = default;

Steps InputSolver::operator()(const explore::Situation& situation) {
  return work_->moves_in(situation);
}

}  // namespace cw::check
