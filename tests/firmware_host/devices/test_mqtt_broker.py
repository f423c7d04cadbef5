"""The way to connect that the MQTT driver and the link share."""

import pytest

from firmware_host.devices.transports.mqtt_broker import PASSWORD_VARIABLE, Broker


@pytest.mark.parametrize(
    ("user", "fallback", "password", "sent"),
    [
        ("club", None, "secret", ("club", "secret")),
        ("club", "west", "", ("club", "")),
        (None, "west", "secret", ("west", "secret")),
        (None, "west", "", (None, None)),
        (None, None, "secret", (None, None)),
    ],
)
def test_the_password_goes_only_with_a_user(monkeypatch, user, fallback, password, sent):
    monkeypatch.setenv(PASSWORD_VARIABLE, password)
    client = Broker("127.0.0.1", 1, user, tls=False).new_client(fallback)
    assert (client.username, client.password) == sent
