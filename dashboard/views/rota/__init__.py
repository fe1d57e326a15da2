"""The office rota page."""
