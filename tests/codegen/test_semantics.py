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
