"""The real machine. Whatever is missing from it is told with the command that mends it."""

from __future__ import annotations

import errno
import os
import time
from typing import Any

from firmware_host.devices.headers import open_header
from firmware_host.devices.interface import PORT_TICK, Device, Header, Missing, SerialPort, SmBus
from firmware_host.devices.serial_line import ANSWER_WITHIN

I2C_TIMEOUT = 0x0702
PASSWORD_VARIABLE = "SEINHUIS_MQTT_PASSWORD"
MQTT_PORTS = {False: 1883, True: 8883}


class RealPlatform:
    def open_header(self, device: Device) -> Header:
        return open_header(device.settings.library, device.settings.chip)

    def open_i2c(self, bus: int) -> SmBus:
        try:
            import fcntl

            from smbus2 import SMBus

            opened = SMBus(bus)
            fcntl.ioctl(opened.fd or 0, I2C_TIMEOUT, ANSWER_WITHIN // 10)  # The kernel's own limit is a second.
            return opened
        except (FileNotFoundError, ImportError):
            advice = 'on a Pi, switch I2C on with "sudo raspi-config nonint do_i2c 0"; elsewhere, add --emulate'
            raise Missing(errno.ENOENT, f"there is no /dev/i2c-{bus}; {advice}") from None
        except PermissionError:
            advice = 'run "sudo adduser $USER i2c" and log in again'
            raise Missing(errno.EACCES, f"/dev/i2c-{bus} may not be used; {advice}") from None

    def open_serial(self, device: Device, stop_bits: int) -> SerialPort:
        import serial

        port, parity = device.settings.port, device.settings.parity[0].upper()
        try:
            opened: SerialPort = serial.Serial(
                port,
                device.baud,
                parity=parity,
                stopbits=stop_bits,
                timeout=PORT_TICK / 1000,
                write_timeout=1,
                exclusive=True,
            )
        except (OSError, ValueError) as error:
            advice = {
                errno.ENOENT: f'there is no {port}; plug it in, and find its name with "ls /dev/serial/by-id"',
                errno.EACCES: f'{port} may not be used; run "sudo adduser $USER dialout" and log in again',
            }.get(getattr(error, "errno", 0), f'{port} cannot be opened ({error}); "fuser -v {port}" shows who has it')
            raise Missing(errno.ENODEV, advice) from None
        return opened

    def open_mqtt(self, device: Device, tells_refusals: bool = False) -> Any:
        from firmware_host.devices.mqtt_client import PromptClient

        settings, client = device.settings, PromptClient(tells_refusals)
        host, _, port = settings.broker.partition(":")
        if settings.username:
            client.username_pw_set(settings.username, os.environ.get(PASSWORD_VARIABLE))
        if settings.tls:
            client.tls_set()
        try:
            client.connect(host, int(port or MQTT_PORTS[settings.tls]))
        except (OSError, ValueError, OverflowError) as error:
            advice = 'check its address, or start one with "sudo apt install mosquitto"'
            raise Missing(errno.ENODEV, f"no broker answers ({error}); {advice}") from None
        return client

    def pause(self, seconds: float) -> None:
        time.sleep(seconds)
