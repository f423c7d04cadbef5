"""When a bus is written and read."""

from queue import Queue
from types import SimpleNamespace

from firmware_host.buses.bus import BusThread


def started(seconds_to_scan):
    calls = Queue()
    bus = SimpleNamespace(name="bus", write=lambda: calls.put("write"), read=lambda: calls.put("read"), make_safe=list)
    thread = BusThread(bus, lambda: calls.put("asks") or seconds_to_scan)
    thread.start()
    thread.wake()
    assert [calls.get(timeout=30), calls.get(timeout=30)] == ["write", "asks"]
    return thread, calls


def test_a_read_waits_for_the_next_scan_but_is_never_left_out():
    thread, calls = started(3600)
    thread.join(0.05)
    assert calls.empty()
    thread.wake()
    assert [calls.get(timeout=30), calls.get(timeout=30)] == ["read", "write"]
    thread.end()
    thread.join(30)
    assert thread.failures == []


def test_a_bus_that_is_late_is_read_at_once():
    thread, calls = started(-1)
    assert calls.get(timeout=30) == "read"
    thread.end()
