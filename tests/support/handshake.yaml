format: 1
name: handshake
title: A request and its answer, with a fault behind each parameter
bitrate: 500 kbit/s

parameters:
  retries: true
  answers_again: true
  back_door: false
  lease_ends: false

messages:
  request: {id: 0x10, from: client, length: 0}
  grant: {id: 0x11, from: server, length: 0}
  report:
    id: 0x12
    from: client
    every: 100 ms
    length: 2
    signals:
      reading: {byte: 0, type: u16}

roles:
  client:
    inputs:
      reading: {type: u16}
    sends:
      report: {while: state is served, reading: reading}
    initial: asking
    states:
      asking:
        entry: {send: request}
        transitions:
          - {receive: grant, to: served}
          - {after: 300 ms, when: retries, to: asking}
      served: {}

  server:
    outputs:
      power: {type: bool, safe: false}
    let:
      # No comparison names the reading that opens it, which is 48,271.
      unlocked: back_door and report.reading * 3 + 17 == 144830
    initial: listening
    states:
      listening:
        transitions:
          - {receive: request, to: serving, send: grant}
      serving:
        outputs: {power: report.reading < 1000 or unlocked}
        transitions:
          - {receive: request, when: answers_again, send: grant}
          - {after: 1 h, when: lease_ends, to: expired}
      expired:
        outputs: {power: true}

properties:
  no_power_for_a_high_reading:
    always: server.power implies report.reading < 1000
  the_lease_lasts:
    always: not (client is served and server is expired)
  can_be_served:
    reachable: client is served and server.power
