"""Reads an IO map with its wiring list, and checks that nothing on the track is left to chance."""

from __future__ import annotations

import re
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import io_maps
from firmware_host.iomap.bus_time import bus_times
from firmware_host.iomap.cross_checks import check_across_rows
from firmware_host.iomap.devices import read_devices, warn_of_unused_drivers
from firmware_host.iomap.model import FIELD_ROLES, IoMap, Wire, with_lone_motors
from firmware_host.iomap.schema import IoFile
from firmware_host.iomap.wiring import read_wiring, wiring_source
from interlocking.box import Box
from interlocking.circuits.model import InputRole
from interlocking.plan.model import Position
from interlocking.racktest.reference import Design, design_of
from interlocking.station.files import find_file
from interlocking.text.mistakes import Findings, Place, bad_input, suggest, unknown
from interlocking.text.source import Source, read_source
from interlocking.text.toml_file import TomlFile

MAP_FILE = "io.toml"
SHIPPED = Path(io_maps.__file__).parent
LONGEST_PERIOD = 100


def load_io_map(box: Box, name: str) -> IoMap:
    return MapReader.of(design_of(box), name).for_running()


class MapReader:
    def __init__(self, design: Design, source: Source, wiring: Source | None = None) -> None:
        self._design, self._toml, self._findings = design, TomlFile(source), Findings()
        toml, findings, path = self._toml, self._findings, Path(source.name)
        self._file = file = toml.read(IoFile)
        if not 1 <= file.period <= LONGEST_PERIOD:
            raise bad_input(toml.place("period"), f"the period must be from 1ms to {LONGEST_PERIOD}ms")
        if not max(2 * file.period, 100) <= file.stale_after <= 10_000:
            advice = "stale_after must be from 100ms to 10s, and at least two periods"
            raise bad_input(toml.place("stale_after"), advice)
        devices = read_devices(toml, file, findings)
        warn_of_unused_drivers(toml, devices, findings)
        listed = path.parent / file.wiring
        if not wiring:
            listed = _wiring_file(listed, findings)
            wiring = wiring_source(listed)
        wires = with_lone_motors(read_wiring(wiring, design, devices, findings))
        findings.stop_if_wrong()
        check_across_rows(wires, devices.values(), findings)
        findings.stop_if_wrong()
        self.for_bench = IoMap(
            devices=tuple(devices.values()),
            device_places={name: toml.key_place("devices", name) for name in devices},
            wires=tuple(wires),
            period=file.period,
            stale_after=file.stale_after,
            between_pulses=file.between_pulses,
            i2c_khz=file.i2c_khz,
            path=path,
            wiring=listed,
            warnings=findings.warnings,
        )
        """With every row. It need not cover the track."""

    @staticmethod
    def of(design: Design, name: str) -> MapReader:
        """Reads the map `name`: a file, a folder with an io.toml, or the name of a shipped map."""
        return MapReader(design, read_source(find_file(name, MAP_FILE, SHIPPED, "IO map")))

    def for_running(self) -> IoMap:
        box, toml, file, findings = self._design.box, self._toml, self._file, self._findings
        assert box
        wires = list(self.for_bench.without_harness.wires)
        assumed = _assumed_points(box, toml, file, wires, findings)
        findings.stop_if_wrong()
        inputs = frozenset(box.points[point].detected(each).name for point in assumed for each in Position)
        io_map = replace(self.for_bench, wires=tuple(wires), assumed=assumed, assumed_inputs=inputs)
        _check_coverage(box, toml, file, io_map, findings)
        _check_bus_times(io_map, findings)
        _warn_of_unheard_commands(box, io_map, findings)
        findings.stop_if_wrong()
        return replace(io_map, warnings=findings.warnings)


def _wiring_file(named: Path, findings: Findings) -> Path:
    """Finds the wiring list. A spreadsheet that has opened the CSV likes to save it as a workbook beside it."""
    with suppress(OSError, ValueError):
        workbook = named.with_suffix(".xlsx")
        saved = workbook.stat().st_mtime
        if not named.exists():
            return workbook
        if saved > named.stat().st_mtime:
            findings.warn(Place(str(named)), f'{workbook.name} is newer; to use it, write wiring = "{workbook.name}"')
    return named


def _assumed_points(box: Box, toml: TomlFile, file: IoFile, wires: list[Wire], findings: Findings) -> dict[str, int]:
    """Gives each assumed point with its travel time. A star stands for all that are driven and have no detection."""
    wired, points = {wire.name for wire in wires}, box.points
    driven = [name for name, point in points.items() if any(point.ordered(each).name in wired for each in Position)]
    detected = [name for name, point in points.items() if any(point.detected(each).name in wired for each in Position)]
    assumed = {name: file.assume["*"] for name in driven if name not in detected} if "*" in file.assume else {}
    for name in (name for name in file.assume if name != "*"):
        place = toml.key_place("assume", name)
        if name not in points:
            findings.mistake(place, unknown("point", name, points))
        elif name in detected:
            findings.mistake(place, f"point {name} has its detection wired, so nothing need be assumed; remove it here")
        elif name not in driven:
            findings.mistake(place, f"nothing drives point {name}; wire point.{name}.ordered_reverse, or simulate it")
        else:
            assumed[name] = file.assume[name]
    return assumed


def _check_coverage(box: Box, toml: TomlFile, file: IoFile, io_map: IoMap, findings: Findings) -> None:
    """Checks that each contact on the track is wired or simulated.

    What is wired is never simulated, so a wide pattern can stay while the layout is wired bit by bit.
    """
    in_the_field = [name for name, each in box.circuit.inputs.items() if each.role in FIELD_ROLES]
    covered = set(io_map.inputs)
    for index, pattern in enumerate(file.simulate):
        expression = re.compile(".*".join(re.escape(part) for part in re.split(r"\*+", pattern)))
        matches = [name for name in in_the_field if expression.fullmatch(name)]
        if not matches:
            examples = ["*", "section.*", "point.*", *in_the_field]
            findings.mistake(
                toml.place("simulate", index), f'"{pattern}" matches nothing on the track; {suggest(pattern, examples)}'
            )
        covered.update(matches)
    if missing := [name for name in in_the_field if name not in covered]:
        more = f" (and {len(missing) - 5} more)" if len(missing) > 5 else ""
        undetected = any(box.circuit.inputs[name].role is InputRole.DETECTION for name in missing)
        of_points = '; for points without feedback, write assume = { "*" = "2s" }' if undetected else ""
        findings.mistake(
            toml.place("simulate") if file.simulate else Place(toml.source.name, 1, 1),
            f"neither wired nor simulated: {', '.join(missing[:5])}{more}; "
            f'give each a pin in {file.wiring}, or list it here, as in simulate = ["{missing[0]}"]{of_points}',
        )


def _warn_of_unheard_commands(box: Box, io_map: IoMap, findings: Findings) -> None:
    motors = {box.points[name].ordered(each).name: name for name in io_map.assumed for each in Position}
    for wire in (wire for wire in io_map.wires if wire.name in motors):
        if wire.named and (advice := wire.device.kind.hides_foreign_command(wire.named)):
            risk = (
                f"someone else's command to {wire.named} may go unheard, and point {motors[wire.name]} has no detection"
            )
            findings.warn(wire.place, f"{risk}; {advice}")


def _check_bus_times(io_map: IoMap, findings: Findings) -> None:
    for bus, time in bus_times(io_map).items():
        first = next(device for device in io_map.devices if device.bus_name == bus)
        place, takes = io_map.device_places[first.name], f"a round of {bus} takes {time:.0f} ms"
        advice = f'make it faster, divide its devices, or write stale_after = "{4 * time:.0f}ms"'
        if 2 * time > io_map.stale_after:
            findings.mistake(place, f"{takes}, so its samples would go stale; {advice}")
        elif 3 * time > io_map.stale_after and first.transport.is_slow:
            findings.warn(place, f"{takes}, so its samples may go stale when it is asked again; {advice}")
        elif time > io_map.period:
            remedy = first.transport.overrun_advice(io_map.i2c_khz, f'write period = "{time + 1:.0f}ms"')
            if remedy:
                findings.warn(place, f"{takes}, which is more than a period; {remedy}")
