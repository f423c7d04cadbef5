"""A record as JUnit XML, for a CI server."""

from __future__ import annotations

from xml.etree.ElementTree import Element, SubElement, indent, tostring

from firmware_host.bench.reports.record import CheckResult, Outcome, Record
from firmware_host.bench.reports.text import result_lines
from interlocking.text.mistakes import printable

_TAGS = {Outcome.FAIL: "failure", Outcome.ERROR: "error", Outcome.NOT_TESTED: "skipped"}


def as_junit(record: Record) -> str:
    results = record.results
    if record.cut_short:
        results.append(CheckResult("run", "whole", Outcome.ERROR, "the run was stopped"))
    counts = {tag: sum(each.outcome is outcome for each in results) for outcome, tag in _TAGS.items()}
    root = Element("testsuites")
    suite = SubElement(
        root,
        "testsuite",
        name=printable(record.title),
        tests=str(len(results)),
        failures=str(counts["failure"]),
        errors=str(counts["error"]),
        skipped=str(counts["skipped"]),
        timestamp=f"{record.began:%Y-%m-%dT%H:%M:%S}",
    )
    for result in results:
        case = SubElement(suite, "testcase", classname=printable(result.group), name=printable(result.name))
        if tag := _TAGS.get(result.outcome):
            kind = {"type": "wrong side"} if result.wrong_side else {}
            told = SubElement(case, tag, kind, message=printable(result.words))
            told.text = "\n".join(map(printable, result_lines(result)))
    SubElement(suite, "system-out").text = "\n".join(map(printable, record.facts))
    indent(root)
    return f'<?xml version="1.0" encoding="utf-8"?>\n{tostring(root, "unicode")}\n'
