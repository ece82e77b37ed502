"""Answers as files to send round."""
