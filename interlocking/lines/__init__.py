"""A line of boxes: its file, the link between neighbours, and its scenarios. The shipped lines lie here too."""
