"""Running the proof: its time limit, progress and cache, and the gate before real hardware."""
