"""Steps for a lever frame."""

from __future__ import annotations

from collections.abc import Iterator

from interlocking.explain.questions import Question
from interlocking.frames.frame import Frame, Notch
from interlocking.scenario.happening import at_once
from interlocking.scenario.line import Line
from interlocking.scenario.model import Action, Check, Desk
from interlocking.simulation.fingers import press
from interlocking.simulation.lever_hands import LeverHands
from interlocking.station.frame import Lever


def _frame(line: Line) -> Frame:
    if not line.box.frame:
        raise line.mistake("this is for a lever frame, and this station has a relay panel")
    return line.box.frame


def _lever(line: Line, frame: Frame) -> Lever:
    lever = frame.locking.levers[line.name("lever", frame.locking.levers)]
    if lever.buttons:
        raise line.mistake(f"these barriers have buttons; press lever.{lever.name}.close or lever.{lever.name}.open")
    return lever


def _notch(line: Line, notches: list[Notch], *others: str) -> Notch:
    by_name = {notch.name: notch for notch in notches}
    side = line.keyword([*(name for name in by_name if " " not in name), *others], "a position of this lever")
    turned = (notch for notch in notches if notch.name.split()[0] == side and line.takes(str(abs(notch.angle))))
    return next(turned, by_name[side])


def lever(line: Line) -> Action:
    frame = _frame(line)
    chosen = _lever(line, frame)
    notch, force = _notch(line, frame.notches(chosen)), line.takes("force")

    def action(desk: Desk) -> Iterator[int]:
        yield from LeverHands(desk.world, frame).move(chosen, notch.name, force)

    return action


def work(line: Line) -> Action:
    frame = _frame(line)
    window = line.name(
        "window with a button", [n for n, each in frame.windows.items() if each.may.name in line.box.circuit]
    )
    return lambda desk: LeverHands(desk.world, frame).work_window(window)


def ring(line: Line) -> Action:
    frame = _frame(line)
    button = frame.blocks[line.name("block", frame.blocks)].bell_button
    return lambda desk: press(desk.world, [button.name])


def crank(line: Line) -> Action:
    frame = _frame(line)
    point, called = line.point()
    position = line.position(called)
    return at_once(lambda world: LeverHands(world, frame).crank(point, position))


def expect_lever(line: Line) -> tuple[Question, Check]:
    frame = _frame(line)
    chosen = _lever(line, frame)
    relays = frame.levers[chosen.name]
    wanted = "astray" if line.takes("astray") else _notch(line, frame.notches(chosen), "astray").name

    def check(desk: Desk) -> str | None:
        stands = frame.notch_of(chosen, desk.scan.__getitem__).name if desk.scan[relays.in_step.name] else "astray"
        return None if stands == wanted else f"lever {chosen.name} is {stands}"

    return Question("lever", chosen.name, wanted), check


def expect_window(line: Line) -> tuple[Question, Check]:
    frame = _frame(line)
    window = frame.windows[line.name("window", frame.windows)]
    wanted = line.keyword(("free", "blocked"), "a state of a window")

    def check(desk: Desk) -> str | None:
        stands = "free" if desk.scan[window.free.name] else "blocked"
        return None if stands == wanted else f"window {window.name} is {stands}"

    return Question("window", window.name), check
