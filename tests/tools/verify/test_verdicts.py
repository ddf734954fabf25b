"""Models on which a checker can easily give a false "proved" or "holds". Each one's first line has
its right verdict. Its scenario only shows the fault, so `check` gets the model without it."""

import re
import shutil
from pathlib import Path

import pytest
from harness import chargewright, check, write_model

pytestmark = pytest.mark.compiles

CASES = Path(__file__).with_name("cases")


def case(name, *change):
    shutil.copytree(CASES, ".", dirs_exist_ok=True)
    model = Path(f"{name}.yaml")
    text = re.sub(r"\nscenarios:.*", "\n", model.read_text(), flags=re.DOTALL)
    assert not change or change[0] in text
    model.write_text(text.replace(*change) if change else text)
    return model


def violated(report):
    """By name, what has found each counterexample."""
    return {
        name: outcome["counterexample"]["found_by"]
        for name, outcome in report["by_name"].items()
        if outcome["verdict"] == "violated"
    }


@pytest.mark.parametrize(
    ("name", "flags", "broken"),
    [
        ("counter", [], {"gives_up"}),
        ("long_wait", ["--time", "20s"], {"bounded"}),
        ("many_regions", [], {"stays_on", "settles"}),
        ("midrange", [], {"within_limit"}),
        ("mutual_wait", [], {"no deadlock"}),
        ("no_normal_run", [], {"stops_on_silence"}),
        ("only_property", ["--property", "cools"], {"cools", "settles"}),
        ("precharge", [], {"stops_on_fault"}),
        ("raw_nmt", [], {"never_enabled"}),
    ],
)
def test_the_prover_or_the_explorer_finds_the_fault(name, flags, broken):
    report = check(case(name), *flags, status=1)
    assert set(violated(report)) == broken
    assert set(violated(report).values()) <= {"prover", "explorer"}
    for each in broken:
        chargewright("sim", report["by_name"][each]["counterexample"]["file"], status=1)


def test_faults_behind_counters_and_checksums_are_found_and_the_rest_is_proved():
    report = check(case("ordinary"), status=1)
    for outcome in report["properties"]:
        assert outcome["verdict"] == ("proved" if outcome["name"][:2] == "ok" else "violated")


CLOCK = """
    bitrate: 1 Mbit/s
    messages:
      status: {id: 1, from: charger, every: 100 ms, signals: {minutes: {byte: 0, type: u16}}}
    roles:
      charger:
        variables: {minutes: {range: [0, 600]}}
        sends: {status: {minutes: minutes}}
        initial: counting
        states:
          counting: {transitions: [{after: 1 min, to: counting, set: {minutes: minutes + 1}}]}
"""


def test_a_counter_is_part_of_a_state_only_if_something_reads_it():
    # Two disturbances of one cycle of 100 ms lead to a few dozen states.
    report = check(write_model("unread", CLOCK), status=0)
    assert report["exploration"]["states"] < 600
    assert report["unreached"] == []
    model = write_model(
        "read", CLOCK + "    properties: {late: {reachable: status.minutes == 600}}\n"
    )
    assert check(model, "--budget", 0, status=0)["exploration"]["states"] > 600
    cut = check(model, "--memory", 1, status=3)["exploration"]["cut_short"]
    assert "memory ran out" in cut and "charger.minutes" in cut


@pytest.mark.large
def test_a_long_handshake_gets_every_verdict_in_1_gb_and_says_what_was_sampled():
    report = check(case("long_handshake"), "--memory", 1024, status=0)
    assert "sampled" in report["by_name"]["bcp_arrives_whole"]["note"]


def test_a_part_stops_as_soon_as_the_part_that_powers_it_does():
    chargewright("sim", CASES / "gateway_stale.yaml", "--log", "run.log")
    frames = re.findall(r"\((\S+)\) can1 18A#", Path("run.log").read_text())
    assert 1.5 < max(map(float, frames)) <= 2
    outcome = check(case("gateway_stale"), status=0)["by_name"]["follows_stop"]
    assert (outcome["verdict"], outcome["note"]) == ("proved", "")


def test_a_proof_waits_on_a_role_that_may_not_settle():
    model = case("only_property", "dev.fan == dev.hot", "dev.fan implies dev.hot")
    outcome = check(model, "--property", "cools", status=1)["by_name"]["cools"]
    assert outcome["verdict"] == "inconclusive"
    assert "for as long as dev settles" in outcome["note"]


def test_a_state_that_is_left_within_one_event_can_happen():
    report = check(case("transient_state"), status=0)
    assert not any(item["impossible"] for item in report["unreached"])
    assert "passes through tripping" in report["by_name"]["never_trips"]["note"]


def test_a_time_that_is_unknown_has_not_passed():
    assert "passed" in chargewright("sim", CASES / "unknown_time.yaml").stdout


def test_a_response_that_does_not_last_breaks_stays():
    check(case("blip"), status=0)
    model = case("blip", "within: 500 ms", "within: 500 ms, stays: true")
    assert set(violated(check(model, status=1))) == {"stops_when_hot"}
    chargewright("test", model, "--seed", 1, "--runs", 500, status=1)
    mended = model.read_text().replace("after: 1 ms,", "after: 1 ms, when: not status.too_hot,")
    model.write_text(mended)
    assert check(model, status=0)["by_name"]["stops_when_hot"]["verdict"] == "proved"


def test_each_vacuous_form_is_flagged_and_fails_a_strict_check():
    report = check(case("vacuity"), status=0)
    assert [outcome["vacuous"] for outcome in report["properties"]] == [True] * 9
    check("vacuity.yaml", "--strict", status=3)


def test_a_property_that_the_parameters_switch_off_passes_a_strict_check():
    body = """
        bitrate: 1 Mbit/s
        parameters: {boosts: false}
        roles:
          it:
            inputs: {go: {type: bool}}
            outputs: {fan: {type: bool, safe: false}}
            initial: idle
            states:
              idle: {transitions: [{when: boosts and go, to: boosting}]}
              boosting: {outputs: {fan: true}}
        properties:
          by_name: {always: boosts implies it.fan or not it.go}
          by_state: {always: it is boosting implies it.fan}
    """
    report = check(write_model("off", body), "--strict", status=0)
    assert [(each["vacuous"], each["switched_off"]) for each in report["properties"]] == [
        (True, True)
    ] * 2


def test_what_a_variant_has_weakened_is_printed():
    printed = chargewright("check", case("variant_weakens")).stdout
    assert "property rating is removed" in printed
    assert "property stops_by_spec is changed to {whenever: silent(request, 2 h)" in printed
    assert "stops rests on patience, which is overridden to 2 h; in base.yaml it is 2 s" in printed
    assert not re.search(r"\brated", printed)


TWO_MESSAGES = """
    bitrate: 1 Mbit/s
    messages:
      alive: {id: 1, from: pack, every: 100 ms, length: 0}
      limits: {id: 2, from: pack, every: 100 ms, signals: {on: {byte: 0, type: bool}}}
    roles:
      pack:
        config: {a: {type: bool, default: false}, b: {type: bool, default: false}}
        sends: {alive: {}, limits: {on: true}}
      charger:
        outputs: {on: {type: bool, safe: false, value: "limits.on and not silent(alive, 500 ms)"}}
    properties:
"""


def test_one_message_can_fall_silent_while_the_bus_works():
    rule = '{whenever: "silent(limits, 1 s)", then: not charger.on, within: 0 ms, of: all}'
    model = write_model("mine", f"{TWO_MESSAGES}      stops: {rule}\n")
    assert violated(check(model, status=1)) == {"stops": "explorer"}
    # The property tests still find it, and their counterexample wins.
    report = check(model, "--without", "one-sided", status=1)
    assert violated(report) == {"stops": "test"}
    chargewright("sim", report["by_name"]["stops"]["counterexample"]["file"], status=1)


def test_start_up_values_move_together():
    rule = "{always: not (pack.a and pack.b and charger.on)}"
    model = write_model("mine", f"{TWO_MESSAGES}      never: {rule}\n")
    assert violated(check(model, status=1)) == {"never": "explorer"}


def test_holds_is_taken_back_for_a_state_that_was_neither_reached_nor_ruled_out():
    body = """
        bitrate: 1 Mbit/s
        messages:
          beat: {id: 1, from: pack, every: 100 ms, signals: {code: {byte: 0, type: u8}}}
        roles:
          pack: {inputs: {fault: {type: bool}}, sends: {beat: {code: 1}}}
          charger:
            inputs: {level: {type: u8}}
            outputs: {on: {type: bool, safe: false}}
            initial: idle
            states:
              idle:
                transitions:
                  - {when: beat.code == 2, to: for_another_pack}
                  - {when: level == 77, to: running}
              for_another_pack: {}
              running: {outputs: {on: true}}
        properties:
          stops: {always: not (pack.fault and charger.on and charger is idle)}
    """
    report = check(write_model("mine", body), "--without", "input", status=3)
    assert "it depends on state running of charger, which" in report["by_name"]["stops"]["note"]
