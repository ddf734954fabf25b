"""The size of firmware images, and what they need as they run in the emulator."""

import re
from pathlib import Path

from ..emulator.benches import ElconBms, SolarCar, VartaCharger
from ..emulator.chip import Chip
from .measure import Row, run


def run_elcon(elf: Path) -> Chip:
    bms = ElconBms(elf)
    bms.chip.count_instructions()
    bms.run(3000)
    bms.status = "18FF50E5#04B0000001000000"
    bms.run(3000)
    return bms.chip


def run_varta(elf: Path) -> Chip:
    charger = VartaCharger(elf)
    charger.chip.count_instructions()
    charger.start_up()
    charger.run(3000)
    charger.request = None
    charger.run(3000)
    return charger.chip


def run_solar_car(elf: Path) -> Chip:
    car = SolarCar(elf)
    car.chip.count_instructions()
    car.plug_in(duty=0.5)
    car.run(3000)
    car.has_charger = False
    car.run(7000)
    return car.chip


# Each with its most flash and static RAM, in KiB.
IMAGES = [
    ("elcon", "bms", "nucleo_f072rb", run_elcon, 8, None),
    ("varta_easyblade", "charger", "nucleo_f072rb", run_varta, 16, 2),
    ("solar_car", "board", "solar_car", run_solar_car, None, None),
]


def rows(command: Path, folder: Path) -> list[Row]:
    all_rows = []
    for model, role, board, session, most_flash, most_ram in IMAGES:
        printed = run(
            command, "firmware", model, "--role", role, "--board", board, "-o", ".", folder=folder
        )
        flash, ram = map(int, re.findall(r": (\d+) bytes", printed))
        chip = session(folder / f"{model}-{role}-{board}.elf")
        ours = (
            f"{flash:,} bytes of flash, {ram:,} of static RAM and {chip.peak_stack():,} of stack; "
            f"{chip.most_instructions:,} instructions in a step"
        )
        limits = [
            (size, most, name)
            for size, most, name in ((flash, most_flash, "flash"), (ram, most_ram, "RAM"))
            if most
        ]
        target = ", ".join(f"{most} KiB of {name}" for _, most, name in limits) or "reported"
        all_rows.append(
            Row(
                f"Firmware of the `{model}` {role}",
                ours,
                "",
                target,
                all(size <= 1024 * most for size, most, _ in limits),
            )
        )
    return all_rows
