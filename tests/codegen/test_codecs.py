"""The generated codecs and the exported DBC files, against cantools."""

import random
import re
from fractions import Fraction
from pathlib import Path

import cantools
import pytest
from harness import (
    ROOT,
    SHIPPED,
    build_program,
    chargewright,
    describe,
    sample,
    tool,
    write,
    write_model,
)

DRIVER = """
#include <cstdio>
#include <iostream>
#include "%(header)s"

template <class T>
void show(const char* name, const T& field) {
  std::cout << name << ' ' << +cw::raw(field) << " 1 1 0 1;";
}

template <class U, class Step, class R, class Offset>
void show(const char* name, const cw::Quantity<U, Step, R, Offset>& field) {
  std::cout << name << ' ' << +field.raw() << ' ' << Step::num << ' ' << Step::den << ' '
            << Offset::num << ' ' << Offset::den << ';';
}

template <class Message, class Show>
void try_as(const cw::Frame& frame, Show show_all) {
  if (Message message; decode(frame, message)) {
    show_all(message);
    const cw::Frame again = encode(message);
    for (unsigned i = 0; i < again.length; ++i) std::printf("%%02x", again.data[i]);
  }
}

int main() {
  using namespace chargewright::%(name)s::messages;
  unsigned bus = 0, length = 0, byte = 0;
  for (cw::Frame frame; std::cin >> bus >> frame.id >> frame.extended >> length;) {
    frame.bus = static_cast<std::uint8_t>(bus);
    frame.length = static_cast<std::uint8_t>(length);
    for (unsigned i = 0; i < length && std::cin >> byte; ++i) frame.data[i] = static_cast<std::uint8_t>(byte);
    %(tries)s
    std::cout << std::endl;
  }
}
"""

# The size of each unit that is not a base unit.
UNITS = {"%": Fraction(1, 100), "mV": Fraction(1, 1000), "mA": Fraction(1, 1000), "Ah": 3600}
UNITS |= {"mAh": Fraction(18, 5), "min": 60}


def build_driver(model, folder):
    header = folder / f"{model['name']}_messages.hpp"
    types = re.findall(
        r"^struct (\w+) \{\n  static constexpr std::uint32_t kId", header.read_text(), re.M
    )
    tries = [
        f"try_as<{name}>(frame, []([[maybe_unused]] const auto& m) {{"
        + "".join(f'show("{s["name"]}", m.{s["name"]});' for s in message["signals"])
        + "});"
        for name, message in zip(types, model["messages"], strict=True)
    ]
    source = DRIVER % {"header": header.name, "name": model["name"], "tries": "\n".join(tries)}
    return build_program(write("driver.cpp", source), folder)


def random_payload(dice, message):
    """One that cantools can decode, which it cannot where a selector selects nothing."""
    for _ in range(10_000):
        choices = [0, 1, 2, 3, 0x7F, 0x80, 0xFF, *dice.randbytes(7)]
        data = bytes(dice.choice(choices) for _ in range(message.length))
        try:
            message.decode(data)
        except cantools.database.DecodeError:
            continue
        return data
    raise AssertionError(f"found no frame of {message.name}")


def check_against_cantools(reference, folder, frames_each):
    model = describe(reference)
    dice = random.Random(1)
    cases = []
    for bus, path in enumerate(dbc_files(model, folder)):
        for message in cantools.database.load_file(path, strict=True).messages:
            cases += [(bus, message, random_payload(dice, message)) for _ in range(frames_each)]
    assert len(cases) >= frames_each * len(model["messages"])
    lines = [
        f"{bus} {m.frame_id} {int(m.is_extended_frame)} {len(data)} {' '.join(map(str, data))}"
        for bus, m, data in cases
    ]
    answers = tool(build_driver(model, folder), stdin="\n".join(lines)).splitlines()
    for (_, message, data), answer in zip(cases, answers, strict=True):
        *fields, again = answer.split(";")
        ours = {name: list(map(int, numbers)) for name, *numbers in map(str.split, fields)}
        raw = message.decode(data, decode_choices=False, scaling=False)
        for name, value in message.decode(data, decode_choices=False).items():
            code, *ratios = ours[name]
            worth = code * Fraction(*ratios[:2]) + Fraction(*ratios[2:])
            assert code == raw[name], (message.name, name, data.hex())
            unit = UNITS.get(message.get_signal_by_name(name).unit, 1)
            assert float(worth / unit) == pytest.approx(value, rel=1e-12, abs=1e-9)
        assert bytes.fromhex(again) == message.encode(raw, scaling=False, strict=False)


def dbc_files(model, folder):
    suffixes = [f"_{bus['name']}" for bus in model["buses"]] if len(model["buses"]) > 1 else [""]
    return [folder / f"{model['name']}{suffix}.dbc" for suffix in suffixes]


@pytest.mark.compiles
@pytest.mark.parametrize("name", SHIPPED)
def test_shipped_codecs_agree_with_cantools(name):
    check_against_cantools(name, ROOT / "generated" / name, frames_each=200)


@pytest.mark.compiles
def test_every_width_sign_and_byte_order_agrees_with_cantools():
    dice = random.Random(2)
    messages = {}
    for width in range(1, 65):
        for sign in "ui":
            for order in ("little", "big"):
                bit = dice.randrange(min(8, 65 - width))
                signal = {"type": f"{sign}{width}", "byte_order": order, "bit": bit}
                signal["byte"] = dice.randrange(9 - (bit + width + 7) // 8)
                message = {"id": len(messages), "from": "it", "signals": {"value": signal}}
                messages[f"{order}_{sign}{width}"] = message
    model = write_model("widths", {"bitrate": "1 Mbit/s", "messages": messages})
    chargewright("generate", model, "-o", "out")
    check_against_cantools(model, Path("out"), frames_each=30)


@pytest.mark.compiles
def test_scales_selectors_and_twin_identifiers_agree_with_cantools():
    model = write_model(
        "mixed",
        """
        buses: {left: {bitrate: 1 Mbit/s}, right: {bitrate: 250 kbit/s}}
        messages:
          scales:
            id: 0x701
            bus: left
            from: it
            signals:
              a: {byte: 0, type: u16, scale: 1/256 V}
              b: {byte: 2, type: i12, scale: -0.025 A, offset: 3 A}
              c: {byte: 4, type: u8, scale: 0.5 °C, offset: -40 °C}
              d: {byte: 5, type: u16, scale: 10 mA, byte_order: big}
              e: {byte: 7, type: u8, scale: 100/255 %}
          plain_pages:
            id: 0x701
            extended: true
            bus: left
            from: it
            length: 3
            signals:
              a: {byte: 1, type: u16, multiplexed: {by: page, on: 0}}
              b: {byte: 1, type: i16, multiplexed: {by: page, on: 1}}
              page: {byte: 0, type: u1}
          nested_pages:
            id: 0x701
            bus: right
            from: it
            signals:
              page: {byte: 0, type: u2}
              inner: {byte: 1, type: u1, multiplexed: {by: page, on: [[1, 3]]}}
              a: {byte: 1, type: text, length: 7, multiplexed: {by: page, on: 0}}
              b: {byte: 2, type: u8, multiplexed: {by: inner, on: 0}}
              c: {byte: 2, type: i20, multiplexed: {by: inner, on: 1}}
        """,
    )
    chargewright("generate", model, "-o", "out")
    check_against_cantools(model, Path("out"), frames_each=200)
    assert b'"\xb0C"' in Path("out/mixed_left.dbc").read_bytes()


def test_a_big_endian_signal_lies_where_the_language_says():
    signals = "{x: {byte: 1, bit: 4, type: u12}, y: {byte: 2, bit: 1, type: u3}}"
    body = f"bitrate: 1 Mbit/s\nmessages: {{m: {{id: 1, from: it, byte_order: big, signals: {signals}}}}}"
    frame = chargewright("encode", write_model("m", body), "m", "x=0xABC", "y=5").stdout
    assert frame == "001#00ABCA0000000000\n"


def test_a_dbc_opens_with_its_sections_in_order():
    text = chargewright("export", "dbc", "volvo_dccs48").stdout
    assert re.findall(r"^\w+", text, re.MULTILINE)[:5] == ["VERSION", "NS_", "BS_", "BU_", "BO_"]
    assert f"BO_ {0x80000701} dccs_status" in text


KARLDING_NAMES = {
    "max_voltage": "MaxVoltage",
    "max_current": "MaxCurrent",
    "control": "Control",
    "output_voltage": "OutputVoltage",
    "output_current": "OutputCurrent",
    "hardware_failure": "HWStatus",
    "over_temperature": "Temperature",
    "wrong_input_voltage": "InputVoltage",
    "no_battery": "State",
    "timed_out": "CommunicationState",
}


def test_elcon_frames_decode_the_same_with_an_independent_dbc():
    theirs = cantools.database.load_file(sample("dbc/elcon_karlding.dbc"))
    ours = cantools.database.load_file(ROOT / "generated/elcon/elcon.dbc")
    for scenario in ("repeated_faults", "overheating", "bms_silent"):
        chargewright("sim", "elcon", "--scenario", scenario, "--log", f"{scenario}.log")
    frames = [
        line.split()[2] for path in Path().glob("*.log") for line in path.read_text().splitlines()
    ]
    dice = random.Random(3)
    frames += [f"{m.frame_id:X}#{dice.randbytes(8).hex()}" for m in theirs.messages * 200]
    for identifier, data in (frame.split("#") for frame in frames):
        a, b = (
            d.decode_message(int(identifier, 16) | 1 << 31, bytes.fromhex(data), False)
            for d in (ours, theirs)
        )
        assert {KARLDING_NAMES[name]: value for name, value in a.items()} == b
