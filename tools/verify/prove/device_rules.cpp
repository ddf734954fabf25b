#include "tools/verify/prove/device_rules.hpp"

#include "canopen/nmt.hpp"
#include "canopen/sdo_client.hpp"
#include "tools/verify/prove/service_frames.hpp"

namespace cw::prove {
namespace {

using canopen::NmtCommand;
using Home = DictionaryEntry::Home;

constexpr int kBootup = static_cast<int>(canopen::NmtState::bootup);
constexpr int kStopped = static_cast<int>(canopen::NmtState::stopped);
constexpr int kOperational = static_cast<int>(canopen::NmtState::operational);
constexpr int kPreOperational = static_cast<int>(canopen::NmtState::pre_operational);
constexpr int kIdle = static_cast<int>(canopen::JobStatus::idle);
constexpr int kBusy = static_cast<int>(canopen::JobStatus::busy);
constexpr int kDone = static_cast<int>(canopen::JobStatus::done);
constexpr int kFailed = static_cast<int>(canopen::JobStatus::failed);
constexpr unsigned kNmtLength = 2;

/// A signal's code in a frame whose first two bytes are `first`. Its other bits come from `code`.
Term with_first_bytes(const Layout& layout, const Term& code, const Term& first) {
  z3::context& z = code.ctx();
  if (layout.byte >= kNmtLength) {
    return code;
  }
  const auto bit = [&](const Term& value, unsigned place) {
    return z3::mod(value / number(z, Rational::power_of_two(place)), 2);
  };
  Term sum = z.int_val(0);
  for (unsigned i = 0; i < layout.width; ++i) {
    const unsigned position = layout.position(i);
    const Rational weight = Rational::power_of_two(i);
    sum = sum + (position < 8 * kNmtLength ? bit(first, position) : bit(as_number(code), i)) *
                    number(z, layout.is_signed && i + 1 == layout.width ? -weight : weight);
  }
  return sum;
}

}  // namespace

DeviceRules::DeviceRules(RoleState& state, Events& events, const Device& device, Services services)
    : state_(state),
      events_(events),
      device_(device),
      services_(services),
      nmt_(state.add_scratch(Term{state.now()[state.variables[device.nmt_state]]})),
      status_(state.add_scratch(device.job_status ? state.now()[state.variables[*device.job_status]]
                                                  : state.z.int_val(kIdle))),
      request_(state.add_cell("request", false)),
      end_(state.add_cell("last_request", false)),
      asking_(state.add_cell("asking", true)) {}

bool DeviceRules::takes(std::size_t message) const {
  return std::any_of(device_.rpdos.begin(), device_.rpdos.end(),
                     [&](const Pdo& pdo) { return pdo.message == message; });
}

Term DeviceRules::is_talking(const Store& store) const {
  return is(store, nmt_, kOperational) || is(store, nmt_, kPreOperational);
}

Term DeviceRules::node_id(std::size_t config) const { return state_.now()[state_.config[config]]; }

std::vector<Step> DeviceRules::steps_of(const std::vector<Frame>& frames) const {
  return frame_steps(frames, device_.bus);
}

Term DeviceRules::free_choice(const std::string& name) {
  return services_ == Services::free ? state_.add_flag_choice(name) : state_.z.bool_val(false);
}

Term DeviceRules::value_for(const DictionaryEntry& entry) {
  Type type = entry.type;
  type.length = entry.size();
  return state_.add_choice(entry.name, type, type.neutral());
}

/// The frame is one event, even if it is also a message that the role or its monitor watches.
Term DeviceRules::take_nmt_frame(Store& store, int command) {
  const auto watched =
      std::find_if(state_.memories.begin(), state_.memories.end(), [&](const auto& memory) {
        const Message& message = state_.model.messages[memory.first];
        return message.bus == device_.bus && message.id == canopen::kNmtId && !message.extended &&
               message.sender != state_.index;
      });
  if (watched == state_.memories.end()) {
    return events_.add([this, command](const Values& values) {
      return steps_of({nmt_frame(command, values(node_id(device_.node_id)))});
    });
  }
  const std::size_t number = watched->first;
  const Message& message = state_.model.messages[number];
  const Term own_id = device_.lss_rates && services_ == Services::free
                          ? state_.add_choice(
                                "id_by_lss", false,
                                [](const Term& id) {
                                  return is_within(id, {1, 127});
                                },
                                1)
                          : node_id(device_.node_id);
  const Term addressed = choose(state_.add_flag_choice("to_all"), state_.z.int_val(0), own_id);
  const Term is_whole = message.shortest_length() <= kNmtLength && !message.checksum()
                            ? state_.z.bool_val(true)
                            : state_.add_flag_choice("is_" + message.name);
  std::vector<Term> codes = events_.signals_of(number);
  for (std::size_t i = 0; i < message.signals.size(); ++i) {
    codes[i] = with_first_bytes(message.signals[i].layout, codes[i], addressed * 256 + command);
  }
  Term comes = events_.add([this, number, command, addressed, is_whole](const Values& values) {
    const Frame order = nmt_frame(command, values(addressed));
    Frame frame = values(is_whole) != 0 ? events_.frames_of(number, values).front() : order;
    frame.length = std::max(frame.length, order.length);
    std::copy_n(order.data.begin(), kNmtLength, frame.data.begin());
    return steps_of({frame});
  });
  events_.store_frame(store, both(comes, is_whole), number, codes);
  return comes;
}

Term DeviceRules::obey_nmt(Store& store) {
  Term restarts = state_.z.bool_val(false);
  const Term is_up = !is(store, nmt_, kBootup);
  for (const auto& [command, outcome] : {std::pair{NmtCommand::start, kOperational},
                                         {NmtCommand::stop, kStopped},
                                         {NmtCommand::enter_pre_operational, kPreOperational},
                                         {NmtCommand::reset_communication, kBootup},
                                         {NmtCommand::reset_node, kBootup}}) {
    const Term comes = take_nmt_frame(store, static_cast<int>(command));
    store.set_if(comes && is_up, nmt_, state_.z.int_val(outcome));
    if (command == NmtCommand::reset_communication) {
      drop_job(store, comes && is_up);
    }
    restarts = command == NmtCommand::reset_node ? comes && is_up : restarts;
  }
  return restarts;
}

Term DeviceRules::take_write(Store& store, const DictionaryEntry& entry) {
  const Term value = value_for(entry);
  Term comes = events_.add([this, &entry, value](const Values& values) {
    return steps_of(write_frames(entry, values(value), values(node_id(device_.node_id))));
  });
  store.set_if(comes && is_talking(state_.now()), state_.variables[entry.place], value);
  return comes;
}

void DeviceRules::take_rpdo(Store& store, const Pdo& pdo, const Term& is_unusual) {
  const Message* message = pdo.message ? &state_.model.messages[*pdo.message] : nullptr;
  std::vector<std::pair<Layout, Term>> fields;
  std::vector<Cell> targets;
  Term fits = is(state_.now(), nmt_, kOperational);
  unsigned length = 0;
  for (const Address address : pdo.mapping) {
    const DictionaryEntry& entry = device_.entries.at(address);
    const auto signal =
        message != nullptr ? message->signal_at(length, entry.layout) : std::nullopt;
    const Term value = signal ? events_.signals_of(pdo.message.value())[*signal] : value_for(entry);
    if (entry.type.kind != Kind::text) {
      fits = both(fits, is_held_by(entry.type, value));
    }
    fields.emplace_back(Layout{length, 0, 8 * entry.size()}, value);
    targets.push_back(state_.variables[entry.place]);
    length += entry.size();
  }
  const Address cob_id = address_of(0x1400 + pdo.number - 1, 1);
  const Term id =
      state_.node_view(state_.now()).code(device_.entries.at(cob_id).initial.value().code);
  const Term comes = events_.add([this, &pdo, fields, id, length](const Values& values) {
    Frame frame = pdo.message ? events_.frames_of(*pdo.message, values).front() : Frame{};
    frame.id = static_cast<std::uint32_t>(values(id)) & kMaxStandardId;
    frame.length = std::max(frame.length, static_cast<std::uint8_t>(length));
    for (const auto& [layout, value] : fields) {
      layout.write(frame.data, values(value));
    }
    if (!device_.has_sync) {
      return steps_of({frame});
    }
    const Rational& sync_id = device_.entries.at(address_of(0x1005, 0)).initial.value().usual;
    return steps_of(
        {frame, {static_cast<std::uint32_t>(sync_id.to_int64()) & kMaxStandardId, false, 0}});
  });
  for (std::size_t i = 0; i < fields.size(); ++i) {
    store.set_if(both(comes && fits, negation(is_unusual)), targets[i], fields[i].second);
  }
  if (message != nullptr) {
    // A frame can be long enough for the mapping, and yet too short for the message.
    const Term is_short = length < message->shortest_length() ? free_choice("short_" + pdo.name)
                                                              : state_.z.bool_val(false);
    events_.store_frame(store, both(comes && either(fits, is_unusual), negation(is_short)),
                        pdo.message.value(), events_.signals_of(pdo.message.value()));
  }
}

/// A SYNC, or a PDO that a master has remapped, can write any of the entries at once.
void DeviceRules::take_unusual_pdo(Store& store, const Term& comes) {
  for (const DictionaryEntry* entry : device_.listed()) {
    if (entry->home == Home::variable && device_.can_map(*entry, false)) {
      store.set_if(comes && free_choice("maps_" + entry->name), state_.variables[entry->place],
                   value_for(*entry));
    }
  }
}

Term DeviceRules::take_answers(Store& store) {
  const Term refused = state_.add_flag_choice("refused");
  std::vector<Term> answers;
  answers.reserve(device_.requests.size());
  for (const SdoRequest& request : device_.requests) {
    answers.push_back(request.is_write ? state_.z.int_val(0) : value_for(request.entry));
  }
  Term comes = events_.add([this, refused, answers](const Values& values) {
    const auto number = static_cast<std::size_t>(values(state_.now()[request_]));
    if (values(state_.now()[asking_]) == 0) {
      return std::vector<Step>{};
    }
    const SdoRequest& request = device_.requests[number];
    const std::int64_t server = values(node_id(device_.peers[request.peer].node_id));
    return steps_of(values(refused) != 0 ? std::vector{refusal_frame(request, server)}
                                         : answer_frames(request, values(answers[number]), server));
  });
  const Term answered = comes && state_.now()[asking_];
  for (std::size_t i = 0; i < answers.size(); ++i) {
    const SdoRequest& request = device_.requests[i];
    const Term is_this = answered && is(state_.now(), request_, static_cast<int>(i));
    if (!request.is_write) {
      store.set_if(is_this && !refused, state_.variables[request.variable], answers[i]);
      store.set_if(is_this && !refused, state_.variables[request.variable + 1],
                   state_.z.bool_val(true));
    }
    if (!request.is_optional) {
      store.set_if(is_this && refused, status_, state_.z.int_val(kFailed));
    }
    store.set_if(is_this, request_, state_.z.int_val(static_cast<int>(i + 1)));
  }
  store.clear_if(answered, asking_);
  return comes;
}

Term DeviceRules::receive(Store& store) {
  Term happens = state_.z.bool_val(false);
  Term restarts = obey_nmt(store);
  for (const DictionaryEntry* entry : device_.listed()) {
    if (entry->home == Home::variable && entry->is_writable()) {
      happens = either(happens, take_write(store, *entry));
    }
  }
  Term is_unusual = state_.z.bool_val(false);
  if (services_ == Services::free &&
      (device_.has_sync || std::any_of(device_.rpdos.begin(), device_.rpdos.end(),
                                       [](const Pdo& pdo) { return pdo.is_variable; }))) {
    is_unusual = free_choice("unusual_pdo") && !state_.now()[state_.busy] &&
                 is(state_.now(), nmt_, kOperational);
    take_unusual_pdo(store, is_unusual);
  }
  for (const Pdo& pdo : device_.rpdos) {
    if (pdo.present) {
      take_rpdo(store, pdo, is_unusual);
    }
  }
  if (device_.job_status) {
    happens = either(happens, take_answers(store));
  }
  // The frames of SDO are also messages, which the role or its monitor may watch.
  for (const auto& memory : state_.memories) {
    const Message& message = state_.model.messages[memory.first];
    if (message.is_sdo_or_nmt() && message.service != Message::Service::nmt &&
        message.sender != state_.index) {
      events_.store_frame(store, happens && state_.add_flag_choice("is_" + message.name),
                          memory.first, events_.signals_of(memory.first));
    }
  }
  return restarts;
}

void DeviceRules::reset(Store& store) {
  for (const Cell cell : {nmt_, status_, request_, end_, asking_}) {
    store.clear(cell);
  }
  for (auto at = device_.entries.rbegin(); at != device_.entries.rend(); ++at) {
    if (const DictionaryEntry& entry = at->second; entry.home == Home::variable) {
      store.set(state_.variables[entry.place],
                state_.node_view(store).term(entry.initial.value().code));
      if (device_.is_saved(entry.address)) {
        store.set_if(free_choice("saved_" + entry.name), state_.variables[entry.place],
                     value_for(entry));
      }
    }
  }
}

void DeviceRules::act(Store& store, const Action& action) const {
  const bool starts = action.verb == Action::Verb::start_job;
  const auto code = [&](std::size_t value) {
    return state_.z.int_val(starts ? static_cast<int>(value) : 0);
  };
  store.set(status_, code(kBusy));
  store.set(state_.variables[device_.job_status.value()], code(kBusy));
  store.set(request_, code(action.target));
  store.set(end_, code(action.end));
  store.clear(asking_);
}

void DeviceRules::drop_job(Store& store, const Term& condition) const {
  store.set_if(both(condition, is(store, status_, kBusy)), status_, state_.z.int_val(kFailed));
  store.clear_if(condition, asking_);
}

void DeviceRules::fail_node(Store& store) {
  const auto fail = [&](const Term& condition, int outcome) {
    store.set_if(both(condition, is(store, nmt_, kOperational)), nmt_, state_.z.int_val(outcome));
  };
  bool can_fail = false;
  for (const Emergency& emergency : device_.emergencies) {
    can_fail = can_fail || emergency.failure;
    for (const DictionaryEntry* entry : device_.listed()) {
      if (services_ == Services::restricted && emergency.condition.expr &&
          entry->home == Home::error_behaviour && emergency.failure == entry->place) {
        constexpr std::array kOutcomes = {kPreOperational, kOperational, kStopped};
        fail(state_.node_view(store).flag(emergency.condition.expr),
             kOutcomes.at(static_cast<std::size_t>(entry->initial.value().usual.to_int64())));
      }
    }
  }
  if (can_fail) {
    fail(free_choice("falls_back"), kPreOperational);
    store.set_if(both(free_choice("stops"), is_talking(store)), nmt_, state_.z.int_val(kStopped));
  }
}

void DeviceRules::run_job(Store& store) {
  drop_job(store, either(!is_talking(store), both(free_choice("times_out"), store[asking_])));
  const Term goes_on = both(is(store, status_, kBusy), negation(free_choice("waits")));
  const Store before = store;
  Translator view = state_.node_view(before);
  for (int i = 0; i < static_cast<int>(device_.requests.size()); ++i) {
    const Term is_next = goes_on && !store[asking_] && is(store, request_, i) && store[end_] > i;
    const Term wanted = view.flag(device_.requests[static_cast<std::size_t>(i)].condition.expr);
    store.set_if(both(is_next, wanted), asking_, state_.z.bool_val(true));
    store.set_if(both(is_next, negation(wanted)), request_, state_.z.int_val(i + 1));
  }
  store.set_if(goes_on && !store[asking_], status_, state_.z.int_val(kDone));
  store.set(state_.variables[device_.job_status.value()], store[status_]);
}

void DeviceRules::serve(Store& store) {
  const Term has_no_id = device_.lss_rates ? free_choice("has_no_id") : state_.z.bool_val(false);
  const Term booted =
      choose(has_no_id, state_.z.int_val(kBootup),
             state_.z.int_val(device_.self_starting ? kOperational : kPreOperational));
  store.set(nmt_, choose(state_.node_view(store).flag(device_.condition.expr),
                         z3::ite(is(store, nmt_, kBootup), booted, store[nmt_]),
                         state_.z.int_val(kBootup)));
  store.set(state_.variables[device_.nmt_state], store[nmt_]);
  fail_node(store);
  store.set(state_.variables[device_.nmt_state], store[nmt_]);
  if (device_.job_status) {
    run_job(store);
  }
}

void DeviceRules::send(Store& store) {
  const Store before = store;
  for (const auto& memory : state_.memories) {
    const Message& message = state_.model.messages[memory.first];
    if (message.service == Message::Service::none ||
        message.service == Message::Service::transport || message.sender != state_.index ||
        message.bus != device_.bus) {
      continue;
    }
    std::vector<Term> codes = events_.signals_of(memory.first);
    Term may_send = state_.add_flag_choice("sends_" + message.name);
    for (const Pdo& pdo : device_.tpdos) {
      for (std::size_t i = 0; pdo.message == memory.first && i < pdo.mapping.size(); ++i) {
        const DictionaryEntry& entry = device_.entries.at(pdo.mapping[i]);
        if (entry.home == Home::output) {
          codes[i] = state_.node_view(before).term(state_.role.output_values[entry.place]);
        } else if (entry.home == Home::input || entry.home == Home::variable) {
          codes[i] =
              before[(entry.home == Home::input ? state_.inputs : state_.variables)[entry.place]];
        }
      }
      if (pdo.message == memory.first) {
        may_send = may_send && is(before, nmt_, kOperational) &&
                   state_.node_view(before).flag(pdo.condition.expr);
      }
    }
    events_.store_frame(store, may_send, memory.first, codes);
  }
}

Term DeviceRules::lets_time_pass() const {
  return services_ == Services::restricted ? !state_.now()[asking_] : state_.z.bool_val(true);
}

std::vector<Term> DeviceRules::likely_invariants() const {
  const Store& now = state_.now();
  const Term is_busy = is(now, status_, kBusy);
  std::vector<Term> facts{is_talking(now) || is(now, nmt_, kBootup) || is(now, nmt_, kStopped),
                          now[state_.busy] || state_.node_view(now).flag(device_.condition.expr) !=
                                                  is(now, nmt_, kBootup),
                          z3::implies(now[asking_], is_busy && now[request_] < now[end_])};
  Term has_job = state_.z.bool_val(false);
  for (const State& state : state_.role.states) {
    for (const Action& action : state.entry) {
      if (action.verb == Action::Verb::start_job &&
          &state_.role.devices[action.device] == &device_) {
        const Term& is_active = now[state_.active[position_of(state, state_.role.states)]];
        facts.push_back(z3::implies(is_active, now[request_] >= static_cast<int>(action.target) &&
                                                   now[end_] == static_cast<int>(action.end)));
        has_job = either(has_job, is_active);
      }
    }
  }
  facts.push_back(has_job || is(now, status_, kIdle));
  return facts;
}

}  // namespace cw::prove
