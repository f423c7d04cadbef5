"""Finds a driver by its name, and imports no other.

Shipped drivers are the modules of `drivers/`, and other people's are entry points. The shipped ones are no entry
points, since a checkout that has been updated without being installed again would then lack its new drivers.
"""

from __future__ import annotations

import importlib
import inspect
import pkgutil
from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from functools import cache
from importlib.metadata import EntryPoint, entry_points

from firmware_host.devices import drivers
from firmware_host.devices.guarded_driver import GuardedMaker
from firmware_host.devices.model import DeviceKind, DeviceSettings, Transport
from interlocking.text.mistakes import unknown

GROUP = "seinhuis.drivers"
_CALLED_WITH = {"transport": ("device",), "driver": ("hardware", "device", "setup"), "emulation": ("device",)}


class UnknownDriver(Exception):
    """No driver has that name. The text suggests others."""


class BrokenDriver(Exception):
    """An installed driver cannot be used. The text says why, and how to mend it."""


def find_kind(name: str) -> DeviceKind:
    """Gives the driver of that name. A shipped one cannot be replaced. Raises UnknownDriver or BrokenDriver."""
    if is_shipped(name):
        kind: DeviceKind = importlib.import_module(_shipped_modules()[name]).KIND
        return kind
    offers = _installed().get(name, [])
    if not offers:
        known = [*(kind.name for kind in shipped_kinds()), *sorted(_installed().keys() - _shipped_modules().keys())]
        raise UnknownDriver(unknown("driver", name, known))
    if len(offers) > 1:
        raise BrokenDriver(f'the packages {_packages(offers)} each have a driver "{name}"; uninstall all but one')
    return _load(offers[0])


def is_shipped(name: str) -> bool:
    return name in _shipped_modules()


def shipped_kinds() -> list[DeviceKind]:
    """Imports all the shipped drivers, which a sound map never needs."""
    return sorted(map(find_kind, _shipped_modules()), key=lambda kind: (kind.rank, kind.name))


def name_warning(name: str) -> str | None:
    """Tells of a package whose driver is passed over, because a shipped one has its name."""
    if not is_shipped(name) or name not in _installed():
        return None
    return (
        f'the driver "{name}" of the package {_packages(_installed()[name])} is not used, '
        "as Seinhuis has one of that name; uninstall that package, or have its driver renamed"
    )


@cache
def _shipped_modules() -> dict[str, str]:
    modules = (each.name for each in pkgutil.iter_modules(drivers.__path__) if not each.name.startswith("_"))
    return {module.replace("_", "-"): f"{drivers.__name__}.{module}" for module in modules}


@cache
def _installed() -> dict[str, list[EntryPoint]]:
    offers = defaultdict(list)
    for entry in entry_points(group=GROUP):
        offers[entry.name.lower()].append(entry)
    return dict(offers)


def _packages(offers: list[EntryPoint]) -> str:
    return " and ".join(sorted(entry.dist.name if entry.dist else entry.value for entry in offers))


def _load(entry: EntryPoint) -> DeviceKind:
    try:
        kind: DeviceKind = entry.load()
        flaw = _flaw_in(kind, entry)
    except (Exception, SystemExit) as error:  # Someone else's code can fail in any way.
        flaw = f"{type(error).__name__}: {' '.join(str(error).split())}"
    if flaw:
        raise BrokenDriver(
            f'the driver "{entry.name}" of the package {_packages([entry])} cannot be used ({flaw}); '
            "update that package, or tell its maker"
        )
    assert kind.driver
    return replace(kind, driver=GuardedMaker(kind.driver, _packages([entry])))


def _flaw_in(kind: object, entry: EntryPoint) -> str | None:
    """Finds what would otherwise end in a traceback, perhaps while trains run."""
    if not isinstance(kind, DeviceKind):
        return f"{entry.value} is no DeviceKind"
    if kind.name != entry.name.lower():
        return f'its DeviceKind is named "{kind.name}", and not "{entry.name.lower()}"'
    if not (isinstance(kind.settings, type) and issubclass(kind.settings, DeviceSettings)):
        return "its settings are no subclass of DeviceSettings"
    kind.settings.model_rebuild()  # Raises if the type of a key is unusable.
    for part in _CALLED_WITH:
        if not callable(getattr(kind, part)):
            return f"its {part} is no class or function"
    if isinstance(kind.transport, type):
        if not issubclass(kind.transport, Transport):
            return "its transport is no subclass of Transport"
        if kind.transport.open is Transport.open:
            return "its transport has no method open"
        if kind.transport.needs_addresses and not kind.addresses:
            return "it has no addresses, which its transport needs"
    for part, given in _CALLED_WITH.items():
        if not _takes(getattr(kind, part), given):
            return f"its {part} must take {', '.join(given)}"
    if isinstance(kind.driver, type):
        for method in ("start", "read", "write"):
            if not hasattr(kind.driver, method):
                return f"its driver has no method {method}"
    if not kind.pins and not kind.named_pin:
        return "it has neither pins nor named_pin"
    if not all(isinstance(pin, str) for pin in kind.pins):
        return "its pins must be names, each a string"
    return None


def _takes(function: Callable[..., object], arguments: tuple[str, ...]) -> bool:
    try:
        inspect.signature(function).bind(*arguments)
    except TypeError:
        return False
    return True
