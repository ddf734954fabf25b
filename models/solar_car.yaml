format: 1
name: solar_car
title: Midnight Sun solar car, charging from a J1772 station
specification: >
  The Midnight Sun solar car team's notes, "Charger Interface Board: Firmware", with the IDs and
  thresholds of uw-midsun/firmware_xiv. The notes have no section numbers, so references name their headings.
doc: >
  The charger interface board senses the plug, asks the centre console for permission, closes the
  circuit in order, and runs an Elcon charger on a bus of its own.
buses:
  system: {bitrate: 500 kbit/s}
  charger_bus: {bitrate: 250 kbit/s, ref: CAN Communication}

uses:
  elcon:
    model: elcon.yaml
    bus: charger_bus
    with: {parameters: {most_attempts: 1, watches_output: false}, properties: {bms_stays_given_up: null}}
    doc: The first fault ends the charge. The board remembers it, and watches the charger's output itself.
    ref: [charger_controller, Operation Mode, Messages, Richard's Notes]

parameters:
  poll_period: {value: 500 ms, ref: charger_connection_sense}
  stop_voltage: {value: 135 V, ref: battery_monitor}
  settling_time: {value: 200 ms, assumed: Each switch gets this long before the next one moves.}
  ramp_down_time: {value: 500 ms, assumed: The charger gets this long to stop before the pilot is turned off.}
  start_timeout: {value: 10 s, assumed: The charger must report all clear this soon after it is activated.}
  bms_timeout: {value: 5 s, ref: Charging Operation, assumed: Between two and three of the BMS's cycles.}
  report_timeout: {value: 1500 ms, assumed: "The console leaves park only on a report that is newer than this, and says \"disconnected\"."}
  mains_voltage: {value: 208 V, assumed: "The pilot limits AC current. This, the efficiency and the pack's voltage give the DC limit."}
  efficiency: {value: 90 %, assumed: Of the charger.}
  charge_voltage: {value: 136 V, assumed: "The charger is told a little more than the stop voltage, or that would never be passed."}
  pack_voltage: {value: 135 V, assumed: "The highest, so that the AC limit holds at any state of charge."}
  max_current: {value: 20 A, assumed: What the pack may take.}
  taper_current: {value: 5 A, ref: Charging Operation, assumed: The second of the "two states".}
  taper_soc: {value: 90 %, assumed: Where the BMS asks for it.}
  full_soc: {value: 99 %, assumed: Where the BMS says that the pack is full.}
  solar_soc: {value: 95 %, doc: The solar relay opens here., ref: Charging Operation}
  trip_voltage: {value: charge_voltage * 103 %, assumed: A charger that reports more than this has failed.}
  current_margin: {value: 10 %, assumed: "The charger may give this much more than its limit, and current_offset more."}
  current_offset: {value: 2 A, assumed: For the error of the charger's sensor.}
  response_time: {value: 5 s, assumed: "The charger gets this long to follow the taper or a lower pilot, and to report that it has."}
  low_voltage:
    value: stop_voltage * 2 / 3
    ref: Charging Operation
    assumed: The notes give no figure for the undervoltage state. This is 2.8 V for a cell that is full at 4.2 V.

messages:
  battery_aggregate:
    id: 0x421
    bus: system
    from: bms
    every: 1800 ms
    ref: battery_monitor
    signals:
      voltage: {byte: 0, type: u32, scale: 0.1 V, assumed: "It is the pack's voltage, in steps of 0.1 V."}
      current: {byte: 4, type: u32, scale: 0.01 A}
  request_to_charge: {id: 0x60A, bus: system, from: board, length: 0, ref: begin_sequence}
  allow_charging: {id: 0x622, bus: system, from: console, length: 0, doc: A refusal is silence., ref: begin_sequence}
  connected_state:
    id: 0x64A
    bus: system
    from: board
    every: poll_period
    length: 1
    ref: charger_connection_sense
    assumed: It is also repeated, so that a lost frame or a reset cannot let the car drive off.
    signals:
      state: {byte: 0, type: u8, values: {disconnected: 0, connected: 1}}
  charger_fault:
    id: 0x6AA
    bus: system
    from: board
    length: 1
    ref: [charger_controller, begin_sequence]
    signals:
      fault: {byte: 0, type: u8, values: fault_report}
  taper:
    id: 0x6C1
    bus: system
    from: bms
    every: 1 s
    length: 0
    ref: After charging
    assumed: No IDs are published for this and the next. They are messages 54 and 55 from source 1, and repeat while they apply. The real car uses those numbers otherwise, so solar_car_msxiv has others.
  fully_charged: {id: 0x6E1, bus: system, from: bms, every: 1 s, length: 0, ref: After charging}

enums:
  fault_report:
    values: {hardware: 0, temperature: 1, input_voltage: 2, polarity: 3, timeout: 4, charger_off: 5}
  plug:
    values: [unknown, unplugged, pressed, latched]

roles:
  board:
    doc: The charger interface board.
    parts:
      link:
        is: elcon.bms
        ref: charger_controller
        inputs:
          wants_charge: state is charging
          allowed_voltage: charge_voltage
          allowed_current: min(dc_limit, taper_current if tapering else max_current)
    inputs:
      proximity: {range: [0 mV, 3300 mV], step: 1 mV, doc: At PA7., ref: Proximity Sense}
      pilot_duty: {range: [0 %, 100 %], step: 0.1 %, doc: At PA6., ref: charger_control_pilot}
      charger_on: {type: bool, doc: At PB1., ref: Proximity Sense, assumed: It is true before the pilot asks the station for power.}
    variables:
      plug: {values: plug, doc: As last polled.}
      connected: {type: bool, initial: true, assumed: A reading outside the three bands forbids charging and leaves this as it was.}
      tapering: {type: bool, assumed: A taper lasts for the rest of the charge.}
      outcome: {values: [interrupted, full, fault], doc: Why the charge was stopped.}
      report: {values: fault_report}
    outputs:
      relay: {type: bool, safe: false}
      load_switch: {type: bool, safe: false}
      pilot_select: {type: bool, safe: false, doc: Asks the station for power.}
      ac_limit:
        range: [0 A, 80 A]
        step: 0.1 A
        safe: 0 A
        value: >
          0 A if pilot_duty < 9.5 % else 6 A if pilot_duty < 10 % else pilot_duty * 60 A if pilot_duty <= 85 %
          else (pilot_duty - 64 %) * 250 A if pilot_duty <= 96 % else 80 A if pilot_duty <= 96.5 % else 0 A
        doc: What the station offers, by SAE J1772.
        ref: [charger_control_pilot, SAE J1772 Standard Notes]
    let:
      sensed:
        value: >
          latched if proximity >= 754 mV and proximity <= 1116 mV else pressed if proximity >= 1459 mV and proximity <= 1938 mV
          else unplugged if proximity >= 2233 mV and proximity <= 2631 mV else unknown
        ref: charger_connection_sense
      station_offers: {value: pilot_duty >= 9.5 % and pilot_duty <= 96.5 %, doc: That is where ac_limit is above 0 A.}
      dc_limit: ac_limit * mains_voltage * efficiency / pack_voltage
      bms_heard: not silent(battery_aggregate, bms_timeout)
      is_full:
        value: bms_heard and battery_aggregate.voltage > stop_voltage or not silent(fully_charged, bms_timeout)
        ref: [battery_monitor, After charging]
      must_stop: plug != latched or is_full or not station_offers or not bms_heard
      charger_unfit:
        value: not charger_on or output_is_wrong or link.fault == hardware or link.fault == temperature
        ref: Pre-Charging Safety Requirements
        assumed: >
          These forbid closing any switch. The other flags, and silence, forbid only the charge itself, since a charger
          has neither mains nor a battery until the switches have closed.
      output_is_wrong: >
        link.voltage > trip_voltage or link.current > max_current * (100 % + current_margin) + current_offset
        or held(link.current > link.allowed_current * (100 % + current_margin) + current_offset, response_time)
      charger_failed: >
        link.gave_up or charger_unfit or held(state is charging and not link.charging, start_timeout)
      charger_report:
        value: >
          charger_off if not charger_on else hardware if link.fault == hardware else temperature if link.fault == temperature
          else hardware if output_is_wrong
          else input_voltage if link.fault == input_voltage else polarity if link.fault == battery else timeout
        assumed: Too much voltage or current has no code of its own, and is reported as a hardware failure.
    sends:
      connected_state:
        state: connected if connected or relay or station_offers else disconnected
        assumed: It also says "connected" while a station's pilot is seen, and until the relay has opened.
      charger_fault: {fault: report}
    regions:
      sense:
        initial: polling
        states:
          polling:
            entry: {set: {plug: sensed}}
            transitions:
              - {when: connected and plug == unplugged, set: {connected: false}, send: connected_state, ref: charger_connection_sense}
              - when: not connected and (plug == latched or plug == pressed)
                set: {connected: true}
                send: connected_state
                ref: charger_connection_sense
              - {after: poll_period, to: polling, ref: Design Options}

      sequence:
        initial: idle
        states:
          idle:
            transitions:
              - {when: plug == latched, to: requesting, ref: Overview}
          requesting:
            entry: {send: request_to_charge}
            ref: begin_sequence
            transitions:
              - {when: plug != latched, to: idle}
              - {receive: allow_charging, to: permitted}
              - {after: 1 s, to: requesting, assumed: "The request is repeated, since the car may be parked later."}

          permitted:
            entry: {set: {tapering: false}}
            transitions:
              - {when: "not tapering and not silent(taper, bms_timeout)", set: {tapering: true}, ref: Charging Operation}
            initial: checking
            states:
              checking:
                ref: begin_sequence
                transitions:
                  - {when: plug != latched, to: idle}
                  - {when: charger_unfit, to: faulted, set: &failure {outcome: fault, report: charger_report}, send: charger_fault}
                  - {when: is_full, to: finished, set: {outcome: full}}
                  - {when: not must_stop, to: closing_relay}
              closing_relay:
                outputs: {relay: true}
                ref: begin_sequence
                transitions:
                  - {when: charger_unfit, to: opening_relay, set: *failure, send: charger_fault}
                  - {when: must_stop, to: opening_relay}
                  - {after: settling_time, to: closing_switch}
              closing_switch:
                outputs: {relay: true, load_switch: true}
                transitions:
                  - {when: charger_unfit, to: opening_switch, set: *failure, send: charger_fault}
                  - {when: must_stop, to: opening_switch}
                  - {after: settling_time, to: enabling_pilot}
              enabling_pilot:
                outputs: &all_on {relay: true, load_switch: true, pilot_select: true}
                transitions:
                  - {when: charger_unfit, to: opening_switch, set: *failure, send: charger_fault}
                  - {when: must_stop, to: opening_switch}
                  - {after: settling_time, to: charging}
              charging:
                outputs: *all_on
                transitions:
                  - when: charger_failed
                    to: deactivating
                    set: *failure
                    send: charger_fault
                    ref: charger_controller
                    assumed: The flags for mains, battery and timeout are reported only in a charge. Before it, they are to be expected.
                  - {when: is_full, to: deactivating, set: {outcome: full}, ref: [Overview, battery_monitor]}
                  - {when: must_stop, to: deactivating, ref: [Overview, charger_connection_sense]}
              deactivating:
                doc: The charger has been told to stop.
                outputs: *all_on
                ref: stop_sequence
                assumed: The order is that of stop_sequence. The note "once charging done" has the pilot first.
                transitions:
                  - {after: ramp_down_time, to: opening_switch}
              opening_switch:
                doc: The pilot is off.
                outputs: {relay: true, load_switch: true}
                transitions:
                  - {after: settling_time, to: opening_relay}
              opening_relay:
                doc: The load switch is off.
                outputs: {relay: true}
                transitions:
                  - {after: settling_time, to: resting}
              resting:
                transitions:
                  - {when: outcome == fault, to: faulted}
                  - {when: outcome == full, to: finished}
                  - {after: 1 s, to: idle, assumed: "After an interruption the board rests, and then asks anew."}

          over:
            assumed: After a full charge or a fault, nothing starts until the plug has been pulled.
            transitions:
              - {when: plug == unplugged, to: idle, set: {outcome: interrupted}}
            initial: finished
            states:
              finished: {}
              faulted: {}

  console:
    doc: The centre console.
    inputs:
      selected: {values: [park, neutral, drive], doc: By the driver.}
      moving: {type: bool}
    variables:
      armed: {type: bool, assumed: "The car leaves park only if the selector has been in park since the plug was pulled, so that pulling it starts nothing."}
    outputs:
      motor_controllers: {type: bool, safe: false, ref: Charging Operation}
    let:
      unplugged: >
        not silent(connected_state, report_timeout) and connected_state.state == disconnected
        and silent(request_to_charge, report_timeout)
      pack_is_low:
        value: battery_aggregate.voltage > 0 V and battery_aggregate.voltage < low_voltage
        assumed: A report of 0 V is from a BMS that has no reading yet.
    initial: park
    states:
      park:
        transitions:
          - {receive: request_to_charge, send: allow_charging, ref: [begin_sequence, Charging Operation]}
          - {when: pack_is_low and not moving, to: undervoltage, ref: Charging Operation}
          - {when: armed and not unplugged, set: {armed: false}}
          - {when: not armed and unplugged and selected == park, set: {armed: true}}
          - {when: armed and selected != park, to: out_of_park, ref: Charging Operation}
      out_of_park:
        outputs: {motor_controllers: true}
        transitions:
          - {when: selected == park, to: park}
          - {when: pack_is_low and not moving, to: undervoltage, assumed: A moving car drives on until it stands.}
          - when: connected_state.state == connected and not moving
            to: park
            assumed: A standing car that is plugged in goes into park. One that moves, or whose board is only silent, drives on.
        initial: neutral
        states:
          neutral:
            transitions:
              - {when: selected == drive, to: drive}
          drive:
            transitions:
              - {when: selected == neutral, to: neutral}
      undervoltage:
        ref: Charging Operation
        assumed: >
          The notes name an "undervoltage charge state" and do not define it. Here the pack is too low to drive on, so the motor
          controllers are off and charging is allowed, wherever the selector is. The car is in park afterwards.
        entry: {set: {armed: false}}
        transitions:
          - {receive: request_to_charge, send: allow_charging}
          - {when: battery_aggregate.voltage >= low_voltage, to: park}

  bms:
    inputs:
      voltage: {range: [0 V, 200 V], step: 0.1 V}
      current: {range: [0 A, 200 A], step: 0.01 A}
      soc: {range: [0 %, 100 %], step: 0.1 %}
      fault: {type: bool}
    outputs:
      battery_relay: {type: bool, safe: false}
      solar_relay: {type: bool, safe: false}
    sends:
      battery_aggregate: {voltage: voltage, current: current}
      taper: {while: soc >= taper_soc}
      fully_charged: {while: soc >= full_soc or fault, assumed: "It is also how a BMS with a fault stops the charge, which the board then takes as finished."}
    initial: isolated
    states:
      isolated:
        transitions:
          - {after: 1 s, when: not fault, to: online}
      online:
        outputs: {battery_relay: true}
        transitions:
          - {when: fault, to: isolated}
        initial: without_solar
        states:
          without_solar:
            transitions:
              - after: settling_time
                when: soc < solar_soc - 2 % and voltage <= stop_voltage * 98 %
                to: with_solar
                assumed: The solar relay closes again 2 % lower.
          with_solar:
            outputs: {solar_relay: true}
            transitions:
              - {when: soc >= solar_soc, to: without_solar, ref: Charging Operation}
              - {when: voltage > stop_voltage, to: without_solar, assumed: The solar charge ends at the same voltage as the board's.}

let:
  latched_in: board.proximity >= 754 mV and board.proximity <= 1116 mV
  charger_told_to_charge: board.link_charging
  charger_flags: status.hardware_failure or status.over_temperature or status.wrong_input_voltage or status.no_battery or status.timed_out
  closing: board is closing_relay or board is closing_switch or board is enabling_pilot
  stopping: board is deactivating or board is opening_switch or board is opening_relay
  charger_heard: not silent(status, 5 s)
  pilot_offers_power: board.pilot_duty >= 9.5 % and board.pilot_duty <= 96.5 %
  report_is_true: >
    status.hardware_failure or status.output_current > 0 A or status.output_voltage > trip_voltage if board.report == hardware
    else status.over_temperature if board.report == temperature else status.wrong_input_voltage if board.report == input_voltage
    else status.no_battery if board.report == polarity else not board.charger_on if board.report == charger_off else true
  told_unplugged: connected_state.state == disconnected and not silent(connected_state, report_timeout) and silent(request_to_charge, report_timeout)

properties:
  switches_close_in_order:
    always: >
      (board.load_switch implies held(board.relay, settling_time)) and (board.pilot_select implies held(board.load_switch, settling_time))
      and (charger_told_to_charge implies held(board.pilot_select, settling_time))
    ref: [begin_sequence, stop_sequence]
  switches_open_in_order:
    always: >
      (board is resting implies held(not board.load_switch, settling_time))
      and (board is opening_relay and held(board.relay, 3 * settling_time) implies held(not board.pilot_select, settling_time))
      and (board is opening_switch and held(board.relay, ramp_down_time) implies held(not charger_told_to_charge, ramp_down_time))
    ref: stop_sequence
  a_fault_runs_the_whole_stop_sequence:
    whenever: board is deactivating and board.outcome == fault
    then: not board is permitted and not board.relay
    within: 900 ms
    stays: true
    ref: [charger_controller, stop_sequence]
    guards_against: [reported_fault, endless_wait]
  a_fault_flag_ends_the_charge:
    always: not held(board is charging and (charger_flags or silent(status, 5 s)), 10 s)
    ref: charger_controller
    guards_against: [silent_peer, reported_fault, endless_wait]
  a_fault_is_reported:
    always: board is deactivating and board.outcome == fault implies not silent(charger_fault, 501 ms) and charger_fault.fault == board.report
    ref: charger_controller
  the_report_names_the_fault:
    always: >
      board is deactivating and not held(board is deactivating, 1 ms) and board.outcome == fault and board.report != charger_off
      and silent(status, 1 ms) and not silent(status, 5 s) and charger_flags and status.output_voltage <= trip_voltage implies
      (board.report == hardware) == (board.link_fault == hardware) and (board.report == temperature) == (board.link_fault == temperature)
      and (board.report == input_voltage) == (board.link_fault == input_voltage) and (board.report == polarity) == (board.link_fault == battery)
    ref: charger_controller
  nothing_closes_on_a_failed_charger:
    always: closing or board is charging implies board.charger_on and not (charger_heard and (status.hardware_failure or status.over_temperature))
    ref: [begin_sequence, Pre-Charging Safety Requirements]
    guards_against: [reported_fault]
  nothing_closes_on_too_high_a_voltage:
    always: closing or board is charging implies battery_aggregate.voltage <= 135 V and board.link_voltage <= trip_voltage
    ref: battery_monitor
    guards_against: [overvoltage]
  an_overcurrent_ends_the_charge:
    doc: One report above the pack's limit ends it, and so does a current that stays above the pilot's limit or the taper.
    always: >
      board.link_current <= max_current * (100 % + current_margin) + current_offset
      and not held(board.link_current > board.link_allowed_current * (100 % + current_margin) + current_offset, response_time)
    guards_against: [overcurrent]
  each_report_has_its_cause:
    doc: Every fault is reported, and only if its cause has shown in the same millisecond.
    always: >
      (board.outcome == fault implies charger_fault.fault == board.report)
      and (not silent(charger_fault, 1 ms) implies not held(not report_is_true, 1 ms))
    ref: charger_controller
  a_fault_does_not_restart:
    always: board.outcome == fault implies stopping or board is faulted
    guards_against: [endless_retry]
  only_pulling_the_plug_starts_anew:
    doc: While the plug is in, a session that is not over was not over a moment ago.
    always: held(board.plug != unplugged, 1 ms) and not board is over implies held(not board is over, 1 ms)
    guards_against: [endless_retry, full_battery]
  the_button_stops_the_current:
    whenever: held(not latched_in, 500 ms)
    then: board.plug != latched and not charger_told_to_charge
    within: 0 ms
    ref: charger_connection_sense
  the_relay_opens_after_the_button:
    doc: With the poll before it, that is 1400 ms from the button.
    whenever: held(board.plug != latched, 900 ms)
    then: not board.relay
    within: 0 ms
    ref: stop_sequence
  a_latched_plug_starts_a_session:
    always: held(latched_in, 500 ms) implies not board is idle and board.connected
    ref: Overview
  an_allow_that_nobody_requested_does_nothing:
    always: board is permitted and not held(board is permitted, 1 ms) implies not silent(request_to_charge, 1001 ms) and not silent(allow_charging, 1 ms)
    ref: begin_sequence
  nothing_closes_without_permission:
    always: board.relay implies board is permitted
    ref: begin_sequence
  a_silent_bms_or_charger_stops_the_charge:
    whenever: silent(battery_aggregate, 5 s) or silent(status, 5 s)
    then: not charger_told_to_charge
    within: 0 ms
    ref: Charging Operation
    guards_against: [silent_peer]
  stops_above_135_volts_or_when_full:
    whenever: battery_aggregate.voltage > 135 V or not silent(fully_charged, 5 s)
    then: not charger_told_to_charge
    within: 0 ms
    ref: [battery_monitor, After charging]
    guards_against: [reported_fault, overvoltage]
  a_full_pack_does_not_restart:
    always: board.outcome == full implies stopping or board is over
    ref: Overview
    guards_against: [full_battery]
  tapers_and_finishes_only_when_told:
    doc: Without a fresh reason, a taper or a full pack is not new.
    always: >
      (board.tapering and silent(taper, 5001 ms) implies held(board.tapering, 1 ms))
      and (board.outcome == full and silent(fully_charged, 5001 ms) and silent(battery_aggregate, 1 ms)
      and battery_aggregate.voltage <= 135 V implies held(board.outcome == full, 1 ms))
    ref: [battery_monitor, After charging]
  keeps_to_the_pilots_limit:
    always: >
      board.link_allowed_current * pack_voltage <= board.ac_limit * mains_voltage * efficiency
      and board.link_allowed_current <= (taper_current if board is charging and not silent(taper, 5 s) else max_current)
    ref: [begin_sequence, Charging Operation]
  reads_the_pilot_by_j1772:
    always: >
      (board.pilot_duty < 9.5 % or board.pilot_duty > 96.5 % implies board.ac_limit == 0 A)
      and (board.pilot_duty >= 9.5 % and board.pilot_duty <= 10 % implies board.ac_limit == 6 A)
      and (board.pilot_duty == 50 % implies board.ac_limit == 30 A) and (board.pilot_duty == 90 % implies board.ac_limit == 65 A)
      and (board.pilot_duty >= 96 % and board.pilot_duty <= 96.5 % implies board.ac_limit == 80 A)
    ref: SAE J1772 Standard Notes
  senses_the_button_and_the_unplugging:
    always: >
      (held(board.proximity >= 1459 mV and board.proximity <= 1938 mV, 500 ms) implies board.plug == pressed)
      and (held(board.proximity >= 2233 mV and board.proximity <= 2631 mV, 500 ms) implies board.plug == unplugged)
    ref: charger_connection_sense
  follows_the_plug:
    always: >
      (board.plug == unplugged implies not board.connected and not board is over) and (board.plug == pressed implies board.connected)
      and (board is requesting or board is checking implies board.plug == latched)
    ref: charger_connection_sense
  each_step_has_its_switches:
    always: >
      (board is closing_relay or board is opening_relay implies board.relay)
      and (board is closing_switch or board is opening_switch implies board.relay and board.load_switch)
      and (board is enabling_pilot or board is charging or board is deactivating implies board.relay and board.load_switch and board.pilot_select)
    ref: [begin_sequence, stop_sequence]
  no_step_takes_longer_than_stated:
    always: >
      not (held(board is closing_relay, settling_time) or held(board is closing_switch, settling_time)
      or held(board is enabling_pilot, settling_time) or held(board is resting, 1 s))
    ref: begin_sequence
    guards_against: [endless_wait]
  closes_only_while_all_is_well:
    always: >
      closing or board is charging implies
      board.plug == latched and board.ac_limit > 0 A and not silent(battery_aggregate, 5 s)
    ref: begin_sequence
    guards_against: [silent_peer, unequal_voltage]
  a_check_comes_to_an_end:
    always: >
      (board is checking implies board.charger_on and silent(fully_charged, 5 s)) and (board is resting implies board.outcome == interrupted)
    ref: begin_sequence
  asks_until_it_is_allowed:
    always: board is requesting implies not silent(request_to_charge, 1001 ms)
    ref: begin_sequence

  permission_only_in_park:
    always: not silent(allow_charging, 1500 ms) implies console is park or console is undervoltage
    of: console
    ref: [begin_sequence, Charging Operation]
  permission_only_on_request:
    always: not silent(allow_charging, 1 s) implies not silent(request_to_charge, 1500 ms)
    of: console
    ref: begin_sequence
  parked_when_told_of_a_plug:
    always: connected_state.state == connected and not console.moving implies not console is out_of_park and not console.motor_controllers
    ref: Charging Operation
  leaves_park_only_on_a_fresh_report:
    always: console is out_of_park and not held(console is out_of_park, 1 ms) implies not silent(connected_state, 1500 ms)
  follows_the_selector:
    always: >
      console.motor_controllers == (console is out_of_park) and (console is out_of_park implies console.selected != park)
      and (console is drive implies console.selected == drive) and (console is neutral implies console.selected == neutral)
    ref: Charging Operation
  a_low_pack_is_charged_and_not_driven:
    always: >
      (battery_aggregate.voltage > 0 V and battery_aggregate.voltage < low_voltage and not console.moving implies console is undervoltage)
      and (console is undervoltage implies battery_aggregate.voltage < low_voltage and not console.armed)
    ref: Charging Operation
  a_standing_car_answers_each_request:
    always: held(console is park, 1 ms) or held(console is undervoltage, 1 ms) implies silent(request_to_charge, 1 ms) or not silent(allow_charging, 1 ms)
    ref: begin_sequence
  leaves_park_only_from_park:
    always: console is park and console.armed implies console.selected == park and connected_state.state == disconnected
  may_leave_park_once_unplugged:
    always: console is park and console.selected == park and told_unplugged implies console.armed
  bms_connects_when_it_may:
    always: >
      (bms.fault implies not bms.battery_relay) and (held(not bms.fault, 1 s) implies bms.battery_relay)
      and (held(bms.battery_relay and bms.soc < solar_soc - 2 % and bms.voltage <= stop_voltage * 98 %, settling_time) implies bms.solar_relay)
    ref: Charging Operation
  bms_says_when_to_taper_and_stop:
    always: (bms.soc >= taper_soc implies not silent(taper, 1001 ms)) and (bms.soc >= full_soc implies not silent(fully_charged, 1001 ms))
    ref: After charging
  solar_only_into_a_closed_battery:
    always: bms.solar_relay implies bms.battery_relay and bms.soc < 95 %
    ref: Charging Operation
    guards_against: [full_battery]
  no_solar_above_135_volts:
    always: bms.solar_relay implies bms.voltage <= 135 V
    ref: [battery_monitor, Charging Operation]
    guards_against: [overvoltage]

  cannot_leave_park_while_plugged_in:
    always: >
      console is out_of_park and not held(console is out_of_park, 1 ms) implies
      not held(board.connected, 1500 ms) and not held(latched_in, 2 s) and not held(pilot_offers_power, 1500 ms)
    ref: Charging Operation
  motor_controllers_are_off_while_charging:
    always: board.relay implies not console.motor_controllers
    ref: Charging Operation
  the_charger_follows_the_board:
    whenever: not charger_told_to_charge
    then: not charger.enable or charger_told_to_charge
    within: 5 s
  can_charge:
    reachable: charger.enable and board is charging
  can_drive:
    reachable: console is drive
  a_plug_present_at_boot_starts_a_session:
    recovers: charger.enable and board is charging
    within: 10 s
    given:
      - wait: 6 s
      - set: {board.proximity: 935 mV, board.pilot_duty: 50 %, board.charger_on: true, charger.voltage: 120 V}
      - reset: board

hazards:
  board:
    unequal_voltage: >
      The board waits for the pack's voltage, but cannot compare the charger's with it: the charger may have no mains, and so
      send nothing, until the relay has closed. The charger's output is off while the switches close.
  bms:
    silent_peer: It receives no frames. Its relays follow its own measurements.
    reported_fault: It receives no frames. Its own fault input opens both relays.
    overcurrent: Its reading does not tell a charge from a drive. The firmware watches the current, and sets the fault input.
    unequal_voltage: It measures no voltage outside its relays, and the notes describe no precharge.
    endless_wait: It waits for nothing. The battery relay is closed for as long as the car is on.
    endless_retry: It never gives up. The relays follow the fault input, so the firmware must latch a fault that is to last.

audit:
  faults:
    charger_is_off: {when: charger_fault.fault == charger_off, blame: charger, doc: The plug may have been torn out., ref: begin_sequence}

simulation:
  inputs:
    plug: {values: plug, initial: unplugged}
    duty: {range: [0 %, 100 %], step: 0.1 %, initial: 26.7 %, doc: The station's offer.}
  let:
    plugged_in: plug == latched or plug == pressed
  pack:
    capacity: 40 Ah
    empty_voltage: 100 V
    full_voltage: 134 V
    resistance: 100 mohm
    state_of_charge: 50 %
    connected: board.relay and board.load_switch and bms.battery_relay
  stage:
    enable: charger.enable
    voltage_limit: charger.voltage_limit
    current_limit: charger.current_limit
    slew: 20 A/s
  wires:
    board.proximity: 935 mV if plug == latched else 1700 mV if plug == pressed else 2430 mV if plug == unplugged else 0 mV
    board.pilot_duty: duty if plugged_in else 100 %
    board.charger_on: plugged_in
    charger.wrong_input_voltage: not (plugged_in and board.pilot_select)
    charger.voltage: plant.output_voltage
    charger.current: plant.current
    bms.voltage: plant.pack_voltage
    bms.current: plant.current
    bms.soc: plant.state_of_charge
  from_the_bus:
    charger.enable: not silent(status, 5 s)
    charger.voltage_limit: command.max_voltage
    charger.current_limit: status.output_current
    board.relay: true
    board.load_switch: true
    board.pilot_select: true
    bms.battery_relay: true
    # For replay: how each input shows in the frames.
    # The plug is latched while the board asks to charge or charges. Otherwise its button counts as pressed.
    board.proximity:
      lead: poll_period
      value: >
        2430 mV if not connected_state.state == connected
        else 935 mV if command.control == charge or not silent(request_to_charge, 3 s) or not silent(charger_fault, 3 s)
        else 1700 mV
    board.pilot_duty: >
      100 % if not connected_state.state == connected
      else max(10 %, (command.max_current + 0.1 A) * pack_voltage / mains_voltage / efficiency / 60 A * 100 %)
    board.charger_on: silent(charger_fault, 3 s) or charger_fault.fault != charger_off
    bms.voltage: battery_aggregate.voltage
    bms.current: battery_aggregate.current
    bms.soc: full_soc if not silent(fully_charged, 1500 ms) else taper_soc if not silent(taper, 1500 ms) else 0 %

scenarios:
  full_charge:
    doc: The begin sequence, full current, the taper, the stop sequence, and driving off.
    steps:
      - &plug_in {at: 2 s, set: {plug: latched}}
      - &charging {expect: plant.current > 15 A, within: 10 s}
      - {expect: plant.current == taper_current and bms.soc >= taper_soc, within: 2 h}
      - {expect: not bms.solar_relay and bms.soc >= solar_soc, within: 1 h}
      - {expect: board is finished, within: 1 h}
      - set: {console.selected: drive}
      - {expect: not board.relay and not charger.enable and console is park, for: 60 s}
      - set: {plug: unplugged}
      - {expect: console is park, for: 5 s}
      - set: {console.selected: park}
      - set: {console.selected: drive}
      - {expect: console is drive and console.motor_controllers}
  button:
    doc: The charger stops first, then the pilot, the load switch and the relay.
    steps:
      - *plug_in
      - *charging
      - {at: 15 s, set: {plug: pressed}}
      - {expect: not charger.enable, within: 500 ms}
      - {expect: board.pilot_select and plant.current == 0 A, for: 499 ms}
      - {expect: not board.pilot_select and board.load_switch, within: 1 ms}
      - {expect: not board.load_switch and board.relay, within: 200 ms}
      - {expect: not board.relay, within: 200 ms}
      - {at: 20 s, set: {plug: latched}}
      - *charging
  plugged_in_at_boot:
    steps:
      - set: {plug: latched}
      - reset: board
      - {expect: board is permitted}
      - *charging
  not_in_park:
    doc: The console does not hear of the plug, so it is still in drive, and gives no permission.
    steps:
      - {at: 1 s, set: {console.selected: drive}}
      - {silence: connected_state}
      - *plug_in
      - {expect: not board.relay and console is drive, for: 10 s}
      - set: {console.selected: park}
      - *charging
  unrequested_allow:
    steps:
      - {at: 2 s, send: allow_charging}
      - {expect: board is idle and not board.relay, for: 5 s}
  pilot_lowers_the_limit:
    doc: 10 % is 6 A of AC, which is 8.3 A of DC.
    steps:
      - *plug_in
      - *charging
      - {at: 15 s, set: {duty: 10 %}}
      - {expect: plant.current == 8.3 A, within: 2 s}
      - set: {duty: 5 %}
      - {expect: not board.relay, within: 900 ms}
  charger_off:
    steps:
      - set: {board.charger_on: false}
      - *plug_in
      - {expect: charger_fault.fault == charger_off and board is faulted, within: 500 ms}
  charger_overheats:
    steps:
      - *plug_in
      - *charging
      - {at: 15 s, set: {charger.overheated: true}}
      - {expect: charger_fault.fault == temperature and board is deactivating}
      - {expect: board is faulted and not board.relay, within: 900 ms}
      - set: {charger.overheated: false}
      - {expect: not board.relay, for: 60 s}
  charger_silent:
    steps:
      - *plug_in
      - *charging
      - {at: 15 s, silence: charger}
      - {expect: charger_fault.fault == timeout and not board.relay, within: 6 s}
  bms_silent:
    steps:
      - *plug_in
      - *charging
      - {at: 15 s, silence: bms}
      - {expect: not board.relay and not charger.enable, within: 6 s}
  lost_frames:
    steps:
      - {lose: [allow_charging, request_to_charge]}
      - *plug_in
      - *charging
      - {lose: [system, charger_bus]}
      - {expect: charger.enable, for: 10 s}
  torn_out:
    doc: The plug is pulled with no press of the button.
    steps:
      - *plug_in
      - *charging
      - {at: 15 s, set: {plug: unplugged}}
      - {expect: not charger.enable}
      - {expect: board is idle and not board.relay, within: 1 s}
  console_reset:
    steps:
      - *plug_in
      - *charging
      - {at: 15 s, reset: console}
      - set: {console.selected: drive}
      - {expect: console is park and charger.enable, for: 10 s}
  overvoltage:
    doc: The voltage falls back once the charge has stopped, and the charge does not start again.
    steps:
      - *plug_in
      - *charging
      - {at: 15 s, set: {bms.voltage: 135.1 V}}
      - {expect: board is finished, within: 3 s}
      - {release: bms.voltage}
      - {expect: not board.relay, for: 60 s}
  charger_failed_beforehand:
    steps:
      - set: {charger.hardware_failure: true}
      - *plug_in
      - {expect: not board.relay, for: 3 s}
      - {expect: board is faulted and charger_fault.fault == hardware}
  overcurrent:
    steps:
      - *plug_in
      - *charging
      - {at: 8 s, set: {charger.current: 25 A}}
      - {expect: board is faulted and charger_fault.fault == hardware, within: 2 s}
  undervoltage:
    doc: The car stops with a low pack. It charges with the selector in drive, and is in park afterwards.
    steps:
      - {at: 1 s, set: {console.selected: drive, console.moving: true, bms.voltage: 85 V}}
      - {expect: console is drive, for: 2 s}
      - set: {console.moving: false}
      - {expect: console is undervoltage and not console.motor_controllers}
      - set: {plug: latched}
      - *charging
      - {release: bms.voltage}
      - {expect: console is park and charger.enable, within: 2 s}

hardware:
  mcp2515: {doc: An MCP2515 carries the charger's bus., ref: [charger_controller, CAN Communication]}
  inlet: {doc: "The J1772 inlet, and the circuits of its pilot and its proximity pin.", ref: [SAE J1772 Standard Notes, Proximity Sense]}
  relays: {doc: The relay and the load switch., ref: Controlled Relays & Hardware}

notes:
  undervoltage_state:
    doc: The notes give no message for this state, so the console derives it from the pack's voltage. A gentler charge in it is not modelled.
    ref: Charging Operation
  short_overcurrents:
    doc: A current that is within the pack's limit, and passes the pilot's limit or the taper for less than response_time at a time, is no fault.
  real_car:
    doc: The car's own firmware differs from the notes. The variant solar_car_msxiv follows the firmware.
