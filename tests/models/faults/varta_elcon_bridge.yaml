at_fault:
  ? ''
  : charger_not_ready_at_first charger_sees_no_battery keeping_power
  battery: battery_error request_above_60_volts
  bus battery_bus: battery_bus_silent
  bus charger_bus: charger_bus_silent
  battery, bridge, bus battery_bus: lost_frames
  bridge: bridge_reset
  charger: charger_keeps_tripping overvoltage charger_fails_for_good overcurrent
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
    old: 'fault: back.fault == silent or'
    new: 'fault:'
    breaks: says_stop_at_once
  flipped permission:
    old: 'wants_charge: front.enable'
    new: 'wants_charge: not front.enable'
    breaks: says_stop_at_once
  a part's timeout stretched:
    old: "      audit: {faults:"
    new: "      parameters: {heartbeat_timeout: 2001 ms}\n      audit: {faults:"
    breaks: varta_no_output_without_a_heartbeat
  a wait with no limit:
    old: '{when: faults > 0, to: given_up'
    new: '{when: false, to: given_up'
    breaks: no_wait_is_endless
  a relay that stays closed after giving up:
    old: 'or back.gave_up or charger_down and'
    new: 'or charger_down and'
    breaks: giving_up_opens_the_relay
  current offered from a failed charger:
    old: 'deliverable: 0 A if back.gave_up or charger_down'
    new: 'deliverable: 0 A if back.gave_up'
    breaks: offers_current_only_from_a_sound_charger
  a relay that closes on a failed charger:
    old: ' or charger_down and not front is charging'
    new: ''
    breaks: does_not_close_on_a_failed_charger
  giving up that clears by itself:
    old: 'front.enable or back.gave_up'
    new: 'front.enable'
    breaks: giving_up_lasts
