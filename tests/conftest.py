import gc

import pytest
from hypothesis import settings

pytest_plugins = ["tests.support.soaks"]

gc.set_threshold(100_000)  # As in the command: building a circuit makes many objects and no cycles.
settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=150, database=None)
settings.load_profile("seeded")


def pytest_collection_modifyitems(items):
    items.sort(key=lambda item: item.get_closest_marker("early") is None)


@pytest.fixture(autouse=True, scope="session")
def _own_home(tmp_path_factory):
    """No test reads or writes the user's proofs, journals or token."""
    with pytest.MonkeyPatch.context() as patch:
        for name in ("XDG_CACHE_HOME", "XDG_STATE_HOME"):
            patch.setenv(name, str(tmp_path_factory.mktemp(name.lower())))
        patch.delenv("SEINHUIS_TOKEN", raising=False)
        yield
