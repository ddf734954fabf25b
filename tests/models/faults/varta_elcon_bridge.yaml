at_fault:
  battery: battery_error request_above_60_volts
  bus battery_bus: battery_bus_silent
  bus charger_bus: charger_bus_silent
  battery, bridge, bus battery_bus: lost_frames
  bridge: bridge_reset
  charger: charger_keeps_tripping overvoltage
planted:
  the request passed on unclamped:
    old: 'allowed_voltage: front.voltage_limit'
    new: 'allowed_voltage: front.voltage_request'
    breaks: never_tells_more_than_60_volts
  the wrong current:
    old: 'allowed_current: front.current_limit'
    new: 'allowed_current: front.max_current'
    breaks: never_tells_more_than_was_asked
  no exit when the charger is silent:
    old: 'fault: back.fault == silent'
    new: 'fault: false'
    breaks: says_stop_at_once
  flipped permission:
    old: 'wants_charge: front.enable'
    new: 'wants_charge: not front.enable'
    breaks: says_stop_at_once
  a part's timeout stretched:
    old: 'with: {audit:'
    new: 'with: {parameters: {heartbeat_timeout: 2001 ms}, audit:'
    breaks: varta_no_output_without_a_heartbeat
