at_fault:
  ? ''
  : stop_button permission_withdrawn full_pack derating
  bus: stop_during_the_ramp unplugged
  bus, charger: lost_frames
  machine: machine_silent interlock_bounce machine_reset emm_abort reserved_code
  charger: charger_silent charger_reset overvoltage overcurrent undervoltage charger_fault charger_never_starts
    current_not_decreasing charger_already_operational wrong_voltage_class charger_too_strong
planted:
  no exit on silence:
    old: '- when: silent(charger_status, can_timeout) or (state is running and not values_fresh)'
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
