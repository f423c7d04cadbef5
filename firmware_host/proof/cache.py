"""The verdicts of earlier proofs, by a hash of all that they depend on."""

from __future__ import annotations

import contextlib
import hashlib
from pathlib import Path

import platformdirs
from pydantic import TypeAdapter

import interlocking
from interlocking.box import Box
from interlocking.circuits.language import fingerprint
from interlocking.proof.result import Result, Verdict, overall

VERDICTS = TypeAdapter(tuple[Verdict, ...])


def digest_of(box: Box) -> str:
    """Gives a hash of the circuit, and of the station file and the code that the properties are made from."""
    return digest_with_code(f"{fingerprint(box.circuit)}{box.source.text}")


def digest_with_code(facts: str) -> str:
    """Gives a hash of the facts and of all the logic's source, so that a new release finds no old result."""
    digest = hashlib.sha256(facts.encode())
    for path in sorted(Path(interlocking.__file__).parent.rglob("*.py")):
        digest.update(path.read_bytes())
    return digest.hexdigest()


def cache_file(folder: str, digest: str) -> Path:
    return platformdirs.user_cache_path("seinhuis") / folder / f"{digest}.json"


def write_cache(path: Path, content: bytes) -> None:
    """Writes a file if it can. A cache that cannot be written only costs time."""
    with contextlib.suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)


def cached_verdicts(digest: str) -> tuple[Verdict, ...] | None:
    try:
        return VERDICTS.validate_json(cache_file("proofs", digest).read_bytes()) or None
    except (OSError, ValueError):
        return None


def cache_verdicts(digest: str, verdicts: tuple[Verdict, ...]) -> None:
    """Keeps the verdicts, unless more time might yet decide them."""
    if overall(verdicts) is not Result.UNDECIDED:
        write_cache(cache_file("proofs", digest), VERDICTS.dump_json(verdicts))
