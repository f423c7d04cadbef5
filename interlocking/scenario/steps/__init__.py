"""The steps that every box has. A panel or a kind of equipment brings its own."""
