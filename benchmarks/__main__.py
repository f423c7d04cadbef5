"""Runs the benchmarks that are named, or else all but the long ones."""

import platform
import sys

from benchmarks import faults, kills, link, loop, panel, pins, proof, racks, scale, scan, wires
from benchmarks.mutation import run as mutation

BENCHMARKS = {"scan": scan.measure, "loop": loop.measure, "proof": proof.measure, "panel": panel.measure}
BENCHMARKS |= {"pins": pins.measure, "scale": scale.measure}
ON_REQUEST = {"mutation": mutation.measure, "faults": faults.measure, "kills": kills.measure}
ON_REQUEST |= {"wires": wires.measure, "racks": racks.measure, "link": link.measure}
KNOWN = BENCHMARKS | ON_REQUEST

if unknown := set(sys.argv[1:]) - set(KNOWN):
    sys.exit(f"there is no benchmark {unknown.pop()}; choose from {', '.join(KNOWN)}")
print(f"Python {platform.python_version()} on {platform.machine()}")
for name in sys.argv[1:] or BENCHMARKS:
    for line in KNOWN[name]():
        print(line, flush=True)
