"""These are the keys of an IO map."""

from typing import Annotated, Any

from pydantic import Field, PlainValidator

from firmware_host.iomap.device_keys import read_device_keys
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
    devices: dict[str, Annotated[Any, PlainValidator(read_device_keys)]] = Field(default_factory=dict)
