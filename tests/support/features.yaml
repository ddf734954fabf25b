format: 1
name: features
title: Every feature of the language, with a scenario for each rule of its meaning
buses:
  left: {bitrate: 500 kbit/s}
  right: {bitrate: 250 kbit/s}

messages:
  ping: {id: 0x10, bus: left, from: prober, length: 0}
  pong:
    id: 0x10
    bus: right
    from: nested
    length: 1
    signals:
      count: {byte: 0, type: u8}
  data:
    id: 0x20
    bus: left
    from: prober
    every: 100 ms
    signals:
      high_range: {byte: 0, bit: 7, type: bool}
      page: {byte: 0, type: u2}
      voltage: {byte: 1, type: u16, scale: {by: high_range, options: {false: 1/1024 V, true: 1/256 V}}}
      current: {byte: 3, type: u16, scale: 0.1 A, reserved: {missing: 0xFFFF}, multiplexed: {by: page, on: 0}}
      label: {byte: 3, type: text, length: 4, multiplexed: {by: page, on: 1}}

roles:
  prober:
    config:
      label: {type: text, length: 4, default: ABCD}
    inputs:
      asks: {type: bool}
      talks: {type: bool}
      page: {range: [0, 1]}
      voltage: {range: [0 V, 200 V], step: 0.25 V}
    sends:
      data:
        while: talks
        high_range: voltage >= 64 V
        page: page
        voltage: voltage
        current: 12.5 A if voltage > 0 V else missing
        label: label
    initial: quiet
    states:
      quiet:
        transitions: [{when: asks, to: asked, send: ping}]
      asked:
        transitions: [{when: not asks, to: quiet}]

  reader:
    inputs:
      patience: {range: [1 s, 5 s], step: 1 s}
    outputs:
      voltage: {range: [0 V, 200 V], step: 0.25 V, safe: 1 V, value: data.voltage}
      current: {range: [0 A, 20 A], step: 0.5 A, safe: 0 A, value: data.current}
      has_current: {type: bool, safe: false, value: valid(data.current)}
      label: {type: text, length: 4, safe: none, value: data.label}
      deaf: {type: bool, safe: true, value: "silent(data, patience)"}
      steady: {type: bool, safe: false, value: "held(data.voltage > 10 V, 1 s)"}

  # Each action appends a digit to `trail`, so that their order shows.
  nested:
    inputs:
      go: {type: bool}
      abort: {type: bool}
    variables:
      trail: {range: [0, 999999999]}
      pings: {range: [0, 2]}
    outputs:
      level: {range: [0, 3], safe: 0}
      blink: {type: bool, safe: false}
    sends:
      pong: {count: pings}
    transitions:
      - {receive: ping, set: {pings: pings + 1}, send: pong}
    initial: outside
    states:
      outside:
        transitions:
          - {when: go and not abort, to: outer, set: {trail: 1}}
          - {when: go and not abort and trail == 7, to: outer, set: {trail: 9}}
      outer:
        outputs: {level: 1}
        entry: {set: {trail: trail * 10 + 2}}
        exit: {set: {trail: trail * 10 + 5}}
        transitions:
          - {when: abort, to: outside, set: {trail: trail * 10 + 6}}
        regions:
          work:
            initial: first
            states:
              first:
                entry: {set: {trail: trail * 10 + 3}}
                exit: {set: {trail: trail * 10 + 4}}
                transitions: [{when: abort or not go, to: second}]
              second:
                outputs: {level: 2}
          lamp:
            initial: dark
            states:
              dark:
                transitions: [{after: 300 ms, to: lit}]
              lit:
                outputs: {blink: true}
                transitions: [{after: 200 ms, to: dark}]

properties:
  aborts:
    always: nested.abort implies nested.level == 0 and not nested.blink

scenarios:
  entry_goes_inward_after_the_action:
    steps:
      - set: {nested.go: true}
      - expect: nested.trail == 123 and nested is first and nested is dark and nested.level == 1
  an_enclosing_state_wins_and_exit_goes_outward:
    steps:
      - set: {nested.go: true}
      - set: {nested.abort: true}
      - expect: nested.trail == 123456 and nested is outside and not nested is work
  the_innermost_state_sets_an_output:
    steps:
      - set: {nested.go: true}
      - set: {nested.go: false}
      - expect: nested.level == 2
  regions_run_side_by_side_and_restart_their_timers:
    steps:
      - set: {nested.go: true}
      - {expect: not nested.blink, for: 299 ms}
      - {at: 300 ms, expect: nested.blink, for: 199 ms}
      - {at: 500 ms, expect: not nested.blink and nested is first}
      - {at: 700 ms, set: {nested.abort: true}}
      - set: {nested.abort: false}
      - {expect: not nested.blink, for: 299 ms}
  a_frame_is_one_event_and_a_variable_saturates:
    steps:
      - set: {prober.asks: true}
      - expect: pong.count == 1
      - send: ping
      - send: ping
      - expect: pong.count == 2
  a_frame_is_known_by_bus_format_and_length:
    steps:
      - {frame: "010#", bus: right}
      - frame: "00000010#"
      - frame: "010#R"
      - frame: "020#00FF"
      - expect: nested.pings == 0 and reader.deaf
      - frame: "010#"
      - expect: nested.pings == 1
  what_is_unknown_is_safe:
    steps:
      - expect: reader.voltage == 1 V and reader.deaf and reader.label == 'none'
      - expect: not data.voltage < 5 V and not data.voltage >= 5 V
      - set: {prober.talks: true}
      - expect: data.current == missing and not reader.has_current and reader.current == 0 A
  another_signal_picks_the_scale:
    steps:
      - set: {prober.talks: true, prober.voltage: 63.75 V}
      - expect: reader.voltage == 63.75 V
      - set: {prober.voltage: 199.25 V}
      - {expect: reader.voltage == 199.25 V, within: 100 ms}
      - frame: "020#8000300000"
      - frame: "020#80003000000000"
      - expect: reader.voltage == 48 V
  each_page_keeps_its_latest_value:
    config: {prober.label: WXYZ}
    steps:
      - set: {prober.talks: true, prober.voltage: 5 V}
      - expect: reader.current == 12.5 A and reader.label == 'none'
      - set: {prober.page: 1}
      - {expect: reader.label == 'WXYZ' and reader.current == 12.5 A, within: 100 ms}
  a_timeout_may_follow_an_input:
    steps:
      - set: {prober.talks: true, reader.patience: 3 s}
      - set: {prober.talks: false}
      - {expect: not reader.deaf, for: 2999 ms}
      - {expect: reader.deaf, within: 1 ms}
  held_starts_again_after_a_gap:
    steps:
      - set: {prober.talks: true, prober.voltage: 20 V}
      - {at: 850 ms, set: {prober.voltage: 5 V}}
      - {at: 950 ms, set: {prober.voltage: 20 V}}
      - {expect: not reader.steady, for: 1049 ms}
      - {expect: reader.steady, within: 1 ms}
