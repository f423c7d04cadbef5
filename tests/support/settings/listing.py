"""The mutants of a station that no scenario notices, each listed with its reason."""

import re
import tomllib
from pathlib import Path

from tests.support.settings.judging import Result
from tests.support.settings.mutants import LOOKS

FOLDER = Path(__file__).parents[2] / "interlocking" / "unshown"


class Listing:
    """Reads a file of `[[unshown]]` tables, each with a `reason` and its `mutants`. A station may have none."""

    def __init__(self, station, folder=FOLDER):
        self.path = folder / f"{station}.toml"
        self._tables = tomllib.loads(self.path.read_text("utf-8")).get("unshown", []) if self.path.exists() else []
        self._entries = [entry for table in self._tables for entry in table["mutants"]]

    def __contains__(self, mutant):
        return any(_covers(entry, mutant.name) for entry in self._entries)

    def complaint_about(self, mutant, verdict):
        if verdict.result is Result.NOTICED:
            return f"{mutant.name}    (listed, but {verdict})" if mutant in self else None
        return None if verdict.result is Result.SAME_CIRCUIT or mutant in self else f"{mutant.name}    ({verdict})"

    def mistakes(self, mutants):
        for table in self._tables:
            if not table.get("reason", "").strip():
                yield f"{', '.join(table['mutants'])}    (listed without a reason)"
        for entry in self._entries:
            if "*" in entry and entry.rpartition(".")[2] not in LOOKS:
                yield f"{entry}    (a pattern must end in one of {', '.join(LOOKS)})"
            elif not any(_covers(entry, mutant.name) for mutant in mutants):
                yield f"{entry}    (listed, but there is no such mutant)"


def _covers(entry, name):
    return re.fullmatch(".*".join(map(re.escape, entry.split("*"))), name) is not None
