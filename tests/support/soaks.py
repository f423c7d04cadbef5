"""A pytest plugin that leaves the long tests, which are marked `soak`, out of the quick run, and says that it did."""

import pytest

from tests.support.programs import in_ci

_LEFT_OUT = pytest.StashKey[int]()


def soak(*values, **options):
    """Makes a parameter set whose test is a soak."""
    return pytest.param(*values, marks=pytest.mark.soak, **options)


def case(*values, is_quick, **options):
    """Makes a parameter set whose test is a soak, unless it is quick."""
    return pytest.param(*values, **options) if is_quick else soak(*values, **options)


def soaks_except(quick, values):
    """Makes a soak of each parameter but the quick ones, which must be among them."""
    values = list(values)
    assert all(each in values for each in quick), f"not all of {quick} are there to be tested"
    return [each if each in quick else soak(each) for each in values]


def pytest_addoption(parser):
    parser.addoption("--all", action="store_true", help="also run the soaks, as CI does")


def pytest_configure(config):
    config.addinivalue_line("markers", "soak: a long test, which runs only with --all or in CI")


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(config, items):
    if config.getoption("--all") or in_ci():
        return
    soaks = [item for item in items if item.get_closest_marker("soak")]
    items[:] = [item for item in items if not item.get_closest_marker("soak")]
    config.hook.pytest_deselected(items=soaks)
    config.stash[_LEFT_OUT] = len(soaks)
    if hasattr(config, "workeroutput"):
        config.workeroutput["soaks_left_out"] = len(soaks)


@pytest.hookimpl(optionalhook=True)
def pytest_testnodedown(node, error):
    """Takes the count from a worker, as under xdist only the workers collect."""
    if not error:
        node.config.stash[_LEFT_OUT] = node.workeroutput.get("soaks_left_out", 0)


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_terminal_summary(terminalreporter, config):
    yield
    left_out = config.stash.get(_LEFT_OUT, 0)
    if left_out:
        terminalreporter.write_line(f'Long soaks left out: {left_out}. "bin/test --all" runs them too, as CI does.')
