"""How a kind of equipment or a panel adds its tables to the station file."""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import ClassVar

from interlocking.station.checker import Checker
from interlocking.station.fitted import Fitted, PanelTraits
from interlocking.station.schema import StationFile
from interlocking.text.toml_file import Table


class TableReader(ABC):
    keys: ClassVar[type[Table]] = Table
    """The keys that it adds at the top of the file."""

    @abstractmethod
    def read(self, checker: Checker) -> Fitted:
        """Checks and reads its tables, which `checker.keys` gives."""


class PanelReader(TableReader):
    name: str
    """What `panel` is set to in the station file."""
    family: ClassVar[str] = ""
    """What a message calls the panels that read its keys."""
    signal_keys: ClassVar[tuple[str, ...]] = ()
    """The keys of a signal that only this panel reads."""

    @abstractmethod
    def traits(self, file: StationFile) -> PanelTraits: ...
