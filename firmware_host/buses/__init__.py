"""The devices of an IO map on their buses, as the loop and the bench both read and write them."""
