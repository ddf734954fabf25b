at_fault:
  ? ''
  : cycle_times other_node_ids overcurrent settings another_charger temperature_ranges
  bus: unplugged
  battery, charger: lost_frames
  battery, bus: above_its_own_rating
  battery: request_of_the_trace battery_silent battery_error battery_reset emergency another_battery
  charger: charger_silent no_answer charger_reset overvoltage
node_ids: charger.node_id=20 battery.node_id=9 battery.charger_node_id=20 charger.battery_node_id=9
planted:
  heartbeat timeout stretched by 1 ms:
    old: 'heartbeat_timeout: {value: 2 s'
    new: 'heartbeat_timeout: {value: 2001 ms'
    breaks: no_output_without_a_heartbeat
  no exit on an error bit:
    old: 'value: master_status.errors != 0 or (heeds'
    new: 'value: (heeds'
    breaks: no_output_while_an_error_is_set
  charge control overlooked:
    old: and charge_control and battery_status
    new: and battery_status
    breaks: output_only_while_the_battery_is_ready
  the request is not clamped:
    old: min(voltage_request, max_charging_voltage, max_voltage, voltage_ceiling - voltage_headroom)
    new: voltage_request
    breaks: never_above_60_volts
  flipped test of the state of charge:
    old: 'when: soc == 100 %, to: full'
    new: 'when: soc != 100 %, to: full'
    breaks: charge_mode_only_on_bit_12_or_13
  keep-power time stretched by 1 s:
    old: 'keep_power_time: {value: 300 s'
    new: 'keep_power_time: {value: 301 s'
    breaks: keep_power_ends
  trips only above 60 V:
    old: voltage > min(max_voltage * (100 % + overvoltage_margin), voltage_ceiling)
    new: voltage > voltage_ceiling
    breaks: no_output_above_its_own_rating
  a set point of 60 V:
    old: 'voltage_headroom: {value: 1 V'
    new: 'voltage_headroom: {value: 0 V'
    breaks: leaves_room_below_60_volts
  the current is not watched:
    old: 'when: overvoltage or overcurrent,'
    new: 'when: overvoltage or (overcurrent and fault),'
    breaks: no_gross_overcurrent
  trips without end:
    old: 'when: trips >= most_trips,'
    new: 'when: trips >= most_trips and fault,'
    breaks: the_last_trip_is_final
  an EMCY is overlooked:
    old: ' emergency, ref: 5}'
    new: ' false, ref: 5}'
    breaks: an_emcy_stops_the_output
  a module's error is overlooked:
    old: (heeds_module_errors and module_status.errors != 0) or
    new: ''
    breaks: a_modules_error_stops_the_output
  the battery bears any voltage:
    old: 'when: max(voltage, terminal_voltage) >'
    new: 'when: errors != 0 and max(voltage, terminal_voltage) >'
    breaks: battery_opens_its_fet_above_its_rating
  the battery charges at any temperature:
    old: errors == 0 and not too_hot
    new: errors == 0
    breaks: battery_opens_its_fet_on_an_error
# These need `wake_up: true`, so test_varta.py plants them.
planted_with_wake_up:
  a pulse into a live battery:
    old: held(may_wake and state is waiting, wake_up_period - wake_up_time) and voltage < 20 V
    new: held(may_wake and state is waiting, wake_up_period - wake_up_time)
    breaks: no_pulse_into_a_live_battery
  a full battery is woken:
    old: ' or (battery_full and not wake_up_when_full)'
    new: ''
    breaks: a_full_battery_is_not_woken
  a pulse after an error:
    old: and not error_reported and not (heard_a_status
    new: and not (heard_a_status
    breaks: no_output_while_an_error_is_set
unlike_ours: another_charger temperature_ranges
