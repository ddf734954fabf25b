"""The explorer beside SPIN, on one protocol that is written for each."""

import json
import re
import shutil
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from .measure import Row, best_times, run

MODEL = Path(__file__).with_name("stop_and_wait.yaml")
PROMELA = MODEL.with_suffix(".pml")

# In the order of the Promela's PROPERTY, each with its verdict if the assertion fails.
PROPERTIES = {
    "stops_in_time": "violated",
    "stops_sooner": "violated",
    "can_cool_while_charging": "holds",
}


@dataclass(frozen=True)
class Answer:
    states: int
    verdicts: dict[str, str]


def explore(command: Path, folder: Path) -> Answer:
    only = [f"--property={name}" for name in PROPERTIES]
    flags = ["--budget=unlimited", "--without=delay,one-sided", "--window=1h", "--json", *only]
    report = json.loads(run(command, "check", MODEL, *flags, folder=folder, statuses=(0, 1)))
    verdicts = {each["name"]: each["verdict"] for each in report["properties"]}
    return Answer(report["exploration"]["states"], verdicts)


def build_verifier(folder: Path, number: int, *flags: str) -> list[str]:
    """Gives its command line."""
    shutil.copy(PROMELA, folder)
    run("spin", f"-DPROPERTY={number}", "-a", PROMELA.name, folder=folder)
    name = f"pan{number}{''.join(flags)}"
    run(
        "gcc",
        "-O2",
        "-w",
        "-DSAFETY",
        "-DNOFAIR",
        "-DNOBOUNDCHECK",
        *flags,
        "-o",
        name,
        "pan.c",
        folder=folder,
    )
    return [f"./{name}", "-w22", "-m2000000", "-n"]


def ask_spin(folder: Path) -> Answer:
    states, verdicts = 0, {}
    for number, (name, if_it_fails) in enumerate(PROPERTIES.items()):
        printed = run(*build_verifier(folder, number), folder=folder)
        if "max search depth too small" in printed:
            raise SystemExit("SPIN's search was cut short")
        otherwise = "holds" if if_it_fails == "violated" else "violated"
        verdicts[name] = if_it_fails if "pan:1: assertion violated" in printed else otherwise
        states = max(states, *map(int, re.findall(r"(\d+) states, stored", printed)))
    return Answer(states, verdicts)


def rows(command: Path, folder: Path) -> list[Row]:
    ours, theirs = explore(command, folder), ask_spin(folder)
    if ours != theirs:
        raise SystemExit(f"the explorer finds {ours}, and SPIN finds {theirs}")
    verifiers = [build_verifier(folder, 0), build_verifier(folder, 0, "-DBFS")]
    own_time, *spin_times = best_times(
        partial(explore, command, folder), *(partial(run, *pan, folder=folder) for pan in verifiers)
    )
    spin_time = min(spin_times)
    return [
        Row(
            f"Exploring {ours.states:,} states",
            f"{own_time:.2f} s",
            f"SPIN {spin_time:.2f} s",
            "at most its time",
            own_time <= spin_time,
        )
    ]
