"""Relay panels: the controls between the operator and the rules. A further type is one class on `RelayPanel`."""
