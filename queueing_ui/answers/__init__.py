"""Inputs turned into sentences, figures, charts and tables, for pages and reports alike."""
