"""The optional CANopen services, with the `canopen` package as the master, called as its manual
shows. The abort codes and the frames are those of CiA 301 and CiA 305."""

import pytest
from harness import ROOT, check, twin, write_model
from live_node import abort_code, entries_at, remote

MODEL = ROOT / "tests/support/services.yaml"
IDENTITY = (0x11, 0x22, 0x33, 0x80000044)

pytestmark = pytest.mark.compiles


@pytest.fixture
def rig():
    bench, device = remote(MODEL, "device", 5, voltage="48V", temperature="-3degC")
    device.tpdo.read()
    device.rpdo.read()
    bench.lss.RESPONSE_TIMEOUT = 0.001
    return bench, device


def dictionary(device):
    return {
        (entry.index, entry.subindex): device.sdo.upload(entry.index, entry.subindex)
        for index in device.object_dictionary
        for entry in entries_at(device, index)
    }


def sent(bench, identifier):
    return [frame for _, frame in bench.node.log if frame.startswith(f"{identifier:03X}#")]


def write(device, index, subindex, value):
    entry = device.object_dictionary.get_variable(index, subindex)
    return abort_code(lambda: device.sdo.download(index, subindex, entry.encode_raw(value)))


def remap(pdo, *names, **settings):
    pdo.clear()
    for name in names:
        pdo.add_variable(name)
    for name, value in settings.items():
        setattr(pdo, name, value)
    pdo.enabled = True
    pdo.save()


def test_the_eds_has_the_nodes_defaults_and_says_what_it_can_do(rig):
    _, device = rig
    for (index, subindex), value in dictionary(device).items():
        entry = device.object_dictionary.get_variable(index, subindex)
        assert entry.default in (None, entry.decode_raw(value)), entry.name
    information = device.object_dictionary.device_information
    assert (information.LSS_supported, information.granularity) == (True, True)
    assert information.allowed_baudrates == {125_000, 250_000}
    assert device.object_dictionary["temperature"].pdo_mappable
    assert not device.object_dictionary["secret"].pdo_mappable


def test_remapped_pdos_carry_the_right_values(rig):
    bench, device = rig
    remap(device.tpdo[1], "temperature", "mode", "voltage")
    remap(device.rpdo[1], "mode", "current")
    device.nmt.state = "OPERATIONAL"
    device.rpdo[1]["mode"].raw, device.rpdo[1]["current"].raw = 7, 20
    device.rpdo[1].transmit()
    bench.wait(100)
    assert [each.raw for each in device.tpdo[1]] == [-3, 7, 480]
    assert (sent(bench, 0x185)[-1], bench.node["current"]) == ("185#FD07E001", "20 A")


OFF, EMPTY = (0x1800, 1, 0x80000185), (0x1A00, 0, 0)


@pytest.mark.parametrize(
    ("before", "refused", "code"),
    [
        ([], EMPTY, 0x06010000),
        ([OFF], (0x1A00, 1, 0x20010008), 0x06010000),
        ([OFF, EMPTY], (0x1A00, 1, 0x20040020), 0x06040041),
        ([OFF, EMPTY], (0x1A00, 1, 0x20000008), 0x06040041),
        ([OFF, EMPTY], (0x1A00, 1, 0x30000008), 0x06020000),
        ([OFF, EMPTY, (0x1A00, 2, 0x20050040)], (0x1A00, 0, 2), 0x06040042),
        ([(0x1400, 1, 0x80000205), (0x1600, 0, 0)], (0x1600, 1, 0x20000010), 0x06040041),
        ([(0x1801, 1, 0x80000285)], (0x1A01, 0, 0), 0x06010002),
        ([], (0x1800, 2, 241), 0x06090030),
        ([], (0x1005, 0, 0x40000080), 0x06090030),
        ([], (0x1010, 1, 1), 0x08000020),
        ([], (0x1011, 1, 0x65766173), 0x08000020),
        ([], (0x1003, 0, 1), 0x06090030),
    ],
)
def test_a_refused_write_changes_nothing(rig, before, refused, code):
    _, device = rig
    assert [write(device, *step) for step in before] == [None] * len(before)
    old = dictionary(device)
    assert write(device, *refused) == code
    assert dictionary(device) == old


@pytest.mark.parametrize(("every", "expected"), [(1, 480), (3, 160), (240, 2)])
def test_a_synchronous_tpdo_goes_out_at_each_nth_sync_and_at_no_other_time(rig, every, expected):
    bench, device = rig
    remap(device.tpdo[1], "voltage", trans_type=every)
    device.nmt.state = "OPERATIONAL"
    bench.wait(500)
    for _ in range(480):
        bench.sync.transmit()
    assert sent(bench, 0x185) == ["185#E001"] * expected


def test_type_0_waits_for_an_event_and_then_for_the_sync(rig):
    bench, device = rig
    assert write(device, 0x1801, 2, 0) is None
    device.nmt.state = "OPERATIONAL"
    bench.sync.transmit()
    bench.node.log.clear()
    bench.sync.transmit()
    bench.set("voltage", "1V")
    bench.wait(100)
    assert sent(bench, 0x285) == []
    bench.sync.transmit()
    bench.sync.transmit()
    assert sent(bench, 0x285) == ["285#0A00"]


def test_a_synchronous_rpdo_takes_effect_at_the_next_sync_on_the_cob_id_of_1005h(rig):
    bench, device = rig
    remap(device.rpdo[1], "current", trans_type=1)
    device.sdo[0x1005].raw = 0x90
    device.nmt.state = "OPERATIONAL"
    bench.run("frame 205#0900")
    bench.sync.transmit()
    assert bench.node["current"] == "3 A"
    bench.run("frame 090#")
    assert bench.node["current"] == "9 A"


@pytest.mark.parametrize("restart", ["power", "frame 000#8105"])
def test_what_is_stored_outlives_a_restart_until_the_defaults_are_restored(rig, restart):
    bench, device = rig
    defaults = dictionary(device)
    remap(device.tpdo[1], "mode", "temperature", cob_id=0x190, trans_type=2, inhibit_time=30)
    device.sdo["current"].raw = 17
    device.sdo["place"].raw = "second floor"
    device.sdo[0x1017].raw = 700
    device.store()
    stored = dictionary(device)
    device.sdo["current"].raw = 18
    bench.run(restart)
    assert dictionary(device) == stored
    device.restore()
    assert dictionary(device) == stored
    bench.run(restart)
    assert dictionary(device) == defaults


@pytest.mark.parametrize(("area", "expected"), [(2, (700, 3)), (3, (0, 17))])
def test_communication_and_application_can_be_stored_apart(rig, area, expected):
    bench, device = rig
    device.sdo["current"].raw = 17
    device.sdo[0x1017].raw = 700
    device.store(area)
    bench.run("power")
    assert (device.sdo[0x1017].raw, device.sdo["current"].raw) == expected


def test_lss_sets_the_node_id_and_keeps_it_only_once_it_is_stored(rig):
    bench, _ = rig
    lss = bench.lss
    for stores, expected in [(False, "705#00"), (True, "709#00")]:
        lss.send_switch_state_global(lss.CONFIGURATION_STATE)
        assert lss.inquire_node_id() == 5
        lss.configure_node_id(9)
        if stores:
            lss.store_configuration()
        lss.send_switch_state_global(lss.WAITING_STATE)
        assert bench.node.frame("000#8205") == ["709#00"]
        assert bench.node.frame("609#4000180100000000") == ["589#4300180189010000"]
        assert bench.node.do("power") == [expected]


def test_lss_changes_the_bit_rate_in_the_middle_of_a_silence(rig):
    bench, device = rig
    lss = bench.lss
    device.sdo[0x1017].raw = 10
    lss.send_switch_state_global(lss.CONFIGURATION_STATE)
    assert bench.node.frame("7E5#1300020000000000") == ["7E4#1301000000000000"]
    assert bench.node.frame("7E5#1180000000000000") == ["7E4#1101000000000000"]
    lss.configure_bit_timing(3)
    lss.store_configuration()
    lss.activate_bit_timing(100)
    assert (bench.node.wait(99), bench.node["lss_bitrate"]) == ([], "0")
    assert (bench.node.wait(100), bench.node["lss_bitrate"]) == ([], "250000")
    assert bench.node.wait(1) == ["705#7F"]
    bench.run("power")
    assert bench.node["lss_bitrate"] == "250000"


def test_lss_selects_a_node_by_its_whole_identity(rig):
    bench, _ = rig
    for command, value in enumerate((*IDENTITY[:3], 0x44), 0x40):
        assert bench.node.frame(f"7E5#{command:X}{value.to_bytes(7, 'little').hex()}") == []
    assert bench.node.frame("7E5#5E00000000000000") == []
    assert bench.lss.send_switch_state_selective(*IDENTITY)
    assert tuple(map(bench.lss.inquire_lss_address, range(0x5A, 0x5E))) == IDENTITY


def test_a_fast_scan_finds_a_node_that_has_no_id_and_it_boots_once_it_has_one(rig, monkeypatch):
    monkeypatch.setattr("canopen.lss.time.sleep", lambda _: None)
    bench, _ = rig
    lss = bench.lss
    assert lss.fast_scan() == (False, None)
    lss.send_switch_state_global(lss.CONFIGURATION_STATE)
    lss.configure_node_id(0xFF)
    lss.store_configuration()
    assert bench.node.do("power") == []
    assert lss.fast_scan() == (True, list(IDENTITY))
    lss.configure_node_id(12)
    assert bench.node.frame("7E5#0400000000000000") == ["70C#00"]


def test_a_change_sends_the_pdo_no_sooner_than_the_inhibit_time_allows(rig):
    bench, device = rig
    device.nmt.state = "OPERATIONAL"
    bench.wait(200)
    for volts in (1, 2, 3):
        bench.set("voltage", f"{volts}V")
    bench.wait(200)
    assert sent(bench, 0x285) == ["285#E001", "285#0A00", "285#1E00"]
    assert bench.node.times_of(0x285) == [0, 200, 250]


def test_errors_raise_emergencies_and_the_history_has_the_newest_first(rig):
    bench, device = rig
    device.sdo[0x1400][5].raw = 300
    device.nmt.state = "OPERATIONAL"
    bench.wait(1000)
    bench.run("frame 205#09")
    bench.run("frame 205#0900")
    bench.wait(400)
    bench.set("temperature", "90degC")
    assert [error.code for error in device.emcy.log] == [0x8210, 0, 0x8250, 0x4210]
    assert bench.node.times_of(0x85)[2] == 1300
    assert [device.sdo[0x1003][i].raw for i in range(3)] == [2, 0x4210, 0x8250]
    device.sdo[0x1003][0].raw = 0
    assert device.sdo[0x1003][0].raw == 0


def test_a_spare_entry_of_1016h_watches_the_node_that_it_is_given(rig):
    bench, device = rig
    device.sdo[0x1016][1].raw = 0x007F00C8
    device.nmt.state = "OPERATIONAL"
    bench.run("frame 77F#05")
    bench.wait(300)
    assert [error.code for error in device.emcy.log] == [0x8130]
    assert (bench.node.times_of(0x85), bench.node["nmt_state"]) == ([200], "pre_operational")


def test_guarding_toggles_and_a_master_that_stops_asking_is_noticed(rig):
    bench, device = rig
    device.sdo[0x100C].raw, device.sdo[0x100D].raw = 100, 3
    device.nmt.state = "OPERATIONAL"
    bench.wait(1000)
    assert [bench.node.frame("705#R") for _ in range(3)] == [["705#05"], ["705#85"], ["705#05"]]
    bench.wait(400)
    assert [error.code for error in device.emcy.log] == [0x8130]
    assert bench.node.times_of(0x85) == [1300]


@pytest.mark.parametrize(("mapping", "is_proved"), [("fixed", True), ("variable", False)])
def test_a_proof_allows_for_a_remapped_pdo(mapping, is_proved):
    """With the usual mapping, a frame cannot change `a` and `b` together."""
    model = write_model(
        "remapped",
        f"""
        bitrate: 125 kbit/s
        roles:
          device:
            canopen:
              node_id: 5
              objects:
                a: {{index: 0x2000, type: bool, access: rw}}
                b: {{index: 0x2001, type: bool, access: rw}}
              rpdos: {{command: {{number: 1, cob_id: 0x205, map: [a], mapping: {mapping}}}}}
            initial: neither
            states:
              neither:
                transitions: [{{when: a and b, to: both}}, {{when: a or b, to: one}}]
              one: {{}}
              both: {{}}
        properties:
          one_at_a_time: {{always: device is not both}}
        """,
    )
    verdict = check(model, status=None)["by_name"]["one_at_a_time"]["verdict"]
    assert (verdict == "proved") == is_proved


def test_the_prover_reads_the_services_as_their_code_runs():
    twin(MODEL, 5)
