"""The drivers against software that is not ours: a pymodbus server, gpiozero's mock pins, and Linux."""

import asyncio
import os
import subprocess
import sys
import threading
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

import pytest
from gpiozero.pins.mock import MockFactory
from pymodbus.server import ModbusSerialServer
from pymodbus.simulator import DataType, SimData, SimDevice

from firmware_host.devices.real_platform import RealPlatform
from firmware_host.devices.transports.header import GpiozeroHeader
from tests.support.boxes import shipped
from tests.support.live import eventually, live
from tests.support.maps import map_of
from tests.support.ptys import cable


@contextmanager
def running_on(folder, rows, device):
    io_map = replace(map_of(folder, rows, devices=f"[devices]\nit = {{ {device} }}"), stale_after=10_000)
    with live(shipped("kruisdorp"), io_map, platform=RealPlatform()) as (running, _):
        yield running.scan


@contextmanager
def modbus_board(port, inputs):
    """Gives a function that reads its coils."""

    async def start():
        bits = [[SimData(0, values=each, datatype=DataType.BITS)] for each in ([False] * 16, inputs)]
        words = [[SimData(0, datatype=DataType.REGISTERS)] for _ in range(2)]
        server = ModbusSerialServer(SimDevice(5, simdata=(*bits, *words)), port=port, baudrate=9600)
        await server.serve_forever(background=True)
        return server

    def call(coroutine):
        return asyncio.run_coroutine_threadsafe(coroutine, loop).result()

    loop = asyncio.new_event_loop()
    (thread := threading.Thread(target=loop.run_forever)).start()
    try:
        server = call(start())
        yield lambda: [pin for pin, on in enumerate(call(server.async_getValues(5, 1, 0, 16))) if on]
        call(server.shutdown())
    finally:
        loop.call_soon_threadsafe(loop.stop)
        thread.join()


def test_modbus_against_a_pymodbus_server(tmp_path):
    rows = "section.1T.clear,it,input 9,high|section.2.clear,it,input 8,high|"
    rows += "signal.2.lamp.red,it,coil 10|signal.2.off,it,coil 1"
    with (
        cable() as (ours, theirs),
        running_on(tmp_path, rows, f'driver = "modbus", port = "{ours}", address = 5') as scan,
    ):
        with modbus_board(theirs, [pin == 9 for pin in range(16)]) as coils:
            eventually(lambda: scan["section.1T.vacant"] and scan["section.2.occupied"] and coils() == [10])
        eventually(lambda: not scan["section.1T.vacant"] and not scan["signal.2.writable"])


def test_gpiozero_works_its_own_mock_pins():
    header = GpiozeroHeader(factory := MockFactory())
    header.claim_output(17, True)
    header.claim_input(18, pull_up=True)
    assert (factory.pin(17).function, factory.pin(17).state, header.get(18)) == ("output", True, True)
    header.set(17, False)
    factory.pin(18).drive_low()
    assert (factory.pin(17).state, header.get(18)) == (False, False)


def test_gpio_and_mcp23017_on_a_real_kernel():
    if not (guest := os.environ.get("SEINHUIS_GUEST")):
        pytest.skip("this needs a guest kernel with gpio-sim and i2c-stub; see docs/devices.md")
    script = Path(__file__).parents[2] / "support" / "in_a_guest.py"
    done = subprocess.run(["bash", guest, sys.executable, script], capture_output=True, text=True)
    assert (done.returncode, done.stdout.split()[-2:]) == (0, ["all", "passed"]), done.stdout + done.stderr
