"""The running battery, against the tables of the profile."""

import pytest
from live_node import entries_at, remote

# Index: the data type and access of each entry after sub-index 0, or of the one value.
U8, U16, U32, I16 = 5, 6, 7, 3
MANDATORY = {
    0x6000: [(U8, "ro")],
    0x6001: [(U8, "rw")],
    0x6010: [(I16, "ro")],
    0x6020: [(U8, "ro"), (U16, "ro"), (U16, "ro"), (U16, "ro")],
}
OPTIONAL = {
    0x6030: [(U32, "ro")] * 3,
    0x6031: [(U32, "ro")] * 5,
    0x6040: [(U32, "ro")] * 5,
    0x6041: [(U32, "ro")] * 5,
    0x6050: [(U32, "ro")],
    0x6051: [(U16, "ro")],
    0x6052: [(U16, "rw")],
    0x6053: [(U16, "rw")],
    0x6054: [(U16, "rw")] * 2,
    0x6060: [(U32, "ro")],
    0x6070: [(U16, "ro")],
    0x6080: [(U8, "rw")],
    0x6081: [(U8, "ro")],
    0x6090: [(U8, "ro")],
}

# For node 5.
PDOS = {
    0x1400: {0: 2, 1: 0x40000205, 2: 255},
    0x1401: {0: 2, 1: 0x40000305, 2: 255},
    0x1402: {0: 2, 1: 0x40000405, 2: 255},
    0x1600: {0: 1, 1: 0x60010008},
    0x1601: {0: 2, 1: 0x60010008, 2: 0x60520010},
    0x1602: {0: 3, 1: 0x60010008, 2: 0x60520010, 3: 0x60800008},
    0x1800: {0: 5, 1: 0x80000185, 2: 255, 3: 0, 5: 200},
    0x1801: {0: 5, 1: 0x80000285, 2: 255, 3: 0, 5: 200},
    0x1802: {0: 5, 1: 0x80000385, 2: 255, 3: 0, 5: 200},
    0x1A00: {0: 2, 1: 0x60100010, 2: 0x60000008},
    0x1A01: {0: 3, 1: 0x60100010, 2: 0x60000008, 3: 0x60600020},
    0x1A02: {0: 2, 1: 0x60700010, 2: 0x60810008},
}


def values_at(device, index):
    return {
        e.subindex: e.decode_raw(device.sdo.upload(index, e.subindex))
        for e in entries_at(device, index)
    }


@pytest.mark.parametrize(
    ("model", "objects", "pdos", "device_type"),
    [
        ("cia418", MANDATORY | OPTIONAL, PDOS, 0x000F01A2),
        pytest.param(
            "cia418_mandatory",
            MANDATORY,
            {i: v for i, v in PDOS.items() if i & 0xFF == 0},
            418,
            marks=pytest.mark.variant,
        ),
    ],
)
def test_the_dictionary_is_the_profiles(model, objects, pdos, device_type):
    _, device = remote(model, "battery", 5, pilot="true")
    indexes = list(device.object_dictionary)

    def kinds(index):
        found = [(entry.data_type, entry.access_type) for entry in entries_at(device, index)]
        return found[1:] or found

    assert {index: kinds(index) for index in indexes if index >= 0x2000} == objects
    assert {
        index: values_at(device, index) for index in indexes if 0x1400 <= index < 0x1C00
    } == pdos
    assert device.sdo[0x1000].raw == device_type


def test_strings_are_packed_as_in_the_profiles_example():
    _, device = remote("cia418", "battery", 5, battery_id_1="A")
    assert values_at(device, 0x6030) == {0: 2, 1: 0x54544142, 2: 0x00595245, 3: 0}
    assert values_at(device, 0x6031)[0] == 1


def test_values_have_the_profiles_scales():
    values = dict(
        temperature=-40,
        voltage=48,
        requested_current="invalid",
        charge_expended=2.5,
        battery_type="lead_gel",
    )
    _, device = remote("cia418", "battery", 5, **values)
    assert [device.sdo[i].raw for i in (0x6010, 0x6060, 0x6070, 0x6051)] == [
        -320,
        48 * 1024,
        0xFFFF,
        20,
    ]
    assert (device.sdo[0x6010].od.min, device.sdo[0x6010].od.max) == (-320, 680)
    assert device.sdo[0x6020][1].raw == 0b0001_1001


def test_a_sensor_fault_is_emcy_5010h_with_the_device_specific_bit():
    bench, device = remote("cia418", "battery", 5, pilot="true")
    bench.set("sensor_fault", "true")
    assert [(error.code, error.register) for error in device.emcy.active] == [(0x5010, 0x21)]
