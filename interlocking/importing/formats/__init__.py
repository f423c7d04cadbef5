"""One reader for each format. Each fills an `ImportedLayout`."""
