"""System programs that some tests need."""

import os
import shutil

import pytest


def in_ci():
    return bool(os.environ.get("CI"))


def need(package, *names):
    """Gives the program's path. Without it the test is skipped, except in CI."""
    found = next(filter(None, map(shutil.which, names or (package,))), None)
    if not found:
        reason = f'this needs Debian\'s package "{package}"'
        if in_ci():
            pytest.fail(reason)
        pytest.skip(reason)
    return found
