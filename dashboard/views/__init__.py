"""One folder a page: `script.py`, which Streamlit runs, and the panels that are its own."""
