"""Connects to an MQTT broker, for the MQTT driver and for the link between boxes alike."""

from __future__ import annotations

import errno
import os
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from firmware_host.devices.interface import Missing

PASSWORD_VARIABLE = "SEINHUIS_MQTT_PASSWORD"
MQTT_PORTS = {False: 1883, True: 8883}
"""Without TLS, and with it."""
KEEP_ALIVE, RECONNECT_AFTER = 5, 1
"""Seconds, for a connection that is kept up in the background."""
REFUSED = f"the broker refuses us; check the username, and the variable {PASSWORD_VARIABLE}"


@dataclass(frozen=True)
class Broker:
    """Says where a broker is, and as whom we come. The password is only ever in the environment."""

    host: str
    port: int
    user: str | None
    tls: bool
    authority: Path | None = None

    def __str__(self) -> str:
        return f"{self.host}:{self.port}"

    def new_client(self, fallback_user: str | None = None, tells_refusals: bool = False) -> Any:
        """Makes a paho client with our credentials and TLS. Raises OSError if the certificate cannot be read.

        `fallback_user` goes with a password for which no user is named. A refused message is told only in MQTT 5,
        which old brokers lack.
        """
        from firmware_host.devices.transports.mqtt_client import NoDelayClient  # paho is slow to import.

        client, password = NoDelayClient(tells_refusals), os.environ.get(PASSWORD_VARIABLE)
        if self.user:
            client.username_pw_set(self.user, password)
        elif fallback_user and password:
            client.username_pw_set(fallback_user, password)
        if self.tls:
            client.tls_set(str(self.authority) if self.authority else None)
        return client

    def connect(self, tells_refusals: bool = False) -> Any:
        """Gives a client that has begun to connect. The caller runs its loop, and calls this again after a failure."""
        client = self.new_client(tells_refusals=tells_refusals)
        try:
            client.connect(self.host, self.port)
        except (OSError, ValueError, OverflowError) as error:
            advice = 'check its address, or start one with "sudo apt install mosquitto"'
            raise Missing(errno.ENODEV, f"no broker answers ({error}); {advice}") from None
        return client


class KeptConnection:
    """Has paho's own thread connect a client, and connect it again, for as long as it takes.

    Each change of its state is told once, in a sentence.
    """

    def __init__(self, broker: Broker, client: Any, topics: list[str], tell: Callable[[str], None]) -> None:
        self._broker, self._client, self._topics, self._tell = broker, client, topics, tell
        self._state = ""

    def start(self) -> None:
        client = self._client
        client.on_connect, client.on_disconnect = self._connected, self._disconnected
        client.on_connect_fail = self._not_reached
        client.reconnect_delay_set(RECONNECT_AFTER, RECONNECT_AFTER)
        client.connect_async(self._broker.host, self._broker.port, KEEP_ALIVE)
        client.loop_start()

    def _connected(self, client: Any, data: object, flags: object, reason: Any, properties: object) -> None:
        if reason.is_failure:
            self._note(f"refuses us; check the user, and the password in {PASSWORD_VARIABLE}")
        else:
            client.subscribe([(topic, 0) for topic in self._topics])
            self._note("is connected")

    def _not_reached(self, *_: object) -> None:
        check = "its address and its certificate (--ca)" if self._broker.tls else "its address, and that it runs"
        self._note(f"cannot be reached; check {check}")

    def _disconnected(self, *_: object) -> None:
        if not self._state.startswith("refuses"):
            self._note("has closed the connection")

    def _note(self, state: str) -> None:
        if state != self._state:
            self._state = state
            self._tell(f"the broker at {self._broker} {state}")
