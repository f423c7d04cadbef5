"""The public API. Whatever is not named here may change."""

from interlocking.text.mistakes import BadInput
from seinhuis._bench import Bench
from seinhuis._report import Report
from seinhuis._station import Station

__all__ = ["BadInput", "Bench", "Report", "Station"]
