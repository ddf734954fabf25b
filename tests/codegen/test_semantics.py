"""What the language means. The rules are the scenarios of support/features.yaml."""

import json

import pytest
from harness import ROOT, chargewright, write_model

pytestmark = pytest.mark.compiles

FEATURES = ROOT / "tests" / "support" / "features.yaml"


def test_every_rule_holds_and_survives_random_steps():
    assert "11 of 11 scenarios passed" in chargewright("sim", FEATURES, "--all").stdout
    report = json.loads(chargewright("test", FEATURES, "--seed", 1, "--json").stdout)
    missed = [name for role in report["coverage"] for name in role["transitions"]["missed"]]
    assert [name.split(" (")[0] for name in missed] == ["outside to outer"], "the first match wins"


def test_a_cycle_that_never_settles_is_reported():
    body = """
        bitrate: 1 Mbit/s
        roles:
          it:
            inputs: {x: {type: bool}}
            initial: a
            states:
              a: {transitions: [{when: x, to: b}]}
              b: {transitions: [{when: x, to: a}]}
        scenarios: {spin: {steps: [{set: {it.x: true}}, {wait: 1 s}]}}
    """
    model = write_model("spinner", body)
    for command in ("sim", "test"):
        assert "never settles" in chargewright(command, model, status=1).stdout


def test_nodes_that_answer_each_other_for_ever_are_reported():
    body = """
        bitrate: 1 Mbit/s
        messages: {ping: {id: 1, from: a}, pong: {id: 2, from: b}}
        roles:
          a: {entry: {send: ping}, transitions: [{receive: pong, send: ping}]}
          b: {transitions: [{receive: ping, send: pong}]}
    """
    assert "no time passes" in chargewright("sim", write_model("echo", body), status=1).stdout


def test_odd_but_legal_devices_and_logs_compile_and_run():
    body = """
        bitrate: 1 Mbit/s
        roles:
          bare:
            canopen: {node_id: 127, while: false}
            logs:
              never: {count: false}
              class: {time: true, by: 1 V, edges: [1 V]}
              nothing: {total: 0 A, step: 1 A}
          co:
            config: {big: {type: u64, default: 0xFFFFFFFFFFFFFFFF}}
            canopen:
              node_id: 1
              peers: {bare: {heartbeat: 1 s}}
              emergencies: {always_on: {code: 0xFF00, when: true, failure: device, register: manufacturer}}
              error_behaviour: stopped
              objects:
                empty: {index: 0x2000, record: {}}
                flag: {index: 0x2001, type: bool, access: wo, default: true}
                mode: {index: 0x2002, type: i8, values: {back: -1, on: 1}, access: ro, source: input}
                word: {index: 0x2003, type: text, length: 3, access: rw}
                huge: {index: 0x2004, type: u64, access: rw, default: big}
                low: {index: 0x2005, type: i64, access: const, value: -0x8000000000000000}
                gone: {index: 0x2006, type: i16, reserved: {none: 0x8000}, access: ro, default: none, present: false}
                name: {index: 0x2007, packed: 1}
              tpdos:
                mixed: {number: 512, cob_id: 0x222, inhibit: 0.1 ms, map: [mode, word, name_1]}
                absent: {number: 1, map: [gone], present: false}
              rpdos:
                stray: {number: 1, cob_id: 0x333, map: [flag, word]}
            entry: {send: absent}
            transitions: [{receive: bare_heartbeat, send: absent}]
            initial: a
            states:
              a: {sdo: [], transitions: [{when: sdo != busy, to: b, send: mixed, nmt: {bare: stop}}]}
              b: {}
    """
    model = write_model("odd", body)
    assert "log bare.class = from 1 V: 10 s" in chargewright("sim", model).stdout
    chargewright("test", model, "--runs", 2000, "--seed", 1)
    chargewright("generate", model, "-o", "out")
