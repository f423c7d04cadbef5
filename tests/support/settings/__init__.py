"""Whether the scenarios of a station notice a change to each of its settings."""
