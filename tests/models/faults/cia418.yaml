at_fault:
  ? ''
  : other_node_ids
  bus: pilot_lost
  battery: battery_silent bus_off sensor_fault too_hot lost_frames battery_reset wrong_chemistry too_many_cells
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
    old: fault and temperature >= lowest_temperature
    new: fault and temperature <= lowest_temperature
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
