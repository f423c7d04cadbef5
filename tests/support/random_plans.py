"""Random stations with every kind of track and option."""

import contextlib
import itertools
import random
import re

from interlocking.build import build_box
from interlocking.text.mistakes import BadInput
from interlocking.text.source import Source
from tests.support.boxes import station_text


def random_station(seed):
    rng = random.Random(seed)
    number = itertools.count(1)
    tracks = [[] for _ in range(rng.randint(1, 3))]
    links, signals, sections, overlaps = [], [], [], {}

    def joint(track):
        for form in ("{}>", "<{}"):
            if track and rng.random() < 0.45:
                signals.append(f"s{next(number)}")
                track.append(form.format(signals[-1]))
        sections.append(f"T{next(number)}")
        if len(track) > 1 and track[-1].endswith(">"):
            overlaps[track[-1][:-1]] = sections[-1]
        track.append(f"[{sections[-1]}]")

    for track in tracks:
        joint(track)
    for _ in range(rng.randint(2, 5)):
        for track in tracks:
            joint(track)
        _add_feature(rng, next(number), tracks, links)
    for track in tracks:
        joint(track)

    ends = [rng.choice(["|", f"line:L{next(number)}", f"line:L{next(number)}"]) for _ in range(2 * len(tracks))]
    if rng.random() < 0.4:
        for index in rng.sample(range(len(ends)), 2):
            ends[index] = "join:j"
    rows = [" ".join([ends[2 * row], *track, ends[2 * row + 1]]) for row, track in enumerate(tracks)]
    return station_text("\n".join(rows + links), _options(rng, signals, sections, overlaps))


def _add_feature(rng, name, tracks, links):
    upper, lower = rng.sample(tracks, 2) if len(tracks) > 1 else (tracks[0], None)
    kind = rng.choice(
        ["siding", "derailer", "none"] + ["crossover", "crossover", "scissors", "crossed"] * 2 * bool(lower)
    )
    if kind == "siding":
        upper.append(f"({name}")
        guard = rng.choice(["", f"<d{name} [U{name}]", f"derailer:St{name} [U{name}]"])
        links.append(f"({name} [S{name}] {guard} |")
    elif kind == "derailer":
        upper.append(f"derailer:{name}")
    elif kind == "crossover":
        first, second = rng.choice([(f"{name}A", f"{name}B"), (f"{name}p", f"{name}q")])
        upper.append(f"({first}")
        lower.append(f"{second})")
        links.append(f"({first} {second})")
    elif kind == "scissors":
        upper += [f"({name}A", f"{name}xB)"]
        lower += [f"({name}xA", f"{name}B)"]
        links += [f"({name}A diamond:X{name} {name}B)", f"({name}xA diamond:X{name} {name}xB)"]
    elif kind == "crossed":
        two_machines = f"double-slip:{name}l/{name}r"
        words = [[f"diamond:{name}"] * 2, [f"double-slip:{name}"] * 2, [two_machines] * 2]
        first, second = rng.choice([*words, [f"single-slip:{name}", f"diamond:{name}"]])
        upper += [f"[X{name}]", first]
        lower += [f"[X{name}]", second]


def _options(rng, signals, sections, overlaps):
    dark = [name for name in sections if rng.random() < 0.08]
    lines = [
        f"panel = '{rng.choice(['nx', 'domino'])}'",
        f"signalling = '{rng.choice(['ns1954', 'ns1954', 'three-aspect', 'two-aspect'])}'",
        f"times = {{ cancel = '30s', overlap = '10s', one_cancel_timer = {rng.choice(['true', 'false'])} }}",
    ]
    for name in sections:
        if name in dark:
            lines.append(f"sections.{name}.track_circuit = false")
        elif rng.random() < 0.15:
            lines.append(f"sections.{name}.{rng.choice(['remembers = true', 'speed = 60', 'speed = 80'])}")
    for name in signals:
        if rng.random() < 0.15:
            lines.append(f"signals.{name}.shunt = true")
        elif name in overlaps and overlaps[name] not in dark and rng.random() < 0.3:
            lines.append(f"signals.{name}.overlap = '{overlaps[name]}'")
    return "\n".join(lines)


def equipped_station(seed):
    """Gives a random station with whatever equipment it can take, of a random choice."""
    rng = random.Random(seed)
    text = re.sub(r"(\[T\d+\])", lambda match: match[1] + " crossing:c" * (rng.random() < 0.15), random_station(seed))
    text = re.sub(r"panel = '\w+'", f"panel = '{rng.choice(['nx', 'ar', 'ar', 'domino', 'key-boxes'])}'", text)
    text = text.replace("cancel = '30s',", "cancel = '30s'," + rng.choice(["", "recovery = '20s',"]))
    box = build_box(Source("random.toml", text))
    for addition in _equipment(rng, box):
        with contextlib.suppress(BadInput):
            if rng.random() < 0.5:
                build_box(Source("random.toml", f"{text}\n{addition}"))
                text += f"\n{addition}"
    return text


def _equipment(rng, box):
    plan, routes = box.station.plan, box.table.routes
    yield "extras = ['collars', 'lamp test', 'fault annunciator']"
    yield "remote_control = 'afar'"
    yield "inputs.wish = 'switch'"
    ways = ["direction = 'ours'", "direction = 'theirs'", "direction = 'first-come'", "runs = 'in', remembers = true"]
    for line in plan.lines:
        yield f"lines.{line} = {{ {rng.choice([*ways, ways[-1].replace('in', 'out')])} }}"
    for point in rng.sample(list(plan.points), min(len(plan.points), 2)):
        yield rng.choice([f"locks.{point} = {{}}", f"points.{point} = {{ prefers = 'normal', unless = 'wish' }}"])
    for route in rng.sample(routes, min(len(routes), 5)):
        before = plan.section_before(plan.signals[route.begin])
        yield f"signals.{route.begin}." + rng.choice(
            [
                "block = true",
                "automatic = true",
                "asked_when = 'wish'",
                "stopped_when = 'wish'",
                f"announced_by = '{before}'",
            ]
        )
        name, partner = route.begin, rng.choice(routes).begin
        yield f"signals.{name}.on_sight_when = 'wish'\nsignals.{name}.shares_track_with = '{partner}'"
        yield f"crossings.c = {{ delays = [{{ begin = '{route.begin}', time = '10s' }}] }}"
        yield f"stop_buttons.{name}.begin = '{name}'\nholds.{name} = {{ time = '15s', conductor = true }}"
    yield "crossings.c = {}"


def random_frame(seed):
    """Gives a random plan with the frame that is derived for it, and a neighbour at some of its lines."""
    rng, station = random.Random(seed), build_box(Source("random.toml", random_station(seed))).station
    panel = ("mechanical", "one-row", "two-row", "multi-row")[seed % 4]
    rows = [f'panel = "{panel}"', f"frame.track_circuits = {str(rng.random() < 0.7).lower()}"]
    rows += [f"frame.catches = {str(rng.random() < 0.5).lower()}"]
    rows += [f"signals.{name}.shunt = true" for name, each in station.signals.items() if each.shunt]
    rows += [f"sections.{name}.track_circuit = false" for name in station.sections if rng.random() < 0.1]
    lines = [name for name in station.plan.lines if rng.random() < 0.6]
    rows += [f"frame.consent = {lines[::2]}", *(f'blocks.{name}.line_out = "{name}"' for name in lines[1::2])]
    return station_text(random_station(seed).split("'''")[1].strip(), "\n".join(rows))
