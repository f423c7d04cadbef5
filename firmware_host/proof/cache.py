"""The verdicts of earlier proofs, by a hash of all that they depend on."""

from __future__ import annotations

import contextlib
import hashlib
from pathlib import Path

import platformdirs
from pydantic import TypeAdapter

import interlocking
from interlocking.box import Box
from interlocking.circuit.language import fingerprint
from interlocking.proof.result import Result, Verdict, overall

VERDICTS = TypeAdapter(tuple[Verdict, ...])


def digest_of(box: Box) -> str:
    """Of the circuit, and of the station file and the code that the properties are made from."""
    return digest_with_code(f"{fingerprint(box.circuit)}{box.source.text}")


def digest_with_code(facts: str) -> str:
    digest = hashlib.sha256(facts.encode())
    for path in sorted(Path(interlocking.__file__).parent.rglob("*.py")):
        digest.update(path.read_bytes())
    return digest.hexdigest()


def cache_file(folder: str, digest: str) -> Path:
    return platformdirs.user_cache_path("seinhuis") / folder / f"{digest}.json"


def write_cache(path: Path, content: bytes) -> None:
    """A cache that cannot be written only costs time."""
    with contextlib.suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)


def cached_verdicts(digest: str) -> tuple[Verdict, ...] | None:
    try:
        return VERDICTS.validate_json(cache_file("proofs", digest).read_bytes()) or None
    except (OSError, ValueError):
        return None


def cache_verdicts(digest: str, verdicts: tuple[Verdict, ...]) -> None:
    if overall(verdicts) is not Result.UNDECIDED:
        write_cache(cache_file("proofs", digest), VERDICTS.dump_json(verdicts))
