"""A box of today and a neighbour that still runs the release understand each other."""

import json

import pytest

from interlocking.lines.link import BoxLink
from interlocking.lines.messages import decoded, encoded
from interlocking.lines.reader import load_line_of_boxes
from interlocking.simulation.rig import Rig
from interlocking.station.files import find_line_file
from tests.support.release import RELEASE, stems


def contacts_in(message):
    return {join: set(said["contacts"]) for join, said in message["joins"].items()}


@pytest.mark.parametrize("name", stems("messages/*.jsonl"))
def test_each_message_is_believed_and_answered_in_the_same_words(name):
    line_of_boxes, lines = (
        load_line_of_boxes(find_line_file(name)),
        (RELEASE / "messages" / f"{name}.jsonl").read_bytes().splitlines(),
    )
    by_way = {(each["sender"], each["receiver"]): each for each in map(json.loads, lines)}
    for line in lines:
        message = decoded(line)
        ((start, answered),) = message.heard.items()
        rig, joins = Rig(line_of_boxes.boxes[message.receiver]), line_of_boxes.joins_of(message.receiver)
        link = BoxLink(rig.world, joins, start, line_of_boxes.silence)
        # It is believed only as the answer to our latest, so as many are sent as it has heard.
        for now in range(0, answered * line_of_boxes.silence, line_of_boxes.silence):
            (ours,) = (each for each in link.send(now) if each.receiver == message.sender)
        link.receive([message], now)
        assert link.troubles[message.sender] is None
        for join in (join for join in joins if join.other.box == message.sender):
            said = message.joins[join.back.key].contacts
            assert {contact: rig.scan[f"{join.own.prefix}.in.{contact}"] for contact in said} == said

        sent, expected = json.loads(encoded(ours)), by_way[message.receiver, message.sender]
        assert sent["format"] == expected["format"]
        assert sent.keys() >= expected.keys()
        assert contacts_in(sent) == contacts_in(expected)
