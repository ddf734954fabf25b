"""The committed output: that it is fresh, and that it is fit for a small MCU."""

import re
from pathlib import Path

import pytest
from harness import BASES, ROOT, SHIPPED, STRICT, chargewright, describe, tool, write

MAIN = """
%(includes)s
volatile unsigned port;

template <class Node>
void exercise() {
  static Node node;
  cw::Frame frame;
  frame.id = port;
  node.start(port);
  node.set_inputs(port, node.inputs());
  node.receive(port, frame);
  node.advance(node.next_deadline());
  node.restore(port, node.save(), node.config());
  const auto outputs = node.outputs();
  asm volatile("" : : "r"(&outputs) : "memory");
  port = node.next_frame(frame);
}

extern "C" void reset() { %(calls)s }
"""

FORBIDDEN = re.compile(
    r"malloc|calloc|realloc|\bfree\b|_sbrk|operator new|operator delete"
    r"|__cxa_|_Unwind|__gxx_personality|__throw_|typeinfo"
    r"|__aeabi_(c?[fd]|u?[il]2[fd])|__(add|sub|mul|div)[sd]f3"
)


def files_in(folder):
    return {str(p.relative_to(folder)): p.read_bytes() for p in folder.rglob("*") if p.is_file()}


@pytest.mark.parametrize("name", SHIPPED)
def test_the_committed_output_is_fresh(name):
    assert chargewright("generate", name, "-o", "out").stderr == ""
    assert files_in(Path("out")) == files_in(ROOT / "generated" / name), "run make generate"


def test_every_generated_folder_has_a_model():
    assert sorted(path.name for path in (ROOT / "generated").iterdir()) == sorted(SHIPPED)


def link_for_cortex_m0(*sources, folder):
    """Gives the symbols of the image."""
    Path("include").mkdir()
    Path("include/boost").symlink_to("/usr/include/boost")
    flags = "-std=c++17 -Os -mcpu=cortex-m0 -mthumb -fno-exceptions -fno-rtti -DNDEBUG"
    flags += " -fno-threadsafe-statics -ffunction-sections -fdata-sections -isystem include"
    flags += " --specs=nano.specs --specs=nosys.specs -nostartfiles -Wl,--gc-sections,-e,reset"
    includes = [f"-I{ROOT}/runtime", f"-I{folder}"]
    tool("arm-none-eabi-g++", *flags.split(), *STRICT, *includes, *sources, "-o", "image.elf")
    return tool("arm-none-eabi-nm", "--demangle", "image.elf")


@pytest.mark.compiles
@pytest.mark.parametrize("name", BASES)
def test_nodes_link_for_cortex_m0_without_heap_exceptions_or_floats(name):
    roles = [role["name"] for role in describe(name)["roles"]]
    includes = "\n".join(f'#include "{name}_{role}.hpp"' for role in roles)
    calls = " ".join(f"exercise<chargewright::{name}::{role}::Node>();" for role in roles)
    folder = ROOT / "generated" / name
    main = write("main.cpp", MAIN % {"includes": includes, "calls": calls})
    symbols = link_for_cortex_m0(main, *folder.glob("*.cpp"), folder=folder)
    assert all(f"{role}::Node::receive" in symbols for role in roles)
    assert [line for line in symbols.splitlines() if FORBIDDEN.search(line)] == []


@pytest.mark.compiles
def test_the_search_for_forbidden_symbols_finds_them():
    source = 'volatile float x; int* p; extern "C" void reset() { x = x * 3; p = new int; }'
    found = FORBIDDEN.findall(link_for_cortex_m0(write("bad.cpp", source), folder="."))
    assert len(found) >= 3
