"""Models that use other models."""

import pytest
from harness import chargewright, describe, write_model

TWO_CHARGERS = """
    bitrate: 250 kbit/s
    uses:
      one: {model: elcon, prefix: one}
      two: {model: elcon, prefix: two, with: {parameters: {address: 0xE7}}}
    roles:
      pack:
        inputs:
          go: {type: bool}
          total: {range: [0 A, 40 A], step: 0.1 A}
        parts:
          a: {is: one.bms, inputs: {wants_charge: go, allowed_current: total / 2}}
          b: {is: two.bms, inputs: {wants_charge: a is charging, allowed_current: total - a.allowed_current}}
"""


@pytest.mark.compiles
def test_one_model_can_be_used_twice_and_its_properties_come_along():
    scenario = """
    scenarios:
      shared:
        steps:
          - set: {one_charger.voltage: 100 V, two_charger.voltage: 100 V}
          - set: {pack.go: true, pack.total: 25.1 A, pack.a_allowed_voltage: 120 V}
          - {expect: one_charger.current_limit == 12.5 A and two_charger.current_limit == 12.6 A, within: 3 s}
          - {expect: one_charger.voltage_limit == 120 V and two_charger.voltage_limit == 0 V}
    """
    model = write_model("twins", TWO_CHARGERS + scenario)
    chargewright("sim", model)
    assert "two_bms_says_stop" in chargewright("test", model, "--runs", 2000, "--seed", 1).stdout


def test_wired_inputs_leave_the_interface_and_the_others_join_it():
    model = describe(write_model("twins", TWO_CHARGERS))
    assert [role["name"] for role in model["roles"]] == ["pack", "one_charger", "two_charger"]
    assert [port["name"] for port in model["roles"][0]["inputs"]] == [
        "go",
        "total",
        "a_allowed_voltage",
        "b_allowed_voltage",
    ]
    assert [(m["id"], m["from"]) for m in model["messages"]][::2] == [
        (0x1806E5F4, "pack"),
        (0x1806E7F4, "pack"),
    ]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("elcon, prefix: one", "elcno", "did you mean 'elcon'?"),
        ("elcon, prefix: one", "twins.yaml", "uses itself"),
        ("prefix: two", "prefix: one", "a 'prefix' renames"),
        ("address: 0xE7", "address: 0xE5", "the same ID"),
        ("address: 0xE7", "adress: 0xE7", "did you mean 'address'?"),
        ("250 kbit/s", "500 kbit/s", "runs at 250 kbit/s"),
        ("is: one.bms", "is: one.bsm", "did you mean 'bms'?"),
        ("is: two.bms", "is: one.charger", "cannot hear itself"),
        ("wants_charge: go", "want_charge: go", "did you mean 'wants_charge'?"),
        ("total / 2", "5 V", "takes a current"),
        ("total / 2", "b.allowed_current", "defined by itself"),
        (
            "        parts:",
            "        initial: x\n        states: {x: {}}\n        parts:",
            "'regions'",
        ),
        ("        parts:", "        entry: {set: {a_faults: 0}}\n        parts:", "a part keeps"),
        (
            "        parts:",
            "        entry: {send: one_command}\n        parts:",
            "a part fills and sends",
        ),
    ],
)
def test_a_slip_in_the_wiring_is_named(old, new, cause):
    assert TWO_CHARGERS.count(old) == 1
    assert (
        cause
        in chargewright(
            "lint", write_model("twins", TWO_CHARGERS.replace(old, new)), status=2
        ).stderr
    )
