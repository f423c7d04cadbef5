"""What docs/architecture.md promises of the code's shape, beyond the layers that import-linter checks."""

import ast
import gc
import tomllib
from collections import Counter
from dataclasses import FrozenInstanceError
from fnmatch import fnmatch
from graphlib import CycleError, TopologicalSorter
from pathlib import Path
from types import FunctionType, ModuleType

import pytest

from interlocking.circuits.builder import CircuitBuilder
from interlocking.panels.frame.relays.builder import FrameBuilder
from interlocking.rules.builder import BoxBuilder
from interlocking.station.checker import Checker
from tests.support.boxes import shipped

ROOT = Path(__file__).parent.parent
TREES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): ast.parse(path.read_text("utf-8"))
    for package in ("interlocking", "firmware_host")
    for path in (ROOT / package).rglob("*.py")
}


def imported_by(tree):
    """Gives every module of ours that it imports anywhere, be that for types only or inside a function."""
    for node in ast.walk(tree):
        if isinstance(node, ast.ImportFrom):
            for alias in node.names:
                submodule = f"{node.module}.{alias.name}"
                yield submodule if submodule in TREES else node.module
        elif isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)


def test_no_module_imports_itself_by_way_of_others():
    graph = {name: set(imported_by(tree)) & TREES.keys() for name, tree in TREES.items()}
    assert "interlocking.box" in graph["interlocking.build"]
    try:
        TopologicalSorter(graph).prepare()
    except CycleError as cycle:
        pytest.fail(" <- ".join(cycle.args[1]))


def test_no_two_classes_share_a_name():
    classes = (node.name for tree in TREES.values() for node in tree.body if isinstance(node, ast.ClassDef))
    counts = Counter(name for name in classes if not name.startswith("_"))
    assert [name for name, count in counts.items() if count > 1] == []


def test_safety_is_claimed_only_in_modules_that_the_linter_keeps_from_the_rules():
    def claims(tree):
        return any(isinstance(node, ast.Attribute) and node.attr == "forbid" for node in ast.walk(tree))

    claiming = [name for name, tree in TREES.items() if claims(tree)]
    contracts = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["importlinter"]["contracts"]
    (contract,) = (each for each in contracts if each["name"].startswith("The safety properties"))
    guarded = [pattern for module in contract["source_modules"] for pattern in (module, f"{module}.*")]
    assert "interlocking.equipment.lock.properties" in claiming
    assert [name for name in claiming if not any(fnmatch(name, pattern) for pattern in guarded)] == []


def reachable_from(start):
    """Gives all that it keeps alive, short of classes and modules."""
    found, pending = {id(start): start}, [start]
    while pending:
        each = pending.pop()
        parts = (each.__closure__ or ()) if isinstance(each, FunctionType) else gc.get_referents(each)
        for part in parts:
            if id(part) not in found and not isinstance(part, type | ModuleType):
                found[id(part)] = part
                pending.append(part)
    return found.values()


@pytest.mark.parametrize("station", ["beverwijk", "emma-b"])
def test_no_builder_outlives_the_build(station):
    box = shipped(station)
    kept = list(reachable_from(box))
    assert any(each is box.circuit for each in kept)
    assert [each for each in kept if isinstance(each, BoxBuilder | FrameBuilder | CircuitBuilder | Checker)] == []


def test_a_box_cannot_be_changed():
    box = shipped("beverwijk")
    with pytest.raises(FrozenInstanceError):
        box.fittings = ()
    for held in (box.circuit.relays, box.circuit.inputs, box.circuit.outputs, box.signals, box.doubts, box.locks_on):
        with pytest.raises(TypeError):
            held["new"] = None
