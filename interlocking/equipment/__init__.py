"""What a station may have beyond its track, signals and points. Each kind is one package."""
