"""A visitor who works anything at all, and breaks what can be broken."""

from interlocking.circuits.model import InputRole
from interlocking.rules.lamp_proving import lit_signals
from interlocking.scenario.reader import read_scenario
from interlocking.text.source import Source
from tests.support.boxes import frame_of


def vandalise(rig, chance, deeds=12, wait=None):
    """Gives what it has done, as the steps of a scenario."""
    done, wait = [], wait or rig.wait
    for _ in range(deeds):
        for step in _deed(rig, chance).split("; "):
            done.append(step)
            for time in read_scenario(rig.box, Source("", step)).play(rig):
                wait(time)
        done.append(f"wait {chance.choice([200, 1000, 5000, 20_000])}ms")
        wait(int(done[-1][5:-2]))
    return done


def _deed(rig, chance):
    kinds = [_route, _route, _route, _train, _train, _control, _control, _control, _with_a_train, _fault, _rarer]
    if rig.box.station.panel.has_levers:
        kinds += [_lever, _lever, _lever]
    return chance.choice(kinds)(rig, chance) or _control(rig, chance)


def _route(rig, chance):
    if not rig.box.table.routes:
        return None
    route = chance.choice(rig.box.table.routes)
    manner = chance.choice(["", "", " on-sight"])
    return chance.choice([f"route {route.begin} {route.end}{manner}"] * 2 + [f"cancel {route.begin}"])


def _train(rig, chance):
    places = [f"from {line}" for line in rig.world.traffic.senders] * 3 + [f"at {name}" for name in rig.box.signals]
    return f"train {chance.choice(places)}" if places else None


def _control(rig, chance):
    inputs = rig.box.circuit.inputs.values()
    by_hand = (InputRole.BUTTON, InputRole.SWITCH, InputRole.COLLAR)
    own = [each for each in inputs if each.role in by_hand or each.name in rig.box.station.inputs]
    each = chance.choice([each for each in own if each.owner.kind != "lever" or each.role is not InputRole.SWITCH])
    if each.role is InputRole.BUTTON:
        return f"press {each.name}"
    if each.owner.kind == "point" and each.role is InputRole.SWITCH:
        return f"key {each.owner.name} {chance.choice(['normal', 'reverse', 'middle'])}"
    return f"{'open' if rig.world.contacts[each.name] else 'close'} {each.name}"


def _lever(rig, chance):
    frame = frame_of(rig.box)
    if frame.windows and chance.random() < 0.3:
        return (
            f"work {chance.choice([name for name, each in frame.windows.items() if each.may.name in rig.box.circuit])}"
        )
    lever = chance.choice([each for each in frame.locking.levers.values() if not each.buttons])
    return f"lever {lever.name} {chance.choice([each for each in frame.notches(lever) if not each.springs]).name} force"


def _with_a_train(rig, chance):
    trains = list(rig.world.trains.present)
    return f"{chance.choice(['remove', 'remove', 'reverse', 'wave'])} {chance.choice(trains)}" if trains else None


def _fault(rig, chance):
    box = rig.box
    section = chance.choice(list(box.sections))
    steps = [f"{verb} {section}" for verb in ("occupy", "stick", "deaden")]
    if box.points:
        steps += [f"{verb} {chance.choice(list(box.points))}" for verb in ("jam", "trail")]
    if lit := list(lit_signals(box)):
        steps.append(f"darken {chance.choice(lit)}")
    return chance.choice(steps)


def _rarer(rig, chance):
    steps = ["power off; wait 2s; power on"] * 2 + ["power off"]
    if lines := rig.box.station.lines_with_neighbours:
        verbs = ["takes", "rests", "refuses" if rig.box.station.panel.has_levers else "yields"]
        steps.append(f"neighbour {chance.choice(lines)} {chance.choice(verbs)}")
    return chance.choice(steps)
