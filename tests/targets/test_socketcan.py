"""`run` on a real vcan interface, in a kernel of the test's own: user-mode Linux."""

import json
import os
import shlex
import subprocess
from pathlib import Path

import can
import pytest
from harness import COMMAND, write

SCRIPT = """
    #!/bin/sh
    export PATH=/usr/sbin:/usr/bin:/sbin:/bin
    mount -t proc proc /proc
    mount -t hostfs none /mnt -o {folder}
    cd /mnt
    for module in can can-raw can-dev vcan; do insmod "$(find /usr/lib/uml/modules -name $module.ko | head -n 1)"; done
    run() {{ exec {command} run volvo_dccs48 --bus socketcan:vcan0 --plant --set plugged_in=true --role "$@" </dev/null; }}
    await() {{ for _ in $(seq 600); do tail -n 1 "$1" | grep -q "$2" && return; sleep 0.05; done; }}

    (run machine) 2>missing.txt
    ip link add vcan0 type vcan
    (run machine) 2>down.txt
    ip link set vcan0 up

    candump -L vcan0 >candump.log &
    run charger >charger.jsonl 2>charger.txt &
    charger=$!
    run machine >machine.jsonl &
    machine=$!
    await charger.jsonl '"current_limit": 300'
    sleep 0.5
    kill -KILL $machine
    await charger.jsonl '"error"'
    ip link set vcan0 down
    wait $charger
    echo $? >charger.status

    ip link set vcan0 up
    run charger >off.jsonl 2>off.txt &
    await off.jsonl bootup
    cansend vcan0 20000040#0000000000000000
    wait $!
    sync
    echo o >/proc/sysrq-trigger
    sleep 10
"""


@pytest.mark.large
def test_two_processes_charge_over_vcan_and_one_goes_safe_when_the_other_dies(tmp_path):
    script = write(
        tmp_path / "init",
        SCRIPT.format(folder=shlex.quote(str(Path.cwd())), command=shlex.quote(str(COMMAND))),
    )
    script.chmod(0o755)
    kernel = f"linux.uml mem=256M rootfstype=hostfs rootflags=/ ro init={script} con=null con0=null,fd:1 uml_dir={tmp_path}"
    console = subprocess.run(
        kernel.split(),
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        timeout=300,
        start_new_session=True,
        env=os.environ | {"TMPDIR": str(tmp_path)},
    )
    assert Path("charger.status").exists(), console.stdout + console.stderr

    assert "sudo ip link add vcan0 type vcan" in Path("missing.txt").read_text()
    assert "sudo ip link set vcan0 up" in Path("down.txt").read_text()
    with can.LogReader(Path("candump.log")) as log:
        assert {(frame.arbitration_id, frame.is_extended_id) for frame in log} == {
            (0x701, True),
            (0x702, True),
            (0x801, True),
            (0x802, True),
        }
    lines = [json.loads(line) for line in Path("charger.jsonl").read_text().splitlines()]
    assert [(line["states"], line["outputs"]["enable"]) for line in lines[-3:]] == [
        (["charging"], True),
        (["error"], False),
        ([], False),
    ]
    assert "is lost" in lines[-1]["stopped"]
    assert Path("charger.status").read_text() == "1\n"
    assert "bus-off" in json.loads(Path("off.jsonl").read_text().splitlines()[-1])["stopped"]
