"""Five lessons for a projector."""
