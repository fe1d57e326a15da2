"""The `matchboard` command and its Streamlit pages. It calls `solvers` and draws the answer."""
