"""Changes models mechanically, and counts how many of the changes `chargewright check` catches."""

import argparse
import json
import os
import subprocess
import sys
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import yaml

from .mutations import Mutation, mutations_of

TARGET = 0.97
OUTCOMES = {0: "survived", 1: "caught", 2: "refused", 3: "inconclusive"}


def read_model(path: Path) -> dict[str, Any]:
    """Every scalar but null stays text, and aliases are spelled out. Scenarios are left out."""
    tree = yaml.load(path.read_bytes(), Loader=yaml.BaseLoader)
    model: dict[str, Any] = json.loads(json.dumps(tree).replace(': "null"', ": null"))
    return {key: value for key, value in model.items() if key != "scenarios"}


def base_of(path: Path) -> Path:
    """The file that has the roles. A variant is checked with its base changed."""
    base = read_model(path).get("extends")
    return base_of((path.parent / base).resolve()) if base else path.resolve()


def outcome_of(command: Path, path: Path, model: dict[str, Any]) -> str:
    base = base_of(path)
    root = Path(os.path.commonpath([base.parent, path.resolve().parent]))
    with tempfile.TemporaryDirectory() as folder:
        for file in {*base.parent.glob("*.yaml"), path.resolve()}:
            copy = folder / file.relative_to(root)
            copy.parent.mkdir(parents=True, exist_ok=True)
            copy.write_bytes(
                json.dumps(model, indent=1).encode() if file == base else file.read_bytes()
            )
        checked = path.resolve().relative_to(root)
        flags = ["--fail-fast", "--time", "2min", "--engine", "portable"]
        arguments = [str(command), "check", str(checked), *flags]
        result = subprocess.run(arguments, cwd=folder, capture_output=True, text=True, check=False)
    if result.returncode not in OUTCOMES or (
        result.returncode == 2 and ".yaml:" not in result.stderr
    ):
        raise SystemExit(f"check failed on a mutant of {path}:\n{result.stderr}")
    return OUTCOMES[result.returncode]


def try_mutants(command: Path, path: Path, known: dict[str, str]) -> dict[str, str]:
    """Gives the outcome of each. Those that are `known` are not tried."""
    model = read_model(base_of(path))
    if outcome_of(command, path, model) != "survived":
        raise SystemExit(f"{path} does not pass check as it stands")

    def outcome(mutation: Mutation) -> tuple[str, str]:
        name = str(mutation)
        found = known.get(name) or outcome_of(command, path, mutation.applied_to(model))
        if found in ("survived", "inconclusive"):
            print(f"{path.stem}: {found}: {name}", flush=True)
        return name, found

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return dict(pool.map(outcome, mutations_of(model)))


def print_row(name: str, counts: Counter[str]) -> float:
    """A mutant that is no valid model is not counted. Every other is taken to change behaviour."""
    valid = counts.total() - counts["refused"]
    share = counts["caught"] / max(valid, 1)
    print(f"{name:20} {counts['refused']:8} {valid:8} {counts['caught']:8} {share:8.1%}")
    return share


def main() -> int:
    parser = argparse.ArgumentParser(prog="mutants", description=__doc__)
    parser.add_argument("models", nargs="+", type=Path)
    parser.add_argument("--command", type=Path, required=True, help="the chargewright to run")
    parser.add_argument("--results", type=Path, required=True, help="a folder for the outcomes")
    parser.add_argument("--again", action="store_true", help="try only those not caught last time")
    options = parser.parse_args()
    options.results.mkdir(parents=True, exist_ok=True)
    counts = {}
    for path in options.models:
        record = options.results / f"{path.stem}.json"
        earlier = json.loads(record.read_text()) if options.again and record.exists() else {}
        known = {name: was for name, was in earlier.items() if was in ("caught", "refused")}
        outcomes = try_mutants(options.command.resolve(), path, known)
        draft = record.with_suffix(".new")
        draft.write_text(json.dumps(outcomes, indent=1))
        draft.replace(record)
        counts[path.stem] = Counter(outcomes.values())
    print(f"\n{'model':20} {'refused':>8} {'valid':>8} {'caught':>8} {'share':>8}")
    for name, of_model in counts.items():
        print_row(name, of_model)
    return 0 if print_row("all", sum(counts.values(), Counter())) >= TARGET else 1


if __name__ == "__main__":
    sys.exit(main())
