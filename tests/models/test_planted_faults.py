import json

import pytest
from harness import chargewright, check
from planted_faults import CASES, plant


@pytest.mark.compiles
@pytest.mark.parametrize(("model", "fault"), CASES)
def test_a_planted_fault_is_caught_and_shrunk_by_test_and_by_check(model, fault):
    variant, broken = plant(model, fault)
    report = json.loads(chargewright("test", variant, "--seed", 1, "--json", status=1).stdout)
    steps = {failure["name"]: failure["steps"] for failure in report["failures"]}
    assert broken in steps
    assert len(steps[broken]) <= 12

    outcome = check(variant, "--property", broken, status=1)["by_name"][broken]
    assert outcome["verdict"] == "violated"
    assert len(outcome["counterexample"]["steps"]) <= 25
