"""The parts of the rota page that are its own."""
