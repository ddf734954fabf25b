"""An EDS, imported and exported again, as the `canopen` package reads the two and finds the node."""

import re
import struct
from pathlib import Path

import canopen
import pytest
from canopen.objectdictionary import ODVariable
from harness import ROOT, chargewright, sample, twin, write
from live_node import LiveNode, abort_code, entries_at, remote

FIELDS = """name data_type access_type default min max pdo_mappable value relative factor unit
    description""".split()  # noqa: SIM905


def entry(section, name, data_type, access, default=None, **more):
    keys = {"ParameterName": name, "DataType": data_type, "AccessType": access}
    keys |= ({} if default is None else {"DefaultValue": default}) | more
    return f"[{section}]\n" + "".join(f"{key}={value}\n" for key, value in keys.items())


def record(index, name, *members):
    head = f"[{index}]\nParameterName={name}\nObjectType=0x9\nSubNumber={len(members)}\n"
    return head + "".join(entry(f"{index}sub{sub}", *rest) for sub, *rest in members)


def pdo(index, cob_id, transmission_type, mapped):
    return record(
        f"{index:X}",
        "PDO parameter",
        (0, "Highest", 5, "const", 6),
        (1, "COB-ID", 7, "rw", cob_id),
        (2, "Type", 5, "rw", transmission_type),
        (5, "Event timer", 6, "rw", 100),
    ) + record(
        f"{index + 0x200:X}",
        "PDO mapping",
        (0, "Count", 5, "rw", 1),
        (1, "First", 7, "rw", mapped),
        (2, "Second", 7, "rw", 0),
    )


HEAD = "[DeviceInfo]\nVendorName=Müller & Co\nBaudRate_500=1\nNrOfRxPDO=1\n"

DEVICE = "".join(
    [
        HEAD,
        entry(1000, "Device type", 7, "ro", "0x191"),
        entry(1005, "COB-ID SYNC", 7, "rw", "0x80"),
        entry(1008, "Device name", 9, "const", 'A "long" name?? \\'),
        entry(1014, "COB-ID EMCY", 7, "rw", "0x80 + $NodeID"),
        entry(1017, "Heartbeat", 7, "rw", 500),
        pdo(0x1400, "$NODEID+0x200", 255, "0x20000010"),
        pdo(0x1800, "$NODEID+0x40000180", 254, "0x20000010"),
        pdo(0x1801, "$NODEID+0x280", 1, "0x20000010"),
        pdo(0x1802, "$NODEID+0x380", 252, "0x20000010"),
        entry(2000, "Set point", 3, "rww", -5, LowLimit="0xFF9C", HighLimit="0x64", PDOMapping=1),
        entry(2001, "Größe; in %", 8, "rw", "1.5", LowLimit="-2.5", HighLimit="10"),
        entry(2002, "Location", 9, "rw", "under the stairs"),
        entry(2003, "Key", "0xA", "rw", "00FF10"),
        entry(2004, "Greeting", "0xB", "ro", "a✓"),
        entry(2005, "Blob", "0xF", "rw"),
        entry(2006, "On", 1, "rw", 1),
        entry(2007, "Unset", 5, "rw", 0, LowLimit=1),
        entry(2008, "Measured", "0x11", "ro", "-0.1"),
        entry(2009, "Cells", "0x10", "rw", -3, ObjectType=8, CompactSubObj=3),
        entry("200A", "node_id", 7, "ro", "$NODEID+0"),
        record("200B", "Gaps", (0, "Highest", 5, "ro", 4), (4, "Last", "0x1B", "wo")),
    ]
)


def imported(path):
    """Gives the warnings."""
    return chargewright("import", path, "-o", "m.yaml", "--force").stderr


def contents(path):
    # The package cannot load a file in which a number of the device is left blank.
    text = re.sub(r"(?m)^\w+Number=\n", "", Path(path).read_text(encoding="utf-8"))
    dictionary = canopen.import_od(str(write("copy.eds", text)), 9)
    found = {
        "device": vars(dictionary.device_information),
        "rest": (dictionary.comments, dictionary.bitrate, dictionary.node_id),
    }
    for index, item in dictionary.items():
        found[index] = (type(item), item.name)
        for one in [item] if isinstance(item, ODVariable) else item.subindices.values():
            found[index, one.subindex] = {field: getattr(one, field) for field in FIELDS}
    return found


def assert_survives(path):
    imported(path)
    chargewright("export", "eds", "m.yaml", "-o", "out.eds")
    assert contents("out.eds") == contents(path)


@pytest.mark.parametrize("name", ["DS301_profile", "datatypes", "sample"])
def test_a_sample_survives_import_and_export(name):
    assert_survives(sample(f"eds/{name}.eds"))


@pytest.mark.parametrize("name", ["cia418_battery", "cia418_charger"])
def test_our_own_export_imports_again(name):
    assert_survives(ROOT / "generated" / "cia418" / f"{name}.eds")


def test_a_device_with_every_sort_of_entry_survives():
    assert_survives(write("in.eds", DEVICE.replace("$NodeID", "$NODEID")))


def test_the_node_of_an_imported_device_does_what_its_eds_says():
    imported(write("in.eds", DEVICE))
    bench, device = remote("m.yaml", "device", 9)
    upload, download = device.sdo.upload, device.sdo.download

    def refusal(index, subindex, data):
        return abort_code(lambda: download(index, subindex, data))

    for one in (one for index in device.object_dictionary for one in entries_at(device, index)):
        if one.readable and one.default is not None:
            assert one.decode_raw(upload(one.index, one.subindex)) == one.default, one.name
        assert one.writable or refusal(one.index, one.subindex, b"\0") == 0x06010002
    assert upload(0x2009, 3) == b"\xfd\xff\xff"
    assert abort_code(lambda: upload(0x1018, 0)) == 0x06020000
    assert abort_code(lambda: upload(0x1800, 3)) == 0x06090011

    for data in (b"ab", b"x" * 32, b"", b"seven b", b"in the hall, left"):
        download(0x2002, 0, data)
        assert upload(0x2002, 0) == data
    assert refusal(0x2002, 0, b"x" * 33) == 0x06070012
    # A transfer that is given up after its first segment changes nothing.
    for frame in ("2102200010000000", "0078787878787878", "8002200000000008"):
        bench.node.frame(f"609#{frame}")
    assert upload(0x2002, 0) == b"in the hall, left"

    floats = {-2.5: None, 10: None, -2.6: 0x06090032, 10.5: 0x06090031, float("nan"): 0x06090031}
    assert {value: refusal(0x2001, 0, struct.pack("<f", value)) for value in floats} == floats
    assert refusal(0x2000, 0, struct.pack("<h", -101)) == 0x06090032
    assert refusal(0x2007, 0, b"\0") == 0x06090032
    assert [refusal(0x1A00, 0, count) for count in (b"\1", b"\0")] == [None, 0x06090030]

    download(0x1005, 0, b"\x81\0\0\0")
    device.nmt.send_command(0x82)
    assert (upload(0x1005, 0), upload(0x2002, 0)) == (b"\x80\0\0\0", b"in the hall, left")
    device.nmt.send_command(0x81)
    assert upload(0x2002, 0) == b"under the stairs"

    device.nmt.send_command(0x01)
    bench.node.frame("209#2A00")
    assert "189#2A00" in bench.node.wait(100)


def test_the_prover_reads_an_imported_device_as_its_code_runs():
    imported(write("in.eds", DEVICE))
    twin("m.yaml", 5)


def test_what_has_no_service_behind_it_is_named():
    warnings = imported(write("in.eds", DEVICE))
    named = set(re.findall(r"warning: \[(\w+)\].* only data", warnings))
    communication = {"1014", "1400", "1600", "1A00", "1A01", "1802", "1A02"}
    assert named == communication | {"2001", "2002", "2003", "2004", "2005", "2007", "200A"}
    assert "its transmission type is none of" in warnings


@pytest.mark.parametrize("sync", [0x80, 0x90])
def test_a_synchronous_pdo_is_sent_at_each_sync(sync):
    imported(write("in.eds", DEVICE.replace("DefaultValue=0x80\n", f"DefaultValue={sync}\n")))
    node = LiveNode("m.yaml", "device", node_id=9)
    node.frame("000#0109")
    assert "289#FBFF" not in node.wait(1000)
    assert node.frame(f"{sync:03X}#") == node.frame(f"{sync:03X}#") == ["289#FBFF"]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (entry(2000, "A", 3, "RW", "0xFFFE"), "default: -2"),
        (entry(2000, "A", "0x10", "rw", LowLimit="0xFFFFFF", HighLimit=0), "range: [-1, 0]"),
        (entry(2000, "A", 7, "rw", "0x180 + $NodeID"), "default: 0x180 + node_id"),
        (entry(2000, "A", 5, "rw", "010 ; octal"), "default: 8"),
        (entry(2000, "A", 5, "rw", "2.0"), "default: 2"),
        ("[2000]\n  parametername = A\n  DATATYPE = 5\n  AccessType = RO\n", "type: u8"),
        (entry(2000, "A", "0xA0", "rw") + entry("A0sub1", "Type", 5, "ro", 6), "type: u16"),
    ],
)
def test_what_other_tools_write_is_read(text, said):
    assert imported(write("in.txt", HEAD + text)) == ""
    assert said in Path("m.yaml").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (entry(2001, "B", 5, "rw", 300), "loses its DefaultValue 300"),
        (entry(2001, "B", 5, "rw", LowLimit=3, HighLimit=1), "loses its limits"),
        (entry(2001, "B", 5, "rw", 1, ParameterValue=2), "not from its ParameterValue"),
        (entry(1001, "B", 5, "ro", 1), "gets the default 0x00"),
        (entry(1018, "B", 7, "ro", 1), "becomes the object that CiA 301 has there"),
        (entry("2001sub1", "B", 5, "rw"), "there is no [2001]"),
        ("[2001]\nParameterName=Cut o", "is left out: it has no DataType"),
        ("[Tools]\nItems=1\n", "section [Tools] is left out"),
    ],
)
def test_what_is_lost_is_named_with_its_line(text, warning):
    found = imported(write("in.eds", HEAD + entry(2000, "A", 5, "rw") + text))
    assert found.startswith("in.eds:9:1: warning: ")
    assert warning in found


def test_a_file_without_objects_writes_nothing():
    result = chargewright("import", write("in.eds", HEAD), "-o", "m.yaml", status=2)
    assert "describes no object" in result.stderr
    assert not Path("m.yaml").exists()
