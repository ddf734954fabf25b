"""What the benchmarks share."""

import subprocess
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

ROUNDS = 5


@dataclass(frozen=True)
class Row:
    work: str
    ours: str
    peer: str
    target: str
    met: bool


def run(*arguments: str | Path, folder: Path, statuses: Sequence[int] = (0,)) -> str:
    result = subprocess.run(arguments, cwd=folder, capture_output=True, text=True, check=False)
    if result.returncode not in statuses:
        raise SystemExit(f"{arguments[0]} failed:\n{result.stdout}{result.stderr}")
    return result.stdout


def best_times(*works: Callable[[], object]) -> list[float]:
    """In seconds. They take turns, so that a busy machine slows all alike."""
    best = [float("inf")] * len(works)
    for _ in range(ROUNDS):
        for index, work in enumerate(works):
            start = time.perf_counter()
            work()
            best[index] = min(best[index], time.perf_counter() - start)
    return best
