"""What is served: the dashboard, behind the gate that also serves the links' pages."""

from pathlib import Path

import streamlit as st
from starlette.middleware import Middleware

from dashboard.web.gate import Gate
from dashboard.web.hosting import current_site

app = st.App(Path(__file__).with_name("app.py"), middleware=[Middleware(Gate, current_site())])
