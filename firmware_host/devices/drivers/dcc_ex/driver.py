"""Sets a DCC-EX command station up, polls it, and sees that its outputs arrive."""

from __future__ import annotations

from firmware_host.devices.drivers.dcc_ex.decoders import Decoders, Rounds
from firmware_host.devices.drivers.dcc_ex.expanders import Expanders
from firmware_host.devices.drivers.dcc_ex.messages import Conversation, Message
from firmware_host.devices.drivers.dcc_ex.outputs import Outputs
from firmware_host.devices.drivers.dcc_ex.power import SHORT, SHORT_MAY_LAST, TrackPower
from firmware_host.devices.drivers.dcc_ex.sensors import ExpanderWatch, Sensors
from firmware_host.devices.interface import NO_VALUES, PinSetup, Reading, Reasons, Silent, Values, changed_pins
from firmware_host.devices.model import Device, Hardware

SENSORS_SETTLE = 0.1
"""Seconds. A sensor that has just been defined reads inactive until it has been scanned."""
GREETING_WITHIN = 200
"""Milliseconds."""
STATUS_EVERY, STATUS_WITHOUT_POWER_EVERY = 2000, 500
"""In case a broadcast was lost. The end of a short has none."""
FORGOTTEN_AFTER = 1000
TRIES_TO_CONFIRM = 3


class DccEx:
    def __init__(self, hardware: Hardware, device: Device, setup: PinSetup) -> None:
        self._setup, self._clock, self._pause = setup, hardware.clock, hardware.pause
        self._station = Conversation(hardware, device, self._hear)
        self._power, self._expanders = TrackPower(self._clock), Expanders(self._clock)
        self._sensors, self._outputs = Sensors(setup, self._expanders), Outputs(setup)
        self._decoders = Decoders(setup, self._power, self._clock)
        self._watch = ExpanderWatch(self._station, self._expanders, self._sensors, hardware)
        self._barred: Reasons = {}
        """Outputs that it cannot work even with track power."""
        self._rounds, self._repeats_points = Rounds(setup, self._clock), device.settings.repeat_points
        self._awaits_banner = self._has_restarted = self._has_lost_outputs = self._hid_a_short = False
        self._status_at = self._sensors_named_at = 0
        self._notices: list[str] = []
        self._has_warned = False

    def start(self, held: Values = NO_VALUES) -> Values:
        self._awaits_banner = False
        self._station.ask(within=GREETING_WITHIN)
        self._has_lost_outputs |= self._has_restarted
        self._outputs, self._barred, self._has_restarted = Outputs(self._setup), {}, False
        self._ask_status()
        if self._update_barred():
            self._ask_status()  # Its version may have been garbled.
        self._decoders = Decoders(self._setup, self._power, self._clock)
        values = dict(self._setup.safe)
        if not self._has_lost_outputs:
            values.update(held)
        self.write(values)
        self._has_lost_outputs = False
        self._survey()
        self._pause(SENSORS_SETTLE)
        self._see_it_arrive()
        self._sensors_named_at = self._clock()
        return values

    def allow_repeats(self, pins: frozenset[int]) -> None:
        self._rounds.points = pins

    def read(self) -> Reading:
        every = STATUS_WITHOUT_POWER_EVERY if self._power.trouble else STATUS_EVERY
        if self._power.is_in_doubt or (self._clock() >= self._status_at + every and not self._power.is_shaky):
            self._ask_status()
        elif self._watch.is_due and self._uses_expanders:
            self._watch.ask()
        else:
            self._repeat_one()
        taken = self._ask_states()
        if self._watch.suspects:
            self._watch.ask()
            taken = self._ask_states()
        if not self._sensors.have_lost_ours:
            self._sensors_named_at = taken
        elif taken > self._sensors_named_at + FORGOTTEN_AFTER:
            self._has_lost_outputs = True
            raise Silent("it has forgotten its sensors; check its power supply")
        undeliverable = {**self._decoders.update(taken), **self._update_barred()}
        self._follow_hidden_short()
        reading, notices, self._notices = self._sensors.reading(), self._notices, []
        return reading._replace(
            levels=reading.levels | self._watch.suspects,
            undeliverable=undeliverable,
            foreign=self._outputs.take_foreign(),
            taken=taken,
            notices=notices,
        )

    def write(self, values: Values) -> None:
        """Sends what has changed. An output that the station does not know keeps no other from its safe state."""
        unknown = []
        for pin in changed_pins(self._outputs.values, values, self._setup):
            self._station.catch_up()  # What it has said so far is about the old value.
            self._outputs.values[pin] = values[pin]
            self._decoders.changed(pin, is_sent=values[pin] is not None)
            if self._waits_for_points(pin):
                self._rounds.begin()
                continue
            self._rounds.sent(pin)
            if not self._send(pin):
                unknown.append(self._setup.names[pin])
        if unknown:
            raise Silent(f"it does not know {unknown[0]}; define that in the command station")

    def confirm(self) -> Reasons:
        self._ask_status()
        self._see_it_arrive()
        missed = dict.fromkeys(sorted(self._decoders.unconfirmed), self._power.trouble or SHORT)
        unproven = dict.fromkeys(sorted(self._decoders.unproven), SHORT_MAY_LAST)
        return {**unproven, **missed, **self._update_barred()}

    @property
    def _uses_expanders(self) -> bool:
        return bool(self._sensors.on_expanders) or not all(map(self._expanders.is_own, self._outputs.vpins.values()))

    @property
    def _goes_in_rounds(self) -> bool:
        is_needed = self._power.may_hide_a_short or self._hid_a_short or self._rounds.is_last or self._repeats_points
        return is_needed and not self._power.trouble

    def _waits_for_points(self, pin: int) -> bool:
        """Says whether an output is left to the next round."""
        if not (self._goes_in_rounds and pin in self._decoders.pins and self._decoders.pins & self._setup.motors):
            return False
        return self._rounds.waits_for_points(pin, self._outputs.values.get(pin))

    def _repeat_one(self) -> None:
        decoders = self._decoders
        if self._goes_in_rounds and decoders.rails_are_free:
            pin = self._rounds.take(decoders.pins, self._outputs.values, with_stops=self._power.may_hide_a_short)
            if pin is not None:
                decoders.queue(pin)
                self._send(pin)
        pin = decoders.take_repeat()
        if pin is not None and not self._waits_for_points(pin):
            self._send(pin)

    def _follow_hidden_short(self) -> None:
        hid_a_short, self._hid_a_short = self._hid_a_short, self._power.may_hide_a_short
        if self._hid_a_short and not hid_a_short and self._decoders.pins:
            self._notices.append(f"{SHORT_MAY_LAST}. Until then, locked points get their order again and again")
        elif hid_a_short and not self._hid_a_short:
            self._rounds.begin(is_last=True)

    def _ask_states(self) -> int:
        """Asks for the states of the sensors, and gives the time of the question."""
        self._station.catch_up()
        self._sensors.expect_states()
        taken = self._clock()
        if self._setup.inputs:
            self._ask("Q")
        else:
            self._ask()
        return taken

    def _hear(self, message: Message) -> None:
        """Hands a message to all who listen, and notices a restart.

        The station says its banner when it has booted, and when we ask. A throttle is answered on its own line.
        """
        if message[0].startswith("iDCC") and self._awaits_banner:
            self._awaits_banner = False
        elif message[0].startswith("iDCC"):
            self._has_restarted = True
            self._expanders.restart()
        elif message[:2] == ["*", "License"]:
            self._has_restarted = True
            self._expanders.boot()
        for listener in (self._power, self._expanders, self._sensors, self._outputs):
            listener.hear(message)

    def _ask(self, *commands: str) -> list[Message]:
        heard = self._station.ask(*commands)
        if self._has_restarted:
            raise Silent("it has restarted")
        return heard

    def _ask_status(self) -> None:
        self._station.catch_up()
        self._power.expect_status()
        self._awaits_banner = True
        commands = ["=", "s"]
        if self._outputs.has("output"):
            commands.append("Z")
        if self._sensors.lack_definitions:
            commands.append("S")
        self._ask(*commands)
        self._awaits_banner, self._power.is_in_doubt, self._status_at = False, False, self._clock()

    def _survey(self) -> None:
        """Learns what the station has, and defines the sensors that it lacks.

        Only a station that lists its devices is asked what its turnouts hang on.
        """
        self._watch.ask()
        if self._expanders.are_listed:
            self._ask(*self._outputs.questions_about_turnouts())
            self._decoders.pins -= self._outputs.off_the_rails
        if self._setup.inputs:
            self._sensors.expect_definitions()
            self._ask("S", "Q")
            if ["X"] in self._ask(*self._sensors.missing_definitions()):
                raise Silent("it refuses a sensor; check the numbers of its vpins, and its free memory")
        is_odd = not self._watch.is_kept or self._sensors.reading().unreadable or self._update_barred()
        if self._expanders.are_listed and is_odd:
            self._watch.ask()  # A line of the list may have been garbled, or we may have been held up.
        warning = self._watch.warning
        if warning and not self._has_warned:
            self._notices.append(warning)
            self._has_warned = True

    def _see_it_arrive(self) -> None:
        for _ in range(TRIES_TO_CONFIRM):
            self._decoders.update(heard_until=0)
            while (pin := self._decoders.take_owed()) is not None:
                self._send(pin)
            if self._power.trouble or not (self._decoders.unconfirmed or self._decoders.all_arrived_at):
                return
            until = max(self._decoders.all_arrived_at, self._clock() + round(1000 * SENSORS_SETTLE))
            self._pause((until - self._clock()) / 1000)
            self._ask()
            self._decoders.update(until)

    def _update_barred(self) -> Reasons:
        reasons = {pin: self._bar_on(pin) for pin in self._setup.safe}
        before, self._barred = self._barred, {pin: reason for pin, reason in reasons.items() if reason}
        for pin in before.keys() - self._barred.keys() - self._setup.motors:
            self._send(pin)
        return self._barred

    def _bar_on(self, pin: int) -> str | None:
        vpin = self._outputs.vpins.get(pin)
        return self._outputs.too_old_for(pin) or (None if vpin is None else self._expanders.trouble_with(vpin))

    def _send(self, pin: int) -> bool:
        """Sends an output its value, and gives whether the station knows the pin."""
        value = self._outputs.values.get(pin)
        if value is None or self._outputs.too_old_for(pin):
            return True
        return ["X"] not in self._ask(self._outputs.command(pin, value)) or self._outputs.refuse(pin)
