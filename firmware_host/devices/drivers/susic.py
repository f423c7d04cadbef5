"""Drives the SUSIC, a C/MRI node with a row of input and output cards."""

from collections.abc import Iterator
from typing import Annotated, Literal

from pydantic import Field

from firmware_host.devices.drivers._cmri import CmriSettings, cmri_kind
from interlocking.text.toml_file import AnyCase

_CARD_CODES = {"none": 0, "in": 1, "out": 2}


class SusicSettings(CmriSettings):
    cards: list[Annotated[Literal["in", "out", "none"], AnyCase]] = Field(default_factory=list, max_length=64)
    card_bits: Literal[24, 32] = 32

    def mistakes(self, name: str) -> Iterator[tuple[str, str]]:
        yield from super().mistakes(name)
        if not self.cards:
            yield "cards", f'{name} needs its cards in their order, as in cards = ["in", "out", "out"]'

    def sizes(self) -> tuple[int, int]:
        card_bytes = self.card_bits // 8
        return self.cards.count("in") * card_bytes, self.cards.count("out") * card_bytes

    def initialisation(self) -> list[int]:
        groups = [self.cards[first : first + 4] for first in range(0, len(self.cards), 4)]
        codes = [sum(_CARD_CODES[card] << 2 * place for place, card in enumerate(group)) for group in groups]
        return [ord("X" if self.card_bits == 32 else "N"), 0, 0, len(groups), *codes]


KIND = cmri_kind("susic", SusicSettings, rank=9)
