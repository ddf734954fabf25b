"""The transport of J1939-21, with the `can-j1939` package as the peer, and with frames that are
laid out by hand from the standard."""

import queue

import j1939
import pytest
from harness import write_model
from live_node import LiveNode

pytestmark = pytest.mark.compiles

PACK, CHARGER = 0xF4, 0x56
MODEL = """
    engine: portable
    bitrate: 250 kbit/s
    messages:
      identity:
        j1939: {pgn: 0x0200, priority: 7, source: 0xF4, destination: 0x56}
        from: pack
        length: 19
        signals:
          vin: {byte: 0, type: text, length: 17}
          serial: {byte: 17, type: u16}
      longest:
        j1939: {pgn: 0x1500, priority: 7, source: 0xF4, destination: 0x56}
        from: pack
        length: 1785
        fill: 0xA5
        signals:
          first: {byte: 0, type: u16}
          last: {byte: 1783, type: u16}
      news:
        j1939: {pgn: 0xFECA, source: 0xF4}
        from: pack
        length: [10, 16]
        signals:
          early: {byte: 8, type: u16}
          late: {byte: 14, type: u16}
    roles:
      pack:
        inputs:
          wanted: {values: [nothing, send_identity, send_longest, send_news]}
          number: {type: u16, initial: 0x1234}
        sends:
          identity: {vin: "'1M8GDM9AXKP042788'", serial: number}
          longest: {first: number, last: 0xBEEF}
          news: {early: number, late: 0xBEEF}
        initial: idle
        states:
          idle:
            transitions:
              - {when: wanted == send_identity, to: done, send: identity}
              - {when: wanted == send_longest, to: done, send: longest}
              - {when: wanted == send_news, to: done, send: news}
          done: {transitions: [{when: wanted == nothing, to: idle}]}
      charger:
        variables:
          arrivals: {type: u8}
        outputs:
          knows_vin: {type: bool, safe: false, value: identity.vin == '1M8GDM9AXKP042788'}
          serial: {type: u16, safe: 0, value: identity.serial}
          ends: {type: u32, safe: 0, value: longest.first * 65536 + longest.last}
          early: {type: u16, safe: 0, value: news.early}
          late: {type: u16, safe: 0, value: news.late}
        transitions:
          - {receive: identity, set: {arrivals: arrivals + 1}}
"""
IDENTITY = b"1M8GDM9AXKP042788\x34\x12"
LONGEST = b"\x34\x12" + b"\xa5" * 1781 + b"\xef\xbe"
NEWS = bytes(8) + b"\x34\x12" + bytes(4) + b"\xef\xbe"


def node_of(role):
    node = LiveNode(write_model("transport", MODEL), role)
    node.wait(0)
    return node


class Peer:
    """The package's control unit. It runs in real time, in a thread of its own."""

    def __init__(self, node, address, window):
        self.node = node
        self.outbox = queue.Queue()
        self.messages = []
        self.unit = j1939.ElectronicControlUnit(
            max_cmdt_packets=window,
            send_message=lambda can_id, _, data, **__: self.outbox.put((can_id, bytes(data))),
        )
        self.unit.subscribe(
            lambda _, pgn, source, __, data: self.messages.append((pgn, source, bytes(data))),
            address,
        )

    def hear(self, frames):
        for frame in frames:
            identifier, data = frame.split("#")
            self.unit.notify(int(identifier, 16), bytearray.fromhex(data), 0.0)

    def pass_on(self):
        identifier, data = self.outbox.get(timeout=30)
        self.hear(self.node.frame(f"{identifier:08X}#{data.hex()}"))


@pytest.fixture
def peer_of():
    peers = []

    def make(role, window):
        peers.append(Peer(node_of(role), CHARGER if role == "pack" else PACK, window))
        return peers[-1]

    yield make
    for peer in peers:
        peer.unit.stop()


@pytest.mark.parametrize("window", [1, 2, 16, 255])
def test_the_package_receives_what_we_send(peer_of, window):
    peer = peer_of("pack", window)
    for wanted in ("send_identity", "send_longest", "send_news"):
        peer.node.set("wanted", "nothing")
        peer.hear(peer.node.set("wanted", wanted))
        while not peer.outbox.empty():
            peer.pass_on()
    peer.hear(peer.node.wait(5000))
    assert peer.messages == [
        (0x0200, PACK, IDENTITY),
        (0x1500, PACK, LONGEST),
        (0xFECA, PACK, NEWS),
    ]
    assert [frame for _, frame in peer.node.log if "EC56F4#FF" in frame] == []


@pytest.mark.parametrize("window", [1, 2, 16, 255])
def test_we_receive_what_the_package_sends(peer_of, window):
    for form, specific, data, port, value in [
        (0x02, CHARGER, IDENTITY, "knows_vin", "true"),
        (0x15, CHARGER, LONGEST, "ends", str(0x1234BEEF)),
        (0xFE, 0xCA, NEWS, "late", str(0xBEEF)),
        (0xFE, 0xCA, NEWS[:10], "early", str(0x1234)),
    ]:
        peer = peer_of("charger", window)
        assert peer.unit.send_pgn(0, form, specific, 6, PACK, list(data))
        # The announcement, and all packets but the last.
        for _ in range(-(-len(data) // 7)):
            peer.pass_on()
        assert peer.node[port] != value
        peer.pass_on()
        assert peer.node[port] == value
        assert (peer.node["late"] == "0") == (data != NEWS)


REQUEST = "1CEC56F4#10130003FF000200"
PACKETS = [
    f"1CEB56F4#{place + 1:02X}{(IDENTITY + bytes([255, 255]))[place * 7 :][:7].hex().upper()}"
    for place in range(3)
]
ACKNOWLEDGEMENT = "1CECF456#13130003FF000200"


def clear(count, first):
    return f"1CECF456#11{count:02X}{first:02X}FFFF000200"


def abort(reason, between="F456"):
    return f"1CEC{between}#FF{reason:02X}FFFFFF000200"


def answers(node, *frames):
    return [answer for frame in frames for answer in node.frame(frame)]


@pytest.mark.parametrize(
    ("order", "answer"),
    [
        ([0, 1, 2], ACKNOWLEDGEMENT),
        ([0, 0, 1, 0, 1, 2, 2], ACKNOWLEDGEMENT),
        ([0, 2], abort(7)),
        ([1, 2], abort(7)),
        ([0, 2, 1, 2], abort(7)),
    ],
)
def test_a_message_arrives_whole_and_once_or_not_at_all(order, answer):
    node = node_of("charger")
    assert answers(node, REQUEST, *(PACKETS[place] for place in order)) == [clear(3, 1), answer]
    has_come = answer == ACKNOWLEDGEMENT
    assert (node["arrivals"], node["serial"]) == (("1", "4660") if has_come else ("0", "0"))
    assert node.wait(10_000) == []
    assert answers(node, REQUEST, *PACKETS) == [clear(3, 1), ACKNOWLEDGEMENT]
    assert node["arrivals"] == str(1 + has_come)


@pytest.mark.parametrize(("packets", "timeout"), [(0, 1250), (2, 750)])
def test_a_receiver_gives_up_on_a_sender_that_stops(packets, timeout):
    node = node_of("charger")
    answers(node, REQUEST, *PACKETS[:packets])
    assert (node.wait(timeout - 1), node.wait(1)) == ([], [abort(3)])
    assert (answers(node, *PACKETS[packets:]), node["arrivals"]) == ([], "0")


def test_packets_of_two_transfers_are_never_joined():
    node = node_of("charger")
    answers(node, REQUEST, *PACKETS[:2], REQUEST, PACKETS[2])
    answers(node, REQUEST, *PACKETS[:2], abort(1, "56F4"), PACKETS[2])
    answers(node, REQUEST, *PACKETS[:2], PACKETS[2].replace("56F4", "56F5"))
    assert node["arrivals"] == "0"


def test_a_message_that_is_too_short_or_unknown_is_not_taken():
    node = node_of("charger")
    answers(node, "1CEC56F4#10120003FF000200", *PACKETS)
    assert node["arrivals"] == "0"
    assert answers(node, "1CEC56F4#10130003FF000300") == ["1CECF456#FF02FFFFFF000300"]


def sender():
    node = node_of("pack")
    assert node.set("wanted", "send_identity") == [REQUEST]
    return node


def test_a_sender_gives_up_on_a_peer_that_never_answers_and_can_send_again():
    node = sender()
    assert (node.wait(1249), node.wait(1), node.wait(10_000)) == ([], [abort(3, "56F4")], [])
    node.set("wanted", "nothing")
    assert node.set("wanted", "send_identity") == [REQUEST]


def test_a_sender_obeys_windows_holds_and_requests_to_repeat():
    node = sender()
    assert answers(node, clear(2, 1)) == PACKETS[:2]
    for _ in range(4):
        assert answers(node, clear(0, 0xFF)) + node.wait(1000) == []
    node.set("number", 7)
    assert answers(node, clear(2, 2)) == PACKETS[1:]
    assert answers(node, ACKNOWLEDGEMENT) + node.wait(10_000) == []


def test_a_hold_that_is_not_renewed_and_an_abort_end_the_transfer():
    node = sender()
    node.frame(clear(0, 0xFF))
    assert (node.wait(1049), node.wait(1)) == ([], [abort(3, "56F4")])
    node = sender()
    assert answers(node, abort(1), clear(3, 1)) + node.wait(10_000) == []


def test_the_packets_of_a_broadcast_are_50_ms_apart():
    node = node_of("pack")
    assert node.set("wanted", "send_news") == ["1CECFFF4#20100003FFCAFE00"]
    node.wait(1000)
    assert node.times_of(0x1CEBFFF4) == [50, 100, 150]
