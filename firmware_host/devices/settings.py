"""The keys of a device in an IO map. Each kind of device reads some of them."""

from __future__ import annotations

from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from interlocking.text.toml_file import AnyCase, Duration, Table


def _number(value: object) -> object:
    try:
        return int(value, 0) if isinstance(value, str) else value
    except ValueError:
        raise ValueError(f'"{value}" is not an address; write it as 0x20 or 32') from None


def _topic(value: object) -> object:
    if isinstance(value, str) and (set(value) & set("+#") or not value.isprintable()):
        raise ValueError("a topic cannot hold + or #; leave those out")
    return value


Topic = Annotated[str, BeforeValidator(_topic)]


class DeviceTable(Table):
    driver: Annotated[str, AnyCase]
    bus: int = Field(default=1, ge=0, le=255)
    address: Annotated[int, BeforeValidator(_number)] | None = None
    behind: str | None = None
    channel: int | None = Field(default=None, ge=0, le=7)
    accept_risky_inputs: bool = False

    library: Annotated[Literal["auto", "gpiod", "rpi.gpio", "gpiozero"], AnyCase] = "auto"
    chip: str | None = None

    port: str = Field(default="", pattern=r"^[^\x00]*$")
    baud: int | None = Field(default=None, ge=1200, le=1_000_000)
    parity: Annotated[Literal["none", "even", "odd"], AnyCase] = "none"
    cards: list[Annotated[Literal["in", "out", "none"], AnyCase]] = Field(default_factory=list, max_length=64)
    card_bits: Literal[24, 32] = 32
    input_bytes: int = Field(default=2, ge=0, le=18)
    output_bytes: int = Field(default=2, ge=0, le=18)
    repeat_points: bool = False

    broker: str = ""
    username: str | None = None
    tls: bool = False
    prefix: Topic = "track/"
    feedback: Topic | None = None
    alive: Topic | None = None
    alive_within: Duration = 5000
    one_node: bool = False
    trust_retained: bool = False
