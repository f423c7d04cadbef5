"""Leads a visitor through a train's journey, or out of a jam, from the box's present state."""

from interlocking.guide.chores import way_out
from interlocking.guide.journey import Guide
from interlocking.guide.options import Offer, OfferedTrain, starts

__all__ = ["Guide", "Offer", "OfferedTrain", "starts", "way_out"]
