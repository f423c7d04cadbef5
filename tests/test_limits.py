"""A file that is past a limit is refused, by a command that has little memory and time."""

import resource
import sys

import pytest

from tests.support.command import seinhuis_process
from tests.support.soaks import soaks_except

MEMORY, CPU_SECONDS = 600_000_000, 30
SMALL = "| [A] 1> [B] |"


def many(word, count, between=" "):
    return between.join(word.format(n=number) for number in range(count))


def ladder(pairs):
    upper, lower = many("(x{n}A y{n}B)", pairs), many("x{n}B) (y{n}A", pairs)
    links = many("(x{n}A x{n}B)\n(y{n}A y{n}B)", pairs, "\n")
    return f"| [A] 1> [U] {upper} [B] |\n{links}\n| [L] {lower} [D] |"


def fan(entries, exits, sections):
    throat = f"| [X] {many('p{n})', entries)} {many('[M{n}]', sections)} {many('(q{n}', exits)} [E] |"
    return "\n".join([throat, many("| [W{n}] a{n}> p{n})", entries, "\n"), many("(q{n} [E{n}] |", exits, "\n")])


def approach(signals, piece="", rows=""):
    """A crossing that all the signals of a line switch in, and that delays the first."""
    plan = f"line:w {many('[S{n}] s{n}> ' + piece, signals)} [S] last> [F] [X] crossing:c [E] line:e"
    listed = many("'s{n}'", signals, ", ")
    crossing = f"[crossings.c]\nswitched_in_by = [{listed}]\ndelays = [{{ begin = 's0', time = '5s' }}]"
    return "\n".join([plan, many(rows, signals, "\n")]), crossing


CASES = {
    "more than 60 signals switch this crossing in": lambda: approach(1000),
    "too many ways to this crossing": lambda: approach(30, "[P{n}] (a{n} b{n})", "(a{n} b{n})"),
    "is larger than 4 MB": lambda: (SMALL, "#" * 4_000_000),
    "more than 10000 words": lambda: ("[A] " * 900_000, ""),
    "more than 300 sections and points": lambda: (f"| [A] 1> {many('[S{n}]', 9000)} |", ""),
    "signal 1 has more than 200 routes": lambda: (ladder(60), ""),
    "more than 500 routes run over section": lambda: (fan(70, 70, 1), ""),
    "50000 sections in all its routes": lambda: (fan(20, 20, 200), ""),
    "nested more than 30 deep": lambda: (SMALL, f"relays.r = '{'(' * 100_000}'"),
    "more than 2000 contacts": lambda: (SMALL, f"relays.r = '{'r or ' * 100_000} r'"),
    "is nested too deeply": lambda: (SMALL, "flank = " + "[" * 100_000),
    "too many parts between dots": lambda: (SMALL, "a." * 100_000 + "a = 1"),
    "mend these first": lambda: (SMALL, many("relays.relay{n} = 'rely{n}'", 1000, "\n")),
}
QUICK = ["is larger than 4 MB", "signal 1 has more than 200 routes", "nested more than 30 deep"]


def cap():
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
    resource.setrlimit(resource.RLIMIT_CPU, (CPU_SECONDS, CPU_SECONDS))


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux can cap a process's memory")
@pytest.mark.parametrize("message", soaks_except(QUICK, CASES))
def test_a_station_past_a_limit_is_refused(tmp_path, message):
    plan, rest = CASES[message]()
    (tmp_path / "station.toml").write_text(f"name = 'A'\nplan = '''\n{plan}\n'''\n{rest}")
    assert message in seinhuis_process("check", tmp_path, status=2, preexec_fn=cap)
