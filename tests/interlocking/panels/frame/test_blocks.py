"""Block instruments: their keys, their calls in words, and the demonstration at them."""

import pytest

from interlocking.build import load_box
from interlocking.drawing.face import live_face
from interlocking.explain.causes import State
from interlocking.explain.events import EventKind
from interlocking.explain.observer import Observer
from interlocking.explain.questions import answer, read_question
from interlocking.text.mistakes import BadInput
from tests.support.boxes import box_of, mistakes_of, play, ready, shipped
from tests.support.planting import refuted_with

PLAN = "line:west [WA] A> [2] treadle:t [3] <B [1] |"
BLOCK = 'panel = "mechanical"\n[blocks.W]\nline_in = "west"\nline_out = "west"\narrivals = ["t"]\n'


def told(box, steps):
    rig, texts = ready(box), []
    observer = Observer(box, rig.scan.state)
    rig.watchers.append(lambda now, changed: texts.extend(observer.see(now, changed, {}, True)))
    play(rig, steps)
    return [each.text for each in texts if each.kind is EventKind.CHANGE and not each.text.startswith("window")]


@pytest.mark.parametrize(
    ("steps", "words"),
    [
        ("train from van-D; work 7", ["D rings", "D asks to be unblocked", "D is unblocked, as it asked"]),
        ("ring D; wait 5s", ["D is rung, and asked for an unblocking", "D rings", "D answers with its unblocking"]),
        ("work 7; wait 5s", []),
        ("ring Nuth line", ["the bells along the line to Nuth ring"]),
    ],
)
def test_a_call_and_its_answer_are_told_in_words(steps, words):
    assert told(shipped("emma-b"), steps) == words


def test_a_block_without_the_key_has_only_its_bell():
    assert told(box_of(PLAN, BLOCK), "train from west; work W-unblock") == ["W rings"]
    with pytest.raises(BadInput, match="write line_bells = true"):
        play(box_of(PLAN, BLOCK), "ring W line")


@pytest.mark.parametrize(
    ("steps", "question", "said"),
    [
        ("neighbour naar-D refuses; ring D", "line naar-D", "D has been asked for an unblocking, and has not answered"),
        ("train from van-D; wait 2s", "window 7", "D has asked to be unblocked"),
        ("work 7", "window 6", "press the sealed button of block D"),
        ("work 14", "line van-Nuth", "press the sealed button of block Nuth"),
    ],
)
def test_why_tells_what_the_instrument_is_waiting_for(steps, question, said):
    def why(rig):
        return "; ".join(answer(State(rig.box, rig.scan.__getitem__), read_question(rig.box, question), ()))

    assert said not in why(ready(shipped("emma-b")))
    assert said in why(play(shipped("emma-b"), steps))


def test_a_window_has_its_label_and_the_others_their_usual_legends():
    face = live_face(box_of(PLAN, BLOCK + 'labels = { W-block = "<Vertrek>" }'))
    assert "&lt;Vertrek&gt;" in face
    assert "ontblok W" in face
    assert "blok naar" not in face


@pytest.mark.parametrize(
    ("rest", "message"),
    [
        (BLOCK + 'labels = { W-blok = "x" }', 'no window "W-blok"; did you mean "W-block"'),
        (BLOCK + "treadle_needs_signal = true\n[frame]\ntrack_circuits = true", "leave out treadle_needs_signal"),
        ('panel = "mechanical"\n[blocks.W]\nline_out = "west"\ntreadle_needs_signal = true', 'has no "arrivals"'),
    ],
)
def test_a_mistake_in_a_block_is_named(rest, message):
    assert message in mistakes_of(PLAN, rest)


def test_without_the_key_a_treadle_counts_while_the_lever_is_over():
    steps = "work W-unblock; route A 1; power off; power on; wait 5s; expect signal A stop; press treadle.t.pressed;"
    play(box_of(PLAN, BLOCK), steps + "expect window W-unblock free")
    play(box_of(PLAN, BLOCK + "treadle_needs_signal = true"), steps + "expect window W-unblock blocked")


def test_a_treadle_that_counts_with_its_signal_at_stop_is_refuted():
    by_lever = "window.14.acts or window.14.blocked and not (treadle.A.struck or block.Nuth.emergency)"
    box = load_box("emma-b")
    assert "unblocked again" in refuted_with(box, "one-train-a-block", {"window.14.blocked": by_lever})


def test_the_demonstration_goes_on_after_a_treadle_has_missed_its_train():
    rig = play(shipped("emma-b"), "train from van-D; work 7; await train 1 at D; wave 1; await train 1 at R1-3")
    play(rig, "remove 1; train from van-D; demonstration on; await train 2 in RA; expect relay seal.block.D.broken on")


def test_the_demonstration_breaks_no_seal_for_a_train_that_is_still_to_come_in():
    rig = play(shipped("emma-b"), "close lever.DN.board; close lever.DE.board; train from van-D; train from van-D")
    play(rig, "demonstration on; wait 3min; expect train 1 at D; expect relay seal.block.D.broken off")


@pytest.mark.parametrize(
    ("station", "before", "moved", "after"),
    [
        ("emma-b", "", "close lever.12.left", "12 normal"),
        ("emma-b", "lever W5 reverse; wait 5s", "open lever.W5.reverse", "W5 reverse"),
        ("stelknop-1", "", "open lever.Z.in", "Z in"),
    ],
)
def test_the_demonstration_puts_back_a_lever_that_moved_as_the_power_failed(station, before, moved, after):
    rig = play(shipped(station), f"{before}; wait 1s; power off; {moved}; power on; wait 5s")
    play(rig, "expect lamp panel.alarm on; demonstration on; wait 10s; expect lamp panel.alarm off")
    play(rig, f"expect lever {after}")


def test_the_demonstration_leaves_a_home_signal_off_until_the_train_is_at_its_treadle():
    rig = play(shipped("nuth-a"), "train from van-NS speed 20; demonstration on; await train 1 in 1T")
    play(rig, "expect window 5 free; expect relay seal.block.NS.broken off")
