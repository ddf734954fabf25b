at_fault:
  ? ''
  : unplugged
  battery, bus, charger: lost_frames
  battery: wrong_seed changed_bin battery_silent battery_reset overvoltage current_deviates
  charger: changed_cid charger_silent charger_reset no_build_up overload
planted:
  no exit on a changed BIN:
    old: 'when: not present or battery_id.bin != partner'
    new: 'when: not present'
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
