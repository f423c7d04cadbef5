"""The output engine: what a pin is given for a lamp, an aspect, a servo, a solenoid or the heartbeat.

It knows no circuit and keeps no clock. The loop orders it from relays in each scan; the bench orders it by name.
"""
