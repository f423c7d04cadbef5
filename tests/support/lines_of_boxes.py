"""Lines of two boxes from a few lines of text."""

from functools import cache

from interlocking.lines.reader import load_line_of_boxes
from interlocking.lines.reader import load_line_of_boxes as load_railway
from interlocking.lines.rig import LineOfBoxesRig
from interlocking.lines.scenarios import read_line_scenario
from interlocking.station.files import SHIPPED_LINES
from interlocking.text.source import Source
from tests.support.boxes import station_text

PLAN = """\
line:west [WA] 2> [1T] (1 <3 [1] 4> [7T] 7) <8 [EA] line:east
                       (1 <5 [2] 6>      7)"""

_shipped_line = cache(load_railway)


def write_line(folder, east, west, top=""):
    """Writes a line in which box a's east meets box b's west. Each is given as the inside of its table."""
    for name, line in (("a", f"east = {{ {east} }}"), ("b", f"west = {{ {west} }}")):
        (folder / f"{name}.toml").write_text(
            station_text(PLAN, f'[times]\ncancel = "20s"\ndirection = "1s"\n[lines]\n{line}')
        )
    text = f'name = "Test"\n{top}\njoins = [{{ a = "east", b = "west" }}]\n[boxes]\na = "a.toml"\nb = "b.toml"'
    (path := folder / "line.toml").write_text(text)
    return path


def rig_on(path):
    """Gives a line that is ready. The boxes of a shipped one are built once, so they must not be changed."""
    rig = LineOfBoxesRig(_shipped_line(path) if path.is_relative_to(SHIPPED_LINES) else load_line_of_boxes(path))
    rig.get_ready()
    return rig


def play(rig, text):
    assert read_line_scenario(rig.line_of_boxes, Source("test", text)).play(rig) is None
    return rig
