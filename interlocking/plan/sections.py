"""Which section each word of the plan lies in."""

from __future__ import annotations

from interlocking.plan.model import NodeKind
from interlocking.plan.partners import CROSSED
from interlocking.plan.words import Role, Row, Word
from interlocking.text.mistakes import Findings

NEED_A_SECTION = (NodeKind.POINT, NodeKind.DERAILER, *CROSSED)


def resolve_sections(rows: list[Row], partners: dict[Word, Word], findings: Findings) -> dict[Word, str | None]:
    named: dict[Word, str | None] = {}
    for row in rows:
        section = None
        for word in row:
            section = word.name if word.role is Role.SECTION else section
            named[word] = section if word.role is not Role.BRANCH else None

    def inherits_from(word: Word) -> Word | None:
        if word.role is Role.BRANCH or (word.kind is NodeKind.JOIN and word.index == 0):
            return partners[word]
        if word.kind in CROSSED and (named[other := partners[word]] or other.place < word.place):
            return other
        return rows[word.row][word.index - 1] if word.index else None

    sections: dict[Word, str | None] = {word: section for word, section in named.items() if section}
    for start in named:
        chain: dict[Word, None] = {}
        source: Word | None = start
        while source and source not in sections and source not in chain:
            chain[source] = None
            source = inherits_from(source)
        sections |= dict.fromkeys(chain, sections.get(source) if source else None)

    for word, section in sections.items():
        if word.role is not Role.NODE or word.kind not in NEED_A_SECTION:
            continue
        if section is None:
            findings.mistake(word.place, f'"{word.text}" lies in no section; name one before it, as in [{word.name}T]')
        elif word.kind in CROSSED and (other := partners[word]).place < word.place and sections[other] != section:
            findings.mistake(
                word.place,
                f'"{word.text}" lies in section {section} here, and in {sections[other]} at line {other.place.line}; '
                "a crossing of tracks lies in one section",
            )
    findings.stop_if_wrong()
    return sections
