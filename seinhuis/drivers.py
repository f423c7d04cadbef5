"""This is the public API for writing a driver. Only what docs/writing-a-driver.md names of these classes is public."""

from firmware_host.devices.emulated_device import EmulatedDevice
from firmware_host.devices.interface import Pin, Reading, Silent, Takes
from firmware_host.devices.model import DeviceKind, DeviceSettings, Transport
from firmware_host.devices.transports.i2c import I2cSettings, I2cTransport
from firmware_host.devices.transports.serial_line import SerialSettings, SerialTransport

__all__ = [
    "DeviceKind",
    "DeviceSettings",
    "EmulatedDevice",
    "I2cSettings",
    "I2cTransport",
    "Pin",
    "Reading",
    "SerialSettings",
    "SerialTransport",
    "Silent",
    "Takes",
    "Transport",
]
