"""A real browser on a real server. Also for looking at pages by hand:

with serving() as url, chromium() as browser:
    Visitor(browser, url).open("rota").tab("Graph").screenshot("graph.png")
"""

import os
import re
import shutil
import socket
import subprocess
import sys
import tempfile
from contextlib import contextmanager

from playwright.sync_api import expect, sync_playwright

from dashboard.workbench.text import UNEXPECTED
from tests.support import ROOT

PATIENCE_MS = 120_000
_QUIET_FLAGS = ["--disable-background-networking", "--disable-component-update", "--disable-gpu"]
_SETTLED = """() => document.querySelector('[data-test-script-state=notRunning]')
    && !document.querySelector('[class*=st-key-busy-], [data-stale=true]')
    && !document.querySelector('[data-testid=stSkeleton]')"""

expect.set_options(timeout=PATIENCE_MS / 2)


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


@contextmanager
def serving(command=(sys.executable, "-m", "dashboard"), folder=ROOT, data=None, port=None):
    """Serve the dashboard on a loopback port, and give its address. At the end it is killed.

    Plans go to the folder `data`, or else to one that is thrown away.
    """
    port = port or free_port()
    with tempfile.TemporaryDirectory() as scratch:
        arguments = [*command, "--port", str(port), "--no-browser", "--data-dir", data or scratch]
        with subprocess.Popen(arguments, cwd=folder, stdout=subprocess.PIPE, text=True) as server:
            try:
                assert any("Matchboard is at" in line for line in server.stdout), "no server"
                yield f"http://127.0.0.1:{port}"
            finally:
                server.kill()


@contextmanager
def chromium():
    """The browser named by CHROMIUM, else the one on the PATH, else Playwright's own."""
    found = map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))
    path = os.environ.get("CHROMIUM") or next(filter(None, found), None)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path, args=_QUIET_FLAGS)
        try:
            yield browser
        finally:
            browser.close()


def phone(browser, address):
    """A page of a new browser, as narrow as a phone and without JavaScript."""
    context = browser.new_context(viewport={"width": 360, "height": 640}, java_script_enabled=False)
    page = context.new_page()
    page.goto(address)
    return page


class Visitor:
    """Each action waits until the page has settled, and fails if the page shows a bug."""

    def __init__(self, browser, url, width=1280, height=720, dark=False):
        self.url = url
        self.outside_requests = []
        self.context = browser.new_context(
            viewport={"width": width, "height": height}, color_scheme="dark" if dark else "light"
        )
        self.context.set_default_timeout(PATIENCE_MS)
        self.context.route(lambda address: not address.startswith(url), self._refuse)
        self.page = self.context.new_page()

    def open(self, path=""):
        self.page.goto(f"{self.url}/{path}")
        self.page.locator("h1").first.wait_for()
        return self.settle()

    def settle(self):
        # Twice in a row, since a finished job starts one more run of the script.
        for _ in range(2):
            self.page.wait_for_timeout(200)
            self.page.wait_for_function(_SETTLED)
        assert UNEXPECTED not in self.text()
        assert self.page.get_by_test_id("stException").count() == 0
        return self

    def text(self):
        return self.page.locator("body").inner_text()

    def sees(self, text):
        expect(self.page.get_by_text(text).filter(visible=True).first).to_be_visible()
        return self

    def tab(self, name):
        self.page.get_by_role("tab", name=name, exact=True).click()
        return self.settle()

    def click(self, text):
        self.page.get_by_text(text, exact=True).filter(visible=True).last.click()
        return self.settle()

    def choose(self, label, option, wait=True):
        """Pick from the select box with this label."""
        box = self._widget(label, "stSelectbox", "stMultiSelect").locator("input")
        box.click()
        box.fill(option)
        self.page.get_by_role("option", name=option, exact=True).first.click()
        return self.settle() if wait else self

    def tick(self, label, *options):
        """Choose in a box that takes several."""
        box = self.page.get_by_role("combobox", name=re.compile(rf"(^|\. ){label}$"))
        for option in options:
            box.click()
            box.fill(option)
            self.page.get_by_role("option", name=option, exact=True).first.click()
            self.settle().page.keyboard.press("Escape")
        return self

    def type_date(self, label, date):
        box = self.page.get_by_test_id("stDateInput").filter(has_text=label)
        box.get_by_role("spinbutton").first.click()
        self.page.keyboard.type(date.replace("-", ""))
        self.page.locator("h1").click()
        return self.settle()

    def chosen(self, label):
        return self._widget(label, "stSelectbox").locator("input").input_value()

    def fill(self, label, value):
        box = self._widget(label, "stNumberInput", "stTextInput", "stTextArea")
        box.locator("input, textarea").fill(str(value))
        box.locator("input, textarea").blur()
        return self.settle()

    def upload(self, *paths):
        drop_area = self.page.locator("[class*=st-key-][class*=-upload] input[type=file]")
        if not drop_area.count():
            self.page.get_by_test_id("stSidebar").get_by_text("Upload", exact=True).first.click()
        drop_area.first.set_input_files(list(paths))
        self.page.wait_for_timeout(700)
        return self.settle()

    def download(self, label):
        with self.page.expect_download() as download:
            self.page.get_by_role("button", name=label).filter(visible=True).first.click()
        return download.value.path().read_bytes()

    def figure(self, title):
        """The headline figure with this title, as text."""
        metric = self.page.get_by_test_id("stMetric").filter(
            has=self.page.get_by_text(title, exact=True)
        )
        return metric.get_by_test_id("stMetricValue").first.inner_text().strip()

    def screenshot(self, path, height=None):
        """Give `height` to see further down the page."""
        size = self.page.viewport_size
        self.page.set_viewport_size({**size, "height": height or size["height"]})
        self.page.wait_for_timeout(700)
        self.page.screenshot(path=path)
        self.page.set_viewport_size(size)
        return self

    def link(self, key):
        """The link that is shown under this key, such as `answer-link`."""
        return self.page.locator(f".st-key-{key} code").inner_text()

    def _widget(self, label, *kinds):
        widgets = self.page.locator(", ".join(f"[data-testid={kind}]" for kind in kinds))
        return widgets.filter(has=self.page.get_by_text(label, exact=True), visible=True).first

    def _refuse(self, route):
        self.outside_requests.append(route.request.url)
        route.abort()
