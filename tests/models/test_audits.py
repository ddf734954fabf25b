"""`audit` on the sessions of the shipped models."""

import random
import re

import pytest
from captures import audit, candump, findings, simulated
from faults import AT_FAULT, NODE_IDS
from harness import BASES, RUNNABLE, chargewright, describe, sample, write


@pytest.mark.large
@pytest.mark.parametrize("name", RUNNABLE)
def test_a_whole_charge_draws_no_finding(name):
    chargewright("sim", name, "--log", "run.log")
    report = audit(name, "run.log", status=0)
    assert report["known_frames"] == report["frames"] > 1000
    assert 3 <= len(report["story"]) <= 20


@pytest.mark.parametrize("name", BASES)
def test_each_scenario_is_blamed_on_its_cause(name):
    expected = {
        scenario: sides for sides, names in AT_FAULT[name].items() for scenario in names.split()
    }
    blamed = {}
    for scenario in [each["name"] for each in describe(name)["scenarios"]][1:]:
        chargewright("sim", name, "--scenario", scenario, "--log", "run.log")
        flags = (
            [f"--config={value}" for value in NODE_IDS[name].split()]
            if scenario == "other_node_ids"
            else []
        )
        report = audit(name, "run.log", *flags)
        assert report["known_frames"] == report["frames"]
        blamed[scenario] = ", ".join(sorted({finding["side"] for finding in report["findings"]}))
    assert blamed == expected


def senders_of(name):
    """By identifier, as candump writes it."""
    return {
        f"{message['id']:0{8 if message['extended'] else 3}X}": message["from"]
        for message in describe(name)["messages"]
    }


@pytest.mark.large
@pytest.mark.parametrize("name", BASES)
def test_a_part_of_a_sound_session_draws_no_finding(name):
    whole = simulated(name, "full_charge")
    opening = [frame for frame in whole[:5000] if frame[0] < 20]
    ending = [frame for frame in whole[-5000:] if frame[0] > whole[-1][0] - 20]
    dice = random.Random(1)
    senders = senders_of(name)
    parts = {
        f"from frame {start}": opening[start:]
        for start in [1, 2, 3, 5, 8, 13, 21, 34, 55, 89]
        if start < len(opening)
    }
    for label, frames in [("opening", opening), ("ending", ending)]:
        parts[f"{label} cut short"] = frames[: dice.randrange(1, len(frames))]
        for role in set(senders.values()):
            parts[f"{label} of {role}"] = [
                frame for frame in frames if senders[re.split("[ #]", frame[1])[1]] == role
            ]
        noise = [
            "can0 123#1122",
            "can0 12345678#",
            "can0 20000004#0004000000000000",
            "can0 701#R",
            "can7 705#05",
        ]
        foreign = [
            (dice.uniform(max(frames[0][0] - 9, 0), frames[-1][0] + 9), dice.choice(noise))
            for _ in range(500)
        ]
        parts[f"{label} among foreign frames"] = sorted(
            frames + foreign, key=lambda frame: frame[0]
        )
        # Each instant is off by up to 8 ms, by a clock that is 0.5 % fast.
        jitter = {time: dice.uniform(0, 0.008) for time, _ in frames}
        parts[f"{label} with jitter"] = [
            (1.7e9 + 1.005 * time + jitter[time], rest) for time, rest in frames
        ]
        parts[f"{label} with a gap"] = (
            frames[: len(frames) // 3]
            + [(frames[len(frames) // 3][0], "garbled")]
            + frames[2 * len(frames) // 3 :]
        )
    parts["two sessions"] = opening + opening
    for label, frames in parts.items():
        assert not frames or findings(name, candump(frames)) == [], label


def test_the_trace_in_the_varta_document_asks_for_too_much():
    document = next(sample("../specs").glob("000_*.txt"), None) or pytest.skip("no specifications")
    rows = re.findall(r"^\d+\) .*\n", document.read_text(), re.MULTILINE)
    for capture in [write("rows.trc", "".join(rows)), document]:
        (finding,) = audit("varta_easyblade", capture)["findings"]
        assert (finding["side"], finding["sections"], finding["time"]) == (
            "battery",
            ["2.2.1"],
            17.139,
        )
        assert "voltage_request = 60.2 V" in finding["text"]
        assert capture.read_text().split("\n")[finding["line"] - 1].startswith("635)")
