"""The signalman at a frame, and the world around it."""
