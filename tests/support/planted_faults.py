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
}

CASES = [(model, fault) for model, faults in FAULTS.items() for fault in faults]


def plant(model, fault):
    """Gives a variant that has the fault, and the property that must catch it."""
    old, new, broken = FAULTS[model][fault]
    text = (ROOT / "models" / f"{model}.yaml").read_text()
    assert text.count(old) == 1
    write("base.yaml", text.replace(old, new))
    return write_model("faulty", "extends: base.yaml"), broken
