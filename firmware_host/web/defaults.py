"""Where the panel is served unless the user says otherwise. It imports nothing, so that help comes at once."""

LOOPBACK = "127.0.0.1"
