at_fault:
  ? ''
  : other_node_ids overvoltage brief_completion battery_ends_the_charge slow_battery no_request nickel_cadmium error_of_communication
  bus: pilot_lost
  battery: battery_silent bus_off sensor_fault too_hot lost_frames battery_reset wrong_chemistry too_many_cells fault_only_by_emcy fault_only_in_the_register
  charger: charger_silent charger_reset
node_ids: battery.node_id=33 charger.node_id=34 charger.battery_node_id=33 battery.charger_node_id=34
planted:
  no exit when the pilot goes:
    old: '{when: not pilot, to: unplugged'
    new: '{when: not pilot and not enable, to: unplugged'
    breaks: drops_its_output_with_the_pilot
  PDO timeout stretched by 1 ms:
    old: 'pdo_timeout: {value: 1 s'
    new: 'pdo_timeout: {value: 1001 ms'
    breaks: stops_on_silence
  flipped test of the temperature:
    old: a_fault and temperature >= lowest_temperature
    new: a_fault and temperature <= lowest_temperature
    breaks: charges_only_a_ready_battery
  the battery's limit overlooked:
    old: min(battery.max_current, requested_current if
    new: min(rated_current, requested_current if
    breaks: keeps_to_the_batterys_limits
  a missing pilot is no failure:
    old: '          failure: device

      '
    new: ''
    breaks: battery_is_not_operational_after_a_failure
  a PDO that is never enabled:
    old: 'tpdo1_cob_id, value: 0x180'
    new: 'tpdo1_cob_id, value: 0x80000180'
    breaks: recovers_by_plugging_in_again
  an EMCY is overlooked:
    old: not fault and not emergency and
    new: not fault and
    breaks: no_charge_while_a_fault_stands
  the error register is overlooked:
    old: and not register_shows_a_fault and temperature
    new: and temperature
    breaks: no_charge_while_a_fault_stands
  the battery's voltage is not watched:
    old: 'when: battery_voltage > charge_voltage'
    new: 'when: fault and battery_voltage > charge_voltage'
    breaks: stops_above_its_voltage
  a complete charge is forgotten:
    old: '{when: complete and not completed, set: {completed: true}}'
    new: '{when: complete != completed, set: {completed: complete}}'
    breaks: a_complete_charge_does_not_restart
  the battery remembers a charger that has gone:
    old: 'when: charger_status and not pilot,'
    new: 'when: charger_status and not pilot and bus_off,'
    breaks: battery_forgets_a_charger_that_has_gone
unlike_ours: slow_battery no_request nickel_cadmium error_of_communication
