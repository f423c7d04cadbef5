"""Tables for a spreadsheet."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterable, Sequence

from interlocking.text.mistakes import printable

_MONTH = r"(jan|feb|m[aä]+r|mrt|apr|m[ae][iy]|jun|jul|aug|sep|o[ck]t|nov|de[cz])[a-z]*"
_WOULD_CHANGE = re.compile(
    rf"""[=+\-@].*
      | [0-9]+[-/.,:\ ][-/.,:\ 0-9]* | [.,][0-9]+ | 0[0-9]+ | [0-9]{{12,}}
      | [0-9.,:]+\ ?(e[-+]?[0-9]+|%|[ap]m) | [0-9:]+\ [ap] | [$€£(][0-9.,]+\)?
      | [0-9\-/.\ ]*{_MONTH}[-/.,\ ]*[0-9][0-9\-/.,\ ]* | [0-9]+[-/.\ ]*{_MONTH}
      | true | false | waar | onwaar""",
    re.VERBOSE | re.IGNORECASE,
)
_TIMESTAMP = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}[ T][0-9:]{5,8}")


def as_csv(rows: Iterable[Sequence[str]]) -> str:
    """Gives the rows as CSV, with a byte-order mark, by which a spreadsheet knows UTF-8."""
    text = io.StringIO()
    csv.writer(text).writerows(map(_kept_as_text, row) for row in rows)
    return "\ufeff" + text.getvalue()


def _kept_as_text(cell: str) -> str:
    """Puts an apostrophe before what would become a formula, a date or another number, such as route 2-4."""
    cell = printable(cell)
    bare = cell.strip()
    return f"'{cell}" if _WOULD_CHANGE.fullmatch(bare) and not _TIMESTAMP.fullmatch(bare) else cell
