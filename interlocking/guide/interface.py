"""What a panel or a kind of equipment knows of how it is worked, as advice that follows from the present state."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterator
from enum import Enum, auto
from typing import NamedTuple

from interlocking.box import Box
from interlocking.circuits.expression import Contact
from interlocking.explain.advice import Advice
from interlocking.guide.scene import Scene
from interlocking.routes.model import Route


class When(Enum):
    """When a chore is seen to, in the order of their urgency."""

    AT_ONCE = auto()
    """Nothing else is of any use until it is done."""
    BEHIND_A_TRAIN = auto()
    AFTER_A_JOURNEY = auto()
    TO_COME_TO_REST = auto()
    """Somebody may have meant it so, and a journey leaves it alone unless it is in the way."""


class Chore(NamedTuple):
    when: When
    advice: Advice


class Guidance:
    """Each method gives the one next thing to do, or None if its part is done."""

    def chores(self, scene: Scene) -> Iterator[Chore]:
        """Gives the next step for each thing that is not at rest, and that no train needs."""
        return iter(())

    def admit(self, scene: Scene, line: str) -> Advice | None:
        """Lets in a train that waits on a line."""
        return None

    def keeps_out(self, scene: Scene, line: str) -> Collection[Route]:
        """Gives the held routes that must be free before that can be done, beyond those that lead to the line."""
        return ()

    def make_way(self, scene: Scene, route: Route) -> Advice | None:
        """Does what must come before a route is set."""
        return None

    def needs_empty(self, scene: Scene, route: Route) -> Collection[str]:
        """Gives the sections beyond a route that trains must have left before way can be made for it."""
        return ()

    def last_resorts(self, box: Box) -> Collection[Contact]:
        """Gives the buttons that are for when nothing else helps, beyond those of `box.fittings` that have a seal."""
        return ()

    def held_buttons(self, box: Box) -> Collection[Contact]:
        """Gives the buttons outside `box.fittings` that are held down while something else is worked."""
        return ()


class PanelGuidance(Guidance, ABC):
    @abstractmethod
    def set_route(self, scene: Scene, route: Route) -> Advice | None:
        """Sets a route that no train and no other route is in the way of."""

    @abstractmethod
    def take_back(self, scene: Scene, route: Route) -> Advice | None:
        """Frees what a route holds, with a seal only if that is needed."""

    def can_be_asked_for(self, box: Box, route: Route) -> bool:
        """Gives whether the controls can choose it from among its alternatives."""
        return True

    def rivals(self, box: Box, route: Route) -> Collection[Route]:
        """Gives the routes that must be free before it is set."""
        return box.table.conflicts[route]

    def is_begun(self, scene: Scene, route: Route) -> bool:
        """Gives whether a held route is set, or partly so, for a train that has yet to take it."""
        return scene[scene.box.routes[route].set]

    def is_bound(self, scene: Scene, route: Route) -> bool:
        """Gives whether only its train or a seal can free it."""
        return False
