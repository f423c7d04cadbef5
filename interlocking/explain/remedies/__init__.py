"""What is in the way of a relay, and the least that would help. It is found by following the contacts back."""
