"""Each generated CANopen role, driven by the `canopen` package from nothing but our EDS."""

import configparser
from itertools import pairwise

import pytest
from harness import chargewright, write_model
from live_node import LiveNode, abort_code, entries_at, export_eds, remote

ROLES = [
    ("cia418", "battery", {"pilot": "true"}),
    ("cia418", "charger", {}),
    ("varta_easyblade", "charger", {}),
    ("varta_easyblade", "battery", {"switched_on": "true"}),
    pytest.param("cia418_mandatory", "battery", {"pilot": "true"}, marks=pytest.mark.variant),
]
each_role = pytest.mark.parametrize(("model", "role", "values"), ROLES)

NOT_VALID = 1 << 31


def entries(device):
    return [entry for index in device.object_dictionary for entry in entries_at(device, index)]


def read(device, entry):
    return entry.decode_raw(device.sdo.upload(entry.index, entry.subindex))


def write(device, entry, value):
    device.sdo.download(entry.index, entry.subindex, entry.encode_raw(value))


def gaps(times):
    return {later - earlier for earlier, later in pairwise(times)}


@pytest.fixture
def battery():
    return remote("cia418", "battery", 5, pilot="true")


@each_role
@pytest.mark.parametrize("node_id", [3, 127])
def test_every_entry_answers_with_its_size_and_default(model, role, values, node_id):
    _, device = remote(model, role, node_id, **values)
    for entry in entries(device):
        value = read(device, entry)
        assert entry.default in (None, value), entry.name
        if not isinstance(value, str):
            assert len(device.sdo.upload(entry.index, entry.subindex)) * 8 == len(entry)


@each_role
def test_nothing_answers_that_the_eds_does_not_list(model, role, values):
    _, device = remote(model, role, 3, **values)
    listed = {(entry.index, entry.subindex) for entry in entries(device)}
    indexes = {index for index, _ in listed}
    for index in {listed_index + shift for listed_index in indexes for shift in (-1, 0, 1)}:
        for subindex in range(10):
            refusal = 0x06090011 if index in indexes else 0x06020000
            code = abort_code(lambda i=index, s=subindex: device.sdo.upload(i, s))
            assert code == (None if (index, subindex) in listed else refusal)
    assert (0x1800, 4) not in listed


def other_values(entry):
    """Values other than the default that CiA 301, or else the EDS, allows."""
    if 0x1400 <= entry.index < 0x1A00:
        return {1: [entry.default | NOT_VALID, 0x222 | NOT_VALID], 2: [254], 3: [15], 5: [70]}[
            entry.subindex
        ]
    if entry.index == 0x1016:
        return [0x007E0100]
    unsigned = entry.data_type not in (2, 3, 4)
    low, high = (
        (0, (1 << len(entry)) - 1)
        if unsigned
        else (-(1 << len(entry) - 1), (1 << len(entry) - 1) - 1)
    )
    return [low if entry.min is None else entry.min, high if entry.max is None else entry.max]


@each_role
def test_writable_entries_keep_what_is_written_and_the_others_refuse(model, role, values):
    _, device = remote(model, role, 3, **values)
    for entry in entries(device):
        before = read(device, entry)
        if not entry.writable:
            assert abort_code(lambda e=entry, v=before: write(device, e, v)) == 0x06010002
            continue
        size = len(entry) // 8
        refusals = {bytes(size + 1): 0x06070012, bytes(size - 1): 0x06070013}
        if entry.max is not None and entry.max + 1 < 1 << len(entry):
            # The bit rate is a list with gaps, so a value is invalid rather than too high.
            code = 0x06090030 if entry.name == "bit_rate" else 0x06090031
            refusals[entry.encode_raw(entry.max + 1)] = code
        for data, code in refusals.items():
            assert (
                abort_code(lambda e=entry, d=data: device.sdo.download(e.index, e.subindex, d))
                == code
            )
            assert read(device, entry) == before
        for value in other_values(entry):
            write(device, entry, value)
            assert read(device, entry) == value, entry.name
            device.sdo.download(
                entry.index, entry.subindex, entry.encode_raw(value), force_segment=True
            )


@each_role
def test_nmt_moves_it_and_heartbeats_tell(model, role, values):
    bench, device = remote(model, role, 3, **values)
    assert bench.node.log[0] == (0, "703#00")
    period = device.sdo[0x1017].raw
    for state, code in [("OPERATIONAL", "05"), ("STOPPED", "04"), ("PRE-OPERATIONAL", "7F")]:
        device.nmt.state = state
        bench.node.log.clear()
        bench.wait(3 * period)
        assert {frame for _, frame in bench.node.log if frame.startswith("703")} == {f"703#{code}"}
        assert gaps(bench.node.times_of(0x703)) == {period}
        assert state == "OPERATIONAL" or len(bench.node.log) == 3, "no PDOs"
        assert bool(bench.node.frame("603#4000100000000000")) == (state != "STOPPED")


@each_role
def test_the_package_moves_and_receives_a_pdo(model, role, values):
    if (model, role) == ("cia418", "charger"):
        pytest.skip(
            "it sends PDOs only to a battery that it has started, as test_canopen_client shows"
        )
    bench, device = remote(model, role, 3, **values)
    device.tpdo.read()
    pdo = device.tpdo[1]
    pdo.cob_id, pdo.event_timer, pdo.enabled = 0x222, 30, True
    pdo.save()
    device.nmt.state = "OPERATIONAL"
    bench.wait(300)
    assert gaps(bench.node.times_of(0x222)) == {30}
    assert [variable.raw for variable in pdo] == [read(device, variable.od) for variable in pdo]


@each_role
def test_a_lost_heartbeat_gives_an_emcy_and_its_return_a_reset(model, role, values):
    bench, device = remote(model, role, 3, **values)
    device.sdo[0x1016][1].raw = 0x00200100
    bench.wait(1000)
    assert device.emcy.log == [], "a node is watched from its first heartbeat"
    bench.send_message(0x720, [5])
    bench.wait(255, step=1)
    assert device.emcy.log == []
    bench.wait(1, step=1)
    assert [(error.code, error.register) for error in device.emcy.active] == [(0x8130, 0x11)]
    assert device.sdo[0x1001].raw == 0x11
    bench.send_message(0x720, [5])
    assert (device.emcy.active, device.sdo[0x1001].raw) == ([], 0)


def test_the_two_resets_restore_their_own_objects(battery):
    bench, device = battery
    for command, returned in [("RESET COMMUNICATION", 8), ("RESET", 0)]:
        device.sdo[0x1017].raw, device.sdo[0x6052].raw = 77, 8
        bench.node.log.clear()
        device.nmt.state = command
        assert bench.node.log[0][1] == "705#00"
        assert (device.sdo[0x1017].raw, device.sdo[0x6052].raw) == (1000, returned)


@pytest.mark.parametrize(
    ("behaviour", "state"), [(0, "pre_operational"), (1, "operational"), (2, "stopped")]
)
@pytest.mark.parametrize("failure", ["heartbeat", "bus_off", "pilot"])
def test_a_failure_does_what_1029h_says(battery, behaviour, state, failure):
    bench, device = battery
    device.sdo[0x1029][2 if failure == "pilot" else 1].raw = behaviour
    device.nmt.state = "OPERATIONAL"
    if failure == "heartbeat":
        bench.send_message(0x70A, [5])
        bench.wait(2000)
    else:
        bench.set(failure, failure == "bus_off")
    assert bench.node["nmt_state"] == state
    assert len(device.emcy.active) == 1


def test_an_rpdo_is_written_whole_and_only_while_operational(battery):
    bench, device = battery

    def after(data):
        bench.send_message(0x405, bytes.fromhex(data))
        return [device.sdo[index].raw for index in (0x6001, 0x6052, 0x6080)]

    assert after("01100050") == [0, 0, 0xFF]
    device.nmt.state = "OPERATIONAL"
    assert after("011000") == after("01100065") == after("02100050") == [0, 0, 0xFF]
    assert after("01100050") == [1, 16, 80]
    assert after("002000FFAA") == [0, 32, 0xFF]


def test_a_remote_request_brings_fresh_data_after_the_inhibit_time(battery):
    bench, device = battery
    device.tpdo.read()
    pdo = device.tpdo[1]
    pdo.event_timer, pdo.inhibit_time, pdo.enabled = 0, 495, True
    pdo.save()
    device.nmt.state = "OPERATIONAL"
    for temperature in ("25", "-40"):
        pdo.remote_request()
        bench.set("temperature", temperature)
    bench.wait(1000)
    sent = [(time, frame) for time, frame in bench.node.log if frame.startswith("185")]
    assert sent == [(0, "185#A00000"), (50, "185#C0FE00")]


@pytest.mark.parametrize(
    ("subindex", "value"),
    [(1, 0x186), (1, 0x605), (1, 0x20000185), (2, 1), (3, 10)],
    ids=["moved in use", "restricted", "29 bits", "synchronous", "inhibit time in use"],
)
def test_a_pdo_refuses_what_cia_301_forbids(battery, subindex, value):
    _, device = battery
    device.sdo[0x1800][1].raw = 0x185
    assert abort_code(lambda: setattr(device.sdo[0x1800][subindex], "raw", value)) == 0x06090030


@pytest.mark.parametrize(
    ("requests", "answers"),
    [
        ("2252600034120000 40526000", "6052600000000000 4B52600034120000"),
        ("2B5260003412 40526000", "6052600000000000 4B52600034120000"),
        ("2B52600034", "8052600013000706"),
        ("4052", "8000000000000008"),
        ("E052600000000000", "8052600001000405"),
        ("C052600000000000", "8052600001000405"),
        ("6000000000000000", "8000000001000405"),
        ("2152600002000000 1B34120000000000", "6052600000000000 8052600000000305"),
        ("2052600000000000 0934125600000000", "6052600000000000 8052600012000706"),
        ("2F80600065000000 2F806000FF000000", "8080600031000906 6080600000000000"),
    ],
    ids=[
        "no size",
        "short",
        "cut data",
        "cut header",
        "unknown",
        "block",
        "stray segment",
        "toggle",
        "overlong",
        "reserved code",
    ],
)
def test_raw_requests_get_the_answers_of_cia_301(requests, answers):
    node = LiveNode("cia418", "battery", pilot="true")
    node.wait(0)
    assert [node.frame(f"601#{data}") for data in requests.split()] == [
        [f"581#{a}"] for a in answers.split()
    ]


def test_an_abandoned_transfer_times_out_and_changes_nothing(battery):
    bench, device = battery
    bench.node.frame("605#2152600002000000")
    bench.node.frame("605#0C34000000000000")
    assert "585#8052600000000405" in bench.node.wait(1000)
    assert device.sdo[0x6052].raw == 0


def test_other_nodes_traffic_is_ignored(battery):
    bench, _ = battery
    for frame in [
        "606#4000100000000000",
        "00000605#4000100000000000",
        "605#R",
        "000#0106",
        "000#01",
        "000#0305",
    ]:
        assert bench.node.frame(frame) == []
    assert bench.node["nmt_state"] == "pre_operational"


@pytest.mark.compiles
def test_wide_signed_and_text_objects_go_in_segments():
    body = """
        bitrate: 1 Mbit/s
        title: "a; b\\n[1000]"
        roles:
          it:
            canopen:
              node_id: 2
              device_name: 'A "name" that takes several segments??/'
              objects:
                big: {index: 0x2000, type: u64, access: rw}
                odd: {index: 0x2001, type: i24, range: [-5, 5], access: rw, default: -5}
                word: {index: 0x2002, type: text, length: 8, access: rw, default: hello}
                key: {index: 0x2003, type: u8, values: {a: 1, b: 3}, access: wo}
    """
    _, device = remote(str(write_model("wide", body)), "it", 2)
    assert device.sdo[0x1008].raw == 'A "name" that takes several segments??/'
    assert (device.sdo["odd"].raw, device.sdo["word"].raw) == (-5, "hello")
    for name, value in [("big", 2**64 - 2), ("odd", -4), ("word", "12345678"), ("word", "ab")]:
        device.sdo[name].raw = value
        assert device.sdo[name].raw == value
    assert abort_code(lambda: setattr(device.sdo["odd"], "raw", -6)) == 0x06090032
    assert abort_code(lambda: setattr(device.sdo["key"], "raw", 2)) == 0x06090030
    assert abort_code(lambda: device.sdo["key"].raw) == 0x06010001
    chargewright("test", "wide.yaml", "--runs", 2000, "--seed", 1)


@each_role
def test_the_eds_lists_each_of_its_sections_once(model, role, values):
    eds = configparser.ConfigParser(strict=True)
    eds.read(export_eds(model, role), encoding="ascii")
    listed = []
    for name in ("MandatoryObjects", "OptionalObjects", "ManufacturerObjects"):
        count = eds.getint(name, "SupportedObjects")
        listed += [f"{int(eds[name][str(i + 1)], 0):04X}" for i in range(count)]
    assert listed[:3] == ["1000", "1001", "1018"]
    assert sorted(listed) == sorted(name for name in eds.sections() if len(name) == 4)
    for index in listed:
        members = [name for name in eds.sections() if name.startswith(f"{index}sub")]
        assert eds.getint(index, "SubNumber", fallback=0) == len(members)
