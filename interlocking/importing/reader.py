"""Reads a file of any known format, which it tells from the content."""

from __future__ import annotations

import gzip
import io
import json
import re
import zlib
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from interlocking.importing.formats import imspoor, jmri, railml, swtbahn, ts2
from interlocking.importing.graph import Damaged, ImportedLayout
from interlocking.importing.writer import ImportedStation, convert
from interlocking.text.mistakes import Place, bad_input
from interlocking.text.source import ZIP_MARK, decode, encoding_of

MOST_BYTES = 200_000_000
KNOWN = "JMRI Layout Editor panels, railML 2, IMSpoor, SWTbahn's .bahn and TS2 simulations"
_FOREIGN = f"Seinhuis reads {KNOWN}"


def import_layout(name: str, data: bytes, panel: str | None = None) -> ImportedStation:
    try:
        return convert(_read(name, _unpacked(data), panel))
    except Damaged as cause:
        raise bad_input(Place(name), f"cannot be imported, as {cause}") from None


def _unpacked(data: bytes) -> bytes:
    if data.startswith(ZIP_MARK):
        raise Damaged("it is a zip archive; unpack it, and name the file that holds the track")
    if data.startswith(b"\x1f\x8b"):
        try:
            data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(MOST_BYTES + 1)
        except (OSError, EOFError, zlib.error) as error:
            raise Damaged(f"its gzip packing is damaged ({error}); fetch it again") from None
    if len(data) > MOST_BYTES:
        raise Damaged(f"it is larger than {MOST_BYTES // 1_000_000} MB; cut out the part that one box works")
    return data


def _read(name: str, data: bytes, panel: str | None) -> ImportedLayout:
    text = data.decode(encoding_of(name, data)).lstrip("\ufeff \t\r\n")
    stem = re.split(r"[/\\]", name)[-1].split(".")[0]
    if text.startswith("<"):
        root = _xml(text)
        if root.tag == "layout-config":
            return jmri.read(root, panel)
        layout = _other_xml(root, stem)
    elif text.startswith(("{", "[")):
        layout = ts2.read(_json(text), stem)
    elif re.search(r"(?m)^\s*module\s", text):
        layout = swtbahn.read(decode(name, data).text)
    else:
        raise Damaged(f"{'its format is unknown' if text else 'it is empty'}; {_FOREIGN}")
    if panel:
        raise Damaged("it has no panels; --panel is for a JMRI file")
    return layout


def _other_xml(root: Element, stem: str) -> ImportedLayout:
    if root.tag.lower() == "railml" or root.find("tracks/track/trackTopology") is not None:
        return railml.read(root, stem)
    if root.get("imxVersion") or root.find(".//MicroNode") is not None:
        return imspoor.read(root, stem)
    raise Damaged(f"it is XML of another kind (<{root.tag[:40]}>); {_FOREIGN}")


def _xml(text: str) -> Element:
    """Parses XML and drops its namespaces, which differ from version to version."""
    try:
        root: Element = fromstring(text)
    except DefusedXmlException:
        raise Damaged("it declares entities of its own, which are not safe to read; take them out") from None
    except (ParseError, ValueError) as error:
        raise Damaged(f"its XML is damaged ({error}); save or fetch it again") from None
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    return root


def _json(text: str) -> object:
    try:
        return json.loads(text)
    except (ValueError, RecursionError) as error:
        raise Damaged(f"its JSON is damaged ({error}); save or fetch it again") from None
