"""Judges the pairs and links of an index."""
