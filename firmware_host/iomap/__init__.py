"""This package reads and writes IO maps: the devices in TOML, and the wiring list in CSV."""
