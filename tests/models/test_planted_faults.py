import json

import pytest
from faults import PLANTED, plant
from harness import chargewright, check


def failures_of(model, *flags):
    result = chargewright("test", model, "--seed", 1, "--json", *flags, status=None)
    failures = json.loads(result.stdout)["failures"]
    assert (result.returncode == 1) == bool(failures)
    return {failure["name"]: failure["steps"] for failure in failures}


@pytest.mark.compiles
@pytest.mark.parametrize(("model", "fault"), PLANTED)
def test_a_planted_fault_is_caught_and_shrunk_by_test_and_by_check(model, fault):
    variant, broken = plant(model, fault)
    # Most are caught within the first tenth of the usual runs.
    steps = failures_of(variant, "--runs", 2000)
    steps = steps if broken in steps else failures_of(variant)
    assert broken in steps
    assert len(steps[broken]) <= 12

    outcome = check(variant, "--property", broken, status=1)["by_name"][broken]
    assert outcome["verdict"] == "violated"
    assert len(outcome["counterexample"]["steps"]) <= 25
