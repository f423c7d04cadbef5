"""What an operator may try in vain, as the rules describe it for the explanations."""

from __future__ import annotations

from dataclasses import dataclass

from interlocking.circuits.expression import Contact, Expr


@dataclass(frozen=True)
class Wish:
    """What an operator wants, such as `Wish("point", "1", "reverse")`. It can be asked at any time what hinders it."""

    kind: str
    name: str
    way: str = ""


@dataclass(frozen=True)
class Attempt:
    """Something that the operator may try in vain. It explains a refusal, and has no part in making one."""

    trigger: Contact
    needs: Expr
    """Conducts after the scan in which the trigger picks up, unless the attempt has failed."""
    subject: str
    failure: str
    advice: str = ""
    """Is said in place of the causes."""
    used_up: bool = False
    """Success may undo what it needs, so it is enough if that held before the scan."""
    wish: Wish | None = None
    """What was wanted. By default that is only for `needs` to conduct."""
