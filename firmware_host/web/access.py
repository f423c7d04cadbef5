"""Who may see the panel and who may work it."""

from __future__ import annotations

import hmac
import ipaddress
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any
from urllib.parse import urlsplit


@dataclass(frozen=True)
class Access:
    names: tuple[str, ...]
    loopback: bool
    token: str | None
    allow_viewing: bool

    def knows_host(self, header: str) -> bool:
        """Tells whether a Host header names this server.

        A strange name that leads here is a page elsewhere trying to pass for this one.
        """
        try:
            name = urlsplit(f"//{header}").hostname or ""
            return name in self.names or ipaddress.ip_address(name).is_loopback or not self.loopback
        except ValueError:
            return False

    @staticmethod
    def is_own_origin(origin: str | None, host: str) -> bool:
        """Tells whether a request comes from our own page.

        Browsers always say which page opens a socket; other programs need not.
        """
        return origin is None or origin.lower() in (f"http://{host.lower()}", f"https://{host.lower()}")

    def may_operate(self, token: object) -> bool:
        if self.token is None:
            return True
        return isinstance(token, str) and hmac.compare_digest(token.encode(errors="replace"), self.token.encode())

    def may_view(self, token: object) -> bool:
        return self.allow_viewing or self.may_operate(token)


def access_of(settings: Mapping[str, Any]) -> Access:
    return Access(tuple(settings["names"]), settings["loopback"], settings["token"], settings["allow_viewing"])
