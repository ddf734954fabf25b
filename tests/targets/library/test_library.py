"""`generate --library`: its C interface on the host and in QEMU, and the files around it."""

import json
import math
import os
import re
import subprocess
from fractions import Fraction
from pathlib import Path

import jinja2
import pytest
import yaml
from harness import (
    BASES,
    BUILD,
    COMMAND,
    ROOT,
    STRICT,
    TIMEOUT,
    chargewright,
    describe,
    tool,
    write,
    write_model,
)

from tests.codegen.test_names import AWKWARD, HOSTILE, model_named_with

HERE = Path(__file__).parent
slow = pytest.mark.slow
pytestmark = pytest.mark.compiles

# Debian's compilers for RISC-V and Xtensa have no C++ headers, so they borrow those for Arm.
NEWLIB = max(Path("/usr/include/newlib/c++").glob("*"), default=Path("missing"))
BORROWED = f"-isystem {NEWLIB} -isystem {NEWLIB}/arm-none-eabi"
COMPILERS = {
    "host": "gcc",
    "cortex-m0": "arm-none-eabi-gcc -mcpu=cortex-m0 -mthumb",
    "cortex-m4": "arm-none-eabi-gcc -mcpu=cortex-m4 -mthumb",
    "rv32": "riscv64-unknown-elf-gcc -march=rv32imac -mabi=ilp32 --specs=picolibc.specs",
    "xtensa": "xtensa-lx106-elf-gcc --specs=/usr/lib/xtensa-lx106-elf/picolibc.specs",
}


def library(model, role):
    folder = Path(f"{Path(model).stem}_{role}")
    chargewright("generate", model, "--role", role, "--library", "-o", folder)
    return folder


def compile_library(folder, target, standard="gnu++17"):
    """It is given no include path."""
    flags = [*COMPILERS[target].split(), *BORROWED.split() * (target in ("rv32", "xtensa"))]
    flags += [f"-std={standard}", "-Os", "-fno-exceptions", "-fno-rtti", *STRICT]
    objects = []
    for source in sorted(folder.glob("src/*.cpp")):
        objects.append(source.with_suffix(".o"))
        tool(*flags, "-c", source, "-o", objects[-1])
    return objects


@pytest.fixture(scope="module")
def host_program(tmp_path_factory):
    """It is linked as C, with no C++ library."""
    place = tmp_path_factory.mktemp("host")
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(place)
        folders = [library("elcon", "bms"), library(HERE / "ports.yaml", "copy")]
        objects = [each for folder in folders for each in compile_library(folder, "host")]
        includes = [f"-I{folder}/src" for folder in folders]
        tool("gcc", "-std=c99", *STRICT, *includes, HERE / "host_test.c", *objects, "-o", "program")
    return place / "program"


@pytest.mark.parametrize(
    "name", re.findall(r"^  TEST\((\w+)\)", (HERE / "host_test.c").read_text(), re.MULTILINE)
)
def test_from_c(host_program, name):
    tool(host_program, name)


def test_the_additions_to_the_language_work_from_c():
    model = ROOT / "tests/codegen/cases/target.yaml"
    folders = [library(model, role) for role in ("pack", "charger")]
    objects = [each for folder in folders for each in compile_library(folder, "host")]
    includes = [f"-I{folder}/src" for folder in folders]
    tool("gcc", "-std=c99", *STRICT, *includes, HERE / "additions_test.c", *objects, "-o", "run")
    tool("./run")


# What docs/library.md says that each ending of a name means, in base units.
UNITS = {
    "_mv": "1/1000", "_uv": "1/1000000", "_ma": "1/1000", "_ms": "1/1000", "_mah": "18/5", "_degc": "1",
    "_mdegc": "1/1000", "_percent": "1/100", "_permille": "1/1000", "_ppm": "1/1000000",
}  # fmt: skip


def c_values(header, struct, values):
    """Rounded away from zero, since the library rounds toward it."""
    body = re.search(rf"typedef struct {{([^{{]*)}} \w+_{struct}_t;", header)[1]
    members = re.findall(r"^  \w+ (\w+)(\[\d+\])?;", body, re.MULTILINE)
    texts = []
    for (name, is_text), value in zip(members, values or ["0"], strict=True):
        count = Fraction(value) / Fraction(UNITS.get("_" + name.split("_")[-1], 1))
        number = math.ceil(count) if count > 0 else math.floor(count)
        texts.append(
            json.dumps(number.to_bytes(8, "little").rstrip(b"\0").decode())
            if is_text
            else str(number)
        )
    return ", ".join(texts)


def write_charge_program(model, folders):
    headers = [(folder / "src" / f"{folder}.h").read_text() for folder in folders]
    roles = [{"prefix": folder.name, "inputs": []} for folder in folders]
    changes = []
    *lines, (_, end) = map(str.split, tool(BUILD / "bin" / "input_recorder", model).splitlines())
    for kind, number, *rest in lines:
        role, header = roles[int(number)], headers[int(number)]
        if kind == "config":
            role["config"] = c_values(header, "config", rest)
        else:
            changes += [(*rest[:2], number)] if role["inputs"] else []
            role["inputs"].append(c_values(header, "inputs", rest[2:]))
    template = jinja2.Template((HERE / "charge.c.j2").read_text(), trim_blocks=True)
    return write("charge.c", template.render(roles=roles, changes=changes, end=end))


def manual_block(language, words):
    blocks = re.findall(
        rf"^```{language}\n(.*?)^```", (ROOT / "docs/library.md").read_text(), re.M | re.S
    )
    (block,) = [each for each in blocks if words in each]
    return block


def link_for_qemu(target, *inputs):
    """Gives the command that runs the image."""
    qemu = "-nographic -semihosting -monitor none -serial none -kernel image.elf"
    if target == "cortex-m4":
        vectors = write("vectors.c", manual_block("c", ".vectors"))
        flags = ["--specs=rdimon.specs", "-Wl,--section-start=.vectors=0", vectors]
        qemu = f"qemu-system-arm -M mps2-an386 {qemu}"
    else:
        memory = "__flash=0x80000000 __flash_size=0x400000 __ram=0x80400000 __ram_size=0x100000 __stack_size=0x4000"
        flags = [
            "--oslib=semihost",
            "--crt0=semihost",
            *(f"-Wl,--defsym={each}" for each in memory.split()),
        ]
        qemu = f"qemu-system-riscv32 -M virt -bios none {qemu}"
    tool(
        *COMPILERS[target].split(),
        "-std=c99",
        "-O1",
        "-Wall",
        "-Werror",
        *inputs,
        *flags,
        "-o",
        "image.elf",
    )
    return qemu.split()


@pytest.mark.parametrize(("target", "standard"), [("cortex-m4", "gnu++17"), ("rv32", "gnu++2b")])
# The other models' charges begin with the cable out, which this bus cannot do.
@pytest.mark.parametrize(
    "model",
    ["elcon", *(pytest.param(name, marks=slow) for name in ("volvo_dccs48", "varta_easyblade"))],
)
def test_a_whole_charge_in_qemu_has_the_frames_of_sim(model, target, standard):
    folders = [library(model, role["name"]) for role in describe(model)["roles"]]
    objects = [each for folder in folders for each in compile_library(folder, target, standard)]
    includes = [f"-I{folder}/src" for folder in folders]
    qemu = link_for_qemu(target, *includes, write_charge_program(model, folders), *objects)
    result = subprocess.run(
        qemu, stdin=subprocess.DEVNULL, capture_output=True, text=True, timeout=TIMEOUT
    )
    assert result.returncode == 0, result.stderr[-1000:]

    assert "% to " in chargewright("sim", model, "--log", "sim.log").stdout
    logged = [line.split() for line in Path("sim.log").read_text().splitlines()]
    expected = [f"{int(time[1:-1].replace('.', '')) // 1000} {frame}" for time, _, frame in logged]
    frames = (result.stdout + result.stderr).splitlines()
    assert len(frames) > 10_000
    assert (
        next((pair for pair in zip(frames, expected, strict=False) if pair[0] != pair[1]), None)
        is None
    )
    assert len(frames) == len(expected)


def test_the_manuals_program_charges_in_qemu():
    write("main.c", manual_block("c", "int main"))
    write("vectors.c", manual_block("c", ".vectors"))
    commands = manual_block("sh", "qemu-system-arm")
    path = f"PATH={COMMAND.parent}:{os.environ['PATH']}"
    printed = tool("env", path, "sh", "-ec", commands, stdin="")
    assert printed.endswith(manual_block("text", "charging"))


@pytest.mark.parametrize(("target", "standard"), [("cortex-m0", "gnu++17"), ("xtensa", "gnu++2b")])
def test_it_needs_only_the_compilers_own_helpers(target, standard):
    objects = compile_library(library("elcon", "charger"), target, standard)
    tool(*COMPILERS[target].split()[:1], "-r", "-nostdlib", *objects, "-o", "all.o")
    needed = tool("nm", "--undefined-only", "--just-symbols", "all.o").split()
    helpers = r"mem(cpy|set|move)|__aeabi_u?[il]\w+|__gnu_thumb1_case_\w+|__u?(div|mod|mul|ashl|ashr|lshr)[sd]i3"
    assert [name for name in needed if not re.fullmatch(helpers, name)] == []


@slow
@pytest.mark.parametrize("standard", ["gnu++17", "gnu++2b"])
@pytest.mark.parametrize("target", [name for name in COMPILERS if name != "host"])
def test_a_canopen_role_compiles_without_warnings(target, standard):
    assert len(compile_library(library("varta_easyblade", "charger"), target, standard)) == 2


@slow
@pytest.mark.parametrize("model", [*BASES, ROOT / "tests/support/features.yaml"])
def test_every_role_fits_the_storage_that_its_header_gives(model):
    for role in describe(model)["roles"]:
        folder = library(model, role["name"])
        tool("g++", "-std=c++17", "-fsyntax-only", *STRICT, *folder.glob("src/*_c.cpp"))
        tool("gcc", "-std=c99", "-fsyntax-only", *STRICT, *folder.glob("src/*.h"))


@slow
@pytest.mark.parametrize("role", ["std", "messages"])
def test_awkward_names_and_hostile_text_compile_as_c_and_as_cpp(role):
    body = model_named_with([*AWKWARD, "restrict", "bool", "context", "state_new"])
    body["roles"][role]["doc"] = " ".join(HOSTILE)
    folder = library(write_model("class", body), role)
    tool("g++", "-std=gnu++2b", "-fsyntax-only", *STRICT, *folder.glob("src/*.cpp"))
    tool("gcc", "-std=c99", "-fsyntax-only", *STRICT, *folder.glob("src/*.h"))


@slow
def test_a_cmake_project_in_c_links_two_libraries():
    library("elcon", "bms"), library(HERE / "ports.yaml", "copy")
    project = f"""
        cmake_minimum_required(VERSION 3.16)
        project(app C CXX)
        add_subdirectory(elcon_bms)
        add_subdirectory(ports_copy)
        add_executable(app "{HERE}/host_test.c")
        target_link_libraries(app PRIVATE elcon_bms ports_copy)
    """
    write("CMakeLists.txt", project)
    tool("cmake", "-S", ".", "-B", "build", "-G", "Ninja")
    tool("cmake", "--build", "build", "-j", "1")
    tool("build/app", "a_node_can_be_driven_without_a_port")


def test_the_cpp_headers_of_two_libraries_go_into_one_file():
    library("elcon", "bms"), library("elcon", "charger")
    both = (
        '#include "elcon_bms/src/elcon_bms.hpp"\n#include "elcon_charger/src/elcon_charger.hpp"\n'
    )
    os.utime("elcon_bms/src/cw/frame.hpp", (0, 0))  # `#pragma once` compares the times too.
    tool("g++", "-std=c++17", "-fsyntax-only", write("both.cpp", both))


@pytest.mark.parametrize(
    ("model", "role"), [("elcon", "charger"), ("varta_elcon_bridge", "bridge")]
)
def test_the_examples_compile_against_declarations_of_the_vendors_calls(model, role):
    folder = library(model, role)
    for source, vendor, compiler in [
        ("esp32_twai/main/main.c", "esp_idf.h", "gcc -std=c99"),
        ("esp32_arduino/esp32_arduino.ino", "esp_idf.h", "g++ -std=gnu++2b -x c++"),
        ("stm32cube/run_node.c", "stm32cube.h", "gcc -std=c99"),
        ("zephyr/src/main.c", "zephyr.h", "gcc -std=c99"),
    ]:
        path = folder / "examples" / source
        for header in re.findall(r'#include [<"](\w+/.*|esp_.*|main)\.h', path.read_text()):
            write(f"{vendor}/{header}.h", f'#include "{HERE}/vendors/{vendor}"\n')
        tool(*compiler.split(), "-fsyntax-only", *STRICT, f"-I{folder}/src", f"-I{vendor}", path)


def test_the_folder_has_its_manifests_and_only_the_headers_that_it_uses():
    folder = library("elcon", "bms")
    properties = dict(
        line.split("=", 1) for line in (folder / "library.properties").read_text().splitlines()
    )
    platformio = json.loads((folder / "library.json").read_text())
    zephyr = yaml.safe_load((folder / "zephyr/module.yml").read_text())
    assert properties["name"] == platformio["name"] == zephyr["name"] == "elcon_bms"
    version = chargewright("--version").stdout.split()[1]
    assert yaml.safe_load((folder / "idf_component.yml").read_text())["version"] == version
    assert (folder / zephyr["build"]["kconfig"]).exists()

    used = tool("g++", "-std=c++17", "-MM", *folder.glob("src/*.cpp")).split()
    assert {Path(each).resolve() for each in used if "/" in each} == {
        each.resolve() for each in folder.glob("src/**/*.*")
    }
    assert "boost" not in tool("g++", "-std=c++17", "-M", *folder.glob("src/*.cpp"))


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--library", "choose with --role: bms, charger"),
        ("--library --role bsm", "did you mean 'bms'"),
        ("--library --role bms --engine msm", "portable engine"),
        ("--role bms", "--library"),
    ],
)
def test_a_wrong_request_says_what_mends_it(flags, words):
    assert words in chargewright("generate", "elcon", *flags.split(), "-o", "out", status=2).stderr
    assert not Path("out").exists()
