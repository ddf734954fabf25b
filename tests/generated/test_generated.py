"""The committed output is fresh."""

from pathlib import Path

import pytest
from harness import ROOT, SHIPPED, chargewright


def files_in(folder):
    return {str(p.relative_to(folder)): p.read_bytes() for p in folder.rglob("*") if p.is_file()}


@pytest.mark.parametrize("name", SHIPPED)
def test_the_committed_output_is_fresh(name):
    assert chargewright("generate", name, "-o", "out").stderr == ""
    assert files_in(Path("out")) == files_in(ROOT / "generated" / name), "run make generate"


def test_every_generated_folder_has_a_model():
    assert sorted(path.name for path in (ROOT / "generated").iterdir()) == sorted(SHIPPED)
