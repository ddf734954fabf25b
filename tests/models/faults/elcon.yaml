at_fault:
  ? ''
  : unplugged bms_reset overvoltage lowered_limits overshoot pulsing_overcurrent
  bus: lost_frames
  bms: bms_silent
  charger: charger_silent charger_reset overheating repeated_faults above_the_rating
planted:
  no exit on a fault:
    old: '{when: unfit, to: tripped,'
    new: '{when: false, to: tripped,'
    breaks: stops_on_a_fault
  timeout stretched by 1 ms:
    old: 'command_timeout: {value: 5 s'
    new: 'command_timeout: {value: 5001 ms'
    breaks: stops_when_commands_stop
  flipped test of the battery:
    old: 'no_battery: voltage < min_battery_voltage'
    new: 'no_battery: voltage > min_battery_voltage'
    breaks: stops_on_a_fault
  the larger of two limits:
    old: 'current_limit: min(command.max_current, rated_current)'
    new: 'current_limit: max(command.max_current, rated_current)'
    breaks: obeys_the_command
  a flag that the BMS overlooks:
    old: temperature if status.over_temperature
    new: temperature if false
    breaks: bms_charges_only_when_all_is_clear
  a BMS that waits for all-clear before it sends:
    old: "      command:\n        max_voltage: 0 V"
    new: "      command:\n        while: fault == none\n        max_voltage: 0 V"
    breaks: recovers_when_asked_anew
  a BMS that ignores the voltage:
    old: overvoltage if voltage_too_high
    new: overvoltage if false
    breaks: bms_stops_on_overvoltage
  a BMS that ignores the current:
    old: overcurrent if current_too_high
    new: overcurrent if false
    breaks: bms_stops_at_once_above_a_recent_limit
  a charger that ignores what it measures:
    old: '{when: voltage > trip_voltage or current > trip_current,'
    new: '{when: false,'
    breaks: cuts_off_above_its_rating
