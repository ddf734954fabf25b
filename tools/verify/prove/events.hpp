// What can happen to a settled node. One choice picks the event, and others give its values.
#pragma once

#include <functional>
#include <vector>

#include "tools/verify/prove/role_state.hpp"

namespace cw::prove {

/// Returns a term's value in one step of a run.
using Values = std::function<std::int64_t(const Term&)>;

class Events {
 public:
  /// How a scenario makes the event happen.
  using Recipe = std::function<std::vector<Step>(const Values&)>;

  enum class Sort : std::uint8_t { time, inputs, frame, service };

  struct Event {
    Recipe recipe;
    Sort sort;
    std::size_t message;       ///< For a frame event.
    std::vector<Term> values;  ///< Each input; or the time, and whether a frame is repeated in it.
  };

  explicit Events(RoleState& state);

  /// Adds an event, and returns the condition under which it is the current event.
  Term add(Recipe recipe, Sort sort = Sort::service, std::size_t message = 0,
           std::vector<Term> values = {});

  /// The codes that a frame of the message brings, one for each signal, and then its length if
  /// that may vary.
  const std::vector<Term>& signals_of(std::size_t message);
  std::vector<Frame> frames_of(std::size_t message, const Values& values);

  /// If `comes` is true, updates what the node and the monitor remember from a frame with these
  /// codes.
  void store_frame(Store& store, const Term& comes, std::size_t message,
                   const std::vector<Term>& codes) const;

  [[nodiscard]] const Term& selector() const { return selector_; }
  [[nodiscard]] const std::vector<Event>& all() const { return all_; }
  [[nodiscard]] std::vector<Step> steps(const Values& values) const;

 private:
  Term check_counter(Store& store, const Term& comes, std::size_t message,
                     const std::vector<Term>& codes) const;

  RoleState& state_;
  Term selector_;
  std::vector<Event> all_;
  std::map<std::size_t, std::vector<Term>> signals_;
};

Step frame_step(Frame frame, std::size_t bus);
std::vector<Step> frame_steps(const std::vector<Frame>& frames, std::size_t bus);

}  // namespace cw::prove
