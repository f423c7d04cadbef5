"""A claim about a circuit that helps a proof along. It is proved before it is used, and dropped if that fails."""

from dataclasses import dataclass

from interlocking.circuits.expression import Expr


@dataclass(frozen=True, slots=True)
class Invariant:
    """The claim that after any scan in which `given` conducts, `then` does."""

    given: Expr
    then: Expr
