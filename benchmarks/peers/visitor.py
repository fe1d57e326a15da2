"""A visitor who speaks Streamlit's protocol. Thirty browsers would measure the browser."""

import asyncio
import time
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from typing import Any

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import connect

from dashboard.workbench.text import UNEXPECTED

_REFRESH_SECONDS = 0.4
_PATIENCE_SECONDS = 120


class Visitor:
    def __init__(self, socket: Any) -> None:
        self.waits: list[float] = []
        self.errors = self.largest_figure = 0
        self.goals: list[str] = []
        self.buttons: dict[str, float] = {}
        """When each was first seen."""
        self._socket = socket
        self._page = self._query = ""
        self._ids: dict[str, str] = {}
        self._states: dict[str, str] = {}

    async def open(self, page: str, query: str = "") -> None:
        self._page, self._query, self._ids, self._states = page, query, {}, {}
        await self._click()

    async def is_solving(self, page: str, query: str) -> bool:
        """Ask for the page once, and do not wait for its work."""
        self._page, self._query = page, query
        return await self._draw()

    async def set(self, widget: str, value: str) -> None:
        """Choose a "tab" or a "goal"."""
        self._states[self._ids[widget]] = value
        await self._click()

    async def _click(self) -> None:
        """Wait until the page is drawn in full, with no progress bar left on it."""
        started = time.perf_counter()
        async with asyncio.timeout(_PATIENCE_SECONDS):
            while await self._draw():
                await asyncio.sleep(_REFRESH_SECONDS)
        self.waits.append(time.perf_counter() - started)

    async def _draw(self) -> bool:
        request = BackMsg()
        request.rerun_script.page_name = self._page
        request.rerun_script.query_string = self._query
        for id, value in self._states.items():
            request.rerun_script.widget_states.widgets.add(id=id, string_value=value)
        await self._socket.send(request.SerializeToString())
        busy = False
        while True:
            message = ForwardMsg.FromString(await self._socket.recv())
            if message.WhichOneof("type") == "script_finished":
                if message.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN:
                    return busy
                busy = False
            element = message.delta.new_element
            busy |= element.HasField("progress")
            self.errors += element.HasField("exception") or UNEXPECTED in element.alert.body
            self.largest_figure = max(self.largest_figure, len(element.plotly_chart.spec))
            self.buttons.setdefault(element.button.id, time.perf_counter())
            if tabs := message.delta.add_block.tab_container.id:
                self._ids.setdefault("tab", tabs)
            if element.selectbox.label == "**Goal**":
                self._ids["goal"] = element.selectbox.id
                self.goals = [goal for goal in element.selectbox.options if "not fit" not in goal]


@asynccontextmanager
async def visiting(port: int) -> AsyncIterator[Visitor]:
    address = f"ws://127.0.0.1:{port}/_stcore/stream"
    async with connect(address, max_size=None, proxy=None, ping_timeout=None) as connection:
        yield Visitor(connection)
