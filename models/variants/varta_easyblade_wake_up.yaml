format: 1
name: varta_easyblade_wake_up
extends: ../varta_easyblade.yaml
title: VARTA EasyBlade 48 V, with a charger that wakes the battery
parameters: {wake_up: true}

properties:
  the_pulse_is_as_stated:
    always: >
      charger is waking implies charger.enable and charger.current_limit == wake_up_current
      and charger.voltage_limit == min(wake_up_voltage, charger.max_voltage)
    ref: 6
  a_pulse_comes:
    recovers: charger is waking
    within: 7500 ms
    given: [reset: battery, reset: charger]
    ref: 6

scenarios:
  wake_up:
    doc: A pulse comes every 10 s, until a sleeping battery is plugged in and wakes.
    ref: 6
    steps:
      - set: {plugged_in: false}
      - {at: 7500 ms, expect: plant.output_voltage > 20 V, for: 2 s}
      - {at: 10 s, expect: not charger.enable, for: 7499 ms}
      - set: {plugged_in: true}
      - {expect: battery is awake and not charger is waking, within: 2001 ms}
      - {expect: plant.current > 10 A, within: 8 s}
  broken_can_wire:
    doc: The pack is still there, so no pulse comes.
    ref: 2.4
    steps:
      - set: {battery.switched_on: true}
      - {expect: plant.current > 10 A, within: 8 s}
      - {silence: can}
      - set: {charger.voltage: 50 V}
      - {expect: not charger.relay, within: 2 s}
      - {expect: not charger.relay, for: 11 s}
  full_battery:
    doc: It shuts down, and is left asleep.
    ref: 4
    steps:
      - set: {battery.soc: 100 %}
      - {expect: battery is keeping_power, within: 15 s}
      - {frame: "601#23003F0901000000"}
      - {expect: battery is asleep, within: 13 s}
      - {expect: not charger.relay, for: 11 s}
