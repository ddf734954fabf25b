format: 1
name: elcon
title: Elcon and TC on-board chargers
specification: >
  The Midnight Sun solar car team's notes on the charger, "Charger Interface Board: Firmware", with
  the layouts of Elcon's CAN command sheet
doc: >
  A BMS tells the charger its limits once a second, and the charger answers with its output and five
  flags. The notes have no section numbers, so references name their headings.
bitrate: 250 kbit/s

parameters:
  address: {value: 0xE5, doc: "The charger's, in both IDs.", ref: Messages}
  command_timeout: {value: 5 s, ref: Operation Mode}
  status_timeout: {value: 5 s, assumed: The BMS gives the charger as long as the charger gives it.}
  rated_voltage: {value: 150 V, assumed: It differs from unit to unit. Take it from the label.}
  rated_current: {value: 23 A, assumed: It differs from unit to unit. Take it from the label.}
  min_battery_voltage: {value: 20 V, assumed: "Below this, the charger takes the battery to be absent or reversed."}
  retry_delay: {value: 10 s, assumed: "After a fault the BMS waits, so that the charger's relay does not chatter."}
  restart_delay: {value: 2 s, assumed: "A charger that has tripped stays off until it has been fit for this long."}
  most_attempts: {value: 3, assumed: "After this many faults in one charge, the BMS gives up until it is asked anew."}
  watches_output:
    value: true
    doc: Whether the BMS holds the reported voltage and current against its limits. Switch it off only where something else does.
  voltage_margin: {value: 2 %, assumed: "While current flows, the BMS bears a voltage this far above what it allows."}
  idle_voltage_margin:
    value: 15 %
    assumed: With no current it bears this much, since a pack may stand above a float voltage. Any more stops the charge at once.
  idle_current: {value: 0.5 A, assumed: A report of up to this much counts as no current.}
  current_margin: {value: 10 %, assumed: "The BMS bears a current this far above what it allows, and current_offset more."}
  current_offset: {value: 2 A, assumed: For the error of the charger's sensor.}
  response_time: {value: 5 s, assumed: "The charger gets this long to follow a lowered limit, and to report that it has."}
  trip_voltage: {value: rated_voltage * 105 %, assumed: The charger cuts its output off if it measures more.}
  trip_current: {value: rated_current * 120 %, assumed: Likewise.}

enums:
  fault:
    values: [none, silent, hardware, temperature, input_voltage, battery, timeout, overvoltage, overcurrent]

messages:
  command:
    id: 0x180600F4 + address * 0x100
    extended: true
    from: bms
    every: 1 s
    byte_order: big
    doc: A frame of all zeros says "charge".
    ref: Message 1
    signals:
      max_voltage: {byte: 0, type: u16, scale: 0.1 V}
      max_current: {byte: 2, type: u16, scale: 0.1 A}
      control: {byte: 4, type: u8, values: {charge: 0, stop: 1}, default: stop}

  status:
    id: 0x18FF5000 + address
    extended: true
    from: charger
    every: 1 s
    byte_order: big
    ref: [Message 2, Stats & Errors]
    signals:
      output_voltage: {byte: 0, type: u16, scale: 0.1 V}
      output_current: {byte: 2, type: u16, scale: 0.1 A}
      hardware_failure: {byte: 4, bit: 0, type: bool}
      over_temperature: {byte: 4, bit: 1, type: bool}
      wrong_input_voltage: {byte: 4, bit: 2, type: bool}
      no_battery: {byte: 4, bit: 3, type: bool, doc: "The starting state: it stays off, against reverse polarity."}
      timed_out: {byte: 4, bit: 4, type: bool, doc: Set from power-up until the first command.}

roles:
  bms:
    inputs:
      wants_charge: {type: bool}
      allowed_voltage: {range: [0 V, 1000 V], step: 0.1 V}
      allowed_current: {range: [0 A, 200 A], step: 0.1 A}
    variables:
      faults: {range: [0, most_attempts], doc: In this charge.}
      recent_current: {range: [0 A, 200 A], step: 0.1 A, doc: The highest limit that the charger may still be following.}
      excess: {values: fault, doc: "What the BMS finds wrong with the reported output. As a variable, it lets a limit be wired from fault."}
    outputs:
      charging: {type: bool, safe: false, doc: The charger is being told to charge.}
      gave_up: {type: bool, safe: false}
      fault:
        values: fault
        safe: silent
        value: silent if silent(status, status_timeout) else reported_fault if reported_fault != none else excess
      voltage:
        range: [0 V, 1000 V]
        step: 0.1 V
        safe: 0 V
        value: 0 V if silent(status, status_timeout) else status.output_voltage
        doc: As the charger reports it.
      current: {range: [0 A, 200 A], step: 0.1 A, safe: 0 A, doc: "Likewise, while charging."}
    let:
      reported_fault: >
        hardware if status.hardware_failure else temperature if status.over_temperature
        else input_voltage if status.wrong_input_voltage else battery if status.no_battery
        else timeout if status.timed_out else none
      watching: watches_output and state is wanted
      voltage_too_high:
        value: >
          allowed_voltage > 0 V and status.output_voltage > allowed_voltage + allowed_voltage * idle_voltage_margin
          or held(watching and status.output_current > idle_current
          and status.output_voltage > allowed_voltage + allowed_voltage * voltage_margin, response_time)
        ref: Operation Mode
        assumed: An allowed voltage of 0 V is a pause, in which the charger goes on reporting the pack's voltage.
      borne_current: max(allowed_current, recent_current)
      current_too_high:
        value: >
          status.output_current > borne_current + borne_current * current_margin + current_offset
          or held(watching
          and status.output_current > allowed_current + allowed_current * current_margin + current_offset, response_time)
        ref: Operation Mode
        assumed: Only a limit that has just been lowered excuses too much current. Otherwise one report of it is a fault.
      excess_now: overvoltage if voltage_too_high else overcurrent if current_too_high else none
    sends:
      command:
        max_voltage: 0 V
        max_current: 0 A
        control: stop
        doc: It says "stop" from the start, because the charger's timeout flag clears only when commands come.
        ref: Operation Mode
    initial: idle
    states:
      idle:
        transitions:
          - {when: wants_charge, to: wanted, set: {faults: 0}}
      wanted:
        transitions:
          - {when: not wants_charge, to: idle, set: {excess: none}}
          - {when: watches_output and excess != excess_now, set: {excess: excess_now}}
        initial: checking
        states:
          checking:
            transitions:
              - {when: fault == none, to: charging, ref: Pre-Charging Safety Requirements}
          charging:
            outputs:
              charging: true
              current: status.output_current
            sends:
              command: {max_voltage: allowed_voltage, max_current: allowed_current, control: charge}
            exit: {set: {recent_current: 0 A}, send: command, doc: The stop does not wait for the next cycle.}
            transitions:
              - {when: fault != none, to: pausing, set: {faults: faults + 1}}
              - {when: watches_output and allowed_current > recent_current, set: {recent_current: allowed_current}}
              - when: >
                  watches_output and held(allowed_current < recent_current, response_time)
                  and max(allowed_current, status.output_current) < recent_current
                set: {recent_current: "max(allowed_current, status.output_current)"}
          pausing:
            transitions:
              - {when: faults >= most_attempts, to: given_up}
              - {after: retry_delay, when: most_attempts > 1, to: checking}
          given_up:
            outputs: {gave_up: true}

  charger:
    inputs:
      hardware_failure: {type: bool}
      overheated: {type: bool}
      wrong_input_voltage: {type: bool}
      voltage: {range: [0 V, 1000 V], step: 0.1 V, doc: At the output.}
      current: {range: [0 A, 200 A], step: 0.1 A}
    outputs:
      enable: {type: bool, safe: false}
      voltage_limit: {range: [0 V, rated_voltage], step: 0.1 V, safe: 0 V}
      current_limit: {range: [0 A, rated_current], step: 0.1 A, safe: 0 A}
    let:
      no_battery: voltage < min_battery_voltage
      unfit: hardware_failure or overheated or wrong_input_voltage or no_battery
    sends:
      status:
        output_voltage: voltage
        output_current: current
        hardware_failure: hardware_failure or state is cut_off
        over_temperature: overheated
        wrong_input_voltage: wrong_input_voltage
        no_battery: no_battery
        timed_out: state is timed_out
        ref: Sending Data
    initial: timed_out
    states:
      timed_out:
        transitions:
          - {receive: command, to: commanded, ref: Receiving Data}
      commanded:
        transitions:
          - {when: "silent(command, command_timeout)", to: timed_out, ref: Operation Mode}
        initial: idle
        states:
          idle:
            transitions:
              - {when: command.control == charge and not unfit, to: charging, ref: Pre-Charging Safety Requirements}
          charging:
            outputs:
              enable: true
              voltage_limit: min(command.max_voltage, rated_voltage)
              current_limit: min(command.max_current, rated_current)
            ref: Operation Mode
            transitions:
              - {when: command.control != charge, to: idle, assumed: Any code but "charge" stops it.}
              - {when: unfit, to: tripped, ref: Stats & Errors}
              - {when: voltage > trip_voltage or current > trip_current, to: cut_off}
          tripped:
            doc: It reports at once, so that the BMS hears of a short fault too.
            entry: {send: status}
            transitions:
              - {when: "held(not unfit, restart_delay)", to: idle}
          cut_off:
            assumed: An output above the rating is reported as a hardware failure. It stays off until the BMS says "stop" or falls silent.
            entry: {send: status}
            transitions:
              - {when: command.control != charge, to: idle}

let:
  flags_set: >
    status.hardware_failure or status.over_temperature or status.wrong_input_voltage
    or status.no_battery or status.timed_out
  charger_unfit: >
    charger.hardware_failure or charger.overheated or charger.wrong_input_voltage
    or charger.voltage < min_battery_voltage
  all_clear: not flags_set and not silent(status, 5 s)
  lasting_overvoltage: >
    held(watches_output and bms.wants_charge and status.output_current > idle_current
    and status.output_voltage > bms.allowed_voltage * (100 % + voltage_margin), response_time)
  lasting_overcurrent: >
    held(watches_output and bms.wants_charge
    and status.output_current > bms.allowed_current * (100 % + current_margin) + current_offset, response_time)

properties:
  stops_when_commands_stop:
    whenever: silent(command, 5 s)
    then: not charger.enable
    within: 0 ms
    ref: Operation Mode
    guards_against: [silent_peer, endless_wait]
  stops_on_a_fault:
    whenever: charger_unfit
    then: not charger.enable
    within: 0 ms
    ref: Pre-Charging Safety Requirements
  obeys_the_command:
    always: >
      charger.enable implies command.control == charge
      and charger.voltage_limit <= command.max_voltage and charger.current_limit <= command.max_current
    ref: Operation Mode
    guards_against: [reported_fault]
  gives_what_is_commanded:
    always: >
      charger.enable implies charger.voltage_limit == min(command.max_voltage, rated_voltage)
      and charger.current_limit == min(command.max_current, rated_current)
    ref: Operation Mode
  never_above_rating:
    always: charger.voltage_limit <= rated_voltage and charger.current_limit <= rated_current
    guards_against: [overvoltage]
  resumes_with_a_command:
    whenever: not silent(command, 5 s) and command.control == charge and held(not charger_unfit, restart_delay)
    then: charger.enable or charger is cut_off
    within: 0 ms
    ref: Receiving Data
  cuts_off_above_its_rating:
    always: charger.enable implies charger.voltage <= trip_voltage and charger.current <= trip_current
    guards_against: [overvoltage, overcurrent]
  cuts_off_only_above_its_rating:
    always: held(charger.voltage <= trip_voltage and charger.current <= trip_current, 1 ms) and charger is cut_off implies held(charger is cut_off, 1 ms)
  stays_cut_off_until_told_to_stop:
    doc: While the commands say "charge", a charger that is not cut off was not cut off a moment ago.
    always: held(command.control == charge and not silent(command, 5 s), 1 ms) and not charger is cut_off implies held(not charger is cut_off, 1 ms)
    guards_against: [overcurrent, endless_retry]
  reports_that_it_is_cut_off:
    always: charger is cut_off implies status.hardware_failure and command.control == charge
    of: charger
  reports_its_faults:
    whenever: held(charger_unfit or silent(command, 5 s), 1 s)
    then: flags_set
    within: 0 ms
    of: charger
    ref: Stats & Errors
  reports_each_flag:
    always: >
      (held(charger.hardware_failure, 1 s) implies status.hardware_failure)
      and (held(charger.overheated, 1 s) implies status.over_temperature)
    ref: Stats & Errors
  reports_a_timeout:
    always: held(silent(command, 5 s), 1 s) implies status.timed_out
    of: charger
    ref: [Operation Mode, Stats & Errors]
  reports_every_second:
    always: not silent(status, 1001 ms)
    ref: Sending Data

  bms_charges_only_when_all_is_clear:
    always: bms.charging implies bms.wants_charge and not flags_set and not silent(status, 5 s)
    ref: Pre-Charging Safety Requirements
    guards_against: [silent_peer, reported_fault, endless_wait]
  bms_says_stop:
    whenever: held(not bms.charging, 1 s)
    then: command.control == stop and command.max_current == 0 A
    within: 0 ms
    of: bms
  bms_stops_on_a_flag_or_silence:
    always: held(flags_set or silent(status, 5 s), 1 s) implies command.control == stop
    of: bms
    ref: Pre-Charging Safety Requirements
  bms_keeps_to_its_limits:
    always: not held(command.max_current > bms.allowed_current or command.max_voltage > bms.allowed_voltage, 1001 ms)
  bms_stops_on_overvoltage:
    always: >
      not watches_output or (bms.charging implies not lasting_overvoltage
      and (bms.allowed_voltage > 0 V implies status.output_voltage <= bms.allowed_voltage * (100 % + idle_voltage_margin)))
    ref: Operation Mode
    guards_against: [overvoltage]
  bms_stops_on_a_lasting_overcurrent:
    always: not watches_output or (bms.charging implies not lasting_overcurrent)
    ref: Operation Mode
    guards_against: [overcurrent]
  bms_stops_at_once_above_a_recent_limit:
    always: >
      not watches_output
      or (bms.charging implies status.output_current <= bms.recent_current * (100 % + current_margin) + current_offset
      and not held(watches_output and bms.recent_current > max(bms.allowed_current, status.output_current), response_time))
    ref: Operation Mode
    guards_against: [overcurrent]
  bms_bears_a_charger_that_follows:
    doc: The margins, a pack above the allowed voltage, and the time to follow a lowered limit are no fault.
    always: >
      not watches_output or (all_clear
      and status.output_voltage <= bms.allowed_voltage * (100 % + idle_voltage_margin) and not lasting_overvoltage
      and status.output_current <= max(bms.allowed_current, bms.recent_current) * (100 % + current_margin) + current_offset
      and not lasting_overcurrent implies bms.fault == none)
  bms_remembers_its_limit:
    always: not watches_output or (bms.charging implies bms.recent_current >= bms.allowed_current)
  bms_commands_every_second:
    always: not silent(command, 1001 ms)
    ref: Operation Mode
  bms_gives_up:
    always: bms.charging implies bms.faults < most_attempts
    guards_against: [overcurrent, endless_retry]
  bms_says_when_it_gives_up:
    always: bms.gave_up == (bms.wants_charge and bms.faults >= most_attempts)
  bms_stays_given_up:
    doc: While a charge is wanted, a BMS that has not given up had not given up a moment ago.
    always: held(bms.wants_charge, 1 ms) and not bms.gave_up implies held(not bms.gave_up, 1 ms)
    guards_against: [endless_retry]
  bms_tries_again:
    always: most_attempts == 1 or not held(bms is pausing, retry_delay)
  bms_shows_what_is_reported:
    always: (silent(status, 5 s) implies bms.voltage == 0 V) and (bms.charging implies bms.current == min(status.output_current, 200 A))

  stops_when_not_wanted:
    whenever: not bms.charging
    then: not charger.enable or bms.charging
    within: 5 s
  can_charge:
    reachable: bms.charging and charger.enable
  recovers_when_asked_anew:
    recovers: bms.charging and charger.enable
    within: 3 s
    given:
      - set: {charger.voltage: 100 V}
      - wait: 2 s
      - set: {bms.wants_charge: true, bms.allowed_voltage: 135 V, bms.allowed_current: 10 A}

hazards:
  bms:
    unequal_voltage: It has no contactor. It only tells the charger what to give.
    full_battery: It does not know the state of charge. The firmware ends a charge, and starts the next, through wants_charge.
  charger:
    unequal_voltage: It has no contactor, and its output stays off until it measures a battery.
    full_battery: The protocol does not tell it that the battery is full. It charges when the BMS says so.

audit:
  plots:
    requested: [command.max_voltage, command.max_current]
    actual: [status.output_voltage, status.output_current]
  faults:
    charger_fails:
      when: status.hardware_failure or status.over_temperature
      blame: charger
      ref: Stats & Errors
    charger_trips:
      when: command.control == charge and flags_set and not (status.timed_out or status.hardware_failure or status.over_temperature)
      blame: charger
      doc: Before a charge, it may well see no mains or no battery.
      ref: Stats & Errors
    charger_times_out_unduly:
      when: command.control == charge and status.timed_out and held(not silent(command, 2 s), 2 s)
      blame: charger
      doc: Commands have been coming, so it has missed them or been reset.
      ref: Operation Mode
    charger_gives_too_much:
      when: held(not silent(status, 2 s) and status.output_current > (command.max_current if command.control == charge else 0 A) + 2 A, 5 s)
      blame: charger
      ref: Operation Mode
      assumed: It may give 2 A more than it is told to, and has 5 s to come down.

simulation:
  inputs:
    plugged_in: {type: bool, initial: true}
    mains: {type: bool, initial: true}
  pack:
    capacity: 40 Ah
    empty_voltage: 100 V
    full_voltage: 135 V
    resistance: 100 mohm
    state_of_charge: 20 %
    connected: plugged_in
  stage:
    enable: charger.enable
    voltage_limit: charger.voltage_limit
    current_limit: charger.current_limit
    slew: 20 A/s
  wires:
    bms.allowed_voltage: 135 V
    bms.allowed_current: 20 A
    charger.wrong_input_voltage: not mains
    charger.voltage: plant.output_voltage
    charger.current: plant.current
  links:
    can: plugged_in
  from_the_bus:
    charger.enable: not silent(status, 5 s)
    charger.voltage_limit: command.max_voltage
    charger.current_limit: status.output_current
    # For replay: how each input shows in the frames.
    bms.wants_charge: command.control == charge
    bms.allowed_voltage: command.max_voltage
    bms.allowed_current: command.max_current
    charger.hardware_failure: status.hardware_failure
    charger.overheated: status.over_temperature
    charger.wrong_input_voltage: status.wrong_input_voltage
    charger.voltage: status.output_voltage
    charger.current: status.output_current

scenarios:
  full_charge:
    doc: Constant current, then constant voltage, until the current has died away.
    steps:
      - &start {at: 2 s, set: {bms.wants_charge: true}}
      - &charging {expect: plant.current > 10 A, within: 15 s}
      - {expect: plant.current < 0.5 A, within: 8 h}
      - {expect: plant.state_of_charge > 99 % and bms.charging}
      - set: {bms.wants_charge: false}
      - {expect: not charger.enable, within: 1 s}
  bms_silent:
    doc: The output stops after 5 s, and comes back with the commands.
    steps:
      - *start
      - *charging
      - {at: 10 s, silence: bms}
      - {expect: charger.enable, for: 4999 ms}
      - {expect: not charger.enable, within: 1 ms}
      - {expect: bms.fault == timeout, within: 1 s}
      - {at: 20 s, resume: bms}
      - *charging
  charger_silent:
    steps:
      - *start
      - *charging
      - {at: 10 s, silence: charger}
      - {expect: bms.fault == silent and not bms.charging, within: 5 s}
      - {expect: not charger.enable, within: 1 s}
  lost_frames:
    doc: Three frames lost in a row do no harm.
    steps:
      - *start
      - *charging
      - {at: 10 s, lose: can, count: 3}
      - {expect: bms.charging and charger.enable, for: 10 s}
  unplugged:
    doc: Nothing but the timeout tells the charger, so its output is live for up to 5 s.
    steps:
      - *start
      - *charging
      - {at: 10 s, set: {plugged_in: false}}
      - {expect: not charger.enable and not bms.charging, within: 5 s}
  charger_reset:
    steps:
      - *start
      - *charging
      - {at: 10 s, reset: charger}
      - {expect: not charger.enable and not bms.charging}
      - *charging
  bms_reset:
    steps:
      - *start
      - *charging
      - {at: 10 s, reset: bms}
      - {expect: not charger.enable}
      - *charging
  overvoltage:
    doc: The pack stands above the voltage asked for, so no current flows.
    pack: {full_voltage: 140 V, state_of_charge: 100 %}
    steps:
      - *start
      - {expect: plant.current == 0 A, for: 10 s}
  overheating:
    steps:
      - *start
      - *charging
      - {at: 10 s, set: {charger.overheated: true}}
      - {expect: not charger.enable}
      - {expect: bms.fault == temperature}
      - {at: 12 s, set: {charger.overheated: false}}
      - {expect: not bms.charging, for: 7 s}
      - *charging
  repeated_faults:
    doc: The mains fails three times, and the BMS gives up.
    steps:
      - *start
      - *charging
      - {at: 10 s, set: {mains: false}}
      - {at: 12 s, set: {mains: true}}
      - {at: 30 s, set: {mains: false}}
      - {at: 32 s, set: {mains: true}}
      - {at: 50 s, set: {mains: false}}
      - {at: 52 s, set: {mains: true}}
      - {expect: bms.gave_up and not charger.enable, for: 60 s}
  lowered_limits:
    doc: The current takes a while to follow each lower limit, and the pack stands above a float voltage. Neither is a fault.
    steps:
      - *start
      - *charging
      - {at: 5500 ms, set: {bms.allowed_current: 15 A}}
      - {at: 10400 ms, set: {bms.allowed_current: 2 A}}
      - {at: 16500 ms, set: {bms.allowed_voltage: 100 V}}
      - {expect: bms.charging and bms.faults == 0, for: 7 s}
  overshoot:
    doc: The charger drives the pack above the allowed voltage.
    steps:
      - *start
      - *charging
      - {at: 5500 ms, set: {charger.voltage: 140 V}}
      - {expect: bms.fault == overvoltage and not charger.enable, within: 6 s}
  pulsing_overcurrent:
    doc: One report in each attempt is too high, and the BMS gives up.
    steps:
      - *start
      - *charging
      - &pulse {set: {charger.current: 25 A}}
      - &stopped {expect: bms.fault == overcurrent and not charger.enable, within: 1 s}
      - &pulse_ends {release: charger.current}
      - {expect: charger.enable, within: 11 s}
      - *pulse
      - *stopped
      - *pulse_ends
      - {expect: charger.enable, within: 11 s}
      - *pulse
      - *stopped
      - *pulse_ends
      - {expect: bms.gave_up, for: 15 s}
  above_the_rating:
    doc: The charger cuts its output off before the BMS has heard of the current.
    steps:
      - *start
      - *charging
      - {at: 5500 ms, set: {charger.current: 40 A}}
      - {expect: not charger.enable and not bms.charging and status.hardware_failure}

hardware:
  regulation: {doc: The power stage keeps to the voltage and current limits., ref: Operation Mode}
  sensing: {doc: "Failure, temperature and mains are sensed outside the node, and come in as inputs.", ref: Stats & Errors}
  bit_rate: {doc: The CAN controller is set to the bus's rate., ref: CAN Communication}

notes:
  sleep: {doc: "Some units take control 2 (sleep), with byte 5 set to 1 for heating. This charger takes it as stop."}
  board: {doc: "The rest of the notes are about the car's charger board. The model solar_car has them."}
  unused_bits: {doc: "Both roles ignore the bits and bytes that no signal takes, and accept frames that leave those bytes out.", ref: Stats & Errors}
  second_report: {doc: "The notes mention a second message from the charger and give no layout for it, so it is not modelled.", ref: Stats & Errors}
