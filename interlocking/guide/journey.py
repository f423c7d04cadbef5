"""The guide, who leads a visitor through one train's journey."""

from __future__ import annotations

from dataclasses import replace

from interlocking.box import Box
from interlocking.explain.advice import Advice, Phrase, say
from interlocking.explain.causes import State
from interlocking.guide.chores import chores_of, is_last_resort, is_waiting, withdraw
from interlocking.guide.halts import halts_of
from interlocking.guide.interface import When
from interlocking.guide.leading import Leader, take_off
from interlocking.guide.options import AT, FROM, LINE, TRACK, TRAIN, Offer, goals_from, goals_from_signal, goals_of_any
from interlocking.guide.planning import Journey, Place, plan_journey
from interlocking.guide.real_train import RealTrain
from interlocking.guide.scene import Movement, Scene, scene_of
from interlocking.guide.words import line_called, tell, train_called, wait_until
from interlocking.plan.model import Heading
from interlocking.rules.recovery import AWAKE
from interlocking.simulation.picture import Picture, TrainOutside
from interlocking.simulation.traffic import why_no_way_in
from interlocking.simulation.train import TrainKind
from interlocking.simulation.world import DEMONSTRATION

_DURING_A_JOURNEY = (When.AT_ONCE, When.BEHIND_A_TRAIN)


class Guide:
    """It remembers which train it follows and where to. All else is worked out anew at each call."""

    def __init__(self, box: Box, start: str, goal: str, has_trains: bool) -> None:
        self._kind, _, self._origin = start.partition(" ")
        offered = {option.id: option for option in self._goals(box, has_trains)}
        if not offered:
            raise ValueError(f'no journey begins with "{start}"')
        if goal not in offered:
            raise ValueError(f'no journey leads from "{start}" to "{goal}"')
        self._goal_kind, _, self._goal = goal.partition(" ")
        self._goal_called = offered[goal].words
        self._real = None if has_trains else RealTrain(box, box.plan.signals[self._origin].heading)
        self.train: str | None = self._origin if self._kind == TRAIN else None
        """The simulated train that it follows, once there is one."""
        self._not_ours: set[str] | None = None
        self._has_left = False
        """By the line that was its goal."""

    def _goals(self, box: Box, has_trains: bool) -> tuple[Offer, ...]:
        if self._kind == AT and self._origin in box.plan.signals:
            return goals_from_signal(box, self._origin)
        if (
            has_trains
            and self._kind == FROM
            and self._origin in box.plan.lines
            and not why_no_way_in(box.station, self._origin)
        ):
            return goals_from(box, halts_of(box).first_from(self._origin))
        return goals_of_any(box) if has_trains and self._kind == TRAIN and self._origin.isdecimal() else ()

    def advice(self, state: State, picture: Picture) -> Advice:
        """Gives the one next thing. It is done when the train is there, and the panel is put back behind it."""
        if DEMONSTRATION in picture.actors:
            words = Phrase(
                "switch the demonstration off, so that the panel is yours",
                "zet de demonstratie uit, zodat u zelf bedient",
            )
            return tell(words, "demonstration off")
        if state.powered and not state[AWAKE]:
            return wait_until("the box has started", "de post is opgestart")
        scene = scene_of(state, picture, sees_trains=not self._real)
        if self._real:
            scene = self._real.put_into(scene, self._is_goal)
        else:
            self._find_train(picture)
        scene, next_step = self._next_step(scene)
        return _first_of(scene, next_step)

    def _find_train(self, picture: Picture) -> None:
        origins = {train.name: train.origin for train in picture.trains}
        origins |= {train.name: train.line for train in picture.waiting}
        self._has_left |= (LINE, picture.departures.get(self.train or "")) == (self._goal_kind, self._goal)
        if self._kind == TRAIN or self.train in origins or self._has_left:
            return
        if self._not_ours is None or self.train:
            self._not_ours = set(origins)
        new = (name for name, origin in origins.items() if origin == self._origin and name not in self._not_ours)
        self.train = next(new, None)

    def _next_step(self, scene: Scene) -> tuple[Scene, Advice]:
        if train := scene.train("" if self._real else self.train):
            return self._lead(scene, train)
        if outside := next((each for each in scene.picture.waiting if each.name == self.train), None):
            return self._admit(scene, outside)
        if self._has_left or self._real or self._kind == TRAIN:
            return scene, self._farewell()
        return self._send(scene)

    def _is_goal(self, scene: Scene, place: Place) -> bool:
        if isinstance(place, str):
            return (LINE, place) == (self._goal_kind, self._goal)
        return (TRACK, scene.halts.track_at(place)) == (self._goal_kind, self._goal)

    def _plan(self, scene: Scene, train: Movement) -> Journey | None:
        return plan_journey(scene, train, lambda place: self._is_goal(scene, place))

    def _lead(self, scene: Scene, train: Movement) -> tuple[Scene, Advice]:
        called, goal, journey = train.called, self._goal_called, self._plan(scene, train)
        if self._goal_kind == TRACK and train.sections == {self._goal} and not train.runs:
            journey = Journey((), train.halt)  # It may have turned at a buffer, and be bound for another signal.
        if self._real:
            self._has_left = bool(journey and not journey.halt and not journey.moves)
        if not journey:
            if any(each.runs for each in scene.trains):
                return scene, wait_until("the trains stand", "de treinen stilstaan")
            return scene, take_off(train, say("cannot get to {0} from there", "kan vandaar niet bij {0} komen", goal))
        scene = replace(scene, wanted=frozenset(journey.routes))
        leader = Leader(scene, train, journey)
        if advice := leader.advice():
            return replace(scene, wanted=leader.wanted), advice
        if self._real and (advice := self._real.drive(scene, train)):
            return scene, advice
        if journey.halt and not journey.moves and not train.runs:
            return scene, _done(say("{0} has arrived on {1}", "{0} is aangekomen op {1}", called, goal))
        return scene, tell(say("wait while {0} makes its way to {1}", "wacht terwijl {0} naar {1} rijdt", called, goal))

    def _admit(self, scene: Scene, train: TrainOutside) -> tuple[Scene, Advice]:
        is_first = train is next(each for each in scene.picture.waiting if each.line == train.line)
        leader = self._leader_from(scene, train.name, train.length, scene.halts.first_from(train.line))
        advice = leader.admit(train.line) if is_first else withdraw(scene, train.line)
        words = say("wait for train {0} to come in", "wacht tot trein {0} binnenkomt", train.name)
        return replace(scene, wanted=leader.wanted), advice or tell(words, situation=train.reason)

    def _leader_from(self, scene: Scene, name: str, length: float, halt: Heading | None) -> Leader:
        """Gives the leader of a train that is not on the track yet."""
        train = Movement(name, length, (), frozenset(), (), halt, None, None, runs=False)
        return Leader(scene, train, self._plan(scene, train) or Journey((), halt))

    def _send(self, scene: Scene) -> tuple[Scene, Advice]:
        name = self._origin
        if self._kind == AT:
            signal = scene.box.plan.signals[name]
            leader = self._leader_from(scene, "", TrainKind().length, signal.heading)
            words = say("put a train before signal {0}", "zet een trein voor sein {0}", name)
            advice = leader.make_room(signal) or tell(words, f"train at {name}")
            return replace(scene, wanted=leader.wanted), advice
        line = line_called(scene.box, name)
        if name not in scene.picture.senders:
            return scene, wait_until("a train comes on {0}", "er een trein komt over {0}", line)
        return scene, tell(say("send a train from {0}", "stuur een trein van {0}", line), f"train from {name}")

    def _farewell(self) -> Advice:
        called = train_called(self.train or "")
        if self._has_left:
            return _done(say("{0} has left by {1}", "{0} is vertrokken over {1}", called, self._goal_called))
        return _done(say("{0} is no longer on the track", "{0} is niet meer op het spoor", called))


def _done(words: Phrase) -> Advice:
    return replace(tell(words), is_done=True)


def _first_of(scene: Scene, next_step: Advice) -> Advice:
    """Chooses between the journey's next step and the chores. A seal waits until the journey has nothing to do."""
    due = (*_DURING_A_JOURNEY, When.AFTER_A_JOURNEY) if next_step.is_done else _DURING_A_JOURNEY
    for when, advice in (chore for chore in chores_of(scene) if chore.when in due):
        if when is When.AT_ONCE or next_step.is_done:
            return advice
        if not is_waiting(advice) and (is_waiting(next_step) or not is_last_resort(scene.box, advice)):
            return advice
    return next_step
