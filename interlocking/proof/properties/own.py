"""The properties that a station states for itself."""

from interlocking.circuits.expression import ALWAYS, NEVER
from interlocking.proof.properties.watch import Watch


def own_properties_hold(watch: Watch) -> None:
    for own in watch.station.properties:
        parts = {"when": own.when, "always": own.always, "never": own.never}
        words = ", ".join(f"{key} {formula.text}" for key, formula in parts.items() if formula)
        when = own.when.expr if own.when else ALWAYS
        broken = (~own.always.expr if own.always else NEVER) | (own.never.expr if own.never else NEVER)
        name = f"own-{own.name}" if any(each.name == own.name for each in watch.properties) else own.name
        claim = watch.claim(name, words[0].upper() + words[1:], when)
        watch.forbid(claim, when & broken, f'the station\'s property "{own.name}" does not hold', own=True)
