"""Runs in a Linux guest that has gpio-sim as /dev/gpiochip0 and i2c-stub as /dev/i2c-0."""

import os
import sys
import time
from pathlib import Path

import gpiod
import gpiozero.pins.local
from smbus2 import SMBus

from firmware_host.buses.device_link import cause_of
from firmware_host.devices.interface import PinSetup
from firmware_host.devices.model import Device, Hardware
from firmware_host.devices.real_platform import RealPlatform
from firmware_host.devices.registry import find_kind
from firmware_host.devices.transports import header

LINES = Path("/sys/devices/platform/gpio-sim.0/gpiochip0")


def started(kind, setup, address=0, **settings):
    device = Device("it", find_kind(kind), find_kind(kind).settings(driver=kind, **settings), 0, address)
    driver = device.kind.driver(Hardware(RealPlatform(), [device], time.monotonic_ns), device, setup)
    driver.start()
    return driver


def failure_of(action):
    try:
        action()
    except OSError as error:
        return cause_of(error)
    return "none"


def try_gpio(output, contact, **settings):
    driver = started("gpio", PinSetup(inputs=1 << contact, pull_ups=1 << contact, safe={output: 1}), **settings)
    level = LINES / f"sim_gpio{output}" / "value"
    assert (level.read_text(), driver.read().levels) == ("1\n", 1 << contact)
    (LINES / f"sim_gpio{contact}" / "pull").write_text("pull-down")
    driver.write({output: 0})
    assert (level.read_text(), driver.read().levels) == ("0\n", 0)
    print("passed:", settings)
    return driver


with gpiod.Chip("/dev/gpiochip0") as chip:
    label = chip.get_info().label
assert "no GPIO pins were found" in failure_of(lambda: started("gpio", PinSetup(), library="gpiod"))

# The header has been renumbered, and is found by its label.
header.DEVICES, header.LABELS = Path("/run/dev"), (label,)
header.DEVICES.mkdir()
(header.DEVICES / "gpiochip4").symlink_to("/dev/gpiochip0")
holder = try_gpio(17, 18)
assert "another program" in failure_of(lambda: try_gpio(17, 18, chip=label))

# Both libraries ask which Pi this is.
sys.path.append(f"{sys.prefix}/guest")
os.environ |= {"RPI_LGPIO_REVISION": "c03114", "GPIOZERO_PIN_FACTORY": "lgpio"}
gpiozero.pins.local.get_pi_revision = lambda: 0xC03114
try_gpio(22, 23, library="rpi.gpio")
try_gpio(24, 25, library="gpiozero")

expander, bus = started("mcp23017", PinSetup(inputs=0x0100, pull_ups=0x0100, safe={0: 1, 9: 0}), 0x20), SMBus(0)
assert (bus.read_i2c_block_data(0x20, 0x00, 2), bus.read_i2c_block_data(0x20, 0x14, 2)) == ([0xFE, 0xFD], [1, 0])
expander.write({0: 0, 9: 1})
bus.write_i2c_block_data(0x20, 0x12, [0, 1])
assert (bus.read_i2c_block_data(0x20, 0x14, 2), expander.read().levels) == ([0, 2], 0x0100)
bus.write_i2c_block_data(0x20, 0x06, [0, 0])
assert "it has reset" in failure_of(expander.read)
assert "does not answer" in failure_of(lambda: started("mcp23017", PinSetup(), 0x27))
print("all passed")
