"""Phrase extraction, the rank-encoded phrase table, and glossaries."""
