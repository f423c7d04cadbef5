"""Setting a DCC-EX command station up, polling it, and seeing that its outputs arrive."""

from __future__ import annotations

from firmware_host.drivers.dccex.decoders import Decoders
from firmware_host.drivers.dccex.expanders import LIST_DEVICES, Expanders
from firmware_host.drivers.dccex.messages import Conversation, Message
from firmware_host.drivers.dccex.outputs import Outputs
from firmware_host.drivers.dccex.power import SHORT, TrackPower
from firmware_host.drivers.dccex.sensors import Sensors
from firmware_host.drivers.gpio import changed_pins
from firmware_host.drivers.hardware import Hardware, Silent
from firmware_host.drivers.interface import Device, PinSetup, Reading, Reasons, Values

SENSORS_SETTLE = 0.1
"""Seconds. A sensor that has just been defined reads inactive until it has been scanned."""
GREETING_WITHIN, LIST_WITHIN = 200, 3000
"""Milliseconds. Before it lists its devices it searches its I2C bus."""
STATUS_EVERY, STATUS_WITHOUT_POWER_EVERY = 2000, 500
"""In case a broadcast was lost. The end of a short has none."""
FORGOTTEN_AFTER = 1000
TRIES_TO_CONFIRM = 3


class DccEx:
    def __init__(self, hardware: Hardware, device: Device, setup: PinSetup) -> None:
        self._setup, self._clock, self._pause = setup, hardware.clock, hardware.platform.pause
        self._station = Conversation(hardware, device, self._hear)
        self._power, self._expanders = TrackPower(self._clock), Expanders(self._clock)
        self._sensors, self._outputs = Sensors(setup, self._expanders), Outputs(setup)
        self._decoders = Decoders(setup, self._power, self._clock)
        self._barred: Reasons = {}
        """Outputs that it cannot work even with track power."""
        self._awaits_banner = self._has_restarted = False
        self._status_at = self._sensors_named_at = 0

    def start(self) -> None:
        self._awaits_banner = False
        self._station.ask(within=GREETING_WITHIN)
        self._outputs, self._barred, self._has_restarted = Outputs(self._setup), {}, False
        self._ask_status()
        if self._update_barred():
            self._ask_status()  # Its version may have been garbled.
        self._decoders = Decoders(self._setup, self._power, self._clock)
        self.write(self._setup.safe)
        self._survey()
        self._pause(SENSORS_SETTLE)
        self._see_it_arrive()
        self._sensors_named_at = self._clock()

    def read(self) -> Reading:
        every = STATUS_WITHOUT_POWER_EVERY if self._power.trouble else STATUS_EVERY
        if self._power.is_in_doubt or (self._clock() >= self._status_at + every and not self._power.is_shaky):
            self._ask_status()
        if (pin := self._decoders.take_repeat()) is not None:
            self._send(pin)
        self._station.catch_up()
        self._sensors.expect_states()
        taken = self._clock()
        self._ask(*["Q"] * bool(self._setup.inputs))
        if not self._sensors.have_lost_ours:
            self._sensors_named_at = taken
        elif taken > self._sensors_named_at + FORGOTTEN_AFTER:
            raise Silent("it has forgotten its sensors; check its power supply")
        undeliverable = {**self._decoders.update(taken), **self._update_barred()}
        foreign = self._outputs.take_foreign()
        return self._sensors.reading()._replace(undeliverable=undeliverable, foreign=foreign, taken=taken)

    def write(self, values: Values) -> None:
        """One that it does not know keeps no other from its safe state."""
        unknown = []
        for pin in changed_pins(self._outputs.values, values, self._setup):
            self._station.catch_up()  # What it has said so far is about the old value.
            self._outputs.values[pin] = values[pin]
            self._decoders.changed(pin, is_sent=values[pin] is not None)
            if not self._send(pin):
                unknown.append(self._setup.names[pin])
        if unknown:
            raise Silent(f"it does not know {unknown[0]}; define that in the command station")

    def confirm(self) -> Reasons:
        self._ask_status()
        self._see_it_arrive()
        missed = dict.fromkeys(sorted(self._decoders.unconfirmed), self._power.trouble or SHORT)
        return {**missed, **self._update_barred()}

    def _hear(self, message: Message) -> None:
        """It says its banner when it has booted, and when we ask. A throttle that asks is answered on its own line."""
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
        self._ask("=", "s", *["Z"] * self._outputs.has("output"), *["S"] * self._sensors.lack_definitions)
        self._awaits_banner, self._power.is_in_doubt, self._status_at = False, False, self._clock()

    def _survey(self) -> None:
        """Only a station that lists its devices is asked what its turnouts hang on."""
        self._station.ask(LIST_DEVICES, within=LIST_WITHIN)
        if self._expanders.are_listed:
            self._ask(*self._outputs.questions_about_turnouts())
            self._decoders.pins -= self._outputs.off_the_rails
        if self._setup.inputs:
            self._sensors.expect_definitions()
            self._ask("S", "Q")
            if ["X"] in self._ask(*self._sensors.missing_definitions()):
                raise Silent("it refuses a sensor; check the numbers of its vpins, and its free memory")
        if self._expanders.are_listed and (self._sensors.reading().unreadable or self._update_barred()):
            self._station.ask(LIST_DEVICES, within=LIST_WITHIN)  # A line of the list may have been garbled.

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
        before, self._barred = self._barred, {pin: why for pin in self._setup.safe if (why := self._bar_on(pin))}
        for pin in before.keys() - self._barred.keys() - self._setup.motors:
            self._send(pin)
        return self._barred

    def _bar_on(self, pin: int) -> str | None:
        vpin = self._outputs.vpins.get(pin)
        return self._outputs.too_old_for(pin) or (None if vpin is None else self._expanders.trouble_with(vpin))

    def _send(self, pin: int) -> bool:
        """Gives whether it knows the pin."""
        if (value := self._outputs.values.get(pin)) is None or self._outputs.too_old_for(pin):
            return True
        return ["X"] not in self._ask(self._outputs.command(pin, value)) or self._outputs.refuse(pin)
