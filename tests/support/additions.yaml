# Counters, arrays, tables, values that change with time, wires and stored variables. Each scenario
# is one rule of docs/language.md, with values that were worked out by hand.
format: 1
name: additions
bitrate: 250 kbit/s

tables:
  derating: [[-10 °C, 0 A], [10 °C, 30 A], [45 °C, 30 A], [48 °C, 20 A]]

wires:
  permit: {from: pack.permit, to: charger.permit}

messages:
  request:
    id: 0x200 + charger.address
    from: pack
    every: 100 ms
    signals:
      current: {byte: 0, type: u16, scale: 0.1 A}
      alive: {byte: 6, type: u4, counter: {max_step: 3}}
      check: {byte: 7, type: u8, checksum: sum}
  clock:
    id: 0x300
    from: pack
    length: [1, 3]
    signals:
      hour: {byte: 0, type: bcd8}
      year: {byte: 1, type: bcd16}
  cells:
    id: 0x301
    from: pack
    every: 100 ms
    signals:
      page: {byte: 0, type: u8, range: [0, 2], counter: true}
      voltage: {byte: 1, type: u16, scale: 1 mV, count: 5, multiplexed: {by: page, per_page: 2}}

roles:
  pack:
    inputs:
      temperature: {range: [-40 °C, 85 °C], step: 1 °C, initial: 20 °C}
      cell: {range: [0 V, 5 V], step: 1 mV, count: 5, initial: 3 V}
      plugged: {type: bool}
    outputs:
      permit: {type: bool, safe: false, value: plugged}
    entry: {send: clock}
    sends:
      request: {current: "lookup(temperature, derating)"}
      clock: {hour: 23, year: 2026}
      cells: {voltage: cell}

  charger:
    config:
      address: {range: [0, 15], step: 1, default: 1}
    inputs:
      permit: {type: bool}
      clear: {type: bool}
    variables:
      charges: {type: u8, stored: true}
      since_start: {type: u8}
      requests: {range: [0, 9], step: 1}
    outputs:
      limit: {range: [0 A, 50 A], step: 0.1 A, safe: 0 A}
      delivered: {range: [0 As, 1000 As], step: 1 As, safe: 0 As, value: "integral(limit, reset=clear)"}
      lasted: {range: [0 s, 60 s], step: 1 s, safe: 0 s, value: time_in(charging)}
      lowest: {range: [0 V, 5 V], step: 1 mV, safe: 0 V, value: min(cells.voltage)}
      total: {range: [0 V, 25 V], step: 1 mV, safe: 0 V, value: sum(cells.voltage)}
      high: {type: bool, count: 5, safe: false, value: cells.voltage > 4 V}
      stale: {type: bool, safe: true, value: "silent(cells.voltage, 500 ms)"}
      hour: {type: u8, safe: 255, value: clock.hour if valid(clock.hour) else 255}
      year: {type: u16, safe: 1, value: clock.year if valid(clock.year) else 1}
    let:
      may_charge: permit and not silent(request, 1 s)
    transitions:
      - {receive: request, set: {requests: requests + 1}}
    initial: idle
    states:
      idle:
        transitions: [{when: may_charge, to: charging, set: {charges: charges + 1, since_start: since_start + 1}}]
      charging:
        outputs: {limit: "ramp(request.current, up=10 A/s)"}
        transitions: [{when: not may_charge, to: idle}]

properties:
  needs_its_permit: {always: charger.limit > 0 A implies charger.permit}
  never_above_the_request: {always: charger.limit > 0 A implies charger.limit <= request.current}
  unplugging_stops_it: {always: not pack.plugged implies charger.limit == 0 A}

scenarios:
  a_table_interpolates_and_is_flat_past_its_ends:
    steps:
      - {set: {pack.temperature: -40 °C}}
      - {expect: request.current == 0 A, within: 100 ms}
      - {set: {pack.temperature: -5 °C}}
      - {expect: request.current == 7.5 A, within: 100 ms}
      - {set: {pack.temperature: 46 °C}}
      - {expect: request.current == 26.6 A, within: 100 ms}
      - {set: {pack.temperature: 85 °C}}
      - {expect: request.current == 20 A, within: 100 ms}
  a_ramp_starts_from_the_safe_value_and_falls_at_once:
    steps:
      - {at: 1 s, set: {pack.plugged: true}}
      - {at: 1009 ms, expect: charger.limit == 0 A}
      - {at: 1010 ms, expect: charger.limit == 0.1 A}
      - {at: 3999 ms, expect: charger.limit == 29.9 A and charger.lasted == 2 s}
      - {at: 4 s, expect: charger.limit == 30 A and charger.lasted == 3 s}
      - {at: 5050 ms, set: {pack.temperature: 48 °C}}
      - {at: 5100 ms, expect: charger.limit == 20 A}
      - {set: {pack.plugged: false}}
      - {expect: charger.limit == 0 A and charger.lasted == 0 s}
      - {at: 6 s, set: {pack.plugged: true}}
      - {at: 6500 ms, expect: charger.limit == 5 A}
  an_integral_is_exact_saturates_and_is_reset:
    steps:
      - {set: {pack.plugged: true, charger.clear: true}}
      - {at: 5 s, expect: charger.delivered == 0 As}
      - {set: {charger.clear: false}}
      - {at: 14999 ms, expect: charger.delivered == 299 As}
      - {at: 15 s, expect: charger.delivered == 300 As}
      - {at: 2 min, expect: charger.delivered == 1000 As and charger.lasted == 60 s}
      - {set: {charger.clear: true}}
      - {expect: charger.delivered == 0 As}
  a_counter_drops_repeats_and_jumps_and_falls_back_into_step:
    steps:
      - {silence: request}
      - {frame: "201#0000000000000E0E"}
      - {expect: charger.requests == 1}
      - {frame: "201#0000000000000E0E"}
      - {expect: charger.requests == 1}
      - {frame: "201#0000000000000101"}
      - {expect: charger.requests == 2}
      - {frame: "201#0000000000000505"}
      - {expect: charger.requests == 2}
      - {frame: "201#0000000000000606"}
      - {expect: charger.requests == 3}
  a_sender_whose_counter_is_stuck_counts_as_silent:
    steps:
      - {set: {pack.plugged: true}}
      - {at: 1050 ms, silence: request}
      - {frame: "201#6400000000000A6E", every: 100 ms}
      - {at: 1999 ms, expect: charger is charging}
      - {at: 2 s, expect: charger is idle}
  a_forged_frame_has_the_right_checksum_unless_it_is_given:
    steps:
      - {at: 50 ms, silence: request}
      - {send: request, with: {current: 1 A}}
      - {expect: charger.requests == 2}
      - {send: request, with: {current: 2 A, check: 0}}
      - {expect: charger.requests == 2}
  a_start_up_value_moves_the_id_for_both_roles:
    config: {charger.address: 7, pack.charger_address: 7}
    steps:
      - {at: 50 ms, silence: request}
      - {expect: charger.requests == 1}
      - {frame: "201#0000000000000101"}
      - {expect: charger.requests == 1}
      - {frame: "207#0000000000000101"}
      - {expect: charger.requests == 2}
  signals_past_the_end_and_bad_digits_are_unknown:
    steps:
      - {expect: charger.hour == 23 and charger.year == 2026}
      - {frame: "300#0999"}
      - {expect: charger.hour == 9 and charger.year == 1}
      - {frame: "300#1A9919"}
      - {expect: charger.hour == 255 and charger.year == 1999}
      - {frame: "300#"}
      - {expect: charger.year == 1999}
  an_array_is_known_once_every_page_has_come:
    steps:
      - {at: 199 ms, expect: charger.total == 0 V and charger.stale}
      - {at: 200 ms, expect: charger.total == 15 V and not charger.stale}
      - set: {"pack.cell[1]": 4.1 V, "pack.cell[4]": 2.5 V}
      - {at: 500 ms, expect: charger.total == 15.6 V and charger.lowest == 2.5 V}
      - expect: charger.high[1] and not charger.high[0] and any(charger.high) and not all(charger.high)
  one_stale_page_makes_the_array_silent:
    steps:
      - {at: 250 ms, silence: cells}
      - {at: 400 ms, frame: "301#00B80BB80B000000"}
      - {at: 450 ms, frame: "301#01B80BB80B000000"}
      - {at: 699 ms, expect: not charger.stale}
      - {at: 700 ms, expect: charger.stale}
  a_broken_wire_gives_the_initial_value:
    steps:
      - {set: {pack.plugged: true}}
      - {expect: charger is charging}
      - {break: permit}
      - {expect: charger is idle and pack.permit}
      - {mend: permit}
      - {expect: charger is charging}
  only_a_stored_variable_outlives_a_reset:
    steps:
      - {set: {pack.plugged: true}}
      - {at: 1050 ms, set: {pack.plugged: false}}
      - {expect: charger.charges == 1 and charger.since_start == 1}
      - {reset: charger}
      - {expect: charger.charges == 1 and charger.since_start == 0}
