"""A frame as it is drawn: its levers, their plates, and the block instrument."""
