at_fault:
  ? ''
  : unplugged rare_overloads changing_limit late_request voltage_drifts long_pause cut_off
  battery, bus, charger: lost_frames
  battery: wrong_seed changed_bin battery_silent battery_reset overvoltage current_deviates
    gross_overload flat_pack
  charger: changed_cid charger_silent charger_reset no_build_up overload pulsing_overload charger_alarm
    precharge_failure
planted:
  no exit on a changed BIN:
    old: 'else not present) or battery_id.bin != partner'
    new: 'else not present)'
    breaks: charger_lets_go_of_a_changed_bin
  timeout stretched by 1 ms:
    old: 'timeout: {value: 1500 ms'
    new: 'timeout: {value: 1501 ms'
    breaks: battery_opens_on_silence
  flipped test of the voltages:
    old: 'abs(voltage - battery_values.voltage) > voltage_match, to: building_up'
    new: 'abs(voltage - battery_values.voltage) < 0 V, to: building_up'
    breaks: charger_is_ready_only_at_the_batterys_voltage
  a FET that ignores the charger's ready bit:
    old: '{when: not charger_status.ready_to_charge, to: waiting}'
    new: '{when: false, to: waiting}'
    breaks: battery_closes_only_for_a_ready_charger
  full voltage during the build-up:
    old: 'voltage_limit: min(battery_values.voltage, battery_limits.max_voltage)'
    new: 'voltage_limit: battery_limits.max_voltage'
    breaks: charger_only_builds_up_until_the_fet_closes
  no cut-off at the maximum voltage:
    old: 'when: soc == 100 % or voltage >= pack_voltage'
    new: 'when: soc == 100 %'
    breaks: battery_opens_when_it_must
  a gross overload gets the whole deviation time:
    old: 'or held(charge_fet and current > gross_share * ceiling + 2 * current_deviation, gross_time)'
    new: 'or false'
    breaks: battery_opens_on_a_gross_overload
  each pulse of overload gets the deviation time anew:
    old: 'calm: held(exceeded and not above_ceiling, calm_time)'
    new: 'calm: exceeded and not above_ceiling'
    breaks: battery_remembers_an_overload
  a FET that ignores the charger's alarms:
    old: '{when: not charger_is_sound, to: waiting'
    new: '{when: false, to: waiting'
    breaks: battery_opens_on_an_alarm
  a FET that closes with no voltage reading:
    old: 'and voltage > 0 V and voltages_match'
    new: 'and voltages_match'
    breaks: battery_closes_only_onto_its_own_voltage
  one wrong word clears the charger's failure:
    old: 'failed: {assumed:'
    new: 'failed: {transitions: [{when: not trusts, to: authenticating}], assumed:'
    breaks: charger_stays_failed
  one missing message restarts a finished charge:
    old: '(gone if state is finished or state is failed else not present)'
    new: '(not present)'
    breaks: charger_stays_finished
  the output stays on with no request:
    old: '"held(state is charging and not requested, idle_time)"'
    new: 'false'
    breaks: charger_turns_off_without_a_request
  a build-up to a battery that gives no voltage:
    old: 'and battery_is_sound and has_voltages'
    new: 'and battery_is_sound'
    breaks: charger_needs_the_batterys_voltages
  a charger that ignores the battery's fault state:
    old: 'not (heeds_cut_off_codes and battery_values.state == fault))'
    new: 'true)'
    breaks: charger_stops_on_an_error_or_a_full_pack
  a charger that ignores its own current:
    old: '{when: overvoltage or overcurrent, to: failed}'
    new: '{when: overvoltage, to: failed}'
    breaks: charger_stops_on_overcurrent
