"""A journal of the release lists all its events and its register, and replays."""

from collections import Counter
from pathlib import Path

import pytest

from tests.support.command import command, outcome_of, seinhuis_process
from tests.support.release import stems

pytestmark = pytest.mark.usefixtures("club")


def events_in(listing):
    """Without their times, which a corrected rule may shift."""
    return Counter(line.split("  ", 1)[1] for line in listing.splitlines() if line.startswith("0:"))


@pytest.mark.parametrize("listed", stems("journals/*.run-*.txt"))
def test_a_run_lists_all_its_events_and_agrees_or_says_that_the_release_differs(listed):
    name, run = listed.split(".run-")
    status, said = outcome_of(f"replay journals/{name}.sqlite --run {run}")
    then = Path(f"journals/{listed}.txt").read_text()
    assert said.splitlines()[0] == then.splitlines()[0]
    assert events_in(then) - events_in(said) == Counter()
    assert {0: "are as they were", 1: "The release differs"}[status] in said


@pytest.mark.parametrize("name", stems("journals/*.sqlite"))
def test_the_register_is_whole(name):
    assert command(f"register journals/{name}.sqlite") == Path(f"journals/{name}.register.txt").read_text()


def test_an_excerpt_is_a_scenario_that_passes():
    command("replay journals/kruisdorp.sqlite --out all.scenario")
    assert "expect lamp signal.4.lamp.green on" in Path("all.scenario").read_text()
    assert "1 passed" in command("test kruisdorp all.scenario")


def test_todays_runs_and_remarks_are_added_to_it_and_nothing_is_lost():
    journal = "journals/clubdorp.sqlite"
    before = outcome_of(f"replay {journal} --run 2")
    seinhuis_process("run", "clubdorp", "--journal", journal, "--port", 0, "--for", "200ms", "--no-traffic")
    register = command(f"register {journal} --add 'all is well'")
    assert set(Path("journals/clubdorp.register.txt").read_text().splitlines()) < set(register.splitlines())
    assert outcome_of(f"replay {journal} --run 2") == before
    assert "are as they were" in command(f"replay {journal} --run 3")
