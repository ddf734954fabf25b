"""Checks random models, and fails if two of Chargewright's tools contradict each other."""

import argparse
import os
import shutil
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from .contradictions import Trial


def try_seed(options: argparse.Namespace, seed: int) -> tuple[Counter[str], bool]:
    folder = options.results.resolve() / str(seed)
    environment = os.environ | {"CHARGEWRIGHT_CACHE": str(folder / "cache")}
    # The build's precompiled headers save a third of each compile.
    header = options.programs.resolve().parent / "CMakeFiles/msm_headers.dir/cmake_pch.hxx"
    if header.exists() and " " not in str(header):
        environment.setdefault("CHARGEWRIGHT_CXX", f"g++ -DBOOST_ALL_NO_LIB -include {header}")
    trial = Trial(options.programs.resolve(), folder, environment)
    files = trial.draw(seed)
    found = list(trial.contradictions())
    verdicts = trial.verdicts.copy()
    if found:
        print(f"seed {seed}, in {folder}:", *found, sep="\n  ", flush=True)
    if found and not options.as_they_are:
        trial.shrink(files, found[0])
    shutil.rmtree(folder / "cache" if found else folder, ignore_errors=True)
    return verdicts, bool(found)


def main() -> None:
    parser = argparse.ArgumentParser(prog="soundness", description=__doc__)
    parser.add_argument("--programs", type=Path, required=True, help="the build's bin folder")
    parser.add_argument("--results", type=Path, required=True, help="where failing models stay")
    parser.add_argument("--models", type=int, default=2000)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--as-they-are", action="store_true", help="do not shrink failing models")
    options = parser.parse_args()
    seeds = range(options.first, options.first + options.models)
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        results = list(pool.map(lambda seed: try_seed(options, seed), seeds))
    verdicts = sum((counts for counts, _ in results), Counter[str]())
    failed = sum(has_failed for _, has_failed in results)
    print(f"{len(results)} models, {failed} with a contradiction; verdicts: {dict(verdicts)}")
    raise SystemExit(1 if failed else 0)


if __name__ == "__main__":
    main()
