"""Lever frames and block instruments: their locking, and the relays that stand for bars, rods and windows."""
