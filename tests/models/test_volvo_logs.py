"""The logs that `sim` prints, against the same session worked out from its frames."""

import bisect
import re
from collections import Counter
from itertools import pairwise
from pathlib import Path

import pytest
from harness import chargewright


def printed_logs(scenario):
    text = chargewright("sim", "volvo_dccs48", "--scenario", scenario, "--log", "run.log").stdout
    return dict(re.findall(r"log machine\.(\w+) = (.*)", text))


def seconds_in_cells(text):
    return [float(seconds) for seconds in re.findall(r": ([\d.]+) s", text)]


def readings_while_on():
    """Current, voltage and seconds of each stretch between two frames in which the command is ON."""
    frames = [line.split() for line in Path("run.log").read_text().splitlines()]
    on, current, voltage = False, 0, 0
    for (stamp, _, frame), (following, _, _) in pairwise(frames):
        data = bytes.fromhex(frame[9:])
        if frame.startswith("00000702"):
            on = data[1] == 0x0C
        elif frame.startswith("00000802"):
            current, voltage = (int.from_bytes(data[i : i + 2], "little") for i in (0, 2))
        if on:
            yield current / 10, voltage / 100, float(following[1:-1]) - float(stamp[1:-1])


@pytest.mark.large
def test_a_whole_charge_is_logged_as_its_frames_show():
    logs = printed_logs("full_charge")
    by_current, by_voltage, charge = Counter(), Counter(), 0
    for current, voltage, seconds in readings_while_on():
        by_current[min(current // 40, 8)] += seconds
        by_voltage[bisect.bisect(range(44, 60, 2), voltage)] += seconds
        charge += current * seconds / 3600
    # The command on the bus follows the state by up to one cycle.
    for name, expected in [("time_by_current", by_current), ("time_by_voltage", by_voltage)]:
        cells = [seconds for _, seconds in sorted(expected.items()) if seconds > 0]
        assert seconds_in_cells(logs[name]) == pytest.approx(cells, abs=0.101)
    assert float(logs["total_charge"].removesuffix(" Ah")) == pytest.approx(charge, abs=0.001)
    assert 3600 < by_current.total() < 5400
    assert logs["cycles_by_duration"] == "60 min to 90 min: 1"
    assert (logs["charging_cycles"], logs["errors"]) == ("1", "nothing")


def test_errors_are_counted_by_type_beside_the_cycles():
    logs = printed_logs("unplugged")
    assert (logs["errors"], logs["charging_cycles"]) == ("interlock_opened: 1", "2")
