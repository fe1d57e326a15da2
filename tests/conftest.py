import os
from functools import partial

import pytest
from hypothesis import HealthCheck, settings

from tests.support.commands import run_command

# Seeded, so that a run can be repeated. No deadline, since a first call compiles its kernel.
_COMMON = {"deadline": None, "database": None, "suppress_health_check": list(HealthCheck)}
settings.register_profile("quick", max_examples=60, derandomize=True, **_COMMON)
settings.register_profile("thorough", max_examples=1500, **_COMMON)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "quick"))


@pytest.fixture(autouse=True, scope="session")
def _own_data_folder(tmp_path_factory):
    """No test, and no process that one starts, sees the user's own plans or settings."""
    with pytest.MonkeyPatch.context() as patch:
        for name in [name for name in os.environ if name.startswith("MATCHBOARD_")]:
            patch.delenv(name)
        patch.setenv("MATCHBOARD_DATA", str(tmp_path_factory.mktemp("data")))
        yield


@pytest.fixture
def command(capsys):
    """`command("solve", …)` gives the exit code, standard output and standard error."""
    return partial(run_command, capsys)
