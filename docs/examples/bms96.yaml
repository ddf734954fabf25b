format: 1
name: bms96
title: A battery with 96 cells
bitrate: 500 kbit/s

messages:
  cells:
    id: 0x400
    from: monitor
    every: 50 ms
    signals:
      page: {byte: 0, type: u8, range: [0, 31], counter: {max_step: 3}}
      voltage: {byte: 1, type: u16, scale: 1 mV, count: 96, multiplexed: {by: page, per_page: 3}}
      check: {byte: 7, type: u8, checksum: {crc: {polynomial: 0x1D, initial: 0xFF, final_xor: 0xFF}}}

roles:
  monitor:
    inputs:
      cell: {range: [0 V, 5 V], step: 1 mV, count: 96, initial: 3.6 V}
    sends:
      cells: {voltage: cell}
  bms:
    outputs:
      contactor: {type: bool, safe: false}
    let:
      fine: not silent(cells.voltage, 2 s) and max(cells.voltage) < 4.2 V and min(cells.voltage) > 2.8 V
    initial: open
    states:
      open:
        transitions: [{when: fine, to: closed}]
      closed:
        outputs: {contactor: true}
        transitions: [{when: not fine, to: open}]

properties:
  no_overvoltage: {always: any(cells.voltage >= 4.2 V) implies not bms.contactor}
  no_stale_cell: {always: "silent(cells.voltage, 2 s) implies not bms.contactor"}
  closes: {reachable: bms.contactor}

scenarios:
  one_high_cell:
    steps:
      - {expect: bms.contactor, within: 2 s}
      - set: {"monitor.cell[57]": 4.25 V}
      - {expect: not bms.contactor, within: 2 s}
