"""Random models that use every feature of the language, with random properties."""

import random
from dataclasses import dataclass, field
from typing import Any

Tree = dict[str, Any]

TIMES = ["1 ms", "100 ms", "250 ms", "1 s"]
NMT_STATES = ["bootup", "stopped", "operational", "pre_operational"]
SERVICES = ["sync", "store", "lss", "node_guarding"]
SIGNALS: Tree = {
    "flag": {"byte": 0, "type": "bool"},
    "mode": {
        "byte": 0,
        "bit": 1,
        "type": "u2",
        "values": ["off", "slow", "fast"],
        "default": "off",
    },
    "page": {"byte": 0, "bit": 4, "type": "u1"},
    "level": {"byte": 1, "type": "u8", "reserved": {"missing": 255}, "default": "missing"},
    "paged": {"byte": 2, "type": "i8", "multiplexed": {"by": "page", "on": 1}},
}


@dataclass
class Names:
    """What an expression can read."""

    flags: list[str] = field(default_factory=list)
    numbers: list[str] = field(default_factory=list)
    messages: list[str] = field(default_factory=list)

    def __add__(self, other: "Names") -> "Names":
        return Names(
            self.flags + other.flags, self.numbers + other.numbers, self.messages + other.messages
        )


def names_in(message: str) -> Names:
    flags = ["{}.flag", "{}.mode == fast", "{}.mode != off", "valid({}.level)"]
    numbers = ["{}.level", "{}.paged"]
    return Names(
        [f.format(message) for f in flags], [n.format(message) for n in numbers], [message]
    )


def nmt_tests(prefix: str) -> Names:
    return Names([f"{prefix}nmt_state == {state}" for state in NMT_STATES])


class Writer:
    def __init__(self, seed: str) -> None:
        self.random = random.Random(seed)
        self.states: list[str] = []
        self.outer: list[str] = []  # Those outside any parallel region, which may set outputs.

    def chance(self, percent: int) -> bool:
        return self.random.randrange(100) < percent

    def pick(self, items: list[str]) -> str:
        return self.random.choice(items)

    def number(self, names: Names, depth: int = 1) -> str:
        if depth == 0 or self.chance(50):
            return self.pick(names.numbers)
        a, b = self.pick(names.numbers), self.number(names, depth - 1)
        crc = f"crc(u8(min(abs({a}), 255)), width=8, polynomial=0x1D)"
        forms = [f"({a} + {b})", f"({a} - {b})", f"min({a}, {b})", f"max({a}, 3)", f"abs({a} - 2)"]
        forms += [f"({a} / 3)", f"({a} * 2)", f"({a} if {self.condition(names, 0)} else {b})"]
        return self.pick([crc, f"({a} * {b})"] if self.chance(5) else forms)

    def condition(self, names: Names, depth: int = 1) -> str:
        if depth > 0 and self.chance(55):
            a, b = self.condition(names, depth - 1), self.condition(names, depth - 1)
            time = (
                f"min(abs({self.pick(names.numbers)}), 9) * 100 ms"
                if self.chance(20)
                else self.pick(TIMES)
            )
            return self.pick(
                [f"({a} and {b})", f"({a} or {b})", f"(not {a})", f"held({a}, {time})"]
            )
        if names.messages and self.chance(15):
            return f"silent({self.pick(names.messages)}, {self.pick(TIMES[1:])})"
        if self.chance(65):
            return f"({self.pick(names.flags)})"
        other = self.pick(names.numbers) if self.chance(25) else self.random.randrange(1, 5)
        return f"({self.number(names, depth)} {self.pick(['<', '<=', '>', '>='])} {other})"

    def actions(self, names: Names, sent: list[str]) -> Tree:
        count = self.pick(["count + 1", "0", self.number(names)])
        choices: list[Tree] = [
            {"set": {"count": count}},
            {"set": {"latch": self.condition(names, 0)}},
        ]
        return self.random.choice(choices + [{"send": message} for message in sent])

    def tree(self, depth: int) -> Tree:
        """States, with nothing in them yet."""

        def child(inner: Tree) -> tuple[str, Tree]:
            self.states.append(f"s{len(self.states)}")
            return self.states[-1], inner

        if depth > 0 and self.chance(20):
            return {"regions": dict(child(self.tree(depth - 1)) for _ in range(2))}
        states = dict(
            child(self.tree(depth - 1) if depth > 0 and self.chance(30) else {})
            for _ in range(self.random.randrange(2, 4))
        )
        return {"initial": next(iter(states)), "states": states}

    def transition(self, target: str | None, leads_on: bool, names: Names, sent: list[str]) -> Tree:
        """One that leads back mostly waits for a frame or a time, so that most roles settle."""
        transition: Tree = {"when": self.condition(names)}
        if names.messages and (target is None or self.chance(35)):
            transition = (transition if self.chance(60) else {}) | {
                "receive": self.pick(names.messages)
            }
        elif self.chance(25 if leads_on else 97):
            transition = (transition if self.chance(60) else {}) | {"after": self.pick(TIMES[1:])}
        if target is None or self.chance(35):
            transition |= self.actions(names, sent)
        return transition | ({"to": target} if target else {})

    def fill(self, state: Tree, region: list[str], names: Names, sent: list[str]) -> None:
        """Adds what the states inside `state` do. `region` has the states that they can lead to."""
        children = [*state.get("states", {}).items(), *state.get("regions", {}).items()]
        for index, (name, child) in enumerate(children):
            targets = inside(child) if "regions" in state else region
            transitions = child["transitions"] = []
            if "states" in state and index + 1 < len(children):
                transitions.append(self.transition(children[index + 1][0], True, names, sent))
            if "states" in state and self.chance(70):
                target = self.pick(targets) if self.chance(85) or not names.messages else None
                transitions.insert(
                    self.random.randrange(2), self.transition(target, False, names, sent)
                )
            elif targets and names.messages and self.chance(30):
                transitions.append({"receive": self.pick(names.messages), "to": self.pick(targets)})
            for moment in ("entry", "exit"):
                if self.chance(25):
                    child[moment] = self.actions(names, sent)
            if "states" in state and name in self.outer and self.chance(50):
                child["outputs"] = {"power": self.pick(["true", self.condition(names, 0)])}
            self.fill(child, targets, names, sent)

    def role(self, heard: Names, sent: list[str], depth: int) -> tuple[Tree, Names]:
        """Also gives what a property can read of it, with `{}` for its name."""
        self.states = []
        machine = self.tree(depth)
        self.outer = inside(machine)
        own = Names(["switch", "latch", "trim"], ["dial", "count"])
        states = Names([f"state is {state}" for state in self.random.sample(self.states, 2)])
        names = own + heard + states
        role = {
            "inputs": {"switch": {"type": "bool"}, "dial": {"range": [-2, 9]}},
            "config": {"trim": {"type": "bool", "default": False}},
            "variables": {"count": {"range": [0, 5]}, "latch": {"type": "bool"}},
            "let": {"wanted": self.condition(names)},
            "outputs": {
                "power": {"type": "bool", "safe": False},
                "limit": {"range": [0, 8], "step": 2, "safe": 0, "value": self.number(names)}
                | ({"round": "nearest"} if self.chance(50) else {}),
            },
            "logs": {"starts": {"count": "power"}},
            "sends": {message: self.signals(names) for message in sent},
        } | machine
        self.fill(role, inside(role), names + Names(["wanted"]), sent)
        flags = [
            "{}.power",
            "{}.switch",
            "{}.latch",
            *(f"{{}} is {state}" for state in self.states),
        ]
        return role, Names(flags, ["{}.limit", "{}.count", "{}.dial"])

    def signals(self, names: Names) -> Tree:
        return {
            "flag": self.condition(names, 0),
            "mode": f"fast if {self.condition(names, 0)} else slow",
            "page": f"1 if {self.condition(names, 0)} else 0",
            "level": self.number(names),
            "paged": self.number(names, 0),
        } | ({"while": self.condition(names, 0)} if self.chance(30) else {})

    def device(self, node_id: int, names: Names) -> Tree:
        failure = {"code": 0xFF00, "when": self.condition(names, 0), "failure": "device"}
        report: Tree = {"number": 1, "every": "250 ms", "map": ["shown"]}
        report |= self.random.choice([{}, {}, {"mapping": "variable"}, {"on_change": True}])
        return (
            {
                "node_id": node_id,
                "heartbeat": "500 ms",
                "self_starting": self.chance(60),
                "objects": {
                    "setting": {"index": 0x2000, "type": "u8", "access": "rw"},
                    "shown": {"index": 0x2001, "type": "bool", "access": "ro", "value": "power"},
                },
                "tpdos": {f"report_{node_id}": report},
            }
            | ({"while": self.pick(["switch", "not latch"])} if self.chance(50) else {})
            | ({"emergencies": {"trouble": failure}} if self.chance(40) else {})
            | {key: True for key in SERVICES if self.chance(20)}
        )

    def properties(self, subjects: list[Names]) -> Tree:
        properties = {}
        for number in range(8):
            names = self.random.choice(subjects)
            a, b = self.condition(names), self.condition(names, 0)
            response = {"whenever": a, "then": b, "within": self.pick(["0 ms", *TIMES[1:]])}
            # Most random formulas are false. These forms are true often enough to need a proof.
            forms: list[Tree] = [
                {"always": f"{a} and {self.condition(names, 0)} implies {b}"},
                {"always": f"not held({a} and {b}, 2 s)"},
                response | {"stays": self.chance(40)},
                response | {"then": f"{b} or not {a}"},
                {"reachable": f"{a} and {b}"},
            ]
            properties[f"p{number}"] = self.random.choice(forms)
        return properties


def inside(state: Tree) -> list[str]:
    """The states within this one that are of the same region."""
    return [
        name for key, child in state.get("states", {}).items() for name in [key, *inside(child)]
    ]


def named(names: Names, role: str, joint: str = ".") -> Names:
    def spell(text: str) -> str:
        return text.replace("{}.", role + joint).replace("{}", role)

    return Names(list(map(spell, names.flags)), list(map(spell, names.numbers)))


def message(sender: str, number: int, writer: Writer) -> Tree:
    cycle = {"every": writer.pick(["100 ms", "250 ms"])} if writer.chance(80) else {}
    return {"id": 0x100 + number, "from": sender, "length": 3, "signals": SIGNALS} | cycle


def two_roles(writer: Writer) -> dict[str, Tree]:
    a, of_a = writer.role(names_in("back"), ["forth"], 2)
    b, of_b = writer.role(names_in("forth"), ["back"], 0)
    subjects = [named(of_a, "a") + names_in("back"), named(of_b, "b") + names_in("back")]
    model = {
        "bitrate": "500 kbit/s",
        "messages": {"forth": message("a", 0, writer), "back": message("b", 1, writer)},
        "roles": {"a": a, "b": b},
        "properties": writer.properties([*subjects, named(of_a, "a") + named(of_b, "b")]),
    }
    return {"model": model}


def guarded_frame(writer: Writer) -> Tree:
    """Its ID, length and pages vary, and it may have a counter and a checksum."""
    signals: Tree = {
        "turn": {"byte": 1, "type": "u2", "counter": writer.random.choice([True, {"max_step": 1}])},
        "cell": {"byte": 2, "type": "u4", "count": 4, "multiplexed": {"by": "turn", "per_page": 2}},
        "hour": {"byte": 3, "type": "bcd8", "default": 0},
    }
    if writer.chance(60):
        sums = ["sum", "xor", {"crc": {"polynomial": 0x2F}, "constant": [7]}]
        signals["check"] = {"byte": 0, "type": "u8", "checksum": writer.random.choice(sums)}
    identifier = writer.pick(["0x200", "0x200 + b.address"])
    return {"id": identifier, "length": writer.random.choice([4, [3, 4]]), "signals": signals}


def long_message(writer: Writer) -> Tree:
    destination = writer.pick(["0xFF", "0x56", "b.address"])
    signals = {
        "cell": {"byte": 0, "type": "u4", "count": 4},
        "hour": {"byte": 9, "type": "bcd8", "default": 0},
    }
    return {
        "j1939": {"pgn": 0x1500, "source": 0xF4, "destination": destination},
        "length": writer.random.choice([10, [9, 10]]),
        "signals": signals,
    }


def wired_pair(writer: Writer) -> dict[str, Tree]:
    """Two roles with a wire, arrays, a table, a stored variable and values that change with time."""
    heard = Names(
        ["any(cells.cell > 5)", "silent(cells.cell, 1 s)", "valid(cells.hour)"],
        ["max(cells.cell)", "cells.cell[3]", "cells.hour"],
        ["cells"],
    )
    a, of_a = writer.role(Names(), [], 0)
    b, of_b = writer.role(heard + Names(["full"], ["lookup(dial, curve)"]), [], 0)
    a["inputs"]["cell"] = {"range": [0, 9], "count": 4}
    a["sends"] = {"cells": {"cell": "cell", "hour": "count"}}
    b["config"]["address"] = {"range": [1, 9], "default": 2}
    b["variables"]["count"]["stored"] = writer.chance(50)
    state = writer.pick(list(b["states"]))
    rates = writer.pick(["up=10 / 1 s", "down=30 / 1 s", "up=7 / 1 s, down=20 / 1 s"])
    b["outputs"]["limit"]["value"] = writer.pick([f"ramp(dial, {rates})", "dial"])
    b["let"]["full"] = writer.pick(
        [
            f"time_in({state}) > 300 ms",
            "integral(dial, reset=latch) > 2 s",
            f"time_in({state}) > dial * 1 s",
        ]
    )
    cells = writer.random.choice([guarded_frame, long_message])(writer)
    model = {
        "bitrate": "250 kbit/s",
        "tables": {"curve": [[0, 1], [3, 8], [6, 2]]},
        "wires": {"line": {"from": "a.power", "to": "b.switch"}},
        "messages": {"cells": cells | {"from": "a", "every": "250 ms"}},
        "roles": {"a": a, "b": b},
        "properties": writer.properties(
            [named(of_b, "b") + heard, named(of_a, "a") + named(of_b, "b")]
        ),
    }
    return {"model": model}


def master_and_device(writer: Writer) -> dict[str, Tree]:
    """The device also watches the raw frames of NMT, or else the master asks it by SDO."""
    is_raw = writer.chance(50)
    heard = Names(["order.command == 1"], ["order.node"], ["order"] * 3) if is_raw else Names()
    device, of_device = writer.role(heard + nmt_tests("") + Names([], ["setting"]), [], 1)
    device["canopen"] = writer.device(10, Names(["switch", "latch"], ["dial", "setting"]))
    model: Tree = {"bitrate": "125 kbit/s"}
    if is_raw:
        signals = {"command": {"byte": 0, "type": "u8"}, "node": {"byte": 1, "type": "u8"}}
        model["messages"] = {
            "order": {"id": 0, "from": "master", "every": "1 s", "length": 2, "signals": signals}
        }
        master: Tree = {
            "inputs": {"go": {"type": "bool"}},
            "sends": {"order": {"command": "1 if go else 2", "node": 10}},
        }
    else:
        master, _ = writer.role(
            Names(["sdo == done", "sdo == failed"], [], ["dev_heartbeat"]), [], 0
        )
        master["canopen"] = {
            "node_id": 1,
            "sdo_timeout": "100 ms",
            "peers": {"dev": {"heartbeat": "1 s"}},
        }
        asking = writer.random.choice(list(master["states"].values()))
        asking["sdo"] = [
            {"write": "dev.setting", "value": "count"},
            {"read": "dev.shown", "if": "switch"},
        ]
        asking["entry"] = {"nmt": {"dev": writer.pick(["start", "stop", "reset_node"])}}
    subject = named(of_device, "dev") + nmt_tests("dev.")
    model |= {
        "roles": {"master": master, "dev": device},
        "properties": writer.properties([subject]),
    }
    return {"model": model}


def gateway(writer: Writer) -> dict[str, Tree]:
    """One node of two CANopen parts, one of which is switched by the other."""
    device, of_device = writer.role(nmt_tests(""), [], 0)
    device["canopen"] = writer.device(10, Names(["latch"], ["dial", "setting"]))
    del device["logs"]
    follower, leader = writer.random.sample(["low", "high"], 2)
    wire = writer.pick([*nmt_tests(leader + ".").flags, f"{leader}.power"])
    parts = {
        part: {"is": f"{part}_bus.dev"} | ({"inputs": {"switch": wire}} if part == follower else {})
        for part in ("low", "high")
    }
    ports = Names([flag for flag in of_device.flags if " is " not in flag], of_device.numbers)
    subject = Names()
    for part in parts:
        subject += named(ports, f"gateway.{part}", "_") + nmt_tests(f"gateway.{part}_")
    model = {
        "buses": {"near": {"bitrate": "125 kbit/s"}, "far": {"bitrate": "125 kbit/s"}},
        "uses": {
            f"{part}_bus": {"model": "part.yaml", "bus": bus, "prefix": part}
            for part, bus in [("low", "near"), ("high", "far")]
        },
        "roles": {"gateway": {"parts": parts}},
        "properties": writer.properties([subject]),
    }
    return {"model": model, "part": {"bitrate": "125 kbit/s", "roles": {"dev": device}}}


def random_model(seed: int, attempt: int) -> dict[str, Tree]:
    """The files by name, of which `model` is the one to check. `lint` may refuse it."""
    sorts = [two_roles, master_and_device, wired_pair, gateway]
    return sorts[seed % len(sorts)](Writer(f"{seed}/{attempt}"))
