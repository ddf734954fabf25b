format: 1
name: varta_easyblade
title: VARTA EasyBlade battery and its charger (CANopen)
specification: VARTA Storage, EasyBlade Charger Protocol, revision 1.8
doc: >
  The battery finds the charger by its heartbeat, sets it up by SDO, and then steers it by PDO. PDOs
  are named as the battery sees them. The figures are those of the 48 V battery. The layouts of the
  measurements, warnings, errors and settings are from VARTA's EDS and a capture in april-kelly/varta-rs.
bitrate: 250 kbit/s

parameters:
  cells: {value: 14, assumed: "14, 10 and 7 cells in series fit the document's 58.8 V, 42 V and 30.097 V."}
  charge_voltage:
    value: min(cells * 4.3 V, voltage_ceiling)
    doc: What the battery asks for.
    ref: 3
    assumed: The trace asks for 60.2 V, although 2.2.1 promises at most 60 V. This battery keeps the promise, and the charger does not rely on it.
  standby_voltage: {value: cells * 3.8 V, ref: 3}
  standby_current: {value: 2 A, ref: 3}
  keep_power_time: {value: 300 s, ref: 4, assumed: The trace shows 289 s. The stated default is taken.}
  shutdown_delay: {value: 10 s, ref: 4}
  voltage_ceiling: {value: 60 V, ref: 7}
  rated_voltage: {value: cells * 4.2 V, assumed: "The charger's own maximum, unless another is given at start-up."}
  rated_current: {value: 23 A, assumed: Likewise.}
  heartbeat_timeout: {value: 2 s, ref: 2.4}
  pdo_timeout: {value: 2 s, assumed: A PDO that has stopped counts as the heartbeat does.}
  relay_time: {value: 1 s, assumed: The charger closes its relay this long before it enables its output and sets bit 12.}
  most_attempts: {value: 3, assumed: The battery tries its start-up sequence this often with one charger.}
  wake_up: {value: false, doc: Whether the charger tries to wake a silent battery., ref: 6}
  wake_up_voltage: {value: 24 V, ref: 6, assumed: Some way above the 20 V that it takes.}
  wake_up_current: {value: 0.5 A, assumed: "The pulse goes out with no battery heard, so it is kept small."}
  wake_up_time: {value: 2.5 s, ref: 6, assumed: Somewhat longer than the 2 s that it takes.}
  wake_up_period: {value: 10 s, ref: 6}
  wake_up_when_full:
    value: false
    ref: [4, 6]
    assumed: >
      A full battery shuts down, and a pulse would start its charge again. So no pulse follows a battery that was full, until the
      charger hears one that is not full, or restarts. Set this to true where sleeping batteries are swapped.
  voltage_headroom: {value: 1 V, ref: 7, assumed: "The charger's set point stays this far below the ceiling, for the overshoot when the battery opens its FET."}
  overvoltage_margin: {value: 5 %, ref: 7, assumed: "Each side stops this far above its own highest voltage, and always above the ceiling."}
  overcurrent_margin: {value: 10 %, assumed: The charger's current may pass the request or its own maximum by this share and the tolerance.}
  current_tolerance: {value: 1 A, assumed: "Twice this much is borne for a short time, so that noise does not trip the charger."}
  settling_time: {value: 5 s, assumed: The power stage has this long to follow a request that has fallen.}
  most_trips: {value: 2, assumed: "This many trips, with no finished charge between them, lock the charger until it restarts."}
  heeds_module_errors:
    value: true
    ref: 5
    assumed: The document names only the master's errors. Those of module 1 stop the charger too, unless this is false.
  lowest_normal_temperature: {value: 10 °C, ref: 2.5.1, assumed: The normal range is as in VARTA's EDS.}
  highest_normal_temperature: {value: 35 °C, ref: 2.5.1, assumed: Likewise.}
  highest_temperature: {value: 50 °C, ref: 2.5.1, assumed: The document gives no figure for the cut-off.}
  highest_current:
    value: 250 A
    doc: The default of the battery's current settings.
    ref: [2.2.1, 3]
    assumed: The document gives no figures, so only the input "demand" limits the request until a setting is written.
  longest_keep_power_time:
    value: max(keep_power_time, 10 min)
    ref: 4
    assumed: The most that a write to 3F00h can set. The document gives no limit. A higher one works too, but the property tests then take longer.
  all_status_bits:
    value: false
    ref: [2.5.1, 3]
    assumed: >
      Section 3 and its trace show the master's charge status without bit 7 (normal temperature) and bit 11 (highest voltage), although
      2.5.1 defines them. They are sent only if this is true.

roles:
  charger:
    canopen:
      node_id: 100
      self_starting: true
      heartbeat: 1 s
      ref: 2.4
      device_name: EasyBlade charger
      peers:
        battery: {heartbeat: heartbeat_timeout, ref: 2.4}
      error_behaviour: no_change
      assumed: The charger stays operational when the battery goes, since no master would start it again.
      objects:
        voltage_request: {index: 0x2276, type: u16, scale: 1/256 V, access: rw, ref: 2.3}
        battery_status: {index: 0x6000, type: bool, access: rw, ref: 2.3}
        current_request: {index: 0x6070, type: u16, scale: 1/16 A, access: rw, ref: 2.3}
        max_charging_voltage:
          index: 0x4208
          type: u16
          scale: 1/256 V
          access: rw
          default: min(max_voltage, voltage_ceiling - voltage_headroom)
          ref: 2.3
          assumed: A write can lower this limit and the next, and never raises the output above the charger's own.
        max_charging_current: {index: 0x4212, type: u16, scale: 1/16 A, access: rw, default: max_current, ref: 2.3}
        charge_control: {index: 0x4200, type: bool, access: rw, ref: 2.3}
        charger_state:
          index: 0x4218
          record:
            extended_status: {type: u16, bits: {charging: 12, charging_too: 13}, access: ro, default: 0, ref: 2.2.2}
        measurements:
          index: 0x2100
          assumed: The document gives no index for what is only in a PDO.
          record:
            charging_current: {type: u16, scale: 1/256 A, access: ro, value: current}
            charging_voltage: {type: u16, scale: 1/256 V, access: ro, value: voltage}
            available_current: {type: u16, scale: 1/16 A, access: ro, value: "min(max_charging_current, max_current, deliverable)"}
            battery_soc: {type: u8, scale: 1 %, access: rw}
            unused: {type: u8, access: rw}
      tpdos:
        rpdo1: {number: 1, every: 200 ms, map: [charging_current, charging_voltage, available_current, extended_status], ref: 2.2.2}
      rpdos:
        tpdo9: {number: 1, cob_id: 0x200 + node_id, map: [charge_control, battery_soc, unused, voltage_request, current_request, battery_status]}
    config:
      max_voltage: {range: [0 V, voltage_ceiling], step: 0.1 V, default: rated_voltage}
      max_current: {range: [0 A, 250 A], step: 0.1 A, default: rated_current}
    inputs:
      voltage: {range: [0 V, 250 V], step: 0.01 V, doc: At the output.}
      current: {range: [0 A, 250 A], step: 0.01 A}
      deliverable: {range: [0 A, 250 A], step: 0.1 A, initial: 250 A, doc: What the power stage can give now.}
      fault: {type: bool, doc: The power stage cannot work.}
    outputs:
      relay: {type: bool, safe: false}
      enable: {type: bool, safe: false}
      voltage_limit: {range: [0 V, voltage_ceiling], step: 0.01 V, safe: 0 V}
      current_limit: {range: [0 A, 250 A], step: 0.01 A, safe: 0 A}
    variables:
      trips: {range: [0, most_trips], doc: Since the last finished charge.}
      settled_request: {range: [0 A, 65535/16 A], step: 1/16 A, doc: The latest request that the power stage was seen to keep to.}
      emergency: {type: bool, doc: The battery has reported a fault by EMCY.}
      heard_a_status: {type: bool, doc: TPDO8 has come since the charger started.}
    let:
      battery_heard:
        value: not silent(battery_heartbeat, heartbeat_timeout)
        ref: 2.4
        assumed: A battery that was never heard forbids output just as one that was lost.
      battery_ready:
        value: >
          battery_heard and battery_heartbeat.state == operational and not silent(tpdo9, pdo_timeout)
          and charge_control and battery_status
        ref: 2.2.1
      status_comes: not silent(master_status, pdo_timeout)
      error_reported: {value: master_status.errors != 0 or (heeds_module_errors and module_status.errors != 0) or emergency, ref: 5}
      emcy_shows_a_fault:
        value: >
          (battery_emcy.code != 0 and bits(battery_emcy.code, 12, 4) != 8)
          or bits(battery_emcy.error_register, 1, 3) + bits(battery_emcy.error_register, 5, 3) != 0
        assumed: >
          The document has no EMCY. One that comes counts as an error until the battery clears its error register or boots. Errors of
          communication (8xxxh) are left to the charger's own timeouts.
      battery_sound:
        value: status_comes and not error_reported and bits(master_status.charge_status, 12, 2) == 0
        ref: [2.5.1, 5]
        assumed: Bits 12 and 13 of the charge status, "output off" and the temperature cut-off, count as errors do.
      battery_full: {value: "bit(master_status.information, 6) or bit(master_status.charge_status, 12)", ref: [2.5.1, 2.5.2]}
      may_charge: nmt_state == operational and battery_ready and battery_sound and not fault
      may_wake:
        value: >
          wake_up and nmt_state == operational and not battery_heard and not fault and not status_comes
          and not error_reported and not (heard_a_status and (bit(master_status.charge_status, 13) or (battery_full and not wake_up_when_full)))
        ref: [5, 6]
        assumed: A battery that fell silent with an error set has not reset it, and gets no pulse.
      overvoltage: {value: "voltage > min(max_voltage * (100 % + overvoltage_margin), voltage_ceiling)", ref: 7}
      keeps_to_the_request: current <= min(current_request, max_current) * (100 % + overcurrent_margin) + current_tolerance
      highest_current_borne: >
        (wake_up_current if state is waking else min(max(settled_request, current_request), max_current)) * (100 % + overcurrent_margin)
        + 2 * current_tolerance
      overcurrent:
        value: (relay and current > highest_current_borne) or held(state is connected and not keeps_to_the_request, settling_time)
        assumed: Only a request that has just fallen excuses a current well above it. Any other such current trips the charger at once.
    transitions:
      - {receive: battery_emcy, set: {emergency: emcy_shows_a_fault or (emergency and battery_emcy.error_register != 0)}}
      - {receive: battery_heartbeat, when: emergency and battery_heartbeat.state == bootup, set: {emergency: false}}
      - {receive: master_status, when: not heard_a_status, set: {heard_a_status: true}}
    initial: running
    states:
      running:
        transitions:
          - {when: overvoltage or overcurrent, to: tripped, set: {trips: trips + 1}, ref: 7}
        initial: waiting
        states:
          waiting:
            transitions:
              - receive: tpdo9
                when: held(may_charge, 500 ms)
                to: connected
                assumed: The SDO writes alone close no relay, and nor does an error that comes and goes.
              - when: held(may_wake and state is waiting, wake_up_period - wake_up_time) and voltage < 20 V
                to: waking
                ref: [2.4, 6]
                assumed: With the 20 V that wake a battery already at the output, a live pack is there, and the relay stays open.
          waking:
            doc: The one case of output without a heartbeat.
            outputs: {relay: true, enable: true, voltage_limit: "min(wake_up_voltage, max_voltage)", current_limit: wake_up_current}
            transitions:
              - {when: not may_wake or voltage > wake_up_voltage * (100 % + overvoltage_margin), to: waiting}
              - {after: wake_up_time, to: waiting}
          connected:
            outputs: {relay: true}
            entry: {set: {settled_request: 250 A}}
            exit: {set: {settled_request: 0 A}}
            transitions:
              - {when: not may_charge, to: waiting, set: {trips: 0 if battery_full else trips}, ref: [2.2.1, 2.4, 5]}
            initial: closing
            states:
              closing:
                transitions:
                  - {after: relay_time, to: charging}
              charging:
                outputs:
                  enable: true
                  extended_status: 0x1000
                  voltage_limit: min(voltage_request, max_charging_voltage, max_voltage, voltage_ceiling - voltage_headroom)
                  current_limit: min(current_request, available_current)
                ref: [2.2.1, 2.2.2, 7]
                transitions:
                  - {when: keeps_to_the_request and settled_request != current_request, set: {settled_request: current_request}}
      tripped:
        assumed: After an over-voltage or an over-current, the output stays off until the battery has ended the session.
        transitions:
          - {when: trips >= most_trips, to: locked_out}
          - {when: "held(state is tripped and not battery_ready and not overvoltage, 1 s)", to: running}
      locked_out: {doc: Until the charger restarts.}

  battery:
    canopen:
      node_id: 1
      while: state is awake
      self_starting: true
      heartbeat: 500 ms
      device_name: EasyBlade
      sdo_timeout: 50 ms
      ref: 3
      peers:
        charger: {heartbeat: heartbeat_timeout}
      error_behaviour: no_change
      assumed: Below 3000h, the indexes of the battery's objects are not VARTA's. The battery has one module, which the master's PDOs repeat.
      objects:
        request:
          index: 0x2000
          record:
            charge_control: {type: bool, access: ro, default: false}
            soc: {type: u8, scale: 1 %, range: [0 %, 100 %], access: ro, source: input}
            unused: {type: u8, access: const, value: 0}
            voltage_request: {type: u16, scale: 1/256 V, access: ro, default: 0 V}
            current_request: {type: u16, scale: 1/16 A, access: ro, default: 0 A}
            battery_status: {type: bool, access: ro, value: charge_control, doc: Always the same as charge_control., ref: 2.2.1}
        registers:
          index: 0x2001
          record:
            information:
              type: u16
              access: ro
              bits: {empty: 0, almost_empty: 1, charge_fet: 2, discharge_fet: 3, bypass_fet: 4, fully_charged: 6}
              value: level + fets + (0x40 if state is full else 0)
              ref: 2.5.2
            warnings:
              type: u16
              access: ro
              bits:
                {low_voltage: 0, low_soc: 1, reserve_soc: 2, discharge_temperature: 3, charge_temperature: 4,
                 recuperation_limit: 7, can_failure: 11, deactivation: 12, node_id_assignment: 14}
              value: cell_warnings + (0x1000 if state is shutting_down and not bit(cell_warnings, 12) else 0)
            errors:
              type: u16
              access: ro
              source: input
              bits:
                {discharge_lock: 0, charge_lock: 1, recuperation_overcharge: 2, charge_short_circuit: 3,
                 discharge_short_circuit: 4, maximum_voltage: 5, discharge_fet: 6, charge_fet: 7, charge_overcurrent: 8,
                 discharge_overcurrent: 9, undercharge: 10, overcharge: 11, charge_temperature: 12,
                 discharge_temperature: 13, module_defect: 14, unknown: 15}
              ref: 5
            charge_status:
              type: u16
              access: ro
              default: 0
              bits: &charge_status_bits
                {voltage_enable: 0, voltage_keep_power: 1, current_enable: 4, current_keep_power: 5, low_temperature: 6,
                 normal_temperature: 7, high_temperature: 8, max_current_request: 10, max_voltage_request: 11,
                 output_off: 12, temperature_cutoff: 13, charging_ready: 14, supply_ready: 15}
              ref: 2.5.1
            module_charge_status:
              type: u16
              access: ro
              bits: *charge_status_bits
              value: 0x11 + temperature_bits + request_bits + (0xC000 if bit(charge_status, 15) else 0x4000 if bit(charge_status, 14) else 0)
              assumed: As in the trace, the module is always enabled, shows its temperature range, and repeats bits 14 and 15.
        measurements:
          index: 0x2002
          record:
            voltage: {type: u32, scale: 1 mV, range: [0 V, 100 V], access: ro, source: input}
            current: {type: i32, scale: 1 mA, range: [-1000 A, 1000 A], access: ro, source: input}
            fet_temperature: {type: i16, scale: 0.1 °C, access: ro, source: input, default: 25 °C}
            cell_temperature: {type: i16, scale: 0.1 °C, access: ro, source: input, default: 25 °C}
            design_capacity: {type: u32, scale: 1 mAh, access: const, source: config, default: 31 Ah}
            full_capacity: {type: u32, scale: 1 mAh, range: [0 Ah, 1000 Ah], access: ro, source: input, default: 31 Ah}
            remaining_capacity: {type: u32, scale: 1 mAh, access: ro, value: full_capacity * soc}
        module:
          index: 0x2003
          record:
            requested_voltage: {type: u16, scale: 1 mV, access: ro, value: voltage_request}
            requested_current: {type: i16, scale: 1 mA, access: ro, value: current_request}
            module_design_capacity: {type: u16, scale: 1 mAh, access: ro, value: design_capacity}
            module_full_capacity: {type: u16, scale: 1 mAh, access: ro, value: full_capacity}
            module_remaining_capacity: {type: u16, scale: 1 mAh, access: ro, value: remaining_capacity}
        charger_report:
          index: 0x2100
          record:
            charger_current: {type: u16, scale: 1/256 A, access: rw}
            charger_voltage: {type: u16, scale: 1/256 V, access: rw}
            charger_available_current: {type: u16, scale: 1/16 A, access: rw}
            charger_status: {type: u16, access: rw}
        voltage_settings:
          index: 0x3000
          ref: [2.2.1, 3, 4]
          assumed: >
            The types of all settings are as in VARTA's EDS, where sub-index 1 shows the value in force. The units are taken to be mV,
            mA and s. No write raises the charge voltage above its default, or the standby voltage to that of a full cell.
          record:
            valid_voltage: {type: u32, scale: 1 mV, access: ro, value: voltage_setting}
            voltage_setting: {type: u32, scale: 1 mV, range: [0 V, charge_voltage], access: rw, default: charge_voltage}
            standby_voltage_setting:
              {type: u32, scale: 1 mV, range: [0 V, "max(standby_voltage, cells * 4.1 V)"], access: rw, default: standby_voltage}
        current_settings:
          index: 0x3100
          ref: [2.2.1, 3, 4]
          record:
            valid_current: {type: u32, scale: 1 mA, access: ro, value: allowed_current}
            normal_current_setting: &current_setting {type: u32, scale: 1 mA, range: [0 A, 250 A], access: rw, default: highest_current}
            cold_current_setting: *current_setting
            warm_current_setting: *current_setting
            standby_current_setting: {type: u32, scale: 1 mA, range: [0 A, 250 A], access: rw, default: standby_current}
        user_settings:
          index: 0x3F00
          ref: [3, 4]
          record:
            user_normal_current: {subindex: 6, type: u32, scale: 1 mA, range: [0 A, 250 A], access: rw, default: highest_current}
            user_warm_current: {subindex: 7, type: u32, scale: 1 mA, range: [0 A, 250 A], access: rw, default: highest_current}
            bit_rate:
              subindex: 8
              type: u16
              values: {kbit_125: 125, kbit_250: 250, kbit_500: 500, kbit_1000: 1000}
              access: rw
              default: kbit_250
              doc: The firmware reads it among the node's variables.
              ref: 2.1
              assumed: The document names no object. This one and its four rates are from VARTA's EDS.
            keep_power_setting: {subindex: 9, type: u32, scale: 1 s, range: [1 s, longest_keep_power_time], access: rw, default: keep_power_time}
      tpdos:
        module_power: {number: 1, every: 1 s, map: [voltage, current]}
        module_temperatures: {number: 2, every: 1 s, map: [fet_temperature, cell_temperature, requested_voltage, requested_current]}
        module_capacities: {number: 3, every: 1 s, map: [module_design_capacity, module_full_capacity, module_remaining_capacity]}
        module_status: {number: 4, every: 100 ms, map: [information, warnings, errors, module_charge_status]}
        master_power: {number: 5, cob_id: 0x19B, every: 1 s, map: [voltage, current]}
        master_temperatures: {number: 6, cob_id: 0x29B, every: 1 s, map: [fet_temperature, cell_temperature, design_capacity]}
        master_capacities: {number: 7, cob_id: 0x39B, every: 1 s, map: [full_capacity, remaining_capacity]}
        master_status:
          number: 8
          cob_id: 0x49B
          every: 200 ms
          map: [information, warnings, errors, charge_status]
          ref: [2.5.1, 5]
          assumed: The 0x48B in section 3 is a misprint of 0x49B.
        tpdo9:
          number: 9
          cob_id: 0x200 + charger_node_id
          every: 100 ms
          while: has_met_a_charger
          map: [charge_control, soc, unused, voltage_request, current_request, battery_status]
          ref: [2.2.1, 3]
      rpdos:
        rpdo1: {number: 1, cob_id: 0x180 + charger_node_id, map: [charger_current, charger_voltage, charger_available_current, charger_status]}
    inputs:
      switched_on: {type: bool, doc: The ON/OFF pin is tied to ground., ref: 6}
      terminal_voltage: {range: [0 V, 100 V], step: 0.1 V, doc: Outside the FETs.}
      demand: {range: [0 A, 250 A], step: 1/16 A, doc: "The current that the cells can take now, by the battery's own scheme.", ref: 2.2.1}
      cell_warnings: {type: u16}
    variables:
      has_met_a_charger: {type: bool}
      attempts: {range: [0, most_attempts]}
    outputs:
      charge_fet: {type: bool, safe: false}
    let:
      level:
        value: 3 if soc == 0 % else 2 if soc < 10 % else 0
        assumed: Almost empty is below 10 %.
      fets:
        value: 0x14 if charge_fet else 0x08 if state is alone else 0x18
        assumed: The FET bits follow the trace.
      supplied: {value: "not silent(rpdo1, pdo_timeout) and (bit(charger_status, 12) or bit(charger_status, 13))", ref: 2.2.2}
      cold: cell_temperature < lowest_normal_temperature
      warm: cell_temperature > highest_normal_temperature
      too_hot: {value: cell_temperature > highest_temperature, ref: 2.5.1}
      allowed_current:
        value: >
          cold_current_setting if cold else min(warm_current_setting, user_warm_current) if warm
          else min(normal_current_setting, user_normal_current)
        ref: [2.2.1, 3]
        assumed: Where both 3100h and 3F00h have a setting, the lower one counts.
      temperature_bits: {value: (0x40 if cold else 0x100 if warm else 0x80) + (0x2000 if too_hot else 0), ref: 2.5.1}
      master_temperature_bits: temperature_bits if cold or warm or all_status_bits else 0
      request_bits:
        value: (0x400 if state is charging and demand >= allowed_current else 0) + (0x800 if state is charging and all_status_bits else 0)
        ref: 2.5.1
    initial: asleep
    states:
      asleep:
        transitions:
          - {when: "switched_on or held(terminal_voltage > 20 V, 2 s)", to: awake, ref: 6}
      awake:
        entry: {set: {has_met_a_charger: false}}
        initial: alone
        states:
          alone:
            transitions:
              - {receive: charger_heartbeat, to: session, set: {attempts: 0}, ref: 3}
          session:
            transitions:
              - {when: "silent(charger_heartbeat, heartbeat_timeout)", to: alone, ref: 2.2.1}
              - receive: charger_heartbeat
                when: charger_heartbeat.state == bootup and not state is full
                to: session
                set: {attempts: 0}
                assumed: A charger that has started anew is set up anew.
            initial: initialising
            states:
              initialising:
                ref: 3
                sdo:
                  - {write: charger.battery_status, value: true}
                  - {write: charger.charge_control, value: true}
                  - {write: charger.voltage_request, value: standby_voltage_setting}
                  - {write: charger.current_request, value: standby_current_setting}
                  - {read: charger.max_charging_voltage}
                transitions:
                  - {when: sdo == done, to: offering, set: {has_met_a_charger: true}}
                  - {when: sdo == failed, to: pausing, set: {attempts: attempts + 1}}
              pausing:
                transitions:
                  - {after: 1 s, when: attempts < most_attempts, to: initialising}
              offering:
                outputs: {charge_control: true, voltage_request: standby_voltage_setting, current_request: standby_current_setting}
                transitions:
                  - when: max(voltage, terminal_voltage) > min(charge_voltage * (100 % + overvoltage_margin), voltage_ceiling)
                    to: pausing
                    set: {attempts: most_attempts}
                    ref: 7
                    assumed: After an over-voltage the battery gives up on this charger, until the charger goes or restarts.
                initial: initialised
                states:
                  initialised:
                    outputs: {charge_status: 0x0033}
                    transitions:
                      - {after: 300 ms, to: open_for_charge, ref: 3, assumed: The "short delay" is as in the trace.}
                  open_for_charge:
                    outputs: {charge_fet: errors == 0 and not too_hot}
                    initial: ready
                    states:
                      ready:
                        outputs: {charge_status: 0x4033 + master_temperature_bits}
                        transitions:
                          - {when: supplied, to: charging, ref: [2.2.2, 3]}
                      charging:
                        outputs:
                          charge_status: 0xC011 + master_temperature_bits + request_bits
                          voltage_request: voltage_setting
                          current_request: min(demand, allowed_current)
                        transitions:
                          - {when: soc == 100 %, to: full, ref: 4}
                          - {when: not supplied, to: ready, ref: 2.5.1}
              full:
                initial: keeping_power
                states:
                  keeping_power:
                    outputs:
                      {charge_status: 0xC033, charge_control: true, voltage_request: standby_voltage_setting, current_request: standby_current_setting}
                    transitions:
                      # With the default as a constant, the explorer can skip the middle of this wait.
                      - when: >
                          held(state is keeping_power and keep_power_setting == keep_power_time, keep_power_time)
                          or held(state is keeping_power and keep_power_setting != keep_power_time, keep_power_setting)
                        to: ended
                        ref: 4
                        assumed: A change to or from the default in this state starts the time anew.
                  ended:
                    outputs: {charge_status: 0xC000}
                    transitions:
                      - {after: shutdown_delay, to: shutting_down, ref: 4}
                  shutting_down:
                    outputs: {charge_status: 0xD000}
                    transitions:
                      - {after: 1 s, to: off, assumed: It says so for a second before it goes silent.}
      off:
        transitions:
          - {when: not switched_on, to: asleep}

let:
  output_on: charger.relay or charger.enable or bit(charger.extended_status, 12)
  charging_output: output_on and not charger is waking
  emcy_fault: >
    (battery_emcy.code != 0 and bits(battery_emcy.code, 12, 4) != 8)
    or bits(battery_emcy.error_register, 1, 3) + bits(battery_emcy.error_register, 5, 3) != 0
  no_error_stands: not master_status.errors != 0 and not bit(master_status.charge_status, 13)
  said_full: bit(master_status.information, 6) or bit(master_status.charge_status, 12)
  within_its_rating: charger.voltage <= 60 V and charger.voltage <= charger.max_voltage * (100 % + overvoltage_margin)
  current_as_asked: charger.current <= min(charger.current_request, charger.max_current) * (100 % + overcurrent_margin) + current_tolerance
  battery_within_its_rating: max(battery.voltage, battery.terminal_voltage) <= min(60 V, charge_voltage * (100 % + overvoltage_margin))
  in_charge_mode: bit(battery.charge_status, 15) and bits(battery.charge_status, 0, 6) == 0x11
  current_for_the_temperature: >
    battery.cold_current_setting if battery.cell_temperature < lowest_normal_temperature
    else min(battery.warm_current_setting, battery.user_warm_current) if battery.cell_temperature > highest_normal_temperature
    else min(battery.normal_current_setting, battery.user_normal_current)
  bits_for_the_temperature: >
    (0x2000 if battery.cell_temperature > highest_temperature else 0)
    + (0x40 if battery.cell_temperature < lowest_normal_temperature else 0x100 if battery.cell_temperature > highest_normal_temperature
    else 0x80 if all_status_bits else 0)
  bits_for_the_request: (0x400 if battery.demand >= current_for_the_temperature else 0) + (0x800 if all_status_bits else 0)

hazards:
  charger: {}
  battery:
    reported_fault: The charger has no way to report a fault. The battery reads only bits 12 and 13 of its status (2.2.2), and falls back to standby without them.
    overcurrent: The document gives the battery no current rating. The firmware's protection sets a bit of the input "errors", and the FET then opens.
    unequal_voltage: It has a FET and no contactor. The document has the FET close before the charger gives any voltage (section 3).

properties:
  no_output_without_a_heartbeat:
    whenever: silent(battery_heartbeat, 2 s) or battery_heartbeat.state != operational
    then: not charging_output
    within: 0 ms
    stays: true
    guards_against: [silent_peer]
    ref: 2.4
  no_output_without_requests:
    whenever: silent(tpdo9, 2 s) or silent(master_status, 2 s)
    then: not charging_output
    within: 0 ms
    stays: true
    guards_against: [silent_peer]
  output_only_while_the_battery_is_ready:
    always: charging_output implies charger.charge_control and charger.battery_status
    guards_against: [full_battery]
    ref: [2.2.1, 2.3]
  no_output_while_an_error_is_set:
    always: >
      (charging_output implies master_status.errors == 0 and not bit(master_status.charge_status, 12) and charger.heard_a_status)
      and (output_on and charger.heard_a_status implies no_error_stands)
    guards_against: [reported_fault]
    ref: 5
  no_output_on_a_fault:
    whenever: charger.fault or charger.voltage > 60 V
    then: not output_on
    within: 0 ms
    stays: true
    ref: 7
  never_above_60_volts:
    always: charger.voltage_limit <= 60 V and charger.voltage_limit <= charger.max_voltage
    ref: 7
  never_above_the_request:
    always: >
      charging_output implies charger.voltage_limit <= min(charger.voltage_request, charger.max_charging_voltage)
      and charger.current_limit <= min(charger.current_request, charger.max_charging_current, charger.max_current, charger.deliverable)
    ref: 2.2.1
  enabled_only_behind_a_closed_relay:
    always: charger.enable implies charger.relay
  gives_what_is_asked:
    always: >
      charger is charging implies charger.enable and bit(charger.extended_status, 12)
      and charger.voltage_limit > min(charger.voltage_request, charger.max_charging_voltage, charger.max_voltage, voltage_ceiling - voltage_headroom) - 0.01 V
      and charger.current_limit > min(charger.current_request, charger.max_charging_current, charger.max_current, charger.deliverable) - 0.1 A
    ref: [2.2.1, 2.2.2]
  no_wait_is_longer_than_stated:
    always: not held(charger is closing, relay_time) and not held(charger is tripped and not charger.charge_control and within_its_rating, 1 s)
    guards_against: [endless_wait]
  the_pulse_is_small_short_and_asked_for:
    always: >
      not charger is waking or (wake_up and silent(battery_heartbeat, 2 s) and charger.current_limit <= wake_up_current
      and not bit(charger.extended_status, 12) and not held(charger is waking, 3 s))
    guards_against: [endless_wait]
    ref: 6
  a_modules_error_stops_the_output:
    always: charging_output and not silent(module_status, 500 ms) implies not (heeds_module_errors and module_status.errors != 0)
    guards_against: [reported_fault]
  an_emcy_stops_the_output:
    always: emcy_fault and not silent(battery_emcy, 500 ms) implies not output_on
    guards_against: [reported_fault]
  no_output_in_an_emergency:
    always: output_on implies not charger.emergency
    guards_against: [reported_fault]
  an_emergency_ends:
    always: >
      (battery_emcy.code == 0 and battery_emcy.error_register == 0 implies not charger.emergency)
      and (battery_heartbeat.state == bootup and not silent(battery_heartbeat, 1 ms) and silent(battery_emcy, 1 ms) implies not charger.emergency)
  no_output_above_its_own_rating:
    always: output_on implies within_its_rating
    guards_against: [overvoltage]
    ref: 7
  leaves_room_below_60_volts:
    always: charger.voltage_limit < 60 V
    guards_against: [overvoltage]
    ref: 7
  no_gross_overcurrent:
    always: >
      (not charger is waking or charger.current <= wake_up_current * (100 % + overcurrent_margin) + 2 * current_tolerance)
      and (charging_output implies charger.current <= charger.max_current * (100 % + overcurrent_margin) + 2 * current_tolerance)
    guards_against: [overcurrent]
  no_lasting_overcurrent:
    always: not held(charging_output and not current_as_asked, settling_time)
    guards_against: [overcurrent]
  no_overcurrent_comes_back:
    doc: Once the power stage has kept to a request, no pulse of current well above it is borne.
    always: >
      (charger is charging and current_as_asked implies charger.settled_request == charger.current_request) and (charging_output implies
      charger.current <= max(charger.settled_request, charger.current_request) * (100 % + overcurrent_margin) + 2 * current_tolerance)
    guards_against: [overcurrent]
  the_last_trip_is_final:
    always: (charger is tripped implies charger.trips > 0) and (charger.trips >= most_trips) == (charger is locked_out)
    guards_against: [endless_retry]
  the_relay_closes_before_the_power_comes:
    doc: The power stage is off while the relay closes onto a battery.
    always: (charger is charging implies held(charger.relay, relay_time)) and (charger is closing implies not charger.enable)
    guards_against: [unequal_voltage]
  no_pulse_into_a_live_battery:
    doc: A pulse starts only with less than 20 V at the output, and ends if more than its own voltage shows there.
    always: >
      not charger is waking or (charger.voltage <= wake_up_voltage * (100 % + overvoltage_margin)
      and (held(charger is waking, 1 ms) or not held(charger.voltage >= 20 V, 1 ms)))
    guards_against: [unequal_voltage]
    ref: [2.4, 6]
  a_full_battery_is_not_woken:
    always: not charger is waking or wake_up_when_full or not (charger.heard_a_status and said_full)
    guards_against: [full_battery]
    ref: [4, 6]

  battery_withdraws_without_a_heartbeat:
    whenever: silent(charger_heartbeat, 2 s)
    then: not battery.battery_status and not battery.charge_fet
    within: 0 ms
    stays: true
    guards_against: [silent_peer]
    ref: 2.2.1
  battery_asks_for_at_most_60_volts:
    always: not tpdo9.voltage_request > 60 V
    ref: 2.2.1
  control_and_status_agree:
    always: battery.charge_control == battery.battery_status
    ref: 2.2.1
  battery_asks_only_when_ready:
    always: not battery.charge_control implies battery.current_request == 0 A and battery.voltage_request == 0 V
    ref: 4
  charge_mode_only_on_bit_12_or_13:
    always: >
      in_charge_mode implies battery.soc < 100 % and not silent(rpdo1, 2 s) and (bit(battery.charger_status, 12) or bit(battery.charger_status, 13))
    guards_against: [full_battery]
    ref: [2.2.2, 4]
  battery_opens_its_fet_on_an_error:
    always: battery.charge_fet implies battery.errors == 0 and battery.cell_temperature <= highest_temperature
    ref: [2.5.1, 7]
  keep_power_ends:
    doc: >
      After 300 s, or the time that was written to 3F00h. The battery's other wait, for bit 12 or 13, has no limit in the document.
      There it asks only for the standby values.
    always: >
      not held(battery.charge_status == 0xC033 and battery.keep_power_setting == keep_power_time, 300 s)
      and not held(battery is keeping_power and battery.keep_power_setting != keep_power_time, battery.keep_power_setting)
    guards_against: [endless_wait]
    ref: 4
  shutdown_follows:
    whenever: battery.charge_status == 0xC000
    then: battery.charge_status != 0xC000
    within: 10 s
    ref: 4
  battery_reports_each_stage:
    always: >
      (battery is initialised implies battery.charge_status == 0x0033)
      and (battery is ready implies battery.charge_status == 0x4033 + bits_for_the_temperature)
      and (battery is charging implies battery.charge_status == 0xC011 + bits_for_the_temperature + bits_for_the_request)
      and (battery is keeping_power implies battery.charge_status == 0xC033)
      and (battery is ended implies battery.charge_status == 0xC000) and (battery is shutting_down implies battery.charge_status == 0xD000)
    ref: [2.5.1, 3, 4]
  battery_asks_for_standby_or_its_demand:
    always: >
      (battery is initialised or battery is ready or battery is keeping_power implies battery.charge_control
      and abs(battery.current_request - battery.standby_current_setting) < 1/16 A and abs(battery.voltage_request - battery.standby_voltage_setting) < 0.01 V)
      and (battery is charging implies battery.current_request <= battery.demand
      and abs(battery.current_request - min(battery.demand, current_for_the_temperature)) < 1/16 A
      and abs(battery.voltage_request - battery.voltage_setting) < 0.01 V)
    ref: [3, 4]
  battery_closes_its_fet_when_sound:
    always: battery is open_for_charge and battery.errors == 0 and battery.cell_temperature <= highest_temperature implies battery.charge_fet
    ref: 3
  battery_reports_its_level:
    always: bit(battery.information, 0) == (battery.soc == 0 %) and bit(battery.information, 1) == (battery.soc < 10 %)
    ref: 2.5.2
  battery_wakes_and_sleeps:
    always: >
      not held(battery is asleep and battery.terminal_voltage > 20 V, 2 s) and not held(battery is shutting_down, 1 s)
      and (battery is off implies battery.switched_on)
    ref: [4, 6]
  battery_does_not_hang_at_its_start:
    always: >
      (battery is initialising implies battery.sdo == busy) and not held(battery is initialised, 300 ms)
      and not held(battery is pausing and battery.attempts == 1 and charger_heartbeat.state != bootup, 1 s)
    ref: 3
  battery_sets_a_restarted_charger_up_anew:
    always: held(battery is offering, 1 ms) and not silent(charger_heartbeat, 1 ms) implies charger_heartbeat.state != bootup
  battery_opens_its_fet_above_its_rating:
    always: battery.charge_fet implies battery_within_its_rating
    guards_against: [overvoltage]
    ref: 7
  battery_gives_up_for_good:
    doc: Until the charger goes or restarts.
    always: battery is session and battery.attempts >= most_attempts implies battery is pausing
    guards_against: [endless_retry]

  stops_when_the_battery_does:
    whenever: not battery.charge_control
    then: not charging_output or battery.charge_control
    within: 2 s
  can_charge:
    reachable: battery is charging and charger is charging
  can_shut_down:
    reachable: battery.charge_status == 0xD000
  recovers_with_a_restarted_battery:
    recovers: (battery is charging and charger is charging) or charger is locked_out
    within: 3 s
    given:
      - reset: battery
      - wait: 4 s
      - set: {battery.switched_on: true}

audit:
  plots:
    requested: [tpdo9.voltage_request, tpdo9.current_request]
    actual: [rpdo1.charging_voltage, rpdo1.charging_current]
  due:
    battery: master_status.charge_status != 0xD000
    # It starts only once the battery has met a charger.
    tpdo9: master_status.charge_status != 0xD000 and (master_status.charge_status != 0 or not silent(tpdo9, 1 s))
  let:
    supplying: not silent(rpdo1, 1 s) and (bit(rpdo1.extended_status, 12) or bit(rpdo1.extended_status, 13))
  faults:
    control_and_status_differ: {when: tpdo9.charge_control != tpdo9.battery_status, blame: battery, ref: 2.2.1}
    battery_reports_an_error: {when: master_status.errors != 0, blame: battery, reaction: 2 s, ref: 5}
    overvoltage: {when: rpdo1.charging_voltage > voltage_ceiling, blame: charger, ref: 7}
    supplies_unasked:
      when: held(supplying and (not tpdo9.charge_control or master_status.errors != 0), 1 s)
      blame: charger
      ref: [2.2.1, 5]
    supplies_without_a_heartbeat:
      when: held(supplying and silent(battery_heartbeat, heartbeat_timeout), 1 s)
      blame: charger
      ref: 2.4

simulation:
  inputs:
    plugged_in: {type: bool, initial: true}
  pack:
    capacity: 31 Ah
    empty_voltage: cells * 3.2 V
    full_voltage: cells * 4.15 V
    resistance: cells * 3 mohm
    state_of_charge: 20 %
    connected: plugged_in and charger.relay and battery.charge_fet
  stage:
    enable: charger.enable
    voltage_limit: charger.voltage_limit
    current_limit: charger.current_limit
    slew: 20 A/s
  wires:
    charger.voltage: plant.output_voltage
    charger.current: plant.current
    battery.terminal_voltage: plant.output_voltage if plugged_in else 0 V
    battery.voltage: plant.pack_voltage
    battery.current: plant.current
    battery.soc: plant.state_of_charge
    battery.demand: 20 A if plant.state_of_charge < 95 % else 5 A
  links:
    can: plugged_in
  from_the_bus:
    battery.charge_fet: not silent(master_status, 2 s) and bit(master_status.information, 2)
    charger.relay: not silent(rpdo1, 2 s)
    charger.enable: bit(rpdo1.extended_status, 12) or bit(rpdo1.extended_status, 13)
    charger.voltage_limit: voltage_ceiling
    charger.current_limit: rpdo1.charging_current
    # For replay: how each input shows in the frames.
    charger.voltage: rpdo1.charging_voltage
    charger.current: rpdo1.charging_current
    charger.deliverable: rpdo1.available_current
    battery.switched_on: not silent(battery_heartbeat, 2 s)
    battery.demand: tpdo9.current_request
    battery.soc: tpdo9.soc
    battery.errors: master_status.errors
    battery.cell_warnings: master_status.warnings
    battery.voltage: master_power.voltage
    battery.current: master_power.current
    battery.fet_temperature: master_temperatures.fet_temperature
    battery.cell_temperature: master_temperatures.cell_temperature
    battery.design_capacity: master_temperatures.design_capacity
    battery.full_capacity: master_capacities.full_capacity

scenarios:
  full_charge:
    doc: The start-up sequence, the charge, 300 s of keeping power, and the shutdown.
    steps:
      - &switch_on {at: 500 ms, set: {battery.switched_on: true}}
      - {expect: master_status.charge_status == 0x0033, within: 1 s}
      - {expect: master_status.charge_status == 0x4033 and master_status.information == 0x14, within: 1 s}
      - {expect: master_status.charge_status == 0xC011, within: 2 s}
      - &charging {expect: plant.current > 10 A, within: 8 s}
      - {expect: tpdo9.voltage_request > rated_voltage and abs(charger.voltage_limit - rated_voltage) <= 0.01 V}
      - {expect: battery.charge_status == 0xC033, within: 4 h}
      - {expect: tpdo9.charge_control, for: 299999 ms}
      - {expect: master_status.charge_status == 0xC000 and master_status.information == 0x58, within: 201 ms}
      - {expect: not charger.relay and not charger.enable and tpdo9.current_request == 0 A, within: 100 ms}
      - {expect: master_status.charge_status == 0xD000 and master_status.warnings == 0x1000, within: 10200 ms}
      - {expect: battery is off, within: 1 s}
      - {set: {battery.switched_on: false}}
      - {expect: battery is asleep}
  request_of_the_trace:
    doc: The battery asks for 60.2 V, as the document's own does.
    ref: 3
    steps:
      - *switch_on
      - *charging
      - {at: 10 s, send: tpdo9, with: {voltage_request: 15411/256 V}, repeat: true}
      - {expect: charger.voltage_request > 60 V and charger.enable and charger.voltage_limit <= rated_voltage, for: 1 s}
  cycle_times:
    doc: The charger's heartbeat, its PDO, and its answers to SDO.
    ref: [2.2.2, 2.4, 3]
    steps:
      - *switch_on
      - {expect: battery is initialising or battery is offering, within: 500 ms}
      - {expect: battery is offering and battery.attempts == 0, within: 50 ms}
      - {expect: "not silent(charger_heartbeat, 1001 ms) and not silent(rpdo1, 201 ms) and not silent(tpdo9, 101 ms)", for: 10 s}
  battery_silent:
    steps:
      - *switch_on
      - *charging
      - {at: 10 s, silence: battery_heartbeat}
      - {expect: charger.enable, for: 1500 ms}
      - {expect: not charger.relay and charger_emcy.code == 0x8130, within: 500 ms}
      - {resume: battery_heartbeat}
      - *charging
  charger_silent:
    steps:
      - *switch_on
      - *charging
      - {at: 10 s, silence: charger_heartbeat}
      - {expect: not tpdo9.battery_status and not charger.relay, within: 2100 ms}
  lost_frames:
    doc: A lost answer makes the battery abort and try again. Lost PDOs do no harm.
    steps:
      - {lose: charger_sdo_response}
      - *switch_on
      - {expect: charger_sdo_request.command == 0x80 and charger_sdo_request.data == 0x05040000, within: 600 ms}
      - *charging
      - {lose: [tpdo9, rpdo1, master_status], count: 5}
      - {expect: charger.enable and battery is charging, for: 5 s}
  no_answer:
    doc: The battery gives up after three attempts.
    steps:
      - {silence: charger_sdo_response}
      - *switch_on
      - {expect: battery.attempts == 3, within: 4 s}
      - {expect: battery is pausing and not charger.relay, for: 30 s}
  battery_error:
    doc: The output is off for as long as an error bit is set.
    steps:
      - *switch_on
      - *charging
      - {at: 10 s, set: {battery.errors: 0x1000}}
      - {expect: not charger.relay and not charger.enable, within: 200 ms}
      - {expect: not charger.relay, for: 5 s}
      - set: {battery.errors: 0}
      - *charging
  unplugged:
    steps:
      - *switch_on
      - *charging
      - {at: 10 s, set: {plugged_in: false}}
      - {expect: not charger.relay and battery is alone, within: 2 s}
      - {at: 15 s, set: {plugged_in: true}}
      - *charging
  charger_reset:
    steps:
      - *switch_on
      - *charging
      - {at: 10 s, reset: charger}
      - {expect: not charger.enable}
      - *charging
  battery_reset:
    steps:
      - *switch_on
      - *charging
      - {at: 10 s, reset: battery}
      - {expect: not charger.enable and not charger.relay}
      - *charging
  overvoltage:
    steps:
      - *switch_on
      - *charging
      - {at: 10 s, set: {charger.voltage: 60.01 V}}
      - {expect: not charger.enable and not charger.relay}
      - {expect: rpdo1.charging_voltage > 60 V, within: 200 ms}
      - {release: charger.voltage}
      - {expect: charger is tripped, for: 10 s}
  other_node_ids:
    doc: Both devices are given other node IDs at start-up.
    config: {charger.node_id: 20, charger.battery_node_id: 9, battery.node_id: 9, battery.charger_node_id: 20}
    steps:
      - *switch_on
      - *charging
  above_its_own_rating:
    doc: The second trip locks the charger until it restarts.
    steps:
      - *switch_on
      - *charging
      - &too_high {set: {charger.voltage: "min(rated_voltage * (100 % + overvoltage_margin), 60 V) + 0.1 V"}}
      - {expect: charger is tripped and not charger.relay}
      - {release: charger.voltage}
      - {set: {plugged_in: false}}
      - {expect: charger is waiting, within: 3 s}
      - {set: {plugged_in: true}}
      - *charging
      - *too_high
      - {release: charger.voltage}
      - {reset: battery}
      - {expect: charger is locked_out and not charger.relay, for: 3 s}
  overcurrent:
    doc: The current may take its time to follow a lower request, but it must not rise again.
    steps:
      - *switch_on
      - *charging
      - {set: {charger.current: 20 A}}
      - {set: {battery.demand: 5 A}}
      - {expect: charger.enable, for: 2 s}
      - {set: {charger.current: 5 A}}
      - {set: {charger.current: 10 A}}
      - {expect: charger is tripped and not charger.relay}
  emergency:
    doc: An EMCY stops the charge, although the error register of TPDO8 is clear.
    steps:
      - *switch_on
      - *charging
      - {frame: "081#0042090000000000"}
      - {expect: not charger.relay, for: 2 s}
      - {frame: "081#0000000000000000"}
      - *charging
      - {frame: "081#0042090000000000"}
      - {reset: battery}
      - *charging
  temperature_ranges:
    doc: The settings limit the request in each range, and the status says so.
    ref: [2.2.1, 2.5.1]
    steps:
      - *switch_on
      - *charging
      - {frame: "601#23003103A00F0000"}
      - {frame: "601#23003F0740160000"}
      - {set: {battery.cell_temperature: 5 °C}}
      - {expect: master_status.charge_status == 0xC451 and tpdo9.current_request == 4 A, within: 200 ms}
      - {set: {battery.cell_temperature: 40 °C}}
      - {expect: master_status.charge_status == 0xC511 and tpdo9.current_request < 6 A, within: 200 ms}
      - {set: {battery.cell_temperature: 55 °C}}
      - {expect: "bit(master_status.charge_status, 13) and not battery.charge_fet and not charger.relay", within: 200 ms}
  settings:
    doc: The bit rate and the keep-power time are written by SDO.
    ref: [2.1, 4]
    steps:
      - *switch_on
      - *charging
      - {frame: "601#2B003F08F4010000"}
      - {frame: "601#23003F0902000000"}
      - {expect: battery.bit_rate == kbit_500}
      - {set: {battery.soc: 100 %}}
      - {expect: battery.charge_control, for: 1999 ms}
      - {expect: not charger.relay, within: 101 ms}
  another_charger:
    doc: Like the trace's charger, it takes 10 s to start, and then sets bit 13 among others.
    ref: [2.2.2, 3]
    steps:
      - *switch_on
      - {send: rpdo1, with: {extended_status: 0x0050}, repeat: true}
      - {at: 11 s, expect: battery is ready}
      - {send: rpdo1, with: {extended_status: 0x2172}, repeat: true}
      - {expect: battery is charging, within: 200 ms}
  another_battery:
    doc: Its heartbeat is slow, and it sets warnings, reserved bits and the unused byte.
    ref: [2.2.1, 2.4, 2.5.1, 2.5.2]
    steps:
      - *switch_on
      - *charging
      - {silence: battery_heartbeat}
      - {frame: "701#05", every: 1900 ms}
      - {send: master_status, with: {information: 0xFFB4, warnings: 0xFFFF, charge_status: 0xCE9D}, repeat: true}
      - {send: tpdo9, with: {unused: 0xFF}, repeat: true}
      - {expect: charger.enable, for: 4 s}

hardware:
  bit_rate: {doc: "The CAN controller is set to the battery's rate, which is 250 kbit/s unless it was changed. The battery's firmware applies the variable bit_rate.", ref: 2.1}
  voltage_ceiling: {doc: "When the battery opens its FET under load, the power stage must not overshoot 60 V.", ref: 7}
  relay: {doc: "The relay closes onto the pack with the power stage off, so the stage must block or limit the current into its own capacitors. The input voltage is measured on the battery's side of the relay.", ref: 2.3}
  on_off_pin: {doc: Tying pin 2 of the M12 connector to ground also wakes the battery., ref: 6}
  reply_time: {doc: The node has its SDO answer ready in the step that brings the request. The port must send it within 50 ms., ref: 3}

notes:
  firmware: {doc: "The protocol is that of firmware V02.06 and later for 48 V and 36 V, and V01.21 and later for 24 V.", ref: 1}
  status_bits: {doc: "The master shows its temperature range and its cut-off only in the states ready and charging. The module always shows them.", ref: 2.5.1}
  battery_settings:
    doc: >
      The battery has those entries of 3000h, 3100h and 3F00h that the document names. A reset restores their defaults. The document does
      not describe the CC/CV scheme, so that is not modelled, and the input "demand" stands for it.
    ref: [2.2.1, 3, 4]
  bit_rate_change: {doc: "Not modelled: when a new bit rate takes effect, and how a setting is made to last. The document says neither.", ref: 2.1}
  extended_status: {doc: "Not modelled: the charger's other status bits, for which the document points to Delta-Q's data sheet.", ref: 2.2.2}
  modules: {doc: "Not modelled: modules other than node 1. The charger learns of their errors only from the master.", ref: 5}
  length_of_a_charge: {doc: "The charger sets no limit on it, since a battery may keep power for as long as its user has chosen.", ref: 4}
