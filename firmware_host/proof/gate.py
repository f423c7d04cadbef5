"""Before real hardware is driven, the station is proved."""

from __future__ import annotations

import pickle
import subprocess
import sys
from collections.abc import Callable

from firmware_host.proof.cache import cache_verdicts, cached_verdicts, digest_of
from firmware_host.proof.limits import NO_SOLVER, has_solver
from interlocking.box import Box
from interlocking.proof.result import Result, Verdict
from interlocking.text.mistakes import printable

LIMIT = 600_000
LOOK_UP_EVERY = 0.1


def may_drive(box: Box, allow_unsafe: bool, stopping: Callable[[], bool]) -> bool:
    """Proves the box, and tells whether it may drive hardware.

    What falls short of a proof is said on the error stream.
    """
    digest = digest_of(box)
    verdicts = cached_verdicts(digest)
    if not verdicts and not has_solver():
        _say(f"warning: {box.station.name} runs unproved, as {NO_SOLVER}")
        return True
    verdicts = verdicts or _prove_apart(box, digest, stopping)
    if not verdicts:
        return not stopping() and _may_run_unproved(box, allow_unsafe)

    violated = any(each.result is Result.VIOLATED for each in verdicts)
    refused = violated and not allow_unsafe
    for each in verdicts:
        if each.result is not Result.PROVED:
            _say(f"{'' if refused else 'warning: '}{each.name} is {each.result}: {each.sentence}")
    if refused:
        _say('Nothing is driven. "seinhuis prove" shows how it comes about; --allow-unsafe runs it all the same.')
    return not refused


def _may_run_unproved(box: Box, allow_unsafe: bool) -> bool:
    if allow_unsafe:
        _say(f"warning: the proof broke off, so {box.station.name} runs unproved")
    else:
        _say(
            f'The proof of {box.station.name} broke off, perhaps for lack of memory, so nothing is driven. "seinhuis '
            'prove" shows why; "seinhuis run" with --allow-unsafe runs it unproved.'
        )
    return allow_unsafe


def _prove_apart(box: Box, digest: str, stopping: Callable[[], bool]) -> tuple[Verdict, ...]:
    """Proves the box in another process, so that the solver's memory never weighs on the loop.

    It gives no verdicts if that breaks off.
    """
    _say(f"Proving {box.station.name} before its hardware is driven; the result is kept until the station changes.")
    command = [sys.executable, "-P", "-m", "firmware_host.proof.job"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, start_new_session=True) as job:
        question: bytes | None = pickle.dumps((box.source, LIMIT))
        while not stopping():
            try:
                answer = job.communicate(question, timeout=LOOK_UP_EVERY)[0]
            except subprocess.TimeoutExpired:
                question = None
                continue
            proved_digest, verdicts = pickle.loads(answer) if job.returncode == 0 else ("", ())
            if proved_digest != digest:
                return ()
            cache_verdicts(digest, verdicts)
            return tuple(verdicts)
        job.kill()
    return ()


def _say(text: str) -> None:
    print(printable(text), file=sys.stderr, flush=True)
