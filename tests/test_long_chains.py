"""Chains in a station file that are longer than Python's stack is deep."""

import pytest

from interlocking.build import build_box
from interlocking.equipment.crossing.approaches import MOST_SWITCHING_IN
from interlocking.text.source import Source
from tests.support.command import command

LINKS = 1000


def chain(link, count=LINKS, between="\n"):
    return between.join(link.format(n=number, next=number + 1) for number in range(count))


def station(plan, rest=""):
    return f"name = 'A'\nplan = '''\n{plan}\n'''\n{rest}"


def signals(count):
    return chain("| [A{n}] s{n}> [B{n}] |", count + 1)


def own_relays(link):
    ends = f"inputs.r{LINKS} = 'switch'\ninputs.q{LINKS} = 'switch'\nsignals.s0.clear_when = 'r0'"
    return station("| [A] s0> [B] |", f"{ends}\n{chain(link)}")


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def write(folder, text, scenario):
    (folder / "station.toml").write_text(text)
    (folder / "a.scenario").write_text(f"{scenario}\nexpect safe".replace("; ", "\n"))


@pytest.mark.soak
def test_each_signal_of_a_chain_is_scanned_after_the_one_that_it_names():
    text = station(signals(LINKS), chain("signals.s{n}.clear_when = 'signal.s{next}.off'"))
    order = [name for name in build_box(Source("chain", text)).circuit.relays if name.endswith(".off")]
    assert order == [f"signal.s{number}.off" for number in range(LINKS, -1, -1)]


@pytest.mark.parametrize(
    "link", ["relays.r{n} = 'r{next}'", "relays.r{n} = 'r{next} and q{next}'\nrelays.q{n} = 'q{next} or r{next}'"]
)
def test_a_long_explanation_breaks_off_and_says_how_to_go_on(tmp_path, link):
    write(tmp_path, own_relays(link), "route s0 B")
    answer = command("why . signal s0 --after a.scenario")
    assert "is at stop though route s0-B is set: " in answer
    assert 'ask why "relay ' in answer
    assert len(answer) < 5000


def test_the_longest_approach_to_a_crossing_works(tmp_path):
    plan = f"line:w {chain('[S{n}] s{n}>', MOST_SWITCHING_IN + 1, ' ')} [F] [X] crossing:c [E] line:e"
    listed = chain("'s{n}'", MOST_SWITCHING_IN, ", ")
    crossing = f"[crossings.c]\nswitched_in_by = [{listed}]\ndelays = [{{ begin = 's0', time = '1min' }}]"
    routes = chain("route s{n} s{next}", MOST_SWITCHING_IN)
    write(tmp_path, station(plan, crossing), f"occupy S0\nroute s{MOST_SWITCHING_IN} e\n{routes}")
    assert "crossing c" in command("why . crossing c --after a.scenario --relays")
    assert "Wrote" in command("export . --as circuits --out circuits.html")


def test_a_flank_is_watched_to_the_end_of_a_long_siding(tmp_path):
    plan = f"| [A] s0> [T] 1) [B] |\n| {chain('[S{n}]', 300, ' ')} 1)"
    write(tmp_path, station(plan), "route s0 B; expect signal s0 proceed")
    assert "1 passed" in command("test . a.scenario")
