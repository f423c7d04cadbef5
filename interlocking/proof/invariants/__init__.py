"""The invariants that tie a box's relays to those of the properties. Each is proved before it is used."""
