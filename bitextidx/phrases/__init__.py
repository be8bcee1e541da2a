"""Phrase tables: extraction and scoring as in Moses, and the rank-encoded file."""
