"""J1939 transfers, counters, checksums, arrays and BCD in captures, typed frames and DBC files."""

from decimal import Decimal
from pathlib import Path

import cantools
import pytest
from captures import audit, candump, decode, replay
from harness import ROOT, chargewright, describe, sample, write_model

TARGET = ROOT / "tests/codegen/cases/target.yaml"
ADDITIONS = ROOT / "tests/support/additions.yaml"

# Twelve cells of 3.6 V, from F4h to 56h, as J1939-21 lays the frames out.
RTS, CTS, ACK = (
    "1CEC56F4#10180004FF001500",
    "1CECF456#110401FFFF001500",
    "1CECF456#13180004FF001500",
)
PACKETS = [
    "1CEB56F4#01100E100E100E10",
    "1CEB56F4#020E100E100E100E",
    "1CEB56F4#03100E100E100E10",
    "1CEB56F4#040E100EFFFFFFFF",
]


def capture(*frames):
    return candump([(1 + i / 100, f"can0 {frame}") for i, frame in enumerate(frames)])


def transfers(model, log):
    return [frame for frame in decode(model, log)[0] if frame.get("kind") == "transfer"]


@pytest.fixture
def session():
    """Five seconds of the two roles, as (time, "can0 ID#DATA")."""
    steps = {"steps": [{"wait": "5 s"}]}
    model = write_model("target", {"extends": str(TARGET), "scenarios": {"short": steps}})
    chargewright("sim", model, "--scenario", "short", "--log", "sim.log")
    lines = [line.split(" ", 1) for line in Path("sim.log").read_text().splitlines()]
    return model, [(float(time.strip("()")), rest) for time, rest in lines]


@pytest.mark.parametrize(
    "frames",
    [
        [RTS, CTS, *PACKETS, ACK],
        [RTS, CTS, *PACKETS[:2], PACKETS[1], *PACKETS[2:]],
        [RTS, CTS, PACKETS[0], *PACKETS[2:], "1CECF456#110302FFFF001500", *PACKETS[1:]],
        ["18" + frame[2:] for frame in (RTS, CTS, *PACKETS)],
    ],
    ids=["plain", "repeated packet", "asked for again", "other priority"],
)
def test_a_transfer_is_decoded_whole(frames):
    (whole,) = transfers(TARGET, capture(*frames))
    assert whole["message"] == "cells"
    assert whole["signals"] == {f"voltage[{i}]": 3600 for i in range(12)}


@pytest.mark.parametrize(
    ("frames", "said"),
    [
        ([RTS, CTS, PACKETS[0], PACKETS[2], RTS], "packet 3 comes in place of 2"),
        ([RTS, "1CECF456#FF02FFFFFF001500"], "its receiver aborts it: no resources"),
        (["1CEC56F4#10180009FF001500"], "24 bytes in 9 packets"),
    ],
)
def test_a_broken_transfer_gives_no_value_and_says_why(frames, said):
    (broken,) = transfers(TARGET, capture(*frames))
    assert broken["signals"] == {}
    assert said in broken["note"]


def test_each_transfer_of_a_real_gbt_charge_is_put_together():
    signals = {"voltage": {"byte": 0, "type": "u16", "scale": "0.1 V"}}
    group = {"pgn": 0x1100, "priority": 7, "source": 0xF4, "destination": 0x56}
    status = {"j1939": group, "from": "bms", "length": 9, "signals": signals}
    model = write_model("real", {"bitrate": "250 kbit/s", "messages": {"bcs": status}})
    frames, _ = decode(model, sample("logs/gbt27930_whole_charge.log"))
    expected = [
        Decimal(int.from_bytes(bytes.fromhex(first["data"])[1:3], "little")) / 10
        for opening, first in transport_pairs(frames)
        if opening["data"].endswith("001100")
    ]
    assert len(expected) > 100
    assert [each["signals"]["voltage"] for each in frames if each["message"] == "bcs"] == expected


def transport_pairs(frames):
    """Each request to send, with the packet that comes next."""
    sent = [each for each in frames if each["id"] in (0x1CEC56F4, 0x1CEB56F4)]
    return [
        (opening, first)
        for opening, first in zip(sent, sent[1:], strict=False)
        if opening["id"] == 0x1CEC56F4 and first["id"] == 0x1CEB56F4
    ]


def test_encode_gives_the_senders_frames_of_a_transfer():
    assert chargewright("encode", TARGET, "cells", "voltage=3.6V").stdout.split() == [RTS, *PACKETS]


def test_encode_fills_in_the_checksum_and_decode_checks_it_and_the_counter():
    assert chargewright("encode", ADDITIONS, "request", "current=10", "alive=2").stdout == (
        "201#6400000000000266\n"
    )
    log = capture(*(f"201#640000000000{end}" for end in ("0266", "0266", "0300", "0367", "096D")))
    assert [frame.get("note") for frame in decode(ADDITIONS, log)[0]] == [
        None,
        "its counter stays at 2",
        "its checksum is 0x00, and must be 0x67",
        None,
        "its counter jumps from 3 to 9",
    ]


def test_bcd_and_a_range_of_lengths_are_decoded():
    frames, _ = decode(ADDITIONS, capture("300#232620", "300#09", "300#1A"))
    assert [frame["signals"] for frame in frames[:2]] == [{"hour": 23, "year": 2026}, {"hour": 9}]
    assert [frame.get("note") for frame in frames[:2]] == [None, None]
    assert frames[2]["invalid"] == ["hour"]


@pytest.mark.compiles
def test_a_sound_session_has_no_finding_and_each_role_replays_alike(session):
    model, frames = session
    assert audit(model, candump(frames))["findings"] == []
    for role, inputs in [("pack", []), ("charger", ["--set", "permit=true"])]:
        assert replay(model, candump(frames), role, *inputs)["differences"] == []


@pytest.mark.compiles
def test_audit_blames_the_side_that_spoils_a_frame_or_a_transfer(session):
    model, frames = session

    def found(start, change):
        place = [i for i, (_, rest) in enumerate(frames) if rest.split()[1].startswith(start)][2]
        time, rest = frames[place]
        changed = [(time, each) for each in change(rest)]
        report = audit(model, candump(frames[:place] + changed + frames[place + 1 :]))
        return {(each["kind"], each["side"]) for each in report["findings"]}

    assert found("1806E5F4", lambda rest: [rest.replace("#FA", "#FB")]) == {("checksum", "pack")}
    assert found("1806E5F4", lambda rest: [rest, rest]) == {("counter", "pack")}
    assert found("1CECF456#11", lambda rest: [rest[:-16] + "FF02FFFFFF001500"]) == {
        ("transfer", "charger")
    }
    assert found("1CEC56F4#10", lambda rest: [rest.replace("180004", "180009")]) == {
        ("transfer", "pack")
    }
    moved = [(time, rest.replace("1806E5F4", "1806E7F4")) for time, rest in frames]
    assert audit(model, candump(moved))["known_frames"] < len(frames)
    report = audit(model, candump(moved), "--config", "charger.address=0xE7")
    assert (report["known_frames"], report["findings"]) == (len(frames), [])


@pytest.mark.parametrize("model", [TARGET, ADDITIONS], ids=lambda path: path.stem)
def test_the_dbc_keeps_every_addition_through_an_import(model):
    chargewright("export", "dbc", model, "-o", "first.dbc")
    assert chargewright("import", "first.dbc", "-o", "again.yaml").stderr == ""
    keys = ("j1939", "shortest_length", "fill", "length")
    again = describe("again.yaml")["messages"]
    assert len(again) == 3
    for old, new in zip(describe(model)["messages"], again, strict=False):
        assert [old.get(key) for key in keys] == [new.get(key) for key in keys]
        for key in ("counter", "checksum", "bcd"):
            assert [each.get(key) for each in old["signals"]] == [
                each.get(key) for each in new["signals"]
            ]


def test_cantools_reads_a_long_message_from_the_dbc_and_so_does_decode():
    chargewright("export", "dbc", TARGET, "-o", "target.dbc")
    cells = cantools.database.load_file("target.dbc", strict=True).get_message_by_name("cells")
    assert (cells.protocol, cells.frame_id) == ("j1939", 0x1C1556F4)
    (whole,) = transfers("target.dbc", capture(RTS, CTS, *PACKETS, ACK))
    assert whole["signals"] == cells.decode(bytes.fromhex("100E" * 12))
