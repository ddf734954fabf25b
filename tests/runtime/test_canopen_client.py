"""Our SDO client and NMT master, against the `canopen` package's server."""

import canopen
import pytest
from harness import write_model
from live_node import Bench, LiveNode, export_eds


def serve(model, client, server, node_id, **values):
    bench = Bench(LiveNode(model, client, **values))
    device = bench.add_node(canopen.LocalNode(node_id, export_eds(model, server)))
    bench.run("wait 0")
    return bench, device


def test_the_cia418_charger_sets_up_starts_and_charges_the_packages_battery():
    bench, battery = serve("cia418", "charger", "battery", 7, pilot="true", battery_node_id=7)
    battery.set_data(0x6020, 3, (12).to_bytes(2, "little"))
    bench.send_message(0x707, [0x7F])
    assert [battery.sdo[0x1800 + n][1].raw for n in range(3)] == [0x187, 0x287, 0x387]
    assert battery.nmt.state == "OPERATIONAL"
    for _ in range(8):
        bench.send_message(0x707, [0x05])
        bench.send_message(0x187, bytes.fromhex("A00001"))
        bench.send_message(0x387, bytes.fromhex("000250"))
        bench.wait(200)
    assert (bench.node["current_limit"], bench.node["voltage_limit"]) == ("12 A", "57.6 V")
    battery.rpdo.read(from_od=True)
    bench.set("delivered", "3.5")
    bench.wait(200)
    assert [variable.raw for variable in battery.rpdo[3]] == [1, 28, 0xFF]
    bench.set("complete", "true")
    assert (battery.sdo[0x6052].raw, bench.node["enable"]) == (28, "false")


def test_the_varta_battery_sets_up_the_packages_charger():
    bench, charger = serve("varta_easyblade", "battery", "charger", 100, switched_on="true")
    bench.send_message(0x764, [0x05])
    assert [charger.sdo[index].raw for index in (0x6000, 0x4200, 0x2276, 0x6070)] == [
        1,
        1,
        0x3533,
        0x20,
    ]
    assert bench.node["charge_control"] == "true"


@pytest.fixture
def asking():
    """A battery that has just sent the first request of its start-up sequence."""
    node = LiveNode("varta_easyblade", "battery", switched_on="true")
    node.wait(0)
    assert node.frame("764#05") == ["664#2F00600001000000"]
    return node


def requests(frames):
    return [frame for frame in frames if frame.startswith("664")]


def test_no_answer_within_50_ms_brings_an_abort(asking):
    assert requests(asking.wait(49)) == []
    assert requests(asking.wait(1)) == ["664#8000600000000405"]
    assert asking["sdo"] != "busy"


def test_a_late_answer_is_not_taken_for_the_next_request(asking):
    asking.wait(50)
    assert requests(asking.frame("764#00")) == [], "a new sequence waits out the quiet time"
    assert requests(asking.frame("5E4#6000600000000000")) == []
    assert requests(asking.wait(50)) == ["664#2F00600001000000"]


def test_an_answer_about_another_object_or_from_another_node_is_ignored(asking):
    assert asking.frame("5E4#6000420000000000") == asking.frame("5E5#6000600000000000") == []
    assert asking.frame("5E4#6000600000000000") == ["664#2F00420001000000"]


def test_a_refusal_ends_the_sequence(asking):
    assert requests(asking.frame("5E4#8000600000000206") + asking.wait(500)) == []
    assert asking["attempts"] == "1"


def test_an_answer_of_the_wrong_kind_is_aborted(asking):
    assert requests(asking.frame("5E4#4F00600001000000")) == ["664#8000600001000405"]


@pytest.mark.compiles
def test_wide_values_go_both_ways_in_segments():
    body = """
        bitrate: 1 Mbit/s
        roles:
          store:
            canopen:
              node_id: 2
              objects:
                big: {index: 0x2000, type: i64, access: rw}
                word: {index: 0x2001, type: text, length: 8, access: rw, default: abcdefg}
          user:
            canopen: {node_id: 3, peers: {store: {}}}
            sdo:
              - {write: store.big, value: -0x0102030405060708}
              - read: store.big
              - read: store.word
    """
    bench, store = serve(str(write_model("pair", body)), "user", "store", 2)
    assert store.sdo["big"].raw == -0x0102030405060708
    assert [bench.node[name] for name in ("sdo", "store_big", "store_word")] == [
        "done",
        str(-0x0102030405060708),
        "'abcdefg'",
    ]
