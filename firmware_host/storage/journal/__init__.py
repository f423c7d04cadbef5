"""The journal of each run, and its replay."""
