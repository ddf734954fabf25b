"""Runs the command as a user would."""

import fcntl
import json
import os
import subprocess
import textwrap
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BUILD = (ROOT / os.environ.get("CHARGEWRIGHT_BUILD", "build")).resolve()
COMMAND = BUILD / "bin" / "chargewright"
STRICT = ["-Wall", "-Wextra", "-Wpedantic", "-Wshadow", "-Wconversion", "-Werror"]


def precompiled_headers():
    """The build's own save a third of each compile."""
    header = BUILD / "CMakeFiles" / "msm_headers.dir" / "cmake_pch.hxx"
    return [] if " " in str(header) else ["-DBOOST_ALL_NO_LIB", "-include", str(header)]


ENVIRONMENT = {
    **os.environ,
    "CHARGEWRIGHT_CACHE": str(BUILD / "test-cache"),
    "CHARGEWRIGHT_CXX": " ".join(["g++", *STRICT, *precompiled_headers()]),
    "CHARGEWRIGHT_CROSS_FLAGS": " ".join(STRICT),
}

BASES = sorted(path.stem for path in (ROOT / "models").glob("*.yaml"))
VARIANTS = sorted(path.stem for path in (ROOT / "models" / "variants").glob("*.yaml"))
SHIPPED = BASES + VARIANTS
RUNNABLE = BASES + [pytest.param(name, marks=pytest.mark.variant) for name in VARIANTS]


def chargewright(*arguments, status=0, env=None, timeout=600):
    """Fails the test unless the command ends with `status`. None takes any."""
    result = subprocess.run(
        [COMMAND, *map(str, arguments)],
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        errors="replace",
        timeout=timeout,
        env=ENVIRONMENT | (env or {}),
    )
    assert status in (None, result.returncode), result.stdout + result.stderr
    return result


def twin(model, runs, *model_of_the_code, status=0):
    """Holds the prover's encoding and the explorer against the generated code."""
    arguments = [BUILD / "bin" / "twin_driver", model, str(runs), *model_of_the_code]
    result = subprocess.run(arguments, capture_output=True, text=True, env=ENVIRONMENT)
    assert result.returncode == status, result.stdout + result.stderr
    return result.stdout


def check(model, *flags, status):
    """The JSON report, with every property and check under "by_name" as well."""
    report = json.loads(chargewright("check", model, "--json", *flags, status=status).stdout)
    return report | {
        "by_name": {each["name"]: each for each in report["properties"] + report["checks"]}
    }


def firmware(model, role, board="nucleo_f072rb"):
    """Gives the ELF. It is built once for all tests of a run."""
    folder = Path.cwd().parents[1 if "PYTEST_XDIST_WORKER" not in os.environ else 2] / "firmware"
    elf = folder / f"{Path(model).stem}-{role}-{Path(board).stem}" / "image.elf"
    elf.parent.mkdir(parents=True, exist_ok=True)
    with elf.with_suffix(".lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not elf.exists():
            chargewright("firmware", model, "--role", role, "--board", board, "-o", elf.parent)
            next(elf.parent.glob("*.elf")).rename(elf)
    return elf


def tool(*arguments, stdin=None):
    result = subprocess.run(list(map(str, arguments)), capture_output=True, text=True, input=stdin)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def write(path, text):
    path = Path(path)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(textwrap.dedent(text).lstrip("\n"), encoding="utf-8")
    return path


def write_model(name, body):
    """JSON is YAML, so `body` may be a dictionary."""
    if isinstance(body, dict):
        model = {"format": 1, "name": name, **body}
        return write(f"{name}.yaml", json.dumps(model, indent=1, ensure_ascii=False))
    return write(f"{name}.yaml", f"format: 1\nname: {name}\n{textwrap.dedent(body)}")


def describe(model):
    return json.loads(chargewright("export", "json", model).stdout)


def build_program(source, *folders):
    """Compiles a program against the runtime and generated code."""
    includes = [f"-I{folder}" for folder in (ROOT / "runtime", *folders)]
    tool("g++", "-std=c++17", *STRICT, *includes, source, "-o", "program")
    return Path("program").resolve()


def sample(name):
    folder = os.environ.get("CHARGEWRIGHT_SAMPLES")
    if not folder:
        pytest.skip("CHARGEWRIGHT_SAMPLES is not set")
    return Path(folder) / name
