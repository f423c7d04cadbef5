"""A frame's relays. `wiring` puts them in the order of the scan."""
