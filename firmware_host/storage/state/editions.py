"""The earlier texts of the shipped stations, so that a corrected station takes up the state that they left."""

from __future__ import annotations

import hashlib
from typing import Annotated

from pydantic import Field

from interlocking.station.files import SHIPPED, STATION_FILE
from interlocking.text.source import read_source
from interlocking.text.toml_file import Table, TomlFile, format_up_to

FORMAT = 1
EDITIONS_FILE = "earlier.toml"


class Edition(Table):
    """A station as one release shipped it, with the two digests of its state files."""

    release: str
    station: str
    circuit: str


class EditionsFile(Table):
    format: Annotated[int, format_up_to(FORMAT)]
    editions: list[Edition] = Field(default_factory=list)
    """The oldest comes first."""


def text_digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()


def editions_before(text: str) -> list[Edition]:
    """Gives the earlier editions of the shipped station that has or had just this text, wherever it was copied to.

    An edited one has none.
    """
    digest = text_digest(text)
    for path in sorted(SHIPPED.glob(f"*/{EDITIONS_FILE}")):
        editions = TomlFile(read_source(path)).read(EditionsFile).editions
        texts = [*(each.station for each in editions), text_digest(read_source(path.with_name(STATION_FILE)).text)]
        if digest in texts:
            return editions[: texts.index(digest)]
    return []
