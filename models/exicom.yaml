format: 1
name: exicom
title: Exicom BMS and charger handshake
specification: Exicom, BMS<>Charger Handshaking Protocol, EI-SW-0721-SPEC-001, V00
doc: >
  The charger and the battery name themselves, authenticate each other by a CRC, match their voltages,
  and then charge. The document's tables are cut off, its flow chart is missing, and no public
  implementation was found. Confirm every assumption below with the vendor before you connect a pack.
bitrate: 500 kbit/s
ref: 3
assumed: Signals lie in the order of the tables' columns, with the least significant byte first.

parameters:
  pack_voltage: {value: 54.6 V, doc: When full., assumed: An example.}
  pack_capacity: {value: 40 Ah, assumed: An example.}
  rated_voltage: {value: 60 V, assumed: The charger's own limit.}
  rated_current: {value: 25 A, assumed: The charger's own limit.}
  identity_period: {value: 500 ms, assumed: The document promises the cycle times and does not give them.}
  data_period: {value: 100 ms, assumed: Likewise.}
  timeout: {value: 1500 ms, assumed: A peer counts as gone when any of its messages has been missing this long.}
  authentication_time: {value: 5 s, assumed: Each side waits this long for the right word.}
  precharge_time: {value: 10 s, assumed: The FET must close within this time of authentication.}
  precharge_current: {value: 1 A, assumed: The charger's limit until the FET has closed.}
  voltage_match: {value: 1 V, assumed: The charger is ready once its output is this close to the battery's voltage.}
  current_deviation: {value: 3 A, ref: 4, assumed: The battery allows this much between its own reading and the charger's.}
  deviation_time: {value: 3 s, assumed: And more for this long.}
  gross_share:
    value: 150 %
    assumed: A current above this share of the highest recent limit, plus twice current_deviation, is a gross overload.
  gross_time: {value: 100 ms, assumed: The battery bears a gross overload for this long. That lets the inrush pass when the FET closes.}
  calm_time:
    value: 60 s
    assumed: >
      An overload that no lowered limit explains starts one deviation_time. After that, any such overload is an error,
      until there has been none for this long.
  voltage_margin: {value: 0.05 V, ref: 4, assumed: The charger stays this far under the voltage at which the battery cuts off.}
  idle_time: {value: 60 s, assumed: "After this long with no request, the charger turns off until there is one."}
  ready_time:
    value: 6 * precharge_time
    ref: 4
    assumed: A battery that asks an operational charger for current reports a precharge failure if their voltages differ for this long.
  charges_a_flat_pack:
    value: true
    ref: 4
    assumed: The undervoltage error alone does not stop the charger, if the battery also says that charging is allowed.
  waits_for_permission:
    value: true
    ref: 3
    assumed: >
      The charger builds up its voltage only while the battery says that charging is allowed. Set this to false for a battery
      that says so only as it closes its FET.
  heeds_cut_off_codes:
    value: true
    ref: 4
    assumed: >
      The charger stops on the battery state "fault", and the battery on the charger's "over" temperature and "failed" rectifier.
      Their columns are cut off, so set this to false for a device that uses the codes otherwise.

messages:
  charger_id:
    id: 0x196
    from: charger
    every: identity_period
    ref: [3, 4]
    signals:
      cid: {byte: 0, type: text, length: 8}

  battery_id:
    id: 0x1AB
    from: battery
    every: identity_period
    ref: [3, 4]
    signals:
      bin: {byte: 0, type: text, length: 8}

  charger_status:
    id: 0x194
    from: charger
    every: data_period
    ref: 4
    signals:
      authentication: {byte: 0, type: u16, ref: 5}
      current: {byte: 2, type: i16, scale: 1/16 A}
      voltage:
        byte: 4
        type: u16
        scale: &voltage_scale {by: battery_status.high_voltage, options: {false: 1/1024 V, true: 1/256 V}}
        assumed: Every voltage has 1/256 V a bit for a high-voltage pack. The tables are cut off there.
      temperature:
        byte: 6
        type: u2
        values: {normal: 0, high: 1, over: 2}
        assumed: Only "normal" is legible.
      input:
        byte: 6
        bit: 2
        type: u2
        values: {ok: 0, abnormal: 1}
        assumed: Codes 2 and 3 are cut off, and never sent.
      rectifier:
        byte: 6
        bit: 4
        type: u3
        values: {failed: 0, regulating: 1}
        assumed: Code 0 is "Rectifier Fail". Code 1 is cut off after "Curre", and is sent for a sound rectifier.
      authentication_failure: {byte: 6, bit: 7, type: bool}
      operational: {byte: 7, bit: 0, type: bool}
      disabled: {byte: 7, bit: 1, type: bool}
      internal_fault: {byte: 7, bit: 2, type: bool}
      fan_failure: {byte: 7, bit: 3, type: bool}
      current_limited: {byte: 7, bit: 4, type: bool}
      overvoltage: {byte: 7, bit: 5, type: bool}
      undervoltage: {byte: 7, bit: 6, type: bool}
      ready_to_charge: {byte: 7, bit: 7, type: bool}

  battery_status:
    id: 0x1AA
    from: battery
    every: data_period
    ref: 4
    signals:
      last_record_read: {byte: 0, bit: 0, type: bool}
      tcu_alive: {byte: 0, bit: 1, type: bool}
      high_voltage: {byte: 0, bit: 2, type: bool, doc: A pack of 60 V or more.}
      full: {byte: 0, bit: 3, type: bool}
      low: {byte: 0, bit: 4, type: bool}
      balancing: {byte: 0, bit: 5, type: bool}
      charge_voltage_reached: {byte: 0, bit: 6, type: bool}
      tester_session: {byte: 0, bit: 7, type: bool}
      ignition: {byte: 1, bit: 0, type: bool}
      error_detected: {byte: 1, bit: 1, type: bool}
      discharging_allowed: {byte: 1, bit: 2, type: bool}
      charging_allowed: {byte: 1, bit: 3, type: bool, assumed: The battery sets it only once it has authenticated the charger.}
      discharge_fet: {byte: 1, bit: 4, type: bool}
      charge_fet: {byte: 1, bit: 5, type: bool}
      sd_card_error: {byte: 1, bit: 6, type: bool}
      sd_card_initialised: {byte: 1, bit: 7, type: bool}
      warnings:
        byte: 2
        type: u16
        bits:
          {overcurrent: 0, configuration_version: 1, incorrect_mode: 2, dual_ignition: 3, tcu_timestamp: 6, tcu_power_pin: 7,
           charge_undervoltage: 8, charge_overvoltage: 9, charge_undertemperature: 10, charge_overtemperature: 11,
           discharge_undervoltage: 12, discharge_undertemperature: 14, discharge_overtemperature: 15}
        doc: Bits 4 and 5 are reserved, and bit 13 is not legible.
      errors:
        byte: 4
        type: u16
        bits:
          {current_outdated: 0, pdu_failure: 1, pdu_overtemperature: 2, pdu_lock: 3, data_corrupted: 4,
           configuration_incompatible: 6, charger_authentication: 7, overvoltage: 8, undervoltage: 9, overtemperature: 10,
           undertemperature: 11, overload: 12, short_circuit: 13, parameter_timeout: 14, precharge_failure: 15}
        doc: Bit 5 is not legible.
        assumed: Any error stops the charge, but see charges_a_flat_pack. No warning does.
      authentication: {byte: 6, type: u16, ref: 5}

  battery_limits:
    id: 0x2AA
    from: battery
    every: data_period
    ref: 4
    signals:
      soc: {byte: 0, type: u8, scale: 1 %, range: [0 %, 100 %]}
      capacity: {byte: 1, type: u16, scale: 1/8 Ah}
      max_current: {byte: 3, type: i16, scale: 1/16 A}
      max_voltage: {byte: 5, type: u16, scale: *voltage_scale}
      soh: {byte: 7, type: u8, scale: 1 %, range: [0 %, 100 %]}

  battery_values:
    id: 0x3AA
    from: battery
    every: data_period
    ref: 4
    signals:
      current: {byte: 0, type: i16, scale: 1/16 A, doc: Positive while charging.}
      voltage: {byte: 2, type: u16, scale: *voltage_scale}
      max_discharge_current: {byte: 4, type: i16, scale: 1/16 A, doc: Zero or negative.}
      sop: {byte: 6, type: u8, scale: 1 %, range: [0 %, 100 %]}
      state:
        byte: 7
        type: u8
        values: {init: 0, standby: 1, discharging: 2, charging: 3, full: 4, fault: 5}
        assumed: Codes 3 to 5 are cut off. The charger acts only on "fault". The battery sends "init" until it has a voltage reading.

roles:
  charger:
    config:
      cid: {type: text, length: 8, default: CHG00001, doc: Unique to each charger., ref: 3}
      seed: &seed {type: u16, default: 0xFFFF, doc: The customer's initial value for the CRC., ref: 5}
    inputs:
      voltage: {range: [0 V, 250 V], step: 0.01 V, doc: At the output.}
      current: {range: [0 A, 250 A], step: 0.1 A}
      temperature: {values: [normal, high, over]}
      mains_abnormal: {type: bool}
      rectifier_failed: {type: bool}
      fan_failed: {type: bool}
      disabled: {type: bool}
    variables:
      partner: {type: text, length: 8, doc: The BIN that is being authenticated.}
      idled: {type: bool, doc: The output has been turned off for want of a request.}
    outputs:
      enable: {type: bool, safe: false}
      voltage_limit: {range: [0 V, rated_voltage], step: 0.01 V, safe: 0 V}
      current_limit: {range: [0 A, rated_current], step: 0.1 A, safe: 0 A}
    let:
      present: >
        not (silent(battery_id, timeout) or silent(battery_status, timeout)
        or silent(battery_limits, timeout) or silent(battery_values, timeout))
      gone: >
        silent(battery_id, timeout) and silent(battery_status, timeout)
        and silent(battery_limits, timeout) and silent(battery_values, timeout)
      own_word:
        value: crc(cid, battery_id.bin, width=16, polynomial=0x1021, initial=seed)
        ref: 5
        assumed: The charger's word runs over the CID and then the BIN, and the battery's the other way round.
      trusts: battery_status.authentication == crc(battery_id.bin, cid, width=16, polynomial=0x1021, initial=seed)
      overvoltage:
        value: voltage > rated_voltage + 1 V or (has_voltages and voltage > battery_limits.max_voltage + 1 V)
        assumed: The alarm is 1 V above the charger's rating or the battery's maximum.
      has_voltages:
        value: battery_values.voltage > 0 V and battery_limits.max_voltage > 0 V
        assumed: A battery that gives 0 V for its voltage or its maximum has no figure for it. The charger waits, with its output off.
      overcurrent:
        value: >
          held(state is working and current > gross_share * rated_current + 2 * current_deviation, 5 * gross_time)
          or held(state is working and current > max(battery_limits.max_current, 0 A) + current_deviation, 2 * deviation_time)
        assumed: The battery judges the current. The charger waits longer, and stops by itself if the battery does not act.
      requested: battery_limits.max_current > 0 A
      fit: temperature != over and not (mains_abnormal or rectifier_failed or fan_failed or disabled or overvoltage)
      only_undervoltage: bit(battery_status.errors, 9) and bits(battery_status.errors, 0, 9) + bits(battery_status.errors, 10, 6) == 0
      battery_is_sound: >
        (battery_status.errors == 0 and not battery_status.error_detected and not (heeds_cut_off_codes and battery_values.state == fault))
        or (charges_a_flat_pack and only_undervoltage)
      permitted: >
        (battery_status.charging_allowed or not (waits_for_permission or battery_status.charge_fet)) and battery_is_sound and has_voltages
    sends:
      charger_id: {cid: cid, ref: 3}
      charger_status:
        while: not silent(battery_id, timeout) and not silent(battery_status, timeout)
        authentication: own_word
        current: current
        voltage: voltage
        temperature: temperature
        input: abnormal if mains_abnormal else ok
        rectifier: failed if rectifier_failed else regulating
        authentication_failure: state is rejected
        operational: fit
        disabled: disabled
        internal_fault: rectifier_failed or state is failed
        fan_failure: fan_failed
        current_limited: enable and battery_limits.max_current > rated_current
        overvoltage: overvoltage
        undervoltage: state is failed and voltage < battery_values.voltage - voltage_match
        ready_to_charge: false
    initial: searching
    states:
      searching:
        transitions:
          - {when: present, to: paired, set: {partner: battery_id.bin, idled: false}, ref: 3}
      paired:
        transitions:
          - when: (gone if state is finished or state is failed else not present) or battery_id.bin != partner
            to: searching
            assumed: A silent battery or a changed BIN ends the authentication. A charge that has ended stays so until all the battery's messages stop.
        initial: authenticating
        states:
          authenticating:
            transitions:
              - {when: trusts, to: authenticated, ref: [3, 5]}
              - {after: authentication_time, to: rejected}
          rejected: {doc: Until this battery has gone.}
          authenticated:
            transitions:
              - {when: not trusts, to: authenticating}
            initial: waiting
            states:
              waiting:
                transitions:
                  - {when: battery_status.full, to: finished}
                  - after: 1 s
                    when: permitted and fit and (requested or not idled)
                    to: working
                    set: {idled: false}
                    doc: The voltage comes first, so a battery may ask for no current until its FET has closed.
                    ref: 3
                    assumed: The wait keeps the output from chattering.
              working:
                outputs: {enable: true}
                transitions:
                  - {when: overvoltage or overcurrent, to: failed}
                  - {when: battery_status.full, to: finished}
                  - {when: not permitted or not fit, to: waiting}
                initial: precharging
                states:
                  precharging:
                    outputs:
                      voltage_limit: min(battery_values.voltage, battery_limits.max_voltage)
                      current_limit: min(precharge_current, battery_limits.max_current) if requested or battery_status.charge_fet else precharge_current
                    ref: 3
                    transitions:
                      - {after: precharge_time, to: failed}
                    initial: building_up
                    states:
                      building_up:
                        transitions:
                          - {when: abs(voltage - battery_values.voltage) <= voltage_match, to: ready, ref: 3}
                      ready:
                        sends: {charger_status: {ready_to_charge: true}}
                        ref: 4
                        transitions:
                          - {when: battery_status.charge_fet, to: charging}
                          - {when: abs(voltage - battery_values.voltage) > voltage_match, to: building_up}
                  charging:
                    outputs:
                      voltage_limit: battery_limits.max_voltage - voltage_margin
                      current_limit: battery_limits.max_current
                    sends: {charger_status: {ready_to_charge: true}}
                    ref: [3, 4]
                    transitions:
                      - {when: not battery_status.charge_fet, to: waiting}
                      - {when: "held(state is charging and not requested, idle_time)", to: waiting, set: {idled: true}}
          finished: {assumed: "After the end of charge, the charger stays off until this battery has gone."}
          failed: {assumed: "So it does after an over-voltage, an overcurrent, or a build-up that took too long, rather than try for ever."}

  battery:
    config:
      bin: {type: text, length: 8, default: 19C13001, doc: Unique to each battery., ref: 3}
      seed: *seed
    inputs:
      voltage: {range: [0 V, 250 V], step: 0.01 V, doc: Of the cells.}
      current: {range: [-500 A, 500 A], step: 0.1 A}
      allowed_current: {range: [0 A, 500 A], step: 0.1 A}
      allowed_discharge: {range: [0 A, 500 A], step: 0.1 A}
      soc: {range: [0 %, 100 %], step: 1 %}
      soh: {range: [0 %, 100 %], step: 1 %, initial: 100 %}
      sop: {range: [0 %, 100 %], step: 1 %, initial: 100 %}
      cell_warnings: {type: u16, doc: As in the message.}
      cell_errors: {type: u16, doc: Likewise.}
      housekeeping: {type: u16, doc: "The first two bytes of the status, for the bits that have nothing to do with charging."}
    variables:
      partner: {type: text, length: 8, doc: The CID that is being authenticated.}
      cause: {type: u16, doc: The error bit that has ended this session.}
      recent_limit: {range: [0 A, 500 A], step: 0.1 A, doc: The highest allowed current that the charger may still be following.}
      exceeded: {type: bool, doc: The current has been above recent_limit within calm_time.}
    outputs:
      charge_fet: {type: bool, safe: false}
    let:
      detected: not silent(charger_id, timeout)
      trusts: >
        not silent(charger_status, timeout)
        and charger_status.authentication == crc(charger_id.cid, bin, width=16, polynomial=0x1021, initial=seed)
      errors: cell_errors if cell_errors != 0 else cause
      deviates: held(charge_fet and abs(current - charger_status.current) > current_deviation, deviation_time)
      voltages_match: abs(charger_status.voltage - voltage) <= 2 * voltage_match
      above_limit: charge_fet and current > allowed_current + current_deviation
      ceiling: max(allowed_current, recent_limit)
      above_ceiling: charge_fet and current > ceiling + current_deviation
      ramp_is_over: held(allowed_current < recent_limit, deviation_time) and not above_limit
      calm: held(exceeded and not above_ceiling, calm_time)
      overloaded: >
        held(above_limit, deviation_time)
        or held(charge_fet and current > gross_share * ceiling + 2 * current_deviation, gross_time)
        or (above_ceiling and held(exceeded, deviation_time))
      charger_is_sound:
        value: >
          charger_status.operational and not (charger_status.disabled or charger_status.internal_fault or charger_status.fan_failure
          or charger_status.overvoltage or charger_status.authentication_failure or charger_status.input == abnormal
          or (heeds_cut_off_codes and (charger_status.temperature == over or charger_status.rectifier == failed)))
        ref: 4
        assumed: These alarms keep the FET open while they last. A high temperature, the current limit and undervoltage do not.
    sends:
      battery_id: {while: detected, bin: bin, ref: 3}
      battery_status:
        while: detected
        last_record_read: bit(housekeeping, 0)
        tcu_alive: bit(housekeeping, 1)
        high_voltage: pack_voltage >= 60 V
        full: state is full
        low: bit(housekeeping, 4)
        balancing: bit(housekeeping, 5)
        charge_voltage_reached: voltage >= pack_voltage
        tester_session: bit(housekeeping, 7)
        ignition: bit(housekeeping, 8)
        error_detected: errors != 0
        discharging_allowed: bit(housekeeping, 10)
        charging_allowed: state is allowing
        discharge_fet: bit(housekeeping, 12)
        charge_fet: charge_fet
        sd_card_error: bit(housekeeping, 14)
        sd_card_initialised: bit(housekeeping, 15)
        warnings: cell_warnings
        errors: errors
        authentication: crc(bin, charger_id.cid, width=16, polynomial=0x1021, initial=seed)
        ref: 5
      battery_limits:
        while: detected
        soc: soc
        capacity: pack_capacity
        max_current: allowed_current if state is allowing else 0 A
        max_voltage: pack_voltage
        soh: soh
      battery_values:
        while: detected
        current: current
        voltage: voltage
        max_discharge_current: -allowed_discharge
        sop: sop
        state: >
          fault if errors != 0 else full if state is full else charging if charge_fet
          else discharging if current < 0 A else standby if voltage > 0 V else init
    initial: alone
    states:
      alone:
        entry: {set: {cause: 0}}
        transitions:
          - {when: detected, to: paired, set: {partner: charger_id.cid}, ref: 3}
      paired:
        transitions:
          - when: not detected or charger_id.cid != partner
            to: alone
            assumed: A silent charger or a changed CID ends the authentication.
        initial: authenticating
        states:
          authenticating:
            transitions:
              - {when: trusts, to: authenticated, ref: [3, 5]}
              - {after: authentication_time, to: failed, set: {cause: 0x0080}}
          authenticated:
            transitions:
              - {when: not trusts, to: authenticating}
            initial: waiting
            states:
              waiting:
                transitions:
                  - {when: soc == 100 %, to: full}
                  - {after: 500 ms, when: cell_errors == 0, to: allowing, assumed: The wait lets the charger withdraw an old "ready".}
              allowing:
                transitions:
                  - {when: cell_errors != 0, to: waiting}
                  - when: voltage > pack_voltage + 0.5 V
                    to: failed
                    set: {cause: 0x0100}
                    ref: 4
                    assumed: More than 0.5 V above the maximum is an error.
                  - when: soc == 100 % or voltage >= pack_voltage
                    to: full
                    ref: 4
                    assumed: The cut-off at the maximum voltage counts as the end of charge.
                initial: precharging
                states:
                  precharging:
                    transitions:
                      - receive: charger_status
                        when: charger_status.ready_to_charge and charger_is_sound and voltage > 0 V and voltages_match
                        to: charging
                        ref: [3, 4]
                        assumed: The battery also checks the charger's reported voltage, and takes 0 V of its own for no reading.
                      - when: held(state is precharging and charger_status.operational and allowed_current > 0 A and not voltages_match, ready_time)
                        to: failed
                        set: {cause: 0x8000}
                        ref: 4
                  charging:
                    outputs: {charge_fet: true}
                    exit: {set: {recent_limit: 0 A, exceeded: false}}
                    transitions:
                      - {when: not charger_status.ready_to_charge, to: waiting}
                      - {when: not charger_is_sound, to: waiting, ref: 4}
                      - when: deviates
                        to: failed
                        set: {cause: 0x0001}
                        ref: 4
                        assumed: A deviation is reported as bit 0 of the errors.
                      - when: overloaded
                        to: failed
                        set: {cause: 0x1000}
                        ref: 4
                        assumed: More than the allowed current is an overload, with the same margin and time.
                      - when: allowed_current > recent_limit or ramp_is_over or (above_ceiling and not exceeded) or calm
                        set:
                          exceeded: above_ceiling or (exceeded and not calm)
                          recent_limit: allowed_current if ramp_is_over else ceiling
                        doc: Keeps track of the current and the limit.
          full: {doc: Until this charger has gone.}
          failed: {doc: Likewise.}

# `c and not held(c, 1 ms)` is the instant in which c becomes true.
let:
  usual_battery: {value: "charger.partner == '19C13001'", doc: "Another BIN starts each wait anew, so deadlines are stated for one."}
  usual_charger: {value: "battery.partner == 'CHG00001'", doc: Likewise.}
  charger_unfit: >
    charger.temperature == over or charger.mains_abnormal or charger.rectifier_failed or charger.fan_failed or charger.disabled
    or charger.voltage > min(battery_limits.max_voltage, rated_voltage) + 1 V
  flat_pack: charges_a_flat_pack and battery_status.errors == 0x0200
  battery_in_error: >
    not flat_pack and (battery_status.errors != 0 or battery_status.error_detected or (heeds_cut_off_codes and battery_values.state == fault))
  charger_alarm: >
    not charger_status.operational or charger_status.disabled or charger_status.internal_fault or charger_status.fan_failure
    or charger_status.overvoltage or charger_status.authentication_failure or charger_status.input == abnormal
    or (heeds_cut_off_codes and (charger_status.temperature == over or charger_status.rectifier == failed))
  battery_is_heard: >
    not (silent(battery_id, 1500 ms) and silent(battery_status, 1500 ms) and silent(battery_limits, 1500 ms) and silent(battery_values, 1500 ms))
  same_battery: battery_is_heard and battery_id.bin == '19C13001'
  same_charger: not silent(charger_id, 1500 ms) and charger_id.cid == 'CHG00001'
  unexplained_overload: battery.charge_fet and battery.current > battery.recent_limit + current_deviation

hazards:
  charger: {}
  battery: {}

properties:
  charger_gives_nothing_to_a_stranger:
    always: >
      charger.enable implies battery_id.bin == charger.partner
      and (battery_status.charging_allowed or not (waits_for_permission or battery_status.charge_fet))
      and battery_status.authentication == crc(battery_id.bin, charger.cid, width=16, polynomial=0x1021, initial=charger.seed)
    ref: [3, 5]
  charger_lets_go_of_a_changed_bin:
    always: charger is paired implies battery_id.bin == charger.partner
  charger_stops_on_silence:
    guards_against: [silent_peer]
    whenever: >
      silent(battery_id, 1500 ms) or silent(battery_status, 1500 ms) or silent(battery_limits, 1500 ms) or silent(battery_values, 1500 ms)
    then: not charger.enable and not charger is authenticated
    within: 0 ms
  charger_stops_on_an_error_or_a_full_pack:
    guards_against: [reported_fault, full_battery]
    whenever: battery_in_error or battery_status.full
    then: not charger.enable
    within: 0 ms
  charger_stops_on_its_own_faults:
    guards_against: [overvoltage]
    whenever: charger_unfit
    then: not charger.enable
    within: 0 ms
  charger_keeps_to_the_limits:
    always: >
      charger.enable implies charger.voltage_limit <= battery_limits.max_voltage
      and (battery_status.charge_fet or battery_limits.max_current > 0 A implies charger.current_limit <= max(battery_limits.max_current, 0 A))
    ref: 4
  charger_only_builds_up_until_the_fet_closes:
    guards_against: [unequal_voltage]
    always: >
      charger.enable and not battery_status.charge_fet implies
      charger.voltage_limit <= battery_values.voltage and charger.current_limit <= precharge_current
    ref: 3
  charger_is_ready_only_at_the_batterys_voltage:
    guards_against: [unequal_voltage]
    always: charger is ready implies abs(charger.voltage - battery_values.voltage) <= voltage_match
    ref: [3, 4]
  charger_gives_up_a_build_up:
    guards_against: [endless_wait]
    whenever: charger is precharging
    then: not charger is precharging
    within: 10 s
  charger_trusts_only_the_right_word:
    always: >
      charger is authenticated implies
      battery_status.authentication == crc(battery_id.bin, charger.cid, width=16, polynomial=0x1021, initial=charger.seed)
    ref: 5
  charger_gives_up_on_a_stranger:
    always: not held(charger is authenticating and usual_battery, authentication_time)
  charger_starts_when_it_may:
    always: >
      not held(charger is waiting and usual_battery and not charger_unfit and battery_status.charging_allowed
      and not battery_in_error and battery_values.voltage > 0 V and battery_limits.max_voltage > 0 V
      and battery_limits.max_current > 0 A, 1 s)
  charger_builds_up_without_a_request:
    doc: The voltage comes before the request, unless the charger has already turned off for want of one.
    always: >
      not held(charger is waiting and usual_battery and not charger_unfit and battery_status.charging_allowed
      and not battery_in_error and battery_values.voltage > 0 V and battery_limits.max_voltage > 0 V and not charger.idled, 1 s)
    ref: 3
  charger_needs_the_batterys_voltages:
    guards_against: [unequal_voltage]
    always: charger.enable implies battery_values.voltage > 0 V and battery_limits.max_voltage > 0 V
    ref: 3
  charger_turns_off_without_a_request:
    guards_against: [endless_wait]
    always: >
      not held(charger is charging and battery_limits.max_current <= 0 A, idle_time)
      and (charger.idled implies not charger.enable)
  charger_stops_on_overcurrent:
    guards_against: [overcurrent]
    doc: It stops a gross or a lasting excess. One that comes and goes is left to the battery.
    always: >
      not held(charger.enable and charger.current > gross_share * rated_current + 2 * current_deviation, 5 * gross_time)
      and not held(charger.enable and charger.current > max(battery_limits.max_current, 0 A) + current_deviation, 2 * deviation_time)
  charger_stays_failed:
    guards_against: [endless_retry]
    doc: For as long as any message of the same battery comes.
    always: held(same_battery, 1 ms) and not held(not charger is failed, 1 ms) implies charger is failed
  charger_stays_finished:
    guards_against: [full_battery]
    doc: Likewise.
    always: held(same_battery, 1 ms) and not held(not charger is finished, 1 ms) implies charger is finished
  charger_lets_go_of_a_silent_battery:
    always: charger is paired implies battery_is_heard
  charger_finishes_with_a_full_pack:
    always: battery_status.full implies not charger is waiting and not charger is working
  charger_builds_up_to_the_batterys_voltage:
    always: >
      charger is precharging implies charger.enable
      and charger.voltage_limit > min(battery_values.voltage, battery_limits.max_voltage, rated_voltage) - 0.01 V
      and charger.current_limit > min(battery_limits.max_current, precharge_current) - 0.1 A
      and (battery_limits.max_current <= 0 A and not battery_status.charge_fet implies charger.current_limit > precharge_current - 0.1 A)
    ref: 3
  charger_gives_what_is_asked:
    always: >
      charger is charging implies charger.voltage_limit > min(battery_limits.max_voltage - voltage_margin, rated_voltage) - 0.01 V
      and charger.voltage_limit <= max(battery_limits.max_voltage - voltage_margin, 0 V)
      and charger.current_limit > min(battery_limits.max_current, rated_current) - 0.1 A
    ref: 4
  charger_reports_its_limits:
    always: >
      (held(charger.enable and battery_limits.max_current > rated_current, data_period) implies charger_status.current_limited)
      and (held(charger is failed and not silent(battery_id, 1500 ms) and not silent(battery_status, 1500 ms)
      and charger.voltage < battery_values.voltage - voltage_match, data_period) implies charger_status.undervoltage)
    ref: 4
  charger_falls_silent_with_the_battery:
    always: held(silent(battery_id, 1500 ms) or silent(battery_status, 1500 ms), data_period) implies silent(charger_status, data_period)
    of: charger

  battery_closes_for_no_stranger:
    always: >
      battery.charge_fet or battery is allowing implies charger_id.cid == battery.partner
      and charger_status.authentication == crc(charger_id.cid, battery.bin, width=16, polynomial=0x1021, initial=battery.seed)
    ref: [3, 5]
  battery_lets_go_of_a_changed_cid:
    always: battery is paired implies charger_id.cid == battery.partner
  battery_closes_only_for_a_ready_charger:
    guards_against: [endless_wait]
    doc: So the battery does all its waiting for the charger with the FET open.
    always: battery.charge_fet implies charger_status.ready_to_charge
    ref: [3, 4]
  battery_opens_on_silence:
    guards_against: [silent_peer]
    whenever: silent(charger_id, 1500 ms) or silent(charger_status, 1500 ms)
    then: not battery.charge_fet and not battery is authenticated
    within: 0 ms
  battery_opens_when_it_must:
    guards_against: [overvoltage, full_battery]
    whenever: battery.cell_errors != 0 or battery.soc == 100 % or battery.voltage >= pack_voltage
    then: not battery.charge_fet
    within: 0 ms
    ref: 4
  battery_opens_on_a_deviation:
    always: not held(battery.charge_fet and abs(battery.current - charger_status.current) > current_deviation, deviation_time)
    ref: 4
  battery_opens_on_an_overload:
    guards_against: [overcurrent]
    always: not held(battery.charge_fet and battery.current > battery.allowed_current + current_deviation, deviation_time)
    ref: 4
  battery_opens_on_a_gross_overload:
    guards_against: [overcurrent]
    always: not held(battery.charge_fet and battery.current > gross_share * battery.recent_limit + 2 * current_deviation, gross_time)
    ref: 4
  battery_opens_on_a_repeated_overload:
    guards_against: [overcurrent]
    doc: An overload is borne only for deviation_time from the first one.
    always: unexplained_overload implies battery.exceeded and not held(battery.exceeded, deviation_time)
    ref: 4
  battery_remembers_an_overload:
    guards_against: [overcurrent]
    doc: A pause shorter than calm_time does not renew that time.
    always: >
      held(battery.charge_fet, 1 ms) and not held(not battery.exceeded, 1 ms) and not held(not unexplained_overload, calm_time)
      implies battery.exceeded
    ref: 4
  battery_forgets_an_old_overload:
    always: not held(battery.exceeded and not unexplained_overload, calm_time)
  battery_allows_for_a_lowered_limit:
    always: >
      (battery.charge_fet implies battery.recent_limit >= battery.allowed_current)
      and not held(battery.recent_limit > battery.allowed_current and battery.current <= battery.allowed_current + current_deviation, deviation_time)
  battery_opens_on_an_alarm:
    guards_against: [reported_fault]
    always: battery.charge_fet implies not charger_alarm
    ref: 4
  battery_closes_only_onto_its_own_voltage:
    guards_against: [unequal_voltage]
    always: >
      battery.charge_fet and held(battery.voltage == 0 V or abs(charger_status.voltage - battery.voltage) > 2 * voltage_match, 1 ms)
      implies held(battery.charge_fet, 1 ms)
    ref: [3, 4]
  battery_takes_no_overvoltage_for_full:
    always: held(battery.voltage > pack_voltage + 0.5 V and battery.soc < 100 %, 1 ms) and battery is full implies held(battery is full, 1 ms)
    ref: 4
  battery_stays_failed:
    guards_against: [endless_retry]
    doc: For as long as the same charger names itself.
    always: held(same_charger, 1 ms) and not held(not battery is failed, 1 ms) implies battery is failed
  battery_stays_full:
    guards_against: [full_battery]
    doc: Likewise.
    always: held(same_charger, 1 ms) and not held(not battery is full, 1 ms) implies battery is full
  battery_reports_its_state:
    always: >
      (held(battery is precharging and battery.current < 0 A, data_period) implies battery_values.state == discharging)
      and (held(battery is precharging and battery.current >= 0 A and battery.voltage == 0 V, data_period) implies battery_values.state == init)
      and (held(battery is precharging and battery.current >= 0 A and battery.voltage > 0 V, data_period) implies battery_values.state == standby)
    ref: 4
  battery_gives_up_on_a_stranger:
    always: not held(battery is authenticating and usual_charger, authentication_time)
  battery_allows_a_charge_unless_it_is_full:
    always: >
      not held(battery is waiting and usual_charger and battery.cell_errors == 0, 500 ms)
      and (battery is waiting implies battery.soc < 100 %)
  battery_reports_its_errors:
    always: >
      held(battery is paired and battery.cell_errors != 0, data_period) implies
      battery_status.errors != 0 and battery_status.error_detected and battery_values.state == fault
    ref: 4
  battery_reports_its_voltage:
    always: >
      held(battery is paired and battery.voltage > pack_voltage, data_period) implies
      battery_status.charge_voltage_reached and battery_status.high_voltage == (pack_voltage >= 60 V)
    ref: 4

  different_seeds_never_charge:
    always: charger.seed != battery.seed implies not charger.enable and not battery.charge_fet
    ref: 5
  can_charge:
    reachable: charger is charging and battery is charging
  can_finish:
    reachable: charger is finished and battery is full
  recovers_by_plugging_in_again:
    recovers: charger is charging and battery is charging
    within: 5 s
    given:
      - reset: charger
      - reset: battery
      - set: {charger.voltage: pack_voltage - 5 V, battery.voltage: pack_voltage - 5 V, battery.allowed_current: 2 A}

audit:
  plots:
    requested: [battery_limits.max_voltage, battery_limits.max_current]
    actual: [charger_status.voltage, charger_status.current]
  let:
    charger_is_right: >
      charger_status.authentication == crc(charger_id.cid, battery_id.bin, width=16, polynomial=0x1021, initial=charger.seed)
    battery_is_right: >
      battery_status.authentication == crc(battery_id.bin, charger_id.cid, width=16, polynomial=0x1021, initial=battery.seed)
    both_talk: not silent(charger_status, 3 * data_period) and not silent(battery_status, 3 * data_period)
    names_settled:
      value: silent(charger_id, data_period / 2) and silent(battery_id, data_period / 2)
      doc: A word that comes just after a name may have been worked out from the one before.
    charger_is_wrong: both_talk and battery_is_right and not charger_is_right
    battery_is_wrong: both_talk and charger_is_right and not battery_is_right
  due:
    charger_status: not silent(battery_id, 2 * identity_period) and not silent(battery_status, 2 * identity_period)
  faults:
    charger_has_the_wrong_word:
      when: charger_is_wrong and names_settled and not silent(charger_status, 1 ms) or held(charger_is_wrong, 2 * data_period)
      blame: charger
      ref: 5
      assumed: If neither word fits, the audit has been given the wrong seed, and blames nobody.
    battery_has_the_wrong_word:
      when: battery_is_wrong and names_settled and not silent(battery_status, 1 ms) or held(battery_is_wrong, 2 * data_period)
      blame: battery
      ref: 5
    authentication_fails:
      when: charger_status.authentication_failure or bit(battery_status.errors, 7)
      reaction: 1 s
      doc: The seed tells whose word is wrong.
      ref: 5
    overcurrent:
      when: held(both_talk and charger_status.current > battery_limits.max_current + current_deviation, deviation_time - 2 * data_period)
      blame: charger
      ref: 4
    charger_reports_a_fault:
      when: >
        charger_status.internal_fault or charger_status.fan_failure or charger_status.overvoltage
        or charger_status.temperature == over or charger_status.input == abnormal
      blame: charger
      reaction: 1 s
      ref: 4
    battery_reports_an_error:
      when: battery_status.errors != 0 and battery_status.errors != 0x0080 and battery_status.errors != 0x8000
      blame: battery
      reaction: 1 s
      ref: 4
    precharge_fails:
      when: battery_status.errors == 0x8000
      blame: charger
      reaction: 1 s
      doc: It may also be that the FET has not closed.
      ref: 4

simulation:
  inputs:
    plugged_in: {type: bool}
  pack:
    capacity: pack_capacity
    empty_voltage: pack_voltage * 0.75
    full_voltage: pack_voltage - 0.1 V
    resistance: 40 mohm
    state_of_charge: 20 %
    connected: plugged_in and battery.charge_fet
  stage:
    enable: charger.enable
    voltage_limit: charger.voltage_limit
    current_limit: charger.current_limit
    slew: 10 A/s
  wires:
    charger.voltage: plant.output_voltage
    charger.current: plant.current
    battery.voltage: plant.pack_voltage
    battery.current: plant.current
    battery.soc: plant.state_of_charge
    battery.allowed_current: 20 A
  links:
    can: plugged_in
  from_the_bus:
    battery.charge_fet: not silent(battery_status, timeout) and battery_status.charge_fet
    charger.enable: not silent(charger_status, timeout)
    charger.voltage_limit: rated_voltage
    charger.current_limit: charger_status.current
    # For replay: how each input shows in the frames.
    charger.cid: charger_id.cid
    charger.voltage: charger_status.voltage
    charger.current: charger_status.current
    charger.temperature: charger_status.temperature
    charger.mains_abnormal: charger_status.input == abnormal
    charger.rectifier_failed: charger_status.rectifier == failed
    charger.fan_failed: charger_status.fan_failure
    charger.disabled: charger_status.disabled
    battery.bin: battery_id.bin
    battery.voltage: battery_values.voltage
    battery.current: battery_values.current
    battery.allowed_current: battery_limits.max_current
    battery.allowed_discharge: -battery_values.max_discharge_current
    battery.soc: battery_limits.soc
    battery.soh: battery_limits.soh
    battery.sop: battery_values.sop
    battery.cell_warnings: battery_status.warnings
    # Our battery must find these five errors by itself.
    battery.cell_errors: >
      0 if battery_status.errors == 0x0001 or battery_status.errors == 0x0080 or battery_status.errors == 0x0100
      or battery_status.errors == 0x1000 or battery_status.errors == 0x8000 else battery_status.errors
    battery.housekeeping: >
      (0x0001 if battery_status.last_record_read else 0) + (0x0002 if battery_status.tcu_alive else 0)
      + (0x0010 if battery_status.low else 0) + (0x0020 if battery_status.balancing else 0)
      + (0x0080 if battery_status.tester_session else 0) + (0x0100 if battery_status.ignition else 0)
      + (0x0400 if battery_status.discharging_allowed else 0) + (0x1000 if battery_status.discharge_fet else 0)
      + (0x4000 if battery_status.sd_card_error else 0) + (0x8000 if battery_status.sd_card_initialised else 0)

scenarios:
  full_charge:
    doc: Detection, authentication, build-up, charging, and the end of charge.
    steps:
      - &plug_in {at: 1 s, set: {plugged_in: true}}
      - {expect: charger is authenticated and battery is authenticated, within: 1 s}
      - {expect: charger is ready, within: 2 s}
      - {expect: plant.current == 0 A and abs(charger.voltage_limit - plant.pack_voltage) < 0.1 V}
      - &charging {expect: plant.current > 10 A, within: 8 s}
      - {expect: battery is full and charger is finished, within: 6 h}
      - {expect: not charger.enable and not battery.charge_fet, for: 10 s}
  wrong_seed:
    config: {battery.seed: 0x1D0F}
    steps:
      - *plug_in
      - {expect: not charger.enable and not battery.charge_fet, for: 60 s}
      - {expect: "charger_status.authentication_failure and bit(battery_status.errors, 7)"}
  changed_bin:
    steps:
      - *plug_in
      - *charging
      - {at: 10 s, send: battery_id, with: {bin: 19C13002}, repeat: true}
      - {expect: not charger.enable and not charger is authenticated, for: 10 s}
  changed_cid:
    steps:
      - *plug_in
      - *charging
      - {at: 10 s, send: charger_id, with: {cid: CHG00002}, repeat: true}
      - {expect: not battery.charge_fet and not battery is authenticated, for: 10 s}
  battery_silent:
    steps:
      - *plug_in
      - *charging
      - {at: 10 s, silence: battery}
      - {expect: not charger.enable, within: 1500 ms}
      - {at: 15 s, resume: battery}
      - *charging
  charger_silent:
    steps:
      - *plug_in
      - *charging
      - {at: 10 s, silence: charger}
      - {expect: not battery.charge_fet, within: 1500 ms}
  lost_frames:
    steps:
      - *plug_in
      - *charging
      - {at: 10 s, lose: can}
      - {expect: charger is charging and battery is charging, for: 5 s}
  unplugged:
    steps:
      - *plug_in
      - *charging
      - {at: 10 s, set: {plugged_in: false}}
      - {expect: charger is searching and battery is alone, within: 1500 ms}
  charger_reset:
    steps:
      - *plug_in
      - *charging
      - {at: 10 s, reset: charger}
      - {expect: not battery.charge_fet, within: 1 s}
      - *charging
  battery_reset:
    steps:
      - *plug_in
      - *charging
      - {at: 10 s, reset: battery}
      - {expect: not charger.enable, within: 1 s}
      - *charging
  no_build_up:
    doc: The output never reaches the battery's voltage. The charger tries once, and the battery reports a precharge failure.
    steps:
      - set: {charger.voltage: 10 V}
      - *plug_in
      - {expect: charger is failed, within: 13 s}
      - {expect: not charger.enable and not battery.charge_fet, for: 60 s}
      - {expect: "bit(battery_status.errors, 15)"}
  overvoltage:
    steps:
      - *plug_in
      - *charging
      - {at: 10 s, set: {battery.voltage: pack_voltage + 0.51 V}}
      - {expect: not battery.charge_fet}
      - {expect: "not charger.enable and bit(battery_status.errors, 8)", within: 100 ms}
  current_deviates:
    steps:
      - *plug_in
      - *charging
      - {at: 10 s, set: {battery.current: 5 A}}
      - {expect: battery is failed, within: 3 s}
  overload:
    doc: Both sides read more than the battery allows.
    steps:
      - *plug_in
      - *charging
      - {at: 10 s, set: {battery.current: 24 A, charger.current: 24 A}}
      - {expect: battery is failed, within: 3 s}
      - {expect: "not charger.enable and bit(battery_status.errors, 12)", within: 100 ms}
  gross_overload:
    doc: The battery's own reading is far above its limit.
    steps:
      - *plug_in
      - *charging
      - {at: 5 s, set: {battery.current: 100 A}}
      - {expect: battery is failed, within: 100 ms}
  pulsing_overload:
    doc: A pause does not start the time anew.
    steps:
      - *plug_in
      - *charging
      - {at: 5 s, set: {battery.current: 24 A, charger.current: 24 A}}
      - {at: 7950 ms, set: {battery.current: 20 A, charger.current: 20 A}}
      - {at: 8200 ms, expect: battery.charge_fet}
      - set: {battery.current: 24 A, charger.current: 24 A}
      - {expect: battery is failed}
  rare_overloads:
    doc: Two short overloads that lie more than calm_time apart do not end the charge.
    steps:
      - *plug_in
      - *charging
      - {at: 5 s, set: {battery.current: 24 A}}
      - {wait: 200 ms}
      - {release: battery.current}
      - {wait: calm_time + 200 ms}
      - set: {battery.current: 24 A}
      - {wait: 200 ms}
      - {release: battery.current}
      - {expect: battery is charging, for: 1 s}
  changing_limit:
    doc: A limit that is lowered again and again is no overload.
    steps:
      - *plug_in
      - *charging
      - {at: 5 s, set: {battery.allowed_current: 2 A}}
      - {at: 9 s, set: {battery.allowed_current: 20 A}}
      - {at: 11 s, set: {battery.allowed_current: 2 A}}
      - {expect: battery is charging, for: 4 s}
  late_request:
    doc: The battery asks for current only once its FET has closed.
    steps:
      - set: {battery.allowed_current: 0 A}
      - *plug_in
      - {expect: battery.charge_fet, within: 3 s}
      - {at: 4 s, release: battery.allowed_current}
      - *charging
  voltage_drifts:
    doc: The charger is ready only while its output matches the battery's voltage.
    steps:
      - *plug_in
      - {expect: charger is ready, within: 3 s}
      - set: {charger.voltage: 30 V}
      - {expect: charger is building_up}
      - {release: charger.voltage}
      - *charging
  long_pause:
    doc: The charger turns off while no current is asked for, and starts again on a request.
    steps:
      - set: {battery.allowed_current: 0 A}
      - *plug_in
      - {expect: battery.charge_fet, within: 3 s}
      - {expect: not charger.enable, within: 61 s}
      - {expect: not charger.enable, for: 3 s}
      - {release: battery.allowed_current}
      - *charging
  cut_off:
    doc: The maximum voltage ends the charge, and it stays ended when the voltage falls.
    steps:
      - *plug_in
      - *charging
      - {at: 5 s, set: {battery.voltage: pack_voltage}}
      - {expect: battery is full and not battery.charge_fet}
      - {at: 6 s, release: battery.voltage}
      - {expect: charger is finished and battery is full, for: 2 s}
  flat_pack:
    doc: The battery reports undervoltage, and allows charging. The charge goes on until it opens its FET.
    steps:
      - *plug_in
      - *charging
      - {at: 5 s, send: battery_status, with: {errors: 0x0200, error_detected: true}, repeat: true}
      - {expect: charger is charging, for: 2 s}
      - {send: battery_status, with: {errors: 0x0200, charge_fet: false}, repeat: true}
      - {expect: charger is waiting}
  charger_alarm:
    doc: The charger reports a fault, but goes on saying that it is ready.
    steps:
      - *plug_in
      - *charging
      - {at: 5 s, send: charger_status, with: {internal_fault: true}, repeat: true}
      - {expect: not battery.charge_fet, for: 2 s}
  precharge_failure:
    doc: The charger says that it is operational, and never builds up its voltage.
    ref: 4
    steps:
      - *plug_in
      - {expect: battery is precharging, within: 5 s}
      - {send: charger_status, with: {operational: true, ready_to_charge: false, voltage: 0 V}, repeat: true}
      - {expect: battery is precharging, for: 59 s}
      - {expect: battery_status.errors == 0x8000 and not battery.charge_fet, within: 3 s}

hardware:
  bit_rate: {doc: "Both CAN controllers are set to the same rate: 500, 250 or 125 kbit/s.", ref: 3}
  unique_names: {doc: Production gives each charger and each battery its own name., ref: 3}

notes:
  no_defence: {doc: The CRC identifies a pairing. Anyone who has heard one exchange can work the seed out., ref: 5}
  error_bits: {doc: "The battery's node raises error bits 0, 7, 8, 12 and 15 itself. The others come from the firmware, and are sent in their place.", ref: 4}
  flat_cells:
    doc: Any error from the firmware keeps the battery's FET open. To have flat cells charged, report them as a warning.
    ref: 4
  what_a_peer_must_keep_up:
    assumed: >
      The document does not say whether a device may stop naming itself, withdraw its word, or clear "ready to charge" once the
      charge has begun. Each of these ends the charge here. For a device with slow cycles, raise timeout.
    ref: [3, 4]
  not_modelled:
    doc: >
      The flow chart, authentication against a vehicle's VIN, the control of discharging, and the rectifier's codes above 1.
      The document has too little on them.
    ref: [3, 4]
  history: {doc: These sections ask nothing of a device., ref: [1, 2]}
