"""A user's program. It uses every public name, with each method, attribute and argument, and both fixtures."""

from pathlib import Path

import pytest

import seinhuis
from seinhuis import BadInput, Bench, Report, Station

CLUB = Path(__file__).parent.parent


def test_the_names():
    assert {"BadInput", "Bench", "Report", "Station"} <= set(seinhuis.__all__)


def test_a_station():
    station = Station(station=CLUB / "new", io=CLUB / "maps" / "plain")
    station.play(steps="route 2 6\nwait 10s")
    assert station.aspect(signal=2) == "yellow"
    assert station.aspect("8") == "red"
    assert station.is_on(contact="point.1.lies_reverse") is True
    assert station.is_on("point.1.free") is False
    assert "2-6" in station.why(question="point 1")
    with pytest.raises(AssertionError):
        station.play("expect signal 2 stop")


def test_a_mistake():
    with pytest.raises(BadInput, match="nowhere"):
        Station("nowhere")


def test_pins_by_hand():
    bench = Bench(station=CLUB / "new", io=CLUB / "maps" / "harness", emulate=True)
    bench.set(output="signal.2.lamp.green", state="on")
    bench.expect(name="sense.signal.2.lamp.green", on="on", within="50ms")
    bench.set("signal.2.lamp.green", False)
    bench.wait(time="100ms")
    assert bench.get(name="sense.signal.2.lamp.green") is False
    with pytest.raises(AssertionError):
        bench.expect("sense.signal.2.lamp.green", True)
    bench.close()


def test_the_wiring_and_its_report(tmp_path):
    with Bench("kruisdorp") as bench:
        assert bench.scan().passed
        report = bench.relays("signal.2.lamp.red", pick_up="40ms", drop="40ms", bounce="10ms", repeats=1)
        assert report.passed
        assert bench.points(1, "7").passed
        assert bench.play(steps="route 2 4\nexpect signal 2 proceed", name="mine").passed
    with Bench("kruisdorp", io="kruisdorp", emulate=True) as bench:
        report = bench.scan()
    assert isinstance(report, Report)
    assert set(report.results.values()) == {"pass"}
    assert "Kruisdorp" in str(report)
    report.check()
    files = [tmp_path / f"report.{form}" for form in ("html", "xml", "vcd", "txt")]
    report.write(*files)
    assert all(file.stat().st_size for file in files)


def test_a_loopback():
    with Bench(CLUB / "new", io=CLUB / "maps" / "harness", emulate=True) as bench:
        assert bench.loopback(within="100ms").passed


def test_a_rack():
    with Bench(CLUB / "rack", io=CLUB / "rack" / "io", emulate=True) as bench:
        assert bench.rack("start", within="250ms", look="500ms", tolerance=10, search="0", stop_after=1).passed
    with Bench("stick-relay") as bench:
        report = bench.rack(within="10ms")
    assert not report.passed
    assert "fail" in report.results.values()
    with pytest.raises(AssertionError):
        report.check()


def test_the_station_fixture(station):
    assert isinstance(station, Station)
    station.play("route 2 4\nexpect signal 2 proceed")


def test_the_bench_fixture(bench):
    assert isinstance(bench, Bench)
    bench.scan().check()


@pytest.mark.seinhuis(station="ijmuiden", io="ijmuiden")
def test_the_mark(station):
    assert station.is_on("lock.3.released") is False
