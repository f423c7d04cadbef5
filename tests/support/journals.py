"""Journals that are kept in simulated time."""

from firmware_host.iomap.model import NOTHING_WIRED
from firmware_host.loop.orders import Rights
from firmware_host.processes.messages import LoopStatus, Opening, Scanned, Snapshot
from firmware_host.processes.mirror import Mirror
from firmware_host.storage.journal.recorder import Recorder
from interlocking.simulation.rig import Rig
from tests.support.boxes import outcome, shipped


class Recorded(Rig):
    """Keeps a journal in simulated time, from the messages that the loop would send."""

    def __init__(self, station, path, **options):
        super().__init__(shipped(station))
        opening = Opening(self.box.source, "in a test", Rights.on(NOTHING_WIRED))
        self.mirror, self.recorder, self.listening, self.trouble = Mirror(opening), Recorder(path, **options), True, []
        self.tell(opening)
        self.catch_up()
        self.get_ready()

    def tell(self, message):
        if self.listening:
            self.trouble += self.recorder.record(self.mirror, message, self.mirror.take(message))

    def catch_up(self):
        self.listening = True
        self.tell(Snapshot(self.now, bytes(self.scan.state), self.scan.timers(self.now), self.scan.powered))

    def cycle(self):
        changed = super().cycle()
        if self.scan.had_work:
            changes = [(number, self.scan.state[number]) for number in changed]
            self.tell(Scanned(self.now, changes, self.scan.timers(self.now), self.scan.powered))
        while self.world.events:
            self.tell(self.world.events.popleft())
        return changed

    def play(self, steps, close=True):
        assert outcome(self, steps) is None
        if close:
            self.tell(LoopStatus(self.now))
            self.trouble += self.recorder.close(self.mirror)
