"""Benches from a few lines of text, and a person who follows a script."""

from firmware_host.bench.reports.record import Outcome, Record
from firmware_host.bench.setup import Setup
from firmware_host.iomap.first_map import Purpose
from interlocking.racktest.reference import design_of
from tests.support.boxes import shipped
from tests.support.maps import DEVICES, write_map


def generated(purpose=Purpose.RUNNING, station="kruisdorp"):
    return Setup.of(design_of(shipped(station)), None, True, purpose)


def setup_of(folder, rows, devices="", station="kruisdorp", emulate=True):
    """Makes a bench for a station. Rows are name, device, pin, active, drive and loopback."""
    io = write_map(folder, rows, DEVICES + devices, header="name,device,pin,active,drive,loopback\n")
    return Setup.of(design_of(shipped(station)), io, emulate, Purpose.RUNNING)


def chips_of(pins):
    return pins.hardware.platform.devices


def words_of(record: Record, outcome=Outcome.FAIL):
    return {each.name: each.words for each in record.results if each.outcome is outcome}


class Scripted:
    """Acts as the person at the bench. `reply` gets each request, and gives what is typed or None."""

    def __init__(self, reply):
        self.reply, self.said, self._typed = reply, [], None

    def tell(self, text):
        self.said.append(text)

    def ask(self, request):
        self.said.append(request.text)
        self._typed = self.reply(request)

    def answer(self):
        typed, self._typed = self._typed, None
        return typed


class Moves:
    """Changes pins at set times, as a hand would change them."""

    def __init__(self, pins):
        self._pins, self._moves = pins, []
        pins.clock.outside.append(self)

    def add(self, device, *moves):
        self._moves += [(self._pins.now + 200 * turn, device, *move) for turn, move in enumerate(moves, start=1)]

    def advance(self, now):
        while self._moves and self._moves[0][0] <= now:
            _, device, pin, level = self._moves.pop(0)
            chips_of(self._pins)[device].drive(pin, level)

    @property
    def next_event(self):
        return self._moves[0][0] if self._moves else float("inf")
