"""Forms, personal pages and who gets in. Knows nothing of Streamlit or of algorithms."""
