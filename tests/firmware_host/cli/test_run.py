import pytest

from tests.support.boxes import LOOP, station_text
from tests.support.live import eventually
from tests.support.served import served, talk


@pytest.mark.soak
def test_drivers_react_at_once_in_a_scenario_and_take_their_time_after_it(tmp_path):
    async def conversation(connect):
        client = await connect()
        await client.send("step", text="train at 2")
        await client.until(lambda up: "section.WA.occupied" in up)
        for name in ("signal.2.button", "end.4.button"):
            for closed in (True, False):
                await client.send("contact", name=name, closed=closed)
        while "is about to start" not in str(await client.until("picture")):
            assert "section.1T.occupied" not in client.up

    (station := tmp_path / "loop.toml").write_text(station_text(LOOP))
    steps = "train at 2\nroute 2 4\nwait 1s\nexpect section 1T occupied\nawait train 1 at 4\nremove 1\nwait 5s"
    (scenario := tmp_path / "s").write_text(steps)
    with served(station, "--play", scenario, "--speed", 5, "--no-journal") as box:
        assert "has ended" in eventually(
            lambda: next((line for line in box.said if "scenario" in line or "expect" in line), "")
        )
        talk(box, conversation)
