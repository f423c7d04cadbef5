"""Shows that the proof can fail: single contacts are bridged or dropped, and the proof is run again."""
