"""What the event list says while some steps are played."""

from interlocking.explain.observer import Observer
from tests.support.boxes import play, ready


def told_by(box, steps, kind):
    rig = ready(box)
    observer, events = Observer(box, rig.scan.state), []
    rig.watchers.append(lambda now, changed: events.extend(observer.see(now, changed, {}, rig.scan.powered)))
    play(rig, f"{steps}; wait 0s")
    return [event.text for event in (*rig.world.events, *events) if event.kind is kind]
