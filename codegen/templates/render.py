"""Renders the compiler's views with the templates beside this file.

Usage: render.py JOBS.json FILES.json CACHE

CACHE is a folder for the compiled templates, or empty.
"""

import contextlib
import json
import pickle
import re
import sys
from pathlib import Path

import jinja2

COLUMNS = 100
BREAKS = (" = ", " : ", " ? ", " || ", " && ", ", ")


def break_point(line: str, start: int) -> int | None:
    """The space to break at: within the fewest brackets, at the loosest operator, late."""
    candidates = []
    depth = 0
    for at in range(start, min(len(line), COLUMNS - 2)):
        if line[at] in "()" or (line[at] in "<>" and line[at - 1] != " "):
            depth += 1 if line[at] in "(<" else -1
        for rank, mark in enumerate(BREAKS):
            if start + 12 < at < len(line) - 8 and line.startswith(mark, at):
                space = at if mark in (" ? ", " : ") else at + len(mark) - 1
                candidates.append((depth, rank, -space))
    return -min(candidates)[2] if candidates else None


def fold(line: str) -> list[str]:
    """Breaks a long line of C++. Comments, strings and the rows of tables stay as they are."""
    if re.search(r'//|"|^\s*(#|Row<)', line):
        return [line]
    indent = len(line) - len(line.lstrip())
    lines: list[str] = []
    while len(line) > COLUMNS and (space := break_point(line, indent)) is not None:
        lines.append(line[:space])
        line = " " * (indent + 4) + line[space + 1 :]
    return [*lines, line]


def tidy(text: str, is_code: bool) -> str:
    """Leaves no run of blank lines, so that templates need not count them."""
    text = re.sub(r"\n{3,}", "\n\n", text).strip("\n") + "\n"
    if not is_code:
        return text
    return "".join(f"{part}\n" for line in text[:-1].split("\n") for part in fold(line))


class TemplateCache(jinja2.FileSystemBytecodeCache):
    """Only saves time, so a damaged file or a full disk is no error."""

    def load_bytecode(self, bucket: jinja2.bccache.Bucket) -> None:
        try:
            super().load_bytecode(bucket)
        except (OSError, EOFError, pickle.UnpicklingError):
            bucket.reset()

    def dump_bytecode(self, bucket: jinja2.bccache.Bucket) -> None:
        with contextlib.suppress(OSError):
            super().dump_bytecode(bucket)


def main(jobs_path: Path, files_path: Path, cache: str) -> None:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        bytecode_cache=TemplateCache(cache) if cache else None,
    )
    files = {}
    for job in json.loads(jobs_path.read_bytes()):
        text = environment.get_template(job["template"]).render(job["data"])
        files[job["path"]] = tidy(text, job["path"].endswith((".hpp", ".cpp")))
    files_path.write_text(json.dumps(files), encoding="ascii")


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]), sys.argv[3])
