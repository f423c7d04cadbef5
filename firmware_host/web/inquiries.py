"""One browser's questions: why, what is in the way, and what to do next."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import asdict

from firmware_host.loop.orders import NotAllowed
from firmware_host.processes.mirror import Mirror
from firmware_host.storage.journal.past import Moment
from firmware_host.web import descriptions
from firmware_host.web.descriptions import Data
from firmware_host.web.simulated import actions_on
from interlocking.explain.advice import Advice, Phrase
from interlocking.explain.causes import State
from interlocking.explain.events import Event
from interlocking.explain.hindrances import Wish, hindrance, wish_behind
from interlocking.explain.questions import answer, main_relay, read_question
from interlocking.guide import Guide, starts, way_out
from interlocking.text.mistakes import BadInput

IN_ORDER = Advice(Phrase("The panel is in order.", "Het tableau is op orde."), is_done=True)


class Inquiries:
    def __init__(self, mirror: Mirror) -> None:
        self.moment: Moment | None = None
        """The one from the journal that this browser looks at, if it does not look at the present."""
        self._mirror, self._has_trains = mirror, mirror.opening.rights.trains
        self._guide: Guide | None = None

    def why(self, text: str) -> Data:
        state, picture = self._state, None if self.moment else self._mirror.picture
        reply: Data = {"type": "answer", "question": text, "hindrance": None, "relay": None, "actions": []}
        try:
            question = read_question(state.box, text)
        except BadInput as error:
            return reply | {"lines": [error.mistakes[0].text]}
        actions = actions_on(state.box, self._mirror.opening.rights, picture, question) if picture else []
        return reply | {
            "lines": answer(state, question, self._refusals),
            "hindrance": self.hindrance(wish_behind(state, question)),
            "relay": main_relay(state.box, question),
            "actions": [asdict(action) for action in actions],
        }

    def hindrance(self, wish: Wish | None) -> Data | None:
        found = hindrance(self._state, wish) if wish else None
        return asdict(found) if found else None

    def relay(self, name: str) -> Data | None:
        box = self._state.box
        return descriptions.relay(box, name) if name in box.circuit else None

    def journeys(self) -> Data | None:
        state, picture = self._mirror.state, self._mirror.picture
        if not picture:
            return None
        offered = [asdict(start) for start in starts(state, picture, self._has_trains)]
        return {
            "type": "journeys",
            "starts": offered,
            "is_untidy": way_out(state, picture, self._has_trains) is not None,
        }

    def begin_journey(self, start: str, goal: str) -> None:
        try:
            self._guide = Guide(self._mirror.box, start, goal, self._has_trains)
        except ValueError:
            raise NotAllowed("that journey is not on offer; choose again") from None

    def begin_way_out(self) -> None:
        self._guide = None

    def advice(self) -> Data | None:
        """Gives the next step of the journey; without one, of the way back to rest."""
        state, picture, guide = self._mirror.state, self._mirror.picture, self._guide
        if not picture:
            return None
        advice = guide.advice(state, picture) if guide else way_out(state, picture, self._has_trains) or IN_ORDER
        return {"type": "advice", "advice": asdict(advice), "train": guide.train if guide else None}

    @property
    def _state(self) -> State:
        return self.moment.state if self.moment else self._mirror.state

    @property
    def _refusals(self) -> Sequence[Event]:
        return self.moment.refusals if self.moment else self._mirror.observer.refusals
