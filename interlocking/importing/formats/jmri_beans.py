"""The sensors, turnouts, heads and other things in JMRI's tables, which it calls beans."""

from __future__ import annotations

from dataclasses import dataclass
from xml.etree.ElementTree import Element

from interlocking.importing.formats.elements import value

_TABLES = ("sensor", "turnout", "light", "signalhead", "signalmast", "layoutblock", "block")


@dataclass(frozen=True, eq=False)
class Bean:
    table: str
    element: Element
    manager: str
    """The Java class of its table, in small letters. It names the bus."""

    def __getitem__(self, name: str) -> str:
        return value(self.element, name)

    @property
    def title(self) -> str:
        system_name, user_name = self["systemName"], self["userName"]
        return f"{system_name} ({user_name})" if system_name and user_name else system_name or user_name

    @property
    def java_class(self) -> str:
        return self["class"].rpartition(".")[2].removesuffix("Xml")

    @property
    def is_inverted(self) -> bool:
        return self["inverted"] in ("true", "yes")

    @property
    def is_internal(self) -> bool:
        """Tells whether it exists only within JMRI.

        That table also takes in the beans of a connection that is missing.
        """
        return ".internal." in self.manager and self["systemName"].startswith("I")


class Beans:
    def __init__(self, root: Element) -> None:
        self._all = [
            Bean(table, element, value(manager, "class").lower())
            for table in _TABLES
            for manager in root.iterfind(f"{table}s")
            for element in manager
            if element.tag.endswith(table)
        ]
        # As in JMRI, a user name goes before a system name.
        self._by_name = {
            (bean.table, bean[name]): bean for name in ("systemName", "userName") for bean in self._all if bean[name]
        }

    def find(self, table: str, name: str) -> Bean | None:
        return self._by_name.get((table, name))

    def of(self, *tables: str) -> list[Bean]:
        return [bean for bean in self._all if bean.table in tables]
