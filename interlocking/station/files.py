"""Finding the file of a station or a line, and its scenarios."""

from pathlib import Path

from interlocking.text.mistakes import BadInput, Place, bad_input, suggest
from interlocking.text.source import Source, read_source

SHIPPED = Path(__file__).parent.parent / "stations"
STATION_FILE = "station.toml"
SHIPPED_LINES, LINE_FILE = SHIPPED.with_name("lines"), "line.toml"
SCENARIO_FOLDER = "scenarios"
SCENARIO_SUFFIX = ".scenario"


def shipped_names(shipped: Path, file_name: str) -> list[str]:
    return sorted(path.parent.name for path in shipped.glob(f"*/{file_name}"))


def find_file(name: str, file_name: str, shipped: Path, what: str) -> Path:
    """Finds a user's file or a shipped one.

    `name` is a file, a folder that holds `file_name`, or the name of such a folder in `shipped`.
    """
    try:
        for path in (Path(name), Path(name) / file_name):
            if path.exists() and not path.is_dir():
                return path
    except OSError as error:
        raise bad_input(Place(name), f"cannot be read ({error.strerror}); check the name and folder") from None
    known = shipped_names(shipped, file_name)
    if name.lower() in known:
        return shipped / name.lower() / file_name
    raise bad_input(Place(name), f"there is no such file, and no shipped {what} of that name; {suggest(name, known)}")


def find_station(name: str) -> Path:
    if find_line_file(name):
        raise bad_input(Place(name), "this is a line of boxes, and a station is needed here; name one of its stations")
    return find_file(name, STATION_FILE, SHIPPED, "station")


def scenarios_in(folder: Path) -> list[Path]:
    return sorted(folder.glob(f"*{SCENARIO_SUFFIX}"))


def find_line_file(name: str) -> Path | None:
    """Finds the file of a line of boxes. Gives None if it is something else, such as a station."""
    try:
        path = find_file(name, LINE_FILE, SHIPPED_LINES, "line")
        if path != Path(name):
            return None if (Path(name) / STATION_FILE).exists() else path
        return path if path.is_file() and _lists_boxes(read_source(path)) else None
    except BadInput:
        return None


def _lists_boxes(source: Source) -> bool:
    """Gives whether a file is that of a line of boxes. Most stations lack the word, and are spared the parsing."""
    from interlocking.text.toml_file import TomlFile

    return "boxes" in source.text.lower() and TomlFile(source).has("boxes")
