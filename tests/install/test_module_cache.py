"""The cache of compiled models, when commands meet in it or are killed."""

import os
import signal
import subprocess
import time
from pathlib import Path

import pytest
from harness import COMMAND, ENVIRONMENT, chargewright, write, write_model

pytestmark = pytest.mark.compiles

MODEL = """
    bitrate: 1 Mbit/s
    roles: {it: {outputs: {x: {type: bool, safe: false, value: true}}}}
    scenarios: {once: {steps: [expect: it.x]}}
"""

# A compiler that writes the start of its output, and goes on only once it is told to.
HALTING = """
    #!/bin/sh
    for output; do :; done
    printf '\\177ELF' > "$output"
    touch "halted-$PPID"
    until [ -e "go-$PPID" ]; do sleep 0.05; done
    exec "$@"
"""
CACHE = Path("a cache")


@pytest.fixture
def env():
    write_model("mine", MODEL)
    write("halting", HALTING).chmod(0o755)
    compiler = "./halting " + ENVIRONMENT["CHARGEWRIGHT_CXX"]
    return {"CHARGEWRIGHT_CACHE": str(CACHE.absolute()), "CHARGEWRIGHT_CXX": compiler}


@pytest.fixture
def halted(env):
    """Starts a command, and waits until its compiler is half way through a file."""
    started = []

    def start():
        command = subprocess.Popen(
            [COMMAND, "sim", "mine.yaml"],
            env=ENVIRONMENT | env,
            stdout=subprocess.PIPE,
            text=True,
            start_new_session=True,
        )
        started.append(command)
        while not Path(f"halted-{command.pid}").exists():
            assert command.poll() is None
            time.sleep(0.05)
        return command

    yield start
    for command in started:
        if command.poll() is None:
            kill(command)


def kill(command):
    os.killpg(command.pid, signal.SIGKILL)
    command.communicate()


def finish(command):
    Path(f"go-{command.pid}").touch()
    assert "passed: 1 expectation" in command.communicate()[0]


def scratch_folders():
    return {path.name for path in CACHE.iterdir() if path.is_dir()}


def test_nothing_half_written_is_ever_taken_from_the_cache(env, halted):
    kill(halted())
    assert not [path for path in CACHE.iterdir() if path.suffix in (".o", ".so")]
    (left,) = scratch_folders()
    (CACHE / "chargewright-theirs").mkdir()
    two_days_ago = time.time() - 2 * 24 * 3600
    for name in (left, "chargewright-theirs"):
        os.utime(CACHE / name, (two_days_ago, two_days_ago))

    # The second is under way while the first fills the cache, and then replaces its files.
    first, second = halted(), halted()
    finish(first)
    finish(second)
    assert scratch_folders() == {"chargewright-theirs"}
    assert chargewright("sim", "mine.yaml", env=env).stderr == ""

    # A disk may still lose what it was given.
    write("halting", '#!/bin/sh\nexec "$@"\n')
    for path in CACHE.glob("*.*o"):
        path.write_bytes(b"\x7fELF\x02\x01\x01" + bytes(100))
    result = chargewright("sim", "mine.yaml", env=env)
    assert "compiling mine (3 files)" in result.stderr
    assert "passed: 1 expectation" in result.stdout
