"""Lists the mutants of a shipped station that no scenario notices and that are not listed with a reason."""

import argparse
import sys
from collections import Counter

from interlocking.station.files import SHIPPED, STATION_FILE, shipped_names
from interlocking.text.source import read_source
from tests.support.settings.judging import Judge
from tests.support.settings.listing import Listing
from tests.support.settings.mutants import mutants_of


def main(arguments=None):
    parser = argparse.ArgumentParser(prog="python -m tests.unshown", description=__doc__)
    parser.add_argument("station", choices=shipped_names(SHIPPED, STATION_FILE))
    parser.add_argument("words", nargs="*", help="only the mutants that have one of these in their name")
    parser.add_argument("--all", action="store_true", help="also the others, each with the scenario that notices it")
    parser.add_argument("--no-lines", action="store_true", help="leave out the scenarios of lines, which are slow")
    options = parser.parse_intermixed_args(arguments)

    mutants, listing = mutants_of(read_source(SHIPPED / options.station / STATION_FILE)), Listing(options.station)
    chosen = [each for each in mutants if any(word in each.name for word in options.words or [""])]
    if not chosen and options.words:
        parser.error(f"no mutant of {options.station} has that in its name")
    complaints = list(listing.mistakes(mutants))
    for complaint in complaints:
        print(complaint)
    judge, results = Judge(options.station), Counter()
    for mutant in chosen:
        verdict = judge.verdict_on(mutant, on_lines=not options.no_lines and mutant not in listing)
        results[verdict.result.value] += 1
        if complaint := listing.complaint_about(mutant, verdict):
            complaints.append(complaint)
            print(complaint, flush=True)
        elif options.all:
            print(f"ok  {mutant.name}    ({'listed; ' if mutant in listing else ''}{verdict})", flush=True)
    counts = "; ".join(f"{result}: {count}" for result, count in results.items())
    print(f"{len(complaints)} to mend, of {len(chosen)} mutants ({counts})")
    return 1 if complaints else 0


if __name__ == "__main__":
    sys.exit(main())
