"""The two engines: they behave alike, and each is what the manual says."""

import re
from pathlib import Path

import pytest
from harness import (
    BASES,
    ROOT,
    STRICT,
    VARIANTS,
    base_with_the_same_code,
    chargewright,
    model_path,
    tool,
    twin,
    write,
    write_model,
)

pytestmark = pytest.mark.compiles

SUPPORT = ROOT / "tests" / "support"


def not_compared(model, runs):
    return re.findall(r"not compared: (.*)", twin("engines", model, runs))


# The others change values or join parts, and have little that these lack.
IN_CI = sorted({*BASES, "varta_easyblade_wake_up"} - {"varta_easyblade", "varta_elcon_bridge"})
OTHERS = [
    name
    for name in [*BASES, *VARIANTS]
    if name not in IN_CI and (name in BASES or not base_with_the_same_code(name))
]


@pytest.mark.parametrize(
    "name", IN_CI + [pytest.param(name, marks=pytest.mark.slow) for name in OTHERS]
)
def test_every_transition_of_a_shipped_role_is_alike(name):
    assert not_compared(model_path(name), 1000) == []


def test_every_feature_of_the_language_is_alike():
    # One transition is there to be shadowed by another.
    assert not_compared(SUPPORT / "features.yaml", 1000) == ["nested: outside to outer"]
    assert not_compared(SUPPORT / "hierarchy.yaml", 3000) == []
    assert not_compared(SUPPORT / "additions.yaml", 300) == []


@pytest.mark.parametrize("engine", ["msm", "portable"])
def test_transitions_across_states_keep_the_order_of_events(engine):
    printed = chargewright("sim", SUPPORT / "hierarchy.yaml", "--all", "--engine", engine).stdout
    assert "9 of 9 scenarios passed" in printed


def engine_of(model, *flags):
    chargewright("generate", model, "-o", "out", *flags)
    return re.search(r"cw::(\w+)::Machine<", Path("out/mine_charger.cpp").read_text())[1]


def test_the_flag_beats_the_models_key_which_beats_the_default():
    assert engine_of(write_model("mine", {"extends": "elcon"})) == "msm"
    model = write_model("mine", {"extends": "elcon", "engine": "portable"})
    assert engine_of(model) == "portable"
    assert engine_of(model, "--engine", "msm") == "msm"
    refused = chargewright("generate", model, "-o", "out", "--engine", "portible", status=2)
    assert "did you mean 'portable'" in refused.stderr


@pytest.mark.parametrize("standard", ["c++17", "c++20", "c++2b"])
def test_the_portable_engine_needs_no_boost(standard):
    chargewright("generate", "varta_elcon_bridge", "-o", "out", "--engine", "portable")
    flags = [f"-std={standard}", *STRICT, "-I", ROOT / "runtime", "-fsyntax-only", "-MD"]
    tool("g++", *flags, "-MF", "headers", "out/varta_elcon_bridge_bridge.cpp")
    assert "cw/portable_machine.hpp" in Path("headers").read_text()
    assert "boost" not in Path("headers").read_text()


def test_a_copy_of_an_msm_node_goes_its_own_way():
    source = """
        #include <type_traits>

        #include "elcon_charger.hpp"
        #ifdef BOOST_VERSION
        #error the header has Boost in it
        #endif
        #include "elcon_charger.cpp"

        namespace charger = chargewright::elcon::charger;
        static_assert(std::is_trivially_copyable_v<charger::Node>);

        int main() {
          charger::Inputs inputs;
          inputs.voltage = cw::millivolts(90'000);
          charger::Node first;
          first.start(0, inputs);
          first.receive(0, {0x1806E5F4, true, 8, 0, false, {0x03, 0xD4, 0x00, 0xA0}});
          charger::Node second = first;
          first.advance(5000);
          second.advance(4999);
          const bool differ = !first.outputs().enable && second.outputs().enable;
          second.advance(5000);
          return differ && !second.outputs().enable ? 0 : 1;
        }
    """
    folders = ["-I", ROOT / "runtime", "-I", ROOT / "generated" / "elcon"]
    tool("g++", "-std=c++17", *STRICT, *folders, write("main.cpp", source), "-o", "program")
    tool("./program")
