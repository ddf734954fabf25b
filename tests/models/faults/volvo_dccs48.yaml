at_fault:
  ? ''
  : stop_button permission_withdrawn full_pack derating changing_demand small_demand
    finish_without_a_reading stop_without_a_reading rare_overshoots
  bus: stop_during_the_ramp unplugged
  bus, charger: lost_frames
  machine: machine_silent interlock_bounce machine_reset emm_abort reserved_code
  charger: charger_silent charger_reset overvoltage overcurrent undervoltage charger_fault charger_never_starts
    current_not_decreasing charger_already_operational wrong_voltage_class charger_too_strong
    gross_overcurrent pulsing_overcurrent fault_type_in_bootup current_stays_after_a_stop unseen_overcurrent
planted:
  no exit on silence:
    old: '- when: silent(charger_status, can_timeout) or (state is running and not values_fresh and not charger_has_left)'
    new: '- when: state is running and not values_fresh'
    breaks: opens_on_silence
  no exit when the current stays up:
    old: "after: reduction_timeout\n                            to: error\n                            set: {cause:\
      \ current_not_decreasing}\n                            ref:"
    new: "when: false\n                            to: error\n                            ref:"
    breaks: opens_after_finishing
  activation timeout stretched by 1 ms:
    old: "activation_timeout:\n    value: 5 s"
    new: "activation_timeout:\n    value: 5001 ms"
    breaks: opens_unless_the_charger_starts
  flipped test of the nominal current:
    old: "charger_status.nominal_current > rated_current\n                to"
    new: "charger_status.nominal_current < rated_current\n                to"
    breaks: closed_only_for_a_matching_charger
  over-voltage stop one step late:
    old: '{when: voltage > overvoltage_threshold, to: error, set: {cause: forced_abort}'
    new: '{when: voltage > overvoltage_threshold + 0.01 V, to: error, set: {cause: forced_abort}'
    breaks: charger_stops_on_overvoltage
  an error that is never left:
    old: 'when: not interlock and (cause == none or'
    new: 'when: not interlock and cause != overvoltage and (cause == none or'
    breaks: recovers_by_plugging_in_again
  a gross overcurrent gets the settling time:
    old: ' or gross_overcurrent'
    new: ' or false'
    breaks: opens_on_a_gross_overcurrent
  each pulse of overcurrent gets the settling time anew:
    old: 'actual_current > ceiling + current_tolerance'
    new: 'actual_current > peak_current'
    breaks: notices_each_excess
  no limit on the wait with a demand between the thresholds:
    old: '{after: demand_timeout, to: finishing'
    new: '{after: demand_timeout, when: demand < finish_threshold, to: finishing'
    breaks: finishes_without_a_demand
  a charger that ignores its own current:
    old: '{when: overcurrent, to: error'
    new: '{when: false, to: error'
    breaks: charger_stops_on_overcurrent
