// The bridge to Boost.MSM. Only a role's own source file includes it.
#pragma once

// Some versions of MSM use parts of Boost that announce their own deprecation.
#ifndef BOOST_ALLOW_DEPRECATED_HEADERS
#define BOOST_ALLOW_DEPRECATED_HEADERS
#endif
#ifndef BOOST_BIND_GLOBAL_PLACEHOLDERS
#define BOOST_BIND_GLOBAL_PLACEHOLDERS
#endif

#include <boost/mpl/list/list0.hpp>
#include <boost/mpl/push_front.hpp>
#include <boost/msm/back/state_machine.hpp>
#include <boost/msm/front/functor_row.hpp>
#include <boost/msm/front/state_machine_def.hpp>

#include "cw/engine.hpp"
#include "cw/hierarchy.hpp"

namespace cw::msm {

using boost::msm::front::none;
using boost::msm::front::Row;

/// The only event. Frames, inputs and timers all show in the guards, so that one order of rows
/// settles which transition wins, whatever caused it.
template <class RoleRules>
struct Step {
  using Tree = Hierarchy<RoleRules>;
  Round<typename RoleRules::Data>& round;
  typename RoleRules::State source;

  void taken(unsigned number) const {
    ++round.taken;
    if (round.hook.call != nullptr) {
      round.hook.call(round.hook.context, number);
    }
  }
};

template <auto Id>
struct State : boost::msm::front::state<> {
  static constexpr auto kId = Id;

  template <class Event, class Fsm>
  void on_entry(const Event& step, Fsm& /*fsm*/) {
    Event::Tree::enter(step.round.data, Id, Event::Tree::kept(step.source, Id));
  }
};

template <auto Condition>
struct If {
  template <class Event, class Fsm, class Source, class Target>
  bool operator()(const Event& step, Fsm& /*fsm*/, Source& /*from*/, Target& /*to*/) const {
    return Condition(step.round.data, step.round.message);
  }
};

/// Takes the transition with this number: the exit actions, and then its own.
template <unsigned Number, auto... Actions>
struct Go {
  template <class Event, class Fsm, class Source, class Target>
  void operator()(const Event& step, Fsm& /*fsm*/, Source& /*from*/, Target& /*to*/) const {
    constexpr auto kKept = Event::Tree::kept(Source::kId, Target::kId);
    Event::Tree::leave(step.round.data, kKept);
    (Actions(step.round.data), ...);
    step.taken(Number);
  }
};

/// Takes a transition that leaves no state.
template <unsigned Number, auto... Actions>
struct Stay {
  template <class Event, class Fsm, class Source, class Target>
  void operator()(const Event& step, Fsm& /*fsm*/, Source& /*from*/, Target& /*to*/) const {
    (Actions(step.round.data), ...);
    step.taken(Number);
  }
};

template <class List, class... Rows>
struct Reversed {
  using type = List;
};

template <class List, class First, class... Rest>
struct Reversed<List, First, Rest...>
    : Reversed<typename boost::mpl::push_front<List, First>::type, Rest...> {};

/// MSM tries conflicting rows from the last and a model from the first, so this reverses them.
/// Unlike an `mpl::vector`, the list has no greatest length.
template <class... Rows>
using FirstMatchWins = typename Reversed<boost::mpl::list0<>, Rows...>::type;

template <class Derived>
struct Table : boost::msm::front::state_machine_def<Derived> {
  using no_exception_thrown = int;
  using no_message_queue = int;

  /// Most steps take no transition, which MSM would otherwise assert on.
  template <class Fsm, class Event>
  void no_transition(const Event& /*step*/, Fsm& /*fsm*/, int /*state*/) {}
};

/// Offers a round to one state's rows, and says whether one was taken.
///
/// The active states live in the node's data, and the machine is put into `Source` for the length
/// of the step. That keeps MSM out of the public header, lets a node be copied, and lets an
/// enclosing state go before its children, which MSM's submachines have the other way round.
template <class Front, class Source, class Rules>
bool offer(Round<typename Rules::Data>& round) {
  using Machine = boost::msm::back::state_machine<Front>;
  Machine machine;
  *const_cast<int*>(machine.current_state()) =
      boost::msm::back::get_state_id<typename Machine::stt, Source>::value;
  const unsigned before = round.taken;
  machine.process_event(Step<Rules>{round, Source::kId});
  return round.taken != before;
}

}  // namespace cw::msm
