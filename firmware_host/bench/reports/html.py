"""A record as one HTML page that needs nothing else."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from html import escape

from firmware_host.bench.reports.record import CheckResult, Record, TimingDiagram, Wave
from interlocking.text.mistakes import printable

_STYLE = """
body { font: 15px/1.45 system-ui, sans-serif; margin: 2rem auto; max-width: 64rem; padding: 0 1rem; color: #1c1c1c }
h1 { font-size: 1.4rem } p { margin: .3rem 0 } summary { cursor: pointer; margin: .6rem 0 }
table { border-collapse: collapse; width: 100%; margin-top: 1rem }
td, th { border-top: 1px solid #ccc; padding: .4rem .6rem; text-align: left; vertical-align: top }
td:first-child { font-weight: 600; white-space: nowrap } .verdict { font-size: 1.1rem; font-weight: 600 }
.pass { color: #17692d } .fail { color: #b3160f } .error { color: #8a4b00 } .not-tested { color: #595959 }
.wrong-side { background: #b3160f; color: #fff } pre { font: inherit; white-space: pre-wrap; margin: .4rem 0 }
svg { width: 100%; font-size: 13px } path { fill: none; stroke: #14508c; stroke-width: 2 }
.flashing { stroke-dasharray: 4 3 } rect { fill: #fde3e1 } .on { fill: #14508c33 }
"""
_LABELS, _WIDTH, _ROW, _HIGH = 290, 520, 28, 16


def as_page(record: Record) -> str:
    parts = [
        '<!doctype html><html lang="en"><meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>{_text(record.title)}</title><style>{_STYLE}</style><h1>{_text(record.title)}</h1>",
        f'<p class="verdict {"pass" if record.passed else "fail"}">{record.summary}</p>',
        *(f"<p>{_text(fact)}</p>" for fact in (f"Begun on {record.began:%Y-%m-%d at %H:%M %Z}.", *record.facts)),
        *(_folded(heading, entries) for heading, entries in record.lists.items()),
        "<table><tr><th>Result<th>Group<th>Test",
        *map(_row, record.results),
        "</table></html>\n",
    ]
    return "\n".join(parts)


def _text(text: str) -> str:
    return escape(printable(text))


def _lines(lines: Iterable[str]) -> str:
    return "<pre>" + "\n".join(map(_text, lines)) + "</pre>"


def _folded(heading: str, entries: list[str]) -> str:
    return f"<details><summary>{_text(heading)} ({len(entries)})</summary>{_lines(entries)}</details>"


def _row(result: CheckResult) -> str:
    label = "wrong side" if result.wrong_side else result.outcome
    row = f'<tr><td class="{label.replace(" ", "-")}">{label}<td>{_text(result.group)}<td>{_text(result.name)}'
    if result.words:
        row += f"<p><b>{_text(result.words)}</b></p>"
    if result.diagram:
        row += "".join(_drawn(result.diagram))
    if result.details:
        row += _lines(result.details)
    return row


def _drawn(diagram: TimingDiagram) -> Iterator[str]:
    def x_of(time: float) -> float:
        return round(_LABELS + _WIDTH * (time - diagram.start) / (diagram.end - diagram.start), 1)

    height, mark = _ROW * len(diagram.waves), x_of(diagram.mark)
    yield f'<svg role="img" aria-label="Timing diagram" viewBox="0 0 {_LABELS + _WIDTH + 4} {height + _ROW}">'
    yield f'<rect x="{mark}" width="{_LABELS + _WIDTH - mark:.1f}" height="{height}"/>'
    for row, (name, wave) in enumerate(diagram.waves.items(), start=1):
        yield f'<text x="{_LABELS - 8}" y="{row * _ROW - 8}" text-anchor="end">{_text(name)}</text>'
        yield from _paths([(x_of(time), level) for time, level in wave], row * _ROW - 5)
    for time, anchor in ((diagram.start, "start"), (diagram.end, "end")):
        yield f'<text x="{x_of(time)}" y="{height + 18}" text-anchor="{anchor}">{time / 1000:.2f} s</text>'
    yield "</svg>"


def _paths(wave: Wave, low: int) -> Iterator[str]:
    high = low - _HIGH
    y_of = {False: low, True: high}
    before: bool | str | None = None
    for (left, level), (right, _) in zip(wave, [*wave[1:], (_LABELS + _WIDTH, None)], strict=True):
        if isinstance(level, str):
            yield f'<path class="flashing" d="M{left} {low}H{right}M{left} {high}H{right}"/>'
        elif level is not None:
            if level:
                yield f'<rect class="on" x="{left}" y="{high}" width="{right - left:.1f}" height="{_HIGH}"/>'
            came_from = before if isinstance(before, bool) else level
            yield f'<path d="M{left} {y_of[came_from]}V{y_of[level]}H{right}"/>'
        before = level
