"""The authentication words, against Python's own CRC."""

import binascii
import random
import string

import pytest
from live_node import LiveNode


def word(first, second, seed):
    return binascii.crc_hqx((first + second).encode(), seed).to_bytes(2, "little").hex().upper()


def latest(node, identifier):
    return [frame[4:] for _, frame in node.log if frame.startswith(identifier)][-1]


def pairings(count):
    dice = random.Random(6)
    names = [
        "".join(dice.choices(string.ascii_uppercase + string.digits, k=8)) for _ in range(2 * count)
    ]
    return [
        (cid, bin_, dice.randrange(1 << 16))
        for cid, bin_ in zip(names[::2], names[1::2], strict=True)
    ]


def play_battery(charger, bin_, authentication):
    """48 V, 20 A allowed, and the FET closed."""
    for _ in range(30):
        charger.frame("1AB#" + bin_.encode().hex())
        charger.frame("1AA#002800000000" + authentication)
        charger.frame("2AA#324001400100D864")
        charger.frame("3AA#000000C000006401")
        charger.wait(100)


def play_charger(battery, cid, authentication):
    """48 V, and ready to charge."""
    for _ in range(30):
        battery.frame("196#" + cid.encode().hex())
        battery.frame(f"194#{authentication}000000C01081")
        battery.wait(100)


@pytest.mark.parametrize(("cid", "bin_", "seed"), pairings(12))
@pytest.mark.parametrize(
    "error", [0, 1, 0x8000], ids=["same seed", "seed off by one", "top bit wrong"]
)
def test_each_side_sends_its_word_and_takes_only_the_right_one(cid, bin_, seed, error):
    charger = LiveNode("exicom", "charger", cid=cid, seed=seed, voltage=48)
    play_battery(charger, bin_, word(bin_, cid, seed ^ error))
    assert latest(charger, "196") == cid.encode().hex().upper()
    assert latest(charger, "194")[:4] == word(cid, bin_, seed)
    assert charger["current_limit"] == ("0 A" if error else "20 A")

    battery = LiveNode("exicom", "battery", bin=bin_, seed=seed, voltage=48)
    play_charger(battery, cid, word(cid, bin_, seed ^ error))
    assert latest(battery, "1AA")[-4:] == word(bin_, cid, seed)
    assert battery["charge_fet"] == ("false" if error else "true")


def test_the_battery_is_silent_until_it_hears_a_charger_and_then_names_itself():
    battery = LiveNode("exicom", "battery")
    assert battery.wait(10_000) == []
    assert "1AB#3139433133303031" in battery.frame("196#4142434445464748")


@pytest.mark.parametrize(
    ("model", "volts", "status", "code"),
    [
        ("exicom", 48, "00", "00C0"),
        pytest.param("exicom_high_voltage", 72, "04", "0048", marks=pytest.mark.variant),
    ],
)
def test_the_high_voltage_bit_picks_the_scale(model, volts, status, code):
    battery = LiveNode(model, "battery", voltage=volts)
    battery.frame("196#4142434445464748")
    assert (latest(battery, "1AA")[:2], latest(battery, "3AA")[4:8]) == (status, code)
