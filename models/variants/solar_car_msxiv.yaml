format: 1
name: solar_car_msxiv
extends: ../solar_car.yaml
title: Midnight Sun's solar car MSXIV, as its own firmware has it
doc: >
  The car's firmware differs from the notes. Its BMS reports the mean cell voltage and a signed current, and its charger board
  reports the plug only when that changes. So the console has to trust an old report, and a lost "connected" can let
  the car leave park with the plug in. It still cannot leave park once it has allowed a charge.

parameters:
  cells:
    value: 33
    doc: In series. Confirm it for your pack.
    assumed: The firmware does not give the pack's voltage. These are the fewest cells for which 135 V is less than 4.2 V a cell.
  drives_before_a_report:
    value: false
    doc: >
      Whether a console that has had no report of the plug may leave park. The car's own board sends none at power-up, so with
      that board the plug must be put in and pulled first. If this is true, a console that starts during a charge can drive off.

messages:
  battery_aggregate:
    signals:
      voltage:
        scale: cells * 0.1 mV
        assumed: The code is the mean cell voltage in steps of 0.1 mV. This scale turns it into the pack's voltage.
      current: {type: i32, doc: It is negative in a charge.}
  connected_state:
    every: null
    assumed: No cycle is demanded of it. This board still repeats it at each poll, so that a lost frame is made up for.
  taper:
    id: 0x541
    assumed: The car's own BMS sends neither this nor the next. They are messages 42 and 46 from source 1, which the car leaves free.
  fully_charged: {id: 0x5C1}

roles:
  board:
    regions:
      sense:
        states:
          polling:
            entry: {send: connected_state}
  console:
    variables:
      allowed: {type: bool, doc: It has allowed a charge since the last "disconnected".}
    let:
      unplugged: >
        (connected_state.state == disconnected or drives_before_a_report and not valid(connected_state.state))
        and not allowed and silent(request_to_charge, report_timeout)
    transitions:
      - {receive: connected_state, when: allowed and connected_state.state == disconnected, set: {allowed: false}}
    states:
      park:
        transitions:
          - &answer {receive: request_to_charge, set: {allowed: true}, send: allow_charging, ref: [begin_sequence, Charging Operation]}
          - {when: pack_is_low and not moving, to: undervoltage, ref: Charging Operation}
          - {when: armed and not unplugged, set: {armed: false}}
          - {when: not armed and unplugged and selected == park, set: {armed: true}}
          - {when: armed and selected != park, to: out_of_park, ref: Charging Operation}
      undervoltage:
        transitions:
          - *answer
          - {when: battery_aggregate.voltage >= low_voltage, to: park}
  bms:
    inputs:
      current: {range: [-200 A, 200 A]}

let:
  told_unplugged: connected_state.state == disconnected and not console.allowed and silent(request_to_charge, report_timeout)

properties:
  leaves_park_only_on_a_fresh_report: null
  cannot_leave_park_while_plugged_in: null
  leaves_park_only_from_park:
    always: >
      console is park and console.armed implies console.selected == park and not console.allowed
      and (connected_state.state == disconnected or drives_before_a_report and not valid(connected_state.state))

hazards:
  bms:
    overcurrent: The notes give it no current limit. The firmware watches the current, and sets the fault input.

simulation:
  wires:
    bms.current: -plant.current
  from_the_bus:
    # The frame's steps are not the input's, so this rounds to the nearest.
    bms.voltage: battery_aggregate.voltage + 0.05 V

scenarios:
  reports_only_on_a_change:
    doc: The console trusts an old "disconnected". A request to charge outweighs it, although "connected" is lost.
    steps:
      - {at: 1 s, silence: connected_state}
      - {at: 5 s, set: {console.selected: drive}}
      - {expect: console is drive}
      - set: {console.selected: park, plug: latched}
      - {expect: plant.current > 15 A, within: 10 s}
      - {at: 12 s, set: {console.selected: drive}}
      - {expect: console is park, for: 3 s}
  full_cells:
    doc: The BMS's frames give 3.7 V a cell, and then 4.2 V.
    steps:
      - {silence: battery_aggregate}
      - {frame: "421#8890000030F8FFFF", bus: system, every: 1800 ms}
      - {at: 2 s, set: {plug: latched}}
      - {expect: plant.current > 15 A, within: 10 s}
      - {frame: "421#10A4000030F8FFFF", bus: system, every: 1800 ms}
      - {expect: board is finished, within: 1 s}

notes:
  real_car: null
  bms_heartbeat:
    doc: The car's own BMS has a heartbeat for its faults. That is not modelled, so with that BMS only its relays and its silence end a charge on a fault.
