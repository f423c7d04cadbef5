"""This package wires up the drivers' emulated devices: to a machine, to the simulated world, a harness or a rack."""
