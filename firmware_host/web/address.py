"""Where the panel is served, and the token that goes with any address but loopback."""

from __future__ import annotations

import contextlib
import errno
import ipaddress
import os
import re
import secrets
import socket
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

from firmware_host.storage.paths import address_file, state_folder
from firmware_host.web.defaults import LOOPBACK
from interlocking.text.mistakes import BadInput, Place, bad_input

FIRST_PORT, PORTS_TRIED = 8470, 10
TOKEN_VARIABLE = "SEINHUIS_TOKEN"
_TOKEN = re.compile(r"[A-Za-z0-9_-]{12,200}")


class PanelAddress:
    """Holds the listening socket, so that the port is ours before the server starts and while it starts again."""

    def __init__(self, host: str, port: int | None, allow_viewing: bool) -> None:
        self.socket = _listen(host, port)
        bound, self.port = self.socket.getsockname()[:2]
        number = ipaddress.ip_address(bound)
        token = None if number.is_loopback else _token()
        own_names = _own_names()
        names = ["localhost", host.lower()]
        if not number.is_loopback:
            names += own_names
        self.settings: dict[str, object] = {
            "socket": self.socket.fileno(),
            "names": names,
            "loopback": number.is_loopback,
            "token": token,
            "allow_viewing": allow_viewing,
        }
        if number.is_unspecified:
            shown, self._local = own_names[0], LOOPBACK if number.version == 4 else "::1"
        else:
            shown, self._local = f"[{bound}]" if number.version == 6 else bound, bound
        self._origin = f"http://{shown}:{self.port}"
        self._fragment = f"#token={token}" if token else ""
        self._announced: list[Path] = []

    def url(self, path: str = "/") -> str:
        return self._origin + path + self._fragment

    def announce(self, station_file: str, path: str = "/") -> None:
        """Writes down where the panel is, for `seinhuis why`. Without a folder to write in, that needs --port."""
        with contextlib.suppress(OSError):
            self._announced.append(file := address_file(station_file))
            file.parent.mkdir(parents=True, exist_ok=True)
            file.write_text(f"{self._local} {self.port} {path} {os.getpid()}")

    def __enter__(self) -> PanelAddress:
        return self

    def __exit__(self, *_: object) -> None:
        self.socket.close()
        for file in self._announced:
            with contextlib.suppress(OSError):
                if file.read_text().endswith(f" {os.getpid()}"):
                    file.unlink()


def box_path(name: str) -> str:
    """Gives where a box's page is on the port of its line."""
    return f"/box/{name}/"


def check_host(host: str) -> None:
    """Refuses a --host that cannot be this computer.

    Nothing is looked up, since the run is still to come, and the network may then be another.
    """
    try:
        ipaddress.ip_address(host)
    except ValueError:
        if host.lower() not in ("localhost", *_own_names()):
            raise _wrong_host(host) from None


def _own_names() -> list[str]:
    name = socket.gethostname().lower()
    return [name, f"{name.split('.')[0]}.local"]


def _wrong_host(host: str) -> BadInput:
    advice = f"give one of its addresses, {LOOPBACK}, or 0.0.0.0 for all"
    return bad_input(Place("--host"), f'"{host}" is not an address of this computer; {advice}')


def open_browser(url: str) -> None:
    """Opens the page from a process of its own.

    A browser in text mode would otherwise take over the pipes or the terminal.
    """
    quiet = subprocess.DEVNULL
    subprocess.Popen([sys.executable, "-m", "webbrowser", "-t", url], stdin=quiet, stdout=quiet, stderr=quiet)


class RunningPanel(NamedTuple):
    host: str
    port: int
    path: str = "/"


def running_at(station_file: str) -> RunningPanel | None:
    """Gives where the station's panel is, if it runs."""
    try:
        host, port, *path, process = address_file(station_file).read_text().split()  # An older box gives no path.
        os.kill(int(process), 0)  # A box that was killed leaves its file behind, and its port to others.
        return RunningPanel(host, int(port), *path[:1])
    except (OSError, ValueError):
        return None


def _listen(host: str, port: int | None) -> socket.socket:
    """Opens the listening socket. Without a port, it takes the first free one."""
    ports = [*range(FIRST_PORT, FIRST_PORT + PORTS_TRIED), 0] if port is None else [port]
    for each in ports:
        try:
            return socket.create_server((host, each), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
        except (OSError, UnicodeError, TypeError) as error:
            if getattr(error, "errno", None) not in (errno.EADDRINUSE, errno.EACCES):
                raise _wrong_host(host) from None
    raise bad_input(Place("--port"), f"port {port} is in use or not allowed; stop what has it, or choose another")


def stored_token() -> str | None:
    with contextlib.suppress(OSError, ValueError):
        token = os.environ.get(TOKEN_VARIABLE) or (state_folder() / "token").read_text().strip()
        return token if _TOKEN.fullmatch(token) else None
    return None


def _token() -> str:
    """Gives the stored token, or stores a new one, so that a tablet's bookmark goes on working."""
    if token := stored_token():
        return token
    if os.environ.get(TOKEN_VARIABLE):
        raise bad_input(Place(TOKEN_VARIABLE), "a token is 12 to 200 letters, digits, - and _; change it, or unset it")
    token = secrets.token_urlsafe(16)
    with contextlib.suppress(OSError):
        state_folder().mkdir(parents=True, exist_ok=True)
        path = state_folder() / "token"
        path.touch(0o600)
        path.chmod(0o600)
        path.write_text(token)
    return token
