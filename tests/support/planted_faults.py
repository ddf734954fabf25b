"""Faults to plant in the shipped models: the text to change, and the property that must catch it."""

from harness import ROOT, write, write_model

FAULTS = {
    "volvo_dccs48": {
        "no exit on silence": (
            "- when: silent(charger_status, can_timeout) or (state is running and not values_fresh)",
            "- when: silent(charger_status, can_timeout)",
            "opens_on_silence",
        ),
        "no exit when the current stays up": (
            "after: reduction_timeout\n                            to: error\n"
            "                            set: {cause: current_not_decreasing}\n"
            "                            ref:",
            "when: false\n                            to: error\n                            ref:",
            "opens_after_finishing",
        ),
        "activation timeout stretched by 1 ms": (
            "activation_timeout:\n    value: 5 s",
            "activation_timeout:\n    value: 5001 ms",
            "opens_unless_the_charger_starts",
        ),
        "flipped test of the nominal current": (
            "charger_status.nominal_current > rated_current\n                to",
            "charger_status.nominal_current < rated_current\n                to",
            "closed_only_for_a_matching_charger",
        ),
        "over-voltage stop one step late": (
            "{when: voltage > overvoltage_threshold, to: error, set: {cause: forced_abort}",
            "{when: voltage > overvoltage_threshold + 0.01 V, to: error, set: {cause: forced_abort}",
            "charger_stops_on_overvoltage",
        ),
        "an error that is never left": (
            "when: not interlock and (cause == none or",
            "when: not interlock and cause != overvoltage and (cause == none or",
            "recovers_by_plugging_in_again",
        ),
    },
    "elcon": {
        "no exit on a fault": (
            "{when: unfit, to: tripped,",
            "{when: false, to: tripped,",
            "stops_on_a_fault",
        ),
        "timeout stretched by 1 ms": (
            "command_timeout: {value: 5 s",
            "command_timeout: {value: 5001 ms",
            "stops_when_commands_stop",
        ),
        "flipped test of the battery": (
            "no_battery: voltage < min_battery_voltage",
            "no_battery: voltage > min_battery_voltage",
            "stops_on_a_fault",
        ),
        "the larger of two limits": (
            "min(command.max_current, rated_current)",
            "max(command.max_current, rated_current)",
            "obeys_the_command",
        ),
        "a flag that the BMS overlooks": (
            "temperature if status.over_temperature",
            "temperature if false",
            "bms_charges_only_when_all_is_clear",
        ),
        "a BMS that waits for all-clear before it sends": (
            "      command:\n        max_voltage: 0 V",
            "      command:\n        while: fault == none\n        max_voltage: 0 V",
            "recovers_when_asked_anew",
        ),
    },
    "varta_easyblade": {
        "heartbeat timeout stretched by 1 ms": (
            "heartbeat_timeout: {value: 2 s",
            "heartbeat_timeout: {value: 2001 ms",
            "no_output_without_a_heartbeat",
        ),
        "no exit on an error bit": (
            ' and master_status.errors == 0", ref: 5}',
            '", ref: 5}',
            "no_output_while_an_error_is_set",
        ),
        "charge control overlooked": (
            "and charge_control and battery_status",
            "and battery_status",
            "output_only_while_the_battery_is_ready",
        ),
        "the request is not clamped": (
            "min(voltage_request, max_charging_voltage, max_voltage, voltage_ceiling)",
            "voltage_request",
            "never_above_60_volts",
        ),
        "flipped test of the state of charge": (
            "when: soc == 100 %, to: full",
            "when: soc != 100 %, to: full",
            "charge_mode_only_on_bit_12_or_13",
        ),
        "keep-power time stretched by 1 s": (
            "keep_power_time: {value: 300 s",
            "keep_power_time: {value: 301 s",
            "keep_power_ends",
        ),
    },
    "cia418": {
        "no exit when the pilot goes": (
            "{when: not pilot, to: unplugged",
            "{when: not pilot and not enable, to: unplugged",
            "drops_its_output_with_the_pilot",
        ),
        "PDO timeout stretched by 1 ms": (
            "pdo_timeout: {value: 1 s",
            "pdo_timeout: {value: 1001 ms",
            "stops_on_silence",
        ),
        "flipped test of the temperature": (
            "fault and temperature >= lowest_temperature",
            "fault and temperature <= lowest_temperature",
            "charges_only_a_ready_battery",
        ),
        "the battery's limit overlooked": (
            "min(battery.max_current, requested_current if",
            "min(rated_current, requested_current if",
            "keeps_to_the_batterys_limits",
        ),
        "a missing pilot is no failure": (
            "          failure: device\n",
            "",
            "battery_is_not_operational_after_a_failure",
        ),
        "a PDO that is never enabled": (
            "tpdo1_cob_id, value: 0x180",
            "tpdo1_cob_id, value: 0x80000180",
            "recovers_by_plugging_in_again",
        ),
    },
}

CASES = [(model, fault) for model, faults in FAULTS.items() for fault in faults]


def plant(model, fault):
    """Gives a variant that has the fault, and the property that must catch it."""
    old, new, broken = FAULTS[model][fault]
    text = (ROOT / "models" / f"{model}.yaml").read_text()
    assert text.count(old) == 1
    write("base.yaml", text.replace(old, new))
    return write_model("faulty", "extends: base.yaml"), broken
