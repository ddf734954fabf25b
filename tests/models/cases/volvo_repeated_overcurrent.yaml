# 3.3 item 5: a short excess that comes back after half a minute is an error, and a small request has a small gross limit.
format: 1
name: volvo_repeated_overcurrent
extends: volvo_dccs48
properties:
  opens_on_a_repeated_excess:
    always: unexplained_excess implies not held(machine.exceeded, settling_time)
  remembers_an_excess_for_the_calm_time:
    always: >
      held(machine is charging, 1 ms) and not machine.exceeded and not held(not machine.exceeded, 1 ms)
      implies held(not unexplained_excess, calm_time)
scenarios:
  case:
    steps:
      - {at: 1 s, set: {plugged_in: true}}
      - {at: 3 s, set: {charger.current: 320 A}}
      - {at: 3200 ms, release: charger.current}
      - {at: 33 s, expect: machine is charging}
      - set: {charger.current: 320 A}
      - {expect: machine.alarm == overcurrent, within: 100 ms}
      - {release: charger.current}
      - set: {plugged_in: false}
      - {at: 35 s, set: {plugged_in: true}}
      - {at: 37 s, set: {machine.demand: 20 A}}
      - {at: 40 s, expect: machine is charging}
      - set: {charger.current: 60 A}
      - {expect: machine.alarm == overcurrent, within: 100 ms}
