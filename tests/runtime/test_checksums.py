"""Checksums of frames, against the catalogue's check values and Python's own CRCs."""

import binascii
import zlib

import pytest
from harness import write_model
from live_node import LiveNode

pytestmark = pytest.mark.compiles

# By name: the width, the polynomial, the initial value, the final XOR, whether it is reflected,
# and the published check value, which is the CRC of "123456789".
CATALOGUE = {
    "sae_j1850": (8, 0x1D, 0xFF, 0xFF, False, 0x4B),
    "autosar": (8, 0x2F, 0xFF, 0xFF, False, 0xDF),
    "smbus": (8, 0x07, 0, 0, False, 0xF4),
    "maxim_dow": (8, 0x31, 0, 0, True, 0xA1),
    "can": (15, 0x4599, 0, 0, False, 0x059E),
    "ibm_3740": (16, 0x1021, 0xFFFF, 0, False, 0x29B1),
    "modbus": (16, 0x8005, 0xFFFF, 0, True, 0x4B37),
    "riello": (16, 0x1021, 0xB2AA, 0, True, 0x63D0),
    "openpgp": (24, 0x864CFB, 0xB704CE, 0, False, 0x21CF02),
    "iso_hdlc": (32, 0x04C11DB7, 0xFFFFFFFF, 0xFFFFFFFF, True, 0xCBF43926),
}
DIGITS = b"123456789"


def crc(name):
    keys = ("polynomial", "initial", "final_xor", "reflected")
    return {"crc": dict(zip(keys, CATALOGUE[name][1:], strict=False))}


# By name: the width, the checksum's keys, and its value. Each frame begins with "1234".
REST = {"bytes": [[0, 3]], "constant": list(DIGITS[4:])}
CHECKSUMS = {name: (row[0], crc(name) | REST, row[-1]) for name, row in CATALOGUE.items()} | {
    "plain_sum": (8, "sum", sum(b"1234\xff\xff\xff") % 256),
    "plain_xor": (8, "xor", 0x31 ^ 0x32 ^ 0x33 ^ 0x34 ^ 0xFF),
    "wide_sum": (16, {"sum": {"initial": 5, "final_xor": 0xFFFF}} | REST, 0xFFFF ^ sum(DIGITS) + 5),
    "short_id": (
        16,
        crc("ibm_3740") | {"id": "big", "bytes": [3, [0, 1]]},
        binascii.crc_hqx(b"\x01\x0d412", 0xFFFF),
    ),
    "long_id": (32, crc("iso_hdlc") | {"id": "little"}, zlib.crc32(b"\x0e\x01\x00\x001234")),
}
IDS = {name: 0x100 + place for place, name in enumerate(CHECKSUMS)}


def model():
    messages = {
        name: {
            "id": IDS[name],
            "extended": name == "long_id",
            "from": "a",
            "every": "1 s",
            "fill": 0xFF,
            "signals": {
                "digits": {"byte": 0, "type": "text", "length": 4},
                "check": {"byte": 4, "type": f"u{width}", "checksum": keys},
            },
        }
        for name, (width, keys, _) in CHECKSUMS.items()
    }
    heard = {
        name + "_heard": {"type": "bool", "safe": False, "value": f"not silent({name}, 1 s)"}
        for name in messages
    }
    roles = {
        "a": {"sends": {name: {"digits": "'1234'"} for name in messages}},
        "b": {"outputs": heard},
    }
    body = {"engine": "portable", "bitrate": "1 Mbit/s", "messages": messages, "roles": roles}
    return write_model("checksums", body)


def frame_of(name, flipped=0):
    width, _, value = CHECKSUMS[name]
    tail = 0xFFFFFFFF << width & 0xFFFFFFFF | value
    data = (int.from_bytes(b"1234", "little") | tail << 32) ^ flipped
    digits = 8 if name == "long_id" else 3
    return f"{IDS[name]:0{digits}X}#{data.to_bytes(8, 'little').hex().upper()}"


def test_the_sender_fills_in_the_published_values():
    assert LiveNode(model(), "a").wait(0) == [frame_of(name) for name in CHECKSUMS]


def test_a_frame_with_one_wrong_bit_feeds_no_timeout():
    node = LiveNode(model(), "b")
    for name, (width, _, _) in CHECKSUMS.items():
        for bit in (0, 15, 31, 32, 31 + width):
            node.frame(frame_of(name, flipped=1 << bit))
        assert node[name + "_heard"] == "false"
        node.frame(frame_of(name))
        assert node[name + "_heard"] == "true"
