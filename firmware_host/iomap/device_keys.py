"""Reads the keys of one device with the table of its driver."""

from __future__ import annotations

from functools import cache
from typing import Any, NamedTuple

from pydantic import create_model

from firmware_host.devices.model import DeviceKind, DeviceSettings
from firmware_host.devices.registry import BrokenDriver, UnknownDriver, find_kind, is_shipped, shipped_kinds
from interlocking.text.toml_file import Table

_OFFERED_FIRST = "driver bus address behind channel accept_risky_inputs library chip port baud parity cards"
"""Only the order in which a message offers keys. A new key needs no place here."""


class DeviceKeys(NamedTuple):
    kind: DeviceKind
    settings: DeviceSettings
    foreign: set[str]
    """Keys that only other drivers have."""


def read_device_keys(data: object) -> DeviceKeys | str:
    """Gives a device's keys, or the message for a driver that cannot be had. Raises pydantic's ValidationError."""
    given = {key.lower(): value for key, value in data.items()} if isinstance(data, dict) else {}
    try:
        kind = find_kind(str(given.get("driver", "")).strip().lower())
    except BrokenDriver as error:
        return str(error)
    except UnknownDriver as error:
        _table_of_all_keys(DeviceSettings).model_validate(data)
        return str(error)
    foreign = given.keys() - kind.settings.model_fields.keys()
    if foreign and is_shipped(kind.name):
        _table_of_all_keys(kind.settings).model_validate(data)
        data = {key: value for key, value in given.items() if key not in foreign}
    return DeviceKeys(kind, kind.settings.model_validate(data), foreign)


@cache
def _table_of_all_keys(own: type[DeviceSettings]) -> type[Table]:
    """Joins the tables of all shipped drivers, to tell a misspelt key from one that belongs to another driver.

    That imports them all, so it is done only for a map that is wrong already.
    """
    fields: dict[str, Any] = {}
    for table in (own, *(kind.settings for kind in shipped_kinds())):
        for key, field in table.model_fields.items():
            fields.setdefault(key, (field.annotation, field))
    keys = [key for key in (*_OFFERED_FIRST.split(), *fields) if key in fields]
    return create_model("AllDeviceKeys", __base__=Table, **{key: fields[key] for key in keys})
