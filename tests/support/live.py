"""The real-time loop in a thread, by default on emulated hardware."""

import threading
import time
from contextlib import contextmanager

from firmware_host.emulation.platform import EmulatedPlatform
from firmware_host.emulation.world_wires import emulated_box
from firmware_host.loop.main_loop import RunningBox


class Listener:
    def __init__(self):
        self.notes = []

    def before_scans(self, running):
        return []

    def scanned(self, running, changed):
        pass

    def tell(self, event):
        self.notes.append(event.text)

    def after_scans(self, running, last):
        pass


class Hand(Listener):
    """Gives all its orders at once, and notes each move of a button that the circuit hears."""

    def __init__(self):
        super().__init__()
        self.orders, self.heard = [], []

    def before_scans(self, running):
        return [self.orders.pop(0) for _ in range(len(self.orders))]

    def scanned(self, running, changed):
        names = (running.scan.names[number] for number in changed)
        self.heard += [(name, running.scan[name]) for name in names if name.endswith(".button")]


def eventually(condition, patience=30):
    """Waits for an outcome. The patience only ends a test that has failed."""
    give_up = time.monotonic() + patience
    while not (result := condition()):
        assert time.monotonic() < give_up, "it never happened"
        time.sleep(0.005)
    return result


@contextmanager
def live(box, io_map, listener=None, platform=None):
    if platform:
        running = RunningBox(box, io_map, platform)
    else:
        platform = EmulatedPlatform(io_map)
        running = emulated_box(box, platform)
    errors = []

    def run():
        try:
            running.run(listener or Listener())
        except Exception as error:
            errors.append(error)

    running.make_outputs_safe()
    thread = threading.Thread(target=run)
    thread.start()
    try:
        yield running, platform
    finally:
        running.stop()
        thread.join()
    if errors:
        raise errors[0]
