"""Hiring: how many to hire, when, and at what cost."""
