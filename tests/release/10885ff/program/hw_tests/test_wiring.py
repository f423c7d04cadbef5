"""For any station. The last two need outputs that are wired back to inputs."""


def test_every_device_answers(bench):
    bench.scan().check()


def test_every_point_runs_both_ways(bench):
    bench.points().check()


def test_no_wire_is_open_stuck_swapped_or_shorted(bench):
    bench.loopback().check()


def test_relays_keep_their_times(bench):
    bench.relays(pick_up="30ms", drop="30ms", bounce="10ms", repeats=1).check()
