import pytest
from hypothesis import given
from hypothesis import strategies as st

from interlocking.plan.model import Position
from interlocking.text.mistakes import BadInput
from tests.support.boxes import LOOP, box_of, mistakes_of, routes_of, warnings_of


def ways(plan, rest=""):
    return {name: (" ".join(route.sections), dict(route.points)) for name, route in routes_of(plan, rest).items()}


def crossed(upper, lower):
    return ways(f"line:a [A] 1> [X] {upper} [B] line:b\nline:c [C] 2> [X] {lower} [D] line:d")


def test_spacing_and_comments_mean_nothing():
    tight = "line:west[WA]2>[1T](1<3[1]4>[ 7T ]7)<8[EA]LINE:east # main\n\n\t(1<5[2]6>7)"
    assert ways(tight) == ways(LOOP)


def test_a_diamond_only_leads_straight_across():
    assert crossed("diamond:x", "diamond:x") == {"1-b": ("X B", {}), "2-d": ("X D", {})}


def test_a_single_slip_turns_from_the_row_that_names_it():
    assert crossed("diamond:9", "single-slip:9") == {
        "1-b": ("X B", {"9": "normal"}),
        "2-b": ("X B", {"9": "reverse"}),
        "2-d": ("X D", {"9": "normal"}),
    }


def test_a_double_slip_has_one_machine_or_two():
    assert crossed("double-slip:9", "double-slip:9")["1-d"] == ("X D", {"9": "reverse"})
    assert {name: points for name, (_, points) in crossed("double-slip:9/11", "double-slip:9/11").items()} == {
        "1-b": {"9": "normal", "11": "normal"},
        "1-d": {"9": "normal", "11": "reverse"},
        "2-b": {"9": "reverse", "11": "normal"},
        "2-d": {"9": "reverse", "11": "reverse"},
    }


def test_a_derailer_must_be_off_the_rail():
    assert ways("line:a [A] 1> [B] derailer:St3 [C] |") == {"1-C": ("B C", {"St3": "reverse"})}


def test_only_a_pair_a_and_b_is_coupled():
    plan = "line:a [A] 1> [B] ({} [E] line:b\n({} {})\nline:c [C] {}) [D] line:d"
    assert ways(plan.format("3A", "3A", "3B", "3B"))["1-d"] == ("B C D", {"3": "reverse"})
    assert ways(plan.format("3A", "3A", "5B", "5B"))["1-d"][1] == {"3A": "reverse", "5B": "reverse"}


def test_an_oval_closes_through_its_join():
    assert ways("join:o [A] 1> [B] 2> [C] 3> join:o") == {"1-2": ("B", {}), "2-3": ("C", {}), "3-1": ("A", {})}
    assert ways("join:o [A] 1> [B] [C] join:o") == {"1-1": ("B C A", {})}


def test_a_reversing_loop_brings_the_train_back():
    plan = "line:w [A] 1> [P] (7 [L] 2> join:r\n(7 <3 [M] join:r"
    assert ways(plan) == {
        "1-2": ("P L", {"7": "normal"}),
        "2-3": ("M", {}),
        "3-w": ("P A", {"7": "reverse"}),
    }
    assert "needs point 7 reverse and then point 7 normal" in warnings_of(plan)


def test_a_signal_stands_at_the_joint_that_follows_it():
    plan = "line:w [A] 1> (7 [B] |\n(7 [C] |"
    assert ways(plan) == {"1-B": ("B", {})}
    assert 'signal 1 stands at the next joint, beyond "(7"' in warnings_of(plan)


@pytest.mark.parametrize("mark", ["crossing:x", "treadle:x"])
def test_a_signal_that_slips_past_a_crossing_or_treadle_is_warned_of(mark):
    assert f'3:12: warning: signal 2 stands at the next joint, beyond "{mark}"' in warnings_of(
        f"line:w [A] 2> {mark} [B] line:e"
    )
    assert warnings_of(f"line:w [A] 2> [B] {mark} line:e") == warnings_of(f"line:w [A] {mark} 2> [B] line:e") == ""


def test_a_signal_may_stand_at_a_row_end():
    assert ways("line:w 1> [A] 2> line:e") == {"1-2": ("A", {}), "2-e": ("", {})}


def test_left_and_right_follow_from_the_order_of_rows():
    below = box_of().station.plan
    above = box_of("\n".join(reversed(LOOP.splitlines()))).station.plan
    assert [below.hand(point, Position.REVERSE) for point in "17"] == ["right", "left"]
    assert [above.hand(point, Position.REVERSE) for point in "17"] == ["left", "right"]


@pytest.mark.parametrize(
    ("plan", "message"),
    [
        ("line:w [A] 1> [B] 7) |", 'test.toml:3:19: point 7 has no branch; end a row with "7)"'),
        ("line:w [A] |\n(7 [B] |", "test.toml:4:1: this is a branch, but there is no point 7"),
        ("line:w [A] (7 |\n| [B] 7)", 'test.toml:4:7: point 7 is written "(7"'),
        ("[A] 1> [B] |", "test.toml:3:1: this row has no beginning"),
        ("| [A] 1> [B]", "test.toml:3:10: this row has no end"),
        ("| [A] | [B] |", 'test.toml:3:7: "|" ends a row'),
        ("| [A] 1> [B] 1> [C] |", "test.toml:3:14: signal 1 already stands at line 3, column 7"),
        ("| [A] 1> 2> [B] |", "test.toml:3:10: signals 1 and 2 face the same way at one joint"),
        ("join:a 1> [A] [B] 2> join:a", "signals 1 and 2 face the same way at one joint"),
        ("join:a [A] 1> join:a", "test.toml:3:12: signal 1 has no joint to stand at"),
        ("| [A] dimond:x |", 'test.toml:3:7: "dimond:" is unknown; did you mean "diamond"?'),
        ("| [A] diamond:x |", 'test.toml:3:7: "diamond:x" stands only once'),
        ("| [A] diamond:x |\n| [B] diamond:x |", "a crossing of tracks lies in one section"),
        ("| [A] diamond:x |\n| [A] double-slip:x |", "does not go with"),
        ("| (7 [A] |\n(7 [B] |", 'test.toml:3:3: "(7" lies in no section'),
        ("| [Track 1] |", 'test.toml:3:3: "[Track 1]" is not a section'),
        ("| [A] 12 |", 'test.toml:3:7: "12" is not a word of a plan'),
        ("| [A] (3 (3A 3B) |\n(3 [B] |\n(3A 3B)", "3A and 3B are worked together as 3"),
        ("line:a line:b", "this row lies in no section"),
        ("", "the plan is empty"),
    ],
)
def test_a_mistake_is_named_with_its_place(plan, message):
    assert message in mistakes_of(plan)


def test_all_mistakes_are_named_at_once():
    assert len(mistakes_of("| [A] (1 (2 (3 |").splitlines()) == 3


ENDS = st.sampled_from(["|", "line:a", "line:b", "join:a", "join:b", "(1", "1)", "(3A", "3B)"])
WORDS = st.sampled_from(["[A]", "[B]", "[C]", "2>", "<4", "6>", "(1", "1)", "(3A", "3B)", "diamond:x", "derailer:d"])


@given(st.lists(st.tuples(ENDS, st.lists(WORDS, max_size=6), ENDS), min_size=1, max_size=3))
def test_any_plan_gives_a_box_or_a_message_with_a_place(rows):
    try:
        places = [each.place for each in box_of("\n".join(" ".join([a, *words, b]) for a, words, b in rows)).warnings]
    except BadInput as error:
        places = [each.place for each in error.mistakes]
    assert all(3 <= place.line < 3 + len(rows) and place.column for place in places)
