"""Reads the devices of an IO map, and finds those that clash."""

from __future__ import annotations

from itertools import combinations

from firmware_host.devices.model import BadSetting, Device
from firmware_host.devices.registry import name_warning
from firmware_host.iomap.device_keys import DeviceKeys
from firmware_host.iomap.schema import IoFile
from interlocking.text.mistakes import Findings
from interlocking.text.toml_file import TomlFile


def read_devices(toml: TomlFile, file: IoFile, findings: Findings) -> dict[str, Device]:
    devices = {}
    for name, keys in file.devices.items():
        if isinstance(keys, DeviceKeys):
            devices[name] = _device(toml, name, keys, findings)
        else:
            findings.mistake(toml.place("devices", name, "driver"), keys)
    findings.stop_if_wrong()

    for name, device in devices.items():
        try:
            devices[name] = device.transport.placed_among(devices)
        except BadSetting as error:
            findings.mistake(toml.place("devices", name, error.key), str(error))
    findings.stop_if_wrong()

    for first, second in combinations(devices.values(), 2):
        if advice := _clash(first, second):
            findings.mistake(toml.key_place("devices", second.name), f"{second} clashes with {first}; {advice}")
    for name, device in devices.items():
        if advice := device.kind.too_fast(file.i2c_khz):
            findings.warn(toml.key_place("devices", name), f"{device} is not made for {file.i2c_khz} kHz; {advice}")
    findings.stop_if_wrong()
    return devices


def warn_of_unused_drivers(toml: TomlFile, devices: dict[str, Device], findings: Findings) -> None:
    """Tells once of each installed driver that the map might mean, but that a shipped one goes before."""
    first_of_kind = {device.kind.name: name for name, device in reversed(devices.items())}
    for kind, name in first_of_kind.items():
        if warning := name_warning(kind):
            findings.warn(toml.place("devices", name, "driver"), warning)


def _clash(first: Device, second: Device) -> str | None:
    if first.bus_name != second.bus_name:
        return None
    return first.kind.clash(second) or second.kind.clash(first) or first.transport.clash(second)


def _device(toml: TomlFile, name: str, keys: DeviceKeys, findings: Findings) -> Device:
    kind, settings = keys.kind, keys.settings
    for key in sorted(keys.foreign):
        findings.mistake(toml.key_place("devices", name, key), f"a {kind.name} device has no {key}; remove it")
    for key, text in settings.mistakes(name):
        findings.mistake(toml.place("devices", name, key), text)
    if not kind.addresses:
        return Device(name, kind, settings)
    address = getattr(settings, "address", None)
    if address is None:
        address = kind.addresses[0]
    device = Device(name, kind, settings, getattr(settings, "bus", 0), address)
    if address not in kind.addresses:
        wrong = f"{device.transport.show_address(address)} is no address of a {kind.name}"
        findings.mistake(toml.place("devices", name, "address"), f"{wrong}; {_address_advice(device)}")
    return device


def _address_advice(device: Device) -> str:
    addresses, show = device.kind.addresses, device.transport.show_address
    starts = [each for each in addresses if each - 1 not in addresses]
    ends = [each for each in addresses if each + 1 not in addresses]
    runs = (f"{show(start)} to {show(end)}" for start, end in zip(starts, ends, strict=True))
    return device.transport.address_advice(" or ".join(runs))
