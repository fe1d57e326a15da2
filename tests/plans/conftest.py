import pytest

from dashboard.plans import Store


@pytest.fixture
def store():
    return Store()
