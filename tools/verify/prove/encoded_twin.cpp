#include "tools/verify/prove/encoded_twin.hpp"

#include <numeric>
#include <utility>

#include "canopen/nmt.hpp"

namespace cw::prove {
namespace {

constexpr std::size_t kMostStates = 500;
constexpr std::int64_t kLongestWaitFollowed = 600'000;

}  // namespace

EncodedTwin::EncodedTwin(RoleInvariants& invariants, const module::Module& code,
                         const Deadline& deadline)
    : model_(invariants.encoding().state().model),
      role_(invariants.encoding().state().index),
      system_(code.make_system()),
      node_(system_->node(role_)),
      monitor_(system_->observer(role_)),
      z_(invariants.encoding().state().z),
      invariants_(invariants),
      deadline_(deadline),
      encoding_(invariants.encoding()),
      state_(encoding_.state()),
      next_(z_, encoding_.system(), "next"),
      first_(quick_solver(z_)),
      step_(quick_solver(z_)),
      possible_(z_.bool_val(true)),
      findings_(state_.monitor.properties.size()),
      coverage_(state_.role) {
  std::vector<Term> all{next_.is_first(), next_.is_next()};
  first_.set("timeout", timeout_for(deadline));
  step_.set("timeout", timeout_for(deadline));
  first_.add(all[0]);
  step_.add(all[1]);
  for (const Expr& value : state_.role.output_values) {
    outputs_.push_back(state_.node_view(state_.now()).term(value));
    all.push_back(next_.of(outputs_.back()));
  }
  for (const std::size_t property : state_.monitor.properties) {
    verdicts_.emplace_back(encoding_.violates(property), encoding_.triggers(property));
    all.push_back(next_.of(verdicts_.back().first || verdicts_.back().second));
  }
  calls_ = UninterpretedFunctions::calls_in(all);
  const auto note = [](void* context, unsigned number) {
    static_cast<EncodedTwin*>(context)->taken_.push_back(number - 1);
  };
  node_.on_transition({note, this});
}

void EncodedTwin::begin_run(std::size_t most_events) {
  last_followed_ = events_ + most_events;
  node_.renew();
}

Term EncodedTwin::is_code(const Term& term, const Type& type, module::Code code) const {
  return term.is_bool() ? term == state_.z.bool_val(code != 0)
                        : term == number(state_.z, type.widen(code));
}

Term EncodedTwin::are_codes(const std::vector<Port>& ports, const std::vector<Cell>& cells,
                            const std::vector<module::Code>& codes) const {
  std::vector<Term> all;
  for (std::size_t i = 0; i < ports.size(); ++i) {
    all.push_back(is_code(state_.now()[cells[i]], ports[i].type, codes[i]));
  }
  return all_of(state_.z, all);
}

const Term& EncodedTwin::primed(const Term& variable) {
  auto found = primed_.find(variable.id());
  return (found != primed_.end() ? found : primed_.emplace(variable.id(), next_.of(variable)).first)
      ->second;
}

Term EncodedTwin::is_event(Events::Sort sort, std::size_t message) const {
  const Events& events = encoding_.events();
  Term any = state_.z.bool_val(false);
  for (const Events::Event& event : events.all()) {
    if (event.sort == sort && event.message == message) {
      any = any || events.selector() == static_cast<int>(position_of(event, events.all()));
    }
  }
  return any;
}

const std::vector<Term>& EncodedTwin::values_of(Events::Sort sort) const {
  const std::vector<Events::Event>& all = encoding_.events().all();
  return std::find_if(all.begin(), all.end(),
                      [&](const Events::Event& event) { return event.sort == sort; })
      ->values;
}

Term EncodedTwin::carries(std::size_t message, MessageData data) {
  const Message& layout = model_.messages[message];
  const std::vector<Term>& codes = encoding_.events().signals_of(message);
  std::vector<Term> all;
  if (layout.least_length) {
    all.push_back(codes.back() ==
                  static_cast<int>(std::min<std::size_t>(data.size(), layout.length)));
  }
  data.resize(std::max<std::size_t>(layout.length, Payload{}.size()));
  for (std::size_t i = 0; i < layout.signals.size(); ++i) {
    const Signal& signal = layout.signals[i];
    all.push_back(is_code(codes[i], signal.type, signal.layout.read(data.data())));
  }
  return all_of(z_, all);
}

void EncodedTwin::look_at_node() {
  const Role& role = state_.role;
  std::swap(before_, after_);
  after_.active.resize(role.states.size());
  for (std::size_t state = 0; state < role.states.size(); ++state) {
    after_.active[state] = node_.is(state);
  }
  after_.inputs.resize(role.inputs.size());
  node_.inputs(after_.inputs.data());
  after_.variables.resize(role.variables.size());
  node_.variables(after_.variables.data());
}

std::vector<Term> EncodedTwin::facts_of(const Look& look) const {
  const Role& role = state_.role;
  std::vector<Term> facts{!encoding_.is_busy(), are_codes(role.inputs, state_.inputs, look.inputs),
                          are_codes(role.config, state_.config, config_)};
  for (std::size_t state = 1; state < role.states.size(); ++state) {
    facts.push_back(state_.now()[state_.active[state]] == z_.bool_val(look.active[state]));
  }
  for (std::size_t i = 0; i < role.variables.size(); ++i) {
    facts.push_back(
        is_code(state_.now()[state_.variables[i]], role.variables[i].type, look.variables[i]));
  }
  return facts;
}

bool EncodedTwin::end_event() {
  for (FrameInFlight sent; node_.next_frame(sent.frame, sent.model_id);) {
    monitor_.see(sent.modelled());
    if (const WholeMessage whole = node_.whole_message(); whole.message >= 0) {
      monitor_.see(whole);
      sent_[static_cast<std::size_t>(whole.message)] = {whole.data, whole.data + whole.length};
      ages_[static_cast<std::size_t>(whole.message)] = 0;
    } else if (const auto message = model_.message_of(sent.modelled())) {
      sent_[*message] = {sent.frame.data.begin(), sent.frame.data.end()};
      ages_[*message] = 0;
    }
  }
  for (std::size_t i = 0; i < findings_.size(); ++i) {
    was_violated_[i] = was_violated_[i] || findings_[i] == Finding::violated;
  }
  monitor_.check(findings_.data());
  look_at_node();
  is_following_ = is_following_ && events_ < last_followed_;
  const bool is_new = std::any_of(taken_.begin(), taken_.end(),
                                  [&](std::size_t taken) { return !coverage_.has_taken(taken); });
  if (is_running() && (is_following_ || is_new)) {
    return true;
  }
  taken_.clear();
  return false;
}

void EncodedTwin::observe_sent(std::vector<Term>& facts) {
  const Store& now = state_.now();
  for (const auto& [message, memory] : state_.memories) {
    const Message& layout = model_.messages[message];
    if (layout.sender == role_) {
      facts.push_back(now[memory.heard.by_monitor] == z_.bool_val(sent_.count(message) != 0));
    }
    for (auto kept = memory.signals.begin();
         sent_.count(message) != 0 && kept != memory.signals.end(); ++kept) {
      const Signal& signal = layout.signals[kept->first];
      if (layout.carries(kept->first, sent_[message].data())) {
        facts.push_back(is_code(now[kept->second.code], signal.type,
                                signal.layout.read(sent_[message].data())));
      }
    }
    if (layout.sender == role_ && (layout.service != Message::Service::none || layout.is_long())) {
      // The encoding leaves open when a service sends, so give it the real age.
      if (const auto watch = state_.monitor.watches.find(message);
          watch != state_.monitor.watches.end() && watch->second.silence_timer) {
        facts.push_back(now[memory.age] ==
                        number(z_, sent_.count(message) != 0 ? ages_[message] : 0));
      }
    }
  }
}

void EncodedTwin::observe_findings(std::vector<Term>& facts) const {
  for (std::size_t i = 0; i < findings_.size(); ++i) {
    // Only the first violation matters. The monitor keeps an overdue response; the encoding may
    // not.
    if (was_violated_[i]) {
      continue;
    }
    const auto& [is_violated, is_triggered] = verdicts_[i];
    facts.push_back(findings_[i] == Finding::violated ? is_violated : !is_violated);
    if (findings_[i] == Finding::none || findings_[i] == Finding::exercised) {
      facts.push_back(findings_[i] == Finding::exercised ? is_triggered : !is_triggered);
    }
  }
}

std::vector<Term> EncodedTwin::observe() {
  const Role& role = state_.role;
  std::vector<Term> facts = facts_of(after_);
  observe_sent(facts);
  observe_findings(facts);
  std::vector<module::Code> codes(role.outputs.size());
  node_.outputs(codes.data());
  for (std::size_t i = 0; i < outputs_.size(); ++i) {
    facts.push_back(is_code(outputs_[i], role.outputs[i].type, codes[i]));
  }
  return facts;
}

/// Whether the solver's assertions can be met. Adds the true results of products, quotients and
/// CRCs until the solver's model has them all right.
bool EncodedTwin::is_possible(z3::solver& solver) {
  for (bool is_right = false; !is_right;) {
    const z3::check_result result = deadline_.has_passed() ? z3::unknown : solver.check();
    if (result == z3::unknown) {
      solver.pop();
      throw LostTrack{};
    }
    if (result == z3::unsat) {
      return false;
    }
    const z3::model model = solver.get_model();
    is_right = true;
    for (const Term& call : calls_) {
      z3::expr_vector operands{z_};
      for (unsigned i = 0; i < call.num_args(); ++i) {
        operands.push_back(model.eval(call.arg(i), true));
      }
      const Term ground = call.decl()(operands);
      const Term fact = ground == model.eval(state_.uninterpreted.meaning(ground), true);
      if (!model.eval(fact, true).is_true()) {
        solver.add(fact);
        is_right = false;
      }
    }
  }
  return true;
}

/// Lists the states that the step in `question` can lead to.
void EncodedTwin::add_successors(z3::solver& solver, const Term& question,
                                 const std::vector<Term>& seen,
                                 std::array<std::vector<Term>, 2>& settled_and_busy) {
  const Term is_busy = primed(encoding_.is_busy());
  const Term may_be_right = is_busy || next_.of(all_of(z_, seen));
  solver.push();
  solver.add(question && (state_.role.has_services() ? may_be_right : z_.bool_val(true)));
  for (std::size_t count = 0; is_possible(solver); ++count) {
    const z3::model model = solver.get_model();
    const auto is_true = [&](const Term& term) { return model.eval(term, true).is_true(); };
    if (count == kMostStates) {
      solver.pop();
      throw LostTrack{};
    }
    if (!is_true(may_be_right)) {
      const auto fact = std::find_if(seen.begin(), seen.end(),
                                     [&](const Term& one) { return !is_true(next_.of(one)); });
      solver.pop();
      throw Difference{"only the node has " + fact->to_string()};
    }
    std::vector<Term> values;
    std::vector<Term> next_values;
    for (const auto& variable : encoding_.system().variables) {
      values.push_back(variable.now == model.eval(primed(variable.now), true));
      next_values.push_back(primed(variable.now) == values.back().arg(1));
    }
    settled_and_busy[is_true(is_busy) ? 1 : 0].push_back(all_of(z_, values));
    solver.add(!all_of(z_, next_values));
  }
  solver.pop();
}

void EncodedTwin::follow_closely(z3::solver& solver, const Term& event,
                                 const std::vector<Term>& seen) {
  const Term question = possible_ && event && all_of(z_, seen);
  if (const auto known = followed_.find(question.id()); known != followed_.end()) {
    possible_ = known->second.second;
    return;
  }
  const auto any_of = [&](const std::vector<Term>& states) {
    return std::accumulate(states.begin(), states.end(), z_.bool_val(false), either);
  };
  std::array<std::vector<Term>, 2> found;
  auto& [settled, busy] = found;
  add_successors(solver, possible_ && event, seen, found);
  // An event that takes many rounds takes several steps of the encoding.
  for (unsigned steps = 0; !busy.empty() && steps < kSettleLimit; ++steps) {
    add_successors(step_, any_of(std::exchange(busy, {})), seen, found);
  }
  if (settled.empty() || (!state_.role.has_services() && settled.size() > 1)) {
    throw Difference{"the encoding has " + std::to_string(settled.size()) +
                     " states like the node's"};
  }
  possible_ = any_of(settled);
  followed_.emplace(question.id(), std::pair{question, possible_});
}

void EncodedTwin::follow(z3::solver& solver, const Term& event, const std::vector<Term>& seen) {
  const std::vector<std::size_t> taken = std::exchange(taken_, {});
  try {
    if (is_following_) {
      follow_closely(solver, event, seen);
    } else {
      solver.push();
      if (&solver == &step_) {
        solver.add(all_of(z_, invariants_.known()) && all_of(z_, facts_of(before_)));
      }
      solver.add(event && (primed(encoding_.is_busy()) || next_.of(all_of(z_, seen))));
      const bool is_allowed = is_possible(solver);
      solver.pop();
      if (!is_allowed) {
        throw Difference{"the encoding has 0 states like the node's"};
      }
    }
  } catch (const LostTrack&) {
    is_following_ = false;
    return;
  }
  ++events_;
  for (const std::size_t transition : taken) {
    coverage_.note_transition(state_.role, transition);
  }
}

void EncodedTwin::start(const std::vector<module::Code>& inputs,
                        const std::vector<module::Code>& config,
                        const std::vector<module::Code>& variables) {
  node_.preset(variables.data());
  monitor_.reset();
  sent_.clear();
  findings_.assign(findings_.size(), Finding::none);
  was_violated_.assign(findings_.size(), false);
  config_ = config;
  node_.start(now_, inputs.data(), config.data());
  possible_ = z_.bool_val(true);
  is_following_ = true;
  if (end_event()) {
    const Role& role = state_.role;
    Term given = are_codes(role.inputs, state_.inputs, after_.inputs) &&
                 are_codes(role.config, state_.config, config);
    for (const auto& [variable, stored] : state_.first_stored) {
      given = given && is_code(stored, role.variables[variable].type, variables[variable]);
    }
    follow(first_, next_.of(given), observe());
  }
}

void EncodedTwin::pass(Duration part) {
  now_ += part;
  for (auto& age : ages_) {
    age.second += part;
  }
  monitor_.elapse(part);
  node_.advance(now_);
}

void EncodedTwin::wait(std::int64_t time) {
  // Past the events that are followed, the cycles of a long wait are skipped up to its last part.
  while (time > 0 && is_running()) {
    const std::int64_t quiet =
        std::min<std::int64_t>({time, node_.next_timeout() - now_, monitor_.until_deadline()}) - 1;
    if (!is_following_ && quiet > kLongestWaitFollowed) {
      pass(static_cast<Duration>(quiet));
      end_event();
      time -= quiet;
    }
    const auto part = static_cast<Duration>(
        std::min<std::int64_t>({time, node_.next_deadline() - now_, monitor_.until_deadline()}));
    time -= part;
    pass(part);
    const std::vector<Term>& values = values_of(Events::Sort::time);
    if (end_event()) {
      follow(step_, is_event(Events::Sort::time) && values[0] == number(z_, part) && !values[1],
             observe());
    }
  }
}

void EncodedTwin::set_inputs(const std::vector<module::Code>& inputs) {
  node_.set_inputs(now_, inputs.data());
  if (!end_event()) {
    return;
  }
  // The node corrects a code that an input cannot hold, so take the inputs from it.
  Term event = is_event(Events::Sort::inputs);
  for (std::size_t i = 0; i < inputs.size(); ++i) {
    event = event && is_code(values_of(Events::Sort::inputs)[i], state_.role.inputs[i].type,
                             after_.inputs[i]);
  }
  follow(step_, event, observe());
}

/// The condition that what is remembered of all other received messages stays as it is.
Term EncodedTwin::others_stay(std::optional<std::size_t> message) {
  Term stay = z_.bool_val(true);
  for (const auto& [other, memory] : state_.memories) {
    if (model_.messages[other].sender != role_ && other != message) {
      std::vector<Cell> cells{memory.age, memory.heard.by_monitor};
      for (const auto& kept : memory.signals) {
        cells.push_back(kept.second.code);
      }
      for (const Cell cell : cells) {
        stay = stay && primed(state_.now()[cell]) == state_.now()[cell];
      }
    }
  }
  return stay;
}

void EncodedTwin::receive(const Frame& frame) {
  const Frame modelled = FrameInFlight{frame, std::nullopt, node_.model_id(frame)}.modelled();
  std::optional<std::size_t> message = model_.message_of(modelled);
  MessageData data = data_of(frame);
  if (!message || model_.messages[*message].sender != role_) {
    monitor_.see(modelled);
  }
  const bool is_accepted = node_.receive(now_, frame) == Reception::accepted;
  if (const WholeMessage whole = node_.whole_message(); whole.message >= 0) {
    monitor_.see(whole);
    message = static_cast<std::size_t>(whole.message);
    data = {whole.data, whole.data + whole.length};
  }
  const bool is_kept = message && model_.messages[*message].sender != role_ &&
                       state_.memories.count(*message) != 0 &&
                       model_.messages[*message].is_intact(data);
  // If an ignored frame has wrongly changed the node, the next event shows that.
  if ((!is_accepted && !is_kept) || !end_event()) {
    return;
  }
  const Term of_services = is_event(Events::Sort::service) || encoding_.events().selector() == -1;
  std::vector<Term> seen = observe();
  if (!is_kept || !message) {
    follow(step_, of_services && others_stay(std::nullopt), seen);
    return;
  }
  const Message& layout = model_.messages[*message];
  const Term is_plain = is_event(Events::Sort::frame, *message);
  const bool is_for_services = is_plain.simplify().is_false() || layout.is_sdo_or_nmt() ||
                               (layout.id == canopen::kNmtId && !state_.role.devices.empty());
  if (const RoleState::Memory& memory = state_.memories.at(*message); !memory.last_count) {
    seen.push_back(state_.now()[memory.heard.by_monitor] && state_.now()[memory.age] == 0);
  }
  follow(step_,
         (is_for_services ? is_plain || of_services : is_plain) && others_stay(message) &&
             carries(*message, data),
         seen);
}

}  // namespace cw::prove
