"""Emulates a DCC-EX command station on a Mega, as versions 5.0 to 5.6 behave, with what its map needs defined."""

from __future__ import annotations

import re
from collections.abc import Collection
from dataclasses import dataclass

from firmware_host.devices.emulated_device import EmulatedDevice
from firmware_host.devices.interface import Pin

OWN_PINS, NO_PIN = range(2, 70), -1
SCANNED_AFTER, PACKET_TIME = 20, 28
"""Milliseconds."""
LAST_ACCESSORY = 2044


@dataclass
class Expander:
    vpins: range
    is_plugged: bool = True
    has_failed: bool = False
    """It is not tried again before a restart."""


@dataclass
class _Sensor:
    vpin: int
    pull_up: int
    age: float = 0
    is_stuck: bool = False
    """An expander tells only of changes."""


class EmulatedDccEx(EmulatedDevice):
    def __init__(self) -> None:
        super().__init__()
        self.version = (5, 6, 0)
        self.is_switched_on_after_boot = True
        """It boots with its track power off; this stands for whoever then switches it on."""
        self.expanders = {0x20: Expander(range(164, 180), False), 0x21: Expander(range(180, 196), False)}
        self.turnouts: dict[int, int] = {}
        """Each with the address of its accessory."""
        self._pins: Collection[Pin] = ()
        self._sensors: dict[int, _Sensor] = {}
        self._thrown: dict[int, int] = {}
        self._is_powered, self._is_shorted = True, False
        self._unsaid = ""

    def fit(self, pins: Collection[Pin]) -> None:
        self._pins = pins
        self.inputs |= {str(pin): False for pin in pins if pin.kind == "sensor"}
        turnouts = (int(pin.name) for pin in pins if pin.kind == "turnout")
        self.turnouts = {turnout: LAST_ACCESSORY - place for place, turnout in enumerate(turnouts)}
        for vpin in sorted(int(pin.name) for pin in pins if pin.kind == "vpin" and int(pin.name) not in OWN_PINS):
            expander = self._expander_of(vpin)
            if expander:
                expander.is_plugged = True
            else:
                self.expanders[max(self.expanders) + 1] = Expander(range(vpin, vpin + 1))
        for expander in self.expanders.values():
            expander.has_failed = not expander.is_plugged

    def reset(self) -> None:
        """Restarts the station. Decoders and turnouts stay as they are."""
        self.outputs = {name: value for name, value in self.outputs.items() if not name.startswith(("vpin", "output"))}
        self._sensors, self._is_powered = {}, False
        self._unsaid = "<* License GPLv3 fsf.org (c) dcc-ex.com *>\n"
        for address, expander in self.expanders.items():
            expander.has_failed = not expander.is_plugged
            if expander.has_failed:
                self._unsaid += f"<* MCP23017 I2C:{address:#x} Device not detected *>\n"
        self._unsaid += self._banner() + self._power()
        self.switch_power(self.is_switched_on_after_boot)

    def switch_power(self, on: bool) -> None:
        """Switches the track power, as a throttle would."""
        if on != self._is_powered:
            self._is_powered = on
            self._unsaid += self._power()

    def short(self, is_cut: bool = True) -> None:
        """Shorts the track. The station cuts the power only for a short that lasts, and says so in no other way."""
        self._is_shorted = True
        self._unsaid += "<* TRACK A ALERT  2994mA *>\n"
        if is_cut:
            self._unsaid += "<* TRACK A POWER OVERLOAD 2994mA (max 1497mA) detected after  100msec. Pause   10sec *>\n"

    def end_short(self) -> None:
        self._is_shorted = False
        self._unsaid += "<* TRACK A NORMAL (after 20msec/20msec) 0mA *>\n"

    def unplug(self, address: int) -> None:
        self.expanders[address].is_plugged, self.expanders[address].has_failed = False, True
        self._unsaid += f"<* MCP23017 I2C:{address:#x} Error:2 No response from device (address NAK) *>\n"

    def obey_throttle(self, command: str) -> None:
        """Obeys a throttle. Its answer goes there, and we hear only what is broadcast."""
        self._obey(command.split())

    def drive(self, pin: Pin, level: bool | None) -> None:
        """Works an input. Like `pass_time`, this may be called from another thread than its bus's."""
        for sensor in list(self._sensors.values()):
            if str(pin) == f"vpin {sensor.vpin}" and bool(level) != self.inputs.get(str(pin), False):
                sensor.is_stuck = False
        super().drive(pin, level)

    def pass_time(self, time: float) -> None:
        for sensor in list(self._sensors.values()):
            sensor.age += time

    def hear(self, data: bytes) -> bytes:
        self.busy_for = 0
        for command in re.findall("<(.*?)>", data.decode()):
            answer = self._obey(command.split())
            self._unsaid += answer
        said, self._unsaid = self._unsaid, ""
        return said.encode()

    def _obey(self, words: list[str]) -> str:
        match words:
            case ["#"]:
                return "<# 50>\n"
            case ["s"]:
                turnouts = "".join(f"<H {each} {self._thrown.get(each, 0)}>\n" for each in self.turnouts)
                return self._banner() + self._power() + turnouts + self._sensor_states()
            case ["="]:
                return "<= A MAIN>\n<= B PROG>\n"
            case ["D", "HAL", "SHOW"]:
                return self._devices()
            case ["Q"]:
                return self._sensor_states()
            case ["S"]:
                return "".join(f"<Q {id} {each.vpin} {each.pull_up}>\n" for id, each in self._all_sensors().items())
            case ["S", sensor, vpin, pull_up]:
                was_in_use = any(each.vpin == int(vpin) for each in self._sensors.values())
                is_stuck = was_in_use and int(vpin) not in OWN_PINS
                self._sensors[int(sensor)] = _Sensor(int(vpin), int(pull_up), is_stuck=is_stuck)
                return "<O>\n"
        return self._obey_for_outputs(words)

    def _obey_for_outputs(self, words: list[str]) -> str:
        outputs = [pin for pin in self._pins if pin.kind == "output"]
        match words:
            case ["z", vpin] if self.version >= (4, 2, 35):
                if self._works(abs(int(vpin))):
                    self.outputs[f"vpin {vpin.lstrip('-')}"] = not vpin.startswith("-")
            case ["Z"] if outputs:
                return "".join(f"<Y {pin.name} {OWN_PINS[-1]} 0 {self.output(pin) or 0}>\n" for pin in outputs)
            case ["Z", name, value] if any(pin.name == name for pin in outputs):
                self.outputs[f"output {name}"] = int(value)
                return f"<Y {name} {value}>\n"
            case ["T", name, "X"] if int(name) in self.turnouts:
                decoder, port = divmod(self.turnouts[int(name)] - 1, 4)
                return f"<H {name} DCC {decoder + 1} {port} {self._thrown.get(int(name), 0)}>\n"
            case ["T", name, value] if int(name) in self.turnouts:
                self._send(2, {f"turnout {name}": int(value), f"accessory {self.turnouts[int(name)]}": int(value)})
                if self._thrown.get(int(name), 0) != int(value):
                    self._unsaid += f"<H {name} {value}>\n"
                self._thrown[int(name)] = int(value)
            case ["a", name, value]:
                self._send(2, {f"accessory {name}": int(value)})
            case ["A", name, value] if self.version >= (5, 2, 35):
                self._send(1, {f"aspect {name}": value})
            case _:
                return "<X>\n"
        return ""

    def _send(self, packets: int, effects: dict[str, int | str]) -> None:
        """Puts packets on the rails, and says nothing if those are dead. Before 5.6 the station waits for them."""
        if self.version < (5, 6):
            self.busy_for += packets * PACKET_TIME
        if self._is_powered and not self._is_shorted:
            self.outputs |= effects

    def _banner(self) -> str:
        return f"<iDCC-EX V-{'.'.join(map(str, self.version))} / MEGA / STANDARD_MOTOR_SHIELD G-emulated>\n"

    def _power(self) -> str:
        if self.version < (5, 2):
            return f"<p{self._is_powered:d}>\n"
        if self._is_powered and self._is_shorted:
            return "<p0 A>\n<p1 B>\n<p1 PROG>\n"
        return "<p1 A>\n<p1 B>\n<p1>\n<p1 MAIN>\n<p1 PROG>\n" if self._is_powered else "<p0 A>\n<p0 B>\n<p0>\n"

    def _devices(self) -> str:
        lines = [f"Arduino Vpins:{OWN_PINS[0]}-{OWN_PINS[-1]}"]
        for address, each in self.expanders.items():
            vpins = f"{each.vpins[0]}-{each.vpins[-1]}"
            state = "OFFLINE" if each.has_failed else ""
            lines.append(f"MCP23017 I2C:{address:#x} Configured on Vpins:{vpins} {state}")
        return "".join(f"<* {line} *>\n" for line in lines)

    def _expander_of(self, vpin: int) -> Expander | None:
        return next((each for each in self.expanders.values() if vpin in each.vpins), None)

    def _works(self, vpin: int) -> bool:
        expander = self._expander_of(vpin)
        return vpin in OWN_PINS or (expander is not None and not expander.has_failed)

    def _all_sensors(self) -> dict[int, _Sensor]:
        stored = (int(name.split()[1]) for name in list(self.inputs) if name.startswith("sensor"))
        return dict.fromkeys(stored, _Sensor(NO_PIN, 1)) | self._sensors

    def _sensor_states(self) -> str:
        sensors = self._all_sensors().items()
        return "".join(f"<Q {id}>\n" if self._is_active(id, each) else f"<q {id}>\n" for id, each in sensors)

    def _is_active(self, id: int, sensor: _Sensor) -> bool:
        if sensor.vpin == NO_PIN:
            return self.inputs[f"sensor {id}"]
        is_heard = self._works(sensor.vpin) and sensor.age >= SCANNED_AFTER and not sensor.is_stuck
        return is_heard and self.inputs.get(f"vpin {sensor.vpin}", False)
