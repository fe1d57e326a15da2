import os

import pytest


@pytest.fixture
def seeds():
    """So many seeds, or many more under the thorough profile."""
    times = 25 if os.environ.get("HYPOTHESIS_PROFILE") == "thorough" else 1
    return lambda count: range(count * times)
