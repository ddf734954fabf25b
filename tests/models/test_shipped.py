"""Every shipped model, through the commands that users run."""

import json
import re
from pathlib import Path

import can
import cantools
import pytest
from harness import BASES, DISTINCT, ROOT, RUNNABLE, SHIPPED, chargewright, check

# Its parts are checked in their own models, and it takes as long as all of those together.
WITH_THE_BRIDGE_SLOW = [
    pytest.param(name, marks=pytest.mark.slow) if name == "varta_elcon_bridge" else name
    for name in DISTINCT
]


def test_list_names_every_model_and_none_draws_a_warning():
    result = chargewright("list")
    assert [line.split()[0] for line in result.stdout.splitlines()] == sorted(SHIPPED)
    assert result.stderr == ""


@pytest.mark.parametrize("name", RUNNABLE)
def test_every_scenario_passes_with_the_prebuilt_code(name):
    result = chargewright("sim", name, "--all", env={"CHARGEWRIGHT_CXX": "/no/compiler"})
    assert re.search(r"\n(\d+) of \1 scenarios passed", result.stdout)


@pytest.mark.parametrize(
    "case", sorted(Path(__file__).with_name("cases").glob("*.yaml")), ids=lambda case: case.stem
)
def test_a_faulty_or_unusual_peer_is_dealt_with(case):
    """Each file says what the specification asks for."""
    chargewright("sim", case, "--scenario", "case", "--engine", "msm")


@pytest.mark.parametrize("name", BASES)
def test_a_short_campaign_finds_nothing(name):
    """Short enough for the sanitizers."""
    assert "violated" not in chargewright("test", name, "--seed", 2, "--runs", 150).stdout


@pytest.mark.large
@pytest.mark.parametrize("name", DISTINCT)
def test_property_tests_pass_and_cover_everything(name):
    printed = chargewright("test", name, "--seed", 1, "--json", "--require-coverage").stdout
    report = json.loads(printed)
    assert {entry["verdict"] for entry in report["properties"]} == {"passed", "reached"}
    for role in report["coverage"]:
        assert role["states"]["missed"] == role["transitions"]["missed"] == []


@pytest.mark.large
@pytest.mark.parametrize("name", WITH_THE_BRIDGE_SLOW)
def test_each_roles_properties_are_proved_and_the_rest_hold(name):
    report = check(name, status=0)
    for outcome in report["properties"] + report["checks"]:
        assert outcome["verdict"] == ("holds" if outcome["of"] == "all" else "proved")
        assert outcome["note"] == "" or outcome["switched_off"]
    for role in report["cross_check"]["roles"]:
        assert (role["done"], role["not_compared"]) == (True, [])
    assert report["exploration"]["disturbances"] == 2
    assert not any(item["impossible"] for item in report["unreached"])


def decoded_log(name, scenario):
    chargewright("sim", name, "--scenario", scenario, "--log", "run.log")
    database = cantools.database.load_file(ROOT / "generated" / name / f"{name}.dbc", strict=True)
    with can.LogReader(Path("run.log")) as log:
        for frame in log:
            message = database.get_message_by_frame_id(
                frame.arbitration_id | frame.is_extended_id << 31
            )
            yield frame.timestamp, message.name, message.decode(frame.data)


def changes(values):
    return [str(value) for i, value in enumerate(values) if i == 0 or value != values[i - 1]]


@pytest.mark.large
def test_cantools_reads_a_whole_volvo_session_from_the_log():
    log = list(decoded_log("volvo_dccs48", "full_charge"))

    def series(message, signal):
        return [values[signal] for _, name, values in log if name == message]

    assert changes(series("dccs_status", "state")) == ["bootup", "operational", "bootup"]
    assert changes(series("charger_status", "state")) == ["bootup", "operational", "bootup"]
    assert changes(series("dccs_command", "charge_state")) == ["off", "on", "finished"]
    assert set(series("charger_status", "reserved_1")) == {0xD8}
    assert max(series("charger_values", "actual_voltage")) == pytest.approx(58.8)
    # The pack of 400 Ah starts at 20 %.
    assert sum(series("charger_values", "actual_current")) / 36000 == pytest.approx(320, rel=0.002)


@pytest.mark.parametrize(
    ("name", "values", "frame"),
    [
        (
            "elcon",
            "command max_voltage=98 max_current=16 control=charge",
            "1806E5F4#03D400A000000000",
        ),
        ("elcon_e7", "command control=stop", "1806E7F4#0000000001000000"),
        ("elcon_e8", "status output_voltage=123.4 timed_out=true", "18FF50E8#04D2000010000000"),
        ("elcon_e9", "status no_battery=1", "18FF50E9#0000000008000000"),
        ("elcon_tc", "status input=over timed_out=1 temperature=25", "18FF50E5#0000000008010041"),
        ("volvo_dccs48", "dccs_status state=error", "00000701#FF00000000000000"),
        (
            "volvo_dccs48",
            "dccs_command charge_state=finished requested_current=not_available",
            "00000702#0030FFFF00000000",
        ),
        (
            "volvo_dccs48",
            "charger_status state=bootup nominal_current=360 nominal_voltage=48 stop_activation=on",
            "00000801#03100EE001D8000C",
        ),
        (
            "volvo_dccs96",
            "charger_values actual_current=1000 actual_voltage=120 derate=100 fault_type=grid_error",
            "00000802#1027E02E6400000C",
        ),
    ],
)
def test_frames_are_as_the_specification_lays_them_out(name, values, frame):
    assert chargewright("encode", name, *values.split()).stdout == frame + "\n"
