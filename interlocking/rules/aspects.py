"""The aspects that signals can show, and the lamps of each."""

from __future__ import annotations

from dataclasses import dataclass

LOW_SPEED = 40


@dataclass(frozen=True)
class Aspect:
    name: str
    lamps: tuple[str, ...]
    flashing: str | None = None


RED = Aspect("red", ("red",))
YELLOW = Aspect("yellow", ("yellow",))
GREEN = Aspect("green", ("green",))
FLASHING_YELLOW = Aspect("flashing-yellow", (), flashing="yellow")
CALLING_ON = Aspect("calling-on", ("red", "white"))
WHITE = Aspect("white", ("white",))


def yellow_with_digit(speed: int) -> Aspect:
    """Gives the aspect that says: be down to this speed at the next signal."""
    return Aspect(f"yellow-{speed // 10}", ("yellow", f"digit_{speed // 10}"))


def flashing_green(speed: int) -> Aspect:
    """Gives the aspect that says: pass at no more than this speed. A failed digit leaves the lowest."""
    if speed <= LOW_SPEED:
        return Aspect("flashing-green", (), flashing="green")
    return Aspect(f"flashing-green-{speed // 10}", (f"digit_{speed // 10}",), flashing="green")


def is_aspect_name(name: str) -> bool:
    with_digits = (make(speed) for make in (yellow_with_digit, flashing_green) for speed in range(LOW_SPEED, 170, 10))
    return any(name == aspect.name for aspect in (RED, YELLOW, GREEN, FLASHING_YELLOW, CALLING_ON, WHITE, *with_digits))
