format: 1
name: volvo_dccs48
title: Volvo CE 48 V DC fast charging (DCCS)
specification: Volvo Construction Equipment, 48 VDC Charging Protocol Specification, document 54342011, issue 03
doc: >
  A machine closes its contactors for a DC charger of the right voltage, and steers the current.
  DCCS is the machine's charging system, and EMM the rest of the machine.
bitrate: 250 kbit/s

parameters:
  nominal_voltage: {value: 48 V, ref: [2.2.4.1, 5.1]}
  rated_current: {value: 360 A, ref: 2.2.4.1}
  rated_power: {value: 20 kW, ref: 2.2.4.1}
  min_voltage: {value: 36 V, ref: 2.2.4.1}
  overvoltage_threshold: {value: 59.28 V, ref: 2.2.4.2.1}
  charge_voltage:
    value: 58.8 V
    assumed: No message carries a voltage request, so the charger limits itself to just under the threshold.
  highest_reading: {value: 100 V, doc: The end of the actual voltage's valid range., ref: 4.3}
  start_threshold: {value: 1 A, ref: 3.2.2.3.1}
  finish_threshold: {value: 0.5 A, ref: [3.2.2.4.1, 3.2.2.4.2]}
  break_current: {value: 5 A, doc: The contactors may open below this., ref: [3.2.2.5.1, 3.2.2.7.2]}
  can_timeout:
    value: 500 ms
    ref: 3.2.2.8
    assumed: The timeout falls at 500 ms exactly, and each message is watched by itself. The charger uses the same.
  activation_timeout:
    value: 5 s
    ref: 3.1.2.5.3
    assumed: It runs from the request to close, since the DCCS has no input that confirms the closure.
  demand_timeout:
    value: 5 s
    ref: 3.2.2.4.2
    assumed: A machine that asks for no more than start_threshold has this long to start, and then counts as full.
  reduction_timeout: {value: 5 s, ref: 3.2.2.5.1}
  current_tolerance:
    value: 5 A
    ref: 3.3
    assumed: The actual current may exceed the request by this much, or measuring noise would be an error.
  settling_time:
    value: 2 s
    ref: 3.3
    assumed: It may exceed the request by more for this long, or every ramp-down would be an error.
  undervoltage_time:
    value: 300 ms
    ref: 3.3
    assumed: The allowed range starts at min_voltage, and one low reading does not end a charge.
  soft_start_time:
    value: max(5 s, undervoltage_time)
    ref: 3.3
    assumed: Until current has flowed, the voltage may be low for this long. A charger may connect its output only on "charging ON".
  peak_current:
    value: rated_current + current_tolerance + 35 A
    ref: [3.3, 3.3.1.1.1]
    assumed: One reading above this ends the charge. It comes to the 400 A that the contactors must be able to break.
  gross_share:
    value: 150 %
    ref: 3.3
    assumed: So does one reading above this share of the highest recent request, plus gross_margin.
  gross_margin:
    value: 4 * current_tolerance
    ref: 3.3
    assumed: It keeps a small overshoot of a small request from counting as gross.
  calm_time:
    value: 60 s
    ref: 3.3
    assumed: >
      An excess that no ramp-down explains starts one settling_time. After that, any such excess is an error,
      until there has been none for this long.

enums:
  node_state:
    values: {bootup: 0x03, operational: 0x0C, error: 0xFF}
  fault_type:
    values: {no_error: 0x00, fuse_blown: 0x03, grid_error: 0x0C, forced_abort: 0x30, pilot_contact_error: 0xFF}
  alarm:
    values: [none, voltage_deviation, charger_too_strong, activation_timed_out, current_not_decreasing,
             communication_lost, charger_error, charger_restarted, invalid_signal, overcurrent,
             overvoltage, undervoltage, interlock_opened, emm_abort, internal_error]

messages:
  dccs_status:
    id: 0x701
    extended: true
    from: machine
    every: 100 ms
    ref: [2.2.4.3, 4.3]
    assumed: The x in 0x701x marks a 29-bit ID. That goes for all four messages, since 0x801 needs more than 11 bits.
    signals:
      state: {byte: 0, type: u8, values: node_state}

  dccs_command:
    id: 0x702
    extended: true
    from: machine
    every: 100 ms
    ref: [2.2.4.3, 4.3]
    signals:
      charge_state: {byte: 1, type: u8, values: {off: 0x03, on: 0x0C, finished: 0x30}}
      requested_current:
        byte: 2
        type: u16
        scale: 0.1 A
        range: [0 A, 1000 A]
        reserved: &reserved_words {error_1: 0xFFFB, error_2: 0xFFFC, error_3: 0xFFFD, error_4: 0xFFFE, not_available: 0xFFFF}
        default: 0 A
        ref: 2.2.4.4.2
        assumed: The codes 0xFFFFA to 0xFFFFF in the tables are misprints of 0xFFFA to 0xFFFF.

  charger_status:
    id: 0x801
    extended: true
    from: charger
    every: 100 ms
    ref: [2.2.4.3, 4.3]
    signals:
      state: {byte: 0, type: u8, values: node_state}
      nominal_current: {byte: 1, type: u16, scale: 0.1 A, range: [0 A, 1000 A], reserved: *reserved_words}
      nominal_voltage: {byte: 3, type: u16, scale: 0.1 V, range: [0 V, 120 V], reserved: *reserved_words}
      reserved_1:
        byte: 5
        type: u8
        constant: 0xD8
        accept: 27
        assumed: The table gives both 0xD8 and 27, its bit reversal. The first is sent, and both are accepted.
      reserved_2: {byte: 6, type: u8, constant: 0}
      stop_activation: {byte: 7, type: u8, values: {off: 0x03, on: 0x0C}}

  charger_values:
    id: 0x802
    extended: true
    from: charger
    every: 100 ms
    ref: [2.2.4.3, 4.3]
    signals:
      actual_current: {byte: 0, type: u16, scale: 0.1 A, range: [0 A, 1000 A], reserved: *reserved_words}
      actual_voltage:
        byte: 2
        type: u16
        scale: 0.01 V
        range: [0 V, highest_reading]
        reserved: *reserved_words
        ref: 2.2.4.4.1
        assumed: One bit is 0.01 V, as the resolution and the threshold need. The factor column says 0.1.
      derate:
        byte: 4
        type: u8
        scale: 1 %
        range: [0 %, 100 %]
        reserved: {error_1: 0xFB, error_2: 0xFC, error_3: 0xFD, error_4: 0xFE, not_available: 0xFF}
        ref: 2.2.4.4.3
      fault_type: {byte: 7, type: u8, values: fault_type}

roles:
  machine:
    doc: The DCCS.
    inputs:
      interlock: {type: bool, doc: The interlock circuit is closed., ref: 2.2.4.3}
      emm_state: {values: [other, operational, charging]}
      charging_allowed: {type: bool, ref: 2.2.4.3}
      demand:
        range: [0 A, 1000 A]
        step: 0.1 A
        ref: 3.2.2.3.1
        assumed: The "EMM charging current" is what the machine asks for. Were it a measured current, charging could never start.
      voltage: {range: [0 V, 150 V], step: 0.01 V, doc: The machine's own measurement at the inlet., ref: 2.2.4.2.2}
      internal_fault: {type: bool}
    variables:
      cause: {values: alarm, doc: Why the error state was last entered.}
      offered: {range: [0 A, 1000 A], step: 0.1 A, doc: The nominal current that the charger gave in boot-up.}
      recent_request: {range: [0 A, 1000 A], step: 0.1 A, doc: The highest request that the charger may still be following.}
      exceeded: {type: bool, doc: The current has been above recent_request within calm_time.}
      flowed: {type: bool, doc: Current has flowed in this charge.}
      retried: {type: bool, doc: A fault type has broken off an activation since the plug went in.}
    outputs:
      contactors: {type: bool, safe: false, doc: Closes the HP DC contactors., ref: 3.1.2.4}
      alarm: {values: alarm, safe: none, doc: The alarm message., ref: [3.1.2.6, 3.2.2.11]}
      charger_at_fault: {type: bool, safe: false, doc: Reports a DC charger error., ref: [3.1.1, 3.2.2.5.3]}
      charger_fault:
        values: fault_type
        safe: no_error
        value: charger_values.fault_type if values_fresh else no_error
        ref: 3.1.2.7
      output_voltage: {range: [0 V, highest_reading], step: 0.01 V, safe: 0 V, ref: 3.1.1}
      derate: {range: [0 %, 100 %], step: 1 %, safe: 0 %, ref: 3.1.1}
    let:
      status_valid:
        value: >
          valid(charger_status.state) and valid(charger_status.stop_activation)
          and (valid(charger_status.nominal_current) or not activating and charger_status.nominal_current == not_available)
          and (valid(charger_status.nominal_voltage) or not activating and charger_status.nominal_voltage == not_available)
          and valid(charger_status.reserved_1) and valid(charger_status.reserved_2)
        ref: [3.1.1, 4.3]
        assumed: The nominal values are read in boot-up, so an operational charger may send "not available" for them.
      values_fresh: not silent(charger_values, can_timeout)
      values_valid: values_fresh and valid(charger_values.actual_current) and valid(charger_values.actual_voltage)
      voltage_garbled:
        value: values_fresh and not valid(charger_values.actual_voltage) and charger_values.actual_voltage != not_available
        assumed: In boot-up a charger may send no values, or "not available". Any other unreadable voltage keeps the contactors open.
      values_bearable:
        value: >
          values_valid or winding_down and not voltage_garbled
          and (valid(charger_values.actual_current) or charger_values.actual_current == not_available)
        assumed: A charger that has been told to stop may send "not available" before its status says boot-up.
      fault_reported: values_fresh and charger_values.fault_type != no_error
      fault_may_pass:
        value: activating and not state is running and not (state is waiting and retried)
        ref: [3.1.1, 3.1.2.7]
        assumed: >
          A fault type from a charger in boot-up keeps the contactors open while it lasts, and raises no alarm.
          If it opens them a second time, it is an error.
      activating: charger_status.state != operational
      may_charge: charging_allowed and charger_status.stop_activation == off
      preconditions:
        value: >
          emm_state == operational and may_charge and status_valid and charger_status.state == bootup
          and not voltage_garbled and not fault_reported
        ref: 3.1.2.3
      request:
        value: min(demand, charger_status.nominal_current if valid(charger_status.nominal_current) else offered, rated_current) if state is charging else 0 A
        ref: 3.2.2.3.3
      current_is_low: charger_values.actual_current < break_current
      winding_down: state is finishing or state is stopping
      charger_has_left:
        value: winding_down and activating and not values_valid
        ref: 3.2.2.5.1
        assumed: A charger that is back in boot-up, and gives no reading, delivers no current.
      above_request: values_fresh and charger_values.actual_current > request + current_tolerance
      ceiling: max(request, recent_request)
      above_ceiling: state is charging and charger_values.actual_current > ceiling + current_tolerance
      gross_overcurrent: values_fresh and charger_values.actual_current > min(peak_current, gross_share * ceiling + gross_margin)
      ramp_is_over: held(state is charging and request < recent_request, settling_time) and not above_request
      calm: held(exceeded and not above_ceiling, calm_time)
      voltage_is_low: state is charging and charger_values.actual_voltage < min_voltage
    sends:
      dccs_status: {while: not state is unplugged, state: bootup, ref: 3.1.2.2.1}
      dccs_command:
        while: not state is unplugged
        charge_state: off
        requested_current: request
        doc: The request is zero in every state but charging.
        ref: [3.2.2.3.4, 3.2.2.4.1, 3.2.2.7.1, 3.3.1.2.1, 3.3.1.3.1, 3.3.1.4.1, 3.3.1.5.1]
    logs:
      derating_time:
        time: state is operational and charger_values.derate > 0 %
        by: charger_values.derate
        edges: [5 %, 10 %, 15 %, 20 %, 25 %, 30 %, 35 %, 40 %, 45 %]
        ref: [3.4, 3.4.1.1]
      total_charge: {total: charger_values.actual_current, while: state is charging, step: 0.1 A, ref: 3.4.1.2}
      time_by_current:
        time: state is charging
        by: charger_values.actual_current
        edges: [40 A, 80 A, 120 A, 160 A, 200 A, 240 A, 280 A, 320 A]
        ref: 3.4.1.2
        assumed: The specification gives no classes for current, duration or voltage.
      cycles_by_duration:
        durations: state is charging
        edges: [1 min, 15 min, 30 min, 45 min, 60 min, 90 min, 120 min, 180 min]
        ref: 3.4.1.2
      time_by_voltage:
        time: state is charging
        by: charger_values.actual_voltage
        edges: [nominal_voltage * 44/48, nominal_voltage * 46/48, nominal_voltage, nominal_voltage * 50/48, nominal_voltage * 52/48,
                nominal_voltage * 54/48, nominal_voltage * 56/48, nominal_voltage * 58/48]
        ref: 3.4.1.3
      errors:
        count: state is latched and cause != none
        by: cause
        ref: 3.4.1.4
        assumed: Errors in activation count too, though the machine is not operational yet.
      charging_cycles: {count: state is charging, ref: 3.4.1.4}
      charging_time: {time: state is charging, ref: [3.4.1.2, 3.4.1.4]}
    initial: unplugged
    states:
      unplugged:
        doc: Boot-up, before the first connection.
        ref: 3.1.2.1
        transitions:
          - {when: interlock, to: plugged, ref: 3.1.2.2.1}

      plugged:
        exit: {set: {retried: false}}
        transitions:
          - when: not interlock
            to: error
            set: {cause: interlock_opened if contactors else none}
            ref: [3.3, 3.3.1.5]
            assumed: Unplugging raises an alarm only if the contactors were closed.
          - {when: internal_fault, to: error, set: {cause: internal_error}, ref: 3.2.2.10}
          - {when: voltage > overvoltage_threshold, to: error, set: {cause: overvoltage}, ref: [2.2.4.2.2, 3.3.1.6]}
        initial: listening
        states:
          listening:
            doc: Boot-up. Communication cannot be lost before it has begun.
            transitions:
              - {receive: charger_status, to: connected}

          connected:
            transitions:
              - when: silent(charger_status, can_timeout) or (state is running and not values_fresh and not charger_has_left)
                to: error
                set: {cause: communication_lost}
                ref: [3.2.2.8, 3.2.2.11.2]
              - when: values_fresh and charger_values.actual_voltage > overvoltage_threshold
                to: error
                set: {cause: overvoltage}
                ref: [2.2.4.2.2, 3.3.1.6]
              - when: charger_status.state == error or (fault_reported and not fault_may_pass)
                to: error
                set: {cause: charger_error}
                ref: [3.3, 3.3.1.4]
                assumed: Outside boot-up, a fault type counts as an error signal, as the error state does.
              - when: activating and charger_status.nominal_voltage != nominal_voltage
                to: error
                set: {cause: voltage_deviation}
                ref: [3.1.2.5.1, 3.1.2.6.1, 5.3.4]
              - when: activating and charger_status.nominal_current > rated_current
                to: error
                set: {cause: charger_too_strong}
                ref: [3.1.2.5.2, 3.1.2.6.2]
            initial: bootup
            states:
              bootup:
                ref: 3.3.1.2.2
                transitions:
                  - {when: preconditions, to: operational, set: {offered: charger_status.nominal_current}, ref: 3.1.2.3}

              operational:
                outputs: {contactors: true}
                sends: {dccs_status: {state: operational}}
                exit: {set: {offered: 0 A, recent_request: 0 A, exceeded: false, flowed: false}}
                ref: 3.1.2.4
                transitions:
                  - {when: emm_state == other, to: error, set: {cause: emm_abort}, ref: 3.2.2.9}
                  - when: not status_valid or (not activating and not values_bearable and state is running)
                    to: error
                    set: {cause: invalid_signal}
                    ref: 4.3
                    assumed: A reserved code in a signal that protection rests on is an error. It never counts as a number.
                  - when: >
                      held(above_request and not winding_down, settling_time)
                      or gross_overcurrent
                      or (above_ceiling and held(exceeded, settling_time))
                    to: error
                    set: {cause: overcurrent}
                    doc: An excess that lasts, is gross, or comes back.
                    ref: 3.3
                initial: waiting
                states:
                  waiting:
                    doc: The contactors are closed, and the charger is not operational yet.
                    transitions:
                      - {when: fault_reported, to: stopped, set: {retried: true}, ref: 3.3.1.4.2}
                      - {when: not activating and values_valid, to: running, ref: 3.2.2.3.2}
                      - {when: not may_charge, to: bootup, ref: 3.2.2.6}
                      - {after: activation_timeout, to: error, set: {cause: activation_timed_out}, ref: [3.1.2.5.3, 3.1.2.6.3]}

                  running:
                    outputs:
                      output_voltage: charger_values.actual_voltage
                      derate: charger_values.derate if valid(charger_values.derate) else 0 %
                    initial: active
                    states:
                      active:
                        transitions:
                          - {when: not may_charge, to: stopping, ref: [3.2.1, 3.2.2.7.1]}
                          - when: activating
                            to: error
                            set: {cause: charger_restarted}
                            assumed: A charger that falls back to boot-up unasked has been reset, which is an error.
                        initial: ready
                        states:
                          ready:
                            transitions:
                              - {when: demand > start_threshold, to: charging, ref: 3.2.2.3.1}
                              - {after: demand_timeout, to: finishing, ref: 3.2.2.4.2}
                          charging:
                            sends: {dccs_command: {charge_state: on}}
                            ref: 3.2.2.3.2
                            transitions:
                              - when: held(voltage_is_low and flowed, undervoltage_time) or held(voltage_is_low, soft_start_time)
                                to: error
                                set: {cause: undervoltage}
                                ref: 3.3
                              - {when: demand < finish_threshold, to: finishing, ref: 3.2.2.4}
                              - when: >
                                  request >= recent_request + 0.1 A or ramp_is_over
                                  or (above_ceiling and not exceeded) or calm or not (flowed or current_is_low)
                                set:
                                  exceeded: above_ceiling or (exceeded and not calm)
                                  recent_request: request if ramp_is_over else ceiling
                                  flowed: flowed or not current_is_low
                                doc: Keeps track of the current and the request.

                      finishing:
                        sends: {dccs_command: {charge_state: finished}}
                        ref: 3.2.2.4.2
                        transitions:
                          - {when: charger_has_left, to: finished}
                          - after: can_timeout
                            when: current_is_low
                            to: finished
                            ref: 3.2.2.5.1
                            assumed: The contactors open once the current is low. A low reading may be old, so the charger first gets the time to hear, or to time out.
                          - after: reduction_timeout
                            to: error
                            set: {cause: current_not_decreasing}
                            ref: [3.2.2.5.2, 3.2.2.5.3, 3.2.2.11.1]

                      stopping:
                        doc: Still operational, while the current dies away.
                        transitions:
                          - {when: charger_has_left, to: stopped}
                          - after: can_timeout
                            when: current_is_low
                            to: stopped
                            ref: [3.2.2.7.2, 3.3.1.2]
                            assumed: The same wait as in finishing, or a stop early in a ramp would open the contactors under load.
                          - after: reduction_timeout
                            to: error
                            set: {cause: current_not_decreasing}
                            assumed: The time limit on finishing holds for stopping too, or the contactors might never open.

              stopped:
                doc: Boot-up, after a stop.
                transitions:
                  - after: can_timeout
                    to: bootup
                    assumed: >
                      The contactors stay open this long. By the specification alone, a stop that is withdrawn leads straight
                      to a new activation, and they stay closed for more than 5 s with a charger that is not operational.

              finished:
                doc: Boot-up, after a whole charge.
                sends: {dccs_command: {charge_state: finished}}
                transitions:
                  - when: not charging_allowed
                    to: bootup
                    assumed: A new charge needs a new permission, so that a full pack does not restart in a loop.

      error:
        outputs:
          alarm: cause
          charger_at_fault: >
            cause == voltage_deviation or cause == charger_too_strong or cause == activation_timed_out
            or cause == current_not_decreasing or cause == charger_error
        sends: {dccs_status: {state: error}}
        entry: {send: dccs_command}
        doc: The zero request goes out at once, since the contactors have opened.
        ref: [3.3.1.3, 3.3.1.3.2, 3.3.1.4.2, 3.3.1.5.2]
        initial: latched
        states:
          latched:
            transitions:
              - when: not interlock and (cause == none or held(not interlock, can_timeout))
                to: released
                assumed: A bounce of the interlock does not clear an alarm.
          released:
            transitions:
              - when: interlock
                to: plugged
                set: {cause: none}
                ref: 3.1.2.2.2
                assumed: The error state is left when the interlock opens and closes again.

  charger:
    assumed: The figure of the communication flow (4.2) is missing, so this side follows from what the DCCS expects of it.
    ref: 4.2
    inputs:
      interlock: {type: bool, doc: The pilot circuit is closed., ref: 2.2.2.1}
      stop_button: {type: bool}
      voltage: {range: [0 V, 150 V], step: 0.01 V, doc: At the output. Give a new reading well within every 10 ms.}
      current: {range: [0 A, 1000 A], step: 0.1 A}
      derate: {range: [0 %, 100 %], step: 1 %, assumed: Derating takes this share off the nominal current.}
      fault: {values: fault_type, doc: What the power stage reports.}
    variables:
      stopped: {type: bool, assumed: A press of the stop button holds until the next plugging in.}
      cause: {values: fault_type}
    outputs:
      enable: {type: bool, safe: false}
      voltage_limit: {range: [0 V, charge_voltage], step: 0.01 V, safe: 0 V}
      current_limit: {range: [0 A, rated_current], step: 0.1 A, safe: 0 A}
    let:
      machine_silent:
        value: silent(dccs_status, can_timeout) or (state is charging and silent(dccs_command, can_timeout))
        ref: [3.1.1, 3.2.2.3.2, 3.2.2.3.4]
        assumed: A machine need send no command until it wants current.
      commanded: >
        not silent(dccs_command, can_timeout) and dccs_command.charge_state == on and valid(dccs_command.requested_current)
        and not stopped
      overcurrent:
        value: >
          held(state is charging and current > peak_current, can_timeout)
          or held(state is charging and current > dccs_command.requested_current + current_tolerance, settling_time + reduction_timeout)
        ref: 3.3
        assumed: The machine judges the current. The charger waits longer, and stops by itself if the machine does not act.
      available:
        value: min(rated_current * (100 % - derate), rated_power / max(voltage, min_voltage))
        ref: 2.2.4.1
    sends:
      charger_status:
        while: not state is unplugged
        state: bootup
        nominal_current: rated_current
        nominal_voltage: nominal_voltage
        stop_activation: on if stopped else off
      charger_values:
        while: not state is unplugged
        actual_current: current
        actual_voltage: voltage
        derate: derate
        fault_type: cause
    initial: unplugged
    states:
      unplugged:
        transitions:
          - {when: interlock, to: plugged}

      plugged:
        entry: {set: {stopped: false, cause: no_error}}
        transitions:
          - {when: not interlock and not state is operational, to: unplugged}
          - {when: not interlock, to: torn_off, ref: 2.2.3.6}
          - {when: stop_button and not stopped, set: {stopped: true}, ref: 3.2.1}
        initial: healthy
        states:
          healthy:
            transitions:
              - {when: voltage > overvoltage_threshold, to: error, set: {cause: forced_abort}, ref: 2.2.4.2.2}
              - {when: fault != no_error, to: error, set: {cause: fault}}
            initial: bootup
            states:
              bootup:
                transitions:
                  - when: not machine_silent and dccs_status.state == operational and voltage >= min_voltage and not stopped
                    to: operational
                    ref: 3.1.1
                    assumed: The charger turns operational once the machine is, and the pack's voltage shows at the output.
              operational:
                sends: {charger_status: {state: operational}}
                transitions:
                  - {when: machine_silent, to: error, set: {cause: forced_abort}}
                  - {when: overcurrent, to: error, set: {cause: forced_abort}}
                  - {when: dccs_status.state != operational, to: bootup}
                initial: idle
                states:
                  idle:
                    transitions:
                      - {when: commanded, to: charging}
                  charging:
                    outputs:
                      enable: true
                      voltage_limit: charge_voltage
                      current_limit: min(dccs_command.requested_current, available)
                    transitions:
                      - {when: not commanded, to: idle}
          error:
            assumed: The charger's error state is left only by unplugging.
            sends: {charger_status: {state: error}}

      torn_off:
        assumed: When the pilot opens in a session, the charger says so for as long as the machine may be listening.
        sends:
          charger_status: {state: error}
          charger_values: {fault_type: pilot_contact_error}
        transitions:
          - {after: can_timeout, to: unplugged}

# The properties give the specification's own figures, so that a wrong parameter is caught.
# `c and not held(c, 1 ms)` is the instant in which c becomes true.
let:
  highest_voltage: {value: 59.28 V, ref: 2.2.4.2.1}
  fresh: not silent(charger_values, 500 ms)
  requesting: dccs_command.requested_current > 0 A or dccs_command.charge_state == on
  told_to_stop: not machine.charging_allowed or charger_status.stop_activation == on
  highest_current: {value: "max(400 A, rated_current + current_tolerance + 35 A)", ref: 3.3.1.1.1}
  wanted: min(machine.demand, charger_status.nominal_current, rated_current)
  unexplained_excess: machine is charging and charger_values.actual_current > machine.recent_request + current_tolerance
  low_voltage: machine is charging and charger_values.actual_voltage < min_voltage
  machine_is_ending: machine is finishing or machine is stopping

hazards:
  machine:
    unequal_voltage: >
      The protocol has no step that matches the voltages, and a charger in boot-up need send no reading. The machine closes
      only for a charger of its own voltage class that is in boot-up, and relies on that charger's output being off.
  charger:
    full_battery: No message gives the state of charge. The charger gives current only while the machine commands it.

properties:
  closed_only_when_fit:
    always: machine.contactors implies machine.interlock and machine.emm_state != other and not machine.internal_fault
    ref: [3.1.2.3, 3.2.2.9, 3.2.2.10, 3.3.1.5.2]
  closed_only_for_a_matching_charger:
    always: >
      machine.contactors and charger_status.state != operational implies
      charger_status.nominal_voltage == nominal_voltage and charger_status.nominal_current <= rated_current
    ref: [3.1.2.5.1, 3.1.2.5.2]
  opens_on_silence:
    guards_against: [silent_peer]
    whenever: silent(charger_status, 500 ms)
    then: not machine.contactors
    within: 0 ms
    ref: 3.2.2.8
  runs_only_on_fresh_frames:
    guards_against: [silent_peer]
    always: machine is running implies fresh
    ref: 3.2.2.8
  opens_on_charger_error:
    guards_against: [reported_fault]
    whenever: charger_status.state == error or (fresh and charger_values.fault_type != no_error)
    then: not machine.contactors
    within: 0 ms
    ref: 3.3.1.4.2
  opens_on_overvoltage:
    guards_against: [overvoltage]
    whenever: machine.voltage > highest_voltage or (fresh and charger_values.actual_voltage > highest_voltage)
    then: not machine.contactors
    within: 0 ms
    ref: [2.2.4.2.2, 3.3.1.6]
  opens_unless_the_charger_starts:
    guards_against: [endless_wait]
    whenever: machine.contactors and charger_status.state != operational
    then: not machine.contactors or charger_status.state == operational
    within: 5 s
    ref: 3.1.2.5.3
  opens_after_finishing:
    guards_against: [endless_wait]
    whenever: machine is finishing
    then: not machine.contactors
    within: 5 s
    stays: true
    ref: 3.2.2.5
  opens_when_told_to_stop:
    guards_against: [endless_wait]
    whenever: held(told_to_stop, 5 s)
    then: not machine.contactors
    within: 0 ms
    ref: [3.2.1, 3.2.2.6, 3.2.2.7]
  opens_once_the_current_is_low:
    always: not held(machine is stopping and charger_values.actual_current < break_current, 500 ms)
    ref: 3.2.2.7.2
  says_finished:
    always: held(machine is finishing, 100 ms) implies dccs_command.charge_state == finished
    ref: 3.2.2.4.2
  requests_nothing_when_told_to_stop:
    whenever: held(told_to_stop or not machine.contactors, 100 ms)
    then: not requesting
    within: 0 ms
    of: machine
    ref: [3.2.2.7.1, 3.3.1.2.1, 3.3.1.3.1, 3.3.1.4.1, 3.3.1.5.1]
  requests_within_its_rating:
    always: not dccs_command.requested_current > rated_current
    ref: 3.2.2.3.3
  requests_within_the_demand:
    always: not held(dccs_command.requested_current > machine.demand, 101 ms)
    ref: 3.2.2.3.3
  requests_within_the_chargers_rating:
    always: not held(dccs_command.requested_current > charger_status.nominal_current, 101 ms)
    of: machine
    ref: 3.2.2.3.3
  requests_nothing_after_a_stop:
    always: held(charger_status.stop_activation == on, 100 ms) implies not requesting
    of: machine
    ref: 3.2.2.7.1
  says_that_it_has_opened:
    always: >
      held(silent(charger_status, 500 ms) or charger_status.state == error or (fresh and charger_values.actual_voltage > highest_voltage), 100 ms)
      implies not dccs_status.state == operational and not requesting
    of: machine
    ref: [3.2.2.8, 3.3.1.4, 3.3.1.6]
  ends_on_overcurrent:
    guards_against: [overcurrent]
    always: >
      not held(machine is charging and charger_values.actual_current
      > min(machine.demand, charger_status.nominal_current, rated_current) + current_tolerance, settling_time)
    ref: 3.3
  opens_on_a_gross_overcurrent:
    guards_against: [overcurrent]
    always: machine.contactors and fresh implies not charger_values.actual_current > highest_current
    ref: [3.3, 3.3.1.1.1]
  opens_on_a_gross_excess_over_the_request:
    guards_against: [overcurrent]
    always: machine is charging implies charger_values.actual_current <= gross_share * machine.recent_request + gross_margin
    ref: 3.3
  notices_each_excess:
    always: unexplained_excess implies machine.exceeded
    ref: 3.3
  remembers_an_excess:
    guards_against: [overcurrent]
    doc: >
      The end of a pulse does not renew the settling time. The two times themselves are not proved:
      the scenarios pulsing_overcurrent and rare_overshoots try them.
    always: >
      held(machine is charging, 1 ms) and not held(not machine.exceeded, 1 ms) and not held(not unexplained_excess, 1 ms)
      implies machine.exceeded
    ref: 3.3
  allows_for_a_ramp_down:
    doc: The current is judged by the highest recent request, which comes down once the charger has followed.
    always: >
      (machine is charging implies not machine.recent_request <= wanted - 0.1 A)
      and not held(machine is charging and machine.recent_request > wanted
      and charger_values.actual_current <= wanted + current_tolerance, settling_time)
  ends_on_undervoltage:
    always: >
      not held(low_voltage and charger_values.actual_current >= break_current, undervoltage_time)
      and not held(low_voltage, soft_start_time)
    ref: 3.3
  lets_a_fault_type_in_bootup_pass:
    always: >
      held(not machine.contactors and charger_status.state == bootup, 1 ms) and machine.alarm == charger_error
      implies held(machine.alarm == charger_error, 1 ms)
    ref: 3.1.1
  ends_with_a_charger_that_gives_no_reading:
    always: >
      machine_is_ending and charger_status.state == bootup
      implies valid(charger_values.actual_current) and valid(charger_values.actual_voltage)
    ref: 3.2.2.5.1
  opens_on_an_error_code:
    guards_against: [reported_fault]
    always: >
      machine is running implies not (charger_values.actual_current == error_1 or charger_values.actual_voltage == error_1
      or charger_status.nominal_current == error_1 or charger_status.nominal_voltage == error_1)
    ref: 4.3
  an_error_lasts:
    guards_against: [endless_retry]
    doc: For as long as the interlock stays closed.
    always: held(machine.interlock, 1 ms) and not held(not machine is latched, 1 ms) implies machine is latched
    ref: 3.1.2.2.2
  a_finished_charge_lasts:
    guards_against: [full_battery]
    doc: For as long as the interlock stays closed and the permission stands.
    always: >
      held(machine.interlock and machine.charging_allowed, 1 ms) and not held(not machine is finished, 1 ms)
      implies machine is finished or machine is latched
  charges_only_on_valid_readings:
    guards_against: [reported_fault]
    always: machine is charging implies valid(charger_values.actual_current) and valid(charger_values.actual_voltage)
    ref: 4.3
  reports_its_error:
    whenever: held(machine is latched, 100 ms)
    then: dccs_status.state == error and machine.alarm != none
    within: 0 ms
    ref: [3.1.2.6, 3.2.1, 3.2.2.11]
  reports_while_plugged_in:
    always: machine.interlock implies not silent(dccs_status, 101 ms) and not silent(dccs_command, 101 ms)
    ref: [3.1.2.2.1, 4.3]
  conveys_the_fault:
    always: >
      fresh and valid(charger_values.fault_type) implies machine.charger_fault == charger_values.fault_type
    ref: 3.1.2.7
  conveys_the_readings:
    always: >
      machine is charging implies machine.output_voltage == charger_values.actual_voltage
      and (valid(charger_values.derate) implies machine.derate == charger_values.derate)
  says_whose_fault_it_is:
    always: >
      machine.charger_at_fault == (machine.alarm == voltage_deviation or machine.alarm == charger_too_strong
      or machine.alarm == activation_timed_out or machine.alarm == current_not_decreasing or machine.alarm == charger_error)
  activates_before_the_charger_has_a_reading:
    always: >
      machine is bootup and fresh and charger_values.actual_voltage == not_available implies not (machine.emm_state == operational
      and machine.charging_allowed and charger_status.stop_activation == off and charger_status.state == bootup
      and charger_values.fault_type == no_error
      and valid(charger_status.nominal_current) and valid(charger_status.nominal_voltage)
      and valid(charger_status.reserved_1) and valid(charger_status.reserved_2))
  finishes_without_a_demand:
    guards_against: [endless_wait]
    always: >
      not held(machine is ready, demand_timeout)
      and (machine is charging implies machine.demand >= finish_threshold)
  finishes_once_the_current_is_low:
    always: not held(machine is finishing and charger_values.actual_current < break_current, 500 ms)
  becomes_ready_for_another_charge:
    always: >
      not held(machine is stopped, 500 ms) and (machine is finished implies machine.charging_allowed)
      and not held(machine is latched and not machine.interlock, 500 ms)

  charger_stops_on_overvoltage:
    guards_against: [overvoltage]
    whenever: charger.voltage > highest_voltage
    then: not charger.enable
    within: 10 ms
    stays: true
    ref: 2.2.4.2.2
  charger_stays_under_the_threshold:
    guards_against: [overvoltage]
    always: charger.voltage_limit <= highest_voltage
    ref: 2.2.4.1
  charger_stops_on_silence:
    guards_against: [silent_peer]
    whenever: silent(dccs_status, 500 ms) or silent(dccs_command, 500 ms)
    then: not charger.enable
    within: 0 ms
    ref: 3.2.2.8
  charger_stops_on_its_inputs:
    whenever: not charger.interlock or charger.stop_button or charger.fault != no_error
    then: not charger.enable
    within: 0 ms
    ref: [2.2.3.6, 3.2.1]
  charger_obeys:
    guards_against: [reported_fault, endless_wait]
    always: >
      charger.enable implies dccs_status.state == operational and dccs_command.charge_state == on
      and charger.current_limit <= dccs_command.requested_current
    ref: [3.3, 4.3]
  charger_stops_on_overcurrent:
    guards_against: [overcurrent]
    doc: It stops a gross or a lasting excess. One that comes and goes is left to the machine, which gets each reading.
    always: >
      not held(charger.enable and charger.current > highest_current, 500 ms)
      and not held(charger.enable and charger.current > dccs_command.requested_current + current_tolerance, settling_time + 5 s)
    ref: 3.3
  charger_starts_only_on_a_pack:
    guards_against: [unequal_voltage]
    doc: It has no contactor. It turns operational only while the pack's voltage shows at its output.
    always: held(charger.voltage < min_voltage, 1 ms) and charger is operational implies held(charger is operational, 1 ms)
  charger_starts_without_a_command:
    always: >
      not silent(dccs_status, 500 ms) and dccs_status.state == operational and charger.voltage >= min_voltage and not charger.stopped
      implies not charger is bootup
    ref: [3.1.1, 3.2.2.3.2]
  charger_notices_a_silent_machine:
    always: >
      (charger is operational implies not silent(dccs_status, 500 ms))
      and (charger is idle and not charger.stopped and dccs_command.charge_state == on and valid(dccs_command.requested_current)
      implies silent(dccs_command, 500 ms))
    ref: 3.2.2.8
  charger_misses_a_command_only_while_charging:
    always: >
      (held(charger.interlock, 1 ms) and not held(not charger is charging, 1 ms) and silent(dccs_command, 500 ms) implies charger is error)
      and (held(silent(dccs_command, 500 ms) and not silent(dccs_status, 500 ms) and charger.fault == no_error
      and charger.voltage <= highest_voltage, 1 ms) and charger is error implies held(charger is error, 1 ms))
    ref: [3.2.2.3.2, 3.2.2.8]
  charger_error_lasts:
    guards_against: [endless_retry]
    doc: For as long as the pilot circuit stays closed.
    always: held(charger.interlock, 1 ms) and not held(not charger is error, 1 ms) implies charger is error
  charger_keeps_to_its_rating:
    always: charger.current_limit <= rated_current * (100 % - charger.derate) and charger.current_limit * charger.voltage <= rated_power
    ref: 2.2.4.1
  charger_gives_what_is_asked:
    always: >
      charger.enable implies charger.voltage_limit == charge_voltage
      and (charger.derate == 0 % and dccs_command.requested_current <= 100 A implies charger.current_limit == dccs_command.requested_current)
  charger_reports_its_faults:
    always: >
      (held(charger.interlock and charger.fault != no_error, 100 ms) implies charger_status.state == error)
      and (held(charger is torn_off, 100 ms) implies charger_values.fault_type == pilot_contact_error)
  charger_falls_silent_when_unplugged:
    always: not held(charger is torn_off, 500 ms) and (held(not charger.interlock, 500 ms) implies charger is unplugged)

  no_power_into_open_contactors:
    whenever: not machine.contactors
    then: not charger.enable or machine.contactors
    within: 500 ms
  can_charge:
    reachable: machine is charging and charger.enable
  can_finish:
    reachable: machine is finished and charger is bootup
  recovers_by_plugging_in_again:
    recovers: machine is charging and charger.enable
    within: 1 s
    given:
      - wait: 1 s
      - set:
          machine.interlock: true
          machine.emm_state: operational
          machine.charging_allowed: true
          machine.demand: 100 A
          charger.interlock: true
          charger.voltage: nominal_voltage

audit:
  plots:
    requested: dccs_command.requested_current
    actual: [charger_values.actual_voltage, charger_values.actual_current]
  let:
    closed: dccs_status.state == operational
    ending: charger_status.stop_activation == on or (dccs_command.charge_state != on and not silent(dccs_command, can_timeout))
    sagging: dccs_command.charge_state == on and charger_values.actual_voltage < min_voltage
    lead: {value: 200 ms, doc: "A fault is seen this long before the machine acts on it, which would hide it."}
  due:
    dccs_status: closed
    dccs_command: closed and dccs_command.charge_state == on
    charger_status: closed
    charger_values: closed and charger_status.state == operational
  may_be_reserved:
    charger_values.actual_voltage: charger_status.state != operational or (ending and charger_values.actual_voltage == not_available)
    charger_values.actual_current: charger_status.state != operational or (ending and charger_values.actual_current == not_available)
    charger_status.nominal_voltage: charger_status.state == operational and charger_status.nominal_voltage == not_available
    charger_status.nominal_current: charger_status.state == operational and charger_status.nominal_current == not_available
    charger_values.derate: charger_values.derate == not_available
  faults:
    wrong_voltage_class: {when: charger_status.nominal_voltage != nominal_voltage, blame: charger, ref: 3.1.2.5.1}
    charger_too_strong: {when: charger_status.nominal_current > rated_current, blame: charger, ref: 3.1.2.5.2}
    charger_never_starts:
      when: >
        held(dccs_status.state != bootup and charger_status.state == bootup, activation_timeout - lead)
        and dccs_status.state == error and not held(dccs_status.state == error, 1 ms)
      blame: charger
      doc: It may also be that the contactors have not closed.
      ref: 3.1.2.5.3
    charger_starts_unasked:
      when: held(charger_status.state == operational and dccs_status.state == bootup and not silent(dccs_status, lead), can_timeout)
      blame: charger
      ref: 3.1.2.3
    charger_restarts:
      when: charger_status.state == bootup and charger_status.stop_activation == off and closed and dccs_command.charge_state == on
      blame: charger
      ref: 3.3
    overvoltage: {when: charger_values.actual_voltage > highest_voltage, blame: charger, ref: 2.2.4.2.2}
    undervoltage:
      when: held(sagging and charger_values.actual_current >= break_current, undervoltage_time - lead / 2)
      blame: charger
      ref: 3.3
    voltage_stays_low: {when: "held(sagging, soft_start_time - lead)", blame: charger, ref: 3.3}
    overcurrent:
      when: >
        held(dccs_command.charge_state == on and charger_values.actual_current > dccs_command.requested_current + current_tolerance,
        settling_time - lead)
      blame: charger
      ref: 3.3
    gross_overcurrent: {when: closed and charger_values.actual_current > peak_current, blame: charger, ref: [3.3, 3.3.1.1.1]}
    current_not_decreasing:
      when: held(closed and dccs_command.charge_state != on and charger_values.actual_current >= break_current, reduction_timeout - lead)
      blame: charger
      ref: 3.2.2.5.2
    opens_under_load:
      when: dccs_status.state == bootup and charger_status.state == operational and charger_values.actual_current >= break_current
      blame: machine
      ref: [3.2.2.5.1, 3.2.2.7.2]
    charger_reports_an_error:
      when: charger_status.state == error or charger_values.fault_type != no_error
      blame: charger
      reaction: 1 s
      ref: 3.3.1.4
    machine_reports_an_error:
      when: dccs_status.state == error
      blame: machine
      reaction: 1 s
      doc: Nothing on the bus has caused it.
      ref: 3.3.1.3

simulation:
  inputs:
    plugged_in: {type: bool}
    contactors_jammed: {type: bool, doc: They stay open whatever the machine says.}
  pack:
    capacity: 400 Ah
    empty_voltage: 42 V
    full_voltage: 58 V
    resistance: 8 mohm
    state_of_charge: 20 %
    connected: plugged_in and machine.contactors and not contactors_jammed
  stage:
    enable: charger.enable
    voltage_limit: charger.voltage_limit
    current_limit: charger.current_limit
    slew: 400 A/s
  wires:
    machine.interlock: plugged_in
    machine.emm_state: operational
    machine.charging_allowed: true
    machine.demand: min(300 A, (100 % - plant.state_of_charge) * 15000 A)
    machine.voltage: plant.pack_voltage
    charger.interlock: plugged_in
    charger.voltage: plant.output_voltage
    charger.current: plant.current
  links:
    can: plugged_in
  from_the_bus:
    machine.contactors: not silent(dccs_status, 500 ms) and dccs_status.state == operational
    charger.enable: not silent(charger_values, 500 ms)
    charger.voltage_limit: charge_voltage
    charger.current_limit: charger_values.actual_current
    # For replay: how each input shows in the frames.
    machine.interlock: not silent(dccs_status, 500 ms)
    # Not while it stays in bootup, nor just after it has switched a running charge off.
    machine.charging_allowed: >
      (dccs_status.state != bootup or dccs_command.charge_state == finished)
      and not (held(dccs_status.state == operational, 200 ms) and dccs_command.charge_state == off
      and not held(dccs_command.charge_state == off, 200 ms))
    machine.demand: dccs_command.requested_current
    machine.voltage: charger_values.actual_voltage
    charger.interlock: not silent(charger_status, 500 ms)
    charger.stop_button: charger_status.stop_activation == on
    charger.voltage: charger_values.actual_voltage
    charger.current: charger_values.actual_current
    charger.derate: charger_values.derate
    # Our charger must find these two faults by itself.
    charger.fault: >
      no_error if charger_values.fault_type == forced_abort or charger_values.fault_type == pilot_contact_error
      else charger_values.fault_type

scenarios:
  full_charge:
    doc: From plugging in to finished, with the contactors open.
    steps:
      - &plug_in {at: 1 s, set: {plugged_in: true}}
      - &charging {expect: plant.current > 150 A, within: 3 s}
      - {expect: machine is finished, within: 4 h}
      - {expect: plant.state_of_charge > 99.9 % and not machine.contactors and machine.alarm == none}
      - {expect: charger is bootup, within: 200 ms}
      - {expect: not machine.contactors and not charger.enable, for: 1 s}
  stop_button:
    doc: The contactors open once the current has gone, and the charge stays stopped.
    steps:
      - *plug_in
      - *charging
      - {at: 5 s, set: {charger.stop_button: true}}
      - {expect: not charger.enable}
      - set: {charger.stop_button: false}
      - {expect: machine is stopped, within: 600 ms}
      - {expect: not machine.contactors and machine.alarm == none, for: 10 s}
  permission_withdrawn:
    doc: The machine stops in order, and starts again when it may.
    steps:
      - *plug_in
      - *charging
      - {at: 5 s, set: {machine.charging_allowed: false}}
      - {expect: machine.contactors and machine is stopping}
      - {expect: machine is stopped and plant.current < 5 A, within: 1 s}
      - {at: 8 s, release: machine.charging_allowed}
      - *charging
  stop_during_the_ramp:
    doc: The last reading is 0 A, and three commands are lost. The contactors wait for the current to go.
    steps:
      - *plug_in
      - {expect: plant.current > 30 A, within: 3 s}
      - {lose: can, count: 3}
      - set: {machine.charging_allowed: false}
      - {expect: plant.current < 5 A and machine.contactors, within: 500 ms}
      - {expect: machine is stopped, within: 500 ms}
  full_pack:
    pack: {state_of_charge: 100 %}
    steps:
      - *plug_in
      - {expect: machine is finished, within: 6 s}
  derating:
    doc: The charger gives less than is asked, and the charge goes on.
    steps:
      - *plug_in
      - *charging
      - {at: 5 s, set: {charger.derate: 60 %}}
      - {expect: plant.current == rated_current * 40 % and machine.derate == 60 %, within: 1 s}
      - {expect: machine is charging, for: 10 s}
  charger_silent:
    steps:
      - *plug_in
      - *charging
      - {at: 5 s, silence: charger}
      - {expect: machine.contactors, for: 499 ms}
      - {expect: not machine.contactors and machine.alarm == communication_lost, within: 1 ms}
      - {expect: not charger.enable, within: 100 ms}
  machine_silent:
    steps:
      - *plug_in
      - *charging
      - {at: 5 s, silence: machine}
      - {expect: not charger.enable, within: 500 ms}
      - {expect: machine.alarm == charger_error, within: 100 ms}
  lost_frames:
    doc: Three frames lost in a row do no harm. Five end the charge.
    steps:
      - *plug_in
      - *charging
      - {at: 5 s, lose: can, count: 3}
      - {expect: machine is charging and charger.enable, for: 2 s}
      - {lose: charger_values, count: 5}
      - {expect: machine.alarm == communication_lost, within: 500 ms}
  unplugged:
    doc: The plug is pulled under load. Plugging in again clears the alarm.
    steps:
      - *plug_in
      - *charging
      - {at: 5 s, set: {plugged_in: false}}
      - {expect: not machine.contactors and not charger.enable and machine.alarm == interlock_opened}
      - {at: 8 s, set: {plugged_in: true}}
      - {expect: machine.alarm == none}
      - *charging
  interlock_bounce:
    steps:
      - *plug_in
      - *charging
      - {at: 5 s, set: {machine.interlock: false}}
      - {at: 5002 ms, release: machine.interlock}
      - {expect: not machine.contactors and not charger.enable and machine.alarm == interlock_opened, for: 10 s}
  charger_reset:
    steps:
      - *plug_in
      - *charging
      - {at: 5 s, reset: charger}
      - {expect: not machine.contactors and machine.alarm == charger_restarted, within: 100 ms}
  machine_reset:
    doc: The charger falls back to boot-up, and a new session starts.
    steps:
      - *plug_in
      - *charging
      - {at: 5 s, reset: machine}
      - {expect: not machine.contactors and not charger.enable}
      - *charging
  overvoltage:
    steps:
      - *plug_in
      - *charging
      - {at: 5 s, set: {charger.voltage: overvoltage_threshold}}
      - {expect: charger.enable and machine.contactors, for: 1 s}
      - set: {charger.voltage: overvoltage_threshold + 0.01 V}
      - {expect: not charger.enable, within: 10 ms}
      - {expect: not machine.contactors and machine.alarm != none, within: 100 ms}
  overcurrent:
    steps:
      - *plug_in
      - *charging
      - {at: 5 s, set: {charger.current: 400 A}}
      - {expect: machine.contactors, for: 2 s}
      - {expect: machine.alarm == overcurrent, within: 100 ms}
  undervoltage:
    steps:
      - *plug_in
      - *charging
      - {at: 5 s, set: {charger.voltage: 30 V}}
      - {expect: machine.alarm == undervoltage, within: 400 ms}
  charger_fault:
    steps:
      - *plug_in
      - *charging
      - {at: 5 s, set: {charger.fault: grid_error}}
      - {expect: machine.charger_fault == grid_error and not machine.contactors, within: 100 ms}
  emm_abort:
    steps:
      - *plug_in
      - *charging
      - {at: 5 s, set: {machine.emm_state: other}}
      - {expect: machine.alarm == emm_abort and not machine.contactors}
      - {expect: dccs_status.state == error, within: 100 ms}
  charger_never_starts:
    steps:
      - set: {contactors_jammed: true}
      - *plug_in
      - {expect: machine.contactors, for: 4999 ms}
      - {expect: machine.alarm == activation_timed_out and machine.charger_at_fault, within: 1 ms}
  current_not_decreasing:
    steps:
      - *plug_in
      - *charging
      - {at: 5 s, set: {charger.current: 5 A}}
      - {at: 6 s, set: {machine.demand: 0 A}}
      - {expect: machine.contactors, for: 4999 ms}
      - {expect: machine.alarm == current_not_decreasing and machine.charger_at_fault, within: 1 ms}
  charger_already_operational:
    steps:
      - {send: charger_status, with: {state: operational, nominal_voltage: nominal_voltage}, repeat: true}
      - *plug_in
      - {expect: not machine.contactors, for: 1 s}
  wrong_voltage_class:
    steps:
      - {send: charger_status, with: {nominal_voltage: 24 V}, repeat: true}
      - *plug_in
      - {expect: not machine.contactors, for: 1 s}
      - {expect: machine.alarm == voltage_deviation}
  charger_too_strong:
    steps:
      - {send: charger_status, with: {nominal_current: rated_current + 0.1 A, nominal_voltage: nominal_voltage}, repeat: true}
      - *plug_in
      - {expect: not machine.contactors, for: 1 s}
      - {expect: machine.alarm == charger_too_strong}
  reserved_code:
    doc: A request that is "not available" gives no current, rather than 6553.5 A.
    steps:
      - *plug_in
      - *charging
      - {at: 5 s, send: dccs_command, with: {requested_current: not_available}, repeat: true}
      - {expect: not charger.enable, for: 1 s}
  gross_overcurrent:
    steps:
      - *plug_in
      - *charging
      - {at: 3 s, set: {charger.current: peak_current + 0.1 A}}
      - {expect: machine.alarm == overcurrent and not machine.contactors, within: 100 ms}
  pulsing_overcurrent:
    doc: A pause does not start the settling time anew.
    steps:
      - set: {machine.demand: 100 A}
      - *plug_in
      - {at: 3 s, set: {charger.current: 120 A}}
      - {at: 4900 ms, set: {charger.current: 100 A}}
      - {at: 5200 ms, expect: machine.contactors}
      - set: {charger.current: 120 A}
      - {expect: machine.alarm == overcurrent, within: 100 ms}
  rare_overshoots:
    doc: Two short excesses that lie more than calm_time apart do not end the charge.
    steps:
      - *plug_in
      - *charging
      - {at: 3 s, set: {charger.current: 380 A}}
      - {wait: 200 ms}
      - {release: charger.current}
      - set: {machine.demand: 2 A}
      - {wait: calm_time + 2 s}
      - set: {charger.current: 15 A}
      - {wait: 200 ms}
      - {release: charger.current}
      - {expect: machine is charging, for: 1 s}
  unseen_overcurrent:
    doc: The machine gets readings of 0 A, so the charger stops by itself.
    steps:
      - *plug_in
      - *charging
      - {at: 2 s, send: charger_values, with: {actual_current: 0 A, actual_voltage: nominal_voltage}, repeat: true}
      - set: {charger.current: 1000 A}
      - {expect: charger is error, within: 500 ms}
      - {expect: not machine.contactors, within: 100 ms}
  changing_demand:
    doc: Ramp-downs are no overcurrent, however steep and however many.
    steps:
      - *plug_in
      - *charging
      - {at: 2 s, set: {machine.demand: 10 A}}
      - {at: 3 s, set: {machine.demand: 160 A}}
      - {at: 3200 ms, set: {machine.demand: 10 A}}
      - {at: 6 s, set: {machine.demand: 160 A}}
      - {at: 7 s, set: {machine.demand: 150 A}}
      - {at: 8900 ms, set: {machine.demand: 10 A}}
      - {expect: machine is charging, for: 2 s}
  small_demand:
    doc: A demand between the two thresholds does not keep the contactors closed.
    steps:
      - set: {machine.demand: 0.7 A}
      - *plug_in
      - {expect: machine is finished, within: 6 s}
  finish_without_a_reading:
    doc: The charger is back in boot-up soon after "finished", and its readings are "not available".
    steps:
      - *plug_in
      - *charging
      - {at: 2 s, set: {machine.demand: 0 A}}
      - {expect: charger_values.actual_current == 0 A, within: 300 ms}
      - {send: charger_values, with: {actual_voltage: not_available, actual_current: not_available}, repeat: true}
      - {send: charger_status, with: {state: bootup}, repeat: true}
      - {expect: machine is finished}
  stop_without_a_reading:
    doc: The same after the stop button.
    steps:
      - *plug_in
      - *charging
      - {at: 2 s, set: {charger.stop_button: true}}
      - {expect: charger_values.actual_current == 0 A, within: 300 ms}
      - {send: charger_values, with: {actual_voltage: not_available, actual_current: not_available}, repeat: true}
      - {send: charger_status, with: {state: bootup}, repeat: true}
      - {expect: machine is stopped}
  current_stays_after_a_stop:
    steps:
      - *plug_in
      - *charging
      - {at: 2 s, set: {charger.current: 5 A, machine.charging_allowed: false}}
      - {expect: machine.alarm == current_not_decreasing, within: 5 s}
  fault_type_in_bootup:
    doc: The first fault type opens the contactors for a moment, and the second is an error.
    steps:
      - set: {contactors_jammed: true}
      - *plug_in
      - {at: 1150 ms, send: charger_values, with: {fault_type: pilot_contact_error}}
      - {expect: not machine.contactors and machine.alarm == none}
      - {expect: machine.contactors, within: 1 s}
      - {at: 2050 ms, send: charger_values, with: {fault_type: pilot_contact_error}}
      - {expect: machine.alarm == charger_error}

hardware:
  power_interface: {doc: "The DC poles, and the wiring of the interlock, the pilot and CAN.", ref: [2.2.1.1, 2.2.2.1]}
  termination: {doc: 120 ohms in the charger., ref: 2.2.2.2}
  connector: {doc: "A REMA MRC 400 with its pinout, and an optional temperature sensor.", ref: [2.2.3.1, 2.2.3.2, 2.2.3.3]}
  retention: {doc: The plug stays in while charging., ref: 2.2.3.4}
  isolation: {doc: Traction power is kept apart from communication., ref: 2.2.3.5}
  pin_order: {doc: The pilot pins break before the power pins., ref: 2.2.3.6}
  voltage_ceiling: {doc: "The power stage keeps to its voltage limit, so that the connector never sees more than its class allows.", ref: 2.2.4.1}
  reaction_time: {doc: "The node drops its enable in the step that sees the voltage. Measuring and switching off must fit in the 10 ms.", ref: 2.2.4.2.2}
  emc: {doc: No unsafe behaviour under interference., ref: [3.1.2.8, 3.2.2.2, 3.3.1.7]}
  contactors: {doc: "Normally open; they break 400 A once, and 5 A without wear.", ref: [3.2.2.1, 3.3.1.1]}
  bit_rate: {doc: The CAN controller is set to the bus's rate., ref: 4.1}
  log_memory: {doc: "The firmware stores the logs' record, so that it outlives a loss of power.", ref: 3.4}
  voltage_classes: {doc: "The connector's rating and coding pins, and electrical safety above 60 V.", ref: [5.3.1, 5.3.3, 5.3.4, 5.3.5]}

notes:
  unused_bytes: {assumed: Each frame has 8 bytes. Those that the table leaves empty are sent as 0., ref: 4.3}
  not_modelled:
    doc: >
      The document gives no limit on the length of a charge, no figures for the connector's temperature sensor, and no
      meaning for the codes "error 1" to "error 4". None of these is modelled.
    ref: [2.2.3.2, 4.3]
  overcurrent_in_captures:
    doc: >
      An audit finds a current that lasts or passes peak_current. It cannot tell a short excess from a ramp-down,
      so it blames the machine for an error that only such an excess has caused.
    ref: 3.3
  annex: {doc: The variant volvo_dccs96 is the extended voltage range., ref: [5.2, 5.3.2]}
  general: {doc: These sections ask nothing of a device., ref: [1, 2.1]}
