"""These are the ways to reach a device that several drivers share, each real and emulated."""
