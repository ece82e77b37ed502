"""Targets, costs, the day plan and shifts."""
