"""Whatever `lint` accepts compiles, and users' words stay words."""

import re
from pathlib import Path

import cantools
import pytest
from harness import ROOT, chargewright, tool, write, write_model

AWKWARD = """
    class errno NULL EOF int new delete this std cw boost messages enums verify buses detail table
    linux unix assert main d in roles message frame given values raw decode encode Row Step
    Go If Stay none State Rules Data Node Inputs any bench together model index time bytes I PRIx8
    VERSION BO_ HEX a_very_long_name_that_no_dbc_can_hold_1 a_very_long_name_that_no_dbc_can_hold_2
""".split()

HOSTILE = [
    "*/ int x; /*",
    'a "quote"',
    "back\\",
    "two\nlines",
    "<script>alert(1)</script>",
    "{{ 7 * 7 }} {% raw %}",
    "a | b `c`",
    "what??/",
    '\\"; #error',
]


def model_named_with(names):
    """Each name is a signal, a label, an input, a state and a property."""
    flag = {"type": "bool"}
    signals = {n: {"byte": i // 8, "bit": i % 8, **flag} for i, n in enumerate(names[:64])}
    states = {
        name: {"transitions": [{"after": "1 s", "to": following}]}
        for name, following in zip(names, names[1:] + names[:1], strict=True)
    }
    sender = {
        "inputs": dict.fromkeys(names, flag),
        "outputs": {"choice": {"values": names, "safe": names[0]}},
        "sends": {"EOF": {name: name for name in signals}},
        "initial": names[0],
        "states": states,
    }
    listener = {"outputs": {n: {**flag, "safe": False, "value": f"EOF.{n}"} for n in signals}}
    return {
        "bitrate": "1 Mbit/s",
        "messages": {"EOF": {"id": 1, "from": "std", "every": "1 s", "signals": signals}},
        "roles": {"std": sender, "messages": listener},
        "properties": {n: {"whenever": f"std.{n}", "then": True, "within": "1 s"} for n in names},
    }


@pytest.mark.compiles
def test_names_that_cpp_has_taken_compile():
    chargewright("sim", write_model("class", model_named_with(AWKWARD)))


@pytest.mark.compiles
def test_the_names_of_functions_and_keys_are_free_for_models():
    names = "sum any all ramp lookup integral time_in count counter checksum stored wires tables"
    chargewright("sim", write_model("j1939", model_named_with(names.split())))


@pytest.mark.compiles
def test_names_of_messages_and_roles_compile():
    names = [name for name in AWKWARD if name[0].islower() and name != "none"][::4]
    messages = {f"{n}_": {"id": i, "from": n, "every": "1 s"} for i, n in enumerate(names)}
    messages = {f"Of{name}": message for name, message in messages.items()}
    messages |= {n: {"id": 100 + i, "from": names[0]} for i, n in enumerate(["Frame", "EOF", "x"])}
    chargewright("sim", write_model("cw", {"bitrate": "1 Mbit/s", "messages": messages}))


@pytest.mark.compiles
@pytest.mark.parametrize("compiler", ["g++", "arm-none-eabi-g++"])
def test_no_generated_name_is_a_macro(compiler):
    Path("boost").symlink_to("/usr/include/boost")
    source = write("all.cpp", '#include "cw/machine.hpp"\n#include "cw/module_adapters.hpp"\n')
    defined = tool(compiler, "-std=gnu++17", "-I.", f"-I{ROOT}/runtime", "-dM", "-E", source)
    macros = set(re.findall(r"^#define ([A-Za-z]\w*)(?: |$)", defined, re.MULTILINE))
    mixed_case = {re.sub("_", "", name).lower(): name for name in macros if name != name.upper()}
    names = sorted(name for name in mixed_case.values() if name not in ("true", "false"))
    assert "errno" in names
    messages = {name: {"id": i, "from": "it"} for i, name in enumerate(names)}
    messages["last"] = {"id": 2000, "from": "it"}
    role = {"inputs": {name: {"type": "bool"} for name in names}}
    model = write_model("m", {"bitrate": "1 Mbit/s", "messages": messages, "roles": {"it": role}})
    chargewright("generate", model, "-o", "out")
    code = re.sub(
        "//.*", "", Path("out/m_it.hpp").read_text() + Path("out/m_messages.hpp").read_text()
    )
    assert set(re.findall(r"\w+", code)) & macros == set()


def hostile_model():
    signals = {
        f"s{i}": {
            "byte": i % 8,
            "bit": i // 8,
            "type": "u1",
            "unit": text,
            "doc": text,
            "ref": text,
        }
        for i, text in enumerate(HOSTILE)
    }
    messages = {f"m{i}": {"id": i, "from": "it", "doc": text} for i, text in enumerate(HOSTILE)}
    messages["m0"]["signals"] = signals
    body = {"title": " ".join(HOSTILE) + "\\", "bitrate": "1 Mbit/s", "messages": messages}
    return write_model("words", body)


@pytest.mark.compiles
def test_words_stay_comments_in_cpp():
    chargewright("sim", hostile_model())


def test_words_stay_text_in_the_dbc():
    chargewright("export", "dbc", hostile_model(), "-o", "words.dbc")
    database = cantools.database.load_file("words.dbc", strict=True)
    comments = ["".join(message.comment.split()) for message in database.messages]
    assert comments == ["".join(text.split()) for text in HOSTILE]


def test_words_stay_text_in_markdown():
    page = chargewright("export", "docs", hostile_model()).stdout
    assert "<script>" not in page
    assert "&lt;script&gt;" in page
    assert "{{" not in page
    assert "49" not in page
    rows = [line for line in page.splitlines() if line.startswith("| `s")]
    assert {len(re.findall(r"(?<!\\)\|", row)) for row in rows} == {8}


def test_awkward_names_come_back_whole_from_the_dbc():
    chargewright("export", "dbc", write_model("m", model_named_with(AWKWARD)), "-o", "m.dbc")
    (message,) = cantools.database.load_file("m.dbc", strict=True).messages
    assert {signal.name for signal in message.signals} == set(AWKWARD)
    assert max(map(len, re.findall(r" SG_ (\w+) :", Path("m.dbc").read_text()))) == 32


@pytest.mark.compiles
def test_a_role_with_more_rows_than_one_table_runs():
    count = 70
    states = {f"s{i}": {"transitions": [{"after": "1 s", "to": f"s{i + 1}"}]} for i in range(count)}
    role = {"initial": "s0", "states": {**states, f"s{count}": {}}}
    steps = [{"at": "69999 ms", "expect": "r is s69"}, {"at": "70 s", "expect": "r is s70"}]
    body = {"bitrate": "1 Mbit/s", "roles": {"r": role}, "scenarios": {"walk": {"steps": steps}}}
    chargewright("sim", write_model("long", body))
