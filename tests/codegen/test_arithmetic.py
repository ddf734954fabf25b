"""Compiled expressions, against Python's exact fractions and its own CRCs."""

import binascii
import math
import random
import zlib
from fractions import Fraction as F

import pytest
from harness import chargewright, twin, write_model

pytestmark = pytest.mark.compiles

# Lowest, highest and step, in amperes.
INPUTS = {
    "a": (F(-200), F(200), F(1, 10)),
    "b": (F(0), F(4095, 16), F(1, 16)),
    "c": (F(0), F(4_000_000), F(1, 1000)),
    "d": (F(-12), F(12), F(3)),
}
OUTPUTS = [(F(-100), F(100), F(1, 10)), (F(0), F(50), F(1, 4)), (F(-9000), F(9000), F(1, 1000))]


def amperes(value):
    return f"{value} A"


def port(low, high, step):
    return {"range": [amperes(low), amperes(high)], "step": amperes(step)}


def random_expression(dice, depth):
    """Its text in a model, and its text in Python."""
    if depth == 0:
        if dice.random() < 0.75:
            return (name := dice.choice(list(INPUTS)), name)
        value = F(dice.randint(-300, 300), dice.choice([1, 10, 8, 3]))
        return f"({amperes(value)})", f"F('{value}')"
    form = dice.choice(
        [
            "({0} + {1})",
            "({0} - {1})",
            "min({0}, {1})",
            "max({0}, {1})",
            "abs({0})",
            "(-{0})",
            "({0} * 2 / 7)",
            "({0} * d / max(b, ONE))",
            *(f"({{0}} if a {sign} {{2}} else {{1}})" for sign in ("<", "<=", "==", ">=")),
        ]
    )
    parts = [random_expression(dice, dice.randrange(depth)) for _ in range(3)]
    ours, python = (form.format(*texts) for texts in zip(*parts, strict=True))
    return ours.replace("ONE", "1 A"), python.replace("ONE", "F(1)")


def converted(value, low, high, step, nearest):
    steps = value / step
    whole = math.trunc(steps + (F(1, 2) if steps > 0 else F(-1, 2)) if nearest else steps)
    return min(max(whole * step, low), high)


def simulate(role, steps, **more):
    """It also holds the prover's arithmetic against the same code."""
    body = {"bitrate": "1 Mbit/s", "roles": {"it": role}, "scenarios": {"s": {"steps": steps}}}
    model = write_model("sums", body | more)
    twin(model, 8)
    return chargewright("sim", model).stdout


def test_arithmetic_is_exact_then_rounds_and_saturates():
    dice = random.Random(4)
    outputs, oracles = {}, {}
    while len(outputs) < 60:
        ours, python = random_expression(dice, 3)
        target, nearest = dice.choice(OUTPUTS), dice.random() < 0.3
        name = f"y{len(outputs)}"
        outputs[name] = port(*target) | {"safe": "0 A", "value": f"{ours} + d"}
        outputs[name]["round"] = "nearest" if nearest else "toward_zero"
        oracles[name] = (f"{python} + d", target, nearest)
    steps = []
    for _ in range(12):
        values = {
            name: dice.choice(
                [low, high, low + step * dice.randint(0, int(min(high - low, 210) / step))]
            )
            for name, (low, high, step) in INPUTS.items()
        }
        steps.append({"set": {f"it.{name}": amperes(value) for name, value in values.items()}})
        for name, (python, target, nearest) in oracles.items():
            expected = converted(eval(python, {"F": F}, values), *target, nearest)
            steps.append({"expect": f"it.{name} == {amperes(expected)}"})
    role = {"inputs": {name: port(*ends) for name, ends in INPUTS.items()}, "outputs": outputs}
    assert "720 expectations met" in simulate(role, steps)


def test_a_node_converts_units_and_saturates_what_it_sends():
    signals = {
        "deci": {"byte": 0, "type": "u16", "scale": "0.1 A"},
        "fine": {"byte": 2, "type": "u16", "scale": "0.025 A"},
        "shifted": {"byte": 4, "type": "u8", "scale": "1 A", "offset": "-10.5 A"},
    }
    role = {
        "inputs": {"x": {"range": ["-5 A", "7000 A"], "step": "1 mA"}},
        "sends": {"m": dict.fromkeys(signals, "x")},
    }
    steps = []
    for given, sent in [
        ("52800 mA", ["52.8 A", "52.8 A", "52.5 A"]),
        ("6199 mA", ["6.1 A", "6.175 A", "5.5 A"]),
        ("-2 A", ["0 A", "0 A", "-1.5 A"]),
        ("7000 A", ["6553.5 A", "1638.375 A", "244.5 A"]),
    ]:
        condition = " and ".join(f"m.{n} == {v}" for n, v in zip(signals, sent, strict=True))
        steps += [{"set": {"it.x": given}}, {"wait": "1 s"}, {"expect": condition}]
    messages = {"m": {"id": 1, "from": "it", "every": "1 s", "signals": signals}}
    assert "4 expectations met" in simulate(role, steps, messages=messages)


def test_crcs_equal_those_of_pythons_library():
    text = {"type": "text", "length": 8}
    ones = "0xFFFFFFFF"
    values = {
        "ccitt": "crc(name, u16be(n), width=16, polynomial=0x1021, initial=n)",
        "zip": f"crc(u16le(n), name, width=32, polynomial=0x04C11DB7, initial={ones}, "
        f"reflected=true, final_xor={ones})",
    }
    role = {
        "inputs": {"name": text, "n": {"type": "u16"}},
        "outputs": {name: {"type": "u32", "safe": 0, "value": v} for name, v in values.items()},
    }
    dice = random.Random(5)
    steps = []
    for _ in range(20):
        name, n = "".join(dice.choices("ABCxyz019", k=8)), dice.randrange(1 << 16)
        ccitt = binascii.crc_hqx(name.encode() + n.to_bytes(2, "big"), n)
        zipped = zlib.crc32(n.to_bytes(2, "little") + name.encode())
        steps.append({"set": {"it.name": name, "it.n": n}})
        steps.append({"expect": f"it.ccitt == {ccitt} and it.zip == {zipped}"})
    assert "20 expectations met" in simulate(role, steps)
