"""Office rotas: people share rooms across the days of a week."""
