import tomllib

from interlocking.text.toml_places import locate, string_offsets

TEXT = '''\
a = "x # [" # a comment with = and "
"b c".'d' = [1, { e = """q"""" }, [ 'z', ], # more
]
when = 1979-05-27 07:32:00
[t]
u = \'\'\'
raw\'\'\'
[[r]]
v = true
[[r]]
v = "a\\tb\\u00e9c"
[r.w]
x = 5
'''


def test_every_value_is_found_where_it_stands():
    assert tomllib.loads(TEXT)
    found = {path: TEXT[offsets.value :][:3] for path, offsets in locate(TEXT).items()}
    assert found["a",] == '"x '
    assert found["b c", "d", 1, "e"] == '"""'
    assert found["b c", "d", 2, 0] == "'z'"
    assert found["r", 0, "v"] == "tru"
    assert found["r", 1, "w", "x"] == "5\n"


def test_characters_of_a_string_are_traced_through_escapes():
    places = locate(TEXT)
    assert [TEXT[at] for at in string_offsets(TEXT, places["t", "u"].value)] == list("raw'")
    assert [TEXT[at] for at in string_offsets(TEXT, places["r", 1, "v"].value)] == list('a\\b\\c"')
