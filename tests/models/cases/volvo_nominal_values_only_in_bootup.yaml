# 3.1.1 item 4: an operational charger may send "not available" for its nominal values.
format: 1
name: volvo_nominal_values_only_in_bootup
extends: volvo_dccs48
scenarios:
  case:
    steps:
      - {at: 1 s, set: {plugged_in: true}}
      - {expect: plant.current > 150 A, within: 3 s}
      - {at: 2 s, send: charger_status, with: {nominal_current: not_available, nominal_voltage: not_available}, repeat: true}
      - {expect: machine is charging and plant.current > 150 A, for: 1 s}
