"""Each rule of `audit`, on a sound session with one thing changed."""

import pytest
from captures import CASES, audit, candump, findings, simulated
from harness import chargewright, write, write_model

COMMAND = "can0 1806E5F4#03D400A000000000"
STOP = "can0 1806E5F4#0000000001000000"
STATUS = "can0 18FF50E5#03D400A000000000"
OVERHEATED = "can0 18FF50E5#03D4000002000000"


def every(period, frame, start=0.0, end=20.0):
    return [(start + i * period, frame) for i in range(int((end - start) / period))]


def merged(*series):
    return candump(
        sorted((frame for frames in series for frame in frames), key=lambda frame: frame[0])
    )


def test_a_late_frame_is_a_finding_only_beyond_the_tolerance():
    late = [(time + (0.15 if time == 10 else 0), frame) for time, frame in every(1, COMMAND)]
    log = merged(late, every(1, STATUS, 0.5))
    assert findings("elcon", log) == []
    for tolerance in ["10%", "100ms"]:
        assert ("bms", "cycle of command") in findings("elcon", log, "--tolerance", tolerance)
    assert (
        "--tolerance cannot be"
        in chargewright("audit", "elcon", log, "--tolerance", "x%", status=2).stderr
    )


def test_repeats_are_grouped_and_the_first_has_its_time_line_and_section():
    report = audit("elcon", merged(every(1, COMMAND), every(1.5, STATUS, 0.1)))
    (finding,) = [each for each in report["findings"] if each["kind"] == "cycle"]
    assert (finding["side"], finding["time"], finding["line"], finding["count"]) == (
        "charger",
        1.6,
        4,
        12,
    )
    assert finding["sections"] == ["Message 2", "Stats & Errors"]
    assert "after 1.5 s" in finding["text"]


def test_a_sender_that_is_too_quick_is_found():
    assert findings("elcon", merged(every(0.5, COMMAND), every(1, STATUS))) == [
        ("bms", "cycle of command")
    ]


def test_a_message_that_may_stop_is_still_held_to_its_cycle():
    taper = "can0 6C1#"
    others = every(1.8, "can0 421#0000000000000000")
    assert findings("solar_car", merged(others, every(1.5, taper))) == [("bms", "cycle of taper")]
    report = audit("solar_car", merged(others, every(1, taper, 0, 5), every(1, taper, 15)))
    assert report["findings"] == [] and any(
        "A pause of taper" in line for line in report["not_judged"]
    )


def test_lengths_ranges_and_constants_are_held_against_their_sender():
    frames = [
        "00000701#0C",
        "00000702#0055000000000000",
        "00000801#03100EE001D90003",
        "00000802#0000000065000000",
    ]
    assert findings("volvo_dccs48", candump([(0, f"can0 {frame}") for frame in frames])) == [
        ("machine", "length of dccs_status"),
        ("machine", "range of dccs_command.charge_state"),
        ("charger", "range of charger_status.reserved_1"),
        ("charger", "range of charger_values.derate"),
    ]


@pytest.mark.parametrize(("state", "count"), [("03", 0), ("0C", 1)])
def test_a_reserved_code_is_in_order_only_where_the_model_says(state, count):
    frames = [
        (0, "can0 00000702#000C640000000000"),
        (0, f"can0 00000801#{state}100EE001D80003"),
        (0, "can0 00000802#0000FFFF00000000"),
    ]
    assert findings("volvo_dccs48", candump(frames)) == count * [
        ("charger", "reserved code of charger_values.actual_voltage")
    ]


@pytest.mark.parametrize(("stops_at", "is_late"), [(11, False), (11.6, False), (13, True)])
def test_a_property_is_violated_once_its_deadline_and_the_tolerance_have_passed(stops_at, is_late):
    commands = every(1, COMMAND, stops_at % 1, stops_at) + every(1, STOP, stops_at)
    report = audit(
        "elcon", merged(commands, every(1, STATUS, 0.5, 10.5), every(1, OVERHEATED, 10.5))
    )
    verdicts = {rule["name"]: rule["verdict"] for rule in report["rules"]}
    assert verdicts["bms_stops_on_a_flag_or_silence"] == ("violated" if is_late else "kept")
    assert verdicts["obeys_the_command"] == "not judged"
    assert {finding["side"] for finding in report["findings"]} == (
        {"bms", "charger"} if is_late else {"charger"}
    )


def verdicts_of(report):
    return {rule["name"]: rule["verdict"] for rule in report["rules"]}


def test_both_directions_of_battery_emulators_interface_are_one_bus():
    text = (CASES / "emulator_two_directions.log").read_text()
    for variant in [text, text.lower(), text.replace("RX0", "RX4").replace("TX1", "tx5")]:
        report = audit("elcon", write("capture", variant), status=1)
        assert "charger sends no status for 8 s" in [
            each["text"].split(";")[0] for each in report["findings"]
        ]
    assert ("charger", "silence") in findings(
        "elcon", CASES / "emulator_two_directions.log", "--bus", "RX0"
    )


def test_bus_joins_channels_and_without_it_the_audit_is_inconclusive():
    status = STATUS.replace("can0", "can1")
    log = merged(every(1, COMMAND), every(1, status, 0.5, 5), every(1, status, 13.5))
    report = audit("elcon", log, status=3)
    assert "no frame of charger" in report["inconclusive"][0]
    assert any("--bus can0,can1 joins" in line for line in report["not_judged"])
    for flags in (["--bus", "can0,can1"], ["--bus", "can=can0", "--bus", "can=can1"]):
        assert ("charger", "silence") in findings("elcon", log, *flags)


@pytest.mark.parametrize("when", [4.6, 4.9, 5.4, 8.7, 12.4])
@pytest.mark.parametrize("returns", [12.5, 99])
def test_a_skipped_line_does_not_hide_a_silence(when, returns):
    log = merged(
        every(1, COMMAND),
        every(1, STATUS, 0.5, 5.5),
        every(1, STATUS, returns),
        [(when, "garbled")],
    )
    assert "charger" in {side for side, _ in findings("elcon", log)}


def test_a_skipped_line_that_may_be_the_missing_frame_is_no_finding():
    statuses = [
        (time, "garbled" if time == 30.5 else frame) for time, frame in every(1, STATUS, 0.5, 60)
    ]
    report = audit("elcon", merged(every(1, COMMAND, 0, 60), statuses), status=0)
    assert any("around 1 gap" in line for line in report["not_judged"])


def test_skipped_lines_that_may_hide_a_silence_make_the_audit_inconclusive():
    statuses = [
        (time, "garbled" if 100 < time < 108 else frame)
        for time, frame in every(1, STATUS, 0.5, 600)
    ]
    report = audit("elcon", merged(every(1, COMMAND, 0, 600), statuses), status=3)
    assert report["inconclusive"] == ["status is missing for 9 s, across a gap in the capture"]


def test_many_skipped_lines_make_the_audit_inconclusive_and_are_counted():
    log = merged(every(1, COMMAND), every(1, STATUS, 0.5, 20.5), every(1, "garbled", 0.7, 20.7))
    assert "20 of 60 lines (33 %) were skipped" in audit("elcon", log, status=3)["inconclusive"]


def test_a_fault_that_takes_time_is_found_among_skipped_lines_that_hide_no_frame():
    too_much = "can0 18FF50E5#03D4010000000000"
    log = merged(every(1, COMMAND), every(1, too_much, 0.5), every(2, "garbled", 0.2))
    assert findings("elcon", log) == [("charger", "charger_gives_too_much")]


def test_every_rule_ends_with_a_verdict_and_an_open_one_with_a_reason():
    report = audit("elcon", merged(every(1, COMMAND)), status=3)
    assert verdicts_of(report)["cycle of command"] == "kept"
    assert (
        verdicts_of(report)["cycle of status"]
        == verdicts_of(report)["charger_fails"]
        == "not judged"
    )
    assert all(
        rule["note"]
        for rule in report["rules"]
        if rule["verdict"] in ("not judged", "not triggered")
    )


@pytest.fixture
def fast():
    """Its messages come and go with the phases of a session."""
    frame = {"length": 1, "signals": {"n": {"byte": 0, "type": "u8"}}}
    senders = {"demand": "car", "stop": "car", "hello": "station", "output": "station"}
    return write_model(
        "fast",
        {
            "bitrate": "250 kbit/s",
            "messages": {
                name: {"id": number, "from": role, "every": "50 ms", **frame}
                for number, (name, role) in enumerate(senders.items(), 1)
            },
            "roles": {
                role: {
                    "inputs": {"phase": {"type": "u8"}},
                    "sends": {
                        name: {"n": 0, "while": f"phase == {number}"}
                        for number, name in enumerate(senders)
                        if senders[name] == role
                    },
                }
                for role in ["car", "station"]
            },
            "audit": {
                "due": {
                    "output": "not silent(demand, 1 s) and silent(stop, 1 h)",
                    "hello": "stop.n == 7",
                },
                "faults": {
                    "never_stops": {"when": "demand.n == 9 and silent(stop, 1 h)", "blame": "car"}
                },
            },
        },
    )


DEMAND, HALT, HELLO, OUTPUT = (f"can0 00{number}#00" for number in range(1, 5))


@pytest.mark.compiles
def test_a_message_that_never_came_is_silent(fast):
    sound = every(0.05, DEMAND, 0, 10) + every(0.05, HELLO, 0, 10)
    assert findings(fast, merged(sound, every(0.05, OUTPUT, 0, 10))) == []
    assert findings(fast, merged(sound, every(0.05, OUTPUT, 0, 5))) == [("station", "silence")]
    assert findings(fast, merged(sound)) == [("station", "silence")]
    assert findings(fast, merged(sound, [(0.1, HALT)])) == []
    stuck = merged(every(0.05, "can0 001#09", 0, 2), every(0.05, OUTPUT, 0, 2))
    assert findings(fast, stuck) == [("car", "never_stops")]


@pytest.mark.compiles
def test_a_message_that_is_due_again_must_come_again(fast):
    demands = every(0.05, DEMAND, 0, 2) + every(0.05, DEMAND, 6, 10)
    others = every(0.05, HELLO, 0, 10) + every(0.05, OUTPUT, 0, 3.5)
    assert findings(fast, merged(demands, others, every(0.05, OUTPUT, 6.1, 10))) == []
    (finding,) = audit(fast, merged(demands, others))["findings"]
    assert (finding["rule"], finding["time"]) == ("silence", 6)


@pytest.mark.compiles
def test_a_pause_whose_due_rule_cannot_be_evaluated_is_inconclusive(fast):
    log = merged(every(0.05, DEMAND, 0, 10), every(0.05, OUTPUT, 0, 10), every(0.05, HELLO, 0, 5))
    report = audit(fast, log, status=3)
    assert any("hello stops for" in reason for reason in report["inconclusive"])
    assert any("the capture has no stop" in line for line in report["not_judged"])


@pytest.mark.compiles
def test_coarse_timestamps_widen_the_tolerance_but_hide_no_wrong_cycle(fast):
    def rounded(period, end=10):
        frames = every(0.05, DEMAND, 0.01, 10) + every(period, OUTPUT, 0.02, end)
        return merged([(int(time * 10) / 10, frame) for time, frame in frames])

    report = audit(fast, rounded(0.05))
    assert (report["findings"], report["time_step"]) == ([], 0.1)
    assert (
        "the tolerance is 100 ms wider"
        in chargewright("audit", fast, "capture.log", status=None).stdout
    )
    assert findings(fast, rounded(0.1)) == [("station", "cycle of output")]
    assert findings(fast, rounded(0.05, end=5)) == [("station", "silence")]


def test_round_times_that_are_exact_do_not_widen_the_tolerance():
    frames = [
        frame
        for frame in simulated("volvo_dccs48", "derating")
        if frame[0] != 5 or "802#" not in frame[1]
    ]
    report = audit("volvo_dccs48", candump(frames))
    assert report["time_step"] is None and [each["rule"] for each in report["findings"]] == [
        "cycle of charger_values"
    ]


def test_an_end_in_which_only_foreign_frames_go_on_is_listed():
    log = merged(every(1, COMMAND), every(1, STATUS), every(1, "can0 123#00", 0, 30))
    assert any("The last 10 s" in line for line in audit("elcon", log)["not_judged"])


def test_what_one_side_alone_cannot_show_is_listed():
    lines = "\n".join(audit("elcon", merged(every(1, COMMAND)))["not_judged"])
    assert "All of charger: it is not on the capture" in lines
    assert "the capture has no status" in lines and "the inside of bms" in lines


def test_a_capture_without_times_is_judged_on_its_contents():
    log = write("capture", "  can0  264   [8]  01 55 00 33 3C 21 00 01\n" * 3)
    report = audit("varta_easyblade", log)
    assert [(each["rule"], each["time"], each["line"]) for each in report["findings"]] == [
        ("battery_asks_for_at_most_60_volts", None, 1)
    ]
    assert "no times" in report["not_judged"][0]


def test_a_capture_of_another_protocol_is_inconclusive():
    assert (
        "no frame is of this model"
        in chargewright("audit", "exicom", merged(every(1, COMMAND)), status=3).stdout
    )


def test_a_second_session_on_another_channel_is_kept_apart():
    log = merged(
        every(1, COMMAND), every(1, STATUS), every(1, OVERHEATED.replace("can0", "can1"), 0.3)
    )
    report = audit("elcon", log)
    assert report["findings"] == [] and any("Channel can1" in line for line in report["not_judged"])
    assert findings("elcon", log, "--bus", "can1") == [("charger", "charger_fails")]


@pytest.mark.parametrize(
    ("request_", "answer", "delay", "expected"),
    [
        ("2B76220033350000", "6076220000000000", 0.055, []),
        (
            "2B76220033350000",
            "6076220000000000",
            0.07,
            [("charger", "deadline of charger_sdo_response")],
        ),
        (
            "2B76220033350000",
            "8076220000000206",
            0.01,
            [("charger", "refusal of charger_sdo_response")],
        ),
        ("2F00600002000000", "8000600031000906", 0.01, [("battery", "range of battery_status")]),
        ("4000500000000000", "8000500000000206", 0.01, []),
    ],
)
def test_an_sdo_is_answered_in_time_and_in_kind(request_, answer, delay, expected):
    frames = [
        (0, "can0 764#05"),
        (0.1, f"can0 664#{request_}"),
        (0.1 + delay, f"can0 5E4#{answer}"),
    ]
    assert findings("varta_easyblade", candump(frames)) == expected


def test_a_master_may_stop_a_device_reset_it_and_change_its_cycles():
    heartbeats = (
        every(1, "can0 70A#05")
        + every(1, "can0 701#05", 0, 6)
        + every(1, "can0 701#7F", 6, 12)
        + every(3, "can0 701#7F", 12, 21)
    )
    orders = [
        (5.5, "000#8001"),
        (8.5, "000#8101"),
        (8.6, "701#00"),
        (11.5, "601#2B171000B80B0000"),
        (11.51, "581#6017100000000000"),
    ]
    pdos = every(0.2, "can0 181#A00001", 0, 5.5)
    assert (
        findings(
            "cia418", merged(heartbeats, pdos, [(time, f"can0 {frame}") for time, frame in orders])
        )
        == []
    )
    assert {side for side, _ in findings("cia418", merged(heartbeats, pdos))} == {"battery"}


def test_authentication_words_are_held_to_the_seed_that_is_given():
    log = candump(simulated("exicom", "wrong_seed"))
    seeds = ["--config", "charger.seed=0x1D0F", "--config", "battery.seed=0x1D0F"]
    assert findings("exicom", log, *seeds) == [("charger", "charger_has_the_wrong_word")]
    assert findings("exicom", log, "--config", "charger.seed=1", "--config", "battery.seed=1") == [
        ("unknown", "authentication_fails")
    ]
    assert any("charger.seed = 65535" in line for line in audit("exicom", log)["not_judged"])


def test_one_wrong_authentication_word_is_found():
    frames = [frame for frame in simulated("exicom", "unplugged") if frame[0] < 9]
    changed = [
        (time, rest[:9] + "0000" + rest[13:] if time == 5.2 and " 194#" in rest else rest)
        for time, rest in frames
    ]
    assert findings("exicom", candump(changed)) == [("charger", "charger_has_the_wrong_word")]


def test_an_error_that_the_capture_starts_in_is_blamed_on_nobody():
    frames = every(0.1, "can0 00000701#FF00000000000000", 0, 2)
    report = audit("volvo_dccs48", candump(frames))
    assert report["findings"] == [] and any(
        "its cause is not on the capture" in line for line in report["not_judged"]
    )


@pytest.mark.compiles
def test_a_reply_deadline_of_a_users_own_model_is_kept_to():
    model = write_model(
        "ping",
        """
        bitrate: 250 kbit/s
        messages:
          ask: {id: 1, from: client, length: 1, signals: {n: {byte: 0, type: u8}}}
          tell: {id: 2, from: server, length: 1, signals: {n: {byte: 0, type: u8}}}
        properties:
          answers: {whenever: "not silent(ask, 1 ms)", then: tell.n == ask.n, within: 100 ms, of: server, ref: 4.2}
        """,
    )

    def exchanges(*delays):
        return candump(
            frame
            for n, delay in enumerate(delays)
            for frame in [(n, f"can0 001#{n:02X}"), (n + delay, f"can0 002#{n:02X}")]
        )

    assert findings(model, exchanges(0.01, 0.09, 0.11)) == []
    (finding,) = audit(model, exchanges(0.01, 0.09, 0.2))["findings"]
    assert (finding["side"], finding["time"], finding["line"], finding["sections"]) == (
        "server",
        2.1,
        5,
        ["4.2"],
    )


@pytest.mark.parametrize(
    ("section", "message"),
    [
        ("faults: {x: {when: charger.enable}}", "does not show the inside of 'charger'"),
        ("faults: {x: {when: status.timed_out, blame: chargr}}", "did you mean 'charger'?"),
        ("due: {comand: status.timed_out}", "did you mean 'command'?"),
        ("may_be_reserved: {status.timedout: true}", "did you mean 'status.timed_out'?"),
        ("plots: {actual: status.timed_out}", "neither a voltage nor a current"),
    ],
)
def test_a_slip_in_the_audit_section_is_told(section, message):
    errors = chargewright(
        "lint", write_model("mine", f"extends: elcon\naudit:\n  {section}"), status=2
    ).stderr
    assert errors.startswith("mine.yaml:5:") and message in errors
