"""Mechanical changes to the roles of a model."""

import copy
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

Place = tuple[str | int, ...]

# No property can read a log, and the rest is prose.
LEFT_ALONE = {"logs", "doc", "ref", "assumed"}

COMPARISON = re.compile(r"<=|>=|==|!=|<|>")
FLIPPED = {"<": ">", ">": "<", "<=": ">=", ">=": "<=", "==": "!=", "!=": "=="}
TIMED_CALL = re.compile(r"\b(?:silent|held)\(")


@dataclass(frozen=True)
class Mutation:
    kind: str
    place: Place
    detail: str
    replacement: str | None  # None takes the item out.

    def __str__(self) -> str:
        return f"{self.kind} at {'.'.join(map(str, self.place[1:]))}: {self.detail}"

    def applied_to(self, model: dict[str, Any]) -> dict[str, Any]:
        """The model must have no parts that are shared by YAML's aliases."""
        changed = copy.deepcopy(model)
        holder: Any = changed
        for key in self.place[:-1]:
            holder = holder[key]
        if self.replacement is None:
            del holder[self.place[-1]]
        else:
            holder[self.place[-1]] = self.replacement
        return changed


def around(text: str, start: int, end: int) -> str:
    return " ".join(
        f"{text[max(start - 30, 0) : start]}[{text[start:end]}]{text[end : end + 20]}".split()
    )


def last_argument(text: str, opening: int) -> tuple[int, int]:
    """Where it starts and ends, in the call whose arguments start at `opening`."""
    depth, start = 0, opening
    for at in range(opening, len(text)):
        if text[at] == "," and depth == 0:
            start = at + 1
        depth += (text[at] == "(") - (text[at] == ")")
        if depth < 0:
            return start, at
    raise ValueError(f"a parenthesis is not closed in: {text}")


def of_expression(text: str, place: Place) -> Iterator[Mutation]:
    for sign in COMPARISON.finditer(text):
        flipped = text[: sign.start()] + FLIPPED[sign[0]] + text[sign.end() :]
        yield Mutation("flip a comparison", place, around(text, *sign.span()), flipped)
    times = [last_argument(text, call.end()) for call in TIMED_CALL.finditer(text)]
    for start, end in times + ([(0, len(text))] if place[-1] == "after" else []):
        doubled = f"{text[:start]}2 * ({text[start:end]}){text[end:]}"
        yield Mutation("stretch a timeout", place, around(text, start, end), doubled)


def of_node(node: Any, place: Place) -> Iterator[Mutation]:
    if isinstance(node, str):
        yield from of_expression(node, place)
        return
    for key, child in node.items() if isinstance(node, dict) else enumerate(node or []):
        if place[-1] == "transitions":
            target = child.get("to", "the same state")
            yield Mutation("drop a transition", (*place, key), f"to {target}", None)
        elif place[-1] == "outputs" and len(place) > 2 and place[-3] in ("states", "regions"):
            yield Mutation("drop an output", (*place, key), str(key), None)
        if key not in LEFT_ALONE:
            yield from of_node(child, (*place, key))


def mutations_of(model: dict[str, Any]) -> list[Mutation]:
    return list(of_node(model.get("roles", {}), ("roles",)))
