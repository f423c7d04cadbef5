"""The keys of an IO map."""

from typing import Annotated

from pydantic import Field

from firmware_host.devices.settings import DeviceTable
from firmware_host.iomap.model import DEFAULT_BETWEEN_PULSES, DEFAULT_I2C_KHZ, DEFAULT_PERIOD, DEFAULT_STALE_AFTER
from interlocking.text.toml_file import Duration, Names, Table, format_up_to

FORMAT = 1
WIRING_FILE = "wiring.csv"


class IoFile(Table):
    format: Annotated[int, format_up_to(FORMAT)] = 1
    wiring: str = Field(default=WIRING_FILE, pattern=r"^[^\x00]*$")
    period: Duration = DEFAULT_PERIOD
    stale_after: Duration = DEFAULT_STALE_AFTER
    between_pulses: Duration = DEFAULT_BETWEEN_PULSES
    i2c_khz: int = Field(default=DEFAULT_I2C_KHZ, ge=10, le=400)
    simulate: Names = Field(default_factory=list)
    assume: dict[str, Duration] = Field(default_factory=dict)
    devices: dict[str, DeviceTable] = Field(default_factory=dict)
