"""A box as one of a line: its link in the real-time loop, over a broker or within one process."""
