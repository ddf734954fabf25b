"""Slips in a `canopen` block."""

import pytest
from harness import chargewright, write_model

SOUND = """
    bitrate: 125 kbit/s
    roles:
      pack:
        canopen:
          node_id: 1
          heartbeat: 1 s
          objects:
            volts: {index: 0x2000, type: u16, scale: 0.1 V, access: ro, source: input}
            total: {index: 0x2001, type: u64, access: rw}
          tpdos:
            report: {number: 1, every: 200 ms, map: [volts]}
      charger:
        canopen:
          node_id: 10
          peers: {pack: {}}
          objects:
            seen: {index: 0x2000, type: u16, scale: 0.10 V, access: rw}
          rpdos:
            report: {number: 1, map: [seen]}
        sdo: [read: pack.volts]
"""


def test_the_sound_model_draws_no_diagnostic():
    assert chargewright("lint", write_model("m", SOUND)).stderr == ""


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("node_id: 10", "node_id: 128", "1 to 127"),
        ("node_id: 10", "node_id: 1", "the same ID"),
        ("heartbeat: 1 s", "heartbeat: 70 s", "65535 ms"),
        ("index: 0x2001", "index: 0x2000", "both at 2000h:00"),
        ("index: 0x2001", "index: 0x1800", "kept for data types or PDOs"),
        ("type: u64", "type: u12", "whole bytes"),
        ("type: u64", "type: octets", "add 'source: data'"),
        ("type: u64", "type: octets, source: data, length: 1, default: 0A0B", "more than 1 byte"),
        ("type: u64", "type: domain, source: data, length: 4, default: xyz", "not bytes"),
        ("type: u64", "type: u64, float: {low: 0}", "cannot keep a float's limits"),
        ("type: u64", "type: u64, subindex: 1", "no record at 2001h"),
        ("type: u64", "type: u64, known_as: a ;b", "an EDS cannot hold"),
        ("type: u64", "type: u64, eds: {DefaultValue: 7}", "does not have this DefaultValue"),
        ("type: u64", "type: u64, eds: {DataType: 1}", "does not fit the object"),
        ("type: u64", "type: u64, eds: {AccessType: ro}", "the model itself gives"),
        ("0.10 V, access: rw", "0.1 V, access: rw, source: data", "no PDO carries"),
        ("every: 200 ms", "transmission_type: 1", "needs SYNC"),
        ("heartbeat: 1 s", "listing: {revison: {}}", "did you mean 'revision'?"),
        ("heartbeat: 1 s", "listing: {total: {}}", "not a service's number"),
        ("heartbeat: 1 s", "listing: {revision: {default: 1}}", "whose service gives"),
        ("heartbeat: 1 s", "eds: {Deviceinfo: {}}", "did you mean 'DeviceInfo'?"),
        ("map: [volts]", "map: [volts, total]", "take 10 bytes"),
        ("map: [volts]", "map: [volt]", "did you mean 'volts'?"),
        ("every: 200 ms", "cob_id: 0x601", "kept for other services"),
        ("0.10 V, access: rw", "0.1 V, access: ro", "cannot carry 'seen'"),
        ("0.10 V", "0.01 V", "the same place, type and scale"),
        ("read: pack.volts", "{write: pack.volts, value: 1 V}", "its access is ro"),
        ("          peers: {pack: {}}\n", "", "list it under 'peers'"),
        (
            "sdo: [read: pack.volts]",
            "entry: {set: {nmt_state: stopped}}",
            "a CANopen service keeps",
        ),
    ],
)
def test_a_slip_is_named(old, new, cause):
    assert SOUND.count(old) == 1
    assert cause in chargewright("lint", write_model("m", SOUND.replace(old, new)), status=2).stderr
