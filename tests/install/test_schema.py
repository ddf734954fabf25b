"""The JSON Schema for editors, against the models and against the compiler itself."""

import copy
import json
import re
from functools import reduce
from operator import getitem
from pathlib import Path

import pytest
from harness import ROOT, chargewright, sample, write
from jsonschema import Draft7Validator
from ruamel.yaml import YAML

SCHEMA = json.loads((ROOT / "codegen" / "schema" / "model.schema.json").read_text())
DEFINITIONS = SCHEMA["definitions"]
MODELS = sorted([*ROOT.glob("models/**/*.yaml"), *ROOT.glob("tests/support/*.yaml")])

# The kinds of mapping that no shipped model has.
RARE = """
    format: 1
    name: rare
    extends: elcon
    tables: {line: {value: [[0, 0], [1, 1]]}}
    messages:
      more:
        j1939: {pgn: 0xFF00, source: 1}
        from: bms
        signals:
          check: {byte: 7, type: u8, checksum: {crc: {polynomial: 7}}}
          level: {byte: 0, type: u32, float: {unit: m}}
          mode: {byte: 4, type: u8, values: {off: {code: 0, known_as: Switched off}}}
    roles:
      bms:
        canopen:
          lss: {bitrates: [250 kbit/s]}
          sync: {cob_id: 0x90}
          node_guarding: {guard_time: 1 s}
          node_id: 1
          heartbeat: 1 s
          identity: {vendor_id: 1}
          listing: {heartbeat_time: {type: u16}, identity: {form: record}}
          eds: {DeviceInfo: {OrderCode: X-17}}
    scenarios: {low: {pack: {state_of_charge: 1 %}, steps: [wait: 1 s]}}
"""


def load(text):
    """As an editor does: YAML 1.2, with every key as text."""
    return json.loads(json.dumps(YAML(typ="safe", pure=True).load(text)))


def is_valid(value, part):
    return Draft7Validator({"definitions": DEFINITIONS, "allOf": [part]}).is_valid(value)


def faults(model):
    return [error.message for error in Draft7Validator(SCHEMA).iter_errors(model)]


def test_it_is_a_schema_and_describes_every_key():
    Draft7Validator.check_schema(SCHEMA)
    for name, definition in DEFINITIONS.items():
        for key, value in definition.get("properties", {}).items():
            target = DEFINITIONS[value["$ref"].split("/")[-1]] if "$ref" in value else value
            assert target.get("description"), (name, key)


@pytest.mark.parametrize("path", MODELS, ids=lambda path: path.stem)
def test_it_takes_every_model(path):
    assert faults(load(path.read_text())) == []


def test_it_takes_what_new_writes_and_new_names_it():
    chargewright("new", "mine")
    chargewright("new", "variant", "--extends", "elcon")
    for text in (Path("mine.yaml").read_text(), Path("variant.yaml").read_text()):
        assert re.match(r"# yaml-language-server: \$schema=file:///\S+/model.schema.json\n", text)
        assert faults(load(text)) == []


@pytest.mark.parametrize(
    "name",
    [
        "dbc/floating_point.dbc",
        "dbc/long_names.dbc",
        "dbc/val_table.dbc",
        "eds/datatypes.eds",
        "eds/sample.eds",
    ],
)
def test_it_takes_what_import_writes(name):
    assert faults(load(chargewright("import", sample(name)).stdout)) == []


def test_a_variant_may_remove_anything():
    for name, definition in DEFINITIONS.items():
        nulls = dict.fromkeys(definition.get("properties", {}).keys() - {"format", "name"})
        assert not nulls or is_valid(nulls, definition), name
    named = "messages: {a: null}, roles: {b: {states: {c: null}, sends: {d: null}, let: {e: null}}}"
    assert faults(load(f"{{format: 1, name: less, extends: elcon, {named}}}")) == []


@pytest.mark.parametrize(
    "wrong",
    [
        "format: 2",
        "name: 2nd",
        "mesages: {}",
        "messages: [command]",
        "messages: {command: {evry: 1 s}}",
        "messages: {command: {extended: yes}}",
        "messages: {command: {byte_order: motorola}}",
        "messages: {command: {signals: {control: {type: u65}}}}",
        "messages: {command: {signals: {max_current: {range: [0 A]}}}}",
        "messages: {command: {signals: {max_current: {scale: {of: control}}}}}",
        "parameters: {rated_current: {valeu: 1 A}}",
        "parameters: {rated_current: [1 A]}",
        "roles: {bms: {inputs: {wants_charge: {safe: false}}}}",
        "roles: {bms: {states: {idle: {transitions: [{when: true, goto: idle}]}}}}",
        "roles: {bms: {states: {my state: {}}}}",
        "properties: {p: {never: true}}",
        "scenarios: {s: {steps: [sleep: 1 s]}}",
        "uses: {other: {model: exicom, with: {parametres: {}}}}",
    ],
)
def test_it_refuses_what_lint_refuses(wrong):
    model = {"format": 1, "name": "wrong", "extends": "elcon"} | load(wrong)
    assert faults(model)
    chargewright("lint", write("wrong.yaml", json.dumps(model)), status=2)


def places(value, schema, path=()):
    """Each part of a model that the schema closes to a list of keys or words, with that list."""
    if "$ref" in schema:
        yield from places(value, DEFINITIONS[schema["$ref"].split("/")[-1]], path)
    for part in schema.get("allOf", []):
        yield from places(value, part, path)
    fitting = [part for part in schema.get("anyOf", []) if is_valid(value, part)]
    if len(fitting) == 1:
        yield from places(value, fitting[0], path)
    if "if" in schema:
        branch = "then" if is_valid(value, schema["if"]) else "else"
        yield from places(value, schema.get(branch, {}), path)
    if None in schema.get("enum", []) and isinstance(value, str):
        yield path, frozenset(schema["enum"]) - {None}
    if isinstance(value, list):
        for index, item in enumerate(value):
            yield from places(item, schema.get("items", {}), (*path, index))
    if isinstance(value, dict):
        others = schema.get("additionalProperties", {})
        if others is False:
            yield path, frozenset(schema["properties"])
        for key, item in value.items():
            yield from places(item, schema.get("properties", {}).get(key, others), (*path, key))


def said_by_lint(model, path, words):
    """With these words as more keys at a place, or with the first as its value."""
    model = copy.deepcopy(model)
    if isinstance(place := reduce(getitem, path, model), dict):
        place.update(dict.fromkeys(words, 1) | place)
    else:
        reduce(getitem, path[:-1], model)[path[-1]] = words[0]
    return chargewright("lint", write("probe.yaml", json.dumps(model, indent=1)), status=2).stderr


def taken_by_lint(model, path):
    """For a word that is like none of them, the compiler lists those that it takes there."""
    said = said_by_lint(model, path, ["qqqqqq"])
    taken = set(re.search(r"'qqqqqq'.*?choose from ([^\n]*)", said, re.DOTALL)[1].split(", "))
    if "..." in taken:
        # The list was cut short, so every word of its source is tried, as many as it reports at once.
        source = "".join(path.read_text() for path in ROOT.glob("codegen/[ap]*/**/*.cpp"))
        rest = sorted(set(re.findall(r'"([a-z_]+)"', source)) - taken)
        for words in (rest[at : at + 40] for at in range(0, len(rest), 40)):
            said = said_by_lint(model, path, ["qqqqqq", *words])
            taken |= {word for word in words if f"unknown key '{word}'" not in said}
    return taken - {"..."}


def test_it_has_the_compilers_keys_and_words_in_every_kind_of_place():
    for path in ROOT.glob("models/*.yaml"):
        write(path.name, path.read_text())
    texts = [path.read_text() for path in MODELS if "variants" not in path.parts]
    seen = set()
    for model in map(load, [RARE, *texts]):
        for path, words in places(model, SCHEMA):
            if words not in seen:
                seen.add(words)
                assert taken_by_lint(model, path) == words, path
    closed = [each for each in DEFINITIONS.values() if each.get("additionalProperties") is False]
    assert [
        each["description"] for each in closed if frozenset(each["properties"]) not in seen
    ] == []
