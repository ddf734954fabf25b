format: 1
name: cia418
title: CiA 418 battery module and its charger (CANopen)
specification: CAN in Automation, DSP 418 V1.0, CANopen Device Profile for Battery Modules
doc: >
  The battery describes itself in its dictionary. The charger reads that, enables the battery's PDOs,
  starts it, and charges within its limits.
bitrate: 125 kbit/s
ref: 4.1.1

parameters:
  options: {value: true, doc: Whether the battery has the optional objects and PDOs., ref: [6.1, 7.1]}
  heartbeat_timeout: {value: 2 s, assumed: "Each side sends a heartbeat every second and watches the other's with 2 s, as Delta-Q's chargers do."}
  pdo_timeout: {value: 1 s, assumed: The charger stops when a PDO that it relies on has been missing for five cycles.}
  rated_voltage: {value: 60 V, assumed: The charger's own limit.}
  rated_current: {value: 50 A, assumed: The charger's own limit.}
  cell_voltage:
    value: 2.4 V
    doc: Of a lead-acid cell.
    assumed: The profile has no voltage request, so the charger has a voltage for each chemistry. It refuses a chemistry whose voltage is 0 V.
  lowest_temperature: {value: -20 °C, assumed: The charger waits outside this range.}
  highest_temperature: {value: 50 °C, assumed: Likewise.}
  most_attempts: {value: 3, assumed: The charger sets a battery up this often after one plugging in.}
  nickel_cadmium_cell_voltage: {value: 1.45 V, ref: Appendix A, assumed: "A float voltage, which needs no test for the end of the charge. Confirm it with the cells' maker."}
  nickel_iron_cell_voltage: {value: 1.45 V, ref: Appendix A, assumed: Likewise.}
  nickel_metal_hydride_cell_voltage: {value: 1.4 V, ref: Appendix A, assumed: Likewise.}
  nickel_zinc_cell_voltage: {value: 0 V, ref: Appendix A, assumed: Refused until the voltage of your cells is given here.}
  lithium_ion_cell_voltage:
    value: 0 V
    ref: Appendix A
    assumed: One code stands for cells that are full at 2.8 V, 3.65 V or 4.2 V. So they are refused until the voltage of your cells is given here.
  lowest_temperature_unless_lead: {value: 0 °C, assumed: Only lead-acid cells are charged in frost.}
  overvoltage_margin: {value: 5 %, assumed: The charger gives up on a battery that reports a voltage this far above the charger's limit.}
  needs_a_request:
    value: false
    ref: [4, 7.2.3.16]
    assumed: >
      The mandatory data is enough for a charge, so a battery whose request is invalid gets its maximum current. If this is true, it gets
      none. A lithium-ion battery always needs a valid request.
  needs_a_chargers_heartbeat:
    value: true
    ref: [4, 5.2]
    assumed: >
      The profile does not make a charger send a heartbeat, but without one the battery cannot tell that the charger has died. Set this to
      false for a charger that has none.
  answer_timeout: {value: 1 s, assumed: The profile sets no time for an SDO answer.}
  poll_time: {value: 10 s, ref: 6.2.2, assumed: "An EMCY can be lost, so the charger reads the battery's error register this often while it charges."}

enums:
  battery_type:
    ref: Appendix A
    values:
      lead_flooded_flat: 0x10
      lead_flooded_tubular: 0x11
      lead_flooded_high_gravity_flat: 0x12
      lead_flooded_high_gravity_tubular: 0x13
      lead_agm: 0x18
      lead_gel: 0x19
      lead_hybrid: 0x1A
      nicd_vented_pocket: 0x20
      nicd_vented_sintered: 0x21
      nicd_sealed_pocket: 0x28
      nicd_sealed_sintered: 0x29
      nickel_zinc: 0x30
      nickel_iron: 0x50
      silver_zinc: 0x60
      silver_cadmium: 0x61
      silver_iron: 0x62
      nickel_hydrogen: 0x70
      nickel_metal_hydride: 0x80
      zinc_manganese_dioxide: 0x90
      lithium_ion: 0xA0
      zinc_bromine: 0xB0
      metal_air: 0xC0
      lithium_iron_sulfide: 0xD0
      sodium_beta: 0xE0

roles:
  battery:
    canopen:
      node_id: 1
      assumed: The node IDs and the batteries' own figures are examples, to be given at start-up.
      device_type: 418 + (0xF0000 if options else 0)
      ref: [4, 6.2.1]
      heartbeat: 1 s
      peers:
        charger:
          heartbeat: heartbeat_timeout
          any_node_id: true
          ref: 5.2
          assumed: The profile gives the charger no node ID. The battery follows the one that 1016h names.
      error_behaviour: pre_operational
      emergencies:
        temperature_sensor: {code: 0x5010, when: sensor_fault, register: device_profile, ref: [5.1, 5.3, 6.2.2]}
        bus_off: {code: 0x8140, when: bus_off, register: communication, failure: communication, ref: 5.2, doc: Its message can only go out once the bus is back.}
        pilot_missing:
          code: 0x9000
          when: not pilot
          failure: device
          ref: [5.2, Appendix B]
          assumed: The profile gives no code. This one is CiA 301's external error.
      objects:
        battery_status: {index: 0x6000, type: bool, access: ro, value: ready and pilot and not sensor_fault, ref: 7.2.3.2}
        charger_status: {index: 0x6001, type: bool, access: rw, default: false, ref: 7.2.3.3}
        temperature:
          index: 0x6010
          type: i16
          scale: 0.125 °C
          range: [-40 °C, 85 °C]
          access: ro
          source: input
          default: 20 °C
          ref: 7.2.3.4
        parameters:
          index: 0x6020
          ref: [7.2.2.1, 7.2.3.5]
          record:
            battery_type: {type: u8, values: battery_type, access: ro, source: config, default: lead_flooded_flat}
            capacity: {type: u16, scale: 1 Ah, access: ro, source: config, default: 200 Ah}
            max_current: {type: u16, scale: 1 A, access: ro, source: config, default: 40 A}
            cells: {type: u16, access: ro, source: config, default: 24}
        battery_serial_number: {index: 0x6030, packed: 10, default: BATTERY, present: options, ref: 7.2.3.6}
        battery_id: {index: 0x6031, packed: 20, present: options, ref: 7.2.3.7}
        vehicle_serial_number: {index: 0x6040, packed: 20, present: options, ref: 7.2.3.8}
        vehicle_id: {index: 0x6041, packed: 20, present: options, ref: 7.2.3.9}
        total_charge: {index: 0x6050, type: u32, scale: 1 Ah, access: ro, source: input, present: options, ref: 7.2.3.10}
        charge_expended: {index: 0x6051, type: u16, scale: 0.125 Ah, access: ro, source: input, present: options, ref: 7.2.3.11}
        charge_returned: {index: 0x6052, type: u16, scale: 0.125 Ah, access: rw, default: 0 Ah, present: options, ref: 7.2.3.12}
        charge_since_equalization: {index: 0x6053, type: u16, scale: 0.125 Ah, access: rw, default: 0 Ah, present: options, ref: 7.2.3.13}
        last_equalization:
          index: 0x6054
          present: options
          ref: 7.2.3.14
          array:
            minutes: {type: u16, access: rw, default: 0, doc: Since midnight.}
            days: {type: u16, access: rw, default: 0, doc: Since 1 January 1984.}
        voltage: {index: 0x6060, type: u32, scale: 1/1024 V, access: ro, source: input, default: 0 V, present: options, ref: 7.2.3.15}
        requested_current:
          index: 0x6070
          type: u16
          scale: 1/16 A
          reserved: {invalid: 0xFFFF}
          access: ro
          source: input
          present: options
          ref: 7.2.3.16
          assumed: The invalid value "FFh" is FFFFh, since 00FFh is an ordinary 15.94 A.
        charger_soc:
          {index: 0x6080, type: u8, scale: 1 %, range: [0 %, 100 %], reserved: {invalid: 0xFF}, access: rw, default: invalid,
           present: options, ref: 7.2.3.17}
        soc:
          {index: 0x6081, type: u8, scale: 1 %, range: [0 %, 100 %], reserved: {invalid: 0xFF}, access: ro, source: input,
           default: invalid, present: options, ref: 7.2.3.18}
        water_full: {index: 0x6090, type: bool, access: ro, source: input, default: true, present: options, ref: 7.2.3.19}
      tpdos:
        tpdo1: {number: 1, enabled: false, every: 200 ms, map: [temperature, battery_status], ref: 6.2.4}
        tpdo2: {number: 2, enabled: false, every: 200 ms, map: [temperature, battery_status, voltage], present: options, ref: 6.2.6}
        tpdo3: {number: 3, enabled: false, every: 200 ms, map: [requested_current, soc], present: options, ref: 6.2.8}
      rpdos:
        rpdo1: {number: 1, cob_id: 0x200 + node_id, remote: false, map: [charger_status], ref: 6.2.3}
        rpdo2: {number: 2, cob_id: 0x300 + node_id, remote: false, map: [charger_status, charge_returned], present: options, ref: 6.2.5}
        rpdo3: {number: 3, cob_id: 0x400 + node_id, remote: false, map: [charger_status, charge_returned, charger_soc], present: options, ref: 6.2.7}
    inputs:
      pilot: {type: bool, doc: The pilot circuit is closed., ref: Appendix B}
      ready: {type: bool, doc: The cells can take a charge.}
      sensor_fault: {type: bool, doc: Of the temperature sensor.}
      bus_off: {type: bool, doc: The CAN controller's state.}
    outputs:
      accepting: {type: bool, safe: false, doc: Both sides are ready. A battery that has a contactor closes it on this.}
    let:
      charger_heard: not silent(charger_heartbeat, heartbeat_timeout) and charger_heartbeat.state == operational
      linked: nmt_state == operational and (charger_heard or not needs_a_chargers_heartbeat)
    transitions:
      - {when: charger_status and not pilot, set: {charger_status: false}, doc: The charger that said so has gone.}
    initial: unlinked
    states:
      unlinked:
        entry: {set: {charger_status: false}, doc: What a charger said before does not count.}
        transitions:
          - {when: nmt_state == operational, to: awaiting_heartbeat}
      connected:
        outputs: {accepting: battery_status and charger_status}
        transitions:
          - {when: not linked, to: unlinked, ref: 5.2}
      awaiting_heartbeat:
        doc: The charger's status may come before its heartbeat. It counts only for as long as the battery can hear a new one.
        transitions:
          - {when: linked, to: connected}
          - {when: nmt_state != operational, to: unlinked}

  charger:
    assumed: >
      The charger's profile, CiA 419, is not in the document. As in Delta-Q's EDS, it mirrors the
      battery's objects and PDOs, and sends every 200 ms.
    canopen:
      node_id: 10
      device_type: 419
      device_name: CiA 418 charger
      self_starting: true
      heartbeat: 1 s
      sdo_timeout: answer_timeout
      peers:
        battery: {heartbeat: heartbeat_timeout}
      error_behaviour: no_change
      objects:
        battery_status: {index: 0x6000, type: bool, access: rw}
        charger_status: {index: 0x6001, type: bool, access: ro, default: false}
        temperature: {index: 0x6010, type: i16, scale: 0.125 °C, access: rw}
        charge_returned: {index: 0x6052, type: u16, scale: 0.125 Ah, access: ro, value: delivered}
        battery_voltage: {index: 0x6060, type: u32, scale: 1/1024 V, access: rw}
        requested_current: {index: 0x6070, type: u16, scale: 1/16 A, reserved: {invalid: 0xFFFF}, access: rw, default: invalid}
        soc: {index: 0x6080, type: u8, scale: 1 %, range: [0 %, 100 %], reserved: {invalid: 0xFF}, access: ro, source: input, default: invalid}
        battery_soc: {index: 0x6081, type: u8, scale: 1 %, range: [0 %, 100 %], reserved: {invalid: 0xFF}, access: rw, default: invalid}
      tpdos:
        rpdo1: {number: 1, cob_id: 0x200 + battery_node_id, every: 200 ms, while: pilot, map: [charger_status]}
        rpdo2:
          number: 2
          cob_id: 0x300 + battery_node_id
          every: 200 ms
          while: state is charging and bit(battery.device_type, 16) and not bit(battery.device_type, 17)
          map: [charger_status, charge_returned]
        rpdo3:
          number: 3
          cob_id: 0x400 + battery_node_id
          every: 200 ms
          while: state is charging and bit(battery.device_type, 17)
          map: [charger_status, charge_returned, soc]
      rpdos:
        tpdo1: {number: 1, cob_id: 0x180 + battery_node_id, map: [temperature, battery_status]}
        tpdo2: {number: 2, cob_id: 0x280 + battery_node_id, map: [temperature, battery_status, battery_voltage]}
        tpdo3: {number: 3, cob_id: 0x380 + battery_node_id, map: [requested_current, battery_soc]}
    inputs:
      pilot: {type: bool, ref: Appendix B}
      delivered: {range: [0 Ah, 8000 Ah], step: 0.125 Ah, doc: In this charge.}
      complete: {type: bool, doc: The charger's own algorithm has finished.}
      fault: {type: bool, doc: The power stage cannot work.}
    variables:
      attempts: {range: [0, most_attempts]}
      emergency: {type: bool, doc: The battery has reported a fault by EMCY.}
      completed: {type: bool, doc: This battery's charge is complete.}
    outputs:
      enable: {type: bool, safe: false}
      voltage_limit: {range: [0 V, rated_voltage], step: 0.01 V, safe: 0 V}
      current_limit: {range: [0 A, rated_current], step: 0.1 A, safe: 0 A}
    let:
      is_lead_acid: >
        battery.battery_type == lead_flooded_flat or battery.battery_type == lead_flooded_tubular
        or battery.battery_type == lead_flooded_high_gravity_flat or battery.battery_type == lead_flooded_high_gravity_tubular
        or battery.battery_type == lead_agm or battery.battery_type == lead_gel or battery.battery_type == lead_hybrid
      is_nickel_cadmium: >
        battery.battery_type == nicd_vented_pocket or battery.battery_type == nicd_vented_sintered
        or battery.battery_type == nicd_sealed_pocket or battery.battery_type == nicd_sealed_sintered
      is_lithium_ion: battery.battery_type == lithium_ion
      charge_voltage:
        value: >
          battery.cells * lithium_ion_cell_voltage if is_lithium_ion
          else battery.cells * nickel_zinc_cell_voltage if battery.battery_type == nickel_zinc
          else battery.cells * nickel_iron_cell_voltage if battery.battery_type == nickel_iron
          else battery.cells * nickel_metal_hydride_cell_voltage if battery.battery_type == nickel_metal_hydride
          else battery.cells * nickel_cadmium_cell_voltage if is_nickel_cadmium
          else battery.cells * cell_voltage if is_lead_acid else 0 V
        ref: Appendix A
      has_its_data: valid(battery.device_type) and valid(battery.battery_type) and valid(battery.max_current) and valid(battery.cells)
      suits: bits(battery.device_type, 0, 16) == 418 and charge_voltage > 0 V and charge_voltage <= rated_voltage
      makes_requests: bit(battery.device_type, 19)
      has_a_request: makes_requests and valid(requested_current)
      reporting_in: >
        nmt_state == operational and not silent(battery_heartbeat, heartbeat_timeout) and battery_heartbeat.state == operational
        and not silent(tpdo1, pdo_timeout) and not (makes_requests and silent(tpdo3, pdo_timeout))
      emcy_shows_a_fault:
        value: (battery_emcy.code > 0 and battery_emcy.code < 0x8000) or battery_emcy.code >= 0x9000 or battery_emcy.error_register >= 0x20
        ref: [5.1, 5.3]
        assumed: >
          Nothing says that 6000h clears with a fault. So an EMCY stops the charge until the battery clears its error register, boots or is
          unplugged. Errors of communication (8xxxh) are left to the charger's own timeouts.
      register_shows_a_fault:
        value: battery.error_register != 0 and battery.error_register != 0x11
        ref: 6.2.2
        assumed: Any bit stops the charge, apart from the two that an error of communication sets.
      may_charge:
        value: >
          not fault and not emergency and not register_shows_a_fault and temperature >= lowest_temperature and temperature <= highest_temperature
          and (is_lead_acid or temperature >= lowest_temperature_unless_lead)
          and (has_a_request or not (is_lithium_ion or (makes_requests and needs_a_request)))
        ref: [4, 7.2.3.4, 7.2.3.16]
    initial: unplugged
    states:
      unplugged:
        transitions:
          - {when: pilot, to: plugged, set: {attempts: 0, emergency: false, completed: false, battery_voltage: 0 V}}
      plugged:
        transitions:
          - {when: not pilot, to: unplugged, ref: Appendix B}
          - {receive: battery_emcy, set: {emergency: emcy_shows_a_fault or (emergency and battery_emcy.error_register != 0)}}
        initial: listening
        states:
          listening:
            transitions:
              - {when: attempts >= most_attempts, to: gave_up}
              - {receive: battery_heartbeat, when: nmt_state == operational, to: session}
              - {after: heartbeat_timeout, when: nmt_state == operational, to: calling}
          session:
            transitions:
              - {receive: battery_heartbeat, when: battery_heartbeat.state == bootup, to: pausing, set: {emergency: false}}
            initial: reading
            states:
              reading:
                ref: 4
                sdo:
                  - read: battery.device_type
                  - read: battery.battery_type
                  - read: battery.capacity
                  - read: battery.max_current
                  - read: battery.cells
                transitions:
                  - {when: sdo == done and has_its_data and suits, to: enabling}
                  - {when: sdo == done and has_its_data, to: unsuitable}
                  - {when: sdo != busy, to: pausing}
              enabling:
                ref: [6.1, 6.2.4]
                sdo:
                  - {write: battery.heartbeat_time, value: heartbeat_timeout / 2 ms, optional: true, assumed: The profile gives the heartbeats no defaults.}
                  - {write: battery.charger_heartbeat_time, value: node_id * 0x10000 + heartbeat_timeout / 1 ms, optional: true}
                  - {write: battery.tpdo1_cob_id, value: 0x180 + battery_node_id}
                  - {write: battery.tpdo2_cob_id, value: 0x280 + battery_node_id, if: "bit(battery.device_type, 18)", optional: true}
                  - {write: battery.tpdo3_cob_id, value: 0x380 + battery_node_id, if: makes_requests}
                transitions:
                  - {when: sdo == done, to: started}
                  - {when: sdo == failed, to: pausing}
              started:
                entry: {nmt: {battery: start}}
                initial: starting
                states:
                  starting:
                    transitions:
                      - {receive: tpdo1, when: reporting_in, to: running}
                      - {after: heartbeat_timeout, to: pausing}
                  running:
                    outputs: {charger_status: not fault}
                    transitions:
                      - {when: not reporting_in, to: pausing}
                      - {when: complete or completed, to: reporting, set: {completed: true}}
                    initial: waiting
                    states:
                      waiting:
                        sdo: [read: battery.error_register]
                        transitions:
                          - after: 1 s
                            when: battery_status and valid(battery.error_register) and may_charge
                            to: charging
                            assumed: The wait lets the battery hear that the charger is ready, and keeps the output from chattering.
                          - {after: 2 s, when: sdo == failed or register_shows_a_fault, to: waiting}
                      charging:
                        outputs:
                          enable: true
                          voltage_limit: charge_voltage
                          current_limit: min(battery.max_current, requested_current if has_a_request else rated_current)
                        sdo: [read: battery.error_register]
                        ref: [7.2.3.5, 7.2.3.16]
                        transitions:
                          - {when: battery_voltage > charge_voltage * (100 % + overvoltage_margin), to: gave_up, set: {attempts: most_attempts}, ref: 7.2.3.15}
                          - {when: not battery_status, to: reporting}
                          - {when: not may_charge, to: waiting}
                          - {after: poll_time, to: charging, set: {attempts: 0}, assumed: A charge that has run for a while counts as a success.}
                  reporting:
                    ref: 7.2.3.12
                    sdo:
                      - {write: battery.charge_returned, value: delivered, optional: true}
                    transitions:
                      - {when: complete and not completed, set: {completed: true}}
                      - {when: sdo != busy and completed, to: finished}
                      - {when: sdo != busy, to: starting}
          pausing:
            entry: {set: {attempts: attempts + 1}}
            transitions:
              - {after: 1 s, to: listening}
          finished: {doc: Until it is unplugged.}
          unsuitable: {doc: Likewise.}
          gave_up: {doc: Likewise.}
          calling:
            doc: A battery's heartbeat may be off until it is asked for. A call that fails is no attempt, since no battery may be there.
            ref: 4
            sdo:
              - {write: battery.heartbeat_time, value: heartbeat_timeout / 2 ms}
            transitions:
              - {when: sdo != busy, to: listening}

let:
  asked_for: bit(charger.battery_device_type, 19) and valid(charger.requested_current)
  lead_acid: >
    charger.battery_battery_type == lead_flooded_flat or charger.battery_battery_type == lead_flooded_tubular
    or charger.battery_battery_type == lead_flooded_high_gravity_flat or charger.battery_battery_type == lead_flooded_high_gravity_tubular
    or charger.battery_battery_type == lead_agm or charger.battery_battery_type == lead_gel or charger.battery_battery_type == lead_hybrid
  voltage_for_the_cells: >
    charger.battery_cells * cell_voltage if lead_acid
    else charger.battery_cells * nickel_cadmium_cell_voltage if charger.battery_battery_type == nicd_vented_pocket
    or charger.battery_battery_type == nicd_vented_sintered or charger.battery_battery_type == nicd_sealed_pocket
    or charger.battery_battery_type == nicd_sealed_sintered
    else charger.battery_cells * nickel_iron_cell_voltage if charger.battery_battery_type == nickel_iron
    else charger.battery_cells * nickel_metal_hydride_cell_voltage if charger.battery_battery_type == nickel_metal_hydride
    else charger.battery_cells * nickel_zinc_cell_voltage if charger.battery_battery_type == nickel_zinc
    else charger.battery_cells * lithium_ion_cell_voltage if charger.battery_battery_type == lithium_ion else 0 V
  register_shows_a_fault: charger.battery_error_register_known and charger.battery_error_register != 0 and charger.battery_error_register != 0x11
  emcy_fault: (battery_emcy.code > 0 and battery_emcy.code < 0x8000) or battery_emcy.code >= 0x9000 or battery_emcy.error_register >= 0x20
  warm_enough: charger.temperature >= (lowest_temperature if lead_acid else max(lowest_temperature, lowest_temperature_unless_lead))
  needs_its_request: >
    (lithium_ion_cell_voltage > 0 V and charger.battery_battery_type == lithium_ion) or (needs_a_request and bit(charger.battery_device_type, 19))

hazards:
  charger:
    overcurrent: Neither the charger nor the profile has a measured current. The power stage must keep to current_limit by itself.
    unequal_voltage: It has no contactor and measures no voltage. The power stage must block a current from the battery.
  battery:
    overvoltage: The profile gives the battery no voltage rating. Its firmware must clear the input "ready".
    overcurrent: The profile has no measured current. The battery's firmware must clear the input "ready".
    unequal_voltage: The profile has no object for the charger's voltage, so the battery has nothing to compare its own with.
    endless_wait: The battery cannot tell a wait from a charge, since the profile has no measured current. It accepts only while the charger says ready.
    endless_retry: It never starts anything. After a failure it stays pre-operational until a charger starts it.
    full_battery: The profile does not say when a battery is full. Its firmware must clear the input "ready".

properties:
  sets_up_only_a_battery_that_suits:
    always: >
      charger is enabling or charger is started implies charger.battery_device_type_known and charger.battery_battery_type_known
      and charger.battery_max_current_known and charger.battery_cells_known and bits(charger.battery_device_type, 0, 16) == 418
      and voltage_for_the_cells > 0 V and voltage_for_the_cells <= rated_voltage
    guards_against: [overvoltage]
    ref: [6.2.1, 7.2.3.5, Appendix A]
  drops_its_output_with_the_pilot:
    whenever: not charger.pilot or charger.fault
    then: not charger.enable
    within: 0 ms
    ref: Appendix B
  stops_on_silence:
    whenever: silent(battery_heartbeat, 2 s) or silent(tpdo1, 1 s) or (bit(charger.battery_device_type, 19) and silent(tpdo3, 1 s))
    then: not charger.enable
    within: 0 ms
    stays: true
    guards_against: [silent_peer]
  charges_only_a_ready_battery:
    always: >
      charger.enable implies charger.battery_status and charger.charger_status and battery_heartbeat.state == operational
      and warm_enough and charger.temperature <= highest_temperature
    guards_against: [reported_fault]
    ref: [7.2.3.2, 7.2.3.3]
  keeps_to_the_batterys_limits:
    always: >
      charger.enable implies charger.current_limit <= charger.battery_max_current
      and charger.voltage_limit <= voltage_for_the_cells
      and (lead_acid implies charger.voltage_limit <= charger.battery_cells * 2.45 V)
      and bits(charger.battery_device_type, 0, 16) == 418
    ref: 7.2.3.5
  keeps_to_the_request:
    always: >
      (charger.enable and asked_for implies charger.current_limit <= charger.requested_current)
      and not (charger.enable and needs_its_request and not asked_for)
    ref: 7.2.3.16
  stops_when_complete:
    whenever: charger.complete
    then: not charger.enable
    within: 0 ms
  gives_what_is_asked:
    always: >
      charger is charging implies charger.enable and charger.voltage_limit > voltage_for_the_cells - 0.01 V and charger.current_limit
      > min(charger.battery_max_current, rated_current, charger.requested_current if asked_for else rated_current) - 0.1 A
    ref: [7.2.3.5, 7.2.3.16]
  starts_when_it_may:
    always: >
      not held(charger is waiting and charger.battery_status and not charger.fault and (asked_for or not needs_its_request)
      and not charger.emergency and charger.battery_error_register_known and not register_shows_a_fault
      and warm_enough and charger.temperature <= highest_temperature, 1 s)
  sets_a_restarted_battery_up_anew:
    always: held(charger is session, 1 ms) and not silent(battery_heartbeat, 1 ms) implies battery_heartbeat.state != bootup
  waits_only_for_requests_that_are_open:
    always: charger is reading or charger is enabling or charger is reporting or charger is calling implies charger.sdo == busy
  no_attempt_hangs:
    always: >
      not held(charger is starting, heartbeat_timeout) and not held(charger is pausing, 1 s)
      and not held(charger is listening and charger.attempts > 0 and charger.nmt_state == operational, heartbeat_timeout)
  a_good_charge_is_no_failed_attempt:
    always: not held(charger is charging and charger.attempts > 0, poll_time)
  an_emcy_stops_the_charge:
    always: held(charger is session, 1 ms) and not silent(battery_emcy, 1 ms) and emcy_fault implies charger.emergency and not charger.enable
    guards_against: [reported_fault]
    ref: [5.3, 6.2.2]
  no_charge_while_a_fault_stands:
    always: charger.enable implies not charger.emergency and not register_shows_a_fault
    guards_against: [reported_fault]
    ref: [5.3, 6.2.2]
  asks_again_for_the_error_register:
    always: not held(charger is waiting and (charger.sdo == failed or register_shows_a_fault), 2 s)
    ref: 6.2.2
  an_emergency_ends:
    always: charger is plugged and battery_emcy.code == 0 and battery_emcy.error_register == 0 implies not charger.emergency
  stops_above_its_voltage:
    doc: It can do so only for a battery that sends its voltage in TPDO2.
    always: charger.enable implies charger.battery_voltage <= min(voltage_for_the_cells, rated_voltage) * (100 % + overvoltage_margin)
    guards_against: [overvoltage]
    ref: 7.2.3.15
  never_waits_with_power_on:
    doc: The charge itself has no time limit. The input "complete" ends it.
    always: charger.enable implies charger is charging
    guards_against: [endless_wait]
  gives_up_until_unplugged:
    always: >
      (charger is plugged and charger.attempts >= most_attempts implies charger is pausing or charger is gave_up)
      and (charger is gave_up implies charger.attempts >= most_attempts)
    guards_against: [endless_retry]
  a_complete_charge_does_not_restart:
    doc: The charger remembers the input "complete", even if it goes away again.
    always: >
      (charger.completed implies not charger.enable)
      and (not charger.completed and held(charger is started, 100 ms) implies held(not (charger is reporting and charger.complete), 100 ms))
    guards_against: [full_battery]
  refuses_only_what_it_cannot_charge:
    always: >
      charger is unsuitable implies bits(charger.battery_device_type, 0, 16) != 418 or voltage_for_the_cells == 0 V
      or voltage_for_the_cells > rated_voltage
    ref: Appendix A

  battery_accepts_only_when_both_are_ready:
    always: >
      battery.accepting implies battery.pilot and battery.ready and not battery.sensor_fault
      and battery.charger_status and battery.nmt_state == operational
    guards_against: [reported_fault]
    ref: [7.2.3.2, 7.2.3.3]
  battery_stops_on_silence:
    whenever: needs_a_chargers_heartbeat and silent(charger_heartbeat, 2 s)
    then: not battery.accepting
    within: 0 ms
    stays: true
    guards_against: [silent_peer]
    ref: 5.2
  battery_forgets_a_charger_that_has_gone:
    always: >
      (battery.charger_status implies battery.pilot) and (battery is unlinked) == (battery.nmt_state != operational)
    ref: [5.2, Appendix B]

  battery_is_not_operational_after_a_failure:
    whenever: not battery.pilot or battery.bus_off
    then: battery.nmt_state != operational
    within: 0 ms
    of: all
    ref: 5.2
  within_the_true_limit:
    always: charger.enable implies charger.current_limit <= battery.max_current
  stops_when_the_battery_does:
    whenever: not battery.battery_status or battery.nmt_state != operational
    then: not charger.enable or (battery.battery_status and battery.nmt_state == operational)
    within: 1 s
  stops_accepting_when_the_charger_does:
    doc: The second allows for frames that were sent earlier and come late.
    always: held(not charger.charger_status, 1 s) and not silent(rpdo1, 1 ms) implies not battery.accepting
    ref: 7.2.3.3
  can_charge:
    reachable: charger.enable and battery.accepting
  can_finish:
    reachable: charger is finished
  recovers_by_plugging_in_again:
    recovers: charger.enable and battery.accepting
    within: 10 s
    given:
      - wait: 3 s
      - set: {charger.pilot: true, battery.pilot: true, battery.ready: true}

audit:
  let:
    is_a_parameter: battery_sdo_response.index == 0x6020 and bits(battery_sdo_response.command, 4, 4) == 4
    chemistry: bits(battery_sdo_response.data, 4, 4)
    is_a_known_chemistry: >
      (chemistry == 1 and cell_voltage > 0 V) or (chemistry == 2 and nickel_cadmium_cell_voltage > 0 V)
      or (chemistry == 3 and nickel_zinc_cell_voltage > 0 V) or (chemistry == 5 and nickel_iron_cell_voltage > 0 V)
      or (chemistry == 8 and nickel_metal_hydride_cell_voltage > 0 V) or (chemistry == 10 and lithium_ion_cell_voltage > 0 V)
  may_be_reserved: {tpdo3.requested_current: true, tpdo3.soc: true, rpdo3.soc: true}
  faults:
    sensor_fails: {when: battery_emcy.code == 0x5010, blame: battery, ref: 5.3}
    battery_was_bus_off: {when: battery_emcy.code == 0x8140, blame: battery, ref: 5.2}
    too_hot_or_cold:
      when: tpdo1.temperature < lowest_temperature or tpdo1.temperature > highest_temperature
      blame: battery
      ref: 7.2.3.4
    wrong_chemistry:
      when: is_a_parameter and battery_sdo_response.subindex == 1 and not is_a_known_chemistry
      blame: battery
      doc: This charger has no voltage for such cells.
      ref: Appendix A
    too_many_cells:
      when: >
        is_a_parameter and battery_sdo_response.subindex == 4 and bits(battery_sdo_response.data, 0, 16) * cell_voltage > rated_voltage
        and not held(not (is_a_parameter and battery_sdo_response.subindex == 1 and chemistry == 1), 400 ms)
      blame: battery
      doc: These lead-acid cells need more than this charger's voltage.
      ref: 7.2.3.5

simulation:
  inputs:
    plugged_in: {type: bool}
  pack:
    capacity: 200 Ah
    empty_voltage: 46 V
    full_voltage: 57.6 V
    resistance: 20 mohm
    state_of_charge: 50 %
    connected: plugged_in
  stage:
    enable: charger.enable
    voltage_limit: charger.voltage_limit
    current_limit: charger.current_limit
    slew: 50 A/s
  wires:
    charger.pilot: plugged_in
    charger.delivered: plant.charge
    charger.complete: plant.state_of_charge > 99 %
    charger.soc: plant.state_of_charge
    battery.pilot: plugged_in
    battery.ready: true
    battery.voltage: plant.pack_voltage
    battery.requested_current: 35 A
    battery.soc: plant.state_of_charge
  links:
    can: plugged_in
  from_the_bus:
    # The charger reports no current, so it is taken to give what the battery may have.
    charger.enable: battery.accepting
    charger.voltage_limit: battery.cells * cell_voltage
    charger.current_limit: min(battery.max_current, battery.requested_current if valid(battery.requested_current) else rated_current)
    # For replay: how each input shows in the frames.
    battery.pilot: not (silent(battery_heartbeat, 5 s) and silent(battery_emcy, 5 s)) and not battery_emcy.code == 0x9000
    battery.ready: tpdo1.battery_status
    battery.sensor_fault: battery_emcy.code == 0x5010
    battery.bus_off: battery_emcy.code == 0x8140
    battery.temperature: tpdo1.temperature
    battery.voltage: tpdo2.voltage
    battery.requested_current: tpdo3.requested_current
    battery.soc: tpdo3.soc
    charger.pilot: not silent(rpdo1, 1 s)
    # At the end of a charge, the charger writes what it has delivered to 6052h.
    charger.delivered: >
      bits(battery_sdo_request.data, 0, 16) * 0.125 Ah if battery_sdo_request.index == 0x6052 else rpdo3.charge_returned
    charger.complete: battery_sdo_request.index == 0x6052 and tpdo1.battery_status
    charger.soc: rpdo3.soc

scenarios:
  full_charge:
    doc: The charger sets the battery up, charges it, and writes back what it has returned.
    steps:
      - &plug_in {at: 500 ms, set: {plugged_in: true}}
      - &charging {expect: plant.current == (35 A if options else 40 A) and battery.accepting, within: 8 s}
      - {expect: charger is finished, within: 8 h}
      - {expect: not charger.enable and battery.charge_returned == (98 Ah if options else 0 Ah)}
      - {expect: not battery.accepting, within: 200 ms}
  pilot_lost:
    doc: Both sides react at once, with no word on the bus.
    steps:
      - *plug_in
      - *charging
      - {at: 10 s, set: {plugged_in: false}}
      - {expect: not charger.enable and battery.nmt_state == pre_operational}
      - {at: 12 s, set: {plugged_in: true}}
      - *charging
  charger_silent:
    steps:
      - *plug_in
      - *charging
      - {at: 10 s, silence: charger}
      - {expect: battery.nmt_state == pre_operational and battery_emcy.code == 0x8130 and not charger.enable, within: 2 s}
  battery_silent:
    steps:
      - *plug_in
      - *charging
      - {at: 10 s, silence: battery}
      - {expect: not charger.enable, within: 1 s}
  bus_off:
    steps:
      - *plug_in
      - *charging
      - {at: 10 s, set: {battery.bus_off: true}}
      - {expect: battery.nmt_state == pre_operational}
      - set: {battery.bus_off: false}
      - {expect: not charger.enable, within: 1 s}
      - *charging
  sensor_fault:
    steps:
      - *plug_in
      - *charging
      - {at: 10 s, set: {battery.sensor_fault: true}}
      - {expect: battery_emcy.code == 0x5010 and battery_emcy.error_register == 0x21}
      - {expect: not charger.enable, within: 200 ms}
      - {at: 12 s, set: {battery.sensor_fault: false}}
      - {expect: battery_emcy.code == 0 and battery_emcy.error_register == 0}
      - *charging
  too_hot:
    steps:
      - *plug_in
      - *charging
      - {at: 10 s, set: {battery.temperature: 50.125 °C}}
      - {expect: not charger.enable, within: 200 ms}
  lost_frames:
    doc: The first attempt fails for a lost answer while a PDO is being enabled, and the second succeeds.
    steps:
      - {lose: battery_sdo_response, skip: 7}
      - *plug_in
      - *charging
      - {expect: charger.attempts == 1}
  battery_reset:
    doc: Its PDOs are disabled again, so the charger sets it up anew.
    steps:
      - *plug_in
      - *charging
      - {at: 10 s, reset: battery}
      - {expect: not charger.enable}
      - *charging
  charger_reset:
    steps:
      - *plug_in
      - *charging
      - {at: 10 s, reset: charger}
      - {expect: not charger.enable}
      - *charging
  wrong_chemistry:
    config: {battery.battery_type: lithium_ion}
    steps:
      - *plug_in
      - {expect: not charger.enable, for: 10 s}
      - {expect: charger is unsuitable}
  too_many_cells:
    doc: It would need more than the charger's voltage.
    config: {battery.cells: 26}
    steps:
      - *plug_in
      - {expect: charger is unsuitable, within: 1 s}
  other_node_ids:
    config: {battery.node_id: 33, battery.charger_node_id: 34, charger.node_id: 34, charger.battery_node_id: 33}
    steps:
      - *plug_in
      - *charging
  fault_only_by_emcy:
    doc: The battery goes on saying that it is ready.
    ref: [5.3, 6.2.2]
    steps:
      - *plug_in
      - *charging
      - {frame: "081#1050210000000000"}
      - {expect: not charger.enable, for: 3 s}
      - {frame: "081#0000000000000000"}
      - *charging
  fault_only_in_the_register:
    doc: The EMCY is lost too, so the charger finds the fault when it next reads 1001h.
    ref: 6.2.2
    steps:
      - *plug_in
      - *charging
      - {send: tpdo1, with: {battery_status: true}, repeat: true}
      - {silence: [battery_emcy, tpdo2]}
      - {set: {battery.sensor_fault: true}}
      - {expect: not charger.enable, within: 10 s}
      - {expect: not charger.enable, for: 3 s}
      - {set: {battery.sensor_fault: false}}
      - *charging
  error_of_communication:
    doc: An error register that shows nothing else does not stop the charge.
    steps:
      - *plug_in
      - *charging
      - {silence: battery_sdo_response}
      - {set: {charger.fault: true}}
      - {frame: "581#4F01100011000000"}
      - {set: {charger.fault: false}}
      - {expect: charger.enable, within: 1 s}
      - {frame: "581#4F01100011000000"}
      - {expect: charger.enable and charger.battery_error_register == 0x11}
  overvoltage:
    doc: Only a battery that has TPDO2 can show it.
    steps:
      - *plug_in
      - *charging
      - {set: {battery.voltage: 61 V}}
      - {wait: 200 ms}
      - {release: battery.voltage}
      - {expect: charger is gave_up or not options, for: 3 s}
  brief_completion:
    doc: The input "complete" goes away before the battery has answered the report.
    steps:
      - *plug_in
      - *charging
      - {delay: battery_sdo_response, by: 10 ms}
      - {set: {charger.complete: true}}
      - {set: {charger.complete: false}}
      - {expect: charger is finished, within: 1 s}
  battery_ends_the_charge:
    doc: The charger's own algorithm agrees a moment later.
    steps:
      - *plug_in
      - *charging
      - {delay: battery_sdo_response, by: 500 ms}
      - {set: {battery.ready: false}}
      - {expect: charger is reporting, within: 200 ms}
      - {set: {charger.complete: true}}
      - {expect: charger is finished, within: 1 s}
  slow_battery:
    doc: Its heartbeat is off at first, and it takes most of a second to answer.
    steps:
      - {silence: battery_heartbeat}
      - *plug_in
      - {expect: battery_sdo_request.index == 0x1017, within: 2 s}
      - {delay: battery_sdo_response, by: 900 ms, skip: 1}
      - {resume: battery_heartbeat}
      - *charging
      - {expect: charger.attempts == 0}
  no_request:
    doc: The mandatory data is enough.
    ref: [4, 7.2.3.16]
    steps:
      - {set: {battery.requested_current: invalid}}
      - *plug_in
      - {expect: plant.current == 40 A, within: 8 s}
  nickel_cadmium:
    doc: These cells have their own voltage, and are not charged in frost.
    config: {battery.battery_type: nicd_vented_pocket, battery.cells: 40}
    steps:
      - *plug_in
      - *charging
      - {expect: charger.voltage_limit == 58 V}
      - {set: {battery.temperature: -1 °C}}
      - {expect: not charger.enable, within: 200 ms}

hardware:
  interconnect: {doc: Five wires; three for CAN and two for the pilot., ref: [4.1, Appendix B]}
  transceiver: {doc: "High-speed transceivers, 125 kbit/s, and 124 ohms in the battery.", ref: 4.1.1}
  remote_frames: {doc: "The CAN controller must not answer remote frames by itself, so that the data is fresh.", ref: [6.2.4, 6.2.6, 6.2.8]}

notes:
  record_type: {doc: "The definition of the record's type at 0080h is not in the dictionary, which CiA 301 allows.", ref: 7.2.2.1}
  general: {doc: These sections ask nothing of a device., ref: [1, 2, 3, 7.2.1]}
  time_stamp: {doc: "The battery does not consume time stamps, which is optional.", ref: 4}
  history: {doc: The firmware keeps the totals of charge in non-volatile memory and gives them as inputs. What a charger writes lasts until a reset., ref: [7.2.3.10, 7.2.3.11]}
  chemistries:
    doc: >
      Not modelled: how each chemistry is charged, which the profile does not say. The charger holds one voltage and one current, and the
      firmware says when the charge is complete. It refuses all but lead-acid, nickel-cadmium, nickel-iron, nickel metal hydride, nickel-zinc
      and lithium-ion cells, and any type with a reserved bit set.
    ref: Appendix A
  node_ids: {doc: "Not modelled: a search for the battery. The charger is given its node ID at start-up.", ref: 4}
  chargers_faults: {doc: "Not modelled: a charger's EMCY, which is in CiA 419. The battery reads only the charger's status.", ref: 7.2.3.3}
