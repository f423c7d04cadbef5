"""Random plans that are hard to draw: their rows are listed in any order, and branch and cross anywhere."""

import itertools
import random

from interlocking.build import build_box
from interlocking.text.mistakes import BadInput
from interlocking.text.source import Source
from tests.support.boxes import station_text

PANELS = ("nx", "domino", "ar", "key-boxes", "mechanical", "one-row")


class _Tangle:
    """Builds all rows from left to right at once. A row is open until it has been given its end."""

    def __init__(self, rng):
        self.rng, self.numbers = rng, itertools.count(1)
        self.rows, self.open, self.joins, self.keys = [], [], [], []

    def name(self, start=""):
        long_part = self.rng.choice(["_a_long_name", "WWWW", "_x"]) if self.rng.random() < 0.08 else ""
        return f"{start}{next(self.numbers)}{long_part}"

    def add_row(self, *words):
        row = list(words)
        self.rows.insert(self.rng.randint(0, len(self.rows)), row)
        return row

    def outer_end(self):
        if self.joins and self.rng.random() < 0.6:
            return self.joins.pop()
        kind = self.rng.choice(["|", "|", "line", "line", "line", "join"])
        word = "|" if kind == "|" else f"{kind}:{self.name('L')}"
        self.joins += [word] * (kind == "join")
        return word

    def section(self, row):
        if len(row) > 1:
            row += [form.format(self.name("s")) for form in ("{}>", "<{}") if self.rng.random() < 0.3]
        row.append(f"[{self.name('T')}]")

    def begin(self, word):
        self.open.append(row := self.add_row(word))
        self.section(row)

    def end(self, row, word):
        self.open = [each for each in self.open if each is not row]
        row.append(word)

    def point(self, row, form):
        row.append(word := form.format(self.name()))
        return word

    def branch(self, row, other):
        self.begin(self.point(row, "({}"))

    def merge(self, row, other):
        if other is not row:
            self.end(other, self.point(row, "{})"))

    def spur(self, row, other):
        guard = self.rng.choice([[], [], [f"derailer:{self.name('St')}"]])
        if self.rng.random() < 0.5:
            self.add_row(self.point(row, "({}"), f"[{self.name('S')}]", *guard, "|")
        else:
            self.add_row("|", f"[{self.name('S')}]", *guard, self.point(row, "{})"))

    def ladder(self, row, other):
        for _ in range(self.rng.randint(2, 3)):
            row = self.add_row(self.point(row, "({}"), f"[{self.name('S')}]")
            self.open.append(row)
        self.end(row, "|")

    def crossover(self, row, other):
        """Adds a link between two rows, or a loop on one. It may cross a third, or be led back."""
        middle = [f"[{self.name('X')}]" for _ in range(self.rng.choice([0, 0, 0, 1, 2]))]
        third = self.rng.choice(self.open)
        if third is not row and third is not other and self.rng.random() < 0.5:
            section = f"[{self.name('X')}]"
            ours, theirs = self.crossing_words()
            third += [section, theirs]
            middle += [section, ours]
        if self.rng.random() < 0.1:
            last, first = self.point(other, "{})"), self.point(row, "({}")
        else:
            first, last = self.point(row, "({}"), self.point(other, "{})")
        self.add_row(first, *middle, last)

    def scissors(self, row, other):
        if other is row:
            return
        firsts = [self.point(each, "({}") for each in (row, other)]
        for each in (row, other):
            if self.rng.random() < 0.3:
                self.section(each)
        lasts = [self.point(each, "{})") for each in (other, row)]
        for each, first, last in ((row, firsts[0], lasts[1]), (other, firsts[1], lasts[0])):
            if self.rng.random() < 0.15:
                each[each.index(first)], each[-1] = last, first
        section = f"[{self.name('X')}]"
        middle = [[section, word] for word in self.crossing_words()] if self.rng.random() < 0.7 else [[], []]
        for first, words, last in zip(firsts, middle, lasts, strict=True):
            self.add_row(first, *words, last)

    def crossing_words(self):
        name = self.name()
        words = [[f"diamond:{name}"] * 2, [f"double-slip:{name}"] * 2, [f"double-slip:{name}l/{name}r"] * 2]
        return self.rng.choice([*words, [f"single-slip:{name}", f"diamond:{name}"]])

    def cross(self, row, other):
        section = f"[{self.name('X')}]"
        for each, word in zip((row, other), self.crossing_words(), strict=True):
            each += [section, word]
            self.section(each)

    def furnish(self, row, other):
        kind = self.rng.choice(["platform", "crossing", "board", "derailer", "distant"])
        if kind == "distant":
            distant, signal = self.name("v"), self.name("s")
            row += [f"distant:{distant}", f"[{self.name('T')}]", f"{signal}>", f"[{self.name('T')}]"]
            self.keys += [f"distants.{distant} = '{signal}'"] * (self.rng.random() < 0.7)
        elif kind == "crossing":
            word = f"crossing:{self.name('c')}"
            for each in [row] if other is row else [row, other]:
                each.append(word)
        else:
            row.append(f"{kind}:{self.rng.choice('<>') if kind == 'board' else ''}{self.name('m')}")

    def knot(self):
        """Links or crosses any two places in the finished rows, whichever comes first, so that tracks are led back."""
        if self.rng.random() < 0.5:
            section = f"[{self.name('X')}]"
            parts = [[section, word] for word in self.crossing_words()]
        else:
            parts = [[f"({self.name()}"], [f"{self.name()})"]]
        for words in parts:
            row = self.rng.choice(self.rows)
            index = self.rng.randint(1, len(row) - 1)
            row[index:index] = words
        if len(parts[0]) == 1:
            self.add_row(*parts[0], *parts[1])

    def plan(self):
        for _ in range(self.rng.randint(1, 3)):
            self.begin(self.outer_end())
        features = [self.branch, self.merge, self.spur, self.ladder, self.crossover, self.scissors, self.cross]
        features += [self.furnish, self.furnish, self.branch, self.merge, self.spur, self.crossover]
        for _ in range(self.rng.randint(2, 10)):
            self.rng.choice(features)(self.rng.choice(self.open), self.rng.choice(self.open))
            for row in (row for row in self.open if self.rng.random() < 0.4):
                self.section(row)
        for row in self.open:
            self.section(row)
            row.append(self.outer_end())
        for word in self.joins:
            self.add_row(word, f"[{self.name('T')}]", "|")
        for _ in range(self.rng.choice([0, 0, 1, 3])):
            self.knot()
        return "\n".join(map(" ".join, self.rows))


def tangled_station(seed):
    """Gives the text and the box of the first random station from this seed that is not refused."""
    rng = random.Random(seed)
    while True:
        tangle = _Tangle(rng)
        text = station_text(tangle.plan(), "\n".join([f"panel = '{PANELS[seed % len(PANELS)]}'", *tangle.keys]))
        try:
            return text, build_box(Source("tangled.toml", text))
        except BadInput:
            continue


def crossing_links(seed):
    """Gives a plan of bare links between a few tracks, which cross each other and themselves in diamonds."""
    rng = random.Random(seed)
    tracks = [["|", f"[T{number}]", "|"] for number in range(rng.randint(1, 3))]
    links = [[f"({number}p", f"{number}q)"] for number in range(rng.randint(2, 4))]
    for word in itertools.chain(*links):
        track = rng.choice(tracks)
        track.insert(rng.randint(2, len(track) - 1), word)
    for number in [*range(rng.randint(1, 3))] * 2:
        link = rng.choice(links)
        index = rng.randrange(1, len(link), 2)
        link[index:index] = [f"[X{number}]", f"diamond:d{number}"]
    return "\n".join(map(" ".join, rng.sample(tracks + links, len(tracks + links))))
