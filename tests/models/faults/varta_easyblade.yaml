at_fault:
  ? ''
  : cycle_times other_node_ids
  bus: unplugged
  battery, charger: lost_frames
  battery: request_of_the_trace battery_silent battery_error battery_reset
  charger: charger_silent no_answer charger_reset overvoltage
node_ids: charger.node_id=20 battery.node_id=9 battery.charger_node_id=20 charger.battery_node_id=9
planted:
  heartbeat timeout stretched by 1 ms:
    old: 'heartbeat_timeout: {value: 2 s'
    new: 'heartbeat_timeout: {value: 2001 ms'
    breaks: no_output_without_a_heartbeat
  no exit on an error bit:
    old: pdo_timeout) and master_status.errors == 0
    new: pdo_timeout)
    breaks: no_output_while_an_error_is_set
  charge control overlooked:
    old: and charge_control and battery_status
    new: and battery_status
    breaks: output_only_while_the_battery_is_ready
  the request is not clamped:
    old: min(voltage_request, max_charging_voltage, max_voltage, voltage_ceiling)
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
