"""Which words of the nodes on an MQTT broker may be believed. A broker repeats those of a node that is long dead."""

from __future__ import annotations

from collections.abc import Callable

from firmware_host.devices.settings import DeviceTable

LOST = "lost"
_LAST_WILLS = (LOST, "offline", "disconnected", "dead")


class Reports:
    def __init__(self, settings: DeviceTable, clock: Callable[[], int]) -> None:
        self._settings, self._clock, self._began = settings, clock, clock()
        self._jmri = f"{settings.prefix}$state"
        self.topics = {self._jmri, *filter(None, [settings.alive])}
        """Those with signs of life."""
        self._words: dict[str, str] = {}
        self._vouched_at: dict[str, int] = {}
        """By topic: when its word was said, or last borne out by an unbroken row of signs of life."""
        self._repeated: dict[str, tuple[int, int]] = {}
        """By topic: when its word was first and last said, without a gap."""
        self._repeaters: set[str] = set()
        """Those whose node repeats them. When it ceases to, no other node can vouch for it."""
        self._has_heard_will = False
        self._said_since_lost: set[str] | None = None
        """None unless JMRI's last will stands. JMRI leaves that there when it returns."""

    def hear(self, topic: str, words: str, was_kept: bool) -> None:
        is_repeat, self._words[topic] = self._words.get(topic) == words, words
        if topic == self._jmri:
            self._said_since_lost = set() if words == LOST else None
        if was_kept:
            return
        if topic != self._settings.alive:
            self._vouch_for([topic])
            self._note_repeat(topic, is_repeat)
        elif words.lower() in _LAST_WILLS:
            self._vouched_at.clear()
            self._has_heard_will = True
        elif self._settings.one_node:
            self._vouch_for(list(self._words))
        else:
            fresh = filter(self._is_fresh, self._vouched_at.keys() - self._repeaters)
            self._vouched_at |= dict.fromkeys([topic, *fresh], self._clock())

    def believed(self, topic: str) -> str | None:
        if self._settings.trust_retained:
            is_believed = self._said_since_lost is None or topic in self._said_since_lost
        else:
            is_believed = self._is_fresh(topic)
        return self._words.get(topic) if is_believed else None

    def doubt_about(self, topic: str) -> str | None:
        """For one that is not believed. Nodes get the time to speak first."""
        if self._settings.trust_retained and topic in self._words:
            return f'JMRI has said "{LOST}", and this has not been published since; start JMRI, and work the sensor'
        alive = self._settings.alive
        is_early = self._clock() <= self._began + self._settings.alive_within
        will = self._words.get(alive or "", "").lower()
        if will in _LAST_WILLS and topic in self._words and (self._has_heard_will or not is_early):
            return f'its node has left the last will "{will}" on "{alive}"; check that node, and start it again'
        if is_early:
            return None
        if topic not in self._words:
            return "nothing is published on its topic; check its name, and its node"
        if topic in self._repeaters:
            return "its node has ceased to repeat it; check that node"
        if alive and not self._is_fresh(alive):
            return f'there is no sign of life on "{alive}"; check the node, and that it publishes there often enough'
        mend = (
            f'if all inputs are on the node that publishes "{alive}", write one_node = true'
            if alive
            else "give each node a device with its own alive, and one_node = true"
        )
        return f"its last word may be from a dead node; have the node repeat its words, or {mend}"

    def _is_fresh(self, topic: str) -> bool:
        return topic in self._vouched_at and self._clock() - self._vouched_at[topic] <= self._settings.alive_within

    def _note_repeat(self, topic: str, is_repeat: bool) -> None:
        now, within = self._clock(), self._settings.alive_within
        first, last = self._repeated.get(topic, (now, now))
        first = first if is_repeat and now - last <= within else now
        self._repeated[topic] = first, now
        if now - first >= within:
            self._repeaters.add(topic)

    def _vouch_for(self, topics: list[str]) -> None:
        self._vouched_at |= dict.fromkeys(topics, self._clock())
        if self._said_since_lost is not None:
            self._said_since_lost.update(topics)
