"""The processes beside the loop, and what passes between them. Nothing that they do can delay a scan."""
