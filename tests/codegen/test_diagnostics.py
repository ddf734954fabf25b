"""Each slip in a sound model, and what `lint` says of it. An @ marks where the caret must point."""

import re
from pathlib import Path

import pytest
from harness import chargewright, write, write_model

SOUND = """\
format: 1
name: sound
bitrate: 250 kbit/s
parameters:
  timeout: 5 s
messages:
  order:
    id: 0x100
    from: pack
    every: 1 s
    signals:
      voltage: {byte: 0, type: u16, scale: 0.1 V}
      current: {byte: 2, type: u16, scale: 0.1 A}
      mode: {byte: 4, type: u8, values: {go: 0, halt: 1}}
roles:
  pack:
    inputs:
      wanted: {type: bool}
    sends:
      order: {voltage: 50 V, current: 10 A, mode: go if wanted else halt}
  source:
    outputs:
      limit: {range: [0 A, 20 A], step: 0.1 A, safe: 0 A}
    let:
      allowed: not silent(order, timeout) and order.mode == go
    initial: idle
    states:
      idle:
        transitions:
          - {when: allowed, to: busy}
      busy:
        outputs: {limit: order.current}
        transitions:
          - {when: not allowed, to: idle}
properties:
  bounded: {always: source.limit <= 20 A}
"""

MODE = "      mode: {byte: 4, type: u8, values: {go: 0, halt: 1}}\n"
LET = "    let:\n"

ERRORS = [
    ("u16, scale: 0.1 V}", "u16, float: @true}", "a u32 or a u64", "change the type"),
    ("u16, scale: 0.1 V}", "u32, float: {low: @few}}", "not a 32-bit float", "plain number"),
    ("scale: 0.1 V}", "scale: 0.1 V, labels: {@big: 70000}}", "not one of this", "'reserved'"),
    ("every: 1 s", "@evry: 1 s", "unknown key 'evry'", "did you mean 'every'?"),
    ("    every: 1 s\n", "    every: 1 s\n    @every: 2 s\n", "duplicate key", "first given here"),
    ("format: 1", "format: @2", "format '2' is not known", "later release"),
    ("bitrate: 250 kbit/s", "bitrate: @2 Mbit/s", "classic CAN", "250 kbit/s"),
    ("bitrate: 250 kbit/s", "bitrate: @500000", "expected", "as in 500 kbit/s"),
    ("bitrate: 250 kbit/s", "bitrate: 500 @kbps", "unknown unit", "did you mean 'kbit/s'?"),
    ("id: 0x100", "id: @100h", "hours", "write 0x100"),
    ("when: not allowed", "when: not @busy", "tested with 'is'", "state is busy"),
    ("when: not allowed", "when: @state == busy", "tested with 'is'", "state is NAME"),
    ("id: 0x100", "id: @0x801", "does not fit in 11 bits", "extended: true"),
    ("from: pack", "from: @pak", "unknown role 'pak'", "did you mean 'pack'?"),
    ("current: {byte: 2", "@current: {byte: 1", "'current' overlaps 'voltage'", "X X X X X X X X"),
    ("mode: {byte: 4, type: u8", "@mode: {byte: 7, type: u9", "ends in byte 8", "past the end"),
    ("roles:\n", "  @twin: {id: 0x100, from: pack}\nroles:\n", "the same ID", "the other is here"),
    ("byte: 0, type: u16", "byte: 0, type: @u65", "unknown type", "u1 to u64"),
    ("halt: 1", "@halt: 256", "does not fit type u8", "widen"),
    ("halt: 1", "@halt: 0", "the same code as 'go'", "its own code"),
    ("scale: 0.1 V", "scale: 0.1 @Volts", "unknown unit", ""),
    ("scale: 0.1 V", "scale: @0 V", "cannot be zero", "0.1 V"),
    (
        "when: allowed,",
        "when: @order.current > 135 V,",
        "a current with a voltage",
        "order.voltage?",
    ),
    ("when: allowed,", "when: @order.current > 5,", "cannot compare", "give the number a unit"),
    ("when: allowed,", "when: @alowed,", "unknown name", "did you mean 'allowed'?"),
    ("when: allowed,", "when: @order.current,", "expected a condition", "compare it"),
    ("when: allowed,", "when: order.mode == @stop,", "unknown label 'stop'", "go, halt"),
    ("when: allowed,", "when: order.mode @= go,", "expected an operator", "compare with =="),
    ("when: allowed,", "when: @pack.wanted,", "cannot see inside another", "in a message"),
    ("when: allowed,", "when: @silent(order, 1 s),", "ends this value at the comma", "quotes"),
    ("when: allowed,", "after: @0.5 ms,", "whole milliseconds", "write 1 ms"),
    ("to: busy", "to: @bussy", "unknown state", "did you mean 'busy'?"),
    ("limit: order.current", "limit: @order.voltage", "takes a current", "0 A to 20 A"),
    ("limit: order.current", "limit: @21 A", "21 A does not fit", "0 A to 20 A"),
    ("limit: order.current", "limit: @1 A * 1 V / order.voltage", "can be zero", "max(x, 1 V)"),
    ("current: 10 A", "current: @7000 A", "does not fit signal", "6553.5 A"),
    ("current: 10 A", "current: @-1 A", "does not fit signal", "0 A to"),
    ("order: {voltage: 50 V, ", "@order: {", "'voltage' is given no value", "default"),
    ("range: [0 A, 20 A], step", "type: u4, range: @[0 A, 20 A], step", "overflows", "widen"),
    ("limit: {range: [0 A, 20 A], step: 0.1 A, safe: 0 A}", "@limit: {type: bool}", "safe", "add"),
    (
        LET,
        LET + "      big: @" + " * ".join(["order.current"] * 5) + "\n",
        "can overflow",
        "narrow a range",
    ),
    (LET, LET + "      a: b\n      b: @a\n", "a -> b -> a", "break the cycle"),
    ("timeout: 5 s", "timeout: @timeout + 1 s", "defined by itself", "break the cycle"),
    ("      busy:\n", "      @lost: {}\n      busy:\n", "'lost' is unreachable", "to: lost"),
    ("{when: allowed, to: busy}", "@{after: 1 s, set: {}}", "again and again", "'to'"),
    (MODE, MODE + "      @2nd: {byte: 5, type: u8}\n", "cannot be a name", "start with a letter"),
    (
        MODE,
        MODE + "      max_v: {byte: 5, type: u8, default: 0}\n      @maxV: {byte: 6, type: u8}\n",
        "one name in C++",
        "rename",
    ),
    ("wanted: {type: bool}", "wanted: {type: bool, initial: @yes}", "yes", ""),
    ("{always: source.limit", "{always: @source.limt", "unknown name", "source.limit"),
    ("bounded: {always:", "@bounded: {within: 1 s, whenever:", "'then'", "add it"),
    ("\n    id: 0x100", "\n\t@id: 0x100", "not valid YAML", "tabs"),
]

WARNINGS = [
    ("  timeout: 5 s\n", "  timeout: 5 s\n  @spare: 1 A\n", "nothing uses parameter 'spare'"),
    ("when: allowed,", "when: allowed and @order.current > 7000 A,", "always false"),
]


def lint_with(old, new, status):
    """Gives what is printed, and the place that the @ marks."""
    assert SOUND.count(old) == 1
    before, after = SOUND.replace(old, new).split("@")
    Path("model.yaml").write_text(before + after)
    place = f"model.yaml:{before.count(chr(10)) + 1}:{len(before) - before.rfind(chr(10))}"
    return chargewright("lint", "model.yaml", status=status).stderr, place


def test_the_sound_model_draws_no_diagnostic():
    assert chargewright("lint", write("model.yaml", SOUND)).stderr == ""


@pytest.mark.parametrize(("old", "new", "message", "fix"), ERRORS, ids=[e[2] for e in ERRORS])
def test_an_error_has_a_place_a_caret_and_a_fix(old, new, message, fix):
    printed, place = lint_with(old, new, status=2)
    first, source, caret, *rest = printed.splitlines()
    assert first.startswith(f"{place}: error: ")
    assert message in first
    assert caret.index("^") - source.index("| ") - 1 == int(place.split(":")[2])
    assert fix in "\n".join(rest)
    assert any(line.startswith("note: ") for line in rest)
    assert printed.count(": error: ") == 1, "one slip must not bring on others"


@pytest.mark.parametrize(("old", "new", "message"), WARNINGS)
def test_a_warning_does_not_fail(old, new, message):
    printed, place = lint_with(old, new, status=0)
    assert printed.startswith(f"{place}: warning: ")
    assert message in printed


@pytest.mark.parametrize(
    ("case", "said"), [("burst", "one frame"), ("crc_subbyte", "byte"), ("tiny_ramp", "step")]
)
def test_a_silent_surprise_draws_a_warning(case, said):
    printed = chargewright("lint", Path(__file__).with_name("cases") / f"{case}.yaml").stderr
    assert said in re.search(r"warning: .*", printed)[0]


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("order.mode == go", "order.current / 1 A % 2 == 0", "no remainder operator"),
        ("every: 1 s", "every: 1 s\n    length: 64", "CAN FD is not supported"),
        ("every: 1 s", "every: 1 s\n    fd: true", "CAN FD is not supported"),
        ("name: sound", "name: sound\nextends: [elcon, exicom]", "extends only one base"),
        (LET, "    logs: {n: {count: allowed}}\n" + LET + "      m: n > 1\n", "is a log"),
        ("id: 0x100", "j1939: {pgn: 0x1500, source: 1}", "destination"),
        ("id: 0x100", "j1939: {pgn: 0xFF00, source: 1}\n    length: 1786", "1785"),
        ("every: 1 s", "every: 1 s\n    length: [8, 6]", "length"),
        (
            MODE,
            MODE + "      c: {byte: 7, type: u4, checksum: {crc: {polynomial: 3}}}\n",
            "8 to 32",
        ),
        (MODE, MODE + "      c: {byte: 5, type: u8, count: 4}\n", "c[3]"),
        (MODE, MODE + "      c: {byte: 5, type: u2, counter: {max_step: 4}}\n", "3"),
        ("order.current}", '"lookup(order.voltage, none)"}', "table"),
        ("bitrate:", "tables: {t: [[2 V, 1 A], [1 V, 2 A]]}\nbitrate:", "must rise"),
        (
            "bitrate:",
            "wires: {w: {from: source.limit, to: pack.wanted}}\nbitrate:",
            "different types",
        ),
        ("<= 20 A}", "<= 20 A, guards_against: fire}", "silent_peer"),
    ],
)
def test_a_wrong_guess_at_a_feature_is_explained(old, new, said):
    assert SOUND.count(old) == 1
    assert said in chargewright("lint", write("m.yaml", SOUND.replace(old, new)), status=2).stderr


def test_reading_a_signal_with_reserved_codes_needs_a_test_of_valid():
    text = SOUND.replace("scale: 0.1 A}", "scale: 0.1 A, reserved: {missing: 0xFFFF}}")
    assert "never tests valid(order.current)" in chargewright("lint", write("a.yaml", text)).stderr
    text = text.replace("and order.mode", "and valid(order.current) and order.mode")
    assert chargewright("lint", write("b.yaml", text)).stderr == ""


def test_one_run_reports_several_errors():
    text = SOUND.replace("every", "evry").replace("to: idle", "to: idel").replace("20 A}", "20 V}")
    printed = chargewright("lint", write("model.yaml", text), status=2).stderr
    assert re.findall(r"model.yaml:(\d+):\d+: error", printed) == ["10", "34", "36"]


def test_a_cycle_in_extends_names_its_files():
    write_model("a", "extends: b.yaml")
    write_model("b", "extends: a.yaml")
    assert "a.yaml -> b.yaml -> a.yaml" in chargewright("lint", "a.yaml", status=2).stderr


def test_an_error_in_a_base_points_into_the_base():
    write("base/sound.yaml", SOUND.replace("every", "evry"))
    variant = write_model("variant", "extends: base/sound.yaml")
    assert chargewright("lint", variant, status=2).stderr.startswith("base/sound.yaml:10:5: error")


def test_a_misspelt_override_is_an_error():
    variant = write_model("variant", "extends: elcon\nparameters: {rated_curent: 10 A}")
    assert "did you mean 'rated_current'?" in chargewright("lint", variant, status=2).stderr


def test_an_error_leaves_existing_output_untouched():
    chargewright("generate", write("model.yaml", SOUND), "-o", "out")
    before = {path: path.read_bytes() for path in Path("out").rglob("*.*")}
    write("model.yaml", SOUND.replace("0x100", "0x1000"))
    chargewright("generate", "model.yaml", "-o", "out", status=2)
    chargewright("export", "dbc", "model.yaml", "-o", "out/sound.dbc", status=2)
    assert {path: path.read_bytes() for path in Path("out").rglob("*.*")} == before


def test_an_empty_board_is_not_taken_for_a_model():
    arguments = ["elcon", "--role", "bms", "--board", write("board.yaml", ""), "-o", "out"]
    printed = chargewright("firmware", *arguments, status=2).stderr
    assert "board.yaml:1:1: error: the file holds no keys" in printed
    assert "chargewright new" not in printed
