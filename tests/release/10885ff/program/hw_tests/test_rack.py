"""A rack of real relays. To test one that you have built: pytest --seinhuis-station stick-relay --seinhuis-io MAP."""

import pytest


@pytest.mark.seinhuis("stick-relay")
def test_the_stick_relay_holds_until_its_track_relay_drops(bench):
    bench.set("play.track")
    bench.set("play.button")
    bench.expect("sense.stick")
    bench.set("play.button", False)
    bench.wait("1s")
    assert bench.get("sense.stick")
    bench.set("play.track", False)
    bench.expect("sense.stick", False, within="100ms")


@pytest.mark.seinhuis("point-control")
def test_every_contact_of_the_point_control(bench, tmp_path):
    report = bench.rack()
    report.write(tmp_path / "rack.html")
    report.check()
