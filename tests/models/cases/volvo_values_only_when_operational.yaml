# 3.1.1 item 5: a charger may send no readings in boot-up, before or after the charge.
format: 1
name: volvo_values_only_when_operational
extends: volvo_dccs48
scenarios:
  case:
    steps:
      - {silence: charger_values}
      - {at: 1 s, set: {plugged_in: true}}
      - {expect: charger is operational, within: 1 s}
      - {resume: charger_values}
      - {expect: plant.current > 150 A, within: 3 s}
      - {at: 3 s, set: {charger.stop_button: true}}
      - {expect: charger_values.actual_current == 0 A, within: 200 ms}
      - {send: charger_values, with: {actual_voltage: not_available, actual_current: not_available}}
      - {silence: charger_values}
      - {send: charger_status, with: {state: bootup}, repeat: true}
      - {expect: not machine.contactors and machine.alarm == none, for: 1 s}
