"""Stations joined by routes, open or closed."""
