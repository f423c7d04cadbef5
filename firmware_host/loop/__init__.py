"""The scan loop, and all that lies between the circuit and the buses."""
