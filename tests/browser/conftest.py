import pytest

from tests.support.browser import Visitor, chromium, serving


@pytest.fixture(scope="session")
def url():
    with serving() as address:
        yield address


@pytest.fixture(scope="session")
def browser():
    with chromium() as launched:
        yield launched


@pytest.fixture
def visitor(browser, url):
    """A new visitor. Each test with one also shows that its pages make no outside request."""
    visitor = Visitor(browser, url)
    yield visitor
    visitor.context.close()
    assert visitor.outside_requests == []
