"""The latched relays, kept on disk from one run to the next."""
