"""What the language means. The rules are the scenarios of features.yaml and additions.yaml."""

import json
import re
from pathlib import Path

import pytest
from harness import ROOT, chargewright, check, write, write_model

pytestmark = pytest.mark.compiles

FEATURES = ROOT / "tests" / "support" / "features.yaml"
ADDITIONS = FEATURES.with_name("additions.yaml")
TARGET = Path(__file__).with_name("cases") / "target.yaml"


def test_every_rule_holds_and_survives_random_steps():
    assert "11 of 11 scenarios passed" in chargewright("sim", FEATURES, "--all").stdout
    report = json.loads(chargewright("test", FEATURES, "--seed", 1, "--json").stdout)
    missed = [name for role in report["coverage"] for name in role["transitions"]["missed"]]
    assert [name.split(" (")[0] for name in missed] == ["outside to outer"], "the first match wins"


def test_every_rule_of_the_additions_holds_and_is_proved():
    assert "12 of 12 scenarios passed" in chargewright("sim", ADDITIONS, "--all").stdout
    report = check(ADDITIONS, "--budget", 1, status=0)
    assert [each["verdict"] for each in report["properties"]] == ["proved", "proved", "holds"]


def test_a_model_with_all_additions_simulates_tests_and_checks():
    assert chargewright("lint", TARGET).stderr == ""
    assert "1 of 1 scenarios passed" in chargewright("sim", TARGET, "--all").stdout
    chargewright("test", TARGET, "--seed", 1, "--runs", 2000)
    check(TARGET, status=0)


def test_a_ramp_that_falls_slowly_is_above_the_request():
    text = TARGET.read_text().replace("up=20 A/s", "up=20 A/s, down=100 A/s")
    report = check(write("target.yaml", text), "--property", "keeps_to_the_request", status=1)
    assert report["by_name"]["keeps_to_the_request"]["verdict"] == "violated"


@pytest.mark.large
def test_a_battery_with_96_cells_is_short_and_is_proved():
    model = ROOT / "docs" / "examples" / "bms96.yaml"
    assert len(model.read_text().splitlines()) < 60
    verdicts = [each["verdict"] for each in check(model, status=0)["properties"]]
    assert verdicts == ["proved", "proved", "holds"]


def test_a_long_trace_is_folded_so_that_its_end_shows():
    body = """
        bitrate: 1 Mbit/s
        roles:
          it:
            variables: {blinks: {type: u16}}
            initial: dark
            states:
              dark: {transitions: [{when: blinks == 500, to: spent}, {after: 1 s, to: lit}]}
              lit: {transitions: [{after: 1 s, to: dark, set: {blinks: blinks + 1}}]}
              spent: {}
        scenarios: {blink: {steps: [{wait: 20 min}]}}
    """
    printed = chargewright("sim", write_model("blinker", body)).stdout
    assert len(printed.splitlines()) < 70
    assert re.search(r"more lines like those above\n(.*\n)+ *1000\.000 .* spent", printed)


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
