"""This package holds the drivers, the transports that they share, and what the rest of Seinhuis knows of a device."""
