"""What helps when a frame refuses something, in the words of its levers and windows."""
