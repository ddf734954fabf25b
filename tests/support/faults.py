"""The faults that each shipped model is tried with, from its file in tests/models/faults/.

`at_fault` says who has caused what goes wrong in each scenario, read off its steps. A frame that is
lost counts against its sender unless others are lost with it. An empty key is for a scenario in
which nothing goes wrong, or nothing that the bus shows: a restart that loses no frame, or a plug
that is pulled as the capture ends.

`unlike_ours` has the scenarios with no fault in which a device is forged, or has a value that no frame
shows. A replay of those rightly differs.

`node_ids` has the start-up values of the scenario that moves the node IDs.

`planted` has changes to the model's text, each with the property that must catch it.
"""

import pytest
import yaml
from harness import ROOT, write, write_model

FILES = {
    path.stem: yaml.safe_load(path.read_bytes())
    for path in sorted((ROOT / "tests" / "models" / "faults").glob("*.yaml"))
}
AT_FAULT = {model: faults["at_fault"] for model, faults in FILES.items()}
UNLIKE_OURS = {model: faults.get("unlike_ours", "").split() for model, faults in FILES.items()}
NODE_IDS = {model: faults["node_ids"] for model, faults in FILES.items() if "node_ids" in faults}

# CI plants each model's first fault, and `make test-all` the others.
PLANTED = [
    pytest.param(model, fault, marks=[pytest.mark.slow] if place > 0 else [])
    for model, faults in FILES.items()
    for place, fault in enumerate(faults["planted"])
]


def plant(model, fault):
    """Gives a variant that has the fault, and the property that must catch it."""
    change = FILES[model]["planted"][fault]
    text = (ROOT / "models" / f"{model}.yaml").read_text()
    assert text.count(change["old"]) == 1
    for other in (ROOT / "models").glob("*.yaml"):
        write(other.name, other.read_text())
    write("base.yaml", text.replace(change["old"], change["new"]))
    return write_model("faulty", "extends: base.yaml"), change["breaks"]
