"""One box with its devices, and with a simulated world for what is not wired. It keeps no time of its own."""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Callable, Iterable

from firmware_host.buses.bus import Clock
from firmware_host.buses.device_link import DeviceLink
from firmware_host.buses.startup import buses_of, link_to, start_links
from firmware_host.devices.model import LOOK_IN_EVERY, Hardware, Platform
from firmware_host.iomap.drives import Aspects, Pulse, Servo
from firmware_host.iomap.model import HEARTBEAT, IoMap, Wire
from firmware_host.iomap.wiring import aspect_outputs
from firmware_host.loop.assumed_points import AssumedPoint
from firmware_host.loop.device_port import DevicePort
from firmware_host.loop.inputs import InputPins
from firmware_host.loop.latches import Latches, Store
from firmware_host.loop.outputs import AspectOutput, ServoOutput, SolenoidOutput, SteadyOutput, WiredOutput
from firmware_host.loop.supervision import Supervision
from firmware_host.loop.world_wires import WorldWires
from firmware_host.outputs.heartbeat import Heartbeat
from firmware_host.outputs.levels import in_dark_phase
from firmware_host.outputs.solenoids import SolenoidSupply
from interlocking.box import Box
from interlocking.circuits.model import InputRole
from interlocking.circuits.scan import Scan
from interlocking.simulation.world import PRESS_TIME, World

MOST_NOTES = 200
SHARE_TO_WRITE = 1 / 8
"""Of `stale_after`, in each round of a serial line."""


class Controller:
    def __init__(
        self,
        world: World,
        io_map: IoMap,
        platform: Platform,
        clock: Clock,
        store: Store | None = None,
        world_wires: Callable[[World], WorldWires] = WorldWires,
    ) -> None:
        self.box: Box = world.box
        self.scan: Scan = world.scan
        self.world, self.io_map, self._clock = world, io_map, clock
        self.notes: deque[str] = deque(maxlen=MOST_NOTES)
        """What has happened to the devices, for whoever reports it."""
        self.hardware = Hardware(platform, io_map.devices, clock, io_map.stale_after)
        heard_after = [(wire.role is InputRole.PROVING, wire.debounce + 4 * io_map.period) for wire in io_map.wires]
        world.press_time = max([PRESS_TIME, *(time for is_proving, time in heard_after if not is_proving)])
        world.proving_time = max((time for is_proving, time in heard_after if is_proving), default=0)
        self._from_hardware = io_map.inputs
        self._dark_phase = False
        self._now = 0

        self.latches = Latches(self.box, self.scan, store)
        self.solenoids = SolenoidSupply(io_map.between_pulses)
        self.world_wires = world_wires(world)
        self.ports = self._make_ports()
        self._port_of = {output: port for port in self.ports for output in port.outputs}
        self._port_of_device = {port.link.device: port for port in self.ports}
        station = self.box.station
        for output in self._port_of:
            if output.point:
                output.has_track_circuit = all(map(station.detected, station.plan.points[output.point.name].sections))
        self.supervision = Supervision(self.box, self.scan, self.ports, self.notes)
        self._heartbeat = Heartbeat(
            [(port.link, pin) for port in self.ports for pin in port.heartbeats],
            may_beat=self.supervision.may_beat,
            least_interval=0,
            set_pin=DeviceLink.set_pin,
        )
        self._assumed = [
            AssumedPoint(self.box.points[name], travel, list(self._port_of), self.scan)
            for name, travel in io_map.assumed.items()
        ]
        self._readers: dict[int, set[DevicePort]] = defaultdict(set)
        for output, port in self._port_of.items():
            for number in output.reads:
                self._readers[number].add(port)
        self.buses = buses_of([port.link for port in self.ports], clock, SHARE_TO_WRITE * io_map.stale_after)

    def start(self) -> None:
        start_links([port.link for port in self.ports], self.io_map, self._clock())

    def follow_world(self, now: int) -> None:
        """Moves the simulated world on, and gives the circuit those of its contacts that are not wired."""
        self.world.advance(now)
        self.scan.set_power(self.world.powered)
        for name, closed in self.world.take_changes().items():
            if name not in self._from_hardware:
                self.scan.set_input(self.scan.index[name], closed)
            else:
                self.world_wires.set_wired_contact(name, closed)

    def scan_once(self, now: int) -> list[int]:
        self._now, stale_after, store = now, self.io_map.stale_after, self.latches.store
        turned = [port for port in self.ports if port.look(now, stale_after, self.notes)]
        self.supervision.update(bool(turned), bool(self.solenoids.stuck), store.fault if store else None)
        for point in self._assumed:
            point.update(now)
        self.latches.tell_circuit()
        changed = self.scan.run(now)
        self._drive(now, turned, self.latches.follow(changed))
        self._heartbeat.beat(now)
        return changed

    @property
    def next_event(self) -> int | None:
        """Gives the next time at which a scan has something to do, so that simulated time can jump there."""
        times = [port.link.due if port.link.fault else port.inputs.next_event for port in self.ports]
        times += [self._now + LOOK_IN_EVERY for port in self.ports if port.working and port.pin_faults.lost]
        times += [point.next_event for point in self._assumed]
        if self.solenoids.is_busy(self._now) or self.latches.is_busy or any(port.busy for port in self.ports):
            times.append(self._now + self.io_map.period)
        return min((max(time, self._now + 1) for time in times if time is not None), default=None)

    def _drive(self, now: int, turned: list[DevicePort], changed: Iterable[int]) -> None:
        due = {*turned, *(port for number in changed if number in self._readers for port in self._readers[number])}
        was_dark, self._dark_phase = self._dark_phase, in_dark_phase(now)
        flipped = self._dark_phase != was_dark
        for port in self.ports:
            if port.busy or (flipped and port.flashes) or port in due:
                port.refresh(now)
        if coil := self.solenoids.advance(now):
            self._port_of_device[coil.wire.device].refresh(now)

    def _make_ports(self) -> list[DevicePort]:
        inputs, ports = self.box.circuit.inputs, []
        readable = {each.watches: name for name, each in inputs.items() if each.watches}
        for name, each in inputs.items():
            self.scan.set_input(self.scan.index[name], each.role is InputRole.READABLE)
        for device in self.io_map.devices:
            if device.kind.driver and (wires := self.io_map.wires_of(device)):
                link = link_to(device, wires, self.hardware)
                outputs = [self._output(wire, link) for wire in wires if not wire.role and wire.name != HEARTBEAT]
                input_pins = InputPins([wire for wire in wires if wire.role], self.scan, readable)
                ports.append(DevicePort(link, input_pins, outputs, wires))
        return ports

    def _output(self, wire: Wire, link: DeviceLink) -> WiredOutput:
        motor = self.world.blades.motors.get(wire.name)
        point = self.box.points[motor[0]] if motor else None
        if isinstance(wire.drive, Aspects):
            return AspectOutput(wire, link, self.latches, self.box, aspect_outputs(self.box)[wire.name])
        if isinstance(wire.drive, Pulse):
            return SolenoidOutput(wire, link, self.latches, point, self.solenoids)
        if isinstance(wire.drive, Servo):
            return ServoOutput(wire, link, self.latches, point)
        return SteadyOutput(wire, link, self.latches, point, self.box)
