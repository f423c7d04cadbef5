"""A station's logic, in simulated time. Take the mark out to test your own."""

import pytest

pytestmark = pytest.mark.seinhuis("kruisdorp")


@pytest.mark.parametrize("section", ["1T", "1"])
def test_a_vehicle_in_the_route_puts_its_signal_back(station, section):
    station.play("route 2 4\nexpect signal 2 proceed")
    station.play(f"occupy {section}")
    assert station.aspect("2") == "red", station.why("signal 2")
