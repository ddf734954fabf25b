format: 1
name: varta_elcon_bridge
title: A gateway that charges a VARTA EasyBlade from an Elcon charger
doc: The bridge is a charger to the battery, and a BMS to the charger. Its relay lies between the two.
buses:
  battery_bus: {bitrate: 250 kbit/s}
  charger_bus: {bitrate: 250 kbit/s}

uses:
  varta:
    model: varta_easyblade.yaml
    bus: battery_bus
    with:
      audit: {faults: {overvoltage: null}}
      properties:
        # Their proofs are slow here. The VARTA model proves them for any inputs.
        no_lasting_overcurrent: null
        no_overcurrent_comes_back: null
        # As a `reachable`, it would add a normal run of over 300 s, which is too much for the explorer here.
        can_shut_down:
          reachable: null
          always: not held(battery is ended, 10 s) and (battery is shutting_down implies battery.charge_status == 0xD000)
  elcon:
    model: elcon.yaml
    bus: charger_bus
    doc: The VARTA part watches the voltage and the current that the Elcon reports, so the BMS part does not.
    assumed: >
      The BMS part waits behind a closed relay, so its waits have limits. It gives up if the Elcon is not ready 5 s after
      a charge is wanted, or if a fault outlasts the pause of 10 s.
    with:
      parameters: {watches_output: false, charger_wait: 5 s}
      roles:
        bms:
          states:
            wanted:
              states:
                checking:
                  transitions:
                    - {when: fault == none, to: charging, ref: Pre-Charging Safety Requirements}
                    - {when: faults > 0, to: given_up, set: {faults: most_attempts}}
                    - {after: charger_wait, to: given_up, set: {faults: most_attempts}}

roles:
  bridge:
    parts:
      front:
        is: varta.charger
        inputs:
          voltage: back.voltage
          current: 0 A if back.fault == silent else status.output_current
          deliverable: 0 A if back.gave_up or charger_down else 250 A
          fault: back.fault == silent or back.gave_up or charger_down and not front is charging
        assumed: >
          The relay does not close on an Elcon that reports a fault. In a charge, the BMS part stops the Elcon
          and tries again, until the bridge gives up.
      back:
        is: elcon.bms
        inputs:
          wants_charge: front.enable or back.gave_up
          allowed_voltage: front.voltage_limit
          allowed_current: front.current_limit
        assumed: Giving up lasts until the bridge restarts. The relay stays open, and the battery is offered no current.
    let:
      charger_down: {value: back.fault != none and back.fault != battery, doc: The Elcon sees no battery until the relay has closed.}

let:
  charger_fails: status.hardware_failure or status.over_temperature or status.wrong_input_voltage

properties:
  never_tells_more_than_60_volts:
    always: not command.max_voltage > 60 V
  never_tells_more_than_was_asked:
    doc: A lower request reaches the Elcon with the next command, a second later at most.
    always: >
      bridge.back_allowed_voltage <= bridge.front_voltage_request and bridge.back_allowed_current <= bridge.front_current_request
      and not held(command.max_voltage > bridge.front_voltage_request or command.max_current > bridge.front_current_request, 1001 ms)
  says_stop_at_once:
    whenever: master_status.errors != 0 or silent(battery_heartbeat, 2 s) or silent(status, 5 s)
    then: not command.control == charge and not bridge.front_relay
    within: 0 ms
    of: bridge
    guards_against: [silent_peer, reported_fault]
  opens_above_60_volts:
    always: status.output_voltage > 60 V implies not bridge.front_relay
    guards_against: [overvoltage]
  opens_on_a_gross_overcurrent:
    always: bridge.front_relay implies min(status.output_current, 250 A) <= bridge.front_max_current * 110 % + 2 A
    guards_against: [overcurrent]
  does_not_close_on_a_failed_charger:
    always: bridge.front_relay and not bridge.front_enable implies not charger_fails
    guards_against: [reported_fault]
  offers_current_only_from_a_sound_charger:
    always: >
      (charger_fails or silent(status, 5 s) or bridge.back_gave_up implies bridge.front_available_current == 0 A)
      and (bridge.back_charging implies bridge.front_deliverable == 250 A)
    guards_against: [reported_fault]
  no_wait_is_endless:
    doc: With the relay closed, the bridge charges, or is in one of three waits. The parts' own properties limit the first two.
    always: >
      (bridge.front_relay and not bridge.back_charging implies bridge is front_closing or bridge is back_pausing or bridge is back_checking)
      and (bridge is back_checking implies bridge.back_faults == 0) and not held(bridge is back_checking, 5 s)
    guards_against: [reported_fault, endless_wait]
  giving_up_opens_the_relay:
    always: bridge.back_gave_up implies not bridge.front_relay and not bridge.front_enable
    guards_against: [endless_retry]
  giving_up_lasts:
    doc: A bridge that has not given up now had not given up a moment ago. The silence leaves out its first millisecond.
    always: silent(command, 1 ms) and not bridge.back_gave_up implies held(not bridge.back_gave_up, 1 ms)
    guards_against: [endless_retry]
  a_battery_error_stops_the_charger:
    doc: Even if every frame is lost from then on. With none lost, it takes 200 ms.
    whenever: battery.errors != 0
    then: not charger.enable or battery.errors == 0
    within: 7 s
  silence_stops_the_charger:
    doc: 7 s after the battery's last heartbeat, or 10 s after the charger's last status, even if every "stop" is lost.
    whenever: held(silent(battery_heartbeat, 2 s) or silent(status, 5 s), 5 s)
    then: not charger.enable
    within: 0 ms
    of: all
  can_charge:
    reachable: battery is charging and charger.enable

audit:
  plots:
    requested: [tpdo9.voltage_request, tpdo9.current_request, command.max_voltage, command.max_current]
    actual: [status.output_voltage, status.output_current]
  faults:
    overvoltage: {when: status.output_voltage > 60 V, blame: charger, doc: The bridge only passes its reading on.}

simulation:
  pack:
    {capacity: 31 Ah, empty_voltage: 44.8 V, full_voltage: 58.1 V, resistance: 42 mohm, state_of_charge: 20 %,
     connected: bridge.front_relay and battery.charge_fet}
  stage: {enable: charger.enable, voltage_limit: charger.voltage_limit, current_limit: charger.current_limit, slew: 20 A/s}
  wires:
    charger.voltage: plant.output_voltage
    charger.current: plant.current
    battery.switched_on: true
    battery.voltage: plant.pack_voltage
    battery.current: plant.current
    battery.soc: plant.state_of_charge
    battery.demand: 20 A if plant.state_of_charge < 95 % else 5 A
  from_the_bus:
    bridge.front_relay: true
    battery.charge_fet: silent(master_status, 2 s) or bit(master_status.information, 2)
    charger.enable: not silent(status, 5 s) or not silent(rpdo1, 2 s)
    charger.voltage_limit: 60 V
    charger.current_limit: rpdo1.charging_current if silent(status, 5 s) else status.output_current

scenarios:
  full_charge:
    doc: The battery asks for 60 V, and the Elcon is told less than 58.8 V.
    steps:
      - &charging {expect: plant.current > 10 A, within: 10 s}
      - {expect: tpdo9.voltage_request == 60 V and command.max_voltage <= 58.8 V}
      - {expect: battery is off, within: 4 h}
      - {expect: not charger.enable and not bridge.front_relay and plant.state_of_charge >= 100 %}
  request_above_60_volts:
    steps:
      - *charging
      - {send: tpdo9, with: {voltage_request: 70 V}, repeat: true}
      - {expect: bridge.front_voltage_request > 60 V and command.max_voltage <= 58.8 V, for: 3 s}
  battery_error:
    steps: [*charging, set: {battery.errors: 0x0800}, {expect: not charger.enable, within: 200 ms}, set: {battery.errors: 0}, *charging]
  battery_bus_silent:
    steps: [*charging, silence: battery_bus, {expect: not charger.enable, within: 2 s}]
  charger_bus_silent:
    steps: [*charging, silence: charger_bus, {expect: not charger.enable and not bridge.front_relay, within: 5 s}]
  lost_frames:
    steps: [*charging, {lose: [battery_bus, charger_bus]}, {expect: bridge.back_charging, for: 900 ms}, *charging]
  bridge_reset:
    steps: [*charging, reset: bridge, {expect: not charger.enable}, *charging]
  charger_keeps_tripping:
    doc: The third fault ends the charge.
    steps:
      - *charging
      - &trip {set: {charger.overheated: true}}
      - &cool {set: {charger.overheated: false}}
      - &retry {expect: charger.enable, within: 12 s}
      - *trip
      - *cool
      - *retry
      - *trip
      - *cool
      - {expect: bridge.back_gave_up and not charger.enable and not bridge.front_relay, for: 30 s}
  charger_fails_for_good:
    doc: The relay opens after the pause, and stays open although the failure ends.
    steps:
      - *charging
      - set: {charger.hardware_failure: true}
      - {expect: rpdo1.available_current == 0 A, within: 200 ms}
      - {expect: bridge.back_gave_up and not bridge.front_relay, within: 10 s}
      - set: {charger.hardware_failure: false}
      - {expect: not bridge.front_relay and rpdo1.available_current == 0 A, for: 5 s}
  charger_not_ready_at_first:
    doc: The relay waits for an Elcon that has no mains yet.
    steps:
      - set: {charger.wrong_input_voltage: true}
      - {at: 1 s, expect: not bridge.front_relay, for: 4 s}
      - set: {charger.wrong_input_voltage: false}
      - *charging
  charger_sees_no_battery:
    steps:
      - set: {charger.voltage: 0 V}
      - {expect: bridge is back_checking, within: 3 s}
      - {expect: bridge.back_gave_up and not bridge.front_relay, within: 5 s}
  keeping_power:
    doc: The full battery asks for less than its own voltage, for the 2 s that were written to it. That is no fault.
    steps:
      - *charging
      - {frame: "601#23003F0902000000", bus: battery_bus}
      - set: {battery.soc: 100 %}
      - {expect: bridge.back_charging, for: 1999 ms}
      - {expect: not bridge.front_relay and not bridge.back_gave_up, within: 101 ms}
  overcurrent:
    steps: [*charging, set: {charger.current: 40 A}, {expect: not charger.enable and not bridge.front_relay, within: 1 s}]
  overvoltage:
    steps: [*charging, set: {charger.voltage: 60.1 V}, {expect: not charger.enable and not bridge.front_relay, within: 1 s}]

hardware:
  relay: {doc: "The relay opens in the step that tells the Elcon to stop, so it must be able to break the charging current."}
