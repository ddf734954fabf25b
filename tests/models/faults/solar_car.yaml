at_fault:
  ? ''
  : button plugged_in_at_boot pilot_lowers_the_limit console_reset overvoltage undervoltage overcurrent
  bms, board, bus charger_bus: lost_frames
  board: not_in_park
  console: unrequested_allow
  bms: bms_silent
  charger: charger_off charger_overheats charger_silent torn_out charger_failed_beforehand
planted:
  no exit on the button:
    old: 'must_stop: plug != latched or'
    new: 'must_stop: plug == unplugged or'
    breaks: the_button_stops_the_current
  BMS timeout stretched by 1 ms:
    old: 'bms_timeout: {value: 5 s'
    new: 'bms_timeout: {value: 5001 ms'
    breaks: a_silent_bms_or_charger_stops_the_charge
  flipped test of the solar threshold:
    old: '{when: soc >= solar_soc, to: without_solar'
    new: '{when: soc > solar_soc, to: without_solar'
    breaks: solar_only_into_a_closed_battery
  a full pack starts again:
    old: '{when: outcome == full, to: finished}'
    new: '{when: false, to: finished}'
    breaks: a_full_pack_does_not_restart
  a console that trusts an old report:
    old: not silent(connected_state, report_timeout) and connected_state.state
    new: connected_state.state
    breaks: leaves_park_only_on_a_fresh_report
  switches that close on a failed charger:
    old: output_is_wrong or link.fault == hardware or link.fault == temperature
    new: output_is_wrong
    breaks: nothing_closes_on_a_failed_charger
  a board that ignores the charger's voltage:
    old: link.voltage > trip_voltage or link.current
    new: link.current
    breaks: nothing_closes_on_too_high_a_voltage
  a board that ignores the charger's current:
    old: link.voltage > trip_voltage or link.current > max_current * (100 % + current_margin) + current_offset
    new: link.voltage > trip_voltage
    breaks: an_overcurrent_ends_the_charge
  a solar charge with no voltage limit:
    old: '{when: voltage > stop_voltage, to: without_solar'
    new: '{when: false, to: without_solar'
    breaks: no_solar_above_135_volts
