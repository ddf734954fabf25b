"""The prover's encoding and the explorer, stepped beside the generated code."""

import re

import pytest
from faults import plant
from harness import BASES, ROOT, VARIANTS, base_with_the_same_code, twin

pytestmark = pytest.mark.large


@pytest.mark.slow
@pytest.mark.parametrize("name", BASES)
def test_every_shipped_role_is_alike_in_random_runs(name):
    """`check` takes every transition beside the encoding, and CI checks each shipped model."""
    assert "explorer: alike" in twin(ROOT / "models" / f"{name}.yaml", 40)


@pytest.mark.variant
@pytest.mark.parametrize("name", [name for name in VARIANTS if not base_with_the_same_code(name)])
def test_every_role_of_a_variant_is_alike(name):
    assert "explorer: alike" in twin(ROOT / "models" / "variants" / f"{name}.yaml", 2)


@pytest.mark.compiles
def test_every_feature_of_the_language_is_alike():
    printed = twin(ROOT / "tests" / "support" / "features.yaml", 200)
    # One transition is there to be shadowed by another.
    assert re.findall(r"(\d+) of \d+ transitions", printed) == ["0", "0", "1"]


@pytest.mark.compiles
@pytest.mark.parametrize(
    ("model", "fault"),
    [("elcon", "the larger of two limits"), ("varta_easyblade", "the request is not clamped")],
)
def test_the_code_of_another_model_is_told_apart(model, fault):
    printed = twin(ROOT / "models" / f"{model}.yaml", 40, plant(model, fault)[0], status=1)
    assert re.search("only the node has|the encoding has 0 states", printed)
