"""A systemd unit, after systemd.service(5)."""

from __future__ import annotations

import re
from collections.abc import Sequence

from firmware_host.loop.timing import PRIORITY
from firmware_host.proof.gate import LIMIT
from interlocking.text.mistakes import Place, bad_input

_UNIT = """\
# Save this as /etc/systemd/system/seinhuis.service, and run: sudo systemctl enable --now seinhuis
[Unit]
Description=Seinhuis: {name}
After=network-online.target
Wants=network-online.target
StartLimitIntervalSec=0

[Service]
Type=notify
User={user}
EnvironmentFile=-/etc/seinhuis.env
# lgpio wants to write in its working folder.
RuntimeDirectory=seinhuis
WorkingDirectory=/run/seinhuis
ExecStart={run}
ExecStopPost={safe}
# The first start of a station includes its proof.
TimeoutStartSec={start_within}
WatchdogSec=2
KillMode=mixed
Restart=always
RestartSec=2
LimitRTPRIO={priority}

[Install]
WantedBy=multi-user.target
"""


def unit_text(name: str, user: str, run: Sequence[str], safe: Sequence[str]) -> str:
    if re.search(r"""["'\\$]""", run[0]) or not run[0].isprintable():
        raise bad_input(
            Place(run[0]), "systemd cannot start a program with such a path; move Seinhuis to a plainer folder"
        )
    if not re.fullmatch(r"\w[\w.-]*", user, re.ASCII):
        raise bad_input(Place("--user"), f'systemd takes no user called "{user}"; name an account of this machine')
    description = "".join(each if each.isprintable() and each != "\\" else " " for each in name).replace("%", "%%")
    return _UNIT.format(
        name=description,
        user=user,
        run=" ".join(map(_quoted, run)),
        safe=" ".join(map(_quoted, safe)),
        start_within=LIMIT // 1000 + 60,
        priority=PRIORITY,
    )


def _quoted(text: str) -> str:
    """Gives a word of a command line as systemd must have it."""
    if re.fullmatch(r"[\w/.:=-]+", text, re.ASCII):
        return text
    doubled = re.sub(r"[%$\\]", r"\g<0>\g<0>", text).replace('"', '\\"')
    return '"' + "".join(each if each.isprintable() else _as_bytes(each) for each in doubled) + '"'


def _as_bytes(character: str) -> str:
    return "".join(f"\\x{byte:02x}" for byte in character.encode(errors="surrogateescape"))
