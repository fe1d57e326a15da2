"""Mechanisms that give up stability for better ranks or a larger matching."""
