title: A charger that obeys a BMS
bitrate: 250 kbit/s

parameters:
  command_timeout: 3 s
  rated_current: 20 A
  trip_voltage: 60 V
  charge_voltage: 54.6 V

messages:
  command:
    id: 0x100
    from: bms
    every: 500 ms
    length: 5
    byte_order: little
    signals:
      voltage: {byte: 0, type: u16, scale: 0.1 V}
      current: {byte: 2, type: u16, scale: 0.1 A}
      mode: {byte: 4, type: u8, values: {stop: 0, charge: 1}}

roles:
  bms:
    inputs:
      wants_charge: {type: bool}
      allowed_current: {range: [0 A, 50 A], step: 0.1 A, initial: 30 A}
    sends:
      command:
        voltage: charge_voltage
        current: allowed_current
        mode: charge if wants_charge else stop

  charger:
    inputs:
      output_voltage: {range: [0 V, 100 V], step: 0.1 V}
    outputs:
      enable: {type: bool, safe: false}
      voltage_limit: {range: [0 V, 60 V], step: 0.1 V, safe: 0 V}
      current_limit: {range: [0 A, rated_current], step: 0.1 A, safe: 0 A}
    let:
      permitted: not silent(command, command_timeout) and command.mode == charge
    initial: idle
    states:
      idle:
        transitions:
          - {when: permitted and output_voltage <= trip_voltage, to: charging}
      charging:
        outputs:
          enable: true
          voltage_limit: command.voltage
          current_limit: min(command.current, rated_current)
        transitions:
          - {when: output_voltage > trip_voltage, to: tripped}
          - {when: not permitted, to: idle}
      tripped:
        doc: Only a restart leaves this state.

# Write a property's figures as the specification gives them, so that a wrong parameter is caught.
properties:
  stops_on_silence:
    whenever: silent(command, 3 s)
    then: not charger.enable
    within: 0 ms
    guards_against: silent_peer
  stops_on_overvoltage:
    always: charger.output_voltage > 60 V implies not charger.enable
    guards_against: overvoltage
  never_above_request:
    always: charger.enable implies charger.current_limit <= command.current
  can_charge:
    reachable: charger is charging

# The roles that switch power. The model's page shows each hazard of theirs, and `check` names those
# that are not covered. Cover one with a property's `guards_against`, or say here why you cannot.
# The hazards: silent_peer, reported_fault, overvoltage, overcurrent, unequal_voltage, endless_wait,
# endless_retry and full_battery.
hazards:
  charger:
    reported_fault: This protocol has no way to report a fault. The BMS sends stop instead.

simulation:
  pack: {capacity: 10 Ah, empty_voltage: 42 V, full_voltage: 54.6 V, resistance: 50 mohm, state_of_charge: 50 %}
  stage:
    enable: charger.enable
    voltage_limit: charger.voltage_limit
    current_limit: charger.current_limit
  wires:
    charger.output_voltage: plant.output_voltage

scenarios:
  full_charge:
    steps:
      - {at: 1 s, set: {bms.wants_charge: true}}
      - {expect: plant.state_of_charge >= 99 %, within: 1 h}
      - set: {bms.wants_charge: false}
      - {expect: not charger.enable, within: 500 ms}
  silence:
    steps:
      - set: {bms.wants_charge: true}
      - {at: 10 s, silence: command}
      - {expect: charger is idle, within: 3 s}
