"""Against the frames that VARTA's document prints."""

import cantools
import pytest
from faults import FILES
from harness import ROOT, check, write, write_model
from live_node import LiveNode

# Lines 157 to 167 of its trace.
START_UP = [
    ("664#2F00600001000000", "5E4#6000600000000000"),
    ("664#2F00420001000000", "5E4#6000420000000000"),
    ("664#2B76220033350000", "5E4#6076220000000000"),
    ("664#2B70600020000000", "5E4#6070600000000000"),
    ("664#4008420000000000", "5E4#4B08420000390000"),
]

STATED = [
    (
        "264#013200191E400201",
        dict(
            charge_control=1, soc=50, voltage_request=30.097, current_request=36, battery_status=1
        ),
    ),
    (
        "1E4#0018191E80010010",
        dict(
            charging_current=24,
            charging_voltage=30.097,
            available_current=24,
            extended_status=0x1000,
        ),
    ),
    ("39B#1879000078670000", dict(full_capacity=31000, remaining_capacity=26488)),
    ("49B#0800000000000000", dict(information=0x08, charge_status=0)),
    ("481#0800000000009100", dict(information=0x08, module_charge_status=0x91)),
    ("764#05", dict(state=5)),
    ("664#2F00600001000000", dict(index=0x6000, data=1)),
    ("664#2F00420001000000", dict(index=0x4200, data=1)),
    ("664#2B76220033350000", dict(index=0x2276, data=0x3533)),
    ("664#2B70600020000000", dict(index=0x6070, data=0x20)),
    ("664#4008420000000000", dict(index=0x4208)),
    *((answer, dict(command=0x60)) for _, answer in START_UP[:4]),
    ("5E4#4B08420000390000", dict(index=0x4208, data=57 * 256)),
    ("481#1800000000009100", dict(information=0x18)),
    ("49B#1800000000003300", dict(charge_status=0x0033)),
    (
        "264#0155003335200001",
        dict(charge_control=1, soc=85, voltage_request=53.2, current_request=2, battery_status=1),
    ),
    ("1E4#2100253667015000", dict(charging_voltage=54.145, extended_status=0x0050)),
    ("49B#1400000000003340", dict(charge_status=0x4033)),
    ("481#1400000000009140", dict(module_charge_status=0x4091)),
    ("1E4#0000073859017221", dict(extended_status=0x2172)),
    ("49B#14000000000011C0", dict(charge_status=0xC011)),
    ("481#14000000000091C0", dict(module_charge_status=0xC091)),
    ("264#015500333C210001", dict(voltage_request=60.2, current_request=2.0625)),
    ("264#016300333C130001", dict(soc=99)),
    ("1E4#75010B3A71017211", dict(charging_current=1.457, extended_status=0x1172)),
    ("181#A5E2000067060000", dict(voltage=58021, current=1639)),
    ("264#0164003335200001", dict(soc=100, voltage_request=53.2, current_request=2)),
    ("481#58000000000091C0", dict(information=0x58)),
    ("49B#58000000000033C0", dict(information=0x58, charge_status=0xC033)),
    (
        "264#0064000000000000",
        dict(charge_control=0, battery_status=0, voltage_request=0, current_request=0),
    ),
    ("49B#58000000000000C0", dict(charge_status=0xC000)),
    ("49B#58000010000000D0", dict(warnings=0x1000, errors=0, charge_status=0xD000)),
]


@pytest.mark.parametrize(("frame", "stated"), STATED, ids=[frame for frame, _ in STATED])
def test_a_frame_decodes_to_what_is_stated(frame, stated):
    database = cantools.database.load_file(ROOT / "generated/varta_easyblade/varta_easyblade.dbc")
    identifier, data = frame.split("#")
    values = database.decode_message(int(identifier, 16), bytes.fromhex(data), decode_choices=False)
    assert {name: values[name] for name in stated} == pytest.approx(stated, abs=0.001)


def charger_after_start_up(max_voltage):
    charger = LiveNode("varta_easyblade", "charger", max_voltage=max_voltage)
    assert "764#05" in charger.wait(0)
    return charger, [charger.frame(request) for request, _ in START_UP]


def test_the_charger_answers_with_the_traces_bytes():
    _, answers = charger_after_start_up("57")
    assert answers == [[answer] for _, answer in START_UP]


@pytest.mark.parametrize(("max_voltage", "limit"), [("57", "57 V"), ("60", "59 V")])
def test_the_request_for_60_2_volts_is_clamped(max_voltage, limit):
    charger, _ = charger_after_start_up(max_voltage)
    charger.frame("664#2B084200FFFF0000")
    for _ in range(10):
        for frame in ("701#05", "49B#14000000000011C0", "264#015500333C210001"):
            charger.frame(frame)
        charger.wait(200)
    assert (charger["enable"], charger["voltage_limit"]) == ("true", limit)
    assert [frame[-4:] for _, frame in charger.log if frame.startswith("1E4")][-1] == "0010"


def test_a_battery_that_was_never_heard_gets_no_output():
    charger, _ = charger_after_start_up("57")
    for _ in range(50):
        charger.frame("49B#14000000000011C0")
        charger.frame("264#015500333C210001")
        charger.wait(200)
        assert charger["relay"] == "false"


def test_the_battery_sends_the_traces_bytes():
    battery = LiveNode("varta_easyblade", "battery", switched_on="true", soc=85)
    battery.wait(0)
    sent = battery.frame("764#05")
    for request, answer in START_UP:
        assert request in sent
        sent = battery.frame(answer)
    sent += battery.wait(500)
    assert {
        "264#0155003335200001",
        "49B#1800000000003300",
        "49B#1400000000003340",
        "481#1400000000009140",
    } <= set(sent)
    battery.frame("1E4#0000073859017221")
    assert {"49B#14000000000011C0", "481#14000000000091C0"} <= set(battery.wait(200))


def test_the_battery_takes_only_its_four_bit_rates():
    battery = LiveNode("varta_easyblade", "battery", switched_on="true")
    battery.wait(0)
    assert battery.frame("601#40003F0800000000") == ["581#4B003F08FA000000"]
    assert battery.frame("601#2B003F08F4010000") == ["581#60003F0800000000"]
    assert battery.frame("601#2B003F0820030000")[0].startswith("581#80003F08")
    assert battery["bit_rate"] == "kbit_500"


def test_no_write_raises_the_batterys_voltage_above_60_volts():
    battery = LiveNode("varta_easyblade", "battery", switched_on="true")
    battery.wait(0)
    assert battery.frame("601#2300300261EA0000")[0].startswith("581#80003002")
    assert battery.frame("601#4000300100000000") == ["581#4300300160EA0000"]


WAKE_UP_FAULTS = FILES["varta_easyblade"]["planted_with_wake_up"]


@pytest.mark.slow
@pytest.mark.compiles
@pytest.mark.parametrize("fault", WAKE_UP_FAULTS)
def test_a_fault_in_the_wake_up_pulse_is_caught(fault):
    change = WAKE_UP_FAULTS[fault]
    text = (ROOT / "models/varta_easyblade.yaml").read_text()
    assert text.count(change["old"]) == 1
    write("base.yaml", text.replace(change["old"], change["new"]))
    variant = write_model("faulty", {"extends": "base.yaml", "parameters": {"wake_up": True}})
    outcome = check(variant, "--property", change["breaks"], status=1)["by_name"][change["breaks"]]
    assert outcome["verdict"] == "violated"
