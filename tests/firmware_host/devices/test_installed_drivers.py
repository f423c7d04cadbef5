"""Drivers from other people's packages. The first is the example of docs/writing-a-driver.md."""

import os
import re
import shlex
import socketserver
import subprocess
import sys
import threading
import tomllib
import zipfile
from contextlib import contextmanager
from pathlib import Path

import pytest

from firmware_host.devices import registry
from firmware_host.devices.real_platform import RealPlatform
from firmware_host.emulation.scenarios import play_simulated
from firmware_host.iomap.bus_time import bus_times
from interlocking.scenario.reader import read_scenario
from interlocking.text.mistakes import BadInput
from interlocking.text.source import Source
from tests.support.boxes import play, shipped
from tests.support.live import eventually, live
from tests.support.maps import DEVICES, map_of, rig_of, wire_of, write_map
from tests.support.ptys import port_with

ROOT = Path(__file__).parents[3]
RECIPE = (ROOT / "docs" / "writing-a-driver.md").read_text()


def blocks(language):
    return re.findall(rf"```{language}\n(.*?)```", RECIPE, re.DOTALL)


PYPROJECT, MAP = blocks("toml")
[NETBOX] = blocks("python")
ROWS = "section.1T.clear,it,0|signal.2.off,it,1"


def files_of_package(name, entry_points, source):
    module = name.replace("-", "_")
    info = f"{module}-1.0.dist-info"
    groups = (f"[{group}]\n" + "".join(f"{k} = {v}\n" for k, v in each.items()) for group, each in entry_points.items())
    return {
        f"{module}.py": source,
        f"{info}/METADATA": f"Metadata-Version: 2.1\nName: {name}\nVersion: 1.0\n",
        f"{info}/WHEEL": "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n",
        f"{info}/entry_points.txt": "".join(groups),
        f"{info}/RECORD": "",
    }


def run_python(*arguments, path, cwd=None):
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(map(str, [ROOT, *path]))}
    done = subprocess.run([sys.executable, *arguments], env=environment, cwd=cwd, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def test_the_recipes_package_is_installed_checked_tested_and_run(tmp_path):
    """The wheel is packed here, as a build backend would have to come from the network."""
    project, wheel = tomllib.loads(PYPROJECT)["project"], tmp_path / "seinhuis_netbox-1.0-py3-none-any.whl"
    with zipfile.ZipFile(wheel, "w") as archive:
        for name, text in files_of_package(project["name"], project["entry-points"], NETBOX).items():
            archive.writestr(name, text)
    site = tmp_path / "site"
    run_python("-m", "pip", "--isolated", "install", "--no-index", "--target", site, wheel, path=[])
    (tmp_path / "io").mkdir()
    (tmp_path / "io" / "io.toml").write_text(MAP)
    (tmp_path / "io" / "wiring.csv").write_text(blocks("csv")[0])

    check, test, run = (shlex.split(line)[1:] for line in blocks("sh")[0].splitlines())
    checked, tested, ran = (
        run_python("-m", "firmware_host", *command, path=[site], cwd=tmp_path)
        for command in (check, test, [*run, "--port", "0"])
    )
    assert checked.endswith("IO map: 1 input and 1 output on 1 device\n")
    assert re.search(r"\b[1-9][0-9]* passed", tested)
    assert "on emulated hardware" in ran
    assert "has failed" not in ran


@pytest.fixture
def install(tmp_path, monkeypatch):
    """Lays a package out as pip does, for this process alone."""
    modules = []

    def install(source, driver="netbox", package="their-package"):
        module = package.replace("-", "_")
        for name, text in files_of_package(package, {registry.GROUP: {driver: f"{module}:KIND"}}, source).items():
            (tmp_path / package / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / package / name).write_text(text)
        monkeypatch.syspath_prepend(tmp_path / package)
        modules.append(module)
        registry._installed.cache_clear()

    yield install
    registry._installed.cache_clear()
    for module in modules:
        sys.modules.pop(module, None)


def mistake_in(folder, keys):
    with pytest.raises(BadInput) as raised:
        map_of(folder, "", devices=f"[devices]\nit = {{ {keys} }}")
    [mistake] = raised.value.mistakes
    return mistake.text


def works_and_fails_safe(rig):
    play(rig, "route 2 4; wait 1s; expect signal 2 proceed")
    assert rig.platform.is_on(wire_of(rig, "signal.2.off"))
    rig.platform.devices["it"].connected = False
    play(rig, "wait 1s; expect signal 2 stop")
    return rig.controller.notes[0]


def test_a_driver_with_its_own_transport_works_emulated(tmp_path, install):
    install(NETBOX)
    note = works_and_fails_safe(rig_of(tmp_path, ROWS, 'it = { driver = "netbox", host = "127.0.0.1" }'))
    assert note.startswith("it (netbox at 127.0.0.1) has failed: its connection has failed (timed out)")


@contextmanager
def netbox_on_loopback(heard):
    """Its pin 0 is low."""

    class Handler(socketserver.StreamRequestHandler):
        def handle(self):
            while request := self.rfile.read(2):
                heard.append(request)
                self.wfile.write(b"\xfe")

    with socketserver.ThreadingTCPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        try:
            yield server.server_address[1]
        finally:
            server.shutdown()


def test_a_driver_with_its_own_transport_works_for_real(tmp_path, install):
    install(NETBOX)
    heard = []
    with netbox_on_loopback(heard) as port:
        devices = f'[devices]\nit = {{ driver = "netbox", host = "127.0.0.1", port = {port} }}'
        io_map = map_of(tmp_path, "section.1T.clear,it,0|signal.2.lamp.red,it,1", devices=devices)
        with live(shipped("kruisdorp"), io_map, platform=RealPlatform()) as (running, _):
            eventually(lambda: running.scan["section.1T.vacant"] and heard[-1] == b"\x02\x02")
    assert heard[0] == b"\x02\x00", "the lamp is first an output that is off"


ON_A_SHARED_TRANSPORT = """
from seinhuis.drivers import *

class Latch:
    def __init__(self, hardware, device, setup):
        self.hardware, self.device, self.setup = hardware, device, setup
    def start(self, held):
        self.write(self.setup.safe)
        return self.setup.safe
    def write(self, values):
        self.byte = sum(value << pin for pin, value in values.items())
        self.read()
    def read(self):
        with self.device.transport.connection(self.hardware) as connection:
            return Reading(self.exchange(connection))

class OnI2c(Latch):
    def exchange(self, bus):
        bus.write_byte(self.device.address, self.byte)
        return bus.read_byte(self.device.address)

class OnSerial(Latch):
    def exchange(self, line):
        line.send(bytes([self.byte]))
        for answer in line.listen(1):
            return answer[0]
        raise Silent("it does not answer; plug it in")

class Emulated(EmulatedDevice):
    def receive(self, data):
        self.outputs["1"] = data[0] >> 1 & 1
    def send(self, length):
        return [int(self.inputs.get("0", False))]
    def hear(self, data):
        self.receive(data)
        return bytes(self.send(1))

KIND = DeviceKind(name="latch", pins=("A", "B"), emulation=lambda device: Emulated(), %s)
"""
ON_I2C = ON_A_SHARED_TRANSPORT % "settings=I2cSettings, transport=I2cTransport, driver=OnI2c, addresses=[0x20, 0x21]"
ON_SERIAL = ON_A_SHARED_TRANSPORT % "settings=SerialSettings, transport=SerialTransport, driver=OnSerial"


def test_a_driver_shares_an_i2c_bus_and_its_switches_with_shipped_ones(tmp_path, install):
    install(ON_I2C, "latch")
    devices = 'sw = { driver = "tca9548a" }\nit = { driver = "latch", address = 0x21, behind = "sw", channel = 3 }'
    note = works_and_fails_safe(rig_of(tmp_path, ROWS, devices))
    assert note.startswith("it (latch at 0x21 on i2c-1, channel 3 of sw) has failed")
    with pytest.raises(BadInput, match="clashes with left"):
        map_of(tmp_path, "", devices=DEVICES + 'it = { driver = "latch" }')


def test_a_driver_works_on_the_shipped_serial_transport(tmp_path, install):
    install(ON_SERIAL, "latch")
    note = works_and_fails_safe(rig_of(tmp_path, ROWS, 'it = { driver = "latch", port = "x" }'))
    assert note == "it (latch on x) has failed: it does not answer; plug it in"
    with port_with(lambda data: b"\x00") as [port]:
        io_map = map_of(tmp_path, ROWS, devices=f'[devices]\nit = {{ driver = "latch", port = "{port}" }}')
        with live(shipped("kruisdorp"), io_map, platform=RealPlatform()) as (running, _):
            eventually(lambda: running.scan["section.1T.vacant"])


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ('driver = "netbox"', 'the key "host" is missing; add it'),
        ('driver = "netbox", host = "x", port = 0', "it needs a port from 1 to 65535"),
        ('driver = "netbox", host = "x", bus = 1', 'nothing reads the key "bus"; choose from driver, host, port'),
        ('driver = "netbx"', 'there is no driver "netbx"; did you mean "netbox"?'),
    ],
)
def test_a_mistake_in_its_settings_is_named(tmp_path, install, keys, message):
    install(NETBOX)
    assert mistake_in(tmp_path, keys) == message


@pytest.mark.parametrize(
    ("source", "reason"),
    [
        ("import its_library", "ModuleNotFoundError: No module named 'its_library'"),
        ("def (", "SyntaxError"),
        ("raise SystemExit('not on\\na Pi')", "SystemExit: not on a Pi"),
        ("", "has no attribute 'KIND'"),
        ("KIND = {}", "their_package:KIND is no DeviceKind"),
        (NETBOX.replace('name="netbox"', 'name="mqtt"'), 'is named "mqtt", and not "netbox"'),
        (NETBOX.replace("settings=NetboxSettings", "settings=dict"), "no subclass of DeviceSettings"),
        (NETBOX.replace("host: str", "host: socket.socket"), "PydanticSchemaGenerationError"),
        (NETBOX.replace("transport=NetboxTransport", "transport=dict"), "no subclass of Transport"),
        (NETBOX.replace("def open", "def connect"), "its transport has no method open"),
        (NETBOX.replace("def read", "def poll"), "its driver has no method read"),
        (NETBOX.replace("lambda device: EmulatedNetbox()", "None"), "its emulation is no class or function"),
        (NETBOX.replace("    pins=", "    # "), "neither pins nor named_pin"),
        (NETBOX.replace("    pins=", "    pins=range(8)  # "), "its pins must be names"),
        (NETBOX.replace("lambda device: EmulatedNetbox()", "EmulatedNetbox"), "its emulation must take device"),
        (ON_I2C.replace('"latch"', '"netbox"').replace("[0x20, 0x21]", "[]"), "it has no addresses"),
    ],
    ids=lambda text: text[:20] if "\n" not in text else "",
)
def test_a_broken_driver_gets_one_message_and_breaks_no_other_map(tmp_path, install, source, reason):
    install(source)
    message = mistake_in(tmp_path, 'driver = "netbox", host = "x"')
    assert message.startswith('the driver "netbox" of the package their-package cannot be used (')
    assert reason in message
    assert map_of(tmp_path, "signal.2.off,left,0").warnings == ()
    assert mistake_in(tmp_path, 'driver = "gpio", bus = 1') == "a gpio device has no bus; remove it"


@pytest.mark.parametrize(
    ("sound", "faulty", "words"),
    [
        ("return answer[0]", "return answer[5]", r"IndexError: index out of range, at their_package.py:\d+"),
        ("self.setup.safe", "self.setup.save", r"AttributeError: .*, at their_package.py:\d+"),
        ("= hardware, device, setup", "= hardware, device", r"ValueError: .*, at their_package.py:\d+"),
        ("return values", "return", "start gives NoneType"),
        ("return Reading(", "return (", "read gives no Reading"),
    ],
)
def test_a_bug_in_a_driver_fails_its_device_and_is_named_with_the_scenario(tmp_path, install, sound, faulty, words):
    install(NETBOX.replace(sound, faulty))
    io_map = map_of(tmp_path, ROWS, devices='[devices]\nit = { driver = "netbox", host = "127.0.0.1" }')
    scenario = read_scenario(shipped("kruisdorp"), Source("x", "route 2 4\nwait 1s\nexpect signal 2 proceed"))
    said = play_simulated(scenario, io_map).reasons[-1]
    assert re.search(rf"it \(netbox.* has failed: its driver went wrong \({words}.*the package their-package", said)


def test_a_driver_that_does_not_count_its_bits_is_given_no_time_on_the_wire(tmp_path, install):
    install(ON_SERIAL, "latch")
    assert bus_times(map_of(tmp_path, ROWS, devices='[devices]\nit = { driver = "latch", port = "x" }')) == {}


def test_a_driver_in_two_packages_is_refused(tmp_path, install):
    install(NETBOX, package="one")
    install(NETBOX, package="other")
    assert mistake_in(tmp_path, 'driver = "netbox", host = "x"').startswith("the packages one and other each have")


def test_a_shipped_driver_cannot_be_replaced(tmp_path, install):
    install("raise AssertionError", "mcp23017")
    two = DEVICES + 'right = { driver = "mcp23017", address = 0x21 }'
    [warning] = map_of(tmp_path, "signal.2.off,left,0", devices=two).warnings
    assert 'the driver "mcp23017" of the package their-package is not used' in warning.text
    assert map_of(tmp_path, "", devices='[devices]\npi = { driver = "gpio" }').warnings == ()


def test_each_shipped_driver_is_found_under_its_own_name():
    assert [registry.find_kind(name).name for name in registry._shipped_modules()] == [*registry._shipped_modules()]


def test_a_map_loads_only_the_drivers_that_it_names_and_none_of_their_libraries(tmp_path):
    devices = '[devices]\na = { driver = "mqtt", broker = "x" }\nb = { driver = "modbus", port = "x" }'
    script = f"""if True:
        import sys
        from firmware_host.iomap.reader import load_io_map
        from interlocking.build import load_box
        load_io_map(load_box("kruisdorp"), {write_map(tmp_path, "", devices)!r})
        print(*sys.modules)"""
    loaded = run_python("-c", script, path=[]).split()
    assert {name.split(".")[3] for name in loaded if ".devices.drivers." in name} == {"mqtt", "modbus"}
    assert not {"paho", "pymodbus", "serial", "smbus2", "gpiozero"} & set(loaded)
