"""Leading someone through the levers and instruments of a frame."""
