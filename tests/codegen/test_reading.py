"""Files as people save them, variants, and input past the stated limits."""

from pathlib import Path

import pytest
from harness import ROOT, chargewright, describe, write, write_model

TEXT = """\
format: 1
name: warm
title: Température
bitrate: 125 kbit/s
messages:
  report:
    id: 1
    from: sensor
    signals:
      heat: {byte: 0, type: i8, scale: 1 °C}
      switch: {byte: 1, type: u2, values: {OFF: 0, ON: 1, no: 2, NULL: 3}}
"""

SAVED = {
    "bom": TEXT.encode("utf-8-sig"),
    "utf16": TEXT.encode("utf-16"),
    "utf16be_without_bom": TEXT.encode("utf-16-be"),
    "cp1252": TEXT.encode("cp1252"),
    "crlf": TEXT.replace("\n", "\r\n").encode(),
    "cr": TEXT.replace("\n", "\r").encode(),
    "blank_lines": ("\n\n" + TEXT.replace("\n", "  \n\n")).encode(),
    "letter_case": TEXT.replace("type: i8", "type: I8, byte_order: Little").encode(),
    "no_last_newline": TEXT.rstrip().encode(),
    "document_marks": f"---\n{TEXT}...\n".encode(),
}


@pytest.mark.parametrize("form", SAVED)
def test_a_file_reads_the_same_however_it_is_saved(form):
    Path("saved.yaml").write_bytes(SAVED[form])
    model = describe("saved.yaml")
    assert model == describe(write("clean.yaml", TEXT))
    assert model["title"] == "Température"
    assert list(model["messages"][0]["signals"][1]["values"]) == ["OFF", "ON", "no", "NULL"]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "holds no model"),
        (b"\x89PNG\0\1", "not text"),
        (b"- a\n- b\n", "a mapping of keys"),
        (TEXT.replace("é", "e").encode("gbk"), "read as Windows-1252"),
        (f"```yaml\n{TEXT}```".encode(), "Markdown fence"),
        (TEXT.replace("format: ", "format:\u00a0").encode(), "no-break space"),
    ],
)
def test_what_is_no_model_is_named_for_what_it_is(content, cause):
    Path("odd.yaml").write_bytes(content)
    assert cause in chargewright("lint", "odd.yaml", status=2).stderr


def test_a_variant_merges_mappings_and_removes_with_null():
    write("bases/warm.yaml", TEXT)
    body = "extends: bases/warm.yaml\nmessages: {report: {id: 2, signals: {switch: null}}}"
    (message,) = describe(write_model("cold", body))["messages"]
    assert (message["id"], message["from"]) == (2, "sensor")
    assert [signal["name"] for signal in message["signals"]] == ["heat"]


def test_a_variant_replaces_a_list():
    body = """
        extends: elcon
        roles: {bms: {states: {idle: {transitions: [{after: 1 s, to: wanted}]}}}}
    """
    transitions = describe(write_model("eager", body))["roles"][0]["transitions"]
    assert [t["trigger"] for t in transitions if t["from"] == "idle"] == ["after 1 s"]


def alias_bomb():
    levels = [f"  a{i}: &a{i} [{', '.join([f'*a{i - 1}'] * 10)}]" for i in range(1, 12)]
    return "\n".join(["parameters:", "  a0: &a0 x", *levels])


def doubling_lets():
    lets = {"a0": "x", **{f"a{i}": f"a{i - 1} if x else not a{i - 1}" for i in range(1, 30)}}
    role = {"inputs": {"x": {"type": "bool"}}, "let": lets}
    return {"bitrate": "1 Mbit/s", "roles": {"r": role}}


def many_states():
    states = {f"s{i}": {} for i in range(201)}
    return {"bitrate": "1 Mbit/s", "roles": {"r": {"initial": "s0", "states": states}}}


PAST_LIMITS = {
    "over 2 MiB": lambda: "#" + "x" * (2 << 20),
    "more than 48 levels": lambda: "title: " + "[" * 100_000,
    "aliases expanded": alias_bomb,
    "more than 32 levels": lambda: "parameters: {a: " + "(" * 40 + "1" + ")" * 40 + "}",
    "over 500 tokens": lambda: "parameters: {a: " + "1 + " * 300 + "1}",
    "at most 80 digits": lambda: "parameters: {a: 1e999999999}",
    "over 20000 operations": doubling_lets,
    "at most 200 states": many_states,
}


@pytest.mark.large
@pytest.mark.parametrize("limit", PAST_LIMITS)
def test_input_past_a_limit_is_refused(limit):
    model = write_model("big", PAST_LIMITS[limit]())
    assert limit in chargewright("lint", model, status=2, timeout=30).stderr


def test_a_chain_of_bases_has_a_limit():
    write("m0.yaml", TEXT)
    for depth in range(1, 18):
        write_model(f"m{depth}", f"extends: m{depth - 1}.yaml")
    chargewright("lint", "m16.yaml")
    assert "more than 16 files deep" in chargewright("lint", "m17.yaml", status=2).stderr


def test_a_damaged_model_is_refused_or_read_but_never_crashes():
    lines = (ROOT / "models" / "elcon.yaml").read_text().splitlines(keepends=True)
    names = []
    for index in range(0, len(lines), 3):
        damaged = [*lines[:index], lines[index][: len(lines[index]) * 2 // 3] + "\n"]
        names.append(write(f"cut{index}.yaml", "".join(damaged + lines[index + 2 :])))
    result = chargewright("lint", *names, status=2)
    assert all(f"{name}:" in result.stdout + result.stderr for name in names)
    assert "chargewright: error" not in result.stderr
