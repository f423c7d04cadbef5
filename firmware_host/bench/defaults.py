"""The bench's defaults, which the commands and the API share. It imports nothing, so that help comes at once."""

LOOPBACK_WITHIN = "100ms"
PICK_UP, DROP, BOUNCE, REPEATS = "30ms", "30ms", "10ms", 5
RACK_WITHIN, RACK_LOOK, RACK_SEARCH = "250ms", "500ms", "10min"
TOLERANCE_PERCENT, STOP_AFTER = 10, 3
