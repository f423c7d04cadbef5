"""Steps for a lever frame."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from interlocking.explain.questions import Question
from interlocking.panels.frame.frame import Frame, Notch
from interlocking.panels.frame.model import Lever
from interlocking.panels.frame.simulation.lever_hands import LeverHands
from interlocking.scenario.model import Action, Check, Desk
from interlocking.scenario.step_words import Steps, StepWords, refusing
from interlocking.scenario.steps.track import at_once
from interlocking.scenario.steps.trains import neighbour
from interlocking.simulation.buttons import press


def frame_steps(frame: Frame) -> Steps:
    return Steps(
        verbs={
            "lever": partial(_move, frame),
            "work": partial(_work, frame),
            "ring": partial(_ring, frame),
            "crank": partial(_crank, frame),
            "neighbour": partial(neighbour, verbs=("takes", "refuses", "rests")),
            "collar": refusing('a frame has danger boards, and no collars; write "close lever.NAME.board"'),
        },
        expectations={"lever": partial(_expect_lever, frame), "window": partial(_expect_window, frame)},
    )


def _lever(line: StepWords, frame: Frame) -> Lever:
    lever = frame.locking.levers[line.name("lever", frame.locking.levers)]
    if lever.buttons:
        raise line.mistake(f"these barriers have buttons; press lever.{lever.name}.close or lever.{lever.name}.open")
    return lever


def _notch(line: StepWords, notches: list[Notch], *others: str) -> Notch:
    by_name = {notch.name: notch for notch in notches}
    side = line.keyword([*(name for name in by_name if " " not in name), *others], "a position of this lever")
    turned = (notch for notch in notches if notch.name.split()[0] == side and line.takes(str(abs(notch.angle))))
    return next(turned, by_name[side])


def _move(frame: Frame, line: StepWords) -> Action:
    chosen = _lever(line, frame)
    notch, force = _notch(line, frame.notches(chosen)), line.takes("force")

    def action(desk: Desk) -> Iterator[int]:
        yield from LeverHands(desk.world, frame).move(chosen, notch.name, force)

    return action


def _work(frame: Frame, line: StepWords) -> Action:
    window = line.name(
        "window with a button", [n for n, each in frame.windows.items() if each.may.name in line.box.circuit]
    )
    return lambda desk: LeverHands(desk.world, frame).work_window(window)


def _ring(frame: Frame, line: StepWords) -> Action:
    name = line.name("block", frame.blocks)
    along_line = line.takes("line")
    if along_line and not frame.settings.blocks[name].line_bells:
        raise line.mistake(f"block {name} has no bells along its line; write line_bells = true under [blocks.{name}]")
    button = frame.blocks[name].line_inductor if along_line else frame.blocks[name].bell_button
    return lambda desk: press(desk.world, [button.name])


def _crank(frame: Frame, line: StepWords) -> Action:
    point, called = line.point()
    position = line.position(called)
    return at_once(lambda world: LeverHands(world, frame).crank(point, position))


def _expect_lever(frame: Frame, line: StepWords) -> tuple[Question, Check]:
    chosen = _lever(line, frame)
    relays = frame.levers[chosen.name]
    wanted = "astray" if line.takes("astray") else _notch(line, frame.notches(chosen), "astray").name

    def check(desk: Desk) -> str | None:
        stands = frame.notch_of(chosen, desk.scan.__getitem__).name if desk.scan[relays.in_step.name] else "astray"
        return None if stands == wanted else f"lever {chosen.name} is {stands}"

    return Question("lever", chosen.name, wanted), check


def _expect_window(frame: Frame, line: StepWords) -> tuple[Question, Check]:
    window = frame.windows[line.name("window", frame.windows)]
    wanted = line.keyword(("free", "blocked"), "a state of a window")

    def check(desk: Desk) -> str | None:
        stands = "free" if desk.scan[window.free.name] else "blocked"
        return None if stands == wanted else f"window {window.name} is {stands}"

    return Question("window", window.name), check
