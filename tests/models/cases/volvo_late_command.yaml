# 3.2.2.3.2: a machine may send no command until the charger has been operational for a while.
format: 1
name: volvo_late_command
extends: volvo_dccs48
scenarios:
  case:
    steps:
      - {silence: dccs_command}
      - {at: 1 s, set: {plugged_in: true}}
      - {expect: charger is idle, within: 200 ms}
      - {at: 3 s, resume: dccs_command}
      - {expect: plant.current > 150 A, within: 3 s}
