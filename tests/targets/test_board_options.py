"""Filters, constant pins, bus-off, the UART and storage, in one image that has them all."""

import random
import re
import struct
import zlib

import pytest
from harness import firmware, write, write_model

from tests.emulator.benches import NUCLEO_HERTZ
from tests.emulator.chip import Chip
from tests.emulator.cpu import address_of
from tests.emulator.flash import BLANK, PAGE_BYTES, STORAGE_BYTES, Operation
from tests.emulator.mcp2515 import BUS_OFF, EFLG, Mcp2515
from tests.emulator.wire import Wire

pytestmark = pytest.mark.compiles

MODEL = """
    engine: portable
    buses: {near: {bitrate: 500 kbit/s}, far: {bitrate: 250 kbit/s}}
    messages:
      ping: {id: 0x10, bus: near, from: peer, signals: {count: {byte: 1, type: u8}}}
      far_ping: {id: 0x11, bus: far, from: peer, signals: {count: {byte: 1, type: u8}}}
      beat: {id: 0x20, bus: near, from: rig, every: 100 ms, length: 0}
    roles:
      peer: {}
      rig:
        inputs:
          button: {type: bool}
          level: {range: [0 %, 100 %], step: 0.1 %}
          near_off: {type: bool}
          far_off: {type: bool}
        outputs:
          relay: {type: bool, safe: false}
          copy: {range: [0 %, 100 %], step: 0.1 %, safe: 0 %, value: level}
          near_lamp: {type: bool, safe: false, value: near_off}
          far_lamp: {type: bool, safe: false, value: far_off}
          has_peer: {type: bool, safe: false, value: "not silent(ping, 1 s) or not silent(far_ping, 1 s)"}
        sends: {beat: {}}
        logs: {presses: {count: state is closed}}
        initial: open
        states:
          open: {transitions: [{when: button, to: closed}]}
          closed: {outputs: {relay: true}, transitions: [{when: not button, to: open}]}
"""
BOARD = """
    format: 1
    name: every_option
    clock: {source: external, frequency: 8 MHz}
    controllers:
      bxcan: {rx: PA11, tx: PA12}
      mcp2515: {sck: PB13, miso: PB14, mosi: PB15, select: PB12, interrupt: PB1, crystal: 8 MHz}
    constants: {standby: {pin: PC1, level: low}, supply: {pin: PC2, level: high}}
    uart: {tx: PA2}
    storage: {save_every: 1 s}
    inputs:
      button: {pin: PA10, debounce: 20 ms}
      level: {adc: PA0, range: [0 %, 100 %], filter: 16 ms}
      near_off: {bus_off: bxcan}
      far_off: {bus_off: mcp2515}
    outputs: {relay: {pin: PA5}, copy: {pwm: PA8}, near_lamp: {pin: PC3}, far_lamp: {pin: PC4}}
    unused: has_peer
"""
BUTTON, RELAY = "PA10", "PA5"


@pytest.fixture
def elf():
    return firmware(write_model("options", MODEL), "rig", write("every_option.yaml", BOARD))


@pytest.fixture
def boot(elf):
    def power_on(storage=BLANK):
        mcp2515 = Mcp2515(Wire(250_000), 8_000_000, "PB12", "PB1")
        return Chip(elf, NUCLEO_HERTZ, Wire(500_000), mcp2515, storage=storage)

    return power_on


def hold(chip, is_pressed, milliseconds):
    chip.set_level(BUTTON, is_pressed)
    chip.run(milliseconds)


def press(chip):
    hold(chip, True, 25)
    hold(chip, False, 25)


def relay_edges(chip):
    return [(time, level) for time, pin, level in chip.edges if pin == RELAY and time > 0]


def printed(chip):
    return re.findall(r"^\d+ (.*)\r$", chip.terminal.decode(), re.MULTILINE)


def test_constant_pins_have_their_levels_from_the_reset_on_and_after_a_fault(boot):
    chip = boot()
    assert {(0, "PC1", 0), (0, "PC2", 1)} <= set(chip.edges)
    chip.hard_fault()
    assert (chip.output("PC1"), chip.output("PC2")) == (0, 1)


def test_debouncing_ignores_a_shorter_pulse_and_delays_by_no_more_than_it_says(boot):
    chip = boot()
    for is_pressed, milliseconds in [
        (True, 19),
        (False, 81),
        (True, 100),
        (False, 19),
        (True, 81),
        (False, 50),
    ]:
        hold(chip, is_pressed, milliseconds)
    assert relay_edges(chip) == [(120, 1), (320, 0)]


def test_a_contact_that_chatters_but_is_mostly_open_counts_as_open(boot):
    chip = boot()
    hold(chip, True, 30)
    for _ in range(10):
        hold(chip, False, 5)
        hold(chip, True, 1)
    assert [level for _, level in relay_edges(chip)] == [1, 0]


def test_the_filter_has_followed_a_step_fully_after_its_time(boot):
    chip = boot()
    chip.volts["PA0"] = 3.3 * 0.8
    seen = []
    for _ in range(18):
        chip.run(1)
        seen.append(chip.output("PA8"))
    assert seen == pytest.approx([0.8 * min(n, 16) / 16 for n in range(1, 19)], abs=0.001)


def test_each_controllers_bus_off_state_is_an_input(boot):
    chip = boot()
    seen = []
    for near, far in [(False, False), (True, False), (False, True), (False, False)]:
        chip.bxcan.is_shorted = near
        chip.mcp2515.m[EFLG] = BUS_OFF if far else 0
        chip.run(10)
        seen.append((chip.output("PC3"), chip.output("PC4")))
    assert seen == [(0, 0), (1, 0), (0, 1), (0, 0)]


def test_the_uart_gives_the_reset_cause_the_transitions_and_dropped_frames(boot):
    chip = boot()
    press(chip)
    chip.bxcan_wire.send("010#00")
    chip.mcp2515.wire.bitrate *= 2  # Four frames at once, for two buffers.
    chip.mcp2515.wire.send(*["011#0000"] * 4)
    for frame in chip.mcp2515.wire.arrivals():
        chip.mcp2515.take(frame)
    chip.mcp2515.wire.bitrate //= 2
    chip.bxcan_wire.acknowledges = False
    chip.run(300)
    chip.bxcan_wire.acknowledges = True
    chip.run(750)
    chip.hard_fault()
    chip.run(100)
    chip.reset()
    chip.run(30)
    assert printed(chip) == [
        "reset: power on",
        "logs: none stored",
        "transition 1: open to closed",
        "transition 2: closed to open",
        "dropped frames: 1 malformed, 1 overrun, 3 unsent",
        "reset: watchdog",
        "logs: loaded",
        "reset: reset pin",
        "logs: loaded",
    ]
    assert b"\n20 transition 1" in chip.terminal


def test_a_uart_that_cannot_keep_up_loses_whole_lines_and_delays_nothing(boot):
    chip = boot()
    chip.usart.tick = lambda: None
    for _ in range(20):
        press(chip)
    del chip.usart.tick
    chip.run(400)
    assert relay_edges(chip)[-2:] == [(970, 1), (995, 0)]
    *transitions, last = printed(chip)[2:]
    assert set(transitions) == {"transition 1: open to closed", "transition 2: closed to open"}
    assert last == f"lines left out: {40 - len(transitions)}"


# The flash is read and written here as docs/firmware.md and docs/logs.md lay it out.
ENTRY_BYTES = 40
ENTRIES_IN_A_PAGE = PAGE_BYTES // ENTRY_BYTES


def entry(sequence, presses, name=b"presses"):
    record = b"CWLG" + struct.pack("<HHIHQ", 1, 1, zlib.crc32(name + b" count 1/1 "), 1, presses)
    header = struct.pack(
        "<HHII", len(record), len(record) ^ 0xFFFF, sequence, sequence ^ 0xFFFFFFFF
    )
    return (header + record + struct.pack("<I", zlib.crc32(record))).ljust(ENTRY_BYTES, b"\xff")


def storage_after(saves):
    """Save number n has n presses, and no page has been erased since the ring was last filled."""
    content = BLANK
    for index in range(saves):
        page, place = divmod(index, ENTRIES_IN_A_PAGE)
        offset = page * PAGE_BYTES + place * ENTRY_BYTES
        content = Operation(0, offset, entry(index + 1, index + 1)).applied_to(content)
    return content


def latest_record(content):
    """Without its checksum."""
    records = {}
    for found in re.finditer(b"CWLG", content):
        length, _, sequence, inverted = struct.unpack_from("<HHII", content, found.start() - 12)
        record, checksum = content[found.start() :][:length], content[found.start() + length :][:4]
        if sequence ^ inverted == 0xFFFFFFFF and struct.pack("<I", zlib.crc32(record)) == checksum:
            records[sequence] = record
    return records[max(records)]


def last_counter(content):
    return int.from_bytes(latest_record(content)[-8:], "little")


def press_and_save(chip):
    press(chip)
    programmed = len(chip.storage.operations)
    chip.run(1000 - chip.now % 1000 + 30)
    assert len(chip.storage.operations) > programmed


def cut_short(operation, content, rng):
    """Each bit that was to change has changed or not. In an erase, few may have or most."""
    size, share = (
        len(operation.value),
        rng.choice([0.002, 0.02, 0.5]) if operation.is_erase else 0.5,
    )
    done = sum(1 << bit for bit in range(8 * size) if rng.random() < share)
    old = int.from_bytes(content[operation.offset :][:size], "little")
    mixed = old & ~done | int.from_bytes(operation.value, "little") & done
    return Operation(0, operation.offset, mixed.to_bytes(size, "little")).applied_to(content)


def test_power_lost_at_any_write_leaves_the_old_record_or_the_new_one(boot, elf):
    # Three pages are in use, and the last of the ring has room for one more entry. So the start
    # erases a page, one save fills the last page, and the next goes round to the first.
    saves = STORAGE_BYTES // PAGE_BYTES * ENTRIES_IN_A_PAGE - 1
    content = BLANK[: -3 * PAGE_BYTES] + storage_after(saves)[-3 * PAGE_BYTES :]
    chip = boot(content)
    press_and_save(chip)
    press_and_save(chip)
    operations = chip.storage.operations
    assert [each.is_erase for each in operations].count(True) == 1
    assert (operations[-1].offset, last_counter(chip.storage.content)) == (36, saves + 2)

    rng, millis = random.Random(1), address_of(elf, "3mcu6millis")
    for operation in operations:
        old = last_counter(content)
        whole = operation.applied_to(content)
        for left in [
            whole,
            *(cut_short(operation, content, rng) for _ in range(4 if operation.is_erase else 1)),
        ]:
            # One more press shows what was loaded, and that saving still works.
            again = boot(left)
            press(again)
            again.cpu.mem_write(millis, (2000).to_bytes(4, "little"))  # Skips the wait for a save.
            again.run(25)
            assert latest_record(again.storage.content) != latest_record(left)
            assert last_counter(again.storage.content) - 1 in {old, last_counter(whole)}, operation
        content = whole


def test_logs_that_have_not_changed_are_not_written_again(boot):
    chip = boot(storage_after(1))
    chip.run(2100)
    assert chip.storage.operations == []


def test_the_logs_of_another_role_are_not_taken(boot):
    chip = boot(Operation(0, 0, entry(7, 100, name=b"other")).applied_to(BLANK))
    press_and_save(chip)
    assert "logs: the stored ones do not fit this role" in printed(chip)
    assert last_counter(chip.storage.content) == 1


def test_a_write_that_the_flash_does_not_take_is_repeated_in_another_page(boot):
    chip = boot(storage_after(1))
    chip.storage.worn_out = {ENTRY_BYTES + 26}
    press_and_save(chip)
    assert last_counter(chip.storage.content) == 1
    chip.run(1000)
    assert last_counter(chip.storage.content) == 2


def test_the_start_erases_a_whole_ring_with_safe_outputs_and_no_watchdog_reset(boot):
    chip = boot(storage_after(16 * ENTRIES_IN_A_PAGE))
    chip.run(100)
    assert [each.is_erase for each in chip.storage.operations] == [True] * 14
    assert (chip.resets, relay_edges(chip)) == (0, [])


@pytest.mark.parametrize("is_acknowledged", [True, pytest.param(False, marks=pytest.mark.slow)])
def test_an_erase_waits_until_it_can_delay_nothing(boot, is_acknowledged):
    chip = boot(storage_after(2 * ENTRIES_IN_A_PAGE))
    chip.bxcan_wire.acknowledges = is_acknowledged
    hold(chip, True, 10_500)
    assert chip.storage.operations[0].offset == 2 * PAGE_BYTES  # The first page is now stale.
    chip.bxcan_wire.send("010#0000")
    hold(chip, False, 10_200)
    chip.bxcan_wire.acknowledges = True
    chip.run(300)

    (erase,) = [each for each in chip.storage.operations if each.is_erase]
    assert erase.offset == 0
    assert erase.time >= 20_500
    assert chip.resets == 0
    beats = [time for time, _ in chip.bxcan_wire.frames("020")]
    assert beats == list(range(1 if is_acknowledged else 20_701, 21_000, 100))


def test_volvos_machine_saves_its_logs_when_a_charge_ends():
    wire = Wire(250_000)
    chip = Chip(firmware("volvo_dccs48", "machine"), NUCLEO_HERTZ, wire)
    chip.volts = {"PA0": 3.3 * 45 / 150, "PA1": 3.3 * 300 / 400}
    for pin in ("PA10", "PB3", "PB4", "PB5"):
        chip.set_level(pin, pin != "PB4")
    for state in ["03"] * 2 + ["0C"] * 10:
        wire.send(f"00000801#{state}100EE001D80003", "00000802#0000A81100000000")
        chip.run(100)
    assert chip.output("PA5") == 1
    assert chip.storage.operations == []
    chip.set_level("PA10", False)
    chip.run(400)
    # The last log is the charging time. The charger became operational after 200 ms.
    assert last_counter(chip.storage.content) == 1000


COMMISSIONED = """
    engine: portable
    bitrate: 125 kbit/s
    messages:
      order:
        j1939: {pgn: 0x0600, source: 0xF4, destination: rig.address}
        from: peer
        signals: {a: {byte: 0, type: bool}}
      long_order:
        j1939: {pgn: 0xFF10, source: 0xF4}
        from: peer
        length: 9
        signals: {b: {byte: 8, type: bool}}
    roles:
      peer: {}
      rig:
        config: {address: {type: u8, default: 0x56}}
        canopen: {node_id: 5, store: true, lss: {bitrates: [125 kbit/s, 250 kbit/s]}}
        inputs: {cell: {range: [0 V, 5 V], step: 1 mV, count: 2}}
        outputs:
          relay: {type: bool, safe: false, value: order.a and long_order.b}
          high: {type: bool, count: 2, safe: false, value: cell > 4 V}
"""


@pytest.fixture
def commissioned():
    board = """
        format: 1
        name: commissioned
        clock: {source: external, frequency: 8 MHz}
        controllers: {bxcan: {rx: PA11, tx: PA12}}
        storage: {save_every: 1 h}
        config: {address: 0x57}
        inputs: {"cell[0]": {adc: PA0, range: [0 V, 5 V]}, "cell[1]": {adc: PA1, range: [0 V, 5 V]}}
        outputs: {relay: {pin: PA5}, "high[0]": {pin: PC3}, "high[1]": {pin: PC4}}
    """
    return firmware(write_model("commissioned", COMMISSIONED), "rig", write("board.yaml", board))


def send_each(chip, *frames):
    for frame in frames:
        chip.bxcan_wire.send(frame)
        chip.run(3)


def test_the_filters_pass_any_priority_a_moved_address_and_a_transfer(commissioned):
    chip = Chip(commissioned, NUCLEO_HERTZ, Wire(125_000))
    send_each(chip, "0C0657F4#01", "1CECFFF4#20090002FF10FF00", "1CEBFFF4#0100000000000000")
    assert chip.output(RELAY) == 0
    send_each(chip, "1CEBFFF4#020001FFFFFFFFFF")
    assert chip.output(RELAY) == 1


def test_each_element_of_an_array_has_its_own_pin(commissioned):
    chip = Chip(commissioned, NUCLEO_HERTZ, Wire(125_000))
    chip.volts = {"PA0": 1.0, "PA1": 3.0}
    chip.run(3)
    assert (chip.output("PC3"), chip.output("PC4")) == (0, 1)


def test_what_lss_and_1010h_have_stored_outlives_the_power(commissioned):
    chip = Chip(commissioned, NUCLEO_HERTZ, Wire(125_000))
    lss = [f"7E5#{data:0<16}" for data in ("0401", "1109", "130003", "17", "150A")]
    send_each(chip, "605#2B171000F4010000", "605#2310100173617665", *lss)
    chip.bxcan_wire.bitrate = 250_000
    chip.run(1500)
    assert chip.bxcan_wire.frames("705")[-1][0] > 1000
    again = Chip(commissioned, NUCLEO_HERTZ, Wire(250_000), storage=chip.storage.content)
    again.run(600)
    assert [data for _, data in again.bxcan_wire.frames("709")] == ["00", "7F", "7F"]
