import pytest

from interlocking.text.durations import parse_duration, show_duration
from interlocking.text.mistakes import BadInput
from interlocking.text.source import decode, read_source

TEXT = "name = 'Café'\nplan = 2\n"


@pytest.mark.parametrize(
    "data",
    [
        *(TEXT.encode(name) for name in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252")),
        TEXT.replace("\n", "\r\n").encode(),
        TEXT.replace("\n", "\r").encode(),
        TEXT.replace(" ", "\u00a0").encode(),
    ],
)
def test_a_file_reads_the_same_however_it_was_saved(data):
    assert decode("f", data).text == TEXT


def test_what_is_no_text_is_named(tmp_path):
    with pytest.raises(BadInput, match="f: is not a text file"):
        decode("f", b"PK\x03\x04\x00\x00")
    with pytest.raises(BadInput, match="cannot be read"):
        read_source(tmp_path)


@pytest.mark.parametrize(("text", "ms"), [("20ms", 20), ("1.5s", 1500), ("1,5 S", 1500), ("2min", 120_000), ("0", 0)])
def test_times_are_read_as_people_write_them(text, ms):
    assert parse_duration(text) == ms
    assert parse_duration(show_duration(ms)) == ms


@pytest.mark.parametrize("text", ["10", "-1s", "s", "1e9s", "1.500ms", "nan"])
def test_an_unclear_time_is_refused(text):
    with pytest.raises(ValueError, match=text):
        parse_duration(text)
