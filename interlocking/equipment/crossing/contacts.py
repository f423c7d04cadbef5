"""The names of a level crossing's relays."""

from __future__ import annotations

from interlocking.circuits.expression import Contact
from interlocking.routes.model import Route
from interlocking.rules.contacts import (
    OFF,
    ON,
    Named,
    RouteRelays,
    relay,
)
from interlocking.text.durations import show_duration


class CrossingRelays(Named):
    kind = "crossing"
    public = ("warning", "closed")
    writable = relay(down="cannot be driven, as its device has failed or cannot reach it")
    warning = relay(restrictive=ON)
    train_passed = relay("has a train on its way to it")
    stranded = relay("had a train on its way to it when the box went off")
    open = relay()
    lowering = relay(restrictive=ON)
    closed = relay("has its barriers down", "does not have its barriers down")
    sound = relay("is sound", "has a fault")
    bell = relay(restrictive=ON)
    barriers_up = relay()

    def lamp(self, colour: str) -> Contact:
        return self.contact(f"lamp.{colour}", restrictive=ON if colour == "red" else OFF)

    def running(self, route: Route) -> Contact:
        return self.contact(f"running.{route.id}", f"has yet to see the train on route {route.id} pass")

    def invited(self, route: Route) -> Contact:
        return self.contact(f"invited.{route.id}", f"may yet get a train that has seen signal {route.begin} off")

    def crossed(self, route: Route) -> Contact:
        return self.contact(f"crossed.{route.id}")

    def given_up(self, route: Route) -> Contact:
        return self.contact(f"given_up.{route.id}")

    def nearing(self, route: Route) -> Contact:
        return self.contact(f"nearing.{route.id}", f"may have a train approaching, on route {route.id}")

    def lets_go(self, route: Route) -> Contact:
        return self.contact(f"lets_go.{route.id}")

    def near(self, signal: str) -> Contact:
        return self.contact(f"near.{signal}", f"has a train approaching signal {signal}")

    def passed_by(self, section: str) -> Contact:
        return self.contact(f"passed_by.{section}")

    def warned(self, time: int) -> Contact:
        return self.contact(f"warned.{time}", down=f"must first have warned for {show_duration(time)}")


class ApproachRelays(RouteRelays):
    """What a crossing adds to a route."""

    clearing = relay()
