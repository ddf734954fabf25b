#include "tools/verify/prove/flow_step.hpp"

namespace cw::prove {
namespace {

/// Exact if the rate is one of some constants. Any other product is only known to have its sign.
Term distance(RoleState& state, const Term& rate, const Term& time) {
  if (rate.is_numeral()) {
    return rate * time;
  }
  if (rate.is_ite()) {
    return z3::ite(rate.arg(0), distance(state, rate.arg(1), time),
                   distance(state, rate.arg(2), time));
  }
  const Term product = state.uninterpreted.product(rate, time);
  return z3::ite(time == 0 || rate == 0, state.z.int_val(0),
                 z3::ite(rate > 0, z3::max(product, rate), z3::min(product, rate)));
}

}  // namespace

FlowStep flow_step(RoleState& state, const Flow& flow, const Term& time) {
  Translator view = state.node_view(state.now());
  const Term& first = state.now()[state.variables[flow.variable]];
  const Term rate = view.code(flow.rate);
  const Term bound = view.code(flow.bound);
  const auto moved = [&](const Term& from, const Term& by) {
    return z3::ite(rate > 0 && from < bound, z3::min(from + by, bound),
                   z3::ite(rate < 0 && from > bound, z3::max(from + by, bound), from));
  };
  const Term last_but_one = moved(first, distance(state, rate, time - 1));
  Term passes_no_mark = state.z.bool_val(true);
  for (const Flow::Mark& mark : flow.marks) {
    const auto side_of = [&](const Term& value) {
      const Term above = value - number(state.z, mark.offset);
      return mark.step == 0 ? above >= 0 : above / number(state.z, mark.step);
    };
    passes_no_mark = both(passes_no_mark, side_of(first) == side_of(last_but_one));
  }
  return {moved(last_but_one, rate), passes_no_mark};
}

}  // namespace cw::prove
