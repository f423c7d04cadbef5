"""Reads the devices of an IO map, and finds those that clash."""

from __future__ import annotations

import re
from dataclasses import replace
from itertools import combinations

from firmware_host.devices import KINDS
from firmware_host.devices.cmri import SUSIC
from firmware_host.devices.interface import Device, DeviceKind, Wiring
from firmware_host.devices.pca9685 import ALL_CALL_ADDRESS, PCA9685
from firmware_host.devices.pcf857x import PCF8574
from firmware_host.devices.settings import DeviceTable
from firmware_host.devices.tca9548a import TCA9548A
from firmware_host.iomap.schema import IoFile
from interlocking.text.mistakes import Findings, unknown
from interlocking.text.toml_file import TomlFile

_KEYS: dict[Wiring, set[str]] = {
    Wiring.HEADER: set(),
    Wiring.I2C: {"bus", "address", "behind", "channel"},
    Wiring.SERIAL: {"port", "baud"},
    Wiring.NETWORK: {"broker"},
}


def read_devices(toml: TomlFile, file: IoFile, findings: Findings) -> dict[str, Device]:
    devices = {name: device for name, table in file.devices.items() if (device := _device(toml, name, table, findings))}
    findings.stop_if_wrong()

    switches = {name: device for name, device in devices.items() if device.kind is TCA9548A}
    for name, table in file.devices.items():
        place = toml.place("devices", name, "behind")
        if (table.behind is None) != (table.channel is None):
            findings.mistake(place, "a device behind a switch needs both behind and channel; add the other")
        elif table.behind is None or table.channel is None:
            continue
        elif name in switches:
            findings.mistake(place, "a switch cannot be behind another; connect it to the bus itself")
        elif not (switch := switches.get(table.behind)):
            findings.mistake(place, unknown("tca9548a", table.behind, switches))
        elif "bus" in table.model_fields_set and table.bus != switch.bus:
            findings.mistake(place, f"{switch.name} is on bus {switch.bus}; leave bus out here")
        else:
            devices[name] = replace(devices[name], bus=switch.bus, behind=switch, channel=table.channel)
    findings.stop_if_wrong()

    for first, second in combinations(devices.values(), 2):
        if first.bus_name == second.bus_name and (advice := _clash(first, second)):
            findings.mistake(toml.key_place("devices", second.name), f"{second} clashes with {first}; {advice}")
    for device in devices.values():
        if device.kind is PCF8574 and file.i2c_khz > 100:
            advice = "run the bus at 100 kHz, or take a pcf8575"
            findings.warn(
                toml.key_place("devices", device.name), f"{device} is not made for {file.i2c_khz} kHz; {advice}"
            )
    findings.stop_if_wrong()
    return devices


def _clash(first: Device, second: Device) -> str | None:
    """For two on one bus."""
    if not first.kind.addresses or not second.kind.addresses:
        return "it cannot share its port or pins, so keep one"
    if first.kind.wiring is Wiring.SERIAL:
        lines = {(each.kind.driver, each.baud, each.settings.parity) for each in (first, second)}
        if len(lines) > 1:
            return "the devices on one port need the same protocol, baud and parity"
        return "change an address" if first.address == second.address else None
    if PCA9685 in (first.kind, second.kind) and ALL_CALL_ADDRESS in (first.address, second.address):
        return f"a pca9685 that has just got power answers at {ALL_CALL_ADDRESS:#04x} too, so move the switch to 0x71"
    apart = first.behind and second.behind and (first.behind, first.channel) != (second.behind, second.channel)
    return (
        "change an address, or put each on its own channel" if first.address == second.address and not apart else None
    )


def _device(toml: TomlFile, name: str, table: DeviceTable, findings: Findings) -> Device | None:
    def mistake(key: str, text: str) -> None:
        findings.mistake(toml.place("devices", name, key), text)

    if not (kind := KINDS.get(table.driver)):
        mistake("driver", unknown("driver", table.driver, KINDS))
        return None
    for key in sorted(table.model_fields_set - {"driver", *_KEYS[kind.wiring], *kind.keys}):
        findings.mistake(toml.key_place("devices", name, key), f"a {kind.name} device has no {key}; remove it")
    if kind.wiring is Wiring.SERIAL and not table.port:
        mistake("port", f'{name} needs its port, as in port = "/dev/ttyUSB0"')
    if kind.wiring is Wiring.NETWORK and not re.fullmatch(r"[\w.-]+(:[0-9]{1,5})?", table.broker):
        mistake("broker", f'{name} needs its broker, as in broker = "localhost" or "192.168.1.9:1883"')
    if kind is SUSIC and not table.cards:
        mistake("cards", f'{name} needs its cards in their order, as in cards = ["in", "out", "out"]')
    if table.one_node and not table.alive and "one_node" in kind.keys:
        mistake("one_node", 'one_node needs the topic on which that node shows life, as in alive = "west/alive"')
    if table.chip and table.library not in ("auto", "gpiod"):
        mistake("chip", "only gpiod finds a chip by its label; leave library out")
    if not kind.addresses:
        return Device(name, kind, table)
    address = kind.addresses[0] if table.address is None else table.address
    if address not in kind.addresses:
        mistake("address", f"{_show(address, kind.wiring)} is no address of a {kind.name}; {_choices(kind)}")
    return Device(name, kind, table, table.bus, address)


def _show(address: int, wiring: Wiring) -> str:
    return f"{address:#04x}" if wiring is Wiring.I2C else str(address)


def _choices(kind: DeviceKind) -> str:
    starts = [each for each in kind.addresses if each - 1 not in kind.addresses]
    ends = [each for each in kind.addresses if each + 1 not in kind.addresses]
    runs = (
        f"{_show(start, kind.wiring)} to {_show(end, kind.wiring)}" for start, end in zip(starts, ends, strict=True)
    )
    return f"choose from {' or '.join(runs)}{', with the 0x' if kind.wiring is Wiring.I2C else ''}"
