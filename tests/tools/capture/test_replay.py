"""`replay`: our node against the other side of a capture."""

import random
import re
from pathlib import Path

import pytest
from captures import candump, replay, simulated
from faults import AT_FAULT, NODE_IDS, UNLIKE_OURS
from harness import BASES, DISTINCT, chargewright, describe, write, write_model


def assert_every_role_agrees(name, log, *flags):
    for role in describe(name)["roles"]:
        result = replay(name, log, role["name"], *flags)
        assert result["differences"] == [] and result["compared_frames"] > 0, role["name"]


@pytest.mark.parametrize("name", [name for name in BASES if "" in AT_FAULT[name]])
def test_a_short_scenario_with_no_fault_replays_with_no_difference(name):
    for scenario in sorted(set(AT_FAULT[name][""].split()) - set(UNLIKE_OURS[name])):
        chargewright("sim", name, "--scenario", scenario, "--log", "run.log")
        values = NODE_IDS[name].split() if scenario == "other_node_ids" else []
        assert_every_role_agrees(name, "run.log", *(f"--config={value}" for value in values))


@pytest.mark.large
@pytest.mark.parametrize("name", BASES)
def test_a_whole_charge_replays_with_no_difference(name):
    chargewright("sim", name, "--log", "run.log")
    assert_every_role_agrees(name, "run.log")


@pytest.mark.slow
@pytest.mark.parametrize("name", DISTINCT[len(BASES) :])
def test_a_variants_whole_charge_replays_with_no_difference(name):
    chargewright("sim", name, "--log", "run.log")
    assert_every_role_agrees(name, "run.log")


@pytest.mark.parametrize(
    ("name", "scenario"),
    [
        ("elcon", "bms_reset"),
        ("volvo_dccs48", "permission_withdrawn"),
        ("exicom", "unplugged"),
        ("varta_easyblade", "cycle_times"),
        ("solar_car", "button"),
    ],
)
def test_a_session_with_dates_jitter_and_a_fast_clock_replays_with_no_failure(name, scenario):
    frames, dice = simulated(name, scenario), random.Random(2)
    jitter = {time: dice.uniform(0, 0.004) for time, _ in frames}
    log = candump(
        (1.7e9 + 0.998 * time + jitter[time] + number * 1e-6, rest)
        for number, (time, rest) in enumerate(frames)
    )
    for role in describe(name)["roles"]:
        assert replay(name, log, role["name"])["verdict"] == "no failure"


def variant(base, body):
    return write_model("planted", f"extends: {base}\n{body}")


@pytest.mark.compiles
def test_a_planted_timeout_shows_where_we_first_differ():
    # The last command is at 10 s, so the real charger reports its timeout from 15 s on.
    log = candump(simulated("elcon", "bms_silent"))
    assert replay("elcon", log, "charger")["differences"] == []
    result = replay(
        variant("elcon", "parameters: {command_timeout: 3 s}"), log, "charger", status=1
    )
    first = result["differences"][0]
    assert (first["time"], first["subject"], first["ours"], first["device"]) == (
        13,
        "status.timed_out",
        "true",
        "false",
    )
    assert [(each["name"], each["time"]) for each in result["violations"]] == [
        ("resumes_with_a_command", 13)
    ]


@pytest.mark.compiles
def test_a_node_that_stops_where_the_real_one_went_on_fails_even_with_no_property():
    log = candump(simulated("elcon", "overvoltage"))
    result = replay(
        variant("elcon", "parameters: {status_timeout: 500 ms}\nproperties: null"),
        log,
        "bms",
        status=1,
    )
    assert [each["subject"] for each in result["differences"] if each["outcome"] == "failure"] == [
        "command.control"
    ]


@pytest.mark.compiles
def test_a_planted_scale_shows_in_the_current_although_our_frames_are_the_same():
    log = candump(frame for frame in simulated("elcon", "full_charge") if frame[0] < 30)
    model = variant("elcon", "messages: {command: {signals: {max_current: {scale: 0.01 A}}}}")
    # The capture cannot tell a wrong scale from a charger that gives too much.
    (difference,) = replay(model, log, "charger", status=3)["differences"]
    assert "charger_gives_too_much" in difference["text"]
    assert (difference["subject"], difference["ours"], difference["device"]) == (
        "current",
        "2 A",
        "19.8 A",
    )


def test_a_device_with_another_scale_differs_in_its_frames():
    """It sends 360 A as 36.0 A."""
    frames = [
        (time, re.sub("(801#..)100E", r"\g<1>6801", rest))
        for time, rest in simulated("volvo_dccs48", "full_pack")
    ]
    (difference,) = replay("volvo_dccs48", candump(frames), "charger")["differences"]
    assert (difference["subject"], difference["ours"], difference["device"]) == (
        "charger_status.nominal_current",
        "360 A",
        "36 A",
    )


def test_a_device_with_another_cycle_differs():
    frames = [
        (time, rest)
        for time, rest in simulated("elcon", "overvoltage")
        if "1806" in rest or time % 2 == 0
    ]
    assert [
        each["subject"] for each in replay("elcon", candump(frames), "charger")["differences"]
    ] == ["cycle of status"]


def test_set_overrides_an_input_and_the_log_has_our_frames():
    log = candump(simulated("elcon", "overvoltage"))
    result = replay(
        "elcon",
        log,
        "bms",
        "--set",
        "allowed_current=5 A",
        "--log",
        "ours.log",
        "--report",
        "page.html",
    )
    assert [(each["subject"], each["ours"]) for each in result["differences"]] == [
        ("command.max_current", "5 A")
    ]
    assert {"name": "allowed_current", "source": "--set", "value": "5 A"} in result["inputs"]
    ours = Path("ours.log").read_text()
    assert "1806E5F4#05460032" in ours and "1806E5F4#054600C8" not in ours
    assert ours.count("18FF50E5") == Path(log).read_text().count("18FF50E5")
    assert "our node sends command.max_current = 5 A" in Path("page.html").read_text()
    text = chargewright(
        "replay", "elcon", log, "--role", "bms", "--set", "wants_charge=false", status=1
    ).stdout
    assert "starts in idle" in text and "FAILED: at " in text


def test_a_message_that_we_never_send_is_a_failure():
    log = candump(simulated("volvo_dccs48", "derating"))
    result = replay("volvo_dccs48", log, "charger", "--set", "interlock=false", status=1)
    assert ("charger_status", "failure") in [
        (each["subject"], each["outcome"]) for each in result["differences"]
    ]


def test_a_devices_identity_is_taken_from_its_frames():
    frames = simulated("exicom", "unplugged")
    renamed = [
        (time, rest.replace(b"CHG00001".hex().upper(), b"OTHER123".hex().upper()))
        for time, rest in frames
    ]
    assert renamed != frames
    result = replay("exicom", candump(renamed), "charger", status=None)
    assert "charger_id.cid" not in [each["subject"] for each in result["differences"]]
    result = replay("exicom", candump(renamed), "charger", "--config", "cid=CHG00001", status=None)
    assert "charger_id.cid" in [each["subject"] for each in result["differences"]]


@pytest.mark.parametrize(
    ("keep", "reason"),
    [
        (lambda time, rest: " 000007" in rest, "no frame of another side"),
        (lambda time, rest: " 000008" in rest, "no frame of a real machine"),
        (lambda time, rest: time > 4, "starts in the middle of a charge"),
    ],
    ids=["device only", "peer only", "middle"],
)
def test_a_part_of_a_session_is_inconclusive(keep, reason):
    log = candump(frame for frame in simulated("volvo_dccs48", "derating") if keep(*frame))
    assert reason in replay("volvo_dccs48", log, "machine", status=3)["inconclusive"][0]


def test_a_session_that_the_real_device_broke_off_is_not_our_failure():
    log = candump(simulated("volvo_dccs48", "emm_abort"))
    assert replay("volvo_dccs48", log, "machine", status=None)["verdict"] != "failure"


def test_bad_usage_is_told():
    log = write("capture", "1806E5F4#03D400A000000000\n")
    for flags, error in [
        (["--role", "bms"], "has no times"),
        (["--role", "chargr"], "did you mean 'charger'?"),
        (["--role", "bms", "--set", "x=1"], "no input 'x'"),
        (["--role", "bms", "--log", log], "the capture itself"),
    ]:
        assert error in chargewright("replay", "elcon", log, *flags, status=2).stderr


@pytest.mark.parametrize(
    ("entry", "error"),
    [
        ("bms.wants: true", "unknown port"),
        ("bms.wants_charge: charger.enable", "does not show the inside of 'charger'"),
        ("bms.allowed_current: command.max_voltage", "current"),
        ("bms.wants_charge: {value: true, lead: 2 V}", "time"),
    ],
)
def test_a_slip_in_from_the_bus_is_told(entry, error):
    model = variant("elcon", f"simulation:\n  from_the_bus:\n    {entry}")
    assert error in chargewright("lint", model, status=2).stderr


def test_a_variant_may_remove_what_its_base_reads_from_the_bus():
    body = """
messages: {battery_limits: {signals: {soh: null}}}
roles: {battery: {inputs: {soh: null}, sends: {battery_limits: {soh: null}}}}
"""
    assert chargewright("lint", variant("exicom", body)).stderr == ""
