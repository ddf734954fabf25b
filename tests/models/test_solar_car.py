"""The charger board, at each boundary of SAE J1772 and of its proximity bands."""

import pytest
from live_node import LiveNode


@pytest.mark.parametrize(
    ("duty", "amperes"),
    [
        (0, 0),
        (9.4, 0),
        (9.5, 6),
        (9.9, 6),
        (10, 6),
        (10.2, 6.1),
        (50, 30),
        (85, 51),
        (85.1, 52.7),
        (90, 65),
        (96, 80),
        (96.1, 80),
        (96.5, 80),
        (96.6, 0),
        (100, 0),
    ],
)
def test_the_pilots_duty_cycle_gives_the_ac_limit(duty, amperes):
    assert LiveNode("solar_car", "board", pilot_duty=duty)["ac_limit"] == f"{amperes} A"


def test_the_dc_limit_carries_the_same_power():
    # 9 A * 208 V * 90 % / 135 V = 12.48 A
    assert LiveNode("solar_car", "board", pilot_duty=15)["link_allowed_current"] == "12.4 A"


@pytest.mark.parametrize(
    ("low", "high", "plug"),
    [(754, 1116, "latched"), (1459, 1938, "pressed"), (2233, 2631, "unplugged")],
)
def test_each_band_of_the_proximity_pin_ends_where_it_should(low, high, plug):
    seen = [
        LiveNode("solar_car", "board", proximity=mv)["plug"]
        for mv in (low - 1, low, high, high + 1)
    ]
    assert seen == ["unknown", plug, plug, "unknown"]


def test_the_pin_is_polled_every_500_ms():
    board = LiveNode("solar_car", "board")
    board.set("proximity", 935)
    assert "60A#" not in board.wait(499)
    assert {"60A#", "64A#01"} <= set(board.wait(1))
